//! From the tree to facts. Variables disappear here: a read becomes the write or join that it sees.

mod layout;
mod variables;

use std::sync::Arc;

use self::layout::Layout;
use self::variables::Variables;
use super::syntax::{Program, Term, TermId};
use crate::base::{Names, Symbol, on_a_spare_stack, stats};
use crate::facts::{Control, Facts, Kind, Label, Labels, Order, Place, Step, Value};
use crate::text::{Result, Source};

/// For a smaller text, a new stack costs more time than the memory is worth.
const LARGE_BYTES: usize = 1 << 16;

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

/// The facts of the pieces so far. Their orders, and the reads that [`Variables`] has put off, are filled in at the end.
struct Lowering {
    lowered: Lowered,
    layout: Layout,
    variables: Variables,
    with_guards: bool,
}

pub(crate) fn lower(program: &Program, watch: Watch, reads: Reads) -> Lowered {
    let mut lowering = Lowering::new(&program.source, reads, true);
    lowering.layout.around_each_statement = watch == Watch::EachStatement;
    lowering.add(program);
    if watch == Watch::End {
        lowering.layout.after.push((program.root(), lowering.layout.control.step()));
    }
    lowering.watch(program);
    lowering.finish(program.names.clone())
}

/// Lowers a text while it is parsed, so that its tree, which is larger than its facts, never exists as a whole.
///
/// The result says nothing of terms: it has no `value_of`, and its labels have no points.
pub(crate) fn lower_text(source: &Source, with_guards: bool) -> Result<Lowered> {
    let mut lowering = Lowering::new(source, Reads::Resolved, with_guards);
    lowering.lowered.labels.drop_points();
    let mut parse =
        || Program::parse_in_pieces(source, &mut |piece| stats::timed("lower", || lowering.add(piece)));
    let names = if source.text().len() > LARGE_BYTES { on_a_spare_stack(parse) } else { parse() }?;
    lowering.lowered.value_of = Vec::new();
    Ok(stats::timed("lower", || lowering.finish(Arc::new(names.without_lookup()))))
}

/// The label of a term. That of a variable read is only a node under the paper's rules.
#[inline]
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

impl Lowered {
    pub(crate) fn value(&self, term: TermId) -> Value {
        self.value_of[term.index()]
    }
}

impl Lowering {
    fn new(source: &Source, reads: Reads, with_guards: bool) -> Self {
        let (facts, control, value_of, moments) = Default::default();
        let labels = Labels::new(vec![source.clone()], Arc::default());
        let lowered = Lowered { facts, labels, control, value_of, moments };
        Self { lowered, layout: Layout::default(), variables: Variables::new(reads), with_guards }
    }

    fn add(&mut self, piece: &Program) {
        self.layout.add(piece);
        self.lowered.value_of.clear();
        for (id, term) in piece.iter() {
            let label = || Label { step: self.layout.step_of[id.index()], ..label(piece, id) };
            let value = match term {
                Term::Skip | Term::Seq { .. } | Term::Constant(_) => Value::CONSTANT,
                Term::Variable(_) => self.variables.read(label(), &self.lowered.labels, &self.layout.control),
                _ => {
                    let value = self.lowered.labels.add(label());
                    self.state_facts(value, term);
                    value
                }
            };
            self.lowered.value_of.push(value);
        }
        if self.with_guards {
            let has_an_effect = |statement| !matches!(piece[statement], Term::Skip | Term::Delete { .. });
            for &(governor, statement) in self.layout.governed.iter().filter(|pair| has_an_effect(pair.1)) {
                self.lowered
                    .facts
                    .governs
                    .push((self.lowered.value(governor), self.lowered.value(statement)));
            }
        }
    }

    fn state_facts(&mut self, this: Value, term: Term) {
        let Lowered { facts, value_of, labels, .. } = &mut self.lowered;
        let value_of = |term: TermId| value_of[term.index()];
        match term {
            Term::Skip | Term::Seq { .. } | Term::Constant(_) | Term::Variable(_) => {}
            Term::If { guard, .. } | Term::While { guard, .. } => {
                facts.tests.extend(self.with_guards.then_some((value_of(guard), this)));
            }
            Term::Assign { variable, value } => {
                facts.assigns.push((value_of(value), this));
                self.variables.write(variable, this);
            }
            Term::FieldAssign { base, field, value } => {
                facts.writes.push((this, value_of(base), field, value_of(value), Order::default()));
            }
            Term::Delete { base, field } => facts.deletes.push((this, value_of(base), field)),
            Term::Field { base, field } => facts.reads.push((this, value_of(base), field, Order::default())),
            Term::Binary { left, right, .. } => {
                let operands = [left, right].map(value_of).into_iter();
                let operands = operands.filter(|&operand| operand != Value::CONSTANT);
                facts.combines.extend(operands.map(|operand| (operand, this)));
            }
            Term::Object => {
                facts.allocates.push((this,));
                facts.in_loop.extend(self.layout.control.is_in_loop(labels.step(this)).then_some((this,)));
            }
        }
    }

    fn watch(&mut self, program: &Program) {
        for (is_after, points) in [(false, &self.layout.before), (true, &self.layout.after)] {
            for &(statement, step) in points {
                let label = Label { kind: Kind::Moment, step, ..label(program, statement) };
                let value = self.lowered.labels.add(label);
                self.lowered.facts.looks.push((value, Order::default()));
                self.lowered.moments.push(Moment { statement, is_after, value, variables: Vec::new() });
            }
        }
    }

    fn finish(self, names: Arc<Names>) -> Lowered {
        let mut lowered = Lowered { control: self.layout.control.finish(), ..self.lowered };
        lowered.labels.names = names;
        self.variables.resolve(&mut lowered);

        let Lowered { facts, labels, control, .. } = &mut lowered;
        // Both operands of `x + x` have turned out to be the same.
        facts.combines.dedup();
        for (write, .., order) in &mut facts.writes {
            *order = control.order_of_write(labels.step(*write));
        }
        let reads = facts.reads.iter_mut().map(|(read, .., order)| (read, order));
        for (read, order) in reads.chain(facts.looks.iter_mut().map(|(moment, order)| (moment, order))) {
            *order = control.order_of_read(labels.step(*read));
        }
        lowered
    }
}
