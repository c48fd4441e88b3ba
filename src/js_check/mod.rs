//! The differential tester for JavaScript: each marker that a run brings to a sink must be a finding.
//!
//! This is the only place where analysed code is ever executed.

mod engine;
mod generator;
mod instrument;
mod shrink;
mod snapshot;

use std::collections::BTreeSet;
use std::sync::Mutex;

use fastrand::Rng;
pub(crate) use snapshot::Snapshot;

use crate::facts::Place;
use crate::js::{Analyzer, Budget, Files};
use crate::policy::{Pattern, Policy};
use crate::taint::{Finding, scan_javascript};
use crate::text::{Error, Result};

pub(crate) struct Checker {
    pub(crate) policy: Policy,
    analyzer: Mutex<Analyzer>,
    /// How often each program is run, with other answers from `choice()`.
    runs: u64,
}

/// What the runs of one program, or of many, showed.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) programs: u64,
    pub(crate) runs: u64,
    /// Runs that ended in an uncaught error or at a limit, and the first such reason.
    pub(crate) aborted: u64,
    pub(crate) first_abort: Option<String>,
    /// Findings, and those that a run confirmed: in all programs, and in those that never call `choice()`.
    pub(crate) findings: [u64; 2],
    pub(crate) confirmed: [u64; 2],
    pub(crate) failed: u64,
    /// The programs with a missed flow where the analysis says that it has reached a limit.
    pub(crate) named: u64,
    /// The findings of the first program. One that a run confirmed has a witness with no inputs.
    pub(crate) listed: Vec<Finding>,
    pub(crate) miss: Option<Miss>,
    /// Each left the analysis incomplete.
    pub(crate) errors: Vec<Error>,
}

pub(crate) struct Miss {
    pub(crate) project: Snapshot,
    /// The argument of `sink`, or `sink` itself where it is not called by name.
    pub(crate) sink: Place,
    pub(crate) seed: u64,
    pub(crate) is_generated: bool,
}

impl Checker {
    pub(crate) fn new(runs: u64) -> Result<Self> {
        let [source, sink] = ["source()", "sink(*)"].map(|text| Pattern::parse(text, None));
        let policy = Policy::standard().with_patterns(vec![source?], vec![sink?], Vec::new());
        Ok(Self { analyzer: Mutex::new(Analyzer::new(&policy)?), policy, runs })
    }

    pub(crate) fn check(&self, files: &mut impl Files, budget: &Budget, seed: u64) -> Result<Tally> {
        let mut recorder = snapshot::Recorder::new(files);
        let analyzer = self.analyzer.lock().expect("cloning does not panic").clone();
        let solution = analyzer.analyze(&mut recorder, budget)?;
        let project = recorder.finish(&solution.sources);
        let mut listed = scan_javascript(&solution).findings;
        let found: BTreeSet<_> = listed.iter().map(|finding| finding.sink().place).collect();

        let mut tally = Tally { programs: 1, errors: solution.errors, ..Tally::default() };
        let scripts = instrument::all(&project);
        let (mut seen, mut has_choices, mut missed) = (BTreeSet::new(), false, None);
        for entry in project.entries() {
            for run in 0..self.runs {
                let ran = engine::run(&project, &scripts, entry, seed.wrapping_add(run));
                tally.runs += 1;
                tally.aborted += u64::from(ran.abort.is_some());
                tally.first_abort = tally.first_abort.or(ran.abort);
                // Where `sink` is passed around, the run cannot tell at which call it was reached.
                missed = missed.or(ran
                    .arrivals
                    .iter()
                    .find(
                        |&&(sink, is_placed)| {
                            if is_placed { !found.contains(&sink) } else { found.is_empty() }
                        },
                    )
                    .copied());
                seen.extend(ran.arrivals.iter().map(|&(sink, _)| sink));
                has_choices |= ran.made_choices;
                if !ran.made_choices {
                    break;
                }
            }
        }
        let counted = |count: usize| [count as u64, if has_choices { 0 } else { count as u64 }];
        (tally.findings, tally.confirmed) =
            (counted(found.len()), counted(found.intersection(&seen).count()));
        for finding in &mut listed {
            finding.witness = seen.contains(&finding.sink().place).then(Default::default);
        }
        tally.listed = listed;
        // The analysis promises to name what it leaves out, and not to leave nothing out.
        if solution.gaps.iter().any(|(gap, _)| gap.is_a_limit()) {
            tally.named = u64::from(missed.take().is_some());
        }
        tally.failed = u64::from(missed.is_some());
        tally.miss = missed.map(|(sink, _)| Miss { project, sink, seed, is_generated: false });
        Ok(tally)
    }

    pub(crate) fn check_generated(&self, budget: &Budget, seed: u64) -> Result<Tally> {
        let mut tally = self.check(&mut generate(seed)?, budget, seed)?;
        tally.miss = tally.miss.map(|miss| Miss { is_generated: true, ..miss });
        tally.first_abort = tally.first_abort.map(|reason| format!("{reason} (seed {seed})"));
        Ok(tally)
    }
}

pub(crate) fn generate(seed: u64) -> Result<Snapshot> {
    generator::generate(&mut Rng::with_seed(seed))
}

impl Tally {
    /// The places of the listed findings that no run confirmed.
    pub(crate) fn unseen(&self) -> Vec<String> {
        let unseen = self.listed.iter().filter(|finding| finding.witness.is_none()).map(Finding::sink);
        unseen.map(|sink| format!("{}:{}", sink.source.name(), sink.position())).collect()
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.programs += other.programs;
        self.runs += other.runs;
        self.aborted += other.aborted;
        self.failed += other.failed;
        self.named += other.named;
        for part in 0..2 {
            self.findings[part] += other.findings[part];
            self.confirmed[part] += other.confirmed[part];
        }
        self.first_abort = self.first_abort.take().or(other.first_abort);
        self.miss = self.miss.take().or(other.miss);
        self.errors.extend(other.errors);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BUDGET: Budget = Budget::UNLIMITED;

    #[test]
    fn generated_programs_show_no_miss_and_few_spurious_findings() {
        let (checker, mut tally) = (Checker::new(4).unwrap(), Tally::default());
        (0..400).for_each(|seed| tally.add(checker.check_generated(&BUDGET, seed).unwrap()));
        assert_eq!((tally.miss.map(|miss| miss.seed), tally.first_abort), (None, None));
        assert!(
            tally.errors.is_empty()
                && tally.confirmed[1] > 500
                && tally.confirmed[1] * 100 >= tally.findings[1] * 92
        );
    }

    #[test]
    fn a_wrong_model_is_caught_and_its_program_shrunk() {
        let mut checker = Checker::new(1).unwrap();
        let broken = "version = 1\n[models]\n'Array.prototype.push' = []";
        checker.policy.add(&crate::text::Source::new("broken.toml", broken).unwrap()).unwrap();
        checker.analyzer = Mutex::new(Analyzer::new(&checker.policy).unwrap());
        let miss = (0..200).find_map(|seed| checker.check_generated(&BUDGET, seed).unwrap().miss).unwrap();
        let text: String =
            checker.shrink(miss, &BUDGET).project.sources.iter().map(|source| source.text()).collect();
        assert!(text.contains("push") && text.len() < 250, "{text}");
    }
}
