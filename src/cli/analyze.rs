//! `eosin analyze`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::batch::Jobs;
use super::console::Console;
use super::inputs::{Reading, by_language};
use super::options::RuleOptions;
use super::output::Destination;
use super::project::ProjectOptions;
use super::{Failure, Outcome};
use crate::base::stats;
use crate::js::Analyzer;
use crate::owhile::analysis::{Analysis, Options, State, Wanted, Watch, graph_of_text};
use crate::owhile::syntax::Program;
use crate::policy::Policy;
use crate::report::analysis::Report;
use crate::report::notes::Note;
use crate::report::proof::Proof;
use crate::report::{Palette, Spelling, derivation, flow_table, html};
use crate::scan::Listener;
use crate::text::{Error, Result, Source};

/// Show the flows, the points-to relation and the final abstract state
#[derive(Args)]
#[command(after_help = "Example:\n  eosin analyze examples/running.ow --show flows,derivation")]
pub(super) struct Analyze {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    rules: RuleOptions,

    /// What to show [default for text: flows,points-to,state]
    #[arg(long, value_delimiter = ',', value_name = "PARTS")]
    show: Vec<Part>,

    /// How to name program points
    #[arg(long, value_enum, default_value_t)]
    points: Points,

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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Flows,
    PointsTo,
    State,
    Derivation,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Points {
    /// Line and column
    #[default]
    Position,
    /// The paper's paths, such as Seq2/Seq1/Asg
    Path,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Tsv,
    Dot,
    Html,
    Latex,
}

impl Analyze {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let options = self.rules.options(console)?;
        let parts = self.parts()?;
        let inputs = self.reading.find(&self.paths, console);
        let (programs, scripts) = by_language(&inputs);
        if scripts.is_empty() {
            self.project.options().refuse_without_javascript()?;
        } else {
            self.refuse_for_javascript()?;
        }
        let mut output = self.destination.open(&inputs)?.page_if(self.format == Format::Html, "analyze");
        let palette = output.palette;
        let separator = if self.format == Format::Text { "\n" } else { "" };
        let has_spare_thread = programs.len() == 1 && self.jobs.threads() > 1;
        let done = self.jobs.each_file(&programs, console, (output.out(), separator), |source, out| {
            self.analyze(source, &options, &parts, (palette, has_spare_thread), out)
        })?;
        if scripts.is_empty() {
            return if done.is_empty() { Ok(()) } else { output.finish_page(console) };
        }
        let (solution, _) =
            self.project.options().analyze(scripts, Analyzer::new(&Policy::standard())?, console)?;
        let notes = Note::all(&solution);
        console.gaps(&notes);
        let analysis = Analysis::of_solved(solution.into_flow_graph()?)?;
        if self.format == Format::Html {
            let mut part = html::Part::of_analysis(&analysis, &Spelling::positions(&analysis.labels))?;
            notes.iter().for_each(|note| part.note(note));
            part.write(output.out())?;
            return output.finish_page(console);
        }
        for (file, source) in analysis.labels.sources.iter().enumerate() {
            write!(output.writer, "{}", if file > 0 || !done.is_empty() { separator } else { "" })?;
            let report =
                Report::new(source.name(), &analysis, Spelling::positions(&analysis.labels), palette)
                    .of_file(file as u32);
            self.print(&report, &parts, None, None, &mut output.writer)?;
        }
        output.finish()
    }

    fn refuse_for_javascript(&self) -> Result<()> {
        let is_of_states = self.show.iter().any(|part| matches!(part, Part::State | Part::Derivation))
            || self.format == Format::Latex;
        if is_of_states || matches!(self.points, Points::Path) {
            return Err(Error::new("states, derivations and point paths apply to O'While only"));
        }
        self.rules.refuse_for_javascript()
    }

    /// The parts to compute. One that the format cannot show is refused.
    fn parts(&self) -> Result<Vec<Part>> {
        use Part::*;
        let (always, on_request): (&[Part], &[Part]) = match self.format {
            Format::Text if self.show.is_empty() => (&[Flows, PointsTo, State], &[]),
            Format::Text => (&[], &[Flows, PointsTo, State, Derivation]),
            Format::Json => (&[Flows, PointsTo], &[State]),
            Format::Tsv | Format::Dot => (&[Flows], &[]),
            Format::Html => (&[Flows, PointsTo], &[State, Derivation]),
            Format::Latex => (&[Derivation], &[]),
        };
        if self.show.iter().any(|part| !always.contains(part) && !on_request.contains(part)) {
            return Err(Error::new("this `--format` cannot hold all that `--show` asks for")
                .with_hint("`--format text` holds every part"));
        }
        Ok([always, &self.show].concat())
    }

    fn analyze(
        &self,
        source: &Source,
        options: &Options,
        parts: &[Part],
        (palette, has_spare_thread): (Palette, bool),
        out: &mut dyn Write,
    ) -> Outcome {
        let shows = |part| parts.contains(&part);
        // The tree is the largest thing in memory, so it is only made if the output needs it.
        let needs_tree = shows(Part::Derivation) || matches!(self.points, Points::Path);
        if self.format == Format::Tsv && !needs_tree && !options.needs_the_tree() {
            let graph = graph_of_text(source, options, has_spare_thread)?;
            return flow_table::stream(out, &graph, has_spare_thread).map_err(|failure| match failure {
                Failure::Input(error) => Failure::Input(error.about(source.name())),
                other => other,
            });
        }
        let tree = needs_tree.then(|| Program::parse(source)).transpose()?;
        let states = match &tree {
            Some(program) if shows(Part::Derivation) => {
                derivation::check_size(program).map(|()| Watch::EachStatement)?
            }
            _ if shows(Part::State) => Watch::End,
            _ => Watch::Nowhere,
        };
        let points_to = shows(Part::PointsTo) || states != Watch::Nowhere;
        let wanted = Wanted { points_to, states, has_spare_thread };
        let analysis = match &tree {
            Some(program) => Analysis::new(program, options, wanted)?,
            None => Analysis::of_text(source, options, wanted)?,
        };
        let spelling = match (self.points, &tree) {
            (Points::Path, Some(program)) => Spelling::paths(&analysis.labels, program)?,
            _ => Spelling::positions(&analysis.labels),
        };
        let report = Report::new(source.name(), &analysis, spelling, palette);
        let state = analysis.final_state().filter(|_| shows(Part::State));
        let proof = (tree.as_ref().filter(|_| shows(Part::Derivation)))
            .map(|program| derivation::derive(program, &analysis, &report.spelling, options.implicit));
        if self.format == Format::Html {
            let mut part = html::Part::of_analysis(&analysis, &report.spelling)?;
            if state.is_some() || proof.is_some() {
                part.report(|out| self.print(&report, &[], state, proof, out))?;
            }
            return Ok(part.write(out)?);
        }
        Ok(stats::timed("print", || self.print(&report, parts, state, proof, out))?)
    }

    fn print(
        &self,
        report: &Report<'_>,
        parts: &[Part],
        state: Option<&State>,
        proof: Option<Proof>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self.format {
            Format::Json => report.json(out, state),
            Format::Tsv => report.tsv(out),
            Format::Dot => report.dot(out),
            Format::Latex => proof.map_or(Ok(()), |proof| proof.latex(out)),
            Format::Text | Format::Html => {
                report.title(out)?;
                if parts.contains(&Part::Flows) {
                    report.flows(out)?;
                }
                if parts.contains(&Part::PointsTo) {
                    report.points_to(out)?;
                }
                state.map_or(Ok(()), |state| report.state(out, state))?;
                proof.map_or(Ok(()), |proof| {
                    report.palette.heading(out, "abstract derivation").and_then(|()| proof.text(out))
                })
            }
        }
    }
}
