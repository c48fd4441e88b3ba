//! `eosin taint`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::batch::Jobs;
use super::console::Console;
use super::inputs::{Input, Reading, by_language};
use super::options::Refinements;
use super::output::Destination;
use super::project::ProjectOptions;
use super::{Outcome, Status};
use crate::analysis::solve;
use crate::explain::WitnessSearch;
use crate::graph::Graph;
use crate::owhile::syntax::Program;
use crate::policy::{Pattern, Policy};
use crate::report::findings::Report;
use crate::report::notes::Note;
use crate::solver::Solved;
use crate::taint::{Scan, javascript_marks, node_marks, scan};
use crate::text::{Error, Result, Source};

/// Find the sinks that sources reach
#[derive(Args)]
#[command(after_help = "Example:\n  eosin taint examples/login.ow --source .password --sink .expected")]
pub(super) struct Taint {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Where tainted values come from
    #[arg(long = "source", value_name = "PATTERN", requires = "sinks")]
    sources: Vec<String>,

    /// Where they must not go
    #[arg(long = "sink", value_name = "PATTERN", requires = "sources")]
    sinks: Vec<String>,

    /// What they cannot pass through
    #[arg(long = "sanitizer", value_name = "PATTERN", requires = "sources")]
    sanitizers: Vec<String>,

    /// A TOML file of rules, in place of the patterns
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "sinks", "sanitizers"])]
    policy: Option<PathBuf>,

    /// Do not search for runs that confirm the findings in O'While
    #[arg(long)]
    no_witness: bool,

    #[command(flatten)]
    refinements: Refinements,

    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    project: ProjectOptions,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Dot,
}

impl Taint {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let policy = self.policy(console)?;
        let mut inputs = self.reading.find(&self.paths, console);
        let (programs, scripts) = by_language(&inputs);
        let (mut total, mut files, mut notes) = (Scan::default(), 0, Vec::new());
        if !scripts.is_empty() {
            self.refinements.refuse_for_javascript()?;
            let (solution, read) = self.project.analyze(scripts, &policy, console)?;
            let Solved { labels, edges, .. } = &solution.solved;
            let graph = Graph::new(edges, labels.len());
            total = scan(&graph, labels, (&policy, &javascript_marks(&solution, &graph, &policy)), |_, _| {
                Vec::new()
            });
            (files, notes) = (read.len(), Note::all(&solution));
            inputs.extend(read);
        } else if !programs.is_empty() {
            self.project.refuse_without_javascript()?;
        }
        self.jobs.each_source(
            &programs,
            console,
            |source| self.scan_owhile(source, &policy),
            |scan| {
                total.add(scan);
                files += 1;
                Ok(())
            },
        )?;
        for (id, pattern) in policy.patterns().filter(|(id, _)| files > 0 && !total.matched.contains(id)) {
            console.warn(&pattern.error(format!(
                "the {} `{}` matches nothing",
                id.role.word(),
                pattern.text
            )));
        }
        if !total.findings.is_empty() {
            console.raise(Status::Found);
        }

        inputs.extend(self.policy.as_deref().map(Input::file));
        let mut output = self.destination.open(&inputs)?;
        let report = Report {
            policy: &policy,
            findings: &total.findings,
            incomplete: &console.errors(),
            notes: &notes,
            files,
        };
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Dot => report.dot(&mut output.writer)?,
        }
        output.finish()
    }

    fn policy(&self, console: &Console) -> Result<Policy> {
        if let Some(path) = &self.policy {
            let mut policy = Policy::standard();
            policy.add(&Input::file(path).read(|warning| console.warn(&warning))?)?;
            return Ok(policy);
        }
        if self.sources.is_empty() {
            return Err(Error::new("there is nothing to look for")
                .with_hint("give `--source` and `--sink`, or `--policy`"));
        }
        let parse = |texts: &[String]| {
            texts.iter().map(|text| Pattern::parse(text, None)).collect::<Result<Vec<_>>>()
        };
        Ok(Policy::standard().with_patterns([
            parse(&self.sources)?,
            parse(&self.sinks)?,
            parse(&self.sanitizers)?,
            Vec::new(),
        ]))
    }

    fn scan_owhile(&self, source: &Source, policy: &Policy) -> Outcome<Scan> {
        let program = Program::parse(source)?;
        let solved = solve(&program, &self.refinements.options(), false)?;
        let graph = Graph::new(&solved.edges, solved.labels.len());
        let mut witnesses = WitnessSearch::new(&program, &solved.labels);
        let search = |ways: &_, sinks: &_| {
            if self.no_witness { Vec::new() } else { witnesses.search(&graph, ways, sinks) }
        };
        Ok(scan(&graph, &solved.labels, (policy, &node_marks(&solved, &graph, policy)), search))
    }
}
