//! Small tools that every stage uses: numbered things, interned names, grouped rows, stacks and threads.

mod groups;
mod names;
mod parallel;
pub(crate) mod stats;

pub(crate) use groups::Groups;
pub(crate) use names::{Names, Symbol};
pub(crate) use parallel::in_order;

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

/// Works on both halves: at once if there is a thread to spare.
pub(crate) fn both<T: Send, R: Send>(
    [first, second]: [T; 2],
    has_spare_thread: bool,
    work: impl Fn(T) -> R + Sync,
) -> [R; 2] {
    if !has_spare_thread {
        return [first, second].map(work);
    }
    std::thread::scope(|scope| {
        let other = scope.spawn(|| work(second));
        [work(first), other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
    })
}
