//! `eosin completions`

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Outcome};

/// Print a script that makes a shell complete eosin's commands and flags
#[derive(Args)]
#[command(after_help = "Example:\n  source <(eosin completions bash)")]
pub(super) struct Completions {
    /// The shell that is to read the script
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Outcome {
        // The generator would panic at a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "eosin", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}
