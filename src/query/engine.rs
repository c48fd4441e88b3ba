//! Runs plans: nested loops over indexes, repeated on the newest rows until nothing is new.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Answers;
use super::constants::Id;
use super::plan::{Expression, Plan, Scan, Step, Target, plan};
use super::schema::Schema;
use super::stored::{REACHES, Stored};
use super::syntax::{Aggregate, At, Comparison, Function, Literal};
use super::table::{Cursor, Row, Table};
use crate::base::deeper;
use crate::relations::{Database, Datum};
use crate::text::{Error, Result};

/// A query may look at this many rows for each tuple that it may derive.
const STEPS_PER_TUPLE: u64 = 20;
/// A string that `cat` makes counts as one tuple for every so many bytes.
const BYTES_PER_TUPLE: usize = 32;

pub(super) struct Engine<'a> {
    stored: Stored<'a>,
    /// The user's relations, then the answers.
    derived: Vec<Table>,
    /// For each of the user's relations, the rows of the last round. Later ones are not visible yet.
    newest: Vec<Range<usize>>,
    slots: Vec<Id>,
    budget: Budget,
}

struct Budget {
    limit: u64,
    tuples: u64,
    steps: u64,
    is_cancelled: Arc<AtomicBool>,
}

/// What to do with each way of satisfying a body.
enum Sink<'p> {
    Insert(usize, &'p [Expression]),
    Count(i64),
    Extreme(Aggregate, &'p Expression, Option<Id>, &'p At),
}

impl Budget {
    fn spend(&mut self, steps: usize, tuples: usize) -> Result<()> {
        (self.steps, self.tuples) = (self.steps + steps as u64, self.tuples + tuples as u64);
        let max_steps = self.limit.saturating_mul(STEPS_PER_TUPLE);
        match (self.tuples > self.limit, self.steps > max_steps) {
            (true, _) => Err(Error::new(format!("the query stopped at the limit of {} tuples", self.limit))),
            (_, true) => Err(Error::new(format!("the query stopped at the limit of {max_steps} steps"))),
            _ if self.is_cancelled.load(Ordering::Relaxed) => {
                Err(Error::in_file("<prompt>", "the question was cancelled"))
            }
            _ => Ok(()),
        }
    }
}

impl<'a> Engine<'a> {
    pub(super) fn new(database: Database<'a>, limit: u64) -> Self {
        let budget = Budget { limit, tuples: 0, steps: 0, is_cancelled: Arc::default() };
        Self {
            stored: Stored::new(database),
            derived: Vec::new(),
            newest: Vec::new(),
            slots: Vec::new(),
            budget,
        }
    }

    pub(super) fn cancellation(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.budget.is_cancelled)
    }

    pub(super) fn answer(&mut self, schema: &Schema<'_>) -> Result<Answers> {
        let (question, variables) = schema.question.as_ref().expect("the schema was made with a question");
        let relations = schema.defined.len();
        self.derived = (0..=relations).map(|_| Table::default()).collect();
        self.newest = vec![0..0; relations];
        (self.budget.tuples, self.budget.steps) = (0, 0);
        self.budget.is_cancelled.store(false, Ordering::Relaxed);
        for &level in schema.strata.iter().flatten().collect::<BTreeSet<_>>() {
            let members: Vec<_> =
                (0..relations).filter(|&relation| schema.strata[relation] == Some(level)).collect();
            self.stratum(schema, &members)?;
        }
        self.apply(question, relations)?;
        let constants = &self.stored.constants;
        let rows = std::mem::take(&mut self.derived[relations]).rows.into_iter();
        let mut rows: Vec<Vec<_>> =
            rows.map(|row| row.iter().map(|&id| constants[id].clone()).collect()).collect();
        rows.sort_unstable();
        Ok(Answers { variables: variables.iter().map(|&name| name.to_owned()).collect(), rows })
    }

    fn stratum(&mut self, schema: &Schema<'_>, members: &[usize]) -> Result<()> {
        let is_member = |literal: &Literal| matches!(literal, Literal::Atom { atom, .. } if matches!(schema.target(atom), Ok(Target::Defined(used)) if members.contains(&used)));
        let mut recursive = Vec::new();
        for (relation, clause) in members
            .iter()
            .flat_map(|&relation| schema.defined[relation].iter().map(move |clause| (relation, clause)))
        {
            let planned = |delta| {
                plan(
                    &|atom| schema.target(atom),
                    &clause.body,
                    &clause.head.arguments,
                    delta,
                    &clause.head.at,
                )
            };
            self.apply(&planned(None)?, relation)?;
            for delta in (0..clause.body.len()).filter(|&index| is_member(&clause.body[index])) {
                recursive.push((planned(Some(delta))?, relation));
            }
        }
        loop {
            for &relation in members {
                self.newest[relation] = self.newest[relation].end..self.derived[relation].rows.len();
            }
            if members.iter().all(|&relation| self.newest[relation].is_empty()) {
                return Ok(());
            }
            recursive.iter().try_for_each(|(plan, relation)| self.apply(plan, *relation))?;
        }
    }

    fn apply(&mut self, plan: &Plan<'_>, relation: usize) -> Result<()> {
        self.slots.resize(plan.slots, Id::default());
        self.run(&plan.steps, &mut Sink::Insert(relation, &plan.head)).map_err(|error| match error.file() {
            None => plan.at.error(error.message()).with_hint("bind more arguments here, or raise `--limit`"),
            Some(_) => error,
        })
    }

    fn run(&mut self, steps: &[Step<'_>], sink: &mut Sink<'_>) -> Result<()> {
        self.budget.spend(1, 0)?;
        let Some((step, rest)) = steps.split_first() else { return self.emit(sink) };
        let holds = match step {
            Step::Scan(scan) => {
                let mut cursor = self.search(scan)?;
                while let Some(row) = table(&self.stored, &self.derived, scan.target).advance(&mut cursor) {
                    scan.binds.iter().for_each(|&(column, slot)| self.slots[slot] = row[column]);
                    if rest.len() > 16 { deeper(|| self.run(rest, sink))? } else { self.run(rest, sink)? }
                }
                false
            }
            Step::Absent(scan) => {
                let mut cursor = self.search(scan)?;
                table(&self.stored, &self.derived, scan.target).advance(&mut cursor).is_none()
            }
            Step::Test { test, operands, expected, at } => {
                let ([text, part], constants) = (self.both(operands)?, &self.stored.constants);
                if constants.number(text).or(constants.number(part)).is_some() {
                    return Err(at.error("this test needs strings, and got a number"));
                }
                test(&constants.text(text), &constants.text(part)) == *expected
            }
            Step::Compare { operands, comparison, at } => {
                let operands = self.both(operands)?;
                self.compare(operands, *comparison, at)?
            }
            Step::Bind(slot, value) => {
                self.slots[*slot] = self.evaluate(value)?;
                true
            }
            Step::Aggregate { slot, function, of, steps, at } => {
                let mut inner =
                    of.as_ref().map_or(Sink::Count(0), |of| Sink::Extreme(*function, of, None, at));
                self.run(steps, &mut inner)?;
                let result = match inner {
                    Sink::Count(count) => Some(self.stored.constants.intern(Datum::Number(count))),
                    Sink::Extreme(_, _, best, _) => best,
                    Sink::Insert(..) => None,
                };
                result.map(|result| self.slots[*slot] = result).is_some()
            }
        };
        if holds { self.run(rest, sink) } else { Ok(()) }
    }

    fn emit(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        match sink {
            Sink::Insert(relation, head) => {
                let row = self.row(head)?;
                let is_new = self.derived[*relation].rows.insert(row);
                self.budget.spend(0, is_new.into())?;
            }
            Sink::Count(count) => *count += 1,
            Sink::Extreme(function, of, best, at) => {
                let value = self.evaluate(of)?;
                let comparison =
                    if *function == Aggregate::Min { Comparison::Less } else { Comparison::Greater };
                if best.map_or(Ok(true), |best| self.compare([value, best], comparison, at))? {
                    *best = Some(value);
                }
            }
        }
        Ok(())
    }

    fn search(&mut self, scan: &Scan) -> Result<Cursor> {
        let key = self.row(&scan.key)?;
        let stored = match scan.target {
            Target::Defined(relation) => {
                let newest = &self.newest[relation];
                let within = if scan.is_delta { newest.clone() } else { 0..newest.end };
                return Ok(self.derived[relation].search(&scan.key_columns, &key, within));
            }
            Target::Stored(index) => index,
            Target::Reaches | Target::Test(_) => REACHES,
        };
        // With both ends given, one walk from a constant serves every binding of the other.
        let known = (0..key.len()).min_by_key(|&index| matches!(scan.key[index], Expression::Slot(_)));
        self.stored.fill(
            stored,
            known.map(|index| (scan.key_columns[index], key[index])),
            |steps, tuples| self.budget.spend(steps, tuples),
        )?;
        let table = &mut self.stored.tables[stored];
        Ok(table.search(&scan.key_columns, &key, 0..table.rows.len()))
    }

    fn compare(&self, [left, right]: [Id; 2], comparison: Comparison, at: &At) -> Result<bool> {
        let order = || {
            self.stored
                .constants
                .compare(left, right)
                .ok_or_else(|| at.error("a number and a string have no order"))
        };
        Ok(match comparison {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => order()?.is_lt(),
            Comparison::LessOrEqual => order()?.is_le(),
            Comparison::Greater => order()?.is_gt(),
            Comparison::GreaterOrEqual => order()?.is_ge(),
        })
    }

    fn row(&mut self, expressions: &[Expression]) -> Result<Row> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    fn both(&mut self, [left, right]: &[Expression; 2]) -> Result<[Id; 2]> {
        Ok([self.evaluate(left)?, self.evaluate(right)?])
    }

    fn evaluate(&mut self, expression: &Expression) -> Result<Id> {
        let (function, operands, at) = match expression {
            Expression::Slot(slot) => return Ok(self.slots[*slot]),
            Expression::Number(number) => return Ok(self.stored.constants.intern(Datum::Number(*number))),
            Expression::Text(text) => return Ok(self.stored.constants.intern(Datum::Text(text))),
            Expression::Apply(function, operands, at) => (function, self.row(operands)?, at),
        };
        let constants = &mut self.stored.constants;
        let known = constants.len();
        let operation = match function {
            Function::Add => i64::checked_add,
            Function::Subtract => i64::checked_sub,
            Function::Multiply => i64::checked_mul,
            Function::Cat => {
                let text: String = operands.iter().map(|&operand| constants.text(operand)).collect();
                let (result, size) = (constants.intern(Datum::Text(&text)), 1 + text.len() / BYTES_PER_TUPLE);
                return self.budget.spend(size, size * (constants.len() - known)).map(|()| result);
            }
        };
        let numbers = constants.number(operands[0]).zip(constants.number(operands[1]));
        let (left, right) = numbers.ok_or_else(|| at.error("arithmetic needs numbers, and got a string"))?;
        let result = constants.intern(Datum::Number(
            operation(left, right).ok_or_else(|| at.error("the result overflows 64 bits"))?,
        ));
        self.budget.spend(0, constants.len() - known).map(|()| result)
    }
}

fn table<'t>(stored: &'t Stored<'_>, derived: &'t [Table], target: Target) -> &'t Table {
    match target {
        Target::Defined(relation) => &derived[relation],
        Target::Stored(index) => &stored.tables[index],
        Target::Reaches | Target::Test(_) => &stored.tables[REACHES],
    }
}
