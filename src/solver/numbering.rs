//! Small numbers for the values of a part of a program, so that the tables of the rules are as small as the part.

use crate::facts::Value;

/// One is used for part after part.
pub(super) struct Numbering {
    /// The values of the part, by their numbers.
    values: Vec<Value>,
    /// For each value of the program. An entry only counts if `values` agrees, so none is ever cleared.
    numbers: Vec<u32>,
}

impl Numbering {
    /// `values` is how many values the program has.
    pub(super) fn new(values: usize) -> Self {
        Self { values: vec![Value::CONSTANT], numbers: vec![0; values] }
    }

    /// [`Value::CONSTANT`] is its own number in every part.
    pub(super) fn start_a_part(&mut self) {
        self.values.truncate(1);
    }

    #[inline]
    pub(super) fn number(&mut self, value: Value) -> Value {
        let number = &mut self.numbers[value.index()];
        if self.values.get(*number as usize) != Some(&value) {
            *number = self.values.len() as u32;
            self.values.push(value);
        }
        Value(*number)
    }

    pub(super) fn values(&self) -> &[Value] {
        &self.values
    }
}
