//! Where taint has got to, and from which fields of a request.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::Groups;
use crate::facts::{Kind, Label, Place, Value};
use crate::js::code::Slot;
use crate::js::fields::{self, Class};
use crate::js::solve::fact::Fact;
use crate::js::solve::program::Program;
use crate::js::solve::time::Time;

/// The name of a field is cut short after this many parts, and once its source has this many names.
const MAX_PARTS: usize = 5;
const MAX_NAMES: usize = 500;

/// The graph of the steps between facts. A step leads into a call or across it, so each way is one that matches calls and returns.
#[derive(Default)]
pub(crate) struct Spread {
    nodes: Vec<Node>,
    edges: Vec<(usize, usize)>,
    fields: BTreeMap<String, Starts>,
    sources: BTreeSet<(Place, String)>,
}

struct Node {
    /// What a reader sees of it. A fact inside a model has nothing.
    label: Option<Label>,
    /// The arguments that it is, and for each whether the taint ends in that call.
    arguments: Box<[(Label, bool)]>,
}

struct Argument {
    label: Label,
    time: Time,
    is_receiver: bool,
    ends: bool,
}

#[derive(Default)]
struct Starts {
    /// Nodes that are just this field, and those from which on all is made from it.
    itself: BTreeSet<usize>,
    used: BTreeSet<usize>,
}

/// The facts of one run of the rules. Their nodes are numbered from `first`.
struct Batch<'b> {
    program: &'b Program,
    facts: IndexSet<Fact, FxBuildHasher>,
    next: Groups<usize>,
    callees: FxHashSet<Value>,
    first: usize,
}

impl Spread {
    /// A step can also lead to a fact that is not `reached`, since a sanitizer has stopped it.
    pub(in crate::js::solve) fn add(
        &mut self,
        program: &Program,
        sources: &[(Fact,)],
        steps: &[(Fact, Fact)],
        reached: &[(Value, Fact)],
    ) {
        let mut facts: IndexSet<_, _> = sources.iter().map(|&(fact,)| fact).collect();
        let (sources, first) = (facts.len(), self.nodes.len());
        facts.extend(reached.iter().map(|&(_, fact)| fact));
        let held = facts.len();
        let edges: Vec<_> =
            steps.iter().map(|&(to, from)| (facts.insert_full(from).0, facts.insert_full(to).0)).collect();
        let arguments = arguments(program, &reached.iter().map(|&(value, _)| value).collect());
        self.nodes.extend(facts.iter().enumerate().map(|(index, fact)| {
            let (label, is_forward) = (program.labels[fact.value.index()], index < held && !fact.is_backward);
            let is_shown =
                if index < sources { label.kind != Kind::Parameter } else { is_written(program, fact.value) };
            let own = arguments.get(&fact.value).into_iter().flatten().filter(|_| index < held);
            // A method is not given what lies elsewhere inside its object.
            let own =
                own.filter(|one| fact.since.precedes(one.time) && (!one.is_receiver || fact.is_whole()));
            Node {
                label: (is_forward && is_shown).then_some(label),
                arguments: own.map(|one| (one.label, one.ends)).collect(),
            }
        }));
        self.edges.extend(edges.iter().map(|&(from, to)| (first + from, first + to)));

        let callees = program
            .views()
            .flat_map(|view| view.function.calls.iter().map(move |&([_, callee], _)| view.at(callee)));
        let next = Groups::new(facts.len(), edges.into_iter());
        let batch = Batch { program, facts, next, callees: callees.collect(), first };
        (0..sources).for_each(|source| self.name_fields(&batch, source));
    }

    /// `(place, field)`
    pub(crate) fn sources(&self) -> impl Iterator<Item = (Place, &str)> {
        self.sources.iter().map(|(place, field)| (*place, field.as_str()))
    }

    /// Each field, with all the places that it gets to.
    pub(crate) fn tainted(&self) -> impl Iterator<Item = (&str, BTreeSet<Place>)> {
        let mut walker = Walker::new(self);
        self.fields.iter().map(move |(field, Starts { itself, used })| {
            let reached = walker.walk(used.iter().copied(), |_| true).iter().chain(itself);
            (field.as_str(), reached.flat_map(|&node| self.nodes[node].places()).collect())
        })
    }

    pub(crate) fn places(&self) -> BTreeSet<Place> {
        self.nodes.iter().flat_map(Node::places).collect()
    }

    pub(crate) fn steps(&self) -> BTreeSet<(Place, Place)> {
        let (mut walker, mut steps) = (Walker::new(self), BTreeSet::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let Some(Label { place: from, .. }) = node.label else { continue };
            let next = walker.next.get(index).to_vec();
            let reached = walker.walk(next.into_iter(), |node| node.label.is_none());
            let places = reached.iter().flat_map(|&next| {
                let next = &self.nodes[next];
                next.places().take(if next.label.is_some() { 1 } else { usize::MAX })
            });
            steps.extend(places.chain(node.places()).filter(|&to| to != from).map(|to| (from, to)));
        }
        steps
    }

    /// The calls of outside code that give none of the taint back, and the places from which no step leads on.
    pub(crate) fn ends(&self) -> Vec<Label> {
        let leading: FxHashSet<_> = self.steps().into_iter().map(|(from, _)| from).collect();
        let last = self.nodes.iter().filter(|node| node.arguments.is_empty()).filter_map(|node| node.label);
        let taken = self.nodes.iter().flat_map(|node| &node.arguments).filter(|(_, ends)| *ends);
        let all = last.filter(|label| !leading.contains(&label.place)).chain(taken.map(|&(label, _)| label));
        all.map(|label| (label.place, label)).collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// Follows a source for as long as members are read from it, and nothing else is done with it.
    fn name_fields(&mut self, batch: &Batch<'_>, source: usize) {
        let (program, value) = (batch.program, batch.facts[source].value);
        let label = program.labels[value.index()];
        let first = match label.kind {
            Kind::Call => program.call_with_key(value),
            _ => batch.longer_name("", batch.facts[source]).unwrap_or_default(),
        };
        let (mut names, mut seen) = (IndexSet::from([first]), FxHashSet::default());
        let mut pending = vec![(source, 0, None)];
        while let Some((index, name, start)) = pending.pop() {
            let node = &self.nodes[batch.first + index];
            let start = start.or(node.label.map(|label| label.place));
            let (mut used, mut only_leads_to_members) = (Vec::new(), false);
            for &next in batch.next.get(index) {
                let fact = batch.facts[next];
                if batch.is_a_use(fact) {
                    used.push(batch.first + next);
                    continue;
                }
                let longer = batch.longer_name(&names[name], fact).filter(|_| names.len() < MAX_NAMES);
                only_leads_to_members |= longer.is_some();
                let name = longer.map_or(name, |longer| names.insert_full(longer).0);
                pending.extend(seen.insert((next, name)).then_some((next, name, start)));
            }
            // In `req.body.name`, the `body` is not worth a row of its own.
            only_leads_to_members &= used.is_empty() && node.arguments.is_empty();
            let field = if names[name].is_empty() { "(unnamed)" } else { &names[name] };
            let is_used = !used.is_empty() || !node.arguments.is_empty();
            self.sources.extend(start.filter(|_| is_used).map(|start| (start, field.to_owned())));
            let starts = self.fields.entry(field.to_owned()).or_default();
            starts.used.extend(used);
            starts.itself.extend((!only_leads_to_members).then_some(batch.first + index));
        }
    }
}

impl Node {
    /// Its own comes first.
    fn places(&self) -> impl Iterator<Item = Place> {
        self.label.iter().chain(self.arguments.iter().map(|(label, _)| label)).map(|label| label.place)
    }
}

impl Batch<'_> {
    /// Whether the fact is about something that is made from a field, and not about the field itself.
    fn is_a_use(&self, fact: Fact) -> bool {
        let label = self.program.labels[fact.value.index()];
        !fact.is_whole()
            || matches!(label.kind, Kind::Call | Kind::Guess | Kind::Field)
            || label.kind == Kind::Operation && label.step.0 > 0
    }

    fn longer_name(&self, name: &str, fact: Fact) -> Option<String> {
        let (label, fields) = (self.program.labels[fact.value.index()], &self.program.code.fields);
        let is_member = label.kind == Kind::Read
            && fields.class(label.name) == Class::Named
            && is_written(self.program, fact.value)
            && !self.callees.contains(&fact.value);
        let part = &fields.names[label.name];
        match name {
            "" => (is_member || label.kind == Kind::Variable).then(|| part.to_owned()),
            _ => (is_member && name.split('.').count() < MAX_PARTS).then(|| format!("{name}.{part}")),
        }
    }
}

struct Walker<'w> {
    nodes: &'w [Node],
    next: Groups<usize>,
    is_seen: Vec<bool>,
    seen: Vec<usize>,
}

impl<'w> Walker<'w> {
    fn new(Spread { nodes, edges, .. }: &'w Spread) -> Self {
        let next = Groups::new(nodes.len(), edges.iter().copied());
        Self { nodes, next, is_seen: vec![false; nodes.len()], seen: Vec::new() }
    }

    fn walk(&mut self, starts: impl Iterator<Item = usize>, goes_on: impl Fn(&Node) -> bool) -> &[usize] {
        let Self { nodes, next, is_seen, seen } = self;
        seen.drain(..).for_each(|node| is_seen[node] = false);
        let mut is_new = |node: &usize| !std::mem::replace(&mut is_seen[*node], true);
        seen.extend(starts.filter(&mut is_new));
        let mut done = 0;
        while let Some(&node) = seen.get(done) {
            seen.extend(next.get(node).iter().copied().filter(|_| goes_on(&nodes[node])).filter(&mut is_new));
            done += 1;
        }
        seen
    }
}

fn is_written(program: &Program, value: Value) -> bool {
    let label = program.labels[value.index()];
    let is_seen = match label.kind {
        Kind::Variable | Kind::Return => true,
        Kind::Call => label.name != fields::UNNAMED,
        Kind::Operation => label.step.0 > 0,
        Kind::Read | Kind::Field => {
            let class = program.code.fields.class(label.name);
            !matches!(
                class,
                Class::State | Class::Table | Class::Prototype | Class::Keys | Class::Link | Class::Bare
            )
        }
        _ => false,
    };
    is_seen && !program.is_shared(value) && !program.view(program.frame_of(value)).function.is_model
}

/// A use of a variable is no value of its own, so this is how a call's line shows what it gets.
fn arguments(program: &Program, tainted: &FxHashSet<Value>) -> FxHashMap<Value, Vec<Argument>> {
    let leaving: FxHashSet<_> = program.views().filter_map(|view| view.modelled_call()).collect();
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for view in program.views().filter(|view| !view.function.is_model) {
        for &(operands, slot) in &view.function.passes {
            let [call, value] = view.all(operands);
            let label = program.labels[call.index()];
            if tainted.contains(&value) && label.name != fields::UNNAMED {
                let place = match slot {
                    Slot::At(position) | Slot::From(position) => program.place_of_argument(call, position),
                    _ => label.place,
                };
                let ends = leaving.contains(&call) && !tainted.contains(&call);
                let (time, is_receiver) = (view.when(label.step).0, slot == Slot::This);
                all.entry(value).or_default().push(Argument {
                    label: Label { kind: Kind::Argument, place, ..label },
                    time,
                    is_receiver,
                    ends,
                });
            }
        }
    }
    all
}
