//! The monitor's guarantee: two runs that differ only in secrets, and both end normally, write the same values to the sinks.

use std::collections::BTreeSet;

use fastrand::Rng;
use indexmap::IndexSet;

use super::{generate, shrink};
use crate::graph::{Graph, Ways, node_marks};
use crate::owhile::analysis::{Options, solve};
use crate::owhile::monitor::{Effects, Method, Monitor, Named};
use crate::owhile::run::{Annotation, Effect, InputChooser, Location, Outcome, Settings, Step, Value, run};
use crate::owhile::syntax::{Program, Term, TermId};
use crate::policy::{Pattern, Policy, Role};
use crate::text::{Result, Source};

pub(crate) struct Plan {
    pub(crate) method: Method,
    /// How many pairs of runs to try.
    pub(crate) pairs: u64,
    pub(crate) fuel: u64,
    /// With none, each program gets sources and a sink of its own.
    pub(crate) roles: Option<Roles>,
}

#[derive(Clone)]
pub(crate) struct Roles {
    pub(crate) sources: Vec<Pattern>,
    pub(crate) sinks: Vec<Pattern>,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) programs: u64,
    /// Those with two runs that had different secrets and both ended normally, and how many such pairs there were.
    pub(crate) compared_programs: u64,
    pub(crate) pairs: u64,
    /// The runs that end normally with no monitor, and how many of them each of these lets through.
    pub(crate) runs: u64,
    pub(crate) by_monitor: u64,
    pub(crate) by_analysis: u64,
    pub(crate) by_strict_monitor: u64,
    pub(crate) failed: u64,
    /// The first.
    pub(crate) violation: Option<Violation>,
}

pub(crate) struct Violation {
    pub(crate) program: Program,
    pub(crate) roles: Roles,
    pub(crate) settings: [Settings; 2],
    pub(crate) seed: Option<u64>,
    pub(crate) is_minimal: bool,
}

/// What the sinks get, and at which statements. An object is known by how many others they have got before it, and by its site.
type Writes = Vec<(TermId, Value, Option<TermId>)>;

struct Observer<'o> {
    sinks: &'o Named,
    writes: Writes,
    objects: IndexSet<Location>,
}

/// One program, analysed and ready to be run.
struct Subject<'s> {
    program: &'s Program,
    effects: Effects,
    sources: Named,
    sinks: Named,
    /// Whether `taint --implicit` has no finding.
    is_accepted: bool,
}

impl Plan {
    pub(crate) fn check(&self, program: &Program, seed: u64) -> Result<Tally> {
        let (chooser, mut random) = (InputChooser::new(program), Rng::with_seed(seed));
        let inputs = chooser.settings(self.fuel, &mut random);
        let roles = self.roles.clone().map_or_else(|| Roles::random(program, &inputs, &mut random), Ok)?;
        let subject = Subject::new(program, &roles)?;
        let is_secret = |name: &String| {
            program.names.find(name).is_some_and(|name| subject.sources.has(Term::Variable(name)))
        };
        let (mut tally, mut tried) = (Tally { programs: 1, ..Tally::default() }, BTreeSet::new());
        for _ in 0..self.pairs {
            let [first, mut second] = [(); 2].map(|()| chooser.settings(self.fuel, &mut random));
            second
                .inputs
                .iter_mut()
                .filter(|(name, _)| !is_secret(name))
                .for_each(|(name, value)| *value = first.inputs[name]);
            if !tried.insert((first.inputs.clone(), second.inputs.clone())) {
                continue;
            }
            let seen = [subject.observe(&first, self.method)?, subject.observe(&second, self.method)?];
            if matches!(run(program, &first, &mut ()).outcome, Outcome::Ok) {
                tally.runs += 1;
                tally.by_monitor += u64::from(seen[0].is_some());
                tally.by_analysis += u64::from(subject.is_accepted);
                tally.by_strict_monitor += u64::from(subject.observe(&first, Method::Strict)?.is_some());
            }
            let [Some(one), Some(other)] = seen else { continue };
            tally.pairs += u64::from(first.inputs != second.inputs);
            if one != other && tally.violation.is_none() {
                let (program, roles) = (program.clone(), roles.clone());
                tally.violation = Some(Violation {
                    program,
                    roles,
                    settings: [first, second],
                    seed: None,
                    is_minimal: false,
                });
            }
        }
        Ok(Tally { compared_programs: tally.pairs.min(1), failed: tally.violation.is_some().into(), ..tally })
    }

    pub(crate) fn check_generated(&self, seed: u64) -> Result<Tally> {
        let source = Source::new(&format!("seed {seed}"), generate(&mut Rng::with_seed(seed)))?;
        let mut tally = self.check(&Program::parse(&source)?, !seed)?;
        tally.violation.iter_mut().for_each(|violation| violation.seed = Some(seed));
        Ok(tally)
    }

    pub(crate) fn shrink(&self, mut violation: Violation) -> Violation {
        let Violation { roles, settings, .. } = &violation;
        let differs = |program: &Program| {
            let subject = Subject::new(program, roles).ok()?;
            let [one, other] =
                settings.each_ref().map(|settings| subject.observe(settings, self.method).ok().flatten());
            Some(one? != other?)
        };
        (violation.program, violation.is_minimal) =
            shrink::smallest(&violation.program, |program| differs(program) == Some(true));
        let is_used = |name: &String| violation.program.names.find(name).is_some();
        violation.settings.iter_mut().for_each(|settings| settings.inputs.retain(|name, _| is_used(name)));
        violation
    }
}

impl Roles {
    /// One or two inputs are secret, and one other variable or a field is the sink.
    fn random(program: &Program, inputs: &Settings, random: &mut Rng) -> Result<Self> {
        let secrets: BTreeSet<_> =
            (0..2).filter_map(|_| random.choice(inputs.inputs.keys()).cloned()).collect();
        let written = program.iter().filter_map(|(_, term)| match term {
            Term::Assign { variable, .. } => Some(program.names[variable].to_owned()),
            Term::FieldAssign { field, .. } => Some(format!(".{}", &program.names[field])),
            _ => None,
        });
        let sink = random.choice(written.filter(|name| !secrets.contains(name)).collect::<Vec<_>>());
        let parse = |name: &String| Pattern::parse(name, None);
        Ok(Self {
            sources: secrets.iter().map(parse).collect::<Result<_>>()?,
            sinks: sink.iter().map(parse).collect::<Result<_>>()?,
        })
    }
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        self.programs += other.programs;
        self.compared_programs += other.compared_programs;
        self.pairs += other.pairs;
        self.runs += other.runs;
        self.by_monitor += other.by_monitor;
        self.by_analysis += other.by_analysis;
        self.by_strict_monitor += other.by_strict_monitor;
        self.failed += other.failed;
        self.violation = self.violation.take().or(other.violation);
    }
}

impl<'s> Subject<'s> {
    fn new(program: &'s Program, Roles { sources, sinks }: &Roles) -> Result<Self> {
        let solved = solve(program, &Options { implicit: true, ..Options::default() }, false)?;
        let graph = Graph::new(&solved.edges, solved.labels.len());
        let policy = Policy::default().with_patterns(sources.clone(), sinks.clone(), Vec::new());
        let marks = node_marks(&solved, &graph, &policy);
        let marked = |role| marks.iter().filter(move |(id, _)| id.role == role).map(|&(_, vertex)| vertex);
        let starts: Vec<_> = marked(Role::Source).collect();
        let ways = Ways::search(&graph, &starts, |_| false, |vertex| graph.is_node(vertex));
        Ok(Self {
            program,
            effects: Effects::new(program, &solved),
            sources: Named::of(sources, program),
            sinks: Named::of(sinks, program),
            is_accepted: !marked(Role::Sink).any(|sink| ways.reaches(sink)),
        })
    }

    /// `None` unless the run ends normally.
    fn observe(&self, settings: &Settings, method: Method) -> Result<Option<Writes>> {
        let Self { program, effects, sources, sinks, .. } = self;
        let mut observer = Observer { sinks, writes: Vec::new(), objects: IndexSet::new() };
        let (ended, _) = Monitor { effects, sources, sinks, method }.run(program, settings, &mut observer)?;
        Ok(matches!(ended.outcome, Outcome::Ok).then_some(observer.writes))
    }
}

impl Annotation for Observer<'_> {
    fn axiom(&mut self, step: &Step<'_>, (): &()) {
        let Effect::Write(_, value) = step.effect else { return };
        if self.sinks.has(step.program[step.term()]) {
            self.writes.push(match value {
                Value::Object(object) => {
                    let number = Location(self.objects.insert_full(object).0);
                    (step.term(), Value::Object(number), Some(step.state.sites[object.0]))
                }
                _ => (step.term(), value, None),
            });
        }
    }
}
