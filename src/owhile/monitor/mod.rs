//! The hybrid monitor that the paper's conclusion aims at. It follows secrets through a run, and stops it before one reaches a sink.
//!
//! Where a secret has chosen a branch, the other branch tells as much by what it has not written. The static analysis says what
//! that could have been (Le Guernic et al., 2006), for fields and their presence too (Hedin and Sabelfeld, 2012).

mod effects;
mod secrets;

pub(crate) use effects::Effects;
pub(crate) use secrets::{Cause, Reason};
use secrets::{Label, Secrets};

use crate::base::Symbol;
use crate::owhile::run::{
    self, Annotation, Borrowed, Cell, Effect, Layer, Reduced, Rule, Run, Settings, Step, Value,
};
use crate::owhile::syntax::{Program, Term, TermId};
use crate::policy::Pattern;
use crate::text::{Error, Result};

/// A run may mark so many variables and fields for the branches that it has not taken, and ten more for each rule of its fuel.
const FREE_MARKS: u64 = 1_000_000;

/// What a monitor does about a branch on a secret.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Method {
    Hybrid,
    /// It only follows the branch that is taken, and so is unsound.
    WithoutStaticStep,
    /// It stops at any write that a secret decides.
    Strict,
}

/// Variables and fields, by whether they are fields and by their names.
#[derive(Clone, Default)]
pub(crate) struct Named(Vec<(bool, Symbol)>);

pub(crate) struct Monitor<'m> {
    pub(crate) effects: &'m Effects,
    pub(crate) sources: &'m Named,
    pub(crate) sinks: &'m Named,
    pub(crate) method: Method,
}

/// The state of a monitor during one run.
struct Watch<'m> {
    monitor: &'m Monitor<'m>,
    secrets: Secrets,
    /// Of what the expression has read so far, of the base of the statement, and of the write that comes next.
    read: Label,
    base: Label,
    written: Label,
    /// The open branches and loops, from the outermost.
    guards: Vec<Guard>,
    marks: u64,
    leak: Label,
}

struct Guard {
    term: TermId,
    /// Of what it has tested last, and of all that has led the run inside it.
    own: Label,
    context: Label,
    not_taken: TermId,
}

impl Monitor<'_> {
    /// Runs the program with a further annotation. If it stops the run, it gives the way from the secret to the sink.
    pub(crate) fn run<'p, A: Annotation>(
        &self,
        program: &'p Program,
        settings: &Settings,
        other: &mut A,
    ) -> Result<(Run<'p>, Vec<Cause>)> {
        let max_marks = settings.fuel.saturating_mul(10).saturating_add(FREE_MARKS);
        let secrets = Secrets::new(program, self.sources);
        let watch = Watch {
            monitor: self,
            secrets,
            read: None,
            base: None,
            written: None,
            guards: Vec::new(),
            marks: 0,
            leak: None,
        };
        let mut both = Layer { below: Borrowed(other), above: watch };
        let ended = run::run_until(program, settings, &mut both, |both| {
            both.above.leak.is_some() || both.above.marks > max_marks
        });
        if both.above.marks > max_marks {
            let message =
                format!("the monitor passed its limit of {max_marks} marks for branches that were not taken");
            return Err(Error::in_file(program.source.name(), message).with_hint("`--fuel` allows more"));
        }
        Ok((ended, both.above.secrets.way_to(both.above.leak)))
    }
}

impl Named {
    pub(crate) fn of(patterns: &[Pattern], program: &Program) -> Self {
        let each = patterns.iter().filter_map(Pattern::as_node);
        Self(
            each.flat_map(|(names, is_field)| {
                names.iter().filter_map(move |name| Some((is_field, program.names.find(name)?)))
            })
            .collect(),
        )
    }

    pub(crate) fn has(&self, term: Term) -> bool {
        match term {
            Term::Variable(name) | Term::Assign { variable: name, .. } => self.0.contains(&(false, name)),
            Term::FieldAssign { field, .. } => self.0.contains(&(true, field)),
            _ => false,
        }
    }
}

impl<Below> Annotation<Below> for Watch<'_> {
    fn next(&mut self, step: &Step<'_>, _: &Below) {
        let (id, term) = (step.term(), step.program[step.term()]);
        let Reduced::Value(value) = step.goal.held else { return };
        match (step.rule, term) {
            (Rule::If, Term::If { then, otherwise, .. }) => {
                self.enter(id, if value == Value::Boolean(true) { otherwise } else { then })
            }
            (Rule::While, Term::While { body, .. }) => self.enter(id, body),
            (Rule::FldAsg | Rule::Del, _) => {
                self.base = self.secrets.through(self.read.take(), id, Reason::Base);
                if step.rule == Rule::Del && self.monitor.method == Method::Strict {
                    self.leak = self.base.or(self.context());
                }
            }
            (Rule::Asg | Rule::FldAsg1, _) => self.before_write(id, term),
            _ => {}
        }
    }

    fn axiom(&mut self, step: &Step<'_>, _: &Below) {
        match step.effect {
            Effect::Read(cell) => self.read = self.read.or(self.secrets.of(cell, step.state)),
            Effect::Write(cell, _) => self.secrets.set(cell, self.written),
            _ if step.rule == Rule::WhileFalse => self.leave(),
            _ => {}
        }
        // With another secret, the statement would have changed another object.
        if let Effect::Write(Cell::Field(..), _) | Effect::Delete(_) = step.effect {
            let base = self.base.take();
            self.mark(step.term(), base, Reason::OtherObject);
        }
    }

    fn down(&mut self, step: &Step<'_>, _: &Below) {
        if matches!(step.rule, Rule::IfTrue | Rule::IfFalse) && step.goal.held != Reduced::Error {
            self.leave();
        }
    }
}

impl Watch<'_> {
    fn context(&self) -> Label {
        self.guards.last().and_then(|guard| guard.context)
    }

    /// Once a secret has decided that a loop goes on, it has decided all the later iterations too.
    fn enter(&mut self, term: TermId, not_taken: TermId) {
        let own = self.secrets.through(self.read.take(), term, Reason::Guard);
        let context = self.context().or(own);
        self.guards.pop_if(|guard| guard.term == term);
        self.guards.push(Guard { term, own, context, not_taken });
    }

    fn leave(&mut self) {
        if let Some(Guard { own, not_taken, .. }) = self.guards.pop() {
            self.mark(not_taken, own, Reason::NotTaken);
        }
    }

    fn before_write(&mut self, id: TermId, term: Term) {
        let Monitor { sources, sinks, method, .. } = self.monitor;
        let decided = self.base.or(self.context());
        self.written = self.secrets.through(self.read.take().or(decided), id, Reason::Write);
        if sinks.has(term) || *method == Method::Strict && decided.is_some() {
            self.leak = self.written;
        }
        if sources.has(term) {
            self.written = self.secrets.start(id, Reason::Source);
        }
    }

    /// Makes secret all that the statement could have written or deleted.
    fn mark(&mut self, statement: TermId, label: Label, reason: Reason) {
        if label.is_some() && self.monitor.method == Method::Hybrid {
            let slots = self.monitor.effects.of(statement);
            self.marks += slots.len() as u64;
            slots.iter().for_each(|&(write, slot)| self.secrets.mark(slot, label, write, reason));
        }
    }
}
