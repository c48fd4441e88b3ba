//! The JavaScript and TypeScript front end: from a project's files to its findings, or to the sparse flow graph.

mod builder;
mod calls;
mod checks;
mod code;
mod fields;
mod flow;
mod gaps;
mod library;
mod lower;
mod operands;
mod parse;
mod paths;
pub(crate) mod record;
mod solve;
mod surroundings;
mod views;

use std::time::Instant;

pub(crate) use calls::{Call, Calls};
use code::Code;
pub(crate) use fields::Class;
pub(crate) use gaps::Gap;
use library::Library;
pub(crate) use library::{Outline, Stage, Step};
pub(crate) use lower::{Anchor, Import, Imports, ModuleName, UNKNOWN_PART};
pub(crate) use parse::with_tree;
pub(crate) use solve::{Depth, Solution, SourceFilter, Survey, TOP_LEVEL, Trace, Weakness};
pub(crate) use surroundings::Surroundings;
pub(crate) use views::EXTENSIONS as VIEW_EXTENSIONS;

pub(crate) use crate::solver::dense::Budget;

use crate::base::stats;
use crate::policy::{PatternId, Policy, Role};
use crate::text::{Error, Result, Source};

/// The files of a project, by number. Resolving an import can add one.
pub(crate) trait Files: Imports {
    /// `None` past the last.
    fn read(&mut self, file: u32) -> Option<Result<Source>>;

    /// Whether a `package.json` above some file depends on this package.
    fn depends_on(&self, _package: &str) -> bool {
        false
    }

    /// The files beside them that may be templates.
    fn views(&self) -> Vec<Source> {
        Vec::new()
    }

    /// Whether the analysis has begun before all texts are known. Those that `comes_late` can only be read after `wait`.
    fn is_early(&self) -> bool {
        false
    }

    fn comes_late(&self, _file: u32) -> bool {
        false
    }

    /// Tells whether the analysis should go on.
    fn wait(&mut self) -> bool {
        true
    }

    /// Whether those that seem no part of a server are analysed too.
    fn are_all_wanted(&self) -> bool {
        true
    }
}

/// The models and patterns of a policy, compiled. One use analyses one project.
#[derive(Clone)]
pub(crate) struct Analyzer {
    library: Library,
    code: Code,
    has_validators: bool,
    /// Whether all sources are built in.
    is_for_servers: bool,
    question: solve::Question,
}

impl Analyzer {
    pub(crate) fn new(policy: &Policy) -> Result<Self> {
        let (library, code) = Library::new(policy)?;
        Ok(Self {
            library,
            code,
            has_validators: policy.patterns().any(|(id, _)| id.role == Role::Validator)
                || policy.rules.iter().any(|rule| rule.language.is_some()),
            is_for_servers: policy.has_only_built_in_sources(),
            question: solve::Question::of(policy),
        })
    }

    pub(crate) fn with_depth(mut self, depth: Depth) -> Self {
        self.question.depth = depth;
        self
    }

    /// Lets it also find the sinks that data would reach if nothing cleaned it.
    pub(crate) fn for_runs(mut self, wants_judged_sinks: bool) -> Self {
        self.question.wants_judged_sinks = wants_judged_sinks;
        self
    }

    pub(crate) fn with_sources_at(mut self, filter: Option<SourceFilter>) -> Self {
        self.question.source_filter = filter;
        self
    }

    pub(crate) fn outline(&self, is_wanted: impl Fn(PatternId) -> bool) -> Outline {
        self.library.outline(&self.code.fields, is_wanted)
    }

    /// A file that cannot be read or parsed is left out, and its error is in the solution.
    pub(crate) fn analyze(self, files: &mut impl Files, budget: &Budget) -> Result<Solution> {
        parse::on_one_stack(|| self.read_and_solve(files, *budget))
    }

    fn read_and_solve(mut self, files: &mut impl Files, mut budget: Budget) -> Result<Solution> {
        let mut project = lower::Project::new(&mut self.code, &self.library, self.has_validators);
        let keeps_only_the_server = self.is_for_servers && !files.are_all_wanted();
        let (unread, errors): (Vec<_>, Vec<_>) =
            lower_all(&mut project, files, keeps_only_the_server, &mut budget)?.into_iter().unzip();
        if keeps_only_the_server {
            project.keep_the_server();
        }
        project.finish();
        // Nothing is known about what such a file is for, and it is counted for its error.
        self.code.gaps.retain(|(gap, place)| !(gap.skips_a_file() && unread.contains(&place.file)));
        let frameworks =
            self.library.unmodelled_frameworks().into_iter().filter(|name| files.depends_on(name));
        let frameworks = frameworks.map(str::to_owned).collect();
        let read_views = || files.views();
        let mut solution =
            solve::solve(self.code, self.library, &self.question, &views::Views::new(&read_views), budget);
        (solution.unread_files, solution.unmodelled_frameworks) = (errors.len(), frameworks);
        solution.errors.splice(..0, errors);
        Ok(solution)
    }
}

/// Gives the files that could not be read. With `skips_tests`, a file that is plainly a test is only parsed once another imports it.
fn lower_all(
    project: &mut lower::Project<'_>,
    files: &mut impl Files,
    skips_tests: bool,
    budget: &mut Budget,
) -> Result<Vec<(u32, Error)>> {
    let (mut errors, mut tests, mut late) = (Vec::new(), Vec::new(), Vec::new());
    let nothing = Source::new("", "")?;
    loop {
        if budget.is_cancelled() && !files.is_early() {
            return Err(Error::new(Budget::CANCELLED));
        }
        let next = project.code.sources.len() as u32;
        if files.comes_late(next) {
            project.code.sources.push(nothing.clone());
            late.push(next);
            continue;
        }
        let file = late.pop_if(|_| !files.is_early()).unwrap_or(next);
        let (file, read) = if let Some(read) = files.read(file) {
            let unread = |error: &Error| Source::new(error.file().unwrap_or_default(), "");
            project.code.sources.extend((file == next).then(|| nothing.clone()));
            project.code.sources[file as usize] =
                read.as_ref().map_or_else(unread, |source| Ok(source.clone()))?;
            if skips_tests && read.is_ok() && project.set_aside_if_test(file, files) {
                tests.push(file);
                continue;
            }
            (file, read)
        } else if let Some(index) =
            tests.iter().position(|&test| project.code.modules[test as usize].is_imported)
        {
            let test = tests.swap_remove(index);
            (test, Ok(project.code.sources[test as usize].clone()))
        } else if files.is_early() {
            let started = Instant::now();
            files.wait().then_some(()).ok_or_else(|| Error::new(Budget::CANCELLED))?;
            budget.deadline = budget.deadline.and_then(|deadline| deadline.checked_add(started.elapsed()));
            continue;
        } else {
            return Ok(errors);
        };
        let lower = |source: Source| with_tree(&source, |_, program| project.lower(file, program, files));
        if let Err(error) = stats::timed("parse and lower", || read.and_then(lower)) {
            project.lower_as_outside(file);
            errors.push((file, error));
        }
    }
}
