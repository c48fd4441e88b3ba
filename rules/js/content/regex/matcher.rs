//! Tries a pattern on a few short texts. It follows all ways at once, so no pattern can make it slow.

use std::cell::Cell;

use oxc_regular_expression::ast::{BoundaryAssertionKind, Disjunction, LookAroundAssertionKind, Term};

use super::Flags;
use super::classes::Class;

/// A set of offsets into the text.
type Places = u64;

/// How many terms one try may visit. Past that, it finds nothing.
const FUEL: u32 = 20_000;

pub(super) struct Matcher<'p, 'a> {
    body: &'p Disjunction<'a>,
    flags: Flags,
    fuel: Cell<u32>,
}

impl<'p, 'a> Matcher<'p, 'a> {
    pub(super) fn new(body: &'p Disjunction<'a>, flags: Flags) -> Self {
        Self { body, flags, fuel: Cell::new(0) }
    }

    /// Whether some part of the text matches.
    pub(super) fn finds(&self, text: &str) -> bool {
        self.ends(text, Places::MAX) != 0
    }

    /// Whether its start does.
    pub(super) fn starts(&self, text: &str) -> bool {
        self.ends(text, 1) != 0
    }

    /// Whether all of it does.
    pub(super) fn takes(&self, text: &str) -> bool {
        self.ends(text, 1) >> text.len() != 0
    }

    fn ends(&self, text: &str, starts: Places) -> Places {
        let text = &text.as_bytes()[..text.len().min(Places::BITS as usize - 2)];
        self.fuel.set(FUEL);
        self.after_any(self.body, text, starts & ((2 << text.len()) - 1))
    }

    fn after_any(&self, body: &Disjunction<'_>, text: &[u8], starts: Places) -> Places {
        let after_all =
            |terms: &[Term<'_>]| terms.iter().fold(starts, |places, term| self.after(term, text, places));
        body.body.iter().fold(0, |ends, alternative| ends | after_all(&alternative.body))
    }

    fn after(&self, term: &Term<'_>, text: &[u8], starts: Places) -> Places {
        if starts == 0 || self.fuel.replace(self.fuel.get().saturating_sub(1)) == 0 {
            return 0;
        }
        let those = |holds: &dyn Fn(usize) -> bool| {
            (0..=text.len())
                .filter(|&at| starts >> at & 1 == 1 && holds(at))
                .fold(0, |places, at| places | 1 << at)
        };
        if let Some(class) = Class::of(term, self.flags) {
            return those(&|at| text.get(at).is_some_and(|&byte| class.sure.has(byte.into()))) << 1;
        }
        let is_word =
            |at: usize| text.get(at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match term {
            Term::BoundaryAssertion(boundary) => those(&|at| match boundary.kind {
                BoundaryAssertionKind::Start => at == 0,
                BoundaryAssertionKind::End => at == text.len(),
                kind => {
                    (is_word(at.wrapping_sub(1)) != is_word(at)) == (kind == BoundaryAssertionKind::Boundary)
                }
            }),
            Term::LookAroundAssertion(look) => those(&|at| {
                use LookAroundAssertionKind::*;
                let is_there = match look.kind {
                    Lookahead | NegativeLookahead => self.after_any(&look.body, text, 1 << at) != 0,
                    Lookbehind | NegativeLookbehind => {
                        self.after_any(&look.body, text, (2 << at) - 1) >> at & 1 == 1
                    }
                };
                is_there == matches!(look.kind, Lookahead | Lookbehind)
            }),
            Term::Quantifier(repeated) => {
                // More turns than the text has characters add nothing.
                let most = text.len() as u64 + 1;
                let (mut places, mut ends) = (starts, 0);
                for turn in 0..=repeated.max.unwrap_or(most).min(most) {
                    ends |= if turn >= repeated.min.min(most) { places } else { 0 };
                    places = self.after(&repeated.body, text, places);
                }
                ends
            }
            Term::CapturingGroup(group) => self.after_any(&group.body, text, starts),
            Term::IgnoreGroup(group) if group.modifiers.is_none() => {
                self.after_any(&group.body, text, starts)
            }
            _ => 0,
        }
    }
}
