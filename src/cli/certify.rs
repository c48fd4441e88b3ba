//! `eosin certify`

use std::path::{Path, PathBuf};

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::inputs::Reading;
use super::output::Destination;
use crate::owhile::analysis::{Analysis, Options, Wanted, Watch};
use crate::owhile::syntax::is_name;
use crate::report::certificate;
use crate::scan::Listener;
use crate::text::Error;

/// Print a Coq file which proves that the flows of an O'While program cover all its runs
#[derive(Args)]
#[command(after_help = "Example:\n  eosin certify examples/login.ow -o login.v && coqc login.v")]
pub(super) struct Certify {
    /// A file, or - for standard input
    file: PathBuf,

    /// The proof covers the plain analysis only, so this is refused
    #[arg(long, hide = true, aliases = ["strong-updates", "implicit"])]
    exact: bool,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    reading: Reading,
}

impl Certify {
    pub(super) fn run(self, console: &Console) -> Outcome {
        if self.exact {
            let error = Error::new(
                "the proof covers the plain analysis, and not `--exact`, `--strong-updates` or `--implicit`",
            );
            return Err(error.with_hint("`eosin check` tests those against runs").into());
        }
        let input = self.reading.find_one(&self.file, console)?;
        let program = input.program(console)?;
        let mut output = self.destination.open(&[input])?;
        let analysis = |points_to| {
            Analysis::new(
                &program,
                &Options::default(),
                Wanted { points_to, states: Watch::Nowhere, has_spare_thread: false },
            )
        };
        // Without pointers, the flows come from the short cut in `rules/demand.rs`, which is then checked too.
        let analysis = Analysis { flows: analysis(false)?.flows, ..analysis(true)? };
        certificate::write(&mut output.writer, &program, &analysis)?;
        if let Some(file) = self.destination.file().filter(|file| !is_module_name(file)) {
            let warning =
                Error::in_file(&file.to_string_lossy(), "`coqc` will not take a file with this name");
            console.warn(&warning.with_hint("it wants an identifier and `.v`, as in `my_program.v`"));
        }
        output.finish()
    }
}

fn is_module_name(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "v")
        && file.file_stem().and_then(|stem| stem.to_str()).is_some_and(is_name)
}
