//! The runs file: a heading, and then one JSON record a line. docs/reference/runs-file.md has the format.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::text::{Error, Result, Source};

const FORMAT: &str = "eosin-runs";
const VERSION: u64 = 1;

/// All that some runs files say.
#[derive(Default)]
pub(crate) struct Runs {
    /// Each with the folder from which its files are named.
    pub(crate) flows: BTreeSet<(Rc<Path>, Flow)>,
    /// The sinks that a process has met and could not watch.
    pub(crate) unwatched: BTreeSet<String>,
    pub(crate) has_requests: bool,
}

/// A string of a request has arrived at a sink.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flow {
    pub(crate) rule: String,
    /// The program's own frames, from the call of the sink outwards.
    pub(crate) stack: Vec<Frame>,
    pub(crate) argument: Option<usize>,
    #[serde(default, rename = "eval")]
    pub(crate) is_eval: bool,
    pub(crate) harm: Harm,
    pub(crate) method: Option<String>,
    /// As the innermost router has it.
    pub(crate) route: Option<String>,
    /// The package that the program has called, if that and not the program has called the sink.
    pub(crate) through: Option<String>,
}

#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Frame {
    pub(crate) file: String,
    pub(crate) digest: String,
    /// As JavaScript counts them, from 1. A column is a unit of UTF-16.
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// `preload/harm.cjs` says what these mean.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Harm {
    None,
    Possible,
    Shown,
}

#[derive(Deserialize, Serialize)]
struct Heading {
    format: String,
    version: u64,
    /// The folder in which the command ran, from that of the file.
    #[serde(default)]
    root: PathBuf,
    #[serde(default)]
    unwatched: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Record {
    Flow(Flow),
    Unwatched(String),
    Served(bool),
}

impl Runs {
    /// The first line of a new file.
    pub(crate) fn heading(root: &Path, unwatched: Vec<String>) -> String {
        let root = root.to_string_lossy().replace('\\', "/").into();
        let heading = Heading { format: FORMAT.to_owned(), version: VERSION, root, unwatched };
        serde_json::to_string(&heading).expect("strings and numbers are JSON") + "\n"
    }

    pub(crate) fn is_one(text: &str) -> bool {
        text.lines().next().and_then(Heading::parse).is_some()
    }

    /// Adds a file that lies in `folder`. Files can be joined, so a heading may come again. Gives a warning if its end is cut off.
    pub(crate) fn add(&mut self, source: &Source, folder: &Path) -> Result<Option<Error>> {
        let (mut root, mut next) = (None::<Rc<Path>>, 0);
        let no_heading = |offset| {
            Error::at(source, offset, "this is not a runs file, since it has no heading")
                .with_hint("`eosin record -o FILE -- COMMAND` writes one")
        };
        for line in source.text().split_inclusive('\n') {
            let start = next;
            next += line.len();
            if line.trim().is_empty() {
                continue;
            }
            let record = serde_json::from_str::<Record>(line);
            if let Some(heading) = record.is_err().then(|| Heading::parse(line)).flatten() {
                if heading.version != VERSION {
                    let message = format!(
                        "this eosin reads runs files of version {VERSION}, and not {}",
                        heading.version
                    );
                    return Err(Error::at(source, start, message));
                }
                root = Some(folder.join(heading.root).into());
                continue;
            }
            let root = root.as_ref().ok_or_else(|| no_heading(start))?;
            match record {
                Ok(Record::Flow(flow)) if flow.stack.is_empty() => {
                    return Err(Error::at(source, start, "this record has no place in its `stack`"));
                }
                Ok(Record::Flow(flow)) => drop(self.flows.insert((Rc::clone(root), flow))),
                Ok(Record::Unwatched(name)) => drop(self.unwatched.insert(name)),
                Ok(Record::Served(is_so)) => self.has_requests |= is_so,
                Err(error) if error.is_eof() && next == source.text().len() => {
                    return Ok(Some(Error::at(source, start, "the last record is cut off, and is left out")));
                }
                Err(error) => return Err(Error::in_json(source, start, "a record of a run", &error)),
            }
        }
        root.map(|_| None).ok_or_else(|| no_heading(0))
    }
}

impl Heading {
    fn parse(line: &str) -> Option<Self> {
        serde_json::from_str(line.trim_start_matches('\u{FEFF}'))
            .ok()
            .filter(|heading: &Self| heading.format == FORMAT)
    }
}

/// The start of a text's SHA-256, as the recorder works it out too.
pub(crate) fn digest(text: &str) -> String {
    Sha256::digest(text).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}
