//! Small tools that every stage uses: numbered things, interned names, grouped rows, deep recursion.

mod groups;
mod names;
pub(crate) mod stats;

pub(crate) use groups::Groups;
pub(crate) use names::{Names, Symbol};

/// Declares a `u32` newtype that indexes a table.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(pub(crate) u32);

        #[allow(dead_code, reason = "not every id needs both directions")]
        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("the input limits keep tables within 32 bits"))
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// Runs one level of a recursion, on a new stack segment if the thread's own is nearly used up.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
