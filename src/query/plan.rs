//! Orders the literals of a rule so that each variable is bound before it is needed.

use indexmap::IndexSet;

use super::syntax::{Aggregate, At, Atom, Comparison, Function, Literal, Term};
use crate::text::Result;

pub(super) type Test = fn(&str, &str) -> bool;

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// An index into the relations that the user's rules define.
    Defined(usize),
    /// An index into the catalog.
    Stored(usize),
    Reaches,
    Test(Test),
}

/// Says what the name of an atom stands for.
type Resolve<'r> = &'r dyn Fn(&Atom) -> Result<Target>;

pub(super) struct Plan<'q> {
    pub(super) steps: Vec<Step<'q>>,
    pub(super) head: Vec<Expression>,
    pub(super) slots: usize,
    pub(super) at: &'q At,
}

pub(super) enum Step<'q> {
    Scan(Scan),
    Absent(Scan),
    Test { test: Test, operands: [Expression; 2], expected: bool, at: &'q At },
    Compare { operands: [Expression; 2], comparison: Comparison, at: &'q At },
    Bind(usize, Expression),
    Aggregate { slot: usize, function: Aggregate, of: Option<Expression>, steps: Vec<Step<'q>>, at: &'q At },
}

pub(super) struct Scan {
    pub(super) target: Target,
    /// Whether only the rows of the last round are wanted.
    pub(super) is_delta: bool,
    pub(super) key_columns: Vec<usize>,
    pub(super) key: Vec<Expression>,
    /// `(column, slot)`
    pub(super) binds: Vec<(usize, usize)>,
}

pub(super) enum Expression {
    Slot(usize),
    Number(i64),
    Text(String),
    Apply(Function, Vec<Expression>, At),
}

/// `delta` is the index of the literal to start from, with only its newest rows.
pub(super) fn plan<'q>(
    resolve: Resolve<'_>,
    body: &'q [Literal],
    head: &[Term],
    delta: Option<usize>,
    at: &'q At,
) -> Result<Plan<'q>> {
    let outer = body.iter().flat_map(Literal::variables).chain(head.iter().flat_map(Term::variables));
    let mut planner = Planner {
        resolve,
        outer: outer.map(|(name, _)| name.to_owned()).collect(),
        bound: Vec::new(),
        slots: 0,
    };
    let steps = planner.order(body, delta)?;
    let head = head.iter().map(|term| planner.expression(term)).collect::<Result<_>>()?;
    Ok(Plan { steps, head, slots: planner.slots, at })
}

struct Planner<'s> {
    resolve: Resolve<'s>,
    /// The variables that occur outside all aggregates.
    outer: IndexSet<String>,
    bound: Vec<(String, usize)>,
    slots: usize,
}

impl Planner<'_> {
    fn order<'q>(&mut self, body: &'q [Literal], delta: Option<usize>) -> Result<Vec<Step<'q>>> {
        let mut left: Vec<_> = body.iter().enumerate().collect();
        let mut steps = Vec::new();
        while !left.is_empty() {
            let rank = |&(index, literal): &(usize, &Literal)| {
                self.urgency(literal).map(|urgency| (Some(index) == delta, urgency))
            };
            // With nothing ready, planning the first literal reports its unbound variable.
            let best = (0..left.len()).rev().max_by_key(|&choice| rank(&left[choice])).unwrap_or(0);
            let (index, literal) = left.remove(best);
            self.add(literal, Some(index) == delta, &mut steps)?;
        }
        Ok(steps)
    }

    /// `None` if the literal cannot run yet. Tests come first, then the scans with most known columns.
    fn urgency(&self, literal: &Literal) -> Option<usize> {
        const AT_ONCE: usize = usize::MAX;
        let is_free = |term: &Term| matches!(term, Term::Variable(..));
        match literal {
            Literal::Atom { atom, is_negated } => {
                let target = (self.resolve)(atom).ok()?;
                if *is_negated || matches!(target, Target::Test(_)) {
                    return atom.arguments.iter().all(|term| self.is_known(term)).then_some(AT_ONCE);
                }
                let ready = atom.arguments.iter().all(|term| is_free(term) || self.is_known(term));
                let known = atom
                    .arguments
                    .iter()
                    .filter(|term| !matches!(term, Term::Wildcard(_)) && self.is_known(term))
                    .count();
                // With no end given, `reaches` would be the whole closure.
                ready.then_some(2 * known + usize::from(known > 0 || !matches!(target, Target::Reaches)))
            }
            Literal::Compare { left, comparison, right, .. } => {
                let binds =
                    |side, other| *comparison == Comparison::Equal && is_free(side) && self.is_known(other);
                (self.is_known(left) && self.is_known(right) || binds(left, right) || binds(right, left))
                    .then_some(AT_ONCE)
            }
            Literal::Aggregate { result, body, .. } => {
                let mut shared =
                    body.iter().flat_map(Literal::variables).filter(|(name, _)| self.outer.contains(*name));
                (shared.all(|(name, _)| self.slot(name).is_some())
                    && (is_free(result) || self.is_known(result)))
                .then_some(AT_ONCE)
            }
        }
    }

    fn add<'q>(&mut self, literal: &'q Literal, is_delta: bool, steps: &mut Vec<Step<'q>>) -> Result<()> {
        match literal {
            Literal::Atom { atom, is_negated } => match ((self.resolve)(atom)?, &atom.arguments[..]) {
                (Target::Test(test), [text, part]) => {
                    steps.push(Step::Test {
                        test,
                        operands: [self.expression(text)?, self.expression(part)?],
                        expected: !is_negated,
                        at: &atom.at,
                    });
                }
                (target, _) => self.scan(atom, target, (is_delta, *is_negated), steps)?,
            },
            Literal::Compare { left, comparison: Comparison::Equal, right, at } => {
                let (side, other) = if self.is_known(left) { (right, left) } else { (left, right) };
                let value = self.expression(other)?;
                steps.push(self.equate(side, value, at)?);
            }
            Literal::Compare { left, comparison, right, at } => {
                steps.push(Step::Compare {
                    operands: [self.expression(left)?, self.expression(right)?],
                    comparison: *comparison,
                    at,
                });
            }
            Literal::Aggregate { result, function, of, body, at } => {
                for (name, at) in
                    body.iter().flat_map(Literal::variables).filter(|(name, _)| self.outer.contains(*name))
                {
                    self.expression(&Term::Variable(name.to_owned(), at.clone()))?;
                }
                let outside = self.bound.len();
                let inner = self.order(body, None)?;
                let of = of.as_ref().map(|term| self.expression(term)).transpose()?;
                self.bound.truncate(outside);
                let slot = self.fresh_slot();
                steps.push(Step::Aggregate { slot, function: *function, of, steps: inner, at });
                steps.push(self.equate(result, Expression::Slot(slot), at)?);
            }
        }
        Ok(())
    }

    fn scan<'q>(
        &mut self,
        atom: &'q Atom,
        target: Target,
        (is_delta, is_negated): (bool, bool),
        steps: &mut Vec<Step<'q>>,
    ) -> Result<()> {
        let mut scan = Scan { target, is_delta, key_columns: Vec::new(), key: Vec::new(), binds: Vec::new() };
        let mut unknown = Vec::new();
        for (column, term) in atom.arguments.iter().enumerate() {
            match term {
                Term::Wildcard(_) => {}
                Term::Variable(..) if !is_negated && !self.is_known(term) => unknown.push((column, term)),
                _ => {
                    scan.key_columns.push(column);
                    scan.key.push(self.expression(term)?);
                }
            }
        }
        let mut afterwards = Vec::new();
        for (column, term) in unknown {
            let slot = self.fresh_slot();
            scan.binds.push((column, slot));
            match term {
                Term::Variable(name, _) if !self.is_known(term) => self.bound.push((name.clone(), slot)),
                _ => afterwards.push(self.equate(term, Expression::Slot(slot), &atom.at)?),
            }
        }
        // A node reaches nothing exactly if it has no flow.
        if is_negated && matches!(target, Target::Reaches) && scan.key.len() < 2 {
            scan.target = Target::flow();
        }
        steps.push(if is_negated { Step::Absent(scan) } else { Step::Scan(scan) });
        steps.extend(afterwards);
        Ok(())
    }

    /// Binds `term` to the value if it is a new variable, and otherwise compares the two.
    fn equate<'q>(&mut self, term: &Term, value: Expression, at: &'q At) -> Result<Step<'q>> {
        if let Term::Variable(name, _) = term
            && !self.is_known(term)
        {
            let slot = self.fresh_slot();
            self.bound.push((name.clone(), slot));
            return Ok(Step::Bind(slot, value));
        }
        Ok(Step::Compare { operands: [self.expression(term)?, value], comparison: Comparison::Equal, at })
    }

    fn expression(&self, term: &Term) -> Result<Expression> {
        Ok(match term {
            Term::Variable(name, at) => Expression::Slot(self.slot(name).ok_or_else(|| {
                at.error(format!("the variable `{name}` is unbound")).with_hint(
                    "it must occur in a relation that is not negated; a string needs double quotes",
                )
            })?),
            Term::Wildcard(at) => return Err(at.error("`_` can only be an argument of a relation in a body")),
            Term::Number(number) => Expression::Number(*number),
            Term::Text(text) => Expression::Text(text.clone()),
            Term::Apply(function, operands, at) => Expression::Apply(
                *function,
                operands.iter().map(|operand| self.expression(operand)).collect::<Result<_>>()?,
                at.clone(),
            ),
        })
    }

    fn is_known(&self, term: &Term) -> bool {
        term.variables().iter().all(|(name, _)| self.slot(name).is_some())
    }

    fn slot(&self, name: &str) -> Option<usize> {
        self.bound.iter().find(|(known, _)| known == name).map(|&(_, slot)| slot)
    }

    fn fresh_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }
}
