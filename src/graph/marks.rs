//! The patterns that every language has: `secret` for a variable, and `.password` for a field.

use super::{Graph, Vertex};
use crate::facts::{Kind, Node};
use crate::policy::{Pattern, PatternId, Policy};
use crate::solver::Solved;

/// The vertices that each pattern of a policy matches.
pub(crate) type Marks = Vec<(PatternId, Vertex)>;

pub(crate) fn node_marks(solved: &Solved, graph: &Graph, policy: &Policy) -> Marks {
    let marks = |(id, pattern)| {
        matching_nodes(solved, pattern).into_iter().filter_map(move |node| Some((id, graph.find(node)?)))
    };
    policy.patterns().filter(|(_, pattern)| !pattern.is_built_in).flat_map(marks).collect()
}

/// The input and each write of a variable, or each write of a field.
pub(crate) fn matching_nodes(solved: &Solved, pattern: &Pattern) -> Vec<Node> {
    let Some((names, is_field)) = pattern.as_node() else { return Vec::new() };
    let kinds: &[Kind] = if is_field { &[Kind::Field] } else { &[Kind::Input, Kind::Variable] };
    let names: Vec<_> = names.iter().filter_map(|name| solved.labels.names.find(name)).collect();
    let matches = |node: &Node| {
        let label = solved.labels.get(node.value);
        names.contains(&label.name) && kinds.contains(&label.kind)
    };
    solved.nodes().filter(matches).collect()
}
