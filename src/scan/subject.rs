//! The one program that `query`, `explain` and `facts` work on.

use std::sync::Arc;

use super::files::{by_language, expand, only};
use super::findings::Goal;
use super::listener::{Listener, Log};
use super::scanner::Scanner;
use crate::js::{Analyzer, Depth, Solution, SourceFilter};
use crate::load::{Input, Language, Line};
use crate::owhile::analysis::solve;
use crate::owhile::syntax::Program;
use crate::policy::Policy;
use crate::relations::{Database, Needs, Surveyed};
use crate::report::notes::Note;
use crate::solver::Solved;
use crate::text::Result;

pub(crate) struct Loaded {
    pub(crate) inputs: Vec<Input>,
    /// It is empty if only a survey was needed.
    pub(crate) solved: Solved,
    pub(crate) program: Option<Program>,
    pub(crate) surveyed: Option<Surveyed>,
}

impl Scanner {
    pub(crate) fn load(&self, needs: Needs, listener: &dyn Listener) -> Result<Loaded> {
        // JavaScript may be walked and analysed twice, and each problem should be said once.
        let log = Log::default();
        let loaded = self.load_either(needs, &log);
        log.pass_on_each_once(listener);
        loaded
    }

    fn load_either(&self, needs: Needs, listener: &dyn Listener) -> Result<Loaded> {
        let (programs, scripts) = by_language(&expand(&self.paths[0], self.language, listener)?);
        if programs.is_empty() {
            return self.with_standard_input(&scripts, listener)?.load_javascript(scripts, needs, listener);
        }
        self.javascript.refuse_without_javascript()?;
        let input = only(&self.paths[0], [programs, scripts].concat())?;
        let program = input.program(listener)?;
        let solved = solve(&program, &self.owhile, needs.points_to)?;
        Ok(Loaded { inputs: vec![input], solved, program: Some(program), surveyed: None })
    }

    /// What is wrong with the path is said when it is read.
    pub(crate) fn is_javascript(&self) -> bool {
        let inputs = expand(&self.paths[0], self.language, &Log::default());
        inputs.is_ok_and(|inputs| inputs.iter().all(|input| input.language == Language::Js))
    }

    /// Follows a policy through the JavaScript, and also finds the sinks that only cleaned data gets to.
    pub(crate) fn follow(
        &self,
        policy: &Policy,
        from: Option<Line>,
        listener: &dyn Listener,
    ) -> Result<(Solution, Vec<Input>)> {
        self.owhile.refuse_for_javascript()?;
        let scripts = expand(&self.paths[0], self.language, listener)?;
        let filter =
            from.map(|line| -> SourceFilter { Arc::new(move |source, offset| line.has(source, offset)) });
        let analyzer =
            Analyzer::new(policy)?.with_depth(Depth::Survey).for_runs(true).with_sources_at(filter);
        let (solution, inputs) = self.javascript.analyze(scripts, analyzer, listener)?;
        listener.gaps(&Note::all(&solution));
        Ok((solution, inputs))
    }

    /// Flows and taint are two analyses: the first has all files and no policy.
    fn load_javascript(&self, scripts: Vec<Input>, needs: Needs, listener: &dyn Listener) -> Result<Loaded> {
        self.owhile.refuse_for_javascript()?;
        let mut loaded =
            Loaded { inputs: Vec::new(), solved: Solved::empty(), program: None, surveyed: None };
        if needs.survey {
            let mut scanned = self.run(Goal::Survey, None, listener)?;
            scanned.accept_by_comments(&Log::default());
            listener.gaps(&scanned.notes);
            loaded.inputs.append(&mut scanned.inputs);
            loaded.surveyed = Surveyed::new(scanned.scan, &scanned.policy);
        }
        if needs.flows || !needs.survey {
            let analyzer = Analyzer::new(&Policy::standard())?;
            let (solution, inputs) = self.javascript.analyze(scripts, analyzer, listener)?;
            listener.gaps(&Note::all(&solution));
            loaded.inputs.extend(inputs);
            loaded.solved = solution.into_flow_graph()?;
        }
        Ok(loaded)
    }

    /// It can be read only once, and both analyses need it.
    fn with_standard_input(&self, scripts: &[Input], listener: &dyn Listener) -> Result<Self> {
        let mut piped = scripts.iter().filter(|input| input.path.is_none());
        piped.try_fold(self.clone(), |scanner, input| {
            Ok(scanner.unsaved(&input.name, input.read(|warning| listener.warn(&warning))?.text()))
        })
    }
}

impl Loaded {
    pub(crate) fn database(&self) -> Database<'_> {
        Database { solved: &self.solved, program: self.program.as_ref(), surveyed: self.surveyed.as_ref() }
    }
}
