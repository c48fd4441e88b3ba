//! The command line: the only layer that knows about flags and terminals, and writes results.

mod analyze;
mod batch;
mod certify;
mod check;
mod completions;
mod console;
mod entries;
mod explain;
mod facts;
mod inputs;
mod lsp;
mod monitoring;
mod options;
mod output;
mod policy;
mod project;
mod prompt;
mod query;
mod record;
mod rule;
mod run;
mod scanning;
mod taint;
mod unmodelled;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use console::Console;

use crate::base::stats;
use crate::report;
use crate::scan::Listener;
use crate::text::Error;

/// Runs the `eosin` binary. It is not part of the library's API.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console::new();
    if arguments.stats {
        stats::turn_on();
    }
    let outcome = match arguments.command {
        Command::Analyze(command) => command.run(&console),
        Command::Run(command) => command.run(&console),
        Command::Check(command) => command.run(&console),
        Command::Query(command) => command.run(&console),
        Command::Explain(command) => command.run(&console),
        Command::Taint(command) => command.run(&console),
        Command::Record(command) => command.run(&console),
        Command::Entries(command) => command.run(&console),
        Command::Lsp(command) => command.run(),
        Command::Rule(command) => command.run(&console),
        Command::Policy(command) => command.run(&console),
        Command::Unmodelled(command) => command.run(&console),
        Command::Facts(command) => command.run(&console),
        Command::Certify(command) => command.run(&console),
        Command::Completions(command) => command.run(),
    };
    match outcome {
        Ok(()) => {}
        Err(Failure::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(Failure::Write(error)) => console.error(&Error::new(format!("cannot write the output: {error}"))),
        Err(Failure::Input(error)) => console.error(&error),
    }
    // There is nowhere to report that standard error is closed.
    let _ = report::stats::text(&mut io::stderr().lock());
    ExitCode::from(console.status() as u8)
}

/// Finds injection flaws in Node.js projects, and shows the path of each. Start with `eosin taint .`
#[derive(Parser)]
#[command(name = "eosin", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Show time and tuples for each phase and rule, on standard error
    #[arg(long, global = true)]
    stats: bool,
}

const EXIT_STATUS: &str = "\
Exit status:
  0  done, and nothing found
  1  a finding, a missed flow, or a run that aborted, ran out of fuel or was stopped
  2  bad usage, bad input, or a limit that left the answer incomplete";

#[derive(Subcommand)]
enum Command {
    #[command(alias = "scan")]
    Taint(taint::Taint),
    Rule(rule::Rule),
    Entries(entries::Entries),
    Unmodelled(unmodelled::Unmodelled),
    Record(record::Record),
    Lsp(lsp::Lsp),
    Policy(policy::ShowPolicy),
    Query(query::Query),
    Explain(explain::Explain),
    Facts(facts::Facts),
    Analyze(analyze::Analyze),
    Run(run::Run),
    Check(check::Check),
    Certify(certify::Certify),
    Completions(completions::Completions),
}

/// The exit status. A command ends with the worst that it met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Found = 1,
    Failed = 2,
}

/// Why a command stopped early.
enum Failure {
    Input(Error),
    Write(io::Error),
}

type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}
