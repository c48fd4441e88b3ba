//! The paper's general scheme for annotating derivations.

use super::semantics::Extended;
use super::{Effect, Rule, State};
use crate::owhile::syntax::{Program, TermId};
use crate::text::Position;

/// A pass that annotates a derivation, from left to right.
///
/// `self` is the annotation that is being threaded through the tree, and each method is one of the
/// paper's five steps. By default a step passes it on unchanged. `below` holds the passes that this one
/// is built on, which have already taken the same step. [`Layer`] puts passes on top of each other.
///
/// A run that is out of fuel stops at once, so its open rules get no `down`.
///
/// ```
/// use eosin::run::{Annotation, Rule, Settings, Step, run};
/// use eosin::{Program, Source};
///
/// struct Iterations(u32);
///
/// impl Annotation for Iterations {
///     fn init(&mut self, step: &Step<'_>, _: &()) {
///         self.0 += u32::from(step.rule() == Rule::WhileTrue1);
///     }
/// }
///
/// let program = Program::parse(&Source::new("a.ow", "i = 0; while i < 3 do i = i + 1")?)?;
/// let mut iterations = Iterations(0);
/// run(&program, &Settings::default(), &mut iterations);
/// assert_eq!(iterations.0, 3);
/// # Ok::<(), eosin::Error>(())
/// ```
#[allow(unused_variables)]
pub trait Annotation<Below = ()> {
    /// Makes the left annotation of a rule. Every rule starts with this step.
    fn init(&mut self, step: &Step<'_>, below: &Below) {}

    /// Turns the left annotation of a rule with no premise into its right one.
    fn axiom(&mut self, step: &Step<'_>, below: &Below) {}

    /// Passes the left annotation of a rule to its first premise.
    fn up(&mut self, step: &Step<'_>, below: &Below) {}

    /// Passes the right annotation of the first premise to the second. A pass that needs the rule's own
    /// left annotation here saves it in [`up`](Self::up).
    fn next(&mut self, step: &Step<'_>, below: &Below) {}

    /// Turns the right annotation of the last premise into that of the rule.
    fn down(&mut self, step: &Step<'_>, below: &Below) {}
}

/// The pass `Above`, built on the passes in `Below`.
#[derive(Clone, Debug, Default)]
pub struct Layer<Below, Above> {
    /// What is built on.
    pub below: Below,
    /// The pass that this layer adds.
    pub above: Above,
}

/// The application of a rule that a step belongs to.
#[derive(Clone, Copy)]
pub struct Step<'r> {
    pub(crate) program: &'r Program,
    pub(crate) state: &'r State,
    pub(crate) rule: Rule,
    /// In `axiom` and `down`, what it holds is the rule's result.
    pub(crate) goal: Extended,
    pub(crate) effect: Effect,
}

impl Step<'_> {
    /// The rule that is applied.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// Where the name, `{}`, operator or keyword of the rule's term stands.
    pub fn position(&self) -> Position {
        self.program.position(self.term())
    }

    pub(crate) fn term(&self) -> TermId {
        self.goal.term
    }
}

impl<Below> Annotation<Below> for () {}

macro_rules! below_then_above {
    ($($step:ident),+) => {$(
        fn $step(&mut self, step: &Step<'_>, (): &()) {
            self.below.$step(step, &());
            self.above.$step(step, &self.below);
        }
    )+};
}

impl<Below: Annotation, Above: Annotation<Below>> Annotation for Layer<Below, Above> {
    below_then_above!(init, axiom, up, next, down);
}

/// Lets a layer be built on a pass that stays with its owner.
pub(crate) struct Borrowed<'a, A>(pub(crate) &'a mut A);

macro_rules! to_the_borrowed {
    ($($step:ident),+) => {$(
        fn $step(&mut self, step: &Step<'_>, (): &()) {
            self.0.$step(step, &());
        }
    )+};
}

impl<A: Annotation> Annotation for Borrowed<'_, A> {
    to_the_borrowed!(init, axiom, up, next, down);
}
