//! `eosin taint`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::Console;
use super::inputs::Input;
use super::output::{Destination, Output};
use super::places::{Relative, folder_of};
use super::scanning::{Goal, Scanned, Scanning};
use super::{Outcome, Status};
use crate::policy::Level;
use crate::record::Runs;
use crate::report::findings::{Hidden, Report};
use crate::report::{html, sarif};
use crate::taint::{Baseline, Finding, Identity, Ignore};
use crate::text::{Error, count};

/// Find the sinks that sources reach
#[derive(Args)]
#[command(
    after_help = "Examples:\n  eosin taint examples/service\n  eosin taint examples/login.ow --source .password --sink .expected"
)]
pub(super) struct Taint {
    /// Report only the findings that this file does not have
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Accept all present findings, and record them in this file
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,

    /// Mark the findings that a run of `eosin record` has made, and list the flows that only it has. It can be repeated
    #[arg(long, value_name = "RUNS")]
    runs: Vec<PathBuf>,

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
        let read =
            |file: &PathBuf| Baseline::parse(&Input::file(file).read(|warning| console.warn(&warning))?);
        let accepted = self.baseline.as_ref().map(read).transpose()?;
        let (goal, runs) =
            (if self.no_witness { Goal::Findings } else { Goal::Witnesses }, self.read_runs(console)?);
        let mut scanned = self.scanning.run(goal, runs.as_ref(), console)?;
        let found = scanned.scan.findings.len();
        Ignore::apply(&scanned.scan.ignores, &mut scanned.scan.findings, &scanned.policy)
            .iter()
            .for_each(|warning| console.warn(warning));
        let not_ignored = scanned.scan.findings.len();
        self.apply_baseline(accepted, &mut scanned, console)?;
        let not_accepted = scanned.scan.findings.len();

        let Scanned { policy, scan, notes, coverage, mut inputs, files, excluded_files } = scanned;
        if scan.findings.iter().any(|finding| self.fail_on.is_met_by(policy.rules[finding.rule].severity)) {
            console.raise(Status::Found);
        }
        let (missed, mut findings): (Vec<_>, Vec<_>) =
            scan.findings.into_iter().partition(Finding::is_missed);
        // SARIF has an order of its own.
        if self.format != Format::Sarif {
            findings.sort_by_key(|finding| finding.run.is_none());
        }
        if self.require_entries && scan.entries.is_empty() {
            console.error(&Error::new("the scan found no entry point, and `--require-entries` asks for one"));
        }
        if self.format == Format::Sarif && findings.len() > sarif::MAX_RESULTS {
            console.error(&Error::new(format!(
                "SARIF holds only the {} most severe of {} findings",
                sarif::MAX_RESULTS,
                findings.len()
            )));
        }
        inputs.extend(
            self.baseline.iter().chain(&self.write_baseline).chain(&self.runs).map(|file| Input::file(file)),
        );
        let mut output = self.destination.open(&inputs)?.page_if(self.format == Format::Html, "taint");
        let hidden = Hidden {
            excluded_files,
            by_comments: found - not_ignored,
            by_baseline: not_ignored - not_accepted,
            as_merged: 0,
        };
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
                sarif::write(&mut output.writer, &report, &|file| relative.name(file))?;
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

    /// Takes out the findings that are `accepted`, or all if they are to be written.
    fn apply_baseline(
        &self,
        accepted: Option<Baseline>,
        scanned: &mut Scanned,
        console: &Console,
    ) -> Outcome {
        let Some(file) = self.baseline.as_ref().or(self.write_baseline.as_ref()) else { return Ok(()) };
        let relative = Relative::to(folder_of(file));
        let identity = |finding: &Finding| {
            Identity::new(finding, &scanned.policy, relative.name(finding.sink().source.name()))
        };
        let Some(mut accepted) = accepted else {
            let mut output = Output::file_besides(file, &scanned.inputs)?;
            output.writer.write_all(
                scanned
                    .scan
                    .findings
                    .drain(..)
                    .map(|finding| identity(&finding))
                    .collect::<Baseline>()
                    .to_json()
                    .as_bytes(),
            )?;
            return output.finish();
        };
        scanned.scan.findings.retain(|finding| !accepted.take(&identity(finding)));
        if accepted.left() > 0 {
            let warning = Error::in_file(
                &file.to_string_lossy(),
                format!("the baseline has {} that this scan did not find", count(accepted.left(), "finding")),
            );
            console.warn(&warning.with_hint("`--write-baseline` drops what is fixed"));
        }
        Ok(())
    }
}

impl Threshold {
    fn is_met_by(self, severity: Level) -> bool {
        severity as u8 >= self as u8
    }
}
