//! Builds a derivation rule by rule, with a stack of its own, and shows each step to an annotation.

use super::semantics::{Extended, Form, Premises, Reduced, select};
use super::{Annotation, Cell, Effect, Outcome, Rule, Run, Settings, State, Step, Value};
use crate::owhile::syntax::{Program, Term, TermId};
use crate::text::Error;

/// Runs a program. Pass `&mut ()` for no annotation.
///
/// The run itself keeps no trace or tree, and a loop needs no more memory for more iterations.
/// An input that is an object is ignored.
pub fn run<'p>(program: &'p Program, settings: &Settings, annotation: &mut impl Annotation) -> Run<'p> {
    run_until(program, settings, annotation, |_| false)
}

/// The same, but the annotation is asked between two rules whether the run must stop.
pub(crate) fn run_until<'p, A: Annotation>(
    program: &'p Program,
    settings: &Settings,
    annotation: &mut A,
    must_stop: impl Fn(&A) -> bool,
) -> Run<'p> {
    let mut machine = Machine {
        program,
        state: State::default(),
        stack: Vec::new(),
        error: None,
        lacks_an_input: false,
        annotation,
    };
    for (name, &value) in settings.inputs.iter().filter(|(_, value)| !matches!(value, Value::Object(_))) {
        if let Some(variable) = program.names.find(name) {
            machine.state.apply(Effect::Write(Cell::Variable(variable), value), program.root());
        }
    }
    let mut goal = Extended::plain(program.root());
    let mut outcome = Outcome::OutOfFuel;
    for _ in 0..settings.fuel {
        let Some(next) = machine.apply(goal) else {
            outcome = machine.error.take().map_or(Outcome::Ok, Outcome::Aborted);
            break;
        };
        if must_stop(machine.annotation) {
            outcome = Outcome::Stopped;
            break;
        }
        goal = next;
    }
    Run { program, state: machine.state, outcome, lacks_an_input: machine.lacks_an_input }
}

struct Machine<'p, 'a, A> {
    program: &'p Program,
    state: State,
    stack: Vec<Frame>,
    error: Option<Error>,
    lacks_an_input: bool,
    annotation: &'a mut A,
}

/// A rule whose premises are not all derived yet.
#[derive(Clone, Copy, PartialEq)]
enum Frame {
    /// It waits for its first premise, whose result goes into an extended term of this form.
    First(Rule, TermId, Form),
    /// It waits for its last premise.
    Last(Rule, TermId),
    /// This many times [`ITERATION`].
    Iterations(TermId, u64),
}

/// The rules that each finished iteration of a loop leaves open.
const ITERATION: [Rule; 3] = [Rule::While, Rule::WhileTrue1, Rule::WhileTrue2];

impl<A: Annotation> Machine<'_, '_, A> {
    /// Applies one rule, and gives the next term to derive.
    fn apply(&mut self, goal: Extended) -> Option<Extended> {
        let (rule, premises) = select(self.program, &self.state, goal);
        let (effect, result) = match premises {
            Premises::None(effect, result) => (effect, result),
            Premises::Stuck(cause) => {
                self.error = Some(Error::at(&self.program.source, self.program.offset(goal.term), cause));
                self.lacks_an_input = matches!(self.program[goal.term], Term::Variable(_));
                (Effect::None, Reduced::Error)
            }
            Premises::One(premise) => {
                return Some(self.enter(goal, rule, premise, Frame::Last(rule, goal.term)));
            }
            Premises::Two(premise, form) => {
                return Some(self.enter(goal, rule, premise, Frame::First(rule, goal.term, form)));
            }
        };
        self.show(A::init, rule, goal, effect);
        self.state.apply(effect, goal.term);
        self.show(A::axiom, rule, Extended { held: result, ..goal }, effect);
        self.leave(result)
    }

    fn enter(&mut self, goal: Extended, rule: Rule, premise: TermId, frame: Frame) -> Extended {
        self.show(A::init, rule, goal, Effect::None);
        self.show(A::up, rule, goal, Effect::None);
        if rule == Rule::WhileTrue2 {
            self.count_iteration(goal.term);
        } else {
            self.stack.push(frame);
        }
        Extended::plain(premise)
    }

    /// Hands a result down the derivation, to the first rule that has a premise left.
    fn leave(&mut self, held: Reduced) -> Option<Extended> {
        loop {
            match self.stack.pop()? {
                Frame::First(rule, term, form) => {
                    let goal = Extended { term, form, held };
                    self.show(A::next, rule, goal, Effect::None);
                    self.stack.push(Frame::Last(rule, term));
                    return Some(goal);
                }
                Frame::Last(rule, term) => {
                    self.show(A::down, rule, Extended { held, ..Extended::plain(term) }, Effect::None)
                }
                Frame::Iterations(term, count) => {
                    self.stack.extend((count > 1).then(|| Frame::Iterations(term, count - 1)));
                    self.stack.extend(ITERATION.map(|rule| Frame::Last(rule, term)));
                }
            }
        }
    }

    /// Folds the open While and WhileTrue1, and this WhileTrue2, into a count.
    fn count_iteration(&mut self, term: TermId) {
        self.stack.truncate(self.stack.len() - 2);
        match self.stack.last_mut() {
            Some(Frame::Iterations(same, count)) if *same == term => *count += 1,
            _ => self.stack.push(Frame::Iterations(term, 1)),
        }
    }

    fn show(&mut self, to: impl FnOnce(&mut A, &Step<'_>, &()), rule: Rule, goal: Extended, effect: Effect) {
        to(self.annotation, &Step { program: self.program, state: &self.state, rule, goal, effect }, &());
    }
}
