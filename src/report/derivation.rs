//! The abstract derivation, as in the paper's figure "Analysis Example".

use std::collections::BTreeSet;

use super::Spelling;
use super::analysis::sites_and_sources;
use super::proof::{Formula, Inference, Legend, Proof, TERM_WIDTH};
use crate::facts::Node;
use crate::owhile::analysis::{Analysis, Item, Slot, State};
use crate::owhile::syntax::{Edge, Program, TermId};
use crate::text::{Error, Result};

const MAX_TERMS: usize = 1000;

/// Refuses a program whose derivation, with a state at every statement, would be too large.
pub(crate) fn check_size(program: &Program) -> Result<()> {
    if program.terms.len() <= MAX_TERMS {
        return Ok(());
    }
    let message = format!("a derivation is shown for at most {MAX_TERMS} statements and expressions");
    Err(Error::at(&program.source, program.offset(TermId::new(MAX_TERMS)), message))
}

/// The analysis must have watched each statement.
pub(crate) fn derive(
    program: &Program,
    analysis: &Analysis,
    spelling: &Spelling<'_>,
    with_guards: bool,
) -> Proof {
    let mut writer = Writer {
        spelling,
        environments: Legend::new("E♯", r"E^\sharp"),
        heaps: Legend::new("H♯", r"H^\sharp"),
    };
    // Naming the states in the order that they arise gives the paper's numbering.
    writer.state(&analysis.before[&program.root()]);
    writer.environments.count_from_start();
    for state in analysis.after.values() {
        writer.state(state);
    }
    let mut flow_sets = Legend::new("Δ♯", r"\Delta^\sharp");
    let mut flows_of = |statement: TermId| {
        let extent = program.extent(statement);
        let inside = analysis
            .flows
            .iter()
            .filter(|(_, store)| extent.contains(&(analysis.labels.point(store.value) as usize)));
        let arrow = || Formula::symbol(" -> ", r" \rightsquigarrow ");
        flow_sets.name(Formula::set(inside.map(|&(source, store)| {
            Formula::concat([node(spelling, source), arrow(), node(spelling, store)])
        })))
    };
    let flows: std::collections::BTreeMap<_, _> =
        analysis.after.keys().map(|&statement| (statement, flows_of(statement))).collect();

    let mut inferences = Vec::new();
    let mut pending = vec![(program.root(), program.root(), 0)];
    while let Some((term, statement, depth)) = pending.pop() {
        let is_expression = program[term].is_expression();
        let statement = if is_expression { statement } else { term };
        let result = if is_expression {
            writer.value(analysis.gives.get(&term).unwrap_or(&BTreeSet::new()))
        } else {
            Formula::list([writer.state(&analysis.after[&term]), flows[&term].clone()])
        };
        let left = Formula::list([
            writer.state(&analysis.before[&statement]),
            Formula::code(program.summary(term, TERM_WIDTH)),
        ]);
        let conclusion = Formula::concat([left, Formula::symbol(" →♯ ", r" \to^\sharp "), result]);
        inferences.push(Inference { depth, rule: format!("{:?}", program[term].construct()), conclusion });
        for (edge, child) in program[term].children().rev() {
            let state_from = match (edge, program[term].children().last()) {
                (Edge::IfE | Edge::WhileE, _) if !with_guards => continue,
                // A loop's guard is evaluated in the invariant, which is the state before its body.
                (Edge::WhileE, Some((_, body))) => body,
                _ => statement,
            };
            pending.push((child, state_from, depth + 1));
        }
    }
    let legends = [&writer.environments, &writer.heaps, &flow_sets];
    Proof { definitions: legends.into_iter().flat_map(Legend::definitions).collect(), inferences }
}

struct Writer<'a> {
    spelling: &'a Spelling<'a>,
    environments: Legend,
    heaps: Legend,
}

impl Writer<'_> {
    fn state(&mut self, state: &State) -> Formula {
        let [environment, heap] = [false, true].map(|of_heap| {
            let slots = state.iter().filter(|(slot, _)| matches!(slot, Slot::Cell(..)) == of_heap);
            let entry = |(&slot, items)| {
                Formula::code(self.spelling.slot(slot)).maps_to(Formula::tuple([self.value(items)]))
            };
            Formula::set(slots.map(entry))
        });
        Formula::list([self.environments.name(environment), self.heaps.name(heap)])
    }

    fn value(&self, items: &BTreeSet<Item>) -> Formula {
        Formula::list(
            sites_and_sources(items)
                .map(|nodes| Formula::set(nodes.into_iter().map(|each| node(self.spelling, each)))),
        )
    }
}

fn node(spelling: &Spelling<'_>, node: Node) -> Formula {
    Formula::code(spelling.node(node))
}
