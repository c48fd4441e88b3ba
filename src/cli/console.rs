//! Standard error: diagnostics and progress. It also keeps the exit status.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use annotate_snippets::Renderer;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::Status;
use crate::report::notes::Note;
use crate::scan::Listener;
use crate::text::{Error, Severity};

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) struct Console {
    status: Cell<Status>,
    errors: RefCell<Vec<Error>>,
    renderer: Renderer,
    bar: RefCell<ProgressBar>,
}

/// Counts finished work, from any thread.
struct Progress {
    bar: ProgressBar,
    started: Instant,
    on_terminal: bool,
}

impl Console {
    pub(super) fn new() -> Self {
        let renderer = if wants_colour(&io::stderr()) { Renderer::styled() } else { Renderer::plain() };
        Self {
            status: Cell::new(Status::Clean),
            errors: RefCell::default(),
            renderer,
            bar: RefCell::new(ProgressBar::hidden()),
        }
    }

    pub(super) fn status(&self) -> Status {
        self.status.get()
    }

    pub(super) fn raise(&self, status: Status) {
        self.status.update(|known| known.max(status));
    }

    /// The errors so far, each of which left the answer incomplete.
    pub(super) fn errors(&self) -> Vec<Error> {
        self.errors.borrow().clone()
    }

    /// Shows an error that does not count towards the exit status.
    pub(super) fn mistake(&self, error: &Error) {
        self.show(error, Severity::Error);
    }

    /// Shows what went wrong in a run of the user's program.
    pub(super) fn finding(&self, error: &Error) {
        self.raise(Status::Found);
        self.show(error, Severity::Error);
    }

    fn show(&self, error: &Error, severity: Severity) {
        // There is nowhere to report that standard error is closed.
        let _ = self
            .bar
            .borrow()
            .suspend(|| writeln!(io::stderr(), "{}", error.render(severity, &self.renderer)));
    }

    /// Writes results, with the progress bar out of the way.
    pub(super) fn write(&self, out: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
        let bar = self.bar.borrow();
        if bar.is_hidden() || !io::stdout().is_terminal() {
            return out.write_all(bytes);
        }
        bar.suspend(|| out.write_all(bytes).and_then(|()| out.flush()))
    }
}

impl Listener for Console {
    fn error(&self, error: &Error) {
        self.raise(Status::Failed);
        self.errors.borrow_mut().push(error.clone());
        self.mistake(error);
    }

    fn gaps(&self, notes: &[Note]) {
        // There is nowhere to report that standard error is closed.
        let _ = self.bar.borrow().suspend(|| notes.iter().try_for_each(|note| note.text(&mut io::stderr())));
    }

    fn warn(&self, warning: &Error) {
        self.show(warning, Severity::Warning);
    }

    fn progress(&self, total: usize, unit: &str) -> Box<dyn Fn() + Sync> {
        let style =
            ProgressStyle::with_template(&format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left"));
        let bar = ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is valid"));
        self.bar.replace(bar.clone());
        let progress = Progress { bar, started: Instant::now(), on_terminal: io::stderr().is_terminal() };
        Box::new(move || progress.advance())
    }
}

impl Progress {
    fn advance(&self) {
        if self.on_terminal {
            if self.bar.is_hidden() && self.started.elapsed() > PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.inc(1);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
