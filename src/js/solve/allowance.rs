//! How much work one file may cause, so that the time of a scan follows the size of the project.
//!
//! A file pays for its own functions, and for the copies and models that are made for their calls. It is charged
//! after each round, so the order within a round decides nothing.

use crate::js::code::Code;

/// In place of a file, for the values that all code shares.
pub(super) const NOBODY: u32 = u32::MAX;

/// An amount for a file, by the number of its values.
#[derive(Clone, Copy)]
pub(super) struct Rate {
    pub(super) least: usize,
    pub(super) per_value: usize,
    pub(super) most: usize,
}

pub(super) struct Allowance {
    /// By file.
    left: Vec<usize>,
}

impl Allowance {
    pub(super) fn new(code: &Code, Rate { least, per_value, most }: Rate) -> Self {
        let mut left = vec![least; code.sources.len().max(1)];
        for function in code.functions.iter().filter(|function| !function.is_model) {
            let left = &mut left[function.place.file as usize];
            *left = most.min(*left + per_value * function.values.len());
        }
        Self { left }
    }

    pub(super) fn is_spent(&self, file: u32) -> bool {
        self.left.get(file as usize) == Some(&0)
    }

    pub(super) fn spend(&mut self, file: u32, amount: usize) {
        if let Some(left) = self.left.get_mut(file as usize) {
            *left = left.saturating_sub(amount);
        }
    }
}
