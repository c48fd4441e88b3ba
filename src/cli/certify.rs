//! `eosin certify`

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::inputs::Reading;
use super::output::Destination;
use crate::analysis::{Options, analyze};
use crate::report::certificate;

/// Print a Coq file which proves that the flows of an O'While program cover all its runs
#[derive(Args)]
#[command(after_help = "Example:\n  eosin certify examples/login.ow -o login.v && coqc login.v")]
pub(super) struct Certify {
    /// A file, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    reading: Reading,
}

impl Certify {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let input = self.reading.find_one(&self.file, console)?;
        let program = input.program(console)?;
        let mut output = self.destination.open(&[input])?;
        certificate::write(&mut output.writer, &program, &analyze(&program, &Options::default())?)?;
        output.finish()
    }
}
