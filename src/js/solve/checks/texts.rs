//! What stands around each part of a string, and what each rewrite comes to.

use smallvec::{SmallVec, smallvec};

use super::outlines::Making;
use super::{Attempt, Judge, Judged};
use crate::base::deeper;
use crate::facts::Value;
use crate::js::checks::{Piece, Rewriting, Text};
use crate::js::code::Operand;
use crate::js::solve::program::View;
use crate::rules::js::content::{After, Before, Chars, Regex, Rewrite};

/// So many ways for a text to go are told apart. The start of a text, where most harm can be done, stands for the others.
const MAX_WAYS: usize = 8;

/// The ways in which a text so far can end.
pub(super) type Starts = SmallVec<[Before; 4]>;

impl<'j> Judge<'j> {
    pub(super) fn add_rewrites(&mut self, view: View<'j>, judged: &mut Judged) {
        let plain = view.function.spelled().filter(|&[_, text]| view.function.text(text).is_none());
        judged.rewrites.extend(plain.map(|[part, text]| (view.at(part), view.at(text), Rewrite::TO_STRING)));
        for (text, making) in &view.function.texts {
            let text = view.at(*text);
            match making {
                Text::Joined(pieces) => self.add_places(view, pieces, text, judged),
                &Text::Rewritten(value, how) => {
                    let rewrites = self.rewrites(view, how);
                    let aim = rewrites.iter().fold(Chars::NONE, |all, rewrite| all | rewrite.aim());
                    let is_deliberate = matches!(how, Rewriting::Replace { .. } | Rewriting::Decode(_));
                    let call = view.modelled_call().filter(|_| is_deliberate);
                    judged.attempts.extend(call.map(|call| (text, Attempt { call, aim })));
                    judged
                        .rewrites
                        .extend(rewrites.into_iter().map(|rewrite| (view.at(value), text, rewrite)));
                }
            }
        }
    }

    /// How a text can end that goes on from `before` with this value.
    pub(super) fn starts(&mut self, value: Value, before: Before) -> Starts {
        let making = match self.graph.making(self.program, value) {
            Making::Constant(text) => return smallvec![before.and_text(text)],
            Making::Unknown => return smallvec![before.and_unknown()],
            making => making,
        };
        if let Some(known) = self.starts.get(&(value, before)) {
            return known.clone();
        }
        // A loop adds nothing to the ways into it.
        self.starts.insert((value, before), Starts::new());
        let mut starts = deeper(|| match making {
            Making::Pieces(view, pieces) => {
                pieces.iter().fold(smallvec![before], |starts, piece| self.after_piece(view, piece, &starts))
            }
            Making::OneOf(values) => distinct(values.iter().flat_map(|&value| self.starts(value, before))),
            _ => Starts::new(),
        });
        starts.extend(
            (starts.is_empty() && !matches!(making, Making::Pieces(..))).then(|| before.and_unknown()),
        );
        self.starts.insert((value, before), starts.clone());
        starts
    }

    pub(super) fn outline(&self, value: Value) -> Option<(String, bool)> {
        self.graph.outline(self.program, value)
    }

    pub(super) fn exact_text(&self, value: Value) -> Option<String> {
        self.outline(value).filter(|&(_, is_whole)| is_whole).map(|(text, _)| text)
    }

    fn after_piece(&mut self, view: View<'_>, piece: &Piece, starts: &Starts) -> Starts {
        match piece {
            Piece::Literal(text) => distinct(starts.iter().map(|before| before.and_text(text))),
            &Piece::Value(part) => {
                distinct(starts.iter().flat_map(|&before| self.starts(view.at(part), before)))
            }
        }
    }

    fn add_places(&mut self, view: View<'_>, pieces: &[Piece], text: Value, judged: &mut Judged) {
        let own = |piece: &Piece| {
            if let Piece::Value(part) = *piece { part.local_index().map(|_| view.at(part)) } else { None }
        };
        let (mut starts, end): (Starts, _) =
            (smallvec![Before::NOTHING], pieces.iter().rposition(|piece| own(piece).is_some()));
        for (index, piece) in pieces.iter().enumerate().take(end.map_or(0, |last| last + 1)) {
            if let Some(part) = own(piece) {
                let after = match pieces.get(index + 1) {
                    None => After::NOTHING,
                    Some(Piece::Literal(next)) => After::text(next),
                    Some(&Piece::Value(next)) => {
                        self.outline(view.at(next)).map_or(After::UNKNOWN, |(next, _)| After::text(&next))
                    }
                };
                judged
                    .rewrites
                    .extend(starts.iter().map(|&before| (part, text, Rewrite::Place(before, after))));
            }
            if Some(index) != end {
                starts = self.after_piece(view, piece, &starts);
                starts.extend(starts.is_empty().then(|| Before::NOTHING.and_unknown()));
            }
        }
    }

    /// One for each pattern and replacement that it can have.
    fn rewrites(&mut self, view: View<'_>, how: Rewriting) -> Vec<Rewrite> {
        let (program, graph) = (self.program, self.graph);
        let mut for_each = |pattern: Operand, make: &dyn Fn(&Regex) -> Vec<Rewrite>| {
            let regexes: Option<Vec<_>> =
                graph.sites(view.at(pattern)).iter().map(|&site| self.regex(site)).collect();
            regexes
                .filter(|all| !all.is_empty())
                .map_or(vec![Rewrite::TO_STRING], |all| all.iter().flat_map(make).collect())
        };
        match how {
            Rewriting::Replace { pattern, replacement, is_all } => {
                let mut texts: Vec<_> =
                    graph.sites(view.at(replacement)).iter().map(|&site| program.constant(site)).collect();
                texts.extend(texts.is_empty().then_some(None));
                for_each(pattern, &|regex| {
                    texts
                        .iter()
                        .map(|&text| Rewrite::replacing(regex, text, is_all || regex.is_global))
                        .collect()
                })
            }
            Rewriting::Decode(pattern) => for_each(pattern, &|regex| vec![Rewrite::Decode(regex.first)]),
            Rewriting::Encode(pattern) => for_each(pattern, &|regex| vec![Rewrite::Encode(regex.chars)]),
            Rewriting::Cut(separator) => for_each(separator, &|regex| vec![Rewrite::Cut(regex.removable)]),
            Rewriting::Join(separator) => {
                let given = graph.sites(view.at(separator)).iter().map(|&site| program.constant(site));
                given.chain([Some(",")]).map(Rewrite::joining).collect()
            }
            Rewriting::Parse => vec![Rewrite::Parse],
            Rewriting::Extract => vec![Rewrite::Extract],
            Rewriting::Resolve => vec![Rewrite::Resolve],
            Rewriting::IfAbsolute => vec![Rewrite::IfAbsolute],
            Rewriting::Bytes => vec![Rewrite::Bytes],
        }
    }
}

fn distinct(all: impl Iterator<Item = Before>) -> Starts {
    all.fold(Starts::new(), |mut kept, one| {
        let one = if kept.len() < MAX_WAYS || kept.contains(&one) { one } else { Before::NOTHING };
        kept.extend((!kept.contains(&one)).then_some(one));
        kept
    })
}
