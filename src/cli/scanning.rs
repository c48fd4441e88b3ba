//! What `taint`, `entries` and `unmodelled` share: finding the files, and following the sources through them.

use std::path::{Path, PathBuf};

use clap::Args;
use rustc_hash::FxHashSet;

use super::Outcome;
use super::batch::Jobs;
use super::console::Console;
use super::inputs::{Input, Reading, by_language};
use super::options::Refinements;
use super::places::Exclusions;
use super::policy::PolicyOptions;
use super::project::ProjectOptions;
use crate::base::stats;
use crate::graph::{Graph, node_marks};
use crate::js::Analyzer;
use crate::js::record::{Plan, Runs};
use crate::load::spelled_out;
use crate::owhile::analysis::solve;
use crate::owhile::explain::WitnessSearch;
use crate::owhile::syntax::Program;
use crate::policy::Policy;
use crate::report::notes::Note;
use crate::taint::{Coverage, Ignore, Scan, add_surroundings, compare, scan, scan_javascript};
use crate::text::{Error, Source};

#[derive(Args)]
pub(super) struct Scanning {
    /// Files, folders, or - for standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,

    /// Leave out files, as a line of .gitignore would. One that others import is still followed
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,

    #[command(flatten)]
    refinements: Refinements,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    policy: PolicyOptions,

    #[command(flatten)]
    project: ProjectOptions,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Entries,
    Findings,
    /// Findings, and for O'While the runs that confirm them.
    Witnesses,
}

pub(super) struct Scanned {
    pub(super) policy: Policy,
    pub(super) scan: Scan,
    pub(super) notes: Vec<Note>,
    /// Only JavaScript has it.
    pub(super) coverage: Option<Coverage>,
    /// All that was read, the policy too.
    pub(super) inputs: Vec<Input>,
    pub(super) files: usize,
    pub(super) excluded_files: usize,
}

impl Scanning {
    pub(super) fn run(&self, goal: Goal, runs: Option<&Runs>, console: &Console) -> Outcome<Scanned> {
        let (policy, policy_file) = self.policy.load(&self.paths[0], console)?;
        let exclusions =
            Exclusions::new(policy.exclude.iter().chain(&self.exclude), &self.paths, policy_file.as_deref())?;
        let (excluded, inputs): (Vec<_>, Vec<_>) = self
            .reading
            .find(&self.paths, console)
            .into_iter()
            .partition(|input| exclusions.has(&input.name));
        let (mut programs, scripts) = by_language(&inputs);
        if goal == Goal::Entries && !std::mem::take(&mut programs).is_empty() && scripts.is_empty() {
            return Err(Error::new("only JavaScript has entry points").into());
        }
        if !programs.is_empty() && policy.patterns().all(|(_, pattern)| pattern.is_built_in) {
            let error = Error::new("there is nothing to look for in O'While")
                .with_hint("give `--source` and `--sink`, or `--policy`");
            if scripts.is_empty() {
                return Err(error.into());
            }
            console.warn(&error);
            programs.clear();
        }
        let mut all = Scanned {
            policy,
            scan: Scan::default(),
            notes: Vec::new(),
            coverage: None,
            inputs,
            files: 0,
            excluded_files: excluded.len(),
        };
        if !scripts.is_empty() {
            self.refinements.refuse_for_javascript()?;
            let analyzer =
                Analyzer::new(&all.policy)?.for_entries(goal == Goal::Entries).for_runs(runs.is_some());
            let plan = runs.map(|_| Plan::new(&all.policy, &analyzer));
            let (solution, read) = self.project.analyze(scripts, analyzer, console)?;
            (all.files, all.notes) = (read.len(), Note::all(&solution));
            all.scan = scan_javascript(&solution);
            if let Some((runs, plan)) = runs.zip(plan) {
                let absolute = |path: &Path| path.canonicalize().unwrap_or_else(|_| spelled_out(path));
                let unused = compare(runs, (&mut all.scan, &solution, &all.policy), &absolute);
                let unwatched = plan.unwatched().filter(|(id, _)| solution.matched.contains(id));
                all.notes.extend(Note::of_runs(
                    runs,
                    unused,
                    unwatched.map(|(id, pattern)| (&all.policy.rules[id.rule], pattern)),
                ));
            }
            add_surroundings(&mut all.scan.findings);
            all.scan.entries.retain(|entry| !exclusions.has(&entry.file));
            let unread = excluded.iter().filter(|file| !read.iter().any(|own| own.name == file.name)).count();
            all.coverage = Some(Coverage::of(&solution, unread, all.scan.entries.len()));
            if all.policy.waits_for_requests() {
                all.notes.extend(Note::of_blindness(&solution));
            }
            all.inputs.extend(read);
        } else if !programs.is_empty() {
            self.project.refuse_without_javascript()?;
            if runs.is_some() {
                return Err(Error::new("`--runs` applies to JavaScript only").into());
            }
        }
        let scan_one = |source: &Source| self.scan_owhile(source, &all.policy, goal == Goal::Witnesses);
        self.jobs.each_source(&programs, console, scan_one, |scan| {
            all.scan.add(scan);
            all.files += 1;
            Ok(())
        })?;
        all.scan.findings.retain(|finding| !exclusions.has(finding.sink().source.name()));
        all.scan.ignores.retain(|ignore| !exclusions.has(ignore.source.name()));
        all.inputs.extend(excluded.into_iter().chain(policy_file.as_deref().map(Input::file)));
        all.warn_of_idle_patterns(console);
        Ok(all)
    }

    fn scan_owhile(&self, source: &Source, policy: &Policy, with_witnesses: bool) -> Outcome<Scan> {
        let program = Program::parse(source)?;
        let solved = solve(&program, &self.refinements.options(), false)?;
        let graph = Graph::new(&solved.edges, solved.labels.len());
        let mut witnesses = WitnessSearch::new(&program, &solved.labels);
        let search = |ways: &_, sinks: &_| {
            if with_witnesses { witnesses.search(&graph, ways, sinks) } else { Vec::new() }
        };
        let found = stats::timed("taint", || {
            scan(&graph, &solved.labels, (policy, &node_marks(&solved, &graph, policy)), search)
        });
        Ok(Scan { ignores: Ignore::in_owhile(source), ..found })
    }
}

impl Scanned {
    fn warn_of_idle_patterns(&self, console: &Console) {
        // Rules can share a source.
        let mut warned = FxHashSet::default();
        for (id, pattern) in
            self.policy.patterns().filter(|(_, pattern)| self.files > 0 && !pattern.is_built_in)
        {
            if !self.scan.matched.contains(&id) && warned.insert((id.role, &pattern.text)) {
                console.warn(&pattern.error(format!(
                    "the {} `{}` matches nothing",
                    id.role.word(),
                    pattern.text
                )));
            }
        }
    }
}
