//! `eosin analyze`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::batch::Jobs;
use super::console::Console;
use super::inputs::Reading;
use super::options::RuleOptions;
use super::output::Destination;
use crate::analysis::{Analysis, Options, Wanted, Watch};
use crate::owhile::syntax::Program;
use crate::report::analysis::Report;
use crate::report::{Palette, Spelling, derivation};
use crate::text::{Error, Result};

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
    Latex,
}

impl Analyze {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let options = self.rules.options(console)?;
        let parts = self.parts()?;
        let inputs = self.reading.find(&self.paths, console);
        let mut output = self.destination.open(&inputs)?;
        let palette = output.palette;
        let separator = if self.format == Format::Text { "\n" } else { "" };
        let done =
            self.jobs.each_file(&inputs, console, (&mut output.writer, separator), |source, out| {
                self.analyze(&Program::parse(source)?, &options, &parts, palette, out)
            })?;
        if done.is_empty() { Ok(()) } else { output.finish() }
    }

    /// The parts to compute. One that the format cannot show is refused.
    fn parts(&self) -> Result<Vec<Part>> {
        use Part::*;
        let (always, on_request): (&[Part], &[Part]) = match self.format {
            Format::Text if self.show.is_empty() => (&[Flows, PointsTo, State], &[]),
            Format::Text => (&[], &[Flows, PointsTo, State, Derivation]),
            Format::Json => (&[Flows, PointsTo], &[State]),
            Format::Tsv | Format::Dot => (&[Flows], &[]),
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
        program: &Program,
        options: &Options,
        parts: &[Part],
        palette: Palette,
        out: &mut dyn Write,
    ) -> Outcome {
        let shows = |part| parts.contains(&part);
        let states = if shows(Part::Derivation) {
            derivation::check_size(program)?;
            Watch::EachStatement
        } else if shows(Part::State) {
            Watch::End
        } else {
            Watch::Nowhere
        };
        let points_to = shows(Part::PointsTo) || states != Watch::Nowhere;
        let analysis = Analysis::new(program, options, Wanted { points_to, states })?;
        let spelling = match self.points {
            Points::Position => Spelling::positions(&analysis.labels),
            Points::Path => Spelling::paths(&analysis.labels, program)?,
        };
        let report = Report { file: program.source.name(), analysis: &analysis, spelling, palette };
        let state = shows(Part::State).then(|| &analysis.after[&program.root()]);
        let proof = || derivation::derive(program, &analysis, &report.spelling, options.implicit);
        match self.format {
            Format::Json => report.json(out, state)?,
            Format::Tsv => report.tsv(out)?,
            Format::Dot => report.dot(out)?,
            Format::Latex => proof().latex(out)?,
            Format::Text => {
                report.title(out)?;
                if shows(Part::Flows) {
                    report.flows(out)?;
                }
                if shows(Part::PointsTo) {
                    report.points_to(out)?;
                }
                if let Some(state) = state {
                    report.state(out, state)?;
                }
                if shows(Part::Derivation) {
                    palette.heading(out, "abstract derivation")?;
                    proof().text(out)?;
                }
            }
        }
        Ok(())
    }
}
