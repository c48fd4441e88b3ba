//! Small tools that every stage uses: numbered things, interned names, grouped rows, stacks and threads.

mod groups;
mod names;
mod parallel;
pub(crate) mod stats;

pub(crate) use groups::Groups;
pub(crate) use names::{Names, Symbol};
pub(crate) use parallel::{in_halves, in_order};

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

/// Runs a recursion on a stack of its own, whose pages go back to the system afterwards.
pub(crate) fn on_a_spare_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(4 << 20, work)
}

/// As `extend`, but the first rows are not copied.
pub(crate) fn append<T>(all: &mut Vec<T>, more: Vec<T>) {
    if all.is_empty() {
        *all = more;
    } else {
        all.extend(more);
    }
}
