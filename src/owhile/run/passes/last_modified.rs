use rustc_hash::FxHashMap;

use super::Trace;
use crate::owhile::run::nodes::Shape;
use crate::owhile::run::{Annotation, Cell, Effect, Location, Stamp, Step, TimedNode};

/// M: when each object was allocated, and when each variable and field was last written.
#[derive(Clone, Debug, Default)]
pub struct LastModified {
    allocated: Vec<Stamp>,
    written: FxHashMap<Cell, TimedNode>,
}

impl LastModified {
    /// In the `axiom` step of Obj, Var, Fld1, Asg1 or FldAsg2: the node that the rule makes or reads.
    pub fn node(&self, step: &Step<'_>) -> Option<TimedNode> {
        match step.effect {
            Effect::Allocate(object) => self.object(object),
            Effect::Read(cell) | Effect::Write(cell, _) => self.last_write(cell),
            Effect::None | Effect::Delete(_) => None,
        }
    }

    pub(crate) fn object(&self, object: Location) -> Option<TimedNode> {
        self.allocated.get(object.0).map(|&made| TimedNode(Shape::Object(made)))
    }

    pub(crate) fn last_write(&self, cell: Cell) -> Option<TimedNode> {
        self.written.get(&cell).copied().or(match cell {
            Cell::Variable(variable) => Some(TimedNode(Shape::Input(variable))),
            Cell::Field(..) => None,
        })
    }
}

impl Annotation<Trace> for LastModified {
    fn axiom(&mut self, step: &Step<'_>, trace: &Trace) {
        let now = Stamp { time: trace.time(), term: step.term() };
        match step.effect {
            Effect::Allocate(_) => self.allocated.push(now),
            Effect::Write(cell, _) => {
                let node = match cell {
                    Cell::Variable(_) => Shape::Variable(now),
                    Cell::Field(object, _) => Shape::Field { write: now, object: self.allocated[object.0] },
                };
                self.written.insert(cell, TimedNode(node));
            }
            // A `delete` is no write.
            Effect::None | Effect::Read(_) | Effect::Delete(_) => {}
        }
    }
}
