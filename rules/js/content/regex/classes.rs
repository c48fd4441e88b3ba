//! The terms that match one character.

use oxc_regular_expression::ast::{
    CharacterClass, CharacterClassContents, CharacterClassContentsKind, CharacterClassEscapeKind, Term,
    UnicodePropertyEscape,
};

use super::{Chars, Flags};

/// The characters that it may match, and those that it is sure to. They differ where one bit stands for many.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub(super) may: Chars,
    pub(super) sure: Chars,
}

impl Class {
    const UNKNOWN: Self = Self { may: Chars::ALL, sure: Chars::NONE };

    pub(super) fn of(term: &Term<'_>, flags: Flags) -> Option<Self> {
        Some(match term {
            Term::Character(one) => Self::exactly(Chars::between(one.value, one.value)).under(flags),
            Term::Dot(_) if flags.dot_is_all => Self { may: Chars::ALL, sure: Chars::ALL },
            Term::Dot(_) => Self::exactly(Chars::of("\n\r") | Chars::FOREIGN).negated(true),
            Term::CharacterClassEscape(escape) => Self::of_escape(escape.kind),
            Term::UnicodePropertyEscape(property) => Self::of_property(property),
            Term::CharacterClass(class) => Self::of_class(class, flags),
            _ => return None,
        })
    }

    fn exactly(chars: Chars) -> Self {
        Self { may: chars, sure: chars - Chars::FOREIGN }
    }

    fn negated(self, is_negated: bool) -> Self {
        if is_negated { Self { may: !self.sure, sure: !self.may } } else { self }
    }

    fn under(self, flags: Flags) -> Self {
        if flags.ignores_case {
            Self { may: self.may.in_both_cases(), sure: self.sure.in_both_cases() }
        } else {
            self
        }
    }

    fn of_escape(kind: CharacterClassEscapeKind) -> Self {
        use CharacterClassEscapeKind::*;
        let chars = match kind {
            D | NegativeD => Chars::DIGITS,
            S | NegativeS => Chars::SPACES | Chars::FOREIGN,
            W | NegativeW => Chars::WORD - Chars::of("-"),
        };
        Self::exactly(chars).negated(matches!(kind, NegativeD | NegativeS | NegativeW))
    }

    fn of_property(property: &UnicodePropertyEscape<'_>) -> Self {
        let ascii = match property.value.as_ref().unwrap_or(&property.name).as_str() {
            "L" | "Letter" | "Alphabetic" | "Alpha" => Chars::LETTERS,
            "N" | "Nd" | "Number" => Chars::DIGITS,
            "M" | "Mn" | "Mark" => Chars::NONE,
            _ => return Self::UNKNOWN,
        };
        Self::exactly(ascii | Chars::FOREIGN).negated(property.negative)
    }

    fn of_class(class: &CharacterClass<'_>, flags: Flags) -> Self {
        let of_part = |part: &CharacterClassContents<'_>| match part {
            CharacterClassContents::CharacterClassRange(range) => {
                Self::exactly(Chars::between(range.min.value, range.max.value))
            }
            CharacterClassContents::Character(one) => Self::exactly(Chars::between(one.value, one.value)),
            CharacterClassContents::CharacterClassEscape(escape) => Self::of_escape(escape.kind),
            CharacterClassContents::UnicodePropertyEscape(property) => Self::of_property(property),
            CharacterClassContents::NestedCharacterClass(inner) => Self::of_class(inner, flags),
            CharacterClassContents::ClassStringDisjunction(_) => Self::UNKNOWN,
        };
        if class.kind != CharacterClassContentsKind::Union {
            return Self::UNKNOWN;
        }
        let union = |all: Self, part: Self| Self { may: all.may | part.may, sure: all.sure | part.sure };
        class
            .body
            .iter()
            .map(of_part)
            .fold(Self::exactly(Chars::NONE), union)
            .under(flags)
            .negated(class.negative)
    }
}
