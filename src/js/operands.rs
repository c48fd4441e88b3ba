//! What the facts of a function are about: its values, and the places where a call passes them.

use crate::base::id;
use crate::facts::Value;

id! {
    /// An index into the code's `key_sets`. The default is the empty set.
    KeySet
}

/// A value in a template: one of the function's own, or one that the whole program shares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Operand(u32);

/// Where a value goes into a call, or comes out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Callee,
    This,
    At(u16),
    /// At this position or any later one.
    From(u16),
    /// At this very position. A rest parameter takes those from a spread in one piece.
    Only(u16),
    Result,
    Thrown,
}

impl Operand {
    const LOCAL: u32 = 1 << 31;

    /// `undefined` and `null`: no object, and no taint.
    pub(crate) const NOTHING: Self = Self(0);
    pub(crate) const TEXT: Self = Self(1);
    pub(crate) const NUMBER: Self = Self(2);
    /// An outside value that keeps nothing that is written to it.
    pub(crate) const UNKNOWN: Self = Self(3);
    pub(crate) const GLOBAL: Self = Self(4);
    /// An unknown value that stands for the objects or functions that did not fit into some value.
    pub(crate) const CROWDED: Self = Self(5);

    /// Every function starts with these three values.
    pub(crate) const CALLEE: Self = Self(Self::LOCAL);
    pub(crate) const RESULT: Self = Self(Self::LOCAL + 1);
    pub(crate) const THROWN: Self = Self(Self::LOCAL + 2);

    pub(crate) fn of_shared(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn local(index: usize) -> Self {
        Self(Self::LOCAL + index as u32)
    }

    pub(crate) fn local_index(self) -> Option<usize> {
        self.0.checked_sub(Self::LOCAL).map(|index| index as usize)
    }

    /// The value, in the frame whose own values start at `first`.
    pub(crate) const fn value(self, first: Value) -> Value {
        if self.0 >= Self::LOCAL { Value(first.0 + (self.0 - Self::LOCAL)) } else { Value(self.0) }
    }

    pub(crate) const fn shared(self) -> Value {
        Value(self.0)
    }
}

impl Slot {
    /// Later positions are not kept apart, so that `f(x, ...args)` in a recursion ends.
    pub(crate) const MAX_POSITION: u16 = 32;

    pub(crate) fn at(position: usize) -> Self {
        if position < usize::from(Self::MAX_POSITION) {
            Self::At(position as u16)
        } else {
            Self::From(Self::MAX_POSITION)
        }
    }

    pub(crate) fn is_input(self) -> bool {
        matches!(self, Self::Callee | Self::This | Self::At(_) | Self::From(_) | Self::Only(_))
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::From(_), Self::From(_)) => true,
            (Self::From(start), Self::At(position)) | (Self::At(position), Self::From(start)) => {
                position >= start
            }
            (Self::Only(own), Self::At(position)) => own == position,
            _ => self == other,
        }
    }
}
