//! Gives a program to `rules/exact/`, and keeps of its facts only what those rules find possible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::exact_rules::{self, ExactRules};
use crate::base::{Symbol, deeper};
use crate::facts::{Order, Value};
use crate::owhile::Lowered;
use crate::owhile::syntax::{Constant, Program, Term, TermId};
use crate::rules::exact::data::{Datum, Held, Jump, Operation, Round};
use crate::solver::Objects;
use crate::text::{Error, Result};

const MAX_TERMS: usize = 100_000;

struct Builder<'b> {
    program: &'b Program,
    rules: &'b mut ExactRules,
    /// By statement, and by whether it comes after that, the point of a moment.
    moments: FxHashMap<(TermId, bool), TermId>,
}

/// `lowered` has a value of its own for each read of a variable, and nothing is copied to those yet.
pub(super) fn refine(program: &Program, lowered: &mut Lowered) -> Result<Objects> {
    let terms = program.terms.len();
    let hint = "without `--exact` the analysis needs no state for each point";
    if terms > MAX_TERMS {
        return Err(Error::new(format!("`--exact` takes at most {MAX_TERMS} statements and expressions"))
            .with_hint(hint));
    }
    let mut rules = Box::<ExactRules>::default();
    let moments = (terms..)
        .zip(&lowered.moments)
        .map(|(point, moment)| ((moment.statement, moment.is_after), TermId::new(point)));
    let mut builder = Builder { program, rules: &mut rules, moments: moments.collect() };
    let end = Jump { to: TermId::new(terms + lowered.moments.len()), loops: 0, repeats: false };
    let start = builder.statement(program.root(), 0, end).to;
    let inputs: FxHashMap<_, _> =
        lowered.facts.input.iter().map(|&(input,)| (lowered.labels.get(input).name, input)).collect();
    rules.reached.given.push((start, Round::default()));
    rules.variable.given.extend(inputs.keys().map(|&name| (start, Round::default(), name, Held::INPUT)));
    exact_rules::solve(&mut rules).map_err(|error| error.with_hint(hint))?;

    keep_what_is_seen(program, &rules, &inputs, lowered);
    Ok(objects(program, &rules, lowered))
}

/// A read of a variable gets the writes that it can find, and a statement that never completes gets no sources.
fn keep_what_is_seen(
    program: &Program,
    rules: &ExactRules,
    inputs: &FxHashMap<Symbol, Value>,
    lowered: &mut Lowered,
) {
    let origin = |name, held: &Held| held.write.map_or_else(|| inputs[&name], |write| lowered.value(write));
    let finds = rules.finds.all();
    let found = finds
        .iter()
        .filter_map(|(read, held)| Some((origin(program[*read].variable()?, held), lowered.value(*read))));
    let mut copies: Vec<_> = found.collect();
    copies.extend(
        watched(program, rules, lowered).into_iter().map(|(value, name, held)| (origin(name, &held), value)),
    );
    let completed: FxHashSet<_> = rules.completes.all().iter().map(|&(point, _)| point).collect();
    let Lowered { facts, labels, .. } = lowered;
    let is_completed = |write: Value| completed.contains(&TermId(labels.point(write)));
    facts.copies = distinct(copies);
    let seen: FxHashSet<_> = facts.copies.iter().map(|&(from, _)| from).collect();
    facts.input.retain(|(input,)| seen.contains(input));
    facts
        .assigns
        .iter_mut()
        .filter(|(_, write)| !is_completed(*write))
        .for_each(|(value, _)| *value = Value::CONSTANT);
    let is_guard =
        |value: Value| matches!(program[TermId(labels.point(value))], Term::If { .. } | Term::While { .. });
    facts.governs.retain(|&(_, statement)| is_guard(statement) || is_completed(statement));
}

/// What each variable holds at each moment, with the value that stands for that.
fn watched(program: &Program, rules: &ExactRules, lowered: &Lowered) -> Vec<(Value, Symbol, Held)> {
    let at_a_moment = |&(point, _, name, held): &(TermId, Round, Symbol, Held)| {
        let variables = &lowered.moments.get(point.index().checked_sub(program.terms.len())?)?.variables;
        Some((variables[variables.binary_search_by_key(&name, |&(own, _)| own).ok()?].1, name, held))
    };
    rules.variable.all().iter().filter_map(at_a_moment).collect()
}

fn objects(program: &Program, rules: &ExactRules, lowered: &Lowered) -> Objects {
    let value = |term| lowered.value(term);
    let site = |datum: Datum| Some(value(datum.object()?.site));
    let moment =
        |point: TermId| Some(lowered.moments.get(point.index().checked_sub(program.terms.len())?)?.value);
    let (gives, finds, hits, cells) =
        (rules.gives.all(), rules.finds_in.all(), rules.hits.all(), rules.cell.all());

    let mut holds: Vec<_> =
        gives.iter().filter_map(|&(term, _, datum)| Some((value(term), site(datum)?))).collect();
    holds.extend(
        watched(program, rules, lowered)
            .into_iter()
            .filter_map(|(value, _, held)| Some((value, site(held.datum)?))),
    );
    let written = rules.variable.all();
    let written = written.iter().map(|&(.., held)| held).chain(cells.iter().map(|&(.., held)| held));
    holds.extend(
        written.filter_map(|held| Some((value(held.write?), site(held.datum)?))).collect::<FxHashSet<_>>(),
    );

    let looked = cells.iter().filter_map(|&(point, _, _, object, held)| Some((moment(point)?, object, held)));
    let seen = finds.iter().map(|&(read, object, held)| (value(read), object, held)).chain(looked);
    let sees = distinct(
        seen.filter_map(|(read, object, held)| Some((read, value(object.site), value(held.write?))))
            .collect(),
    );
    let written = hits.iter().filter(|(point, ..)| matches!(program[*point], Term::FieldAssign { .. }));
    let stores = distinct(
        written.map(|&(write, _, field, object, _)| (value(object.site), field, value(write))).collect(),
    );
    let loads = distinct(
        sees.iter().map(|&(read, site, write)| (site, lowered.labels.get(write).name, read)).collect(),
    );
    let ordered = |rows: Vec<(Value, Symbol, Value)>, order: &dyn Fn(Value) -> Order| {
        rows.into_iter().map(|(site, field, access)| (site, field, access, order(access))).collect()
    };
    let step = |access: Value| lowered.labels.step(access);
    Objects {
        holds: distinct(holds),
        stores: ordered(stores, &|write| lowered.control.order_of_write(step(write))),
        loads: ordered(loads, &|read| lowered.control.order_of_read(step(read))),
        sees,
    }
}

fn distinct<T: Ord>(mut rows: Vec<T>) -> Vec<T> {
    rows.sort_unstable();
    rows.dedup();
    rows
}

impl Builder<'_> {
    /// States the facts of a statement inside so many loops, and gives the way into it.
    fn statement(&mut self, id: TermId, loops: usize, next: Jump) -> Jump {
        let next = self.watch(id, true, loops, next);
        let start = deeper(|| match self.program[id] {
            Term::Seq { first, rest } => {
                let rest = self.statement(rest, loops, next);
                self.statement(first, loops, rest)
            }
            Term::If { guard, then, otherwise } => {
                let branches = [otherwise, then].map(|branch| self.statement(branch, loops, next));
                self.branches(id, guard, branches);
                self.expressions(id, guard, loops)
            }
            Term::While { guard, body } => {
                let head = self.expressions(id, guard, loops + 1);
                let body = self.statement(body, loops + 1, Jump { repeats: true, ..head });
                self.branches(id, guard, [next, body]);
                Jump { loops, ..head }
            }
            Term::Skip => next,
            _ => self.simple(id, loops, next),
        });
        self.watch(id, false, loops, start)
    }

    fn simple(&mut self, id: TermId, loops: usize, next: Jump) -> Jump {
        let rules = &mut *self.rules;
        rules.jumps.given.push((id, next));
        match self.program[id] {
            Term::Assign { variable, value } => {
                rules.assigns.given.push((value, id, variable, next));
                rules.changes.given.push((id, variable));
            }
            Term::FieldAssign { base, field, value } => {
                rules.writes.given.push((base, id, field, value));
                rules.updates.given.push((id, field));
            }
            Term::Delete { base, field } => {
                rules.deletes.given.push((base, id, field));
                rules.updates.given.push((id, field));
            }
            _ => {}
        }
        self.expressions(id, id, loops)
    }

    fn branches(&mut self, id: TermId, guard: TermId, jumps: [Jump; 2]) {
        let name = self.program[guard].variable();
        self.rules.changes.given.extend(name.map(|name| (id, name)));
        for (truth, jump) in [false, true].into_iter().zip(jumps) {
            self.rules.branches.given.push((guard, id, truth, jump));
            self.rules.narrows.given.extend(name.map(|name| (id, name, truth, jump)));
        }
    }

    /// States the facts of the expressions in `whole`, and gives the way to the point that works them out.
    fn expressions(&mut self, point: TermId, whole: TermId, loops: usize) -> Jump {
        let mut start = Jump { to: point, loops, repeats: false };
        for term in self.program.extent(whole).map(TermId::new) {
            let rules = &mut *self.rules;
            match self.program[term] {
                Term::Constant(Constant::Boolean(truth)) => {
                    rules.constant.given.push((point, term, Datum::Boolean(truth)))
                }
                Term::Constant(Constant::Integer(number)) => {
                    rules.constant.given.push((point, term, Datum::Integer(number)))
                }
                Term::Variable(name) => rules.reads_variable.given.push((point, name, term)),
                Term::Field { base, field } => rules.reads_field.given.push((base, field, point, term)),
                Term::Binary { operator, left, right } if is_same_path(self.program, left, right) => {
                    rules.operates_on_one.given.push((left, Operation { term, operator, loops }))
                }
                Term::Binary { operator, left, right } => {
                    rules.operates.given.push((left, right, Operation { term, operator, loops }))
                }
                Term::Object => {
                    rules.literal.given.push((point, term));
                    // Outside all loops a site has no earlier object.
                    start = if loops > 0 { self.idle(term, loops, start) } else { start };
                }
                _ => {}
            }
        }
        start
    }

    fn watch(&mut self, statement: TermId, is_after: bool, loops: usize, next: Jump) -> Jump {
        self.moments
            .get(&(statement, is_after))
            .copied()
            .map_or(next, |moment| self.idle(moment, loops, next))
    }

    fn idle(&mut self, point: TermId, loops: usize, next: Jump) -> Jump {
        self.rules.idles.given.push((point,));
        self.rules.jumps.given.push((point, next));
        Jump { to: point, loops, repeats: false }
    }
}

/// Whether both are the same variable, followed by the same fields.
fn is_same_path(program: &Program, mut left: TermId, mut right: TermId) -> bool {
    loop {
        match (program[left], program[right]) {
            (Term::Variable(one), Term::Variable(other)) => return one == other,
            (Term::Field { base, field }, Term::Field { base: other, field: same }) if field == same => {
                (left, right) = (base, other)
            }
            _ => return false,
        }
    }
}
