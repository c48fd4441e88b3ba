//! The patterns that every language has: `secret` for a variable, and `.password` for a field.

use super::Marks;
use crate::facts::{Kind, Node};
use crate::graph::Graph;
use crate::js::Solution;
use crate::policy::{Pattern, Policy, Root, Step};
use crate::solver::Solved;

pub(crate) fn node_marks(solved: &Solved, graph: &Graph, policy: &Policy) -> Marks {
    let marks = |(id, pattern)| {
        matching_nodes(solved, pattern).into_iter().filter_map(move |node| Some((id, graph.find(node)?)))
    };
    policy.patterns().filter(|(_, pattern)| !pattern.is_built_in).flat_map(marks).collect()
}

/// Those, and the values that the analysis has matched by their access paths.
pub(super) fn javascript_marks(solution: &Solution, graph: &Graph, policy: &Policy) -> Marks {
    let by_path = solution.marks.values.iter().map(|&(id, value)| (id, Graph::value(value)));
    by_path.chain(node_marks(&solution.solved, graph, policy)).collect()
}

/// The input and each write of a variable, or each write of a field.
pub(crate) fn matching_nodes(solved: &Solved, pattern: &Pattern) -> Vec<Node> {
    let (names, kinds): (&[String], &[Kind]) = match (&pattern.root, pattern.steps.as_slice()) {
        (Root::Name(name), []) => (std::slice::from_ref(name), &[Kind::Input, Kind::Variable]),
        (Root::Any, [Step::Fields(names)]) => (names, &[Kind::Field]),
        _ => return Vec::new(),
    };
    let names: Vec<_> = names.iter().filter_map(|name| solved.labels.names.find(name)).collect();
    let matches = |node: &Node| {
        let label = &solved.labels[node.value];
        names.contains(&label.name) && kinds.contains(&label.kind)
    };
    solved.nodes().filter(matches).collect()
}
