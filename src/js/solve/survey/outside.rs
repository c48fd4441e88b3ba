//! Names outside values by their access paths, such as `<pg>.Pool().query`.
//!
//! The call graph only knows the paths that the policy mentions. This goes along its edges from each import and from
//! the globals, and gives a value the shortest path that gets there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Groups;
use crate::facts::{Field, Value};
use crate::js::code::Operand;
use crate::js::fields::{self, Class};
use crate::js::solve::call_graph::CallGraph;
use crate::js::solve::program::Program;
use crate::js::solve::sorts::Sort;

/// A longer path is no help to a reader, and a loop would make one without end.
const MAX_STEPS: u8 = 8;
/// Each costs this many steps, so that it only names what has no other name.
const FROM_A_SITE: u32 = 10;
const FROM_A_GLOBAL: u32 = 100;

pub(in crate::js::solve) struct OutsideNames {
    /// By value, an index into `paths`.
    path_of: Vec<Option<u32>>,
    paths: Vec<Path>,
}

#[derive(Clone, Copy)]
struct Path {
    /// An index into the code's `packages`. The globals have none.
    package: Option<u32>,
    last: Option<(u32, Step)>,
    steps: u8,
}

#[derive(Clone, Copy)]
enum Step {
    Member(Field),
    Call,
    New,
}

#[derive(Clone, Copy)]
enum Edge {
    Same,
    /// From a value to its site, for the objects that inherit from it.
    ToSite,
    Step(Step),
}

/// `(from, (to, edge))`
type Arrow = (usize, (usize, Edge));

impl OutsideNames {
    pub(in crate::js::solve) fn new(program: &Program, graph: &CallGraph) -> Self {
        let (nodes, edges) = edges(program, graph);
        let edges = Groups::new(nodes, edges.into_iter());
        let (mut path_of, mut paths, mut pending) = (vec![None; nodes], Vec::new(), BinaryHeap::new());
        let packages =
            (0..).zip(&program.code.packages).map(|(index, &(_, module))| (0, module, Some(index)));
        for (cost, start, package) in packages.chain([(FROM_A_GLOBAL, Operand::GLOBAL, None)]) {
            pending.push(Reverse((cost, paths.len() as u32, start.shared().index())));
            paths.push(Path { package, last: None, steps: 0 });
        }
        while let Some(Reverse((cost, index, node))) = pending.pop() {
            if path_of[node].is_some() {
                continue;
            }
            path_of[node] = Some(index);
            let path = paths[index as usize];
            for &(next, edge) in edges.get(node).iter().filter(|&&(next, _)| path_of[next].is_none()) {
                match edge {
                    Edge::Same => pending.push(Reverse((cost, index, next))),
                    Edge::ToSite => pending.push(Reverse((cost + FROM_A_SITE, index, next))),
                    // What a global function returns is mostly plain data.
                    Edge::Step(Step::Call) if path.package.is_none() => {}
                    Edge::Step(_) if path.steps == MAX_STEPS => {}
                    Edge::Step(step) => {
                        pending.push(Reverse((cost + 1, paths.len() as u32, next)));
                        paths.push(Path { last: Some((index, step)), steps: path.steps + 1, ..path });
                    }
                }
            }
        }
        Self { path_of, paths }
    }

    /// In the notation of a policy.
    pub(in crate::js::solve) fn of(&self, program: &Program, value: Value) -> Option<String> {
        let mut path = self.paths[(*self.path_of.get(value.index())?)? as usize];
        let mut name = String::new();
        while let Some((before, step)) = path.last {
            name = match step {
                Step::Member(field) => format!(".{}{name}", &program.code.fields.names[field]),
                Step::Call | Step::New => format!("(){name}"),
            };
            path = self.paths[before as usize];
        }
        match path.package {
            Some(package) => Some(format!("<{}>{name}", program.code.packages[package as usize].0)),
            None => name.strip_prefix('.').map(str::to_owned),
        }
    }
}

/// The nodes are the values, and after them the cells of the program's own objects.
fn edges(program: &Program, graph: &CallGraph) -> (usize, Vec<Arrow>) {
    let (mut edges, values) = (Vec::new(), program.labels.len());
    let mut add = |from: usize, to: usize, edge| edges.push((from, (to, edge)));
    graph.copies.iter().for_each(|&(from, to)| add(from.index(), to.index(), Edge::Same));

    let member = |field: Field| {
        let name = &program.code.fields.names[field];
        let is_word = !name.is_empty() && name.chars().all(|one| one.is_alphanumeric() || "_$".contains(one));
        match program.code.fields.class(field) {
            // An outside value has the same path once it is awaited.
            _ if field == fields::FULFILLED => Some(Edge::Same),
            Class::Named | Class::Unlisted if is_word => Some(Edge::Step(Step::Member(field))),
            _ => None,
        }
    };
    for &(read, base, field) in &graph.reads {
        member(field).inspect(|&edge| add(base.index(), read.index(), edge));
    }
    let is_outside = |site| matches!(program.sort(site), Sort::Path | Sort::Opaque);
    for &(value, site) in graph.holds.iter().filter(|&&(_, site)| is_outside(site)) {
        add(value.index(), site.index(), Edge::ToSite);
    }
    let mut cells = FxHashMap::default();
    for &(site, field, _, value) in
        graph.stores.iter().filter(|&&(site, ..)| program.sort(site) != Sort::Unknown)
    {
        let next = values + cells.len();
        add(value.index(), *cells.entry((site, field)).or_insert(next), Edge::Same);
    }
    for &(site, field, read) in &graph.loads {
        cells.get(&(site, field)).inspect(|&&cell| add(cell, read.index(), Edge::Same));
        member(field).filter(|_| is_outside(site)).inspect(|&edge| add(site.index(), read.index(), edge));
    }

    let leaving: FxHashSet<_> = program.views().filter_map(|view| view.modelled_call()).collect();
    for view in program.views() {
        let (function, at) = (view.function, |operand| view.at(operand).index());
        function.filters.iter().for_each(|&([from, to], _)| add(at(from), at(to), Edge::Same));
        function.declared.iter().for_each(|&[value, class]| add(at(class), at(value), Edge::Step(Step::New)));
        let made: FxHashSet<_> = function.constructs.iter().map(|&[call, _]| call).collect();
        for &([call, callee], _) in
            function.calls.iter().filter(|([call, _], _)| leaving.contains(&view.at(*call)))
        {
            add(at(callee), at(call), Edge::Step(if made.contains(&call) { Step::New } else { Step::Call }));
        }
    }
    (values + cells.len(), edges)
}
