//! Runs `rules/js/middleware.rs`, and names what routes are given.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::Stages;
use super::functions::Functions;
use crate::facts::{Kind, Place, Site, Value};
use crate::js::code::{FunctionId, Shape, Slot, Timing};
use crate::js::fields::{self, Class};
use crate::js::library::Tag;
use crate::js::solve::call_graph::CallGraph;
use crate::js::solve::program::{Frame, Origin, Program};
use crate::js::solve::sorts::Sort;
use crate::rules::js::middleware;

/// How deep arrays, options and wrappers may be nested.
const MAX_NESTING: usize = 4;

/// The number of a [`Named`].
type Middleware = usize;
/// A function of the program, or the place where an outside one is given, with one of its names.
type Named = (Place, String);

ascent::ascent! {
    struct Rules<'t>;
    include_source!(middleware::js_middleware);
}

/// Lists the middleware in the values that one call or decorator is given.
struct Namer<'n> {
    stages: &'n Stages<'n>,
    functions: &'n Functions<'n>,
    event: Value,
    /// One call can register a list of routes, whose options must not be mixed.
    reads_options: bool,
    found: BTreeSet<Named>,
}

/// Those such as `use`, whose handlers run for other routes too.
pub(in crate::js::solve) fn installing_calls(program: &Program, graph: &CallGraph) -> BTreeSet<Value> {
    let tags = program.library.tables().tag.iter().filter(|(_, tag)| *tag == Tag::Middleware);
    let paths: BTreeSet<_> = tags.map(|&(path, _)| program.site_of(path)).collect();
    graph.targets.iter().filter(|(_, path)| paths.contains(path)).map(|&(call, _)| call).collect()
}

/// `(entry, place, name)`
pub(super) fn of_entries(
    stages: &Stages<'_>,
    functions: &Functions<'_>,
    installing_calls: &BTreeSet<Value>,
) -> BTreeSet<(usize, Place, String)> {
    let (program, entries) = (stages.program, &stages.marks.entries);
    let events_of: Vec<_> = (0..entries.all.len()).map(|entry| entries.events(program, entry)).collect();
    let mut places = BTreeMap::<Value, BTreeSet<Place>>::new();
    for (entry, events) in entries.all.iter().zip(&events_of) {
        events.iter().for_each(|&event| _ = places.entry(event).or_default().insert(entry.place));
    }
    let namer = |event| {
        let reads_options = places.get(&event).is_none_or(|places| places.len() == 1);
        Namer { stages, functions, event, reads_options, found: BTreeSet::new() }
    };

    let (mut rules, mut known) = (Rules::default(), IndexSet::new());
    add_order(stages, &mut rules);
    let decorators = decorators(program);
    let events: BTreeSet<_> =
        entries.below.iter().map(|&(inner, _)| inner).chain(places.keys().copied()).collect();
    for event in events {
        let given = namer(event).before_the_last(decorators.get(&event).map_or(&[], Vec::as_slice));
        rules.is_given.extend(given.into_iter().map(|named| (event, known.insert_full(named).0)));
        let prefixes = if installing_calls.contains(&event) { prefixes(stages, event) } else { Vec::new() };
        for prefix in prefixes {
            let all = namer(event).all().into_iter();
            rules.installs.extend(all.map(|named| (event, prefix, known.insert_full(named).0)));
        }
    }
    rules.run();

    let mut passed = BTreeMap::<Value, BTreeSet<Middleware>>::new();
    rules.passes.into_iter().for_each(|(event, one)| _ = passed.entry(event).or_default().insert(one));
    let mut rows = BTreeSet::new();
    for (entry, events) in events_of.iter().enumerate() {
        let each = events.iter().map(|event| passed.get(event).cloned().unwrap_or_default());
        let in_all = each.reduce(|all, next| &all & &next).unwrap_or_default();
        // `export const GET = withAuth(handler)` is no call on a router.
        let mut wrappers = namer(Value::CONSTANT);
        entries.members(entry).for_each(|handler| _ = wrappers.add_maker(handler));
        let named = in_all.into_iter().map(|one| known[one].clone()).chain(wrappers.found);
        rows.extend(named.map(|(place, name)| (entry, place, name)));
    }
    rows
}

fn add_order<'t>(&Stages { program, graph, marks, .. }: &Stages<'t>, rules: &mut Rules<'t>) {
    let entries = &marks.entries;
    (rules.below, rules.enters) = (entries.below.clone(), graph.enters.clone());
    rules.route =
        entries.routes.iter().filter_map(|&(call, route)| Some((call, program.constant(route)?))).collect();
    for call in graph.enters.iter().map(|&(call, _)| call).collect::<BTreeSet<_>>() {
        let (view, timing) = program.timing(call);
        rules.step.push((call, view.frame, program.labels[call.index()].step.0, timing.dominates_until));
    }
    let outer = entries.below.iter().map(|&(_, outer)| (outer, program.frame_of(outer)));
    rules.made_by_module =
        outer.filter(|(_, frame)| program.frames[frame.index()].origin == Origin::Module).collect();
}

/// The starts of the routes that a call such as `use` is for. One that is computed is for none, as far as is known.
fn prefixes<'t>(&Stages { program, indexed, marks, .. }: &Stages<'t>, event: Value) -> Vec<&'t str> {
    let is_for_later_routes = marks.entries.gives_middleware.contains(&event);
    let of_route = |route: &'t str| match route.trim_end_matches(['*', '/']) {
        prefix if route.ends_with('*') || is_for_later_routes && route.starts_with('/') => Some(prefix),
        // It names a hook.
        _ => is_for_later_routes.then_some(""),
    };
    let routes = marks.entries.routes.iter().filter(|&&(call, _)| call == event);
    let routes: Vec<_> = routes.filter_map(|&(_, route)| program.constant(route)).collect();
    if !routes.is_empty() {
        return routes.into_iter().filter_map(of_route).collect();
    }
    let first = program.argument(event, 0).map_or(&[][..], |first| indexed.sites(first));
    let is_a_route =
        |&site: &Site| program.sort(site).is_text() || matches!(program.shape(site), Shape::Regex(_));
    let may_be_a_route =
        program.argument(event, 1).is_some() && first.iter().all(|&site| program.sort(site) == Sort::Unknown);
    Vec::from_iter((is_for_later_routes && !may_be_a_route && !first.iter().any(is_a_route)).then_some(""))
}

/// For each write by which a decorator gets a method: the other decorators of that method, and those of its class.
fn decorators(program: &Program) -> BTreeMap<Value, Vec<Value>> {
    let mut all = BTreeMap::new();
    for view in program.views().filter(|view| !view.function.decorates.is_empty()) {
        let writes =
            view.function.writes.iter().filter(|(_, field)| [fields::METHOD, fields::CLASS].contains(field));
        let decorated: BTreeMap<_, _> = writes.map(|&([write, _, value], _)| (write, value)).collect();
        for &[write, _, class] in &view.function.decorates {
            let owners = [decorated.get(&write), Some(&class)];
            let others = view.function.decorates.iter();
            let others =
                others.filter(|[other, ..]| *other != write && owners.contains(&decorated.get(other)));
            all.insert(view.at(write), others.map(|&[_, decorator, _]| view.at(decorator)).collect());
        }
    }
    all
}

impl Namer<'_> {
    fn all(mut self) -> BTreeSet<Named> {
        let arguments = self.arguments(self.event);
        arguments.into_iter().for_each(|(place, value)| self.add_value(place, value, MAX_NESTING));
        self.found
    }

    /// The last argument is the handler or the router. Only what wraps it counts, or stands beside it in options.
    fn before_the_last(mut self, decorators: &[Value]) -> BTreeSet<Named> {
        let Stages { program, indexed, .. } = *self.stages;
        let mut arguments = self.arguments(self.event);
        if let Some((place, last)) = arguments.pop() {
            self.add_factories(last, MAX_NESTING);
            for &site in indexed.sites(last) {
                match program.shape(site) {
                    Shape::Closure(_) => _ = self.add_maker(site),
                    _ => self.add_site(place, site, MAX_NESTING),
                }
            }
        }
        for &decorator in decorators {
            self.add_factories(decorator, 0);
            arguments.extend(self.arguments(decorator));
        }
        arguments.into_iter().for_each(|(place, value)| self.add_value(place, value, MAX_NESTING));
        self.found
    }

    fn arguments(&self, call: Value) -> Vec<(Place, Value)> {
        let program = self.stages.program;
        let placed = |(slot, value)| match slot {
            Slot::At(position) | Slot::From(position) => {
                Some((program.place_of_argument(call, position), value))
            }
            _ => None,
        };
        program.arguments(call).into_iter().filter_map(placed).collect()
    }

    fn add_value(&mut self, place: Place, value: Value, nesting: usize) {
        let Stages { program, indexed, names, .. } = *self.stages;
        let sites = indexed.sites(value);
        // A router is its own site, and is no middleware.
        if sites.iter().any(|site| program.labels[site.index()].kind == Kind::Call) {
            return;
        }
        if sites.iter().any(|&site| program.sort(site).is_outside()) {
            // A relative import that is no code of the project is data, such as the name of a route.
            let name = names.of(program, value).filter(|name| !name.starts_with("<."));
            self.found.extend(name.map(|name| (place, name)));
        }
        self.add_factories(value, nesting);
        sites.iter().for_each(|&site| self.add_site(place, site, nesting));
    }

    fn add_site(&mut self, place: Place, site: Site, nesting: usize) {
        let Stages { program, indexed, .. } = *self.stages;
        let Some(nesting) = nesting.checked_sub(1) else { return };
        let is_given = |field| match program.shape(site) {
            Shape::Array(_) => true,
            Shape::Object(_) if self.reads_options => {
                program.code.fields.class(field) == Class::Named
                    && &program.code.fields.names[field] != "handler"
            }
            _ => false,
        };
        let cells =
            indexed.cells(site).iter().filter(|&&(field, _)| is_given(field)).map(|&(_, inner)| inner);
        for inner in cells.chain(indexed.wrapped_by(site).iter().copied()).collect::<Vec<_>>() {
            self.add_site(place, inner, nesting);
        }
        // With four parameters, it handles errors.
        if let Shape::Closure(function) = program.shape(site)
            && (program.code[function].arity != 4 || program.code[function].statics.is_some())
        {
            let name = self.functions.name(function).or_else(|| written_name(program, place));
            if !self.add_maker(site) || name.is_some() {
                self.found.insert((self.functions.place(function), name.unwrap_or("(anonymous)").to_owned()));
            }
        }
    }

    /// In `requireRole("admin")` and `wrap(check(handler))`, the functions that are called.
    fn add_factories(&mut self, call: Value, nesting: usize) {
        let Stages { program, indexed, .. } = *self.stages;
        if program.call_site(call).is_none() {
            return;
        }
        for &frame in indexed.entered_by(call) {
            self.add_function(program.frames[frame.index()].function);
        }
        if let Some(nesting) = nesting.checked_sub(1) {
            self.arguments(call).into_iter().for_each(|(_, value)| self.add_factories(value, nesting));
        }
    }

    /// A closure that another function has made for the route is known by that function. Tells whether it is.
    fn add_maker(&mut self, closure: Site) -> bool {
        let program = self.stages.program;
        let maker = program.frame_of(closure);
        let is_a_factory = program.frames[maker.index()].origin != Origin::Module;
        is_a_factory
            && maker != program.frame_of(self.event)
            && self.add_function(program.frames[maker.index()].function)
    }

    fn add_function(&mut self, function: FunctionId) -> bool {
        let name = self.functions.name(function).filter(|_| !self.stages.program.code[function].is_model);
        self.found.extend(name.map(|name| (self.functions.place(function), name.to_owned())));
        name.is_some()
    }
}

/// For an argument such as `auth` or `guards.auth`. A module can export a function that has no name of its own.
fn written_name(program: &Program, argument: Place) -> Option<&str> {
    let text = &program.code.sources[argument.file as usize].text()[argument.offset as usize..];
    let (name, rest) = text.split_at(text.find(|one: char| !one.is_alphanumeric() && !"_$.".contains(one))?);
    name.rsplit('.').next().filter(|name| !name.is_empty() && rest.trim_start().starts_with([',', ')']))
}
