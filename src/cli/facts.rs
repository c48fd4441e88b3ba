//! `eosin facts`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::output::{Output, refuse_if_incomplete};
use super::scanning::{Selection, Subject};
use crate::relations::{Needs, RELATIONS, Role, export};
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

    #[command(flatten)]
    selection: Selection,
}

impl Facts {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let loaded = self.selection.apply(self.subject.scanner()).load(Needs::ALL, console)?;
        refuse_if_incomplete(&self.out, console)?;
        let database = loaded.database();

        std::fs::create_dir_all(&self.out).map_err(|error| {
            Error::in_file(&self.out.to_string_lossy(), format!("cannot make the folder: {error}"))
        })?;
        // O'While has no scan, but its empty relations must replace those of an earlier export.
        let has_scan = loaded.surveyed.is_some() || self.out.join(export::SCHEMA_FILES[1].0).exists();
        let mut drafts = Vec::new();
        for (name, of_a_scan) in
            export::SCHEMA_FILES.into_iter().filter(|&(_, of_a_scan)| has_scan || !of_a_scan)
        {
            let mut schema = Output::file(&self.out.join(name))?;
            export::write_schema(of_a_scan, &mut schema.writer)?;
            drafts.push(schema);
        }
        for relation in RELATIONS.iter().filter(|relation| has_scan || relation.role != Role::Scanned) {
            let mut draft = Output::file(&self.out.join(relation.file_name()))?;
            relation.write(database, &mut draft.writer)??;
            draft.writer.flush()?;
            drafts.push(draft);
        }
        // The folder must never mix two programs.
        Output::finish_all(drafts)
    }
}
