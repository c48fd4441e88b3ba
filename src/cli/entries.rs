//! `eosin entries`

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::output::Destination;
use super::scanning::Scanning;
use crate::report::entries;
use crate::scan::{Goal, Listener};

/// List the handlers through which clients' data enters a JavaScript project
#[derive(Args)]
#[command(after_help = "Example:\n  eosin entries examples/service")]
pub(super) struct Entries {
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    scanning: Scanning,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Tsv,
}

impl Entries {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let mut scanned = self.scanning.scanner().run(Goal::Entries, None, console)?;
        scanned.notes.retain(|note| note.hides_entries());
        console.gaps(&scanned.notes);
        self.destination.refuse_if_nothing_was_read(scanned.files, console)?;
        let mut output = self.destination.open(&scanned.inputs)?;
        let (found, coverage) = (&scanned.scan.entries, scanned.coverage.as_ref());
        match self.format {
            Format::Text => entries::text(&mut output.writer, found, coverage)?,
            Format::Json => entries::json(&mut output.writer, found, coverage)?,
            Format::Tsv => entries::tsv(&mut output.writer, found)?,
        }
        output.finish()
    }
}
