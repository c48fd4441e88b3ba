//! Runs `rules/js/export.rs`, and puts the result in the terms that both languages share.

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use super::checks::{Cleaning, Graph, judge};
use super::marks::Marks;
use super::program::{Frame, Origin, Program};
use super::time::Time;
use crate::base::stats;
use crate::facts::{Facts, Field, Kind, Labels, Order, Site, Value};
use crate::js::code::{Filter, KeySet, Operand};
use crate::js::fields::{self, Class};
use crate::js::views::Views;
use crate::rules::js::content::{RuleSet, Schema, SchemaId, Schemas};
use crate::rules::js::{cells, export};
use crate::solver::dense::{give, keep, limited};
use crate::solver::{Edges, Objects, Solved};
use crate::text::Result;

ascent::ascent! {
    #![ds(crate::solver::dense)]
    struct Rules;
    include_source!(export::js_export);
}

pub(super) fn flow_graph(program: Program, mut graph: CallGraph, labels: Labels) -> Result<Solved> {
    graph.loads.append(&mut graph.picked);
    let sees = stats::timed("export", || sees(&program, &graph))?;
    let fields = &program.code.fields;
    let is_node = |field| !matches!(fields.class(field), Class::Link | Class::Prototype);
    let mut facts = Facts::default();
    let mut assigned = vec![false; labels.len()];
    for view in program.views() {
        let (function, pair) =
            (view.function, |&operands: &[Operand; 2]| <(Value, Value)>::from(view.all(operands)));
        facts.allocates.extend(function.allocates.iter().map(|&site| (view.at(site),)));
        facts.assigns.extend(function.assigns.iter().map(pair));
        facts.combines.extend(function.combines.iter().map(pair));
        facts.combines.extend(function.spelled().map(|edge| pair(&edge)));
        facts.combines.extend(function.mirrors.iter().map(|&([_, from, to], _)| pair(&[from, to])));
        let awaited = function.filters.iter().filter(|(_, filter)| *filter == Filter::NoPromises);
        facts.copies.extend(awaited.map(|(operands, _)| pair(operands)));
    }
    facts.assigns.iter().for_each(|&(_, write)| assigned[write.index()] = true);
    let (clean, edges) = cleaned(&program, &graph);
    facts
        .copies
        .extend(graph.copies.iter().filter(|&&(_, to)| !assigned[to.index()] && !clean.contains(&to)));
    facts.combines.extend(edges);
    // Reading from a tainted value is tainted, but its length and a model's state are not.
    let public = graph.reads.iter().filter(|&&(.., field)| cells::PUBLIC.contains(&fields.class(field)));
    facts.reads = public.map(|&(read, base, field)| (read, base, field, Order::default())).collect();
    let writes = graph.writes.iter().filter(|&&(_, _, field, _)| is_node(field));
    facts.writes =
        writes.map(|&(write, base, field, value)| (write, base, field, value, Order::default())).collect();

    let held = crate::base::Groups::new(
        labels.len(),
        graph.holds.iter().map(|&(value, site)| (value.index(), site)),
    );
    let by_writes = facts
        .writes
        .iter()
        .flat_map(|&(write, _, _, value, _)| held.get(value.index()).iter().map(move |&site| (write, site)));
    graph.holds.extend(by_writes);
    // A path stands for many outside values, and has no place in the program.
    graph.holds.retain(|&(_, site)| site.index() < program.code.shared.len() || !program.is_shared(site));
    let stores = graph.stores.iter().filter(|&&(_, field, ..)| is_node(field));
    let objects = Objects {
        holds: graph.holds,
        stores: stores.map(|&(site, field, write, _)| (site, field, write, Order::default())).collect(),
        loads: graph
            .loads
            .iter()
            .filter(|&&(_, field, _)| is_node(field))
            .map(|&(site, field, read)| (site, field, read, Order::default()))
            .collect(),
        sees,
    };
    let edges = Edges::solve(facts.clone(), objects.clone(), false)?;
    Ok(Solved { labels, facts, objects, edges })
}

/// The values of which a guard leaves no more than plain words, and the further edges of checks.
fn cleaned(program: &Program, graph: &CallGraph) -> (FxHashSet<Value>, Vec<(Value, Value)>) {
    let cleaning = Cleaning { by_validator: Default::default(), by_words: RuleSet::NONE.with(0) };
    let (indexed, mut schemas) = (Graph::new(program, graph), Schemas::new());
    let judged =
        judge((program, &indexed, &Marks::default()), &Views::new(&Vec::new), &cleaning, &mut schemas);
    let is_clean = |schema| match schemas[schema] {
        Schema::Limited(limit) => limit.cleans != RuleSet::NONE,
        _ => schema == SchemaId::NOTHING,
    };
    let clean = judged.checks.iter().filter(|&&(.., schema)| is_clean(schema)).map(|&(_, to, _)| to);
    let validated =
        judged.validates.iter().filter(|&&(.., schema)| !is_clean(schema)).map(|&(from, to, _)| (from, to));
    (clean.collect(), judged.equals.iter().map(|&(_, other, to, _)| (other, to)).chain(validated).collect())
}

fn sees(program: &Program, graph: &CallGraph) -> Result<Vec<(Value, Site, Value)>> {
    let mut rules = Box::<Rules>::default();
    give!(rules {
        holds: graph.holds.clone(),
        stores: graph.stores.clone(),
        loads: graph.loads.clone(),
        looks: graph
            .looks
            .iter()
            .copied()
            .chain(graph.loads.iter().map(|&(site, field, _)| (site, field, field)))
            .collect(),
        defers: graph.defers.clone(),
        mirrored: graph.mirrored.clone(),
        contains: graph.contains.clone(),
        class: program.code.fields.classes().collect(),
    });
    for view in program.views() {
        let (function, pair) =
            (view.function, |&operands: &[Operand; 2]| <(Value, Value)>::from(view.all(operands)));
        rules.serialises.given.extend(function.serialises.iter().map(pair));
        rules.spells.given.extend(function.spelled().map(|edge| pair(&edge)));
        if function.is_model {
            continue;
        }
        rules.runs_once.given.extend((view.info.origin == Origin::Module).then_some((view.frame,)));
        rules.made_in.given.extend(function.allocates.iter().map(|&site| (view.at(site), view.frame)));
        rules
            .replaced
            .given
            .extend(function.replaced.iter().map(|&(read, write)| (view.at(read), view.when(write).1)));
        for (index, (label, _)) in function
            .values
            .iter()
            .enumerate()
            .filter(|(_, (label, _))| matches!(label.kind, Kind::Read | Kind::Field))
        {
            let (read, write) = view.when(label.step);
            rules.when.given.push((view.at(Operand::local(index)), view.frame, read, write));
        }
    }
    keep!(rules: sees);
    limited(|| rules.run())?;
    Ok(rules.sees.take())
}
