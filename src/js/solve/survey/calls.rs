//! The call graph as a reader sees it: with no copies and no models.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Stages;
use super::functions::Functions;
use crate::base::Groups;
use crate::facts::{Place, Value};
use crate::js::fields;
use crate::js::solve::program::{Frame, Origin, Program};
use crate::js::solve::sorts::Sort;

/// How often a function may have been wrapped, as by `promisify` and `bind`.
const MAX_WRAPPERS: usize = 4;

pub(crate) struct Call {
    pub(crate) place: Place,
    /// As it is written.
    pub(crate) callee: String,
    /// The function that it stands in.
    pub(crate) function: Place,
    /// The program's own functions that it may run, also as a library's callbacks.
    pub(crate) targets: BTreeSet<Place>,
    /// The access paths of the outside functions that it may run.
    pub(crate) outside: BTreeSet<String>,
}

/// Which functions may run for an entry. It keeps the copies of a function apart, so a wrapper joins no routes.
pub(crate) struct Reach {
    /// By entry.
    starts: Vec<Vec<Frame>>,
    /// By frame. A model is no function.
    functions: Vec<Option<Place>>,
    next: Groups<Frame>,
}

pub(super) fn list(stages: &Stages<'_>, functions: &Functions<'_>) -> (Vec<Call>, Reach) {
    let &Stages { program, graph, marks, .. } = stages;
    // To register a handler is not to run it.
    let of_handlers: FxHashSet<_> = marks.handles.iter().map(|&(_, _, frame, _)| frame).collect();
    let callbacks = program.views().filter_map(|view| match view.info.origin {
        Origin::Caller(event, _) if !of_handlers.contains(&view.frame) => Some((event, view.frame)),
        _ => None,
    });
    let enters: Vec<_> = graph.enters.iter().copied().chain(callbacks).collect();
    let place_of = |frame: &_| {
        let function = program.frames[Frame::index(*frame)].function;
        (*frame != Frame::default() && !program.code[function].is_model).then(|| functions.place(function))
    };
    let reach = Reach {
        starts: (0..marks.entries.all.len())
            .map(|entry| marks.entries.handlers(program, entry, stages.indexed))
            .collect(),
        functions: (0..program.frames.len()).map(Frame::new).map(|frame| place_of(&frame)).collect(),
        next: frame_edges(program, &enters),
    };

    let entered =
        Groups::new(program.labels.len(), enters.iter().map(|&(call, frame)| (call.index(), frame)));
    let mut calls = BTreeMap::new();
    for view in program.views() {
        let Some(function) = reach.functions[view.frame.index()] else { continue };
        for call in view.function.calls.iter().map(|&([call, _], _)| view.at(call)) {
            let (label, frames) = (program.labels[call.index()], entered.get(call.index()));
            if label.name == fields::UNNAMED {
                continue;
            }
            let listed = calls.entry((label.place, label.name, function)).or_insert_with(|| Call {
                place: label.place,
                callee: program.code.fields.names[label.name].to_owned(),
                function,
                targets: BTreeSet::new(),
                outside: BTreeSet::new(),
            });
            listed.targets.extend(reach.walk(frames, false));
            add_outside_callees(stages, call, MAX_WRAPPERS, &mut listed.outside);
        }
    }
    (calls.into_values().collect(), reach)
}

/// What `promisify` or `bind` has made is known by the function inside it.
fn add_outside_callees(stages: &Stages<'_>, call: Value, wrappers: usize, paths: &mut BTreeSet<String>) {
    let &Stages { program, indexed, names, .. } = stages;
    let Some(callee) = program.callee(call) else { return };
    let is_wrapper = |&site: &Value| {
        program.sort(site) == Sort::Function && program.view(program.frame_of(site)).function.is_model
    };
    let models = indexed
        .entered_by(call)
        .iter()
        .map(|&frame| program.view(frame))
        .filter(|view| view.function.is_model);
    for model in models {
        if !indexed.sites(callee).iter().any(is_wrapper) {
            paths.extend(names.of(program, callee));
        } else if let Some(wrappers) = wrappers.checked_sub(1) {
            let inner = model.function.calls.iter().map(|&([call, _], _)| model.at(call));
            inner.for_each(|call| add_outside_callees(stages, call, wrappers, paths));
        }
    }
}

/// A function that nothing is seen to call is taken to run for the one that makes it.
fn frame_edges(program: &Program, enters: &[(Value, Frame)]) -> Groups<Frame> {
    let entered: FxHashSet<_> = enters.iter().map(|&(_, frame)| frame).collect();
    let uncalled = program.views().filter(|view| view.is_shared() && !entered.contains(&view.frame));
    let calls = enters.iter().map(|&(call, frame)| (program.frame_of(call).index(), frame));
    Groups::new(
        program.frames.len(),
        calls.chain(uncalled.map(|view| (view.info.parent.index(), view.frame))),
    )
}

impl Reach {
    pub(crate) fn handlers(&self, entry: usize) -> BTreeSet<Place> {
        self.walk(&self.starts[entry], false)
    }

    pub(crate) fn all(&self, entry: usize) -> BTreeSet<Place> {
        self.walk(&self.starts[entry], true)
    }

    /// It always goes on through models.
    fn walk(&self, starts: &[Frame], goes_through_functions: bool) -> BTreeSet<Place> {
        let (mut seen, mut pending) = (starts.iter().copied().collect::<FxHashSet<_>>(), starts.to_vec());
        let mut found = BTreeSet::new();
        while let Some(frame) = pending.pop() {
            let function = self.functions[frame.index()];
            found.extend(function);
            if function.is_none() || goes_through_functions {
                pending.extend(self.next.get(frame.index()).iter().filter(|&&next| seen.insert(next)));
            }
        }
        found
    }
}
