//! `eosin check`

use std::io::Write;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum, value_parser};

use super::batch::Jobs;
use super::console::Console;
use super::inputs::{Input, Language, Reading, by_language};
use super::monitoring::Monitoring;
use super::options::RuleOptions;
use super::output::{Destination, Output};
use super::project::ProjectOptions;
use super::{Outcome, Status};
use crate::js_check;
use crate::owhile::check::{Plan, Tally, generate, monitor};
use crate::owhile::monitor::Method;
use crate::owhile::syntax::Program;
use crate::report::check::Report;
use crate::report::{self, Palette, check_js, html};
use crate::scan::Listener;
use crate::text::{Error, Result, count};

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

    /// How many choices of inputs to try on each program [default: 200, for JavaScript 20, and 4 with --random]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    runs: Option<u64>,

    /// How many rules a run may apply [default: 100000 plus 10 for each term, or 2000 with --random]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(..=MAX_FUEL))]
    fuel: Option<u64>,

    /// What else to show
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    show: Vec<Part>,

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

    #[command(flatten)]
    project: ProjectOptions,

    #[command(flatten)]
    monitoring: Monitoring,

    /// Test a monitor that ignores the branches that are not taken, to see it fail
    #[arg(long, requires = "monitor")]
    without_static_step: bool,
}

/// A checked run keeps its whole trace.
const MAX_FUEL: u64 = 100_000_000;
const FILE_RUNS: u64 = 200;
const RANDOM_RUNS: u64 = 4;
const RANDOM_FUEL: u64 = 2000;

fn fuel_for(program: &Program) -> u64 {
    100_000 + 10 * program.terms.len() as u64
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The static flows that no run made
    Unseen,
    /// The generated program, with `--random 1`
    Program,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Html,
}

impl Check {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let inputs = self.reading.find(&self.paths, console);
        let (programs, scripts) = by_language(&inputs);
        let is_javascript =
            !scripts.is_empty() || self.random.is_some() && self.reading.language == Some(Language::Js);
        self.validate(is_javascript)?;
        let mut output = self.destination.open(&inputs)?.page_if(self.format == Format::Html, "check");
        let mut statuses = Vec::new();
        if self.monitoring.monitor {
            statuses = self.monitor(&programs, console, &mut output)?;
        } else if !programs.is_empty() || !is_javascript {
            statuses = self.owhile(&programs, console, &mut output)?;
        }
        if is_javascript {
            statuses.push(self.javascript(scripts, console, &mut output)?);
        }
        let Some(worst) = statuses.into_iter().max() else { return Ok(()) };
        console.raise(worst);
        output.finish_page(console)
    }

    fn validate(&self, is_javascript: bool) -> Result<()> {
        if !self.show.is_empty() && self.random.is_some_and(|programs| programs > 1) {
            return Err(
                Error::new("`--show` is about one program").with_hint("use `--random 1` with its seed")
            );
        }
        if self.show.contains(&Part::Program) && (self.random.is_none() || self.format != Format::Text) {
            return Err(Error::new("`--show program` needs `--random 1`, and text"));
        }
        if self.monitoring.monitor
            && (is_javascript
                || self.format == Format::Html
                || !self.show.is_empty()
                || !self.rules.is_default())
        {
            return Err(Error::new(
                "`--monitor` is for O'While with the plain rules, and prints text or JSON with no `--show`",
            ));
        }
        if is_javascript && self.fuel.is_some() {
            return Err(Error::new("`--fuel` applies to O'While only"));
        }
        if is_javascript {
            self.rules.refuse_for_javascript()
        } else {
            self.project.options().refuse_without_javascript()
        }
    }

    fn owhile(&self, inputs: &[Input], console: &Console, output: &mut Output) -> Outcome<Vec<Status>> {
        let (options, palette) = (self.rules.options(console)?, output.palette);
        let lists_flows = self.show.contains(&Part::Unseen) || self.format == Format::Html;
        let plan = |runs, fuel| Plan {
            options,
            runs: self.runs.unwrap_or(runs),
            fuel: self.fuel.unwrap_or(fuel),
            lists_flows,
        };
        let Some(programs) = self.random else {
            let separator = if self.format == Format::Text { "\n" } else { "" };
            return self.jobs.each_file(inputs, console, (output.out(), separator), |source, out| {
                let program = Program::parse(source)?;
                let plan = plan(FILE_RUNS, fuel_for(&program));
                self.report(Some(source.name()), &plan, plan.check(&program, self.seed)?, palette, out)
            });
        };
        if self.show.contains(&Part::Program) {
            writeln!(output.writer, "{}", generate(&mut fastrand::Rng::with_seed(self.seed)))?;
        }
        let plan = plan(RANDOM_RUNS, RANDOM_FUEL);
        let total = self.generated(programs, console, |seed| plan.check_generated(seed), Tally::add)?;
        Ok(vec![self.report(None, &plan, total, palette, output.out())?])
    }

    fn monitor(&self, inputs: &[Input], console: &Console, output: &mut Output) -> Outcome<Vec<Status>> {
        let (roles, palette) = (self.monitoring.roles()?, output.palette);
        let method = if self.without_static_step { Method::WithoutStaticStep } else { Method::Hybrid };
        let plan = |pairs, fuel| monitor::Plan {
            method,
            pairs: self.runs.unwrap_or(pairs),
            fuel: self.fuel.unwrap_or(fuel),
            roles: roles.clone(),
        };
        let report =
            |file: Option<&str>, plan: &monitor::Plan, mut tally: monitor::Tally, out: &mut dyn Write| {
                tally.violation = tally.violation.map(|violation| plan.shrink(violation));
                let report = report::monitor::Report { file, tally: &tally };
                if self.format == Format::Json { report.json(out) } else { report.text(out, palette) }?;
                Ok(if tally.violation.is_some() { Status::Found } else { Status::Clean })
            };
        let Some(programs) = self.random else {
            let separator = if self.format == Format::Text { "\n" } else { "" };
            return self.jobs.each_file(inputs, console, (output.out(), separator), |source, out| {
                let program = Program::parse(source)?;
                let plan = plan(FILE_RUNS, fuel_for(&program));
                report(Some(source.name()), &plan, plan.check(&program, self.seed)?, out)
            });
        };
        let plan = plan(RANDOM_RUNS, RANDOM_FUEL);
        let total =
            self.generated(programs, console, |seed| plan.check_generated(seed), monitor::Tally::add)?;
        Ok(vec![report(None, &plan, total, output.out())?])
    }

    fn javascript(&self, inputs: Vec<Input>, console: &Console, output: &mut Output) -> Outcome<Status> {
        let checker =
            js_check::Checker::new(self.runs.unwrap_or(if self.random.is_some() { 4 } else { 20 }))?;
        let (title, mut tally) = match self.random {
            Some(programs) => {
                if self.show.contains(&Part::Program) {
                    check_js::program(&mut output.writer, output.palette, &js_check::generate(self.seed)?)?;
                }
                let check = |seed| checker.check_generated(&self.project.options().budget(), seed);
                (
                    count(programs as usize, "generated program"),
                    self.generated(programs, console, check, js_check::Tally::add)?,
                )
            }
            None => {
                let title = if let [only] = &inputs[..] {
                    only.name.clone()
                } else {
                    count(inputs.len(), "JavaScript file")
                };
                (
                    title,
                    checker.check(
                        &mut self.project.options().project(inputs, console),
                        &self.project.options().budget(),
                        self.seed,
                    )?,
                )
            }
        };
        tally.errors.iter().for_each(|error| console.error(error));
        tally.miss = tally.miss.map(|miss| checker.shrink(miss, &self.project.options().budget()));
        let report =
            check_js::Report { title: &title, tally: &tally, list_unseen: self.show.contains(&Part::Unseen) };
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Html => {
                let mut part = html::Part::of_javascript_check(&tally, &checker.policy);
                part.report(|out| report.text(out, output.palette))?;
                let miss = tally.miss.as_ref().map(html::Part::of_javascript_miss);
                miss.iter().chain([&part]).try_for_each(|part| part.write(output.out()))?;
            }
        }
        Ok(if tally.miss.is_some() { Status::Found } else { Status::Clean })
    }

    /// Checks the program of each seed, and adds up the results.
    fn generated<T: Send>(
        &self,
        programs: u32,
        console: &Console,
        check: impl Fn(u64) -> Result<T> + Sync,
        add: impl Fn(&mut T, T),
    ) -> Outcome<T> {
        let mut total = check(self.seed)?;
        let later = |index| check(self.seed.wrapping_add(index as u64 + 1));
        self.jobs.in_order((programs as usize - 1, "programs"), console, later, |tally| {
            add(&mut total, tally?);
            Ok(())
        })?;
        Ok(total)
    }

    fn report(
        &self,
        file: Option<&str>,
        plan: &Plan,
        mut tally: Tally,
        palette: Palette,
        out: &mut dyn Write,
    ) -> Outcome<Status> {
        tally.miss = tally.miss.map(|miss| miss.shrink(&plan.options));
        let report = Report { file, plan, tally: &tally, list_unseen: self.show.contains(&Part::Unseen) };
        match self.format {
            Format::Text => report.text(out, palette)?,
            Format::Json => report.json(out)?,
            Format::Html => {
                // Of generated programs, the page shows the one with a miss, or else the first.
                let of_miss = tally.miss.as_ref().filter(|_| file.is_none());
                let of_miss = of_miss.map(|miss| miss.listing(&plan.options)).transpose()?;
                let listing = of_miss.as_ref().or(tally.listing.as_ref());
                let mut part = listing.map(html::Part::of_listing).transpose()?.unwrap_or_default();
                part.report(|out| report.text(out, palette))?;
                part.write(out)?;
            }
        }
        Ok(if tally.miss.is_some() { Status::Found } else { Status::Clean })
    }
}
