//! From what `rules/js/marks/entries.rs` derives to the list of entry points, and to the one that each frame serves.

mod routes;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use self::routes::{Lister, MIDDLEWARE, VERBS};
use super::checks::Graph;
use super::program::{Frame, Origin, Program};
use crate::base::Groups;
use crate::facts::{Field, Place, Site, Value};
use crate::js::code::Slot;
use crate::js::fields;

/// One handler, under one route.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub(crate) place: Place,
    pub(crate) framework: String,
    /// An HTTP method in capitals, or a word such as `middleware` or `message`.
    pub(crate) method: Option<String>,
    pub(crate) route: Option<String>,
}

/// The rows of the rules.
#[derive(Default)]
pub(super) struct Derived {
    pub(super) handles: Vec<(Value, Site, Frame, Site)>,
    pub(super) offers: Vec<(Value, Site, Slot)>,
    pub(super) is_member: Vec<(Site, Value, Field)>,
    pub(super) beside: Vec<(Site, Value, Field, Site)>,
    pub(super) names: Vec<(Value, Field, Site)>,
    pub(super) below: Vec<(Value, Value)>,
    pub(super) is_called_as: Vec<(Value, Field)>,
    pub(super) paired: Vec<(Site, Value, Site)>,
}

#[derive(Default)]
pub(super) struct Entries {
    /// Sorted.
    pub(super) all: Vec<Entry>,
    /// By frame, the nearest entry that leads to it.
    served: Vec<Option<Nearest>>,
    /// By entry.
    starts: Vec<Vec<Start>>,
    pub(super) below: Vec<(Value, Value)>,
    /// `(call, constant)`: its first argument names this route.
    pub(super) routes: Vec<(Value, Site)>,
    /// The calls whose handlers are middleware.
    pub(super) gives_middleware: BTreeSet<Value>,
}

#[derive(Clone, Copy)]
struct Nearest {
    entry: u32,
    is_middleware: bool,
    calls_between: u32,
}

impl Entries {
    pub(super) fn new(program: &Program, derived: &Derived, enters: &[(Value, Frame)]) -> Self {
        let lister = Lister::new(program, derived);
        let mut starts = BTreeMap::<Entry, Vec<Start>>::new();
        let mut direct = BTreeMap::<Value, (Site, bool, Vec<Start>)>::new();
        for &(event, path, slot) in &derived.offers {
            direct.entry(event).or_insert((path, false, Vec::new())).1 |= slot != Slot::At(0);
        }
        for &(event, path, frame, function) in &derived.handles {
            match direct.get_mut(&event).filter(|_| !lister.is_member(function, event)) {
                Some((.., handlers)) => handlers.push((frame, None)),
                None => lister.of_member(event, path, function).into_iter().for_each(|entry| {
                    starts.entry(entry).or_default().push((frame, Some(function)));
                }),
            }
        }
        for (event, (path, has_route, handlers)) in direct {
            for entry in lister.of_call(event, path) {
                // A library's handler makes a route too, but its middleware is no way into the program.
                let is_route = entry.method.as_deref().is_some_and(|method| VERBS.contains(&method));
                if !handlers.is_empty() || has_route && is_route {
                    starts.entry(entry).or_default().extend(&handlers);
                }
            }
        }
        let served = served(program, &starts, enters);
        let (all, starts) = starts.into_iter().unzip();
        let routes = derived.names.iter().filter(|&&(_, key, _)| key == fields::UNNAMED);
        let middleware = derived.offers.iter().filter(|&&(_, path, _)| lister.is_middleware(path));
        Self {
            all,
            served,
            starts,
            below: derived.below.clone(),
            routes: routes.map(|&(call, _, route)| (call, route)).collect(),
            gives_middleware: middleware.map(|&(call, ..)| call).collect(),
        }
    }

    /// The frames of the functions that outside code calls for the entry.
    pub(super) fn handlers(&self, program: &Program, entry: usize, graph: &Graph) -> Vec<Frame> {
        let called = |&(caller, handler): &Start| {
            let view = program.view(caller);
            let frames = graph.entered_by(view.at(view.function.calls[0].0[0])).iter().copied();
            frames.filter(move |&frame| handler.is_none() || program.view(frame).closure() == handler)
        };
        self.starts[entry].iter().flat_map(called).collect()
    }

    /// The handlers that are members of an object, such as a module's exports.
    pub(super) fn members(&self, entry: usize) -> impl Iterator<Item = Site> {
        self.starts[entry].iter().filter_map(|&(_, handler)| handler)
    }

    /// The calls and writes that hand the entry's handlers to outside code.
    pub(super) fn events(&self, program: &Program, entry: usize) -> BTreeSet<Value> {
        let event = |&(caller, _): &Start| match program.frames[caller.index()].origin {
            Origin::Caller(event, _) => Some(event),
            _ => None,
        };
        self.starts[entry].iter().filter_map(event).collect()
    }

    /// For a path through these frames, an index into `all`. A helper reads the requests of many routes, so the frame
    /// that is nearest to a handler decides. What follows a module's variable may be another request.
    pub(super) fn serving(&self, program: &Program, frames: impl Iterator<Item = Frame>) -> Option<usize> {
        let of_request = frames.take_while(|frame| program.frames[frame.index()].origin != Origin::Module);
        let known = of_request.filter_map(|frame| *self.served.get(frame.index())?);
        known
            .min_by_key(|nearest| (nearest.is_middleware, nearest.calls_between))
            .map(|nearest| nearest.entry as usize)
    }
}

/// The frame in which outside code calls a handler, and the handler if the frame has others too.
type Start = (Frame, Option<Site>);

/// A breadth-first search along calls, and into closures. Routes go before middleware.
fn served(
    program: &Program,
    starts: &BTreeMap<Entry, Vec<Start>>,
    enters: &[(Value, Frame)],
) -> Vec<Option<Nearest>> {
    let callees = Groups::new(
        program.frames.len(),
        enters.iter().map(|&(call, frame)| (program.frame_of(call).index(), frame)),
    );
    let inner =
        Groups::new(program.frames.len(), program.views().map(|view| (view.info.parent.index(), view.frame)));
    let mut served = vec![None; program.frames.len()];
    for wants_middleware in [false, true] {
        let mut pending = VecDeque::new();
        for (index, (entry, starts)) in (0..).zip(starts) {
            let is_now = (entry.method.as_deref() == Some(MIDDLEWARE)) == wants_middleware;
            let start = Nearest { entry: index, is_middleware: wants_middleware, calls_between: 0 };
            for &(caller, function) in starts.iter().filter(|_| is_now) {
                let runs = |frame: &&Frame| matches!(program.frames[frame.index()].origin, Origin::Shared(site) | Origin::Copy(site) if function.is_none_or(|function| function == site));
                pending.extend(callees.get(caller.index()).iter().filter(runs).map(|&frame| (frame, start)));
                pending.extend(function.is_none().then_some((caller, start)));
            }
        }
        while let Some((frame, entry)) = pending.pop_front() {
            if served[frame.index()].is_none() {
                served[frame.index()] = Some(entry);
                let next = callees.get(frame.index()).iter().chain(inner.get(frame.index()));
                pending.extend(
                    next.map(|&next| (next, Nearest { calls_between: entry.calls_between + 1, ..entry })),
                );
            }
        }
    }
    served
}
