//! `eosin check`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum, value_parser};

use super::batch::Jobs;
use super::console::Console;
use super::inputs::Reading;
use super::options::RuleOptions;
use super::output::Destination;
use super::{Outcome, Status};
use crate::check::{Plan, Tally};
use crate::owhile::syntax::Program;
use crate::report::Palette;
use crate::report::check::Report;

/// Test the analysis against real runs
#[derive(Args)]
#[command(
    group(ArgGroup::new("programs").required(true).args(["paths", "random"])),
    after_help = "Examples:\n  eosin check examples/login.ow --show unseen\n  eosin check --random 10000 --seed 1"
)]
pub(super) struct Check {
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Generate N programs
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    random: Option<u32>,

    /// The seed of the programs and their inputs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How many choices of inputs to try on each program [default: 200, or 4 with --random]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    runs: Option<u64>,

    /// How many rules a run may apply [default: 100000 plus 10 for each term, or 2000 with --random]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(..=MAX_FUEL))]
    fuel: Option<u64>,

    /// What else to show
    #[arg(long, value_name = "PARTS", conflicts_with = "random")]
    show: Option<Part>,

    #[command(flatten)]
    rules: RuleOptions,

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

/// A checked run keeps its whole trace.
const MAX_FUEL: u64 = 100_000_000;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The static flows that no run made
    Unseen,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

impl Check {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let options = self.rules.options(console)?;
        let plan = |runs, fuel| Plan {
            options,
            runs: self.runs.unwrap_or(runs),
            fuel: self.fuel.unwrap_or(fuel),
            list_unseen: self.show.is_some(),
        };
        let inputs = self.reading.find(&self.paths, console);
        let mut output = self.destination.open(&inputs)?;
        let palette = output.palette;
        let statuses = if let Some(programs) = self.random {
            let (plan, mut total) = (plan(4, 2000), Tally::default());
            let check = |index| plan.check_generated(self.seed.wrapping_add(index as u64));
            self.jobs.in_order((programs as usize, "programs"), console, check, |tally| {
                total.add(tally?);
                Ok(())
            })?;
            vec![self.report(None, &plan, total, palette, &mut output.writer)?]
        } else {
            let separator = if self.format == Format::Text { "\n" } else { "" };
            self.jobs.each_file(&inputs, console, (&mut output.writer, separator), |source, out| {
                let program = Program::parse(source)?;
                let plan = plan(200, 100_000 + 10 * program.terms.len() as u64);
                Ok(self.report(Some(source.name()), &plan, plan.check(&program, self.seed)?, palette, out)?)
            })?
        };
        let Some(worst) = statuses.into_iter().max() else { return Ok(()) };
        console.raise(worst);
        output.finish()
    }

    fn report(
        &self,
        file: Option<&str>,
        plan: &Plan,
        mut tally: Tally,
        palette: Palette,
        out: &mut dyn Write,
    ) -> io::Result<Status> {
        tally.miss = tally.miss.map(|miss| miss.shrink(&plan.options));
        let report = Report { file, plan, tally: &tally };
        match self.format {
            Format::Text => report.text(out, palette)?,
            Format::Json => report.json(out)?,
        }
        Ok(if tally.miss.is_some() { Status::Found } else { Status::Clean })
    }
}
