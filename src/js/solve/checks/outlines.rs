//! What a string is made from, and how it surely starts.

use rustc_hash::FxHashSet;

use super::Graph;
use crate::facts::{Field, Site, Value};
use crate::js::checks::{Piece, Text};
use crate::js::solve::call_graph::CallGraph;
use crate::js::solve::program::{Program, View};
use crate::policy::Role;

/// A value that is a copy of more than so many others is an unknown text.
const MAX_ORIGINS: usize = 4;
/// How many values are searched for the start of a text.
const MAX_SEARCH: u32 = 200;

/// The starts of the strings that may be the header of a safeguard or a trigger. `…` stands for the rest.
pub(in crate::js::solve) struct Outlines {
    pub(in crate::js::solve) given: Vec<(Value, String)>,
    pub(in crate::js::solve) written: Vec<(Site, Field, String)>,
}

/// What a value is made from.
pub(super) enum Making<'p> {
    Pieces(View<'p>, &'p [Piece]),
    OneOf(&'p [Value]),
    Constant(&'p str),
    Unknown,
}

impl Outlines {
    pub(in crate::js::solve) fn new(program: &Program, graph: &CallGraph, indexed: &Graph) -> Self {
        let tables = program.library.tables();
        let ends =
            tables.ends.iter().filter(|(_, pattern)| matches!(pattern.role, Role::Safeguard | Role::Trigger));
        let paths: FxHashSet<_> = ends.map(|&(path, _)| program.site_of(path)).collect();
        let parts = tables.part.iter().filter(|&&(.., next)| paths.contains(&program.site_of(next)));
        let fields: FxHashSet<_> = parts.map(|&(_, field, _)| field).collect();
        let start = |value| {
            let (text, is_whole) = indexed.outline(program, value)?;
            Some(if is_whole { text } else { text + "…" })
        };
        let given = graph.given.iter().filter(|(_, path, ..)| paths.contains(path));
        let written = graph.writes.iter().filter(|(_, _, field, _)| fields.contains(field));
        Self {
            given: given.filter_map(|&(value, ..)| Some((value, start(value)?))).collect(),
            written: written
                .filter_map(|&(_, object, field, value)| Some((object, field, start(value)?)))
                .collect(),
        }
    }
}

impl Graph {
    /// The start of the value's text as far as that is certain, and whether it is all of it.
    pub(super) fn outline(&self, program: &Program, value: Value) -> Option<(String, bool)> {
        let (mut text, mut fuel) = (String::new(), MAX_SEARCH);
        let is_whole = self.add_outline(program, value, &mut text, &mut fuel);
        (is_whole || !text.is_empty()).then_some((text, is_whole))
    }

    fn add_outline(&self, program: &Program, value: Value, text: &mut String, fuel: &mut u32) -> bool {
        *fuel = fuel.saturating_sub(1);
        match self.making(program, value) {
            _ if *fuel == 0 => false,
            Making::Constant(constant) => {
                text.push_str(constant);
                true
            }
            Making::OneOf(&[only]) => self.add_outline(program, only, text, fuel),
            Making::Pieces(view, pieces) => pieces.iter().all(|piece| match piece {
                Piece::Literal(literal) => {
                    text.push_str(literal);
                    true
                }
                &Piece::Value(part) => self.add_outline(program, view.at(part), text, fuel),
            }),
            _ => false,
        }
    }

    pub(super) fn making<'p>(&'p self, program: &'p Program, value: Value) -> Making<'p> {
        if let Some(text) = program.constant(value) {
            return Making::Constant(text);
        }
        let Some((view, operand)) = program.home_of(value) else { return Making::Unknown };
        let (sites, origins) = (self.sites(value), self.copied_into(value));
        match view.function.text(operand) {
            Some(Text::Joined(pieces)) => Making::Pieces(view, pieces),
            Some(Text::Rewritten(..)) => Making::Unknown,
            None if !sites.is_empty() && sites.iter().all(|&site| program.constant(site).is_some()) => {
                Making::OneOf(sites)
            }
            None if (1..=MAX_ORIGINS).contains(&origins.len()) => Making::OneOf(origins),
            None => Making::Unknown,
        }
    }
}
