use super::WithLastModified;
use crate::owhile::run::{Annotation, Rule, Step, TimedNode};

/// d: the nodes that the expression being evaluated has used so far.
#[derive(Clone, Debug, Default)]
pub struct Dependencies(Vec<TimedNode>);

impl Dependencies {
    /// The nodes, each once.
    pub fn nodes(&self) -> Vec<TimedNode> {
        let mut nodes = self.0.clone();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

impl Annotation<WithLastModified> for Dependencies {
    fn axiom(&mut self, step: &Step<'_>, below: &WithLastModified) {
        match step.rule {
            Rule::Var | Rule::Obj | Rule::Fld1 => self.0.extend(below.above.node(step)),
            Rule::Asg1 | Rule::FldAsg2 => self.0.clear(),
            _ => {}
        }
    }

    /// A guard and the base of a write or `delete` make no direct flow.
    fn next(&mut self, step: &Step<'_>, _: &WithLastModified) {
        if matches!(step.rule, Rule::If | Rule::While | Rule::FldAsg | Rule::Del) {
            self.0.clear();
        }
    }
}
