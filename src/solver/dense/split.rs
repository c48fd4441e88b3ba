//! Takes a row apart into the key of an index and the other columns.

/// Bit i of `KEY` says whether column i is in the key.
pub(crate) trait Split<const KEY: u8> {
    type Key;
    type Rest;

    fn split(self) -> (Self::Key, Self::Rest);
}

/// Sends each column to the key or to the rest, in every combination.
macro_rules! splits {
    ([$($column:ident)+] $bits:expr, [$($key:ident)*] [$($rest:ident)*]) => {
        impl<$($column),+> Split<{ $bits }> for ($($column,)+) {
            type Key = ($($key,)*);
            type Rest = ($($rest,)*);

            #[allow(non_snake_case, reason = "each column is named after its type")]
            #[inline]
            fn split(self) -> (Self::Key, Self::Rest) {
                let ($($column,)+) = self;
                (($($key,)*), ($($rest,)*))
            }
        }
    };
    ($all:tt $bits:expr, [$($key:ident)*] [$($rest:ident)*] $next:ident $bit:literal $($others:tt)*) => {
        splits!($all $bits | $bit, [$($key)* $next] [$($rest)*] $($others)*);
        splits!($all $bits, [$($key)*] [$($rest)* $next] $($others)*);
    };
}

splits!([A] 0, [] [] A 1);
splits!([A B] 0, [] [] A 1 B 2);
splits!([A B C] 0, [] [] A 1 B 2 C 4);
splits!([A B C D] 0, [] [] A 1 B 2 C 4 D 8);
splits!([A B C D E] 0, [] [] A 1 B 2 C 4 D 8 E 16);
