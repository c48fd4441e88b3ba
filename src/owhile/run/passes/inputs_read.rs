use std::collections::BTreeSet;

use super::WithFlows;
use crate::base::Symbol;
use crate::owhile::run::{Annotation, Rule, Shape, Step, TimedNode};

/// The variables that a run has read before it assigned them.
#[derive(Default)]
pub(crate) struct InputsRead(pub(crate) BTreeSet<Symbol>);

impl Annotation<WithFlows> for InputsRead {
    fn axiom(&mut self, step: &Step<'_>, below: &WithFlows) {
        if step.rule == Rule::Var
            && let Some(TimedNode(Shape::Input(variable))) = below.last_modified().node(step)
        {
            self.0.insert(variable);
        }
    }
}
