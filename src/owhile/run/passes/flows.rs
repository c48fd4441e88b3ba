use super::WithDependencies;
use crate::owhile::run::{Annotation, Rule, Step, TimedNode};

/// Δ: the direct flows made so far.
#[derive(Clone, Debug, Default)]
pub struct Flows {
    made: Vec<(TimedNode, TimedNode)>,
    /// The d to the left of the write that is under way.
    sources: Vec<TimedNode>,
}

impl Flows {
    /// Each `(source, store)`, in the order of the writes.
    pub fn made(&self) -> &[(TimedNode, TimedNode)] {
        &self.made
    }
}

impl Annotation<WithDependencies> for Flows {
    fn init(&mut self, step: &Step<'_>, below: &WithDependencies) {
        if matches!(step.rule, Rule::Asg1 | Rule::FldAsg2) {
            self.sources = below.above.nodes();
        }
    }

    fn axiom(&mut self, step: &Step<'_>, below: &WithDependencies) {
        if matches!(step.rule, Rule::Asg1 | Rule::FldAsg2)
            && let Some(store) = below.below.above.node(step)
        {
            self.made.extend(self.sources.drain(..).map(|source| (source, store)));
        }
    }
}
