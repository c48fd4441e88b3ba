//! Sets of a policy's rules.

/// Rules by their numbers. A policy with more than fit is analysed in batches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RuleSet(u32);

impl RuleSet {
    pub(crate) const BATCH: usize = u32::BITS as usize;
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn with(self, rule: usize) -> Self {
        Self(self.0 | 1 << (rule % Self::BATCH))
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) fn difference(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn has(self, rule: usize) -> bool {
        self.meet(Self::NONE.with(rule))
    }

    pub(crate) fn meet(self, other: Self) -> bool {
        self.intersection(other) != Self::NONE
    }
}
