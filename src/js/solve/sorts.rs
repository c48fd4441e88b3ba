//! The sorts of sites, and the sites that every program has.

use crate::facts::Site;
use crate::js::code::Operand;

pub(super) const TEXT: Site = Operand::TEXT.shared();
pub(super) const NUMBER: Site = Operand::NUMBER.shared();
pub(super) const UNKNOWN: Site = Operand::UNKNOWN.shared();
pub(super) const CROWDED: Site = Operand::CROWDED.shared();

/// What a site makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    #[default]
    Object,
    Array,
    Promise,
    Function,
    /// A group of the objects, or of the functions, that one lookup finds.
    Objects,
    Functions,
    /// A known string, and one that is an index.
    Constant,
    Index,
    Text,
    Number,
    Symbol,
    /// An outside value with an access path, and a built-in prototype.
    Path,
    Prototype,
    /// An outside value with no path. It keeps what is written to it, unlike the one `Unknown`.
    Opaque,
    Unknown,
}

impl Sort {
    pub(super) fn has_cells(self) -> bool {
        !self.is_text()
            && !matches!(self, Self::Number | Self::Symbol | Self::Unknown | Self::Objects | Self::Functions)
    }

    pub(super) fn stands_for_many(self) -> bool {
        matches!(self, Self::Path | Self::Prototype)
    }

    pub(super) fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Functions)
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Constant | Self::Index | Self::Text)
    }

    pub(super) fn is_outside(self) -> bool {
        matches!(self, Self::Path | Self::Opaque | Self::Unknown)
    }
}
