//! When something happens, within one run of a function.

use crate::facts::{Control, Order, Step};

/// A rank in the two numberings of [`Order`], or one of the times around them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Time {
    forward: u32,
    backward: u32,
}

impl Time {
    /// Not known: before every read, but also after every write.
    pub(super) const ANY: Self = Self::both(0);
    pub(super) const START: Self = Self::both(1);
    pub(super) const END: Self = Self::both(u32::MAX - 1);
    /// After the function has returned.
    pub(super) const LATE: Self = Self::both(u32::MAX);

    pub(super) fn of_write(control: &Control, step: Step) -> Self {
        let Order { forward, backward } = control.order_of_write(step);
        Self { forward: forward + 1, backward: backward + 1 }
    }

    /// A read in a loop comes at the end of the outermost one.
    pub(super) fn of_read(control: &Control, step: Step) -> Self {
        let Order { forward, backward } = control.order_of_read(step);
        let shift = u32::from(!control.is_in_loop(step));
        Self { forward: forward + shift, backward: backward + shift }
    }

    /// Whether a read at that time can see a write at this one.
    pub(super) fn precedes(self, read: Self) -> bool {
        self.forward <= read.forward && self.backward <= read.backward
    }

    /// Whether this is sure to stand before that write.
    pub(super) fn is_over_by(self, write: Self) -> bool {
        self != Self::ANY && self < write
    }

    pub(super) fn later(self, other: Self) -> Self {
        if self.min(other) == Self::ANY { Self::ANY } else { self.max(other) }
    }

    /// This time for the callee of a call. If that very call has made the change, it may be at any point in there.
    pub(super) fn seen_from(self, read: Self, write: Self) -> Self {
        match self {
            _ if self == Self::ANY || self == write && write != Self::START => Self::ANY,
            _ if self.precedes(read) => Self::START,
            _ => Self::LATE,
        }
    }

    /// The same for a callee that goes on after its call.
    pub(super) fn seen_after(self, read: Self) -> Self {
        if self != Self::ANY && self != read && self.precedes(read) { Self::START } else { Self::ANY }
    }

    const fn both(rank: u32) -> Self {
        Self { forward: rank, backward: rank }
    }
}
