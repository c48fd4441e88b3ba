//! What the page is told about one program. `page/model.js` reads it.

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;
use serde_json::Value as Json;

use crate::base::Symbol;
use crate::owhile::run::Untimed;
use crate::owhile::syntax::{Program, Term, TermId};
use crate::report::Shown;
use crate::text::{Error, Position, Result, Source};

/// A browser takes seconds to read this many.
const MAX_FLOWS: usize = 1_000_000;

#[derive(Default, Serialize)]
pub(crate) struct Part {
    files: Vec<(String, Shown<Text>)>,
    #[serde(skip)]
    file_numbers: FxHashMap<String, usize>,
    /// The file, line, column and name of each.
    nodes: IndexSet<(usize, u32, u32, String), FxBuildHasher>,
    /// The source, the store, and a remark.
    pub(super) flows: Vec<(usize, usize, Status, String)>,
    /// The store, and the site.
    pub(super) pointers: Vec<(usize, usize)>,
    pub(super) findings: Vec<Json>,
    pub(super) derivation: Option<Json>,
    /// Plain text, for what the page has no view of.
    report: String,
    /// What was skipped, guessed or cut off.
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Confirmed,
    Possible,
    Guessed,
    Missed,
}

struct Text(Source);

/// Gives the nodes of runs their places. An input stands where it is first read.
pub(super) struct RunNodes<'p> {
    program: &'p Program,
    first_reads: FxHashMap<Symbol, TermId>,
}

impl Part {
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // With no `<`, nothing in it can end the script or open a comment.
        let json = serde_json::to_string(self)?.replace('<', r"\u003c");
        writeln!(out, r#"<script type="application/json" class="part">{json}</script>"#)
    }

    /// Adds what `write` prints to the report.
    pub(crate) fn report(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let mut text = Vec::new();
        write(&mut text)?;
        self.report += &String::from_utf8_lossy(&text);
        Ok(())
    }

    pub(crate) fn note(&mut self, note: impl ToString) {
        self.notes.push(note.to_string());
    }

    /// An empty part, if a page can hold so many flows.
    pub(super) fn for_flows(flows: usize, source: &Source) -> Result<Self> {
        if flows <= MAX_FLOWS {
            return Ok(Self::default());
        }
        let message = format!("a page shows at most {MAX_FLOWS} flows of one program, and this has {flows}");
        Err(Error::in_file(source.name(), message).with_hint("`eosin query` can pick some of them"))
    }

    pub(super) fn file(&mut self, source: &Source) -> usize {
        if let Some(&known) = self.file_numbers.get(source.name()) {
            return known;
        }
        self.file_numbers.insert(source.name().to_owned(), self.files.len());
        self.files.push((source.name().to_owned(), Shown(Text(source.clone()))));
        self.files.len() - 1
    }

    pub(super) fn node(&mut self, source: &Source, offset: usize, name: String) -> usize {
        let (file, Position { line, column }) = (self.file(source), source.position(offset));
        self.nodes.insert_full((file, line, column, name)).0
    }
}

impl<'p> RunNodes<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let read = |(id, term)| if let Term::Variable(name) = term { Some((name, id)) } else { None };
        Self { program, first_reads: program.iter().rev().filter_map(read).collect() }
    }

    pub(super) fn add(&self, part: &mut Part, node: Untimed) -> usize {
        let offset = match node {
            Untimed::Input(name) => self.first_reads.get(&name).map_or(0, |&read| self.program.offset(read)),
            Untimed::Object(term) | Untimed::Variable(term) | Untimed::Field { write: term, .. } => {
                self.program.offset(term)
            }
        };
        part.node(&self.program.source, offset, node.name(self.program).to_string())
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.text())
    }
}
