//! A pass that keeps the whole derivation tree, for showing it.

use std::rc::Rc;

pub(crate) use super::semantics::{Extended, Form, Reduced};
use super::{Annotation, Effect, Rule, State, Step, TimedNode, WithFlows};
use crate::text::{Error, Result};

const MAX_RULES: usize = 20_000;
/// Each change makes a copy of the state, and all copies are printed.
const MAX_CELLS: usize = 2_000_000;
/// With annotations, each dependency counts as a cell too.
const MAX_ANNOTATED_CELLS: usize = 200_000;

#[derive(Default)]
pub(crate) struct Derivation {
    /// In pre-order.
    judgements: Vec<Judgement>,
    open: Vec<usize>,
    /// The latest state, with its last writes, until something changes it.
    state: Option<(Rc<State>, Rc<[TimedNode]>)>,
    cells: usize,
    keeps_annotations: bool,
}

pub(crate) struct Judgement {
    pub(crate) depth: usize,
    pub(crate) rule: Rule,
    pub(crate) goal: Extended,
    pub(crate) left: Side,
    /// `None` if the fuel ended first.
    pub(crate) right: Option<(Side, Reduced)>,
}

pub(crate) struct Side {
    pub(crate) time: u64,
    pub(crate) state: Rc<State>,
    /// How many flows have been made.
    pub(crate) flows: usize,
    /// M, in the order of the state's cells, and d. Both are empty unless annotations are kept.
    pub(crate) last_writes: Rc<[TimedNode]>,
    pub(crate) dependencies: Vec<TimedNode>,
}

impl Derivation {
    pub(crate) fn new(keeps_annotations: bool) -> Self {
        Self { keeps_annotations, ..Self::default() }
    }

    /// The rules up to the limit.
    pub(crate) fn beginning(&self) -> &[Judgement] {
        &self.judgements[..self.judgements.len().min(MAX_RULES)]
    }

    pub(crate) fn judgements(&self) -> Result<&[Judgement]> {
        if !self.is_too_large() {
            return Ok(&self.judgements);
        }
        let message = format!(
            "a derivation is shown for at most {MAX_RULES} rules, and {MAX_CELLS} cells in all its states"
        );
        Err(Error::new(message).with_hint(format!("`--fuel {}` shows its start", self.judgements.len() - 1)))
    }

    pub(crate) fn is_too_large(&self) -> bool {
        let max_cells = if self.keeps_annotations { MAX_ANNOTATED_CELLS } else { MAX_CELLS };
        self.judgements.len() > MAX_RULES || self.cells > max_cells
    }

    fn side(&mut self, step: &Step<'_>, below: &WithFlows) -> Side {
        let (state, last_writes) = self.state.get_or_insert_with(|| {
            self.cells += step.state.size();
            let cells = if self.keeps_annotations { step.state.cells() } else { Vec::new() };
            let last_write = |(cell, _)| below.last_modified().last_write(cell).expect("a cell was written");
            (Rc::new(step.state.clone()), cells.into_iter().map(last_write).collect())
        });
        let dependencies = if self.keeps_annotations { below.below.above.nodes() } else { Vec::new() };
        self.cells += dependencies.len();
        Side {
            time: below.trace().time(),
            state: state.clone(),
            flows: below.above.made().len(),
            last_writes: last_writes.clone(),
            dependencies,
        }
    }
}

impl Annotation<WithFlows> for Derivation {
    fn init(&mut self, step: &Step<'_>, below: &WithFlows) {
        if !self.is_too_large() {
            let left = self.side(step, below);
            let judgement =
                Judgement { depth: self.open.len(), rule: step.rule, goal: step.goal, left, right: None };
            self.open.push(self.judgements.len());
            self.judgements.push(judgement);
        }
    }

    fn axiom(&mut self, step: &Step<'_>, below: &WithFlows) {
        if !matches!(step.effect, Effect::None | Effect::Read(_)) {
            self.state = None;
        }
        self.down(step, below);
    }

    fn down(&mut self, step: &Step<'_>, below: &WithFlows) {
        if !self.is_too_large()
            && let Some(index) = self.open.pop()
        {
            self.judgements[index].right = Some((self.side(step, below), step.goal.held));
        }
    }
}
