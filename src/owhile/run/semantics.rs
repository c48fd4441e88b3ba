//! The paper's figure "O'While's Semantics": which rule applies to a term, and what its premises are.
//!
//! There is one state, which axioms change in place. So a result `r` is only its value or error.

use super::{Cell, Effect, Location, Rule, State, Value};
use crate::owhile::syntax::{Constant, Operator, Program, Term, TermId};

/// A result, without its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduced {
    State,
    Value(Value),
    Error,
}

/// A term of the program, or one of the extended terms that its evaluation goes through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extended {
    pub(crate) term: TermId,
    pub(crate) form: Form,
    /// The result `r` that an extended term holds.
    pub(crate) held: Reduced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The term as written.
    Plain,
    /// `r ;1 s`, `if1(r, s1, s2)`, `while1(r, e, s)`, `x =1 r`, `r.f =1 e`, `delete1 r.f`, `r op1 e`, `r .1 f`
    First,
    /// `while2(r, e, s)`
    While2,
    /// `l.f =2 r`
    FieldAssign2(Location),
    /// `v op2 r`
    Binary2(Value),
}

pub(super) enum Premises {
    /// An axiom, with its result.
    None(Effect, Reduced),
    /// The rule's result is that of this term.
    One(TermId),
    /// The result of this term goes into an extended term of this form, whose result is the rule's.
    Two(TermId, Form),
    /// No other rule applies, for this reason.
    Stuck(String),
}

impl Extended {
    pub(super) fn plain(term: TermId) -> Self {
        Self { term, form: Form::Plain, held: Reduced::State }
    }
}

/// Every extended term has exactly one rule, since Abort takes those that have no other.
pub(super) fn select(program: &Program, state: &State, goal: Extended) -> (Rule, Premises) {
    use Form::*;
    use Premises::{One, Two};
    use Value::{Boolean, Object};

    let axiom = Premises::None;
    let stuck = |cause: String| (Rule::Abort, Premises::Stuck(cause));
    let name = |symbol| &program.names[symbol];
    let value = match goal.held {
        Reduced::Error => return (Rule::Abort, axiom(Effect::None, Reduced::Error)),
        Reduced::Value(value) => Some(value),
        Reduced::State => None,
    };
    match (program[goal.term], goal.form, value) {
        (Term::Skip, ..) => (Rule::Skip, axiom(Effect::None, Reduced::State)),

        (Term::Seq { first, .. }, Plain, _) => (Rule::Seq, Two(first, First)),
        (Term::Seq { rest, .. }, ..) => (Rule::Seq1, One(rest)),

        (Term::If { guard, .. }, Plain, _) => (Rule::If, Two(guard, First)),
        (Term::If { then, .. }, _, Some(Boolean(true))) => (Rule::IfTrue, One(then)),
        (Term::If { otherwise, .. }, _, Some(Boolean(false))) => (Rule::IfFalse, One(otherwise)),

        (Term::While { guard, .. }, Plain, _) => (Rule::While, Two(guard, First)),
        (Term::While { body, .. }, First, Some(Boolean(true))) => (Rule::WhileTrue1, Two(body, While2)),
        (Term::While { .. }, While2, _) => (Rule::WhileTrue2, One(goal.term)),
        (Term::While { .. }, First, Some(Boolean(false))) => {
            (Rule::WhileFalse, axiom(Effect::None, Reduced::State))
        }
        (Term::If { .. } | Term::While { .. }, _, Some(other)) => {
            stuck(format!("the guard is {}, not a boolean", describe(other)))
        }

        (Term::Assign { value, .. }, Plain, _) => (Rule::Asg, Two(value, First)),
        (Term::Assign { variable, .. }, _, Some(value)) => {
            (Rule::Asg1, axiom(Effect::Write(Cell::Variable(variable), value), Reduced::State))
        }

        (Term::FieldAssign { base, .. }, Plain, _) => (Rule::FldAsg, Two(base, First)),
        (Term::FieldAssign { value, .. }, First, Some(Object(object))) => {
            (Rule::FldAsg1, Two(value, FieldAssign2(object)))
        }
        (Term::FieldAssign { field, .. }, FieldAssign2(object), Some(value)) => {
            (Rule::FldAsg2, axiom(Effect::Write(Cell::Field(object, field), value), Reduced::State))
        }

        (Term::Delete { base, .. }, Plain, _) => (Rule::Del, Two(base, First)),
        (Term::Delete { field, .. }, _, Some(Object(object))) => {
            match state.get(Cell::Field(object, field)) {
                Some(_) => (Rule::Del1, axiom(Effect::Delete(Cell::Field(object, field)), Reduced::State)),
                None => stuck(format!("the object has no field `{}` to delete", name(field))),
            }
        }

        (Term::Constant(constant), ..) => (Rule::Cst, axiom(Effect::None, Reduced::Value(constant.into()))),

        (Term::Variable(variable), ..) => match state.get(Cell::Variable(variable)) {
            Some(value) => (Rule::Var, axiom(Effect::Read(Cell::Variable(variable)), Reduced::Value(value))),
            None => stuck(format!("the input `{}` has no value", name(variable))),
        },

        (Term::Binary { left, .. }, Plain, _) => (Rule::Bin, Two(left, First)),
        (Term::Binary { right, .. }, First, Some(left)) => (Rule::Bin1, Two(right, Binary2(left))),
        (Term::Binary { operator, .. }, Binary2(left), Some(right)) => match operate(operator, left, right) {
            Ok(result) => (Rule::Bin2, axiom(Effect::None, Reduced::Value(result))),
            Err(cause) => stuck(cause),
        },

        (Term::Object, ..) => {
            let object = state.fresh_location();
            (Rule::Obj, axiom(Effect::Allocate(object), Reduced::Value(Object(object))))
        }

        (Term::Field { base, .. }, Plain, _) => (Rule::Fld, Two(base, First)),
        (Term::Field { field, .. }, _, Some(Object(object))) => match state.get(Cell::Field(object, field)) {
            Some(value) => {
                (Rule::Fld1, axiom(Effect::Read(Cell::Field(object, field)), Reduced::Value(value)))
            }
            None => stuck(format!("the object has no field `{}`", name(field))),
        },

        (
            Term::FieldAssign { field, .. } | Term::Delete { field, .. } | Term::Field { field, .. },
            _,
            Some(other),
        ) => stuck(format!("`.{}` needs an object, and got {}", name(field), describe(other))),
        _ => unreachable!("an extended term holds the result of its own sub-term"),
    }
}

fn operate(operator: Operator, left: Value, right: Value) -> Result<Value, String> {
    use Operator::*;
    use Value::{Boolean, Integer};

    let spelling = operator.spelling();
    let checked = |result: Option<i64>| {
        result.map(Integer).ok_or_else(|| format!("{left} {spelling} {right} overflows 64 bits"))
    };
    Ok(Boolean(match (left, operator, right) {
        (_, Equal, _) => left == right,
        (_, NotEqual, _) => left != right,
        (Boolean(a), And, Boolean(b)) => a && b,
        (Boolean(a), Or, Boolean(b)) => a || b,
        (Integer(a), Less, Integer(b)) => a < b,
        (Integer(a), LessOrEqual, Integer(b)) => a <= b,
        (Integer(a), Greater, Integer(b)) => a > b,
        (Integer(a), GreaterOrEqual, Integer(b)) => a >= b,
        (Integer(a), Add, Integer(b)) => return checked(a.checked_add(b)),
        (Integer(a), Subtract, Integer(b)) => return checked(a.checked_sub(b)),
        (Integer(a), Multiply, Integer(b)) => return checked(a.checked_mul(b)),
        _ => {
            let needed = if matches!(operator, And | Or) { "booleans" } else { "integers" };
            return Err(format!(
                "`{spelling}` needs two {needed}, and got {} and {}",
                describe(left),
                describe(right)
            ));
        }
    }))
}

fn describe(value: Value) -> String {
    match value {
        Value::Object(_) => "an object".to_owned(),
        _ => format!("`{value}`"),
    }
}

impl From<Constant> for Value {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::Boolean(value) => Self::Boolean(value),
            Constant::Integer(value) => Self::Integer(value),
        }
    }
}
