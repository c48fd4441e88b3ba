//! The paper's Properties 1 to 4, checked on a derivation as it is built.
//!
//! A rule changes at most one cell. So Properties 2 and 4 are checked for the cell that each rule
//! touches, and for the whole heap at the end.

use rustc_hash::FxHashMap;

use super::{Fault, FaultKind};
use crate::base::Symbol;
use crate::owhile::run::{
    Annotation, Cell, Effect, InputsRead, Location, Point, Points, Rule, Run, Shape, Step, TimedNode, Value,
    WithFlows, construct,
};
use crate::owhile::syntax::{Term, TermId};

/// A fifth pass, with a record of its own to hold the other four against.
#[derive(Default)]
pub(super) struct Audit {
    pub(super) rules: [u64; Rule::ALL.len()],
    /// `(store, object)` for each write of an object.
    pub(super) pointers: Vec<(TimedNode, TimedNode)>,
    pub(super) inputs_read: InputsRead,
    /// `(term, time, whether it is the time after the rule)` for each normal rule.
    occurrences: Vec<(TermId, u64, bool)>,
    /// What was written at each time, and where.
    history: FxHashMap<u64, (Cell, Value)>,
    last_write: FxHashMap<Symbol, u64>,
    /// The writes that a chain of flows connects to the object that they stored.
    attested: FxHashMap<TimedNode, Location>,
    flows_seen: usize,
    fault: Option<Fault>,
}

impl Annotation<WithFlows> for Audit {
    fn init(&mut self, step: &Step<'_>, below: &WithFlows) {
        self.rules[step.rule as usize] += 1;
        if construct(step.rule).is_some() {
            // The left trace ends in the rule's own `_i`, which T must not be given.
            self.occurrences.push((step.term(), below.trace().time() - 1, false));
        }
    }

    fn axiom(&mut self, step: &Step<'_>, below: &WithFlows) {
        self.down(step, below);
        self.inputs_read.axiom(step, below);
        if let Effect::Write(cell, value) = step.effect {
            self.write(step, below, cell, value);
        }
        if let Effect::Read(cell) | Effect::Write(cell, _) = step.effect
            && let Some(value) = step.state.get(cell)
        {
            self.field(below, cell, value);
        }
    }

    fn down(&mut self, step: &Step<'_>, below: &WithFlows) {
        if construct(step.rule).is_some() {
            self.occurrences.push((step.term(), below.trace().time(), true));
        }
    }
}

impl Audit {
    pub(super) fn finish(
        &mut self,
        ended: &Run<'_>,
        passes: &WithFlows,
        points: &Points,
        prefixes: &[Point],
    ) -> Result<(), Fault> {
        // Property 1: T gives the points that Π put around the term.
        for (term, time, is_after) in std::mem::take(&mut self.occurrences) {
            let (before, after) = points.around(term);
            self.require(1, prefixes[time as usize] == if is_after { after } else { before }, time);
        }
        for (cell, value) in ended.state.cells() {
            self.field(passes, cell, value);
        }
        self.fault.take().map_or(Ok(()), Err)
    }

    fn write(&mut self, step: &Step<'_>, below: &WithFlows, cell: Cell, value: Value) {
        let now = below.trace().time();
        let made = &below.above.made()[self.flows_seen..];
        self.flows_seen += made.len();
        // Property 3: a variable's flow comes from its last write, as of just before this one.
        for (source, _) in made {
            let variable = match source.0 {
                Shape::Input(variable) => variable,
                Shape::Variable(stamp) if let Term::Assign { variable, .. } = step.program[stamp.term] => {
                    variable
                }
                _ => continue,
            };
            self.require(3, self.last_write.get(&variable).copied().unwrap_or(0) == source.time(), now);
        }
        self.history.insert(now, (cell, value));
        if let Cell::Variable(variable) = cell {
            self.last_write.insert(variable, now);
        }
        if let Value::Object(location) = value
            && let Some((store, object)) =
                below.last_modified().node(step).zip(below.last_modified().object(location))
        {
            self.pointers.push((store, object));
            if made.iter().any(|(source, to)| {
                *to == store && (*source == object || self.attested.get(source) == Some(&location))
            }) {
                self.attested.insert(store, location);
            }
        }
    }

    /// Properties 2 and 4, for a field that is present.
    fn field(&mut self, passes: &WithFlows, cell: Cell, value: Value) {
        let Cell::Field(owner, _) = cell else { return };
        let (modified, now) = (passes.last_modified(), passes.trace().time());
        let Some(node @ TimedNode(Shape::Field { write, object })) = modified.last_write(cell) else {
            return self.require(2, false, now);
        };
        // Property 2: the object keeps its time, and the field has the value of its last write.
        self.require(2, modified.object(owner) == Some(TimedNode(Shape::Object(object))), now);
        self.require(2, self.history.get(&write.time) == Some(&(cell, value)), now);
        // Property 4: a chain of flows leads from an object to each field that holds it.
        if let Value::Object(held) = value {
            self.require(4, self.attested.get(&node) == Some(&held), now);
        }
    }

    fn require(&mut self, property: u8, holds: bool, time: u64) {
        if !holds {
            self.fault.get_or_insert_with(|| Fault {
                kind: FaultKind::Property(property),
                detail: format!("at time {time}"),
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::owhile::run::{Layer, Settings, Trace, run};
    use crate::testing::parse;

    /// Shows `tampered` steps to the four passes, and the true ones to the audit.
    struct Saboteur<F>(Layer<WithFlows, Audit>, F);

    macro_rules! tampering {
        ($($name:ident),+) => {$(
            fn $name(&mut self, step: &Step<'_>, (): &()) {
                self.0.below.$name(&self.1(*step), &());
                self.0.above.$name(step, &self.0.below);
            }
        )+};
    }

    impl<F: Fn(Step<'_>) -> Step<'_>> Annotation for Saboteur<F> {
        tampering!(init, axiom, up, next, down);
    }

    fn broken_property(text: &str, tamper: impl Fn(Step<'_>) -> Step<'_>) -> Option<FaultKind> {
        let program = parse(text);
        let mut saboteur =
            Saboteur(Layer { below: WithFlows::on(Trace::recording()), above: Audit::default() }, tamper);
        let ended = run(&program, &Settings::default(), &mut saboteur);
        let (Layer { below, mut above }, mut points) = (saboteur.0, Points::new(&program));
        let prefixes = points.of_prefixes(below.trace().atoms().unwrap());
        above.finish(&ended, &below, &points, &prefixes).err().map(|fault| fault.kind)
    }

    fn forget_writes_of_two(step: Step<'_>) -> Step<'_> {
        let is_two = matches!(step.effect, Effect::Write(_, Value::Integer(2)));
        Step { effect: if is_two { Effect::None } else { step.effect }, ..step }
    }

    fn rename(from: Rule, to: Rule) -> impl Fn(Step<'_>) -> Step<'_> {
        move |step| Step { rule: if step.rule == from { to } else { step.rule }, ..step }
    }

    #[test]
    fn each_property_notices_a_wrong_annotation() {
        let property = |number| Some(FaultKind::Property(number));
        assert_eq!(broken_property("if true then skip", rename(Rule::IfTrue, Rule::IfFalse)), property(1));
        assert_eq!(broken_property("o = {}; o.f = 1; o.f = 2", forget_writes_of_two), property(2));
        assert_eq!(broken_property("x = 1; x = 2; y = x + 1", forget_writes_of_two), property(3));
        assert_eq!(broken_property("o = {}; o.f = {}", rename(Rule::Obj, Rule::Cst)), property(4));
    }

    #[test]
    fn the_programs_that_refute_the_printed_properties_meet_the_corrected_ones() {
        for text in ["skip; skip", "x = {}; x.f = true; delete x.f", "x = true; x = x"] {
            assert_eq!(broken_property(text, |step| step), None);
        }
    }
}
