//! Chooses inputs under which a program is likely to run far, and down different paths.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Settings, Value};
use crate::base::Symbol;
use crate::owhile::syntax::{Constant, Operator, Program, Term, TermId};

pub(crate) struct InputChooser {
    variables: Vec<(String, Uses)>,
    /// The program's integers, which its guards probably compare with.
    constants: Vec<i64>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    boolean: bool,
    integer: bool,
}

const BOOLEAN: Uses = Uses { boolean: true, integer: false };
const INTEGER: Uses = Uses { boolean: false, integer: true };

impl InputChooser {
    pub(crate) fn new(program: &Program) -> Self {
        let mut kinds = Kinds::infer(program);
        let (mut read, mut constants) = (BTreeSet::new(), BTreeSet::new());
        for (_, term) in program.iter() {
            match term {
                Term::Variable(variable) => read.extend([variable]),
                Term::Constant(Constant::Integer(value)) => constants.extend([value]),
                _ => {}
            }
        }
        let assigned_first = assigned_first(program);
        let inputs = read.into_iter().filter(|variable| !assigned_first[variable.index()]);
        let variables =
            inputs.map(|variable| (program.names[variable].to_owned(), kinds.uses(variable))).collect();
        Self { variables, constants: constants.into_iter().collect() }
    }

    pub(crate) fn settings(&self, fuel: u64, random: &mut Rng) -> Settings {
        // Now and then all booleans agree, which gets through long series of guards.
        let bias = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.0, 1.0][random.usize(..8)];
        let choose = |(name, uses): &(String, Uses)| {
            let is_boolean = uses.boolean && (!uses.integer || random.bool());
            let value = if is_boolean {
                Value::Boolean(random.f32() < bias)
            } else {
                Value::Integer(self.integer(random))
            };
            (name.clone(), value)
        };
        Settings { inputs: self.variables.iter().map(choose).collect(), fuel }
    }

    fn integer(&self, random: &mut Rng) -> i64 {
        match (random.u8(..8), random.choice(&self.constants)) {
            (0..=2, Some(&constant)) => constant,
            (3, Some(&constant)) => constant.saturating_add(random.i64(-2..=2)),
            (4, Some(&constant)) => constant.saturating_neg().saturating_add(random.i64(-1..=1)),
            _ => random.i64(0..4),
        }
    }
}

/// Names that are copied to each other or compared share their uses, through a union-find.
/// Variables come first in its tables, and fields after them.
struct Kinds<'p> {
    program: &'p Program,
    parents: Vec<usize>,
    uses: Vec<Uses>,
}

impl<'p> Kinds<'p> {
    fn infer(program: &'p Program) -> Self {
        let names = program.names.len();
        let mut kinds =
            Self { program, parents: (0..2 * names).collect(), uses: vec![Uses::default(); 2 * names] };
        for (id, term) in program.iter() {
            match term {
                Term::If { guard, .. } | Term::While { guard, .. } => kinds.mark(guard, BOOLEAN),
                Term::Assign { value, .. } | Term::FieldAssign { value, .. } => kinds.relate(id, value),
                Term::Binary { operator: Operator::Equal | Operator::NotEqual, left, right } => {
                    kinds.relate(left, right)
                }
                Term::Binary { operator, left, right } => {
                    let needed =
                        if matches!(operator, Operator::And | Operator::Or) { BOOLEAN } else { INTEGER };
                    kinds.mark(left, needed);
                    kinds.mark(right, needed);
                }
                _ => {}
            }
        }
        kinds
    }

    fn uses(&mut self, variable: Symbol) -> Uses {
        let class = self.find(variable.index());
        self.uses[class]
    }

    fn relate(&mut self, left: TermId, right: TermId) {
        for (term, other) in [(left, right), (right, left)] {
            let uses =
                self.class(other).map_or_else(|| result_of(self.program[other]), |class| self.uses[class]);
            self.mark(term, uses);
        }
        if let Some((left, right)) = self.class(left).zip(self.class(right)) {
            self.parents[left] = right;
        }
    }

    fn mark(&mut self, term: TermId, uses: Uses) {
        if let Some(class) = self.class(term) {
            self.uses[class].boolean |= uses.boolean;
            self.uses[class].integer |= uses.integer;
        }
    }

    fn class(&mut self, term: TermId) -> Option<usize> {
        match self.program[term] {
            Term::Variable(variable) | Term::Assign { variable, .. } => Some(self.find(variable.index())),
            Term::Field { field, .. } | Term::FieldAssign { field, .. } => {
                Some(self.find(self.program.names.len() + field.index()))
            }
            _ => None,
        }
    }

    fn find(&mut self, mut name: usize) -> usize {
        while self.parents[name] != name {
            self.parents[name] = self.parents[self.parents[name]];
            name = self.parents[name];
        }
        name
    }
}

fn result_of(term: Term) -> Uses {
    match term {
        Term::Constant(Constant::Integer(_))
        | Term::Binary { operator: Operator::Add | Operator::Subtract | Operator::Multiply, .. } => INTEGER,
        Term::Constant(Constant::Boolean(_)) | Term::Binary { .. } => BOOLEAN,
        _ => Uses::default(),
    }
}

/// For each name, whether the first mention of the variable is an assignment outside all branches and loops.
fn assigned_first(program: &Program) -> Vec<bool> {
    let mut is_top_level = vec![false; program.terms.len()];
    is_top_level[program.root().index()] = true;
    let mut assigned_first = vec![false; program.names.len()];
    for (id, term) in program.iter().rev() {
        match term {
            Term::Seq { first, rest } => [first, rest]
                .into_iter()
                .for_each(|part| is_top_level[part.index()] = is_top_level[id.index()]),
            Term::Variable(variable) | Term::Assign { variable, .. } => {
                assigned_first[variable.index()] = is_top_level[id.index()]
            }
            _ => {}
        }
    }
    assigned_first
}
