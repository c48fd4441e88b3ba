//! A pass that keeps the whole derivation tree, for showing it.

use std::rc::Rc;

pub(crate) use super::semantics::{Extended, Form, Reduced};
use super::{Annotation, Effect, Rule, State, Step, WithFlows};
use crate::text::{Error, Result};

const MAX_RULES: usize = 20_000;
/// Each change makes a copy of the state, and all copies are printed.
const MAX_CELLS: usize = 2_000_000;

#[derive(Default)]
pub(crate) struct Derivation {
    /// In pre-order.
    judgements: Vec<Judgement>,
    open: Vec<usize>,
    state: Option<Rc<State>>,
    cells: usize,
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
}

impl Derivation {
    pub(crate) fn judgements(&self) -> Result<&[Judgement]> {
        if !self.is_too_large() {
            return Ok(&self.judgements);
        }
        let message = format!(
            "a derivation is shown for at most {MAX_RULES} rules, and {MAX_CELLS} cells in all its states"
        );
        Err(Error::new(message).with_hint(format!("`--fuel {}` shows its start", self.judgements.len() - 1)))
    }

    fn is_too_large(&self) -> bool {
        self.judgements.len() > MAX_RULES || self.cells > MAX_CELLS
    }

    fn side(&mut self, step: &Step<'_>, below: &WithFlows) -> Side {
        let state = self.state.get_or_insert_with(|| {
            self.cells += step.state.size();
            Rc::new(step.state.clone())
        });
        Side { time: below.trace().time(), state: state.clone() }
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
