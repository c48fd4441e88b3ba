//! `eosin unmodelled`

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::output::Destination;
use super::scanning::Scanning;
use crate::report::unmodelled;
use crate::scan::{Goal, Listener};

/// List the calls with no code and no model that tainted values go into
#[derive(Args)]
#[command(
    after_help = "Examples:\n  eosin unmodelled examples/service\n  eosin unmodelled examples/service --format toml"
)]
pub(super) struct Unmodelled {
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
    /// A model for each callee, to paste into eosin.toml
    Toml,
}

impl Unmodelled {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let scanned = self.scanning.scanner().run(Goal::Guesses, None, console)?;
        console.gaps(&scanned.notes);
        self.destination.refuse_if_nothing_was_read(scanned.files, console)?;
        let mut output = self.destination.open(&scanned.inputs)?;
        match self.format {
            Format::Text => unmodelled::text(&mut output.writer, &scanned.scan.guesses)?,
            Format::Json => unmodelled::json(&mut output.writer, &scanned.scan.guesses)?,
            Format::Toml => unmodelled::toml(&mut output.writer, &scanned.scan.guesses)?,
        }
        output.finish()
    }
}
