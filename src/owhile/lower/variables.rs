//! What each read of a variable sees.
//!
//! Many reads surely see the last write in the text, and get it at once. The others are put off until the whole program
//! is known, and a placeholder stands for each in the facts.

use super::{Lowered, Reads};
use crate::base::{Groups, Symbol};
use crate::facts::ssa::{self, Access, Versions};
use crate::facts::{Control, Facts, Kind, Label, Labels, Place, Step, Value};

/// The placeholders count up from here. The limit on a text's size keeps all real values below it.
const FIRST_PLACEHOLDER: u32 = 1 << 31;

pub(super) struct Variables {
    reads: Reads,
    /// By variable. It is [`Value::CONSTANT`] where there has been none.
    last_write: Vec<Value>,
    put_off: Vec<Read>,
}

struct Read {
    variable: Symbol,
    step: Step,
    offset: u32,
    point: u32,
}

/// Within one step, reads come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// By its place among those that were put off.
    Read(u32),
    Moment(u32),
    Write(Value),
}

impl Variables {
    pub(super) fn new(reads: Reads) -> Self {
        Self { reads, last_write: Vec::new(), put_off: Vec::new() }
    }

    pub(super) fn write(&mut self, variable: Symbol, write: Value) {
        if self.last_write.len() <= variable.index() {
            self.last_write.resize(variable.index() + 1, Value::CONSTANT);
        }
        self.last_write[variable.index()] = write;
    }

    /// The write that a read sees, or a placeholder.
    pub(super) fn read(&mut self, read: Label, labels: &Labels, control: &Control) -> Value {
        let Label { name: variable, step, place: Place { offset, .. }, point, .. } = read;
        match self.last_write.get(variable.index()) {
            Some(&write)
                if write != Value::CONSTANT
                    && self.reads == Reads::Resolved
                    && control.leads_straight_to(labels.step(write), step) =>
            {
                write
            }
            _ => {
                self.put_off.push(Read { variable, step, offset, point });
                Value(FIRST_PLACEHOLDER + self.put_off.len() as u32 - 1)
            }
        }
    }

    /// Makes the inputs and the joins, and puts them in the place of the placeholders.
    pub(super) fn resolve(self, lowered: &mut Lowered) {
        let Self { reads, put_off, .. } = { self };
        let mentions = mentions(&put_off, reads, lowered);
        let mut seen = vec![Value::CONSTANT; put_off.len()];
        let Lowered { facts, labels, control, moments, value_of } = lowered;
        let (mut uses, mut accesses) = (Vec::new(), Vec::new());
        for variable in (0..labels.names.len()).map(Symbol::new) {
            let mentions = mentions.get(variable.index());
            // The input and the joins stand at the first read that was put off, if there is one.
            let (offset, point) = match mentions.first() {
                Some(&Use::Read(first)) => (put_off[first as usize].offset, put_off[first as usize].point),
                Some(&Use::Write(first)) => (labels.get(first).place.offset, labels.point(first)),
                _ => continue,
            };
            let label = Label { name: variable, place: Place { file: 0, offset }, point, ..Label::default() };
            let step = |of: Use| match of {
                Use::Read(number) => put_off[number as usize].step,
                Use::Moment(number) => labels.step(moments[number as usize].value),
                Use::Write(write) => labels.step(write),
            };
            uses.clear();
            uses.extend(mentions.iter().map(|&mention| (step(mention), mention)));
            uses.extend((0..moments.len() as u32).map(Use::Moment).map(|moment| (step(moment), moment)));

            let mut versions = Variable { label, labels, facts };
            let values = if reads == Reads::Open {
                versions.initial();
                uses.iter().filter(|(_, of)| of.written().is_none()).map(|_| versions.join()).collect()
            } else {
                uses.sort();
                accesses.clear();
                accesses.extend(uses.iter().map(|&(step, of)| Access { step, written: of.written() }));
                ssa::resolve(control, &accesses, &mut versions)
            };
            for (&(_, reader), value) in uses.iter().filter(|(_, of)| of.written().is_none()).zip(values) {
                match reader {
                    Use::Read(number) => seen[number as usize] = value,
                    Use::Moment(number) => moments[number as usize].variables.push((variable, value)),
                    Use::Write(_) => {}
                }
            }
        }
        let fill_in = |value: &mut Value| {
            if let Some(number) = value.0.checked_sub(FIRST_PLACEHOLDER) {
                *value = seen[number as usize];
            }
        };
        facts.for_each_operand(fill_in);
        value_of.iter_mut().for_each(fill_in);
    }
}

/// By variable, the reads that were put off and then the writes. A variable that nobody asks about has none.
fn mentions(put_off: &[Read], reads: Reads, Lowered { facts, labels, moments, .. }: &Lowered) -> Groups<Use> {
    let mut is_asked = vec![reads == Reads::Open || !moments.is_empty(); labels.names.len()];
    put_off.iter().for_each(|read| is_asked[read.variable.index()] = true);
    let reads = (0..).zip(put_off).map(|(number, read)| (read.variable.index(), Use::Read(number)));
    let writes = facts.assigns.iter().map(|&(_, write)| (labels.get(write).name.index(), Use::Write(write)));
    Groups::new(is_asked.len(), reads.chain(writes.filter(|&(variable, _)| is_asked[variable])))
}

impl Use {
    fn written(self) -> Option<Value> {
        if let Self::Write(write) = self { Some(write) } else { None }
    }
}

struct Variable<'l> {
    label: Label,
    labels: &'l mut Labels,
    facts: &'l mut Facts,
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
