//! The analysis of an O'While program, from its tree to flows and abstract states.

#[cfg(test)]
mod dense;
mod direct;
mod exact;
mod exact_rules;
mod paper;
mod paper_rules;
#[cfg(test)]
mod tests;

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) use direct::{graph_of_text, solve};

use crate::base::stats;
use crate::facts::{Kind, Labels, Node, Site};
pub(crate) use crate::owhile::Watch;
pub(crate) use crate::owhile::analysis::paper_rules::{Item, Slot};
use crate::owhile::lower_text;
use crate::owhile::run::Untimed;
use crate::owhile::syntax::{Program, TermId};
use crate::solver::{Solved, sort_flows};
use crate::text::{Error, Result, Source};

/// Analyses a program.
///
/// ```
/// use eosin::{Options, Program, Source};
///
/// let program = Program::parse(&Source::new("a.ow", "x = secret; y = x")?)?;
/// let analysis = eosin::analyze(&program, &Options::default())?;
/// let flows: Vec<_> = analysis.flows().map(|flow| (flow.source, flow.store)).collect();
/// assert_eq!(flows, [("secret@input".into(), "x@1:1".into()), ("x@1:1".into(), "y@1:13".into())]);
/// # Ok::<(), eosin::Error>(())
/// ```
pub fn analyze(program: &Program, options: &Options) -> Result<Analysis> {
    Analysis::new(
        program,
        options,
        Wanted { points_to: true, states: Watch::Nowhere, has_spare_thread: false },
    )
}

/// Which analysis to run. Start from the default, which is plain [`Rules::Direct`], and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The rule set.
    pub rules: Rules,
    /// Lets a field write or `delete` that can only touch one object replace what was there.
    pub strong_updates: bool,
    /// Adds the flows from guards, and from the base of a field write.
    pub implicit: bool,
    /// Lets constants decide branches, leaves out code after a certain abort, and updates the latest object of each
    /// site strongly. It finds no flow that `strong_updates` does not, and needs a state for each point.
    pub exact: bool,
}

/// A set of rules for the abstract reduction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// The paper's analysis, repaired so that it covers every run.
    #[default]
    Direct,
    /// The rules as printed in the paper. They are unsound, and take no refinements.
    Paper,
}

/// The flows and pointers of one program, in the order of their stores in the text.
pub struct Analysis {
    pub(crate) labels: Labels,
    pub(crate) flows: Vec<(Node, Node)>,
    pub(crate) points_to: Vec<(Node, Site)>,
    pub(crate) before: BTreeMap<TermId, State>,
    pub(crate) after: BTreeMap<TermId, State>,
    /// What each expression gives, if each statement was watched.
    pub(crate) gives: BTreeMap<TermId, BTreeSet<Item>>,
}

/// One step of a value. Nodes are named as in `x@1:1`, `{}@1:5`, `{}@1:5.f@1:11` and `k@input`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Flow {
    /// Where the value comes from.
    pub source: String,
    /// The write that it goes to.
    pub store: String,
}

/// A write, and an allocation site whose objects it may receive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct PointsTo {
    /// The write.
    pub store: String,
    /// The allocation site.
    pub site: String,
}

/// E♯ and H♯ together. No slot has an empty set.
pub(crate) type State = BTreeMap<Slot, BTreeSet<Item>>;

/// What is wanted besides the flows, and whether that may take two threads.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) points_to: bool,
    pub(crate) states: Watch,
    pub(crate) has_spare_thread: bool,
}

impl Options {
    pub(crate) fn refuse_for_javascript(&self) -> Result<()> {
        if *self != Self::default() {
            return Err(Error::new("`--exact`, `--strong-updates` and `--implicit` apply to O'While only")
                .with_hint("`--language owhile` leaves out a folder's JavaScript"));
        }
        Ok(())
    }

    /// Whether the rules read the syntax tree itself, besides the facts.
    pub(crate) fn needs_the_tree(&self) -> bool {
        self.rules == Rules::Paper || self.exact
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if self.rules == Rules::Paper && (self.strong_updates || self.implicit || self.exact) {
            return Err(Error::new(
                "exactness, strong updates and implicit flows refine the `direct` rules only",
            ));
        }
        Ok(())
    }
}

impl Analysis {
    /// The one-step flows.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = Flow> {
        self.flows.iter().map(|&(source, store)| Flow { source: self.name(source), store: self.name(store) })
    }

    /// The objects that each write may receive.
    pub fn points_to(&self) -> impl ExactSizeIterator<Item = PointsTo> {
        (self.points_to.iter())
            .map(|&(store, site)| PointsTo { store: self.name(store), site: self.name(Node::of(site)) })
    }

    /// A program that is given for good is freed as soon as it is lowered.
    pub(crate) fn new(program: impl Borrow<Program>, options: &Options, wanted: Wanted) -> Result<Self> {
        options.validate()?;
        let source = program.borrow().source.clone();
        let analysis = match options.rules {
            Rules::Direct => direct::analyze(program, options, wanted),
            Rules::Paper => paper::analyze(program.borrow(), wanted.states),
        };
        analysis.map(Self::sorted).map_err(|error| error.about(source.name()))
    }

    /// The same for a caller that has no use for the tree, or for the `point` of a label. It takes far less memory.
    pub(crate) fn of_text(source: &Source, options: &Options, wanted: Wanted) -> Result<Self> {
        if options.needs_the_tree() || wanted.states != Watch::Nowhere {
            return Self::new(Program::parse(source)?, options, wanted);
        }
        let lowered = lower_text(source, options.implicit)?;
        let analysis = direct::finish((lowered, None), Vec::new(), options, wanted);
        analysis.map(Self::sorted).map_err(|error| error.about(source.name()))
    }

    fn sorted(mut self) -> Self {
        stats::timed("sort", || {
            sort_flows(&mut self.flows);
            self.points_to.sort_unstable();
        });
        self
    }

    /// The flows of a program whose functions have copies, with each name once.
    pub(crate) fn of_solved(solved: Solved) -> Result<Self> {
        let (pointers, Solved { labels, edges, .. }) = (solved.points_to(), solved);
        let key = |node: Node| (labels.get(node.value).place, node);
        let is_object = |&(_, site): &(Node, Site)| labels.get(site).kind == Kind::Object;
        let pointers = pointers.into_iter().filter(is_object);
        let mut points_to: Vec<_> = pointers
            .map(|(store, site)| (labels.canonical(store), labels.canonical(Node::of(site)).value))
            .collect();
        let flows = edges.flows()?.into_iter();
        let mut flows: Vec<_> =
            flows.map(|(source, store)| (labels.canonical(source), labels.canonical(store))).collect();
        flows.sort_unstable_by_key(|&(source, store)| (key(store), key(source)));
        flows.dedup();
        points_to.sort_unstable_by_key(|&(store, site)| (key(store), site));
        points_to.dedup();
        Ok(Self {
            labels,
            flows,
            points_to,
            before: BTreeMap::new(),
            after: BTreeMap::new(),
            gives: BTreeMap::new(),
        })
    }

    /// If it was watched. The root is the last term.
    pub(crate) fn final_state(&self) -> Option<&State> {
        self.after.values().next_back()
    }

    pub(crate) fn name(&self, node: Node) -> String {
        self.labels.name(node).to_string()
    }
}

/// A node of the analysis, in the terms of runs.
pub(crate) fn untimed(labels: &Labels, node: Node) -> Untimed {
    let (label, term) = (labels.get(node.value), |value| TermId(labels.point(value)));
    match (node.site(), label.kind) {
        (Some(site), _) => Untimed::Field { write: term(node.value), object: term(site) },
        (None, Kind::Input) => Untimed::Input(label.name),
        (None, Kind::Object) => Untimed::Object(term(node.value)),
        (None, _) => Untimed::Variable(term(node.value)),
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.flows()).entries(self.points_to()).finish()
    }
}
