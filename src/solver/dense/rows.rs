//! What goes into a relation, and what comes out.

/// Ascent calls `iter` to index what was given, and `push` for each tuple that it derives.
pub(crate) struct Rows<T, const RESUMABLE: bool> {
    pub(crate) given: Vec<T>,
    /// Empty unless the program is resumable or [`Self::keep`] was called. The rules read their own log.
    pub(crate) derived: Vec<T>,
    is_kept: bool,
    count: usize,
}

impl<T, const R: bool> Rows<T, R> {
    pub(crate) fn keep(&mut self) {
        self.is_kept = true;
    }

    /// Hands the given rows over for good, so that a second run indexes only newer ones.
    pub(crate) fn iter(&mut self) -> std::vec::IntoIter<T> {
        std::mem::take(&mut self.given).into_iter()
    }

    pub(crate) fn push(&mut self, row: T) {
        self.count += 1;
        if R || self.is_kept {
            self.derived.push(row);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }
}

impl<T, const R: bool> Default for Rows<T, R> {
    fn default() -> Self {
        Self { given: Vec::new(), derived: Vec::new(), is_kept: false, count: 0 }
    }
}
