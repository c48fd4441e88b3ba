//! Who hears of the problems that do not stop the work.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use crate::load::Unsaved;
use crate::report::notes::Note;
use crate::text::Error;

pub(crate) trait Listener {
    fn warn(&self, warning: &Error);

    /// It leaves the answer incomplete.
    fn error(&self, error: &Error);

    /// What the analysis of JavaScript could not follow, where no report is going to list it.
    fn gaps(&self, notes: &[Note]);

    /// For a scan that waits for them, the texts of the unsaved files. `None` ends the scan.
    fn wait_for_unsaved(&self) -> Option<Unsaved> {
        None
    }

    /// Gives a function to call, from any thread, for each piece of work that is done.
    fn progress(&self, _total: usize, _unit: &str) -> Box<dyn Fn() + Sync> {
        Box::new(|| {})
    }
}

/// Keeps all that it hears.
#[derive(Default)]
pub(crate) struct Log {
    pub(crate) warnings: RefCell<Vec<Error>>,
    pub(crate) errors: RefCell<Vec<Error>>,
    pub(crate) notes: RefCell<Vec<Note>>,
}

impl Listener for Log {
    fn warn(&self, warning: &Error) {
        self.warnings.borrow_mut().push(warning.clone());
    }

    fn error(&self, error: &Error) {
        self.errors.borrow_mut().push(error.clone());
    }

    fn gaps(&self, notes: &[Note]) {
        self.notes.borrow_mut().extend_from_slice(notes);
    }
}

impl Log {
    pub(super) fn pass_on_each_once(self, listener: &dyn Listener) {
        let mut said = FxHashSet::default();
        let mut is_new = |text: String| said.insert(text);
        self.warnings.take().iter().filter(|one| is_new(one.to_string())).for_each(|one| listener.warn(one));
        self.errors.take().iter().filter(|one| is_new(one.to_string())).for_each(|one| listener.error(one));
        listener.gaps(&Vec::from_iter(self.notes.take().into_iter().filter(|one| is_new(one.to_string()))));
    }
}
