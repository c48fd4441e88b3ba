//! From the tree to facts. Variables disappear here: a read becomes the write or join that it sees.

use super::layout::Layout;
use super::syntax::{Program, Term, TermId};
use crate::base::{Groups, Symbol};
use crate::facts::ssa::{self, Access, Few, Versions};
use crate::facts::{Control, Facts, Kind, Label, Labels, Place, Step, Value};

/// Where the whole abstract state is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Watch {
    Nowhere,
    End,
    EachStatement,
}

/// What a read of a variable becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    /// The write or join that it sees.
    Resolved,
    /// A join of its own, which nothing is copied to yet. Each variable then has an input.
    Open,
}

pub(crate) struct Lowered {
    pub(crate) facts: Facts,
    pub(crate) labels: Labels,
    pub(crate) control: Control,
    /// For each term, its value: what an expression gives, a write, or the guard of an `if` or `while`.
    pub(crate) value_of: Vec<Value>,
    pub(crate) moments: Vec<Moment>,
}

/// A program point at which the state is watched.
pub(crate) struct Moment {
    pub(crate) statement: TermId,
    pub(crate) is_after: bool,
    pub(crate) value: Value,
    pub(crate) variables: Vec<(Symbol, Value)>,
}

pub(crate) fn lower(program: &Program, watch: Watch, reads: Reads) -> Lowered {
    let Layout { control, step_of, governed, before, after, .. } =
        Layout::new(program, watch == Watch::EachStatement);
    let mut labels = Labels::new(vec![program.source.clone()], program.names.clone());
    let value_of = (program.iter())
        .map(|(id, term)| match term {
            Term::Skip | Term::Seq { .. } | Term::Constant(_) | Term::Variable(_) => Value::CONSTANT,
            _ => labels.add(Label { step: step_of[id.index()], ..label(program, id) }),
        })
        .collect();
    let mut lowered = Lowered { facts: Facts::default(), labels, control, value_of, moments: Vec::new() };
    if watch != Watch::Nowhere {
        before.into_iter().for_each(|(statement, step)| lowered.watch(program, statement, false, step));
        after.into_iter().for_each(|(statement, step)| lowered.watch(program, statement, true, step));
    }
    lowered.resolve_variables(program, step_of, reads);
    program.iter().for_each(|(id, term)| lowered.state_facts(id, term));
    for (governor, statement) in governed {
        if !matches!(program[statement], Term::Skip | Term::Delete { .. }) {
            lowered.facts.governs.push((lowered.value(governor), lowered.value(statement)));
        }
    }
    lowered
}

/// The label of a term. That of a variable read is only a node under the paper's rules.
pub(crate) fn label(program: &Program, term: TermId) -> Label {
    let unnamed = Symbol::default();
    let (kind, name) = match program[term] {
        Term::Skip | Term::Seq { .. } | Term::Constant(_) => (Kind::Constant, unnamed),
        Term::If { .. } | Term::While { .. } => (Kind::Guard, unnamed),
        Term::Assign { variable, .. } | Term::Variable(variable) => (Kind::Variable, variable),
        Term::FieldAssign { field, .. } => (Kind::Field, field),
        Term::Delete { field, .. } => (Kind::Delete, field),
        Term::Field { field, .. } => (Kind::Read, field),
        Term::Binary { .. } => (Kind::Operation, unnamed),
        Term::Object => (Kind::Object, unnamed),
    };
    let place = Place { file: 0, offset: program.offsets[term.index()] };
    Label { kind, name, place, point: term.0, step: Step::default() }
}

/// Who wants to know what a variable holds.
#[derive(Clone, Copy)]
enum Reader {
    Term(TermId),
    Moment(usize),
}

impl Lowered {
    pub(crate) fn value(&self, term: TermId) -> Value {
        self.value_of[term.index()]
    }

    fn watch(&mut self, program: &Program, statement: TermId, is_after: bool, step: Step) {
        let value = self.labels.add(Label { kind: Kind::Moment, step, ..label(program, statement) });
        self.facts.looks.push((value, self.control.order_of_read(step)));
        self.moments.push(Moment { statement, is_after, value, variables: Vec::new() });
    }

    fn resolve_variables(&mut self, program: &Program, step_of: Vec<Step>, reads: Reads) {
        let mentions = program.iter().filter_map(|(id, term)| Some((term.variable()?.index(), id)));
        let mentions = Groups::new(program.names.len(), mentions);
        for variable in (0..program.names.len()).map(Symbol::new) {
            match mentions.get(variable.index()) {
                [] => {}
                mentions if reads == Reads::Open => self.leave_open(program, variable, mentions),
                mentions => self.resolve(program, &step_of, variable, mentions),
            }
        }
    }

    fn leave_open(&mut self, program: &Program, variable: Symbol, mentions: &[TermId]) {
        let mut versions = Variable::new(program, mentions, &mut self.labels, &mut self.facts);
        versions.initial();
        for read in mentions.iter().filter(|&&term| program[term].is_expression()) {
            self.value_of[read.index()] = versions.join();
        }
        self.moments.iter_mut().for_each(|moment| moment.variables.push((variable, versions.join())));
    }

    fn resolve(&mut self, program: &Program, step_of: &[Step], variable: Symbol, mentions: &[TermId]) {
        let is_read = |term: TermId| program[term].is_expression();
        let in_text = mentions.iter().map(|&term| {
            let written = (!is_read(term)).then(|| self.value(term));
            (Access { step: step_of[term.index()], written }, Reader::Term(term))
        });
        let watching = self.moments.iter().enumerate().map(|(index, moment)| {
            (Access { step: self.labels[moment.value].step, written: None }, Reader::Moment(index))
        });
        let mut uses: Few<_> = in_text.chain(watching).collect();
        uses.sort_by_key(|(access, _)| access.step);
        let accesses: Few<_> = uses.iter().map(|&(access, _)| access).collect();

        let mut versions = Variable::new(program, mentions, &mut self.labels, &mut self.facts);
        let seen = ssa::resolve(&self.control, &accesses, &mut versions);
        for ((_, reader), value) in uses.into_iter().filter(|(access, _)| access.written.is_none()).zip(seen)
        {
            match reader {
                Reader::Term(term) => self.value_of[term.index()] = value,
                Reader::Moment(index) => self.moments[index].variables.push((variable, value)),
            }
        }
    }

    fn state_facts(&mut self, id: TermId, term: Term) {
        let Self { facts, control, value_of, labels, .. } = self;
        let value_of = |term: TermId| value_of[term.index()];
        let this = value_of(id);
        let step = labels[this].step;
        match term {
            Term::Skip | Term::Seq { .. } | Term::Constant(_) | Term::Variable(_) => {}
            Term::If { guard, .. } | Term::While { guard, .. } => facts.tests.push((value_of(guard), this)),
            Term::Assign { value, .. } => facts.assigns.push((value_of(value), this)),
            Term::FieldAssign { base, field, value } => {
                facts.writes.push((
                    this,
                    value_of(base),
                    field,
                    value_of(value),
                    control.order_of_write(step),
                ));
            }
            Term::Delete { base, field } => facts.deletes.push((this, value_of(base), field)),
            Term::Field { base, field } => {
                facts.reads.push((this, value_of(base), field, control.order_of_read(step)))
            }
            Term::Binary { left, right, .. } => {
                let (left, right) = (value_of(left), value_of(right));
                let operands = [Some(left), (right != left).then_some(right)].into_iter().flatten();
                facts.combines.extend(
                    operands.filter(|&operand| operand != Value::CONSTANT).map(|operand| (operand, this)),
                );
            }
            Term::Object => {
                facts.allocates.push((this,));
                facts.in_loop.extend(control.is_in_loop(step).then_some((this,)));
            }
        }
    }
}

struct Variable<'l> {
    label: Label,
    labels: &'l mut Labels,
    facts: &'l mut Facts,
}

impl<'l> Variable<'l> {
    /// Its input and its joins stand where it is first read.
    fn new(program: &Program, mentions: &[TermId], labels: &'l mut Labels, facts: &'l mut Facts) -> Self {
        let first_read = mentions.iter().copied().find(|&term| program[term].is_expression());
        Self { label: label(program, first_read.unwrap_or(mentions[0])), labels, facts }
    }
}

impl Versions for Variable<'_> {
    fn initial(&mut self) -> Value {
        let input = self.labels.add(Label { kind: Kind::Input, ..self.label });
        self.facts.input.push((input,));
        input
    }

    fn join(&mut self) -> Value {
        self.labels.add(Label { kind: Kind::Join, ..self.label })
    }

    fn copy(&mut self, from: Value, join: Value) {
        self.facts.copies.push((from, join));
    }
}
