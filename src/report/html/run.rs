//! The page of `eosin run`.

use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::part::{Part, RunNodes, Status};
use crate::owhile::run::derivation::{Derivation, Judgement, Side};
use crate::owhile::run::{Cell, Run, TimedNode, Value};
use crate::owhile::syntax::Program;
use crate::report::run_derivation::{result, term};
use crate::text::{Result, count};

type TimedFlow = (TimedNode, TimedNode);

impl Part {
    pub(crate) fn of_run(run: &Run<'_>, made: &[TimedFlow], derivation: &Derivation) -> Result<Self> {
        // A loop makes the same flow at many times.
        let mut flows = IndexMap::new();
        for (source, store) in made {
            flows.entry((source.untimed(), store.untimed())).or_insert((source.time(), store.time(), 0)).2 +=
                1;
        }
        let program = run.program;
        let (mut part, nodes) = (Self::for_flows(flows.len(), &program.source)?, RunNodes::new(program));
        part.file(&program.source);
        for ((source, store), (from, to, times)) in flows {
            let [source, store] = [source, store].map(|node| nodes.add(&mut part, node));
            let remark = format!("{}, first from time {from} to {to}", count(times, "time"));
            part.flows.push((source, store, Status::Confirmed, remark));
        }
        let judgements = derivation.beginning();
        if derivation.is_too_large() {
            part.note(format!(
                "Only the first {} of the derivation are shown.",
                count(judgements.len(), "rule")
            ));
        }
        let tree = Tree { program, part: &mut part, nodes, states: IndexMap::new() }.json(judgements, made);
        part.derivation = Some(tree);
        Ok(part)
    }
}

struct Tree<'t> {
    program: &'t Program,
    part: &'t mut Part,
    nodes: RunNodes<'t>,
    /// Rules between two writes share their state.
    states: IndexMap<*const (), Json>,
}

impl Tree<'_> {
    fn json(&mut self, judgements: &[Judgement], made: &[TimedFlow]) -> Json {
        let rules: Vec<_> = judgements.iter().map(|judgement| self.judgement(judgement)).collect();
        let last_side =
            |judgement: &Judgement| judgement.right.as_ref().map_or(&judgement.left, |(side, _)| side).flows;
        let made = &made[..judgements.iter().map(last_side).max().unwrap_or(0)];
        let flows: Vec<_> =
            made.iter().map(|&(source, store)| [self.timed(source), self.timed(store)]).collect();
        json!({"rules": rules, "states": self.states.values().collect::<Vec<_>>(), "flows": flows})
    }

    fn judgement(&mut self, Judgement { depth, rule, goal, left, right }: &Judgement) -> Json {
        let at = self.program.position(goal.term);
        json!({
            "rule": rule.to_string(), "depth": depth, "line": at.line, "column": at.column,
            "term": term(self.program, *goal).text,
            "result": right.as_ref().and_then(|&(_, reduced)| result(reduced)),
            "left": self.side(left), "right": right.as_ref().map(|(side, _)| self.side(side)),
        })
    }

    fn side(&mut self, side: &Side) -> Json {
        let key = Rc::as_ptr(&side.state).cast();
        let state = self.states.get_index_of(&key).unwrap_or_else(|| {
            let cells = self.cells(side);
            self.states.insert_full(key, cells).0
        });
        let dependencies: Vec<_> = side.dependencies.iter().map(|&node| self.timed(node)).collect();
        json!({"time": side.time, "state": state, "dependencies": dependencies, "flows": side.flows})
    }

    fn cells(&mut self, side: &Side) -> Json {
        let names = &self.program.names;
        let cells = side.state.cells().into_iter().zip(side.last_writes.iter());
        let row = |((cell, value), &write): ((Cell, Value), _)| {
            let name = match cell {
                Cell::Variable(variable) => names[variable].to_owned(),
                Cell::Field(object, field) => format!("{object}.{}", &names[field]),
            };
            json!([name, value.to_string(), self.timed(write)])
        };
        cells.map(row).collect()
    }

    fn timed(&mut self, node: TimedNode) -> (usize, u64) {
        (self.nodes.add(self.part, node.untimed()), node.time())
    }
}
