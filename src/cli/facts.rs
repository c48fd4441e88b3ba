//! `eosin facts`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::output::{Output, refuse_if_incomplete};
use super::subject::Subject;
use crate::relations::{RELATIONS, export};
use crate::text::Error;

/// Export the input relations as NAME.facts and the derived ones as NAME.csv
#[derive(Args)]
#[command(after_help = "Example:\n  eosin facts examples/login.ow --out facts")]
pub(super) struct Facts {
    #[command(flatten)]
    subject: Subject,

    /// The folder to write to. It is made if it is missing
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
}

impl Facts {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let loaded = self.subject.load(true, console)?;
        refuse_if_incomplete(&self.out, console)?;
        let database = loaded.database();

        std::fs::create_dir_all(&self.out).map_err(|error| {
            Error::in_file(&self.out.to_string_lossy(), format!("cannot make the folder: {error}"))
        })?;
        let mut schema = Output::file(&self.out.join(export::SCHEMA_FILE))?;
        export::write_schema(&mut schema.writer)?;
        let mut drafts = vec![schema];
        for relation in RELATIONS {
            let mut draft = Output::file(&self.out.join(relation.file_name()))?;
            relation.write(database, &mut draft.writer)??;
            draft.writer.flush()?;
            drafts.push(draft);
        }
        // The folder must never mix two programs.
        Output::finish_all(drafts)
    }
}
