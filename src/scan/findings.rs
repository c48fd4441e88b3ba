//! Finds the files, and follows the sources through them.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::files::{by_language, find};
use super::listener::Listener;
use super::places::Exclusions;
use super::scanner::Scanner;
use crate::base::{in_order, stats};
use crate::graph::{Graph, node_marks};
use crate::js::record::{Plan, Runs};
use crate::js::{Analyzer, Depth, Solution};
use crate::load::{Input, Language, spelled_out};
use crate::owhile::analysis::solve;
use crate::owhile::explain::WitnessSearch;
use crate::owhile::syntax::Program;
use crate::policy::Policy;
use crate::report::notes::Note;
use crate::taint::{Coverage, Ignore, Scan, add_surroundings, compare, scan, scan_javascript};
use crate::text::{Error, Result, Source};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Entries,
    Findings,
    /// Findings, and for O'While the runs that confirm them.
    Witnesses,
    /// Findings, and the packages of the calls that have no model.
    Guesses,
    /// All that queries can ask.
    Survey,
}

pub(crate) struct Scanned {
    pub(crate) policy: Policy,
    pub(super) policy_file: Option<PathBuf>,
    pub(crate) scan: Scan,
    pub(crate) notes: Vec<Note>,
    /// Only JavaScript has it.
    pub(crate) coverage: Option<Coverage>,
    /// All that was read, the policy too.
    pub(crate) inputs: Vec<Input>,
    pub(crate) files: usize,
    pub(crate) excluded_files: usize,
}

impl Scanner {
    pub(crate) fn run(&self, goal: Goal, runs: Option<&Runs>, listener: &dyn Listener) -> Result<Scanned> {
        self.run_with(self.policy.load(&self.paths[0], listener)?, goal, runs, listener)
    }

    pub(super) fn run_with(
        &self,
        (policy, policy_file): (Policy, Option<PathBuf>),
        goal: Goal,
        runs: Option<&Runs>,
        listener: &dyn Listener,
    ) -> Result<Scanned> {
        let exclusions =
            Exclusions::new(policy.exclude.iter().chain(&self.exclude), &self.paths, policy_file.as_deref())?;
        let (excluded, inputs): (Vec<_>, Vec<_>) =
            self.files(listener).into_iter().partition(|input| exclusions.has(&input.name));
        let (mut programs, scripts) = by_language(&inputs);
        if goal == Goal::Entries && !std::mem::take(&mut programs).is_empty() && scripts.is_empty() {
            return Err(Error::new("only JavaScript has entry points"));
        }
        if !programs.is_empty() && policy.patterns().all(|(_, pattern)| pattern.is_built_in) {
            let error = Error::new("there is nothing to look for in O'While")
                .with_hint("give `--source` and `--sink`, or `--policy`");
            if scripts.is_empty() {
                return Err(error);
            }
            listener.warn(&error);
            programs.clear();
        }
        let mut all = Scanned {
            policy,
            policy_file,
            scan: Scan::default(),
            notes: Vec::new(),
            coverage: None,
            inputs,
            files: 0,
            excluded_files: excluded.len(),
        };
        if !scripts.is_empty() {
            let (solution, read) = self.scan_scripts(scripts, goal, runs, &mut all, listener)?;
            all.scan.entries.retain(|entry| !exclusions.has(&entry.file));
            let unread = excluded.iter().filter(|file| !read.iter().any(|own| own.name == file.name)).count();
            all.coverage = Some(Coverage::of(&solution, unread, all.scan.entries.len()));
            if all.policy.waits_for_requests() {
                all.notes.extend(Note::of_blindness(&solution));
            }
            all.inputs.extend(read);
            all.scan.survey = solution.survey.map(|survey| (survey, solution.sources));
        } else if !programs.is_empty() {
            self.javascript.refuse_without_javascript()?;
            if runs.is_some() {
                return Err(Error::new("`--runs` applies to JavaScript only"));
            }
        }
        self.scan_programs(&programs, goal, &mut all, listener)?;
        all.scan.findings.retain(|finding| !exclusions.has(finding.sink().source.name()));
        all.scan.ignores.retain(|ignore| !exclusions.has(ignore.source.name()));
        all.inputs.extend(excluded.into_iter().chain(all.policy_file.as_deref().map(Input::file)));
        all.warn_of_idle_patterns(listener);
        Ok(all)
    }

    /// With those that have a text and are not on the disk yet.
    fn files(&self, listener: &dyn Listener) -> Vec<Input> {
        let is_wanted = |file: &&PathBuf| {
            !file.exists()
                && Language::of(file) == Some(Language::Js)
                && self.paths.iter().any(|path| file.starts_with(spelled_out(path)))
        };
        let new = self.javascript.unsaved.keys().filter(is_wanted).map(|file| Input::file(file));
        find(&self.paths, self.language, listener).into_iter().chain(new).collect()
    }

    /// Gives the files that were read too.
    fn scan_scripts(
        &self,
        scripts: Vec<Input>,
        goal: Goal,
        runs: Option<&Runs>,
        all: &mut Scanned,
        listener: &dyn Listener,
    ) -> Result<(Solution, Vec<Input>)> {
        self.owhile.refuse_for_javascript()?;
        let depth = match goal {
            Goal::Entries => Depth::Entries,
            Goal::Findings | Goal::Witnesses => Depth::Findings,
            Goal::Guesses => Depth::Guesses,
            Goal::Survey => Depth::Survey,
        };
        let analyzer = Analyzer::new(&all.policy)?.with_depth(depth).for_runs(runs.is_some());
        let plan = runs.map(|_| Plan::new(&all.policy, &analyzer));
        let (solution, read) = self.javascript.analyze(scripts, analyzer, listener)?;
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
        // A file for `--policy` may be a copy of all the built-in models.
        if self.policy.policy.is_none() && solution.errors.is_empty() {
            all.policy.idle_models(&solution.used_models).for_each(|warning| listener.warn(&warning));
        }
        add_surroundings(&mut all.scan.findings);
        Ok((solution, read))
    }

    /// A bad file is reported, and the rest are done.
    fn scan_programs(
        &self,
        programs: &[Input],
        goal: Goal,
        all: &mut Scanned,
        listener: &dyn Listener,
    ) -> Result<()> {
        let Scanned { policy, scan, files, .. } = all;
        let one = |index: usize| {
            let mut warning = None;
            let source = programs[index].read(|found| warning = Some(found));
            (warning, source.and_then(|source| self.scan_owhile(&source, policy, goal == Goal::Witnesses)))
        };
        let advance = listener.progress(programs.len(), "files");
        in_order((programs.len(), self.threads), &*advance, one, |(warning, found)| {
            warning.inspect(|warning| listener.warn(warning));
            *files += usize::from(
                found.map(|found| scan.add(found)).map_err(|error| listener.error(&error)).is_ok(),
            );
            Ok(())
        })
    }

    fn scan_owhile(&self, source: &Source, policy: &Policy, with_witnesses: bool) -> Result<Scan> {
        let program = Program::parse(source)?;
        let solved = solve(&program, &self.owhile, false)?;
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
    fn warn_of_idle_patterns(&self, listener: &dyn Listener) {
        // Rules can share a source.
        let mut warned = FxHashSet::default();
        for (id, pattern) in
            self.policy.patterns().filter(|(_, pattern)| self.files > 0 && !pattern.is_built_in)
        {
            if !self.scan.matched.contains(&id) && warned.insert((id.role, &pattern.text)) {
                listener.warn(&pattern.error(format!(
                    "the {} `{}` matches nothing",
                    id.role.word(),
                    pattern.text
                )));
            }
        }
    }
}
