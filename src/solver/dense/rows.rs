//! What goes into a relation, and what comes out.

/// Ascent calls `iter` to index what was given, and `push` for each tuple that it derives.
pub(crate) struct Rows<T> {
    pub(crate) given: Vec<T>,
    pub(crate) derived: Vec<T>,
}

impl<T> Rows<T> {
    /// Hands the given rows over for good, so that a second run indexes only newer ones.
    pub(crate) fn iter(&mut self) -> std::vec::IntoIter<T> {
        std::mem::take(&mut self.given).into_iter()
    }

    pub(crate) fn push(&mut self, row: T) {
        self.derived.push(row);
    }

    pub(crate) fn len(&self) -> usize {
        self.derived.len()
    }
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { given: Vec::new(), derived: Vec::new() }
    }
}
