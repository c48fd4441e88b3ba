//! `eosin run`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::inputs::Reading;
use super::monitoring::{Monitoring, warn_of_idle_patterns};
use super::output::Destination;
use crate::owhile::analysis::{Options, solve};
use crate::owhile::check::monitor::Roles;
use crate::owhile::monitor::{Cause, Effects, Method, Monitor, Named};
use crate::owhile::run::derivation::Derivation;
use crate::owhile::run::{self, Annotation, Layer, Settings, Trace, Value, WithFlows};
use crate::owhile::syntax::{Program, is_name};
use crate::report::html;
use crate::report::run::Report;
use crate::scan::Listener;
use crate::text::{Error, Result};

/// Run an O'While program under the instrumented semantics
#[derive(Args)]
#[command(
    after_help = "Example:\n  eosin run examples/list.ow --input length=2 --input item=7 --show state,flows"
)]
pub(super) struct Run {
    /// A file, or - for standard input
    file: PathBuf,

    /// The value of an input: true, false or an integer
    #[arg(long = "input", value_name = "NAME=VALUE", value_parser = parse_input)]
    inputs: Vec<(String, Value)>,

    /// How many rules the run may apply
    #[arg(long, value_name = "N", default_value_t = Settings::default().fuel)]
    fuel: u64,

    /// What to show [default: state,flows; for LaTeX: derivation]
    #[arg(long, value_delimiter = ',', value_name = "PARTS")]
    show: Vec<Part>,

    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    monitoring: Monitoring,
}

/// A loop that never ends makes a million.
const MAX_UNASKED_FLOWS: usize = 200;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    State,
    Flows,
    Trace,
    Derivation,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Html,
    Latex,
}

impl Run {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let input = self.reading.find_one(&self.file, console)?;
        let program = input.program(console)?;
        let settings = self.settings(&program, console)?;
        let is_page = self.format == Format::Html;
        let mut output = self.destination.open(&[input])?.page_if(is_page, "run");

        let trace = if self.shows(Part::Trace) { Trace::recording() } else { Trace::default() };
        let mut passes = Layer { below: WithFlows::on(trace), above: Derivation::new(is_page) };
        // Only the passes that are shown run, since each keeps something for every write.
        let roles = self.roles(&program, console)?;
        let (ended, leak) = if self.shows(Part::Derivation) {
            run_with(&program, &settings, roles, &mut passes)
        } else if self.shows(Part::Flows) {
            run_with(&program, &settings, roles, &mut passes.below)
        } else {
            run_with(&program, &settings, roles, &mut passes.below.below.below.below)
        }?;
        // A page has views of its own for these two, and the rest is its report.
        let is_printed = |part| !is_page && self.shows(part);
        let derivation = is_printed(Part::Derivation).then(|| passes.above.judgements());
        let report = Report {
            run: &ended,
            leak: &leak,
            shows_state: self.shows(Part::State),
            flows: is_printed(Part::Flows).then(|| passes.below.above.made()),
            max_flows: if self.show.is_empty() { MAX_UNASKED_FLOWS } else { usize::MAX },
            trace: passes.below.trace().atoms(),
            derivation: derivation.transpose().map_err(|error| error.about(program.source.name()))?,
        };
        let problem = match &ended.outcome {
            run::Outcome::Ok => None,
            run::Outcome::Aborted(error) if ended.lacks_an_input => {
                Some(error.clone().with_hint("`--input NAME=VALUE` gives it one"))
            }
            run::Outcome::Aborted(error) => Some(error.clone()),
            run::Outcome::Stopped => leak.last().map(|sink| {
                Error::at(
                    &program.source,
                    program.offset(sink.term),
                    "the monitor stopped the run before a secret reached this sink",
                )
            }),
            run::Outcome::OutOfFuel => {
                let message = format!("no fuel left after {} rules", self.fuel);
                Some(Error::in_file(program.source.name(), message).with_hint("`--fuel` allows more"))
            }
        };
        problem.iter().for_each(|problem| console.finding(problem));
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Latex => report.latex(&mut output.writer)?,
            Format::Html => {
                let mut part = html::Part::of_run(&ended, passes.below.above.made(), &passes.above)?;
                part.report(|out| report.text(out, output.palette))?;
                problem.iter().for_each(|problem| part.note(html::sentence("The run stops", problem)));
                part.write(output.out())?;
            }
        }
        output.finish_page(console)
    }

    fn shows(&self, part: Part) -> bool {
        match self.format {
            Format::Json if part == Part::Flows => true,
            Format::Html if part != Part::Trace => true,
            _ if !self.show.is_empty() => self.show.contains(&part),
            Format::Latex => part == Part::Derivation,
            Format::Text | Format::Json | Format::Html => matches!(part, Part::State | Part::Flows),
        }
    }

    fn roles(&self, program: &Program, console: &Console) -> Result<Option<Roles>> {
        let roles = self.monitoring.roles()?;
        roles.iter().for_each(|roles| warn_of_idle_patterns(roles, program, console));
        if self.monitoring.monitor && roles.is_none() {
            return Err(Error::new("`--monitor` needs `--source` and `--sink`"));
        }
        Ok(roles)
    }

    fn settings(&self, program: &Program, console: &Console) -> Result<Settings> {
        let variables: rustc_hash::FxHashSet<_> =
            program.iter().filter_map(|(_, term)| term.variable()).collect();
        let mut settings = Settings { fuel: self.fuel, ..Settings::default() };
        for (name, value) in &self.inputs {
            if !program.names.find(name).is_some_and(|name| variables.contains(&name)) {
                console.warn(&Error::in_file(
                    program.source.name(),
                    format!("the program has no variable `{name}`"),
                ));
            } else if settings.inputs.insert(name.clone(), *value).is_some_and(|earlier| earlier != *value) {
                return Err(Error::new(format!("the input `{name}` is given two values")));
            }
        }
        Ok(settings)
    }
}

/// Runs the program, under the monitor if there are sources and sinks. Gives the way of the secret if that stops it.
fn run_with<'p>(
    program: &'p Program,
    settings: &Settings,
    roles: Option<Roles>,
    passes: &mut impl Annotation,
) -> Result<(run::Run<'p>, Vec<Cause>)> {
    let Some(Roles { sources, sinks }) = roles else {
        return Ok((run::run(program, settings, passes), Vec::new()));
    };
    let effects = Effects::new(program, &solve(program, &Options::default(), false)?);
    let [sources, sinks] = [sources, sinks].map(|patterns| Named::of(&patterns, program));
    Monitor { effects: &effects, sources: &sources, sinks: &sinks, method: Method::Hybrid }
        .run(program, settings, passes)
}

fn parse_input(text: &str) -> Result<(String, Value), &'static str> {
    let (name, value) = text
        .split_once('=')
        .filter(|(name, _)| is_name(name.trim()))
        .ok_or("write NAME=VALUE, as in `k=7`")?;
    let value =
        value.trim().parse().map(Value::Boolean).or_else(|_| value.trim().parse().map(Value::Integer));
    Ok((name.trim().to_owned(), value.map_err(|_| "a value is `true`, `false` or a 64-bit integer")?))
}
