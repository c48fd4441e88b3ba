//! The derivation of a run, as in the paper's figure "Annotating A Simple Derivation".

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::proof::{Formula, Inference, Legend, Proof, TERM_WIDTH};
use crate::owhile::run::derivation::{Extended, Form, Judgement, Reduced, Side};
use crate::owhile::run::{Cell, Location, State, Value};
use crate::owhile::syntax::{Program, Term};

pub(super) fn proof(program: &Program, judgements: &[Judgement]) -> Proof {
    let mut states = States {
        program,
        environments: Legend::new("E", "E"),
        heaps: Legend::new("H", "H"),
        named: FxHashMap::default(),
    };
    // Every state is the left one of some rule, or the last, so this names them in the order of the run.
    for judgement in judgements {
        states.side(&judgement.left);
    }
    let inference = |judgement: &Judgement| {
        let left = Formula::list([states.side(&judgement.left), term(program, judgement.goal)]);
        let right = match &judgement.right {
            Some((side, reduced)) => {
                Formula::list([states.side(side)].into_iter().chain(result(*reduced).map(Formula::code)))
            }
            None => Formula::plain("?"),
        };
        let conclusion = Formula::concat([left, Formula::symbol(" → ", r" \to "), right]);
        Inference { depth: judgement.depth, rule: judgement.rule.to_string(), conclusion }
    };
    let inferences = judgements.iter().map(inference).collect();
    Proof {
        definitions: states.environments.definitions().chain(states.heaps.definitions()).collect(),
        inferences,
    }
}

/// The environment and the heap.
pub(super) fn state(program: &Program, state: &State) -> [Formula; 2] {
    let entry = |name, value: Value| Formula::code(&program.names[name]).maps_to(Formula::code(value));
    let (mut variables, mut objects) = (Vec::new(), vec![Vec::new(); state.sites.len()]);
    for (cell, value) in state.cells() {
        match cell {
            Cell::Variable(variable) => variables.push(entry(variable, value)),
            Cell::Field(object, field) => objects[object.0].push(entry(field, value)),
        }
    }
    let object = |(index, fields)| Formula::code(Location(index)).maps_to(Formula::set(fields));
    [Formula::set(variables), Formula::set(objects.into_iter().enumerate().map(object))]
}

struct States<'p> {
    program: &'p Program,
    environments: Legend,
    heaps: Legend,
    named: FxHashMap<*const State, Formula>,
}

impl States<'_> {
    fn side(&mut self, side: &Side) -> Formula {
        let named = self.named.entry(Rc::as_ptr(&side.state)).or_insert_with(|| {
            let [environment, heap] = state(self.program, &side.state);
            Formula::list([self.environments.name(environment), self.heaps.name(heap)])
        });
        Formula::list([
            Formula::symbol(&format!("τ{}", side.time), &format!(r"\tau_{{{}}}", side.time)),
            named.clone(),
        ])
    }
}

pub(super) fn result(reduced: Reduced) -> Option<String> {
    match reduced {
        Reduced::State => None,
        Reduced::Value(value) => Some(value.to_string()),
        Reduced::Error => Some("err".to_owned()),
    }
}

/// An extended term. The state in the result that it holds is the one to its left, and is written `S`.
pub(super) fn term(program: &Program, Extended { term, form, held }: Extended) -> Formula {
    let r = result(held).map_or("S".to_owned(), |result| format!("(S, {result})"));
    let short = |part| program.summary(part, TERM_WIDTH / 2);
    let name = |symbol| &program.names[symbol];
    Formula::code(match (program[term], form) {
        (_, Form::Plain) => program.summary(term, TERM_WIDTH),
        (Term::Seq { rest, .. }, _) => format!("{r} ;1 {}", program.summary(rest, TERM_WIDTH)),
        (Term::If { then, otherwise, .. }, _) => format!("if1({r}, {}, {})", short(then), short(otherwise)),
        (Term::While { guard, body }, Form::First) => {
            format!("while1({r}, {}, {})", short(guard), short(body))
        }
        (Term::While { guard, body }, _) => format!("while2({r}, {}, {})", short(guard), short(body)),
        (Term::Assign { variable, .. }, _) => format!("{} =1 {r}", name(variable)),
        (Term::FieldAssign { field, .. }, Form::FieldAssign2(object)) => {
            format!("{object}.{} =2 {r}", name(field))
        }
        (Term::FieldAssign { field, value, .. }, _) => format!("{r}.{} =1 {}", name(field), short(value)),
        (Term::Delete { field, .. }, _) => format!("delete1 {r}.{}", name(field)),
        (Term::Binary { operator, .. }, Form::Binary2(left)) => {
            format!("{left} {}2 {r}", operator.spelling())
        }
        (Term::Binary { operator, right, .. }, _) => format!("{r} {}1 {}", operator.spelling(), short(right)),
        (Term::Field { field, .. }, _) => format!("{r} .1 {}", name(field)),
        (Term::Skip | Term::Constant(_) | Term::Variable(_) | Term::Object, _) => {
            unreachable!("axioms have no extended form")
        }
    })
}
