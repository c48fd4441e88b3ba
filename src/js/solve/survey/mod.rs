//! What the analysis knows besides its findings, by places in the text. A scan only works it out on request.

mod calls;
mod functions;
mod middleware;
mod outside;
mod spread;

use std::collections::BTreeSet;

pub(crate) use self::calls::{Call, Reach};
use self::functions::Functions;
pub(crate) use self::functions::TOP_LEVEL;
pub(super) use self::middleware::installing_calls;
pub(super) use self::outside::OutsideNames;
pub(crate) use self::spread::Spread;
use super::call_graph::CallGraph;
use super::checks::Graph;
use super::marks::Marks;
use super::program::Program;
use crate::facts::{Place, Value};
use crate::js::code::Slot;

/// An entry is an index into those of the solution. A function is known by its place.
pub(crate) struct Survey {
    /// With the name of each.
    pub(crate) functions: BTreeSet<(Place, String)>,
    pub(crate) calls: Vec<Call>,
    pub(crate) unresolved_calls: BTreeSet<Place>,
    pub(crate) reach: Reach,
    /// `(entry, place, name)`
    pub(crate) middleware: BTreeSet<(usize, Place, String)>,
    /// `(sink, rule, call)`
    pub(crate) sinks: BTreeSet<(Place, usize, Place)>,
    pub(crate) spread: Spread,
}

/// What the stages have found.
pub(super) struct Stages<'s> {
    pub(super) program: &'s Program,
    pub(super) graph: &'s CallGraph,
    pub(super) indexed: &'s Graph,
    pub(super) marks: &'s Marks,
    pub(super) names: &'s OutsideNames,
}

impl Survey {
    pub(super) fn new(stages: &Stages<'_>, installing_calls: &BTreeSet<Value>, spread: Spread) -> Self {
        let functions = Functions::new(&stages.program.code);
        let (calls, reach) = calls::list(stages, &functions);
        Self {
            middleware: middleware::of_entries(stages, &functions, installing_calls),
            functions: functions.all().map(|(place, name)| (place, name.to_owned())).collect(),
            calls,
            unresolved_calls: stages.program.unresolved_calls().into_iter().collect(),
            reach,
            sinks: sinks(stages),
            spread,
        }
    }
}

/// Those that a call or a write is given something at, whether that is tainted or not.
fn sinks(&Stages { program, graph, marks, .. }: &Stages<'_>) -> BTreeSet<(Place, usize, Place)> {
    let given = graph.given.iter().map(|&(_, path, event, slot)| (event.index(), (path, slot)));
    let given = crate::base::Groups::new(program.labels.len(), given);
    let mut sinks = BTreeSet::new();
    for &(event, path, pattern) in &marks.sink {
        let call = program.labels[event.index()].place;
        // A sink can be a part of an argument, as the `url` of some options is.
        let path = program.path_of(path);
        let slots = given.get(event.index()).iter();
        for &(_, slot) in slots.filter(|&&(whole, _)| program.library.is_part(path, program.path_of(whole))) {
            let place = match slot {
                Slot::At(position) | Slot::From(position) => program.place_of_argument(event, position),
                _ => call,
            };
            sinks.insert((place, pattern.rule, call));
        }
    }
    sinks
}
