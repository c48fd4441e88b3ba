//! Why one node reaches another, or how far its value gets.

mod aliases;
#[cfg(test)]
mod tests;
mod witness;

use aliases::Aliases;
use rustc_hash::FxHashSet;
pub(crate) use witness::WitnessSearch;

use crate::facts::{Kind, Node, Site, Value};
use crate::graph::{Direction, Graph, Vertex, Walker, Ways};
use crate::owhile::run::Witness;
use crate::owhile::syntax::Program;
use crate::solver::Solved;

pub(crate) enum Explanation {
    /// A shortest chain of flows, and inputs under which a run makes it.
    Chain { links: Vec<Link>, witness: Option<Witness> },
    /// How many stores the value reaches, and those from which it goes no further.
    NoWay { reached: usize, ends: Vec<Node> },
    /// The program has nothing with one of the two names.
    Unknown,
}

/// One flow of a chain.
pub(crate) struct Link {
    pub(crate) source: Node,
    pub(crate) store: Node,
    /// The rules that carry the value, in order, each with the value that it applies to.
    pub(crate) rules: Vec<(Reason, Value)>,
    pub(crate) alias: Option<Alias>,
}

/// Why a read may find a write: both their bases may be an object from one site.
pub(crate) struct Alias {
    pub(crate) site: Site,
    pub(crate) read: Value,
    /// The writes through which the object gets to the base of the write, and to that of the read.
    pub(crate) to_write: Vec<Value>,
    pub(crate) to_read: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Object,
    Variable,
    /// A field read gives what was written.
    Field,
    /// A field read depends on its base.
    Base,
    Operand,
    Assignment,
    FieldAssignment,
    Guard,
    /// The base of a field write picks the object.
    Target,
}

/// `program` is needed to search for a witness.
pub(crate) fn explain(
    solved: &Solved,
    program: Option<&Program>,
    sources: &[Node],
    stores: &[Node],
) -> Explanation {
    let graph = Graph::new(&solved.edges, solved.labels.len());
    let vertices = |nodes: &[Node]| nodes.iter().filter_map(|&node| graph.find(node)).collect::<Vec<_>>();
    let ways = Ways::search(&graph, &vertices(sources), |_| false, |vertex| graph.is_node(vertex));
    let Some(end) = vertices(stores)
        .into_iter()
        .filter(|&store| ways.reaches(store))
        .min_by_key(|&store| ways.nearness(store))
    else {
        return no_way(&graph, &ways);
    };
    let way = ways.way(end);
    let nodes: Vec<_> = (0..way.len()).filter(|&index| graph.is_node(way[index])).collect();
    let mut aliases = Aliases::new(solved);
    let links =
        nodes.windows(2).map(|pair| link(solved, &graph, &way[pair[0]..=pair[1]], &mut aliases)).collect();
    let witness = program.and_then(|program| {
        WitnessSearch::new(program, &solved.labels).search(&graph, &ways, &[end]).pop()?
    });
    Explanation::Chain { links, witness }
}

/// `way` is a node, the values that it passes through, and the next node.
fn link(solved: &Solved, graph: &Graph, way: &[Vertex], aliases: &mut Aliases<'_>) -> Link {
    let (source, store) = (graph.node(way[0]), graph.node(way[way.len() - 1]));
    let values: Vec<_> = way[1..way.len() - 1].iter().map(|&vertex| graph.node(vertex).value).collect();
    let kind = |value: Value| solved.labels.get(value).kind;
    let first = match kind(source.value) {
        _ if source.site().is_some() => Reason::Field,
        Kind::Object => Reason::Object,
        _ => Reason::Variable,
    };
    let mut rules = vec![(first, values[0])];
    rules.extend(values[1..].iter().filter_map(|&value| Some((Reason::of(kind(value))?, value))));
    let last = values[values.len() - 1];
    let reason = match aliases.write(store.value) {
        _ if kind(last) == Kind::Guard => None,
        Some((base, written)) if last == base && last != written => Some(Reason::Target),
        Some(_) => Some(Reason::FieldAssignment),
        None => Some(Reason::Assignment),
    };
    rules.extend(reason.map(|reason| (reason, store.value)));
    rules.dedup_by_key(|&mut (reason, _)| reason);
    let alias = source.site().and_then(|site| aliases.between(site, source.value, &values));
    Link { source, store, rules, alias }
}

fn no_way(graph: &Graph, ways: &Ways) -> Explanation {
    // A value that is computed and never stored is no way onwards, so look for those that lead to a node.
    let nodes: Vec<_> = ways.reached().filter(|&vertex| graph.is_node(vertex)).collect();
    let mut walker = Walker::default();
    let leading: FxHashSet<_> = walker
        .walk(graph, &nodes, Direction::Backward, |vertex| !graph.is_node(vertex))
        .iter()
        .copied()
        .collect();
    let mut ends: Vec<_> = nodes.iter().filter(|vertex| !leading.contains(vertex)).collect();
    if ends.is_empty() {
        // Everything is in a cycle.
        ends.extend(nodes.last());
    }
    Explanation::NoWay {
        reached: nodes.len(),
        ends: ends.into_iter().map(|&vertex| graph.node(vertex)).collect(),
    }
}

impl Reason {
    /// The rule by which a value of this kind takes on the sources of what feeds it.
    fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::Read => Some(Self::Base),
            Kind::Operation => Some(Self::Operand),
            Kind::Guard => Some(Self::Guard),
            _ => None,
        }
    }

    /// The rule's name, and what it does here.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Object => ("Obj", "the object is made"),
            Self::Variable => ("Var", "the variable is read"),
            Self::Field => ("Fld", "the field is read"),
            Self::Base => ("Fld", "a field of it is read"),
            Self::Operand => ("Bin", "an operator uses it"),
            Self::Assignment => ("Asg", "it is written to the variable"),
            Self::FieldAssignment => ("FldAsg", "it is written to the field"),
            Self::Guard => ("Guard", "it decides whether the write happens"),
            Self::Target => ("Target", "it picks the object that is written to"),
        }
    }
}
