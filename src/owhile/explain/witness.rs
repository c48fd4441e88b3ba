//! Searches for inputs under which a real run takes a path, times included.
//!
//! The paths of one search form a forest, so one run tests all of them.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Labels;
use crate::graph::{Graph, Vertex, Ways};
use crate::owhile::analysis::untimed;
use crate::owhile::run::{InputChooser, InputsRead, Layer, TimedNode, Untimed, WithFlows, Witness, run};
use crate::owhile::syntax::Program;

const MAX_RUNS: usize = 256;
/// The rules that all runs of one program may apply together, besides ten for each of its terms.
const TOTAL_FUEL: u64 = 2_000_000;
/// Likewise for one run, so that a few endless ones do not use up everything.
const RUN_FUEL: u64 = 20_000;

pub(crate) struct WitnessSearch<'p> {
    program: &'p Program,
    labels: &'p Labels,
    fuel_left: u64,
}

impl<'p> WitnessSearch<'p> {
    pub(crate) fn new(program: &'p Program, labels: &'p Labels) -> Self {
        Self { program, labels, fuel_left: TOTAL_FUEL + 10 * program.terms.len() as u64 }
    }

    /// For each of `ends`, inputs that confirm the way to it, if any were found.
    pub(crate) fn search(&mut self, graph: &Graph, ways: &Ways, ends: &[Vertex]) -> Vec<Option<Witness>> {
        if ends.is_empty() {
            return Vec::new();
        }
        let node = |vertex| untimed(self.labels, graph.node(vertex));
        let mut forest = FxHashMap::default();
        for &end in ends {
            let mut vertex = end;
            while !forest.contains_key(&node(vertex)) {
                let before = ways.last_stop(vertex);
                forest.insert(node(vertex), (node(before), ways.is_source(before)));
                if ways.is_source(before) {
                    break;
                }
                vertex = before;
            }
        }
        let (chooser, mut random) = (InputChooser::new(self.program), Rng::with_seed(0));
        let (mut witnesses, mut tried) = (vec![None; ends.len()], BTreeSet::new());
        for _ in 0..MAX_RUNS {
            if self.fuel_left == 0 || witnesses.iter().all(Option::is_some) {
                break;
            }
            let settings = chooser
                .settings(self.fuel_left.min(RUN_FUEL + 10 * self.program.terms.len() as u64), &mut random);
            if !tried.insert(settings.inputs.clone()) {
                continue;
            }
            let mut passes = Layer::<WithFlows, InputsRead>::default();
            run(self.program, &settings, &mut passes);
            let Layer { below: passes, above: InputsRead(read) } = passes;
            self.fuel_left =
                self.fuel_left.saturating_sub(passes.trace().time() / 2 + settings.inputs.len() as u64);
            let arrived = arrivals(&forest, passes.above.made());
            let was_read = |(name, _): &(String, _)| {
                self.program.names.find(name).is_some_and(|name| read.contains(&name))
            };
            let inputs = Witness::new(settings.inputs.into_iter().filter(was_read).collect());
            for (witness, &end) in witnesses.iter_mut().zip(ends) {
                if witness.is_none() && arrived.contains(&node(end)) {
                    *witness = Some(inputs.clone());
                }
            }
        }
        witnesses
    }
}

/// For each store on a path, the node before it, and whether the path starts there.
type Forest = FxHashMap<Untimed, (Untimed, bool)>;

/// The stores that a run gets to along their paths, each flow starting at the very write that ended the last.
fn arrivals(forest: &Forest, made: &[(TimedNode, TimedNode)]) -> FxHashSet<Untimed> {
    let mut on_path = FxHashSet::default();
    for &(source, store) in made {
        if let Some(&(before, is_start)) = forest.get(&store.untimed())
            && source.untimed() == before
            && (is_start || on_path.contains(&source))
        {
            on_path.insert(store);
        }
    }
    on_path.iter().map(TimedNode::untimed).collect()
}
