//! `eosin explain`

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::inputs::Input;
use super::output::Destination;
use super::scanning::Subject;
use crate::facts::{Labels, Lookup, Node};
use crate::graph::matching_nodes;
use crate::load::Line;
use crate::owhile::explain::{Explanation, explain};
use crate::policy::{Pattern, Policy};
use crate::relations::Needs;
use crate::report::explanation::Report;
use crate::report::taint_way;
use crate::scan::{Listener, Scanner};
use crate::solver::Solved;
use crate::taint::Way;
use crate::text::Error;

/// Show how data gets from one place to another, or where its way ends
#[derive(Args)]
#[command(after_help = "Examples:
  eosin explain examples/service routes/tools.js:13 lib/shell.js:8
  eosin explain examples/service req.body.formula 'eval(0)'
  eosin explain examples/login.ow stored@input .expected")]
pub(super) struct Explain {
    #[command(flatten)]
    subject: Subject,

    /// Where the data starts: FILE:LINE or a pattern in JavaScript; a node, a `variable` or a `.field` in O'While
    #[arg(help_heading = None)]
    source: String,

    /// Where it should end up, in the same form
    #[arg(help_heading = None)]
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
        let scanner = self.subject.scanner();
        match [&self.source, &self.store].map(|text| Line::parse(text, &self.subject.path)) {
            [None, None] => {}
            [Some(from), Some(to)] if scanner.is_javascript() => {
                return self.run_on_lines(&scanner, [from, to], console);
            }
            _ => {
                let error = Error::new(
                    "to ask about lines, give both as FILE:LINE, with files of JavaScript that exist",
                );
                return Err(error
                    .with_hint("a file is named from the current folder, or from the project's")
                    .into());
            }
        }
        if let Some(patterns) = self.as_patterns().filter(|_| scanner.is_javascript()) {
            return self.run_on_patterns(&scanner, patterns, console);
        }
        let loaded = scanner.load(Needs::FLOWS, console)?;
        let solved = &loaded.solved;
        let [sources, stores] = [&self.source, &self.store].map(|name| nodes_named(solved, name, console));
        let explanation = match sources.is_empty() || stores.is_empty() {
            true => Explanation::Unknown,
            false => explain(solved, loaded.program.as_ref(), &sources, &stores),
        };
        self.write(&explanation, &solved.labels, &loaded.inputs)
    }

    /// Both, if they are patterns and one is more than a variable or a field.
    fn as_patterns(&self) -> Option<[Pattern; 2]> {
        let [Ok(source), Ok(sink)] = [&self.source, &self.store].map(|text| Pattern::parse(text, None))
        else {
            return None;
        };
        let are_nodes = source.as_node().is_some() && sink.as_node().is_some();
        (!are_nodes).then_some([source, sink])
    }

    fn run_on_patterns(&self, scanner: &Scanner, [source, sink]: [Pattern; 2], console: &Console) -> Outcome {
        // A type such as `%client.Data` has its meaning from the project's policy.
        let models = match [&source, &sink].iter().any(|pattern| pattern.text.starts_with('%')) {
            true => Policy { rules: Vec::new(), ..scanner.policy.load(&self.subject.path, console)?.0 },
            false => Policy::standard(),
        };
        let policy = models.with_patterns(vec![source], vec![sink], Vec::new());
        let (solution, inputs) = scanner.follow(&policy, None, console)?;
        let idle: Vec<_> = policy.patterns().filter(|(id, _)| !solution.matched.contains(id)).collect();
        for (id, pattern) in &idle {
            console.warn(&pattern.error(format!(
                "the {} `{}` matches nothing",
                id.role.word(),
                pattern.text
            )));
        }
        if !idle.is_empty() {
            return self.write(&Explanation::Unknown, &solution.labels, &inputs);
        }
        self.write_way(&Way::of(&solution, None), &inputs)
    }

    /// With the project's policy, so that the answer agrees with `eosin taint`.
    fn run_on_lines(&self, scanner: &Scanner, [from, to]: [Line; 2], console: &Console) -> Outcome {
        let (policy, _) = scanner.policy.load(&self.subject.path, console)?;
        let (solution, inputs) = scanner.follow(&policy, Some(from), console)?;
        let way = Way::of(&solution, Some(&to));
        if let Way::Ends { reached: 0, .. } = way {
            let warning = Error::new(format!("nothing is taken from a request at `{}`", self.source));
            console.warn(&warning.with_hint("name the line that reads it, such as the one with `req.query`"));
            return self.write(&Explanation::Unknown, &solution.labels, &inputs);
        }
        let mut sinks =
            solution.survey.iter().flat_map(|survey| &survey.sinks).flat_map(|&(sink, _, call)| [sink, call]);
        let has_sink = sinks.any(|place| to.has(solution.labels.source(place), place.offset as usize));
        if !has_sink && matches!(&way, Way::Ends { cleaned, .. } if cleaned.is_empty()) {
            console.warn(&Error::new(format!(
                "no rule has a sink at `{}`, so no finding can stand there",
                self.store
            )));
        }
        self.write_way(&way, &inputs)
    }

    fn write_way(&self, way: &Way, inputs: &[Input]) -> Outcome {
        let report = taint_way::Report { source: &self.source, sink: &self.store, way };
        let mut output = self.destination.open(inputs)?;
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Dot => report.dot(&mut output.writer)?,
        }
        output.finish()
    }

    fn write(&self, explanation: &Explanation, labels: &Labels, inputs: &[Input]) -> Outcome {
        let report = Report { source: &self.source, store: &self.store, explanation, labels };
        let mut output = self.destination.open(inputs)?;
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
