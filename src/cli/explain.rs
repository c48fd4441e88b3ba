//! `eosin explain`

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::output::Destination;
use super::subject::Subject;
use crate::explain::explain;
use crate::facts::{Lookup, Node};
use crate::policy::Pattern;
use crate::report::explanation::Report;
use crate::solver::Solved;
use crate::taint::matching_nodes;
use crate::text::Error;

/// Show why one node reaches another, or where the way ends
#[derive(Args)]
#[command(after_help = "Example:\n  eosin explain examples/login.ow stored@input .expected")]
pub(super) struct Explain {
    #[command(flatten)]
    subject: Subject,

    /// A node such as `k@input`, or all the nodes of a `variable` or a `.field`
    source: String,

    /// Likewise, where the value should end up
    store: String,

    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Dot,
}

impl Explain {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let loaded = self.subject.load(false, console)?;
        let solved = &loaded.solved;
        let [sources, stores] = [&self.source, &self.store].map(|name| nodes_named(solved, name, console));
        let explanation = explain(solved, loaded.program.as_ref(), &sources, &stores);
        let report = Report {
            source: &self.source,
            store: &self.store,
            explanation: &explanation,
            labels: &solved.labels,
        };
        let mut output = self.destination.open(&loaded.inputs)?;
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Dot => report.dot(&mut output.writer)?,
        }
        output.finish()
    }
}

fn nodes_named(solved: &Solved, name: &str, console: &Console) -> Vec<Node> {
    let matching = |text| {
        Pattern::parse(text, None).map_or_else(|_| Vec::new(), |pattern| matching_nodes(solved, &pattern))
    };
    let nodes = match Lookup::new(&solved.labels).find(name) {
        Some(named) => solved.nodes().filter(|&node| solved.labels.canonical(node) == named).collect(),
        None => matching(name),
    };
    if nodes.is_empty() {
        let warning = Error::new(format!("the program has no node `{name}`"));
        // A field is named without its object.
        let last_part = &name[name.rfind('.').unwrap_or(0)..];
        let near = matching(last_part.split('@').next().unwrap_or(last_part));
        let near: Vec<_> =
            near.into_iter().take(5).map(|node| solved.labels.name(node).to_string()).collect();
        console.warn(&if near.is_empty() {
            warning
        } else {
            warning.with_hint(format!("it has {}", near.join(", ")))
        });
    }
    nodes
}
