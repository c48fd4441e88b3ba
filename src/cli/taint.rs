//! `eosin taint`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::Console;
use super::inputs::Input;
use super::output::{Destination, Output, refuse_if_incomplete};
use super::scanning::Scanning;
use super::{Outcome, Status};
use crate::js::record::Runs;
use crate::load::folder_of;
use crate::policy::Level;
use crate::report::findings::{Hidden, Report};
use crate::report::{html, sarif};
use crate::scan::places::Relative;
use crate::scan::{Goal, Listener, Scanned, Scanner};
use crate::taint::{Acceptance, Finding};
use crate::text::Error;

/// Scan a project for untrusted data that reaches a dangerous call
#[derive(Args)]
#[command(
    after_help = "Examples:\n  eosin taint examples/service\n  eosin taint examples/login.ow --source .password --sink .expected"
)]
pub(super) struct Taint {
    /// Report only the findings that this file does not have
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Report only the findings that are new since the current branch left this git revision
    #[arg(long, value_name = "REF", conflicts_with = "write_baseline")]
    since: Option<String>,

    /// Accept all present findings, and record them in this file
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,

    /// A file from `eosin record`: mark the findings that really happened, and list what the scan has missed. It can be repeated
    #[arg(long, value_name = "RUNS")]
    runs: Vec<PathBuf>,

    /// In SARIF, also list the findings that a comment or the baseline accepts, with `suppressions`
    #[arg(long)]
    include_suppressed: bool,

    /// The least severity that gives exit status 1
    #[arg(long, value_enum, value_name = "SEVERITY", default_value_t)]
    fail_on: Threshold,

    /// Exit with status 2 if the scan finds no entry point in JavaScript
    #[arg(long)]
    require_entries: bool,

    /// Has no effect, since objects are never merged
    #[arg(long, hide = true)]
    skip_merged: bool,

    /// Do not search for runs that confirm the findings in O'While
    #[arg(long)]
    no_witness: bool,

    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    scanning: Scanning,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Dot,
    Sarif,
    Html,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Threshold {
    #[default]
    Note,
    Warning,
    Error,
    Never,
}

impl Taint {
    pub(super) fn run(self, console: &Console) -> Outcome {
        if self.include_suppressed && self.format != Format::Sarif {
            return Err(Error::new("`--include-suppressed` needs `--format sarif`").into());
        }
        let scanner =
            Scanner { baseline: self.baseline.clone(), since: self.since.clone(), ..self.scanning.scanner() };
        let (goal, runs) =
            (if self.no_witness { Goal::Findings } else { Goal::Witnesses }, self.read_runs(console)?);
        let mut scanned = scanner.find(goal, runs.as_ref(), console)?;
        if self.require_entries && scanned.scan.entries.is_empty() {
            console.error(&Error::new("the scan found no entry point, and `--require-entries` asks for one"));
        }
        if let Some(file) = &self.write_baseline {
            refuse_if_incomplete(file, console)?;
            let mut output = Output::file_besides(file, &scanned.inputs)?;
            output.writer.write_all(scanned.accept_all(file).to_json().as_bytes())?;
            output.finish()?;
        }

        let Scanned { policy, scan, notes, coverage, mut inputs, files, excluded_files, .. } = scanned;
        let accepted = || scan.findings.iter().filter_map(|finding| finding.accepted.as_ref());
        let by_baseline = accepted().filter(|why| matches!(why, Acceptance::Baseline)).count();
        let by_history = accepted().filter(|why| matches!(why, Acceptance::History)).count();
        let hidden = Hidden {
            excluded_files,
            by_comments: accepted().count() - by_baseline - by_history,
            by_baseline,
            by_since: self.since.as_ref().map(|_| by_history),
            as_merged: 0,
        };
        let is_open = |finding: &Finding| finding.accepted.is_none();
        if scan
            .findings
            .iter()
            .any(|finding| is_open(finding) && self.fail_on.is_met_by(policy.rules[finding.rule].severity))
        {
            console.raise(Status::Found);
        }
        let (mut missed, mut findings): (Vec<_>, Vec<_>) =
            scan.findings.into_iter().partition(Finding::is_missed);
        missed.retain(is_open);
        // SARIF numbers equal findings before it leaves any out, and has an order of its own.
        if self.format != Format::Sarif {
            findings.retain(is_open);
            findings.sort_by_key(|finding| finding.run.is_none());
        }
        let results = findings.iter().filter(|finding| self.include_suppressed || is_open(finding)).count();
        if self.format == Format::Sarif && results > sarif::MAX_RESULTS {
            console.error(&Error::new(format!(
                "SARIF holds only the {} most severe of {} findings",
                sarif::MAX_RESULTS,
                results
            )));
        }
        inputs.extend(
            self.baseline.iter().chain(&self.write_baseline).chain(&self.runs).map(|file| Input::file(file)),
        );
        self.destination.refuse_if_nothing_was_read(files, console)?;
        let mut output = self.destination.open(&inputs)?.page_if(self.format == Format::Html, "taint");
        let report = Report {
            policy: &policy,
            findings: &findings,
            missed: runs.map(|_| &missed[..]),
            incomplete: &console.errors(),
            notes: &notes,
            files,
            hidden,
            coverage,
        };
        match self.format {
            Format::Text => report.text(&mut output.writer, output.palette)?,
            Format::Json => report.json(&mut output.writer)?,
            Format::Dot => report.dot(&mut output.writer)?,
            Format::Html => html::Part::of_findings(&report).write(output.out())?,
            Format::Sarif => {
                let relative = Relative::in_project(&self.scanning.paths[0]);
                let names = sarif::Names {
                    real: &|file| relative.name(file),
                    shown: &|file| relative.as_linked(file),
                };
                sarif::write(&mut output.writer, &report, &names, self.include_suppressed)?;
            }
        }
        output.finish_page(console)
    }

    fn read_runs(&self, console: &Console) -> Outcome<Option<Runs>> {
        let mut runs = Runs::default();
        for file in &self.runs {
            let source = Input::file(file).read(|warning| console.warn(&warning))?;
            runs.add(&source, &folder_of(file))?.inspect(|warning| console.warn(warning));
        }
        Ok((!self.runs.is_empty()).then_some(runs))
    }
}

impl Threshold {
    fn is_met_by(self, severity: Level) -> bool {
        severity as u8 >= self as u8
    }
}
