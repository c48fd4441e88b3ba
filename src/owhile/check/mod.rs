//! The differential tester for O'While: does the analysis cover what real runs do?

mod coverage;
mod generator;
mod interference;
pub(crate) mod monitor;
mod properties;
mod shrink;
#[cfg(test)]
mod tests;

use coverage::Coverage;
use fastrand::Rng;
pub(crate) use generator::generate;
use interference::Interference;
use properties::Audit;

use crate::owhile::analysis::{Analysis, Options, Wanted, Watch};
use crate::owhile::run::{
    InputChooser, Layer, Outcome, Points, Rule, Settings, Trace, Untimed, WithFlows, run,
};
use crate::owhile::syntax::Program;
use crate::text::{Result, Source};

/// How each program is checked.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) options: Options,
    /// How many choices of inputs to try.
    pub(crate) runs: u64,
    pub(crate) fuel: u64,
    pub(crate) lists_flows: bool,
}

/// What the runs of one program, or of many, showed.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) programs: u64,
    /// Runs by how they ended, as in [`Outcome::WORDS`].
    pub(crate) outcomes: [u64; 3],
    pub(crate) rules: [u64; Rule::ALL.len()],
    pub(crate) flows: u64,
    pub(crate) confirmed: u64,
    /// Pairs of runs that tested non-interference.
    pub(crate) pairs: u64,
    pub(crate) failed: u64,
    /// Of the first program, if the plan asks for it.
    pub(crate) listing: Option<Listing>,
    /// The first miss.
    pub(crate) miss: Option<Miss>,
}

/// The flows of one program.
pub(crate) struct Listing {
    pub(crate) program: Program,
    /// Each static flow, and whether a run made it.
    pub(crate) flows: Vec<((Untimed, Untimed), bool)>,
    pub(crate) missed: Vec<(Untimed, Untimed)>,
}

/// Something that a run did and should not have, by the analysis or by the paper's properties.
pub(crate) struct Miss {
    pub(crate) fault: Fault,
    pub(crate) program: Program,
    pub(crate) settings: Settings,
    /// The seed that generates the program before it was shrunk.
    pub(crate) seed: Option<u64>,
    /// Whether no single simplification of the program keeps the miss.
    pub(crate) is_minimal: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) kind: FaultKind,
    pub(crate) detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Flow,
    Pointer,
    State,
    Property(u8),
    Interference,
}

impl Plan {
    pub(crate) fn check(&self, program: &Program, seed: u64) -> Result<Tally> {
        let mut checker = Checker::new(program, &self.options)?;
        let (chooser, mut random) = (InputChooser::new(program), Rng::with_seed(seed));
        let mut tried = std::collections::BTreeSet::new();
        let mut miss = None;
        for _ in 0..self.runs {
            let settings = chooser.settings(self.fuel, &mut random);
            if tried.insert(settings.inputs.clone())
                && let Err(fault) = checker.run(&settings)
            {
                miss.get_or_insert_with(|| Miss {
                    fault,
                    program: program.clone(),
                    settings,
                    seed: None,
                    is_minimal: false,
                });
            }
        }
        let Checker { tally, coverage, .. } = checker;
        let (flows, confirmed) = coverage.precision();
        let listing = self.lists_flows.then(|| coverage.listing(program));
        Ok(Tally { programs: 1, flows, confirmed, listing, failed: u64::from(miss.is_some()), miss, ..tally })
    }

    /// Checks the program that `seed` generates.
    pub(crate) fn check_generated(&self, seed: u64) -> Result<Tally> {
        let source = Source::new(&format!("seed {seed}"), generate(&mut Rng::with_seed(seed)))?;
        let mut tally = self.check(&Program::parse(&source)?, !seed)?;
        tally.miss = tally.miss.map(|miss| Miss { seed: Some(seed), ..miss });
        Ok(tally)
    }
}

impl Miss {
    /// The flows of its program, and of the one run that shows it.
    pub(crate) fn listing(&self, options: &Options) -> Result<Listing> {
        let mut checker = Checker::new(&self.program, options)?;
        let _known_fault = checker.run(&self.settings);
        Ok(checker.coverage.listing(&self.program))
    }
}

impl Listing {
    /// The names of the flows that no run made.
    pub(crate) fn unseen(&self) -> Vec<[String; 2]> {
        let unseen = self.flows.iter().filter(|&&(_, is_seen)| !is_seen);
        let name = |node: Untimed| node.name(&self.program).to_string();
        unseen.map(|&((source, store), _)| [name(source), name(store)]).collect()
    }
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        let counts =
            self.outcomes.iter_mut().zip(other.outcomes).chain(self.rules.iter_mut().zip(other.rules));
        counts.for_each(|(sum, count)| *sum += count);
        self.programs += other.programs;
        self.flows += other.flows;
        self.confirmed += other.confirmed;
        self.pairs += other.pairs;
        self.failed += other.failed;
        self.miss = self.miss.take().or(other.miss);
    }
}

/// One program, analysed and ready to be run.
struct Checker<'p> {
    program: &'p Program,
    points: Points,
    coverage: Coverage,
    interference: Option<Interference>,
    tally: Tally,
}

impl<'p> Checker<'p> {
    fn new(program: &'p Program, options: &Options) -> Result<Self> {
        let analysis = Analysis::new(
            program,
            options,
            Wanted { points_to: true, states: Watch::End, has_spare_thread: false },
        )?;
        Ok(Self {
            program,
            points: Points::new(program),
            coverage: Coverage::new(program, &analysis, options.rules),
            interference: options.implicit.then(|| Interference::new(program, &analysis)),
            tally: Tally::default(),
        })
    }

    fn run(&mut self, settings: &Settings) -> Result<(), Fault> {
        let mut passes = Layer { below: WithFlows::on(Trace::recording()), above: Audit::default() };
        let ended = run(self.program, settings, &mut passes);
        let Layer { below: passes, above: mut audit } = passes;
        self.tally.outcomes[ended.outcome.index()] += 1;
        self.tally.rules.iter_mut().zip(audit.rules).for_each(|(sum, count)| *sum += count);

        let prefixes = self.points.of_prefixes(passes.trace().atoms().unwrap_or_default());
        audit.finish(&ended, &passes, &self.points, &prefixes)?;
        let abstraction = |node| self.points.abstraction(&prefixes, node);
        self.coverage.flows(self.program, passes.above.made(), abstraction)?;
        self.coverage.pointers(self.program, &audit.pointers, abstraction)?;
        if matches!(ended.outcome, Outcome::Ok) {
            self.coverage.state(&ended, passes.last_modified(), abstraction)?;
            if let Some(interference) = &mut self.interference {
                self.tally.pairs += interference.vary_each(&audit.inputs_read.0, settings, &ended)?;
            }
        }
        Ok(())
    }
}
