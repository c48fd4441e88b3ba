//! What holds for all matches of a part of a pattern, from what holds for its own parts.

use oxc_regular_expression::ast::{BoundaryAssertionKind, Disjunction, Quantifier, Term};

use super::classes::Class;
use super::{Chars, Flags, Limit, May};

#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    /// The characters that a match may have, start with and end with.
    pub(super) chars: Chars,
    pub(super) first: Chars,
    pub(super) last: Chars,
    /// Wherever one of these stands, there is a match that has it.
    pub(super) sure: Chars,
    /// The most characters of a match, where 2 stands for more too.
    pub(super) length: u8,
    pub(super) can_be_empty: bool,
    /// It matches at every place, if only with no characters.
    pub(super) is_optional: bool,
    pub(super) has_choice: bool,
    pub(super) has_two_dots: bool,
    pub(super) is_at_start: bool,
    pub(super) is_at_end: bool,
}

impl Summary {
    pub(super) fn of(body: &Disjunction<'_>, flags: Flags) -> Self {
        let each = body.body.iter().map(|alternative| Self::of_sequence(&alternative.body, flags));
        each.reduce(Self::or).unwrap_or_default()
    }

    pub(super) fn of_sequence(terms: &[Term<'_>], flags: Flags) -> Self {
        let empty = Self { can_be_empty: true, is_optional: true, ..Self::default() };
        terms.iter().map(|term| Self::of_term(term, flags)).fold(empty, Self::then)
    }

    pub(super) fn of_term(term: &Term<'_>, flags: Flags) -> Self {
        if let Some(Class { may, sure }) = Class::of(term, flags) {
            return Self { chars: may, first: may, last: may, sure, length: 1, ..Self::default() };
        }
        let assertion = Self { can_be_empty: true, ..Self::default() };
        match term {
            Term::BoundaryAssertion(boundary) if !flags.is_multiline => Self {
                is_at_start: boundary.kind == BoundaryAssertionKind::Start,
                is_at_end: boundary.kind == BoundaryAssertionKind::End,
                ..assertion
            },
            Term::BoundaryAssertion(_) | Term::LookAroundAssertion(_) => assertion,
            Term::Quantifier(repeated) => Self::of_term(&repeated.body, flags).repeated(repeated),
            Term::CapturingGroup(group) => Self::of(&group.body, flags),
            Term::IgnoreGroup(group) if group.modifiers.is_none() => Self::of(&group.body, flags),
            // A back reference, or a group with flags of its own.
            _ => Self {
                chars: Chars::ALL,
                first: Chars::ALL,
                last: Chars::ALL,
                length: 2,
                has_two_dots: true,
                ..assertion
            },
        }
    }

    /// What holds for the text of a match.
    pub(super) fn limit(&self) -> Limit {
        let mut lacks = May::empty();
        lacks.set(May::LEADING_SLASH, !self.first.meets(Chars::SLASHES));
        lacks.set(May::PROTO, !self.first.has('_'));
        self.limit_of_parts().lacking(lacks)
    }

    /// What holds for its groups too.
    pub(super) fn limit_of_parts(&self) -> Limit {
        let mut lacks = May::OBJECT;
        lacks.set(May::PARENT, !self.has_two_dots);
        lacks.set(May::LONG, self.length <= 1);
        Limit::only(self.chars).lacking(lacks)
    }

    fn then(self, next: Self) -> Self {
        let only_if = |is_so: bool, chars: Chars| if is_so { chars } else { Chars::NONE };
        Self {
            chars: self.chars | next.chars,
            first: self.first | only_if(self.can_be_empty, next.first),
            last: next.last | only_if(next.can_be_empty, self.last),
            sure: only_if(next.is_optional, self.sure) | only_if(self.is_optional, next.sure),
            length: (self.length + next.length).min(2),
            can_be_empty: self.can_be_empty && next.can_be_empty,
            is_optional: self.is_optional && next.is_optional,
            has_choice: self.has_choice || next.has_choice,
            has_two_dots: self.has_two_dots || next.has_two_dots || self.last.has('.') && next.first.has('.'),
            is_at_start: self.is_at_start || self.length == 0 && next.is_at_start,
            is_at_end: next.is_at_end || next.length == 0 && self.is_at_end,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            chars: self.chars | other.chars,
            first: self.first | other.first,
            last: self.last | other.last,
            sure: self.sure | other.sure,
            length: self.length.max(other.length),
            can_be_empty: self.can_be_empty || other.can_be_empty,
            is_optional: self.is_optional || other.is_optional,
            has_choice: true,
            has_two_dots: self.has_two_dots || other.has_two_dots,
            is_at_start: self.is_at_start && other.is_at_start,
            is_at_end: self.is_at_end && other.is_at_end,
        }
    }

    fn repeated(self, &Quantifier { min, max, greedy, .. }: &Quantifier<'_>) -> Self {
        let body = if max.is_none_or(|max| max > 1) { self.then(self) } else { self };
        let takes_one = (min == 1 || min == 0 && greedy) && max != Some(0);
        Self {
            sure: if takes_one { self.sure } else { Chars::NONE },
            can_be_empty: self.can_be_empty || min == 0,
            is_optional: self.is_optional || min == 0,
            is_at_start: self.is_at_start && min > 0,
            is_at_end: self.is_at_end && min > 0,
            ..body
        }
    }
}
