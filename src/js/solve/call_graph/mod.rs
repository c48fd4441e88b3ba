//! Runs `rules/js/call_graph/`, and makes the values that its rules ask for.

mod callers;
mod copies;
mod groups;
mod library;
mod presumptions;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::callers::caller;
use self::copies::{Choice, Copies};
use self::presumptions::Presumptions;
use super::add_stats;
use super::program::{Frame, NewFacts, Origin, Program};
use super::sorts::{CROWDED, NUMBER, Sort, TEXT, UNKNOWN};
use crate::base::stats;
use crate::facts::{Field, Kind, Label, Site, Value};
use crate::js::code::{Accessor, Conversion, Filter, FunctionId, Gap, KeySet, Operand, Segment, Shape, Slot};
use crate::js::fields::{self, Class};
use crate::js::library::PathId;
use crate::rules::js::call_graph::{accessors, calls, facts, keys, objects, outside, types};
use crate::solver::dense::{Budget, keep, spend, stored};

const PHASE: &str = "call graph";

ascent::ascent! {
    #![ds(crate::solver::dense: resumable)]
    #![measure_rule_times]
    struct Rules;
    include_source!(facts::js_facts);
    include_source!(objects::js_objects);
    include_source!(keys::js_keys);
    include_source!(calls::js_calls);
    include_source!(accessors::js_accessors);
    include_source!(outside::js_outside);
    include_source!(types::js_types);

    // A second `run` goes on from the first only within one recursive group. This rule never fires, but it draws
    // in the relations that are given later, and the rules whose results only the caller uses.
    relation never(Value, Field, Frame, Filter, Conversion);
    is(v, v), filters(v, v, filter), picks(v, v, f), mirrors(v, v, KeySet::default()), reads_keyed(v, v, v),
    writes_keyed(v, v, v, v), defines_keyed(v, v, v, Accessor::Get), keys_of(v, v), calls(v, v), converts(v, v, how),
    catches(v, v), typed(v, v), heirs(v, v), implements(v, v), gathers(v, v), enters(v, frame) <--
        never(v, f, frame, filter, how), named(v, v, v), router(v, _), wants_frame(v, v, _), wants_caller(v, v, v), wants_implied(v, f);
}

/// The relations that later stages use.
#[derive(Default)]
pub(super) struct CallGraph {
    pub(super) holds: Vec<(Value, Site)>,
    pub(super) sort: Vec<(Site, Sort)>,
    pub(super) copies: Vec<(Value, Value)>,
    pub(super) reads: Vec<(Value, Value, Field)>,
    pub(super) writes: Vec<(Value, Value, Field, Value)>,
    pub(super) stores: Vec<(Site, Field, Value, Value)>,
    pub(super) loads: Vec<(Site, Field, Value)>,
    pub(super) picked: Vec<(Site, Field, Value)>,
    pub(super) contains: Vec<(Site, Field, Site)>,
    pub(super) looks: Vec<(Site, Field, Field)>,
    pub(super) defers: Vec<(Site, Field, Site)>,
    pub(super) mirrored: Vec<(Site, Site, KeySet)>,
    pub(super) gathers: Vec<(Site, Site)>,
    pub(super) passes: Vec<(Value, Slot, Value)>,
    pub(super) catches: Vec<(Value, Value)>,
    pub(super) invokes: Vec<(Value, Site)>,
    pub(super) enters: Vec<(Value, Frame)>,
    pub(super) known_as: Vec<(Site, Site)>,
    pub(super) targets: Vec<(Value, Site)>,
    pub(super) named: Vec<(Value, Site, Value)>,
    pub(super) given: Vec<(Value, Site, Value, Slot)>,
    pub(super) handed: Vec<(Site, Site, Value)>,
    pub(super) router: Vec<(Site, bool)>,
    pub(super) stands_in: Vec<(Site, Value)>,
    /// `(call, site, result)`: what the call gets from the model of that function.
    pub(super) returns_from: Vec<(Value, Site, Value)>,
}

/// Remembers what has been made for the rules, so that nothing is made twice.
#[derive(Default)]
struct Maker {
    /// How many rows of each `wants_…` relation, and of `accesses`, have been answered.
    answered: [usize; 4],
    models: FxHashMap<(Value, FunctionId), Frame>,
    shared: FxHashMap<Site, Frame>,
    callers: FxHashMap<(Value, PathId), Frame>,
    caller_code: FxHashMap<PathId, FunctionId>,
    groups: groups::Groups,
    returns_from: Vec<(Value, Site, Value)>,
}

pub(super) fn solve(program: &mut Program, budget: Budget) -> CallGraph {
    let (mut rules, mut maker) = (Box::<Rules>::default(), Maker::default());
    let limits = Rc::clone(&program.limits);
    stored!(rules.holds).set_gate(move |rows| limits.borrow_mut().admit(rows));
    let limits = Rc::clone(&program.limits);
    stored!(rules.found).set_gate(move |rows| limits.borrow_mut().admit_found(rows));
    keep!(rules: wants_frame, wants_caller, wants_implied, accesses);
    macro_rules! results {
        ($($relation:ident)+) => {{
            keep!(rules: $($relation),+);
            stats::timed(PHASE, || program.within(budget, |program| run(program, &mut rules, &mut maker)));
            add_stats!(PHASE, rules);
            CallGraph { $($relation: rules.$relation.take(),)+ returns_from: maker.returns_from }
        }};
    }
    let graph = results!(
        holds sort copies reads writes stores loads picked contains looks defers mirrored gathers passes catches invokes enters
        known_as targets named given handed router stands_in
    );
    stats::count(PHASE, "(values)", program.labels.len());
    stats::count(PHASE, "(frames)", program.frames.len());
    note_crowds(program, &graph);
    graph
}

fn run(program: &mut Program, rules: &mut Rules, maker: &mut Maker) {
    program.give_library(rules);
    for body in program.code.modules.iter().filter_map(|module| module.body).collect::<Vec<_>>() {
        program.add_frame(body, Origin::Module, Frame::default());
    }
    let (mut presumptions, mut copies) = (Presumptions::default(), Copies::new(&program.code));
    loop {
        give_new_facts(std::mem::take(&mut program.new), rules);
        rules.run();
        spend(0);
        stats::count(PHASE, "(fixpoints)", 1);
        if !maker.answer(program, rules, &mut copies)
            && !presumptions.make(program, maker, &rules.enters.all())
        {
            return;
        }
    }
}

fn give_new_facts(new: NewFacts, rules: &mut Rules) {
    macro_rules! each {
        ($($relation:ident)+) => {
            let NewFacts { $($relation),+ } = new;
            $(stored!(rules.$relation).give($relation);)+
        };
    }
    each!(
        is copies filters reads picks writes reads_keyed writes_keyed defines_keyed keys_of mirrors converts calls form
        is_soft gives_data passes catches constructs invokes enters parameter exits builds_this unnamed_result sort built_on declares
        contains cell found gathers is_made_at_start names class one_frame copied has_implied_prototype has_four_parameters helper known_as named targets
        given typed heirs implements
    );
}

/// Data that does not fit into a value costs the call graph nothing. A function does, and an object that has one.
fn note_crowds(program: &mut Program, graph: &CallGraph) {
    let limits = Rc::clone(&program.limits);
    let limits = limits.borrow();
    let has_code = |&&(_, field, inner): &&(Site, Field, Site)| {
        limits.sort(inner) == Sort::Function && field != fields::CONSTRUCTOR
    };
    let wrappers = graph
        .gathers
        .iter()
        .filter(|&&(_, member)| limits.sort(member) == Sort::Function)
        .map(|&(site, _)| site);
    let with_methods: FxHashSet<_> =
        graph.contains.iter().filter(has_code).map(|&(site, ..)| site).chain(wrappers).collect();
    let heirs = graph
        .contains
        .iter()
        .filter(|&&(_, field, inner)| field == fields::PROTO && with_methods.contains(&inner));
    let heirs: FxHashSet<_> = heirs.map(|&(site, ..)| site).collect();
    let matters = |&&(_, site): &&(Value, Site)| {
        matches!(limits.sort(site), Sort::Function | Sort::Functions | Sort::Path)
            || with_methods.contains(&site)
            || heirs.contains(&site)
    };
    let crowded: FxHashSet<_> = limits.left_out.iter().filter(matters).map(|&(value, _)| value).collect();
    // A write to a group gets to none of its members.
    let is_group = |&&(_, site): &&(Value, Site)| limits.sort(site) == Sort::Objects;
    let groups: FxHashSet<_> = graph.holds.iter().filter(is_group).map(|&(value, _)| value).collect();
    let writes = graph.writes.iter().filter(|(_, base, ..)| groups.contains(base)).map(|&(write, ..)| write);
    crowded.into_iter().chain(writes).for_each(|value| program.note(Gap::Crowded, value));

    // The exceptions of a shared frame are unknown values for its callers.
    let exits = program.views().filter(|view| view.is_shared()).map(|view| view.at(Operand::THROWN));
    let exits: FxHashSet<_> = exits.collect();
    let throws_code = |&&(value, site): &&(Value, Site)| {
        (limits.sort(site) == Sort::Function || with_methods.contains(&site)) && exits.contains(&value)
    };
    graph.holds.iter().filter(throws_code).for_each(|&(value, _)| program.note(Gap::ThrownFunction, value));
}

impl Maker {
    /// The one frame of a closure whose calls would each have a copy.
    fn shared_frame(&mut self, program: &mut Program, site: Site, function: FunctionId) -> Frame {
        *self
            .shared
            .entry(site)
            .or_insert_with(|| program.add_frame(function, Origin::Shared(site), program.frame_of(site)))
    }

    /// Lets outside code call the function as the path says.
    fn call_from_outside(&mut self, program: &mut Program, event: Value, path: PathId, site: Site) {
        let code =
            *self.caller_code.entry(path).or_insert_with(|| program.code.add(caller(&program.library, path)));
        let make = || program.add_frame(code, Origin::Caller(event, path), program.frame_of(event));
        let frame = *self.callers.entry((event, path)).or_insert_with(make);
        let view = program.view(frame);
        let call = view.at(view.function.calls[0].0[0]);
        program.new.invokes.push((call, site));
    }

    /// Tells whether anything was asked for.
    fn answer(&mut self, program: &mut Program, rules: &Rules, copies: &mut Copies) -> bool {
        let (frames, callers) = (rules.wants_frame.all(), rules.wants_caller.all());
        let (implied, accesses) = (rules.wants_implied.all(), rules.accesses.all());
        let now = [frames.len(), callers.len(), implied.len(), accesses.len()];
        let before = std::mem::replace(&mut self.answered, now);
        let (models, own): (Vec<_>, Vec<_>) =
            frames[before[0]..].iter().partition(|&&(.., function)| program.code[function].is_model);
        for (choice, (call, site, function)) in copies.choose(program, &own).into_iter().zip(own) {
            let frame = match choice {
                Choice::Copy => {
                    let copy = program.add_frame(function, Origin::Copy(site), program.frame_of(call));
                    program.frames[copy.index()].made_for = Some(call);
                    copy
                }
                Choice::Reuse(frame) => frame,
                Choice::Share => self.shared_frame(program, site, function),
            };
            program.new.enters.push((call, frame));
        }
        for (call, site, model) in models {
            let frame = self.model_frame(program, call, site, model);
            program.new.enters.push((call, frame));
        }
        for &(event, path, site) in &callers[before[1]..] {
            self.call_from_outside(program, event, program.path_of(path), site);
        }
        implied[before[2]..].iter().for_each(|&(site, field)| add_implied(program, site, field));
        accesses[before[3]..].iter().for_each(|&(access,)| add_handler(program, access));
        self.groups.gather(program) || before != now
    }

    fn model_frame(&mut self, program: &mut Program, call: Value, site: Site, model: FunctionId) -> Frame {
        let frame = *self.models.entry((call, model)).or_insert_with(|| {
            let is_model = |frame: &Frame| matches!(program.frames[frame.index()].origin, Origin::Model(_));
            let parent = program.frame_of(call);
            let recursion = program
                .above(parent)
                .take_while(is_model)
                .find(|frame| program.frames[frame.index()].function == model);
            if program.labels[call.index()].kind != Kind::Call {
                add_handler(program, call);
            } else if program.lookup_model(call) == Some(model) {
                program.note(Gap::GuessedLookup, call);
            }
            recursion.unwrap_or_else(|| program.add_frame(model, Origin::Model(call), parent))
        });
        let [callee, result] = program.view(frame).all([Operand::CALLEE, Operand::RESULT]);
        let is_used = !program.code[model].only_for_taint.iter().any(|&(input, _)| input == Operand::CALLEE);
        program.new.is.extend(is_used.then_some((callee, site)));
        program.unresolved.extend((site == UNKNOWN).then_some(call));
        self.returns_from.push((call, site, result));
        frame
    }
}

/// For a call that the program does not spell out, as that of a getter.
fn add_handler(program: &mut Program, call: Value) {
    let (view, timing) = program.timing(call);
    let handler = view.at(timing.handler);
    program.new.catches.push((call, handler));
}

fn add_implied(program: &mut Program, owner: Site, field: Field) {
    let made = program.add_value(Label { kind: Kind::Object, ..program.labels[owner.index()] });
    let is_prototype = field == fields::PROTOTYPE;
    program.add_site(made, if is_prototype { Shape::Object(KeySet::default()) } else { Shape::Plain });
    for (site, field, inner) in
        [(owner, field, made)].into_iter().chain(is_prototype.then_some((made, fields::CONSTRUCTOR, owner)))
    {
        program.new.cell.push((site, field));
        program.new.contains.push((site, field, inner));
    }
}

#[test]
fn all_rules_are_in_one_recursive_group() {
    assert!(!Rules::summary().contains("scc 1"), "{}", Rules::summary());
}
