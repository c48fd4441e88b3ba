//! From what `rules/js/marks/entries.rs` derives to the list of entry points, and to the one that each frame serves.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::program::{Frame, Origin, Program};
use crate::base::Groups;
use crate::facts::{Field, Place, Site, Value};
use crate::js::code::{Operand, Shape, Slot};
use crate::js::fields;
use crate::js::library::Tag;

const VERBS: [&str; 8] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "ALL"];
/// The keys under which options have a route, or a part of one.
const ROUTE_KEYS: [&str; 3] = ["path", "url", "prefix"];
const MIDDLEWARE: &str = "middleware";
/// Stands for a part of a route that is computed.
const COMPUTED: &str = "…";
/// How many routes one handler is listed under, and how deep routers may be mounted.
const MAX_ROUTES: usize = 8;
const MAX_DEPTH: usize = 12;

/// One handler, under one route.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub(crate) place: Place,
    pub(crate) framework: String,
    /// An HTTP method in capitals, or a word such as `middleware` or `message`.
    pub(crate) method: Option<String>,
    pub(crate) route: Option<String>,
}

/// The rows of the rules.
#[derive(Default)]
pub(super) struct Derived {
    pub(super) handles: Vec<(Value, Site, Frame, Site)>,
    pub(super) offers: Vec<(Value, Site, Slot)>,
    pub(super) is_member: Vec<(Site, Value, Field)>,
    pub(super) beside: Vec<(Site, Value, Field, Site)>,
    pub(super) names: Vec<(Value, Field, Site)>,
    pub(super) below: Vec<(Value, Value)>,
}

#[derive(Default)]
pub(super) struct Entries {
    /// Sorted.
    pub(super) all: Vec<Entry>,
    /// By frame, the nearest entry that leads to it.
    served: Vec<Option<u32>>,
}

struct Lister<'l> {
    program: &'l Program,
    tags: FxHashMap<Site, (Field, Field)>,
    decorators: FxHashMap<Value, Value>,
    keys: FxHashMap<(Site, Value), &'l str>,
    beside: FxHashMap<(Site, Value), Vec<(&'l str, &'l str)>>,
    names: FxHashMap<Value, BTreeSet<&'l str>>,
    below: FxHashMap<Value, BTreeSet<Value>>,
}

impl Entries {
    pub(super) fn new(program: &Program, derived: &Derived, enters: &[(Value, Frame)]) -> Self {
        let lister = Lister::new(program, derived);
        let mut starts = BTreeMap::<Entry, Vec<Start>>::new();
        let mut direct = BTreeMap::<Value, (Site, bool, Vec<Start>)>::new();
        for &(event, path, slot) in &derived.offers {
            direct.entry(event).or_insert((path, false, Vec::new())).1 |= slot != Slot::At(0);
        }
        for &(event, path, frame, function) in &derived.handles {
            match direct.get_mut(&event).filter(|_| !lister.is_member(function, event)) {
                Some((.., handlers)) => handlers.push((frame, None)),
                None => lister.of_member(event, path, function).into_iter().for_each(|entry| {
                    starts.entry(entry).or_default().push((frame, Some(function)));
                }),
            }
        }
        for (event, (path, has_route, handlers)) in direct {
            for entry in lister.of_call(event, path) {
                // A library's handler makes a route too, but its middleware is no way into the program.
                let is_route = entry.method.as_deref().is_some_and(|method| VERBS.contains(&method));
                if !handlers.is_empty() || has_route && is_route {
                    starts.entry(entry).or_default().extend(&handlers);
                }
            }
        }
        Self { served: served(program, &starts, enters), all: starts.into_keys().collect() }
    }

    /// An index into `all`.
    pub(super) fn serving(&self, frame: Frame) -> Option<usize> {
        self.served.get(frame.index()).copied().flatten().map(|entry| entry as usize)
    }
}

/// The frame in which outside code calls a handler, and the handler if the frame has others too.
type Start = (Frame, Option<Site>);

/// A breadth-first search along calls, and into closures. Routes go before middleware.
fn served(
    program: &Program,
    starts: &BTreeMap<Entry, Vec<Start>>,
    enters: &[(Value, Frame)],
) -> Vec<Option<u32>> {
    let callees = Groups::new(
        program.frames.len(),
        enters.iter().map(|&(call, frame)| (program.frame_of(call).index(), frame)),
    );
    let inner =
        Groups::new(program.frames.len(), program.views().map(|view| (view.info.parent.index(), view.frame)));
    let mut served = vec![None; program.frames.len()];
    for wants_middleware in [false, true] {
        let mut pending = VecDeque::new();
        for (index, (entry, starts)) in (0..).zip(starts) {
            let is_now = (entry.method.as_deref() == Some(MIDDLEWARE)) == wants_middleware;
            for &(caller, function) in starts.iter().filter(|_| is_now) {
                let runs = |frame: &&Frame| matches!(program.frames[frame.index()].origin, Origin::Shared(site) | Origin::Copy(site) if function.is_none_or(|function| function == site));
                pending.extend(callees.get(caller.index()).iter().filter(runs).map(|&frame| (frame, index)));
                pending.extend(function.is_none().then_some((caller, index)));
            }
        }
        while let Some((frame, entry)) = pending.pop_front() {
            if served[frame.index()].is_none() {
                served[frame.index()] = Some(entry);
                let next = callees.get(frame.index()).iter().chain(inner.get(frame.index()));
                pending.extend(next.map(|&next| (next, entry)));
            }
        }
    }
    served
}

impl<'l> Lister<'l> {
    fn new(program: &'l Program, derived: &Derived) -> Self {
        let name = |field: Field| &program.code.fields.names[field];
        let text = |site: Site| match program.code.shared[site.index()].1 {
            Shape::Constant(key) => name(key),
            _ => COMPUTED,
        };
        let tags = program.library.tables().tag.iter().filter_map(|&(path, tag)| match tag {
            Tag::Entry { framework, method } => Some((program.site_of(path), (framework, method))),
            _ => None,
        });
        let mut lister = Self {
            program,
            tags: tags.collect(),
            decorators: program.decorations().map(|(write, decorator, _)| (write, decorator)).collect(),
            keys: FxHashMap::default(),
            beside: FxHashMap::default(),
            names: FxHashMap::default(),
            below: FxHashMap::default(),
        };
        for &(function, event, key) in &derived.is_member {
            let known = lister.keys.entry((function, event)).or_insert(name(key));
            *known = name(key).min(known);
        }
        for &(function, event, key, constant) in &derived.beside {
            lister.beside.entry((function, event)).or_default().push((name(key), text(constant)));
        }
        for &(call, key, constant) in &derived.names {
            if key == fields::UNNAMED || ROUTE_KEYS.contains(&name(key)) {
                lister.names.entry(call).or_default().insert(text(constant));
            }
        }
        derived
            .below
            .iter()
            .for_each(|&(inner, outer)| _ = lister.below.entry(inner).or_default().insert(outer));
        lister
    }

    /// Under a name, and not in a list of handlers.
    fn is_member(&self, function: Site, event: Value) -> bool {
        let has_route = |pairs: &Vec<(&str, _)>| pairs.iter().any(|(key, _)| ROUTE_KEYS.contains(key));
        let is_named = |key: &&str| key.starts_with(|first: char| !first.is_ascii_digit() && first != '[');
        self.keys.get(&(function, event)).is_some_and(is_named)
            && (!self.names.contains_key(&event)
                || self.beside.get(&(function, event)).is_some_and(has_route))
    }

    /// For a call such as `app.get("/users", handler)`.
    fn of_call(&self, call: Value, path: Site) -> Vec<Entry> {
        let written = &self.program.code.fields.names[self.program.labels[call.index()].name];
        let method = self.method(path).or_else(|| verb(written.rsplit('.').next()?));
        let is_http = method.as_deref().is_none_or(|method| method == MIDDLEWARE || VERBS.contains(&method));
        let routes = match self.names.get(&call) {
            Some(names) if !is_http => names.iter().map(|&name| name.to_owned()).collect(),
            None if !self.below.contains_key(&call) => self.key_of_result(call).into_iter().collect(),
            _ => self.routes(call, MAX_DEPTH),
        };
        self.entries(self.written_at(call), path, Vec::from_iter(method), routes)
    }

    /// For a handler that is a member of an object, a decorated method, or an export.
    fn of_member(&self, event: Value, path: Site, function: Site) -> Vec<Entry> {
        let (key, place) =
            (self.keys.get(&(function, event)).copied(), self.program.labels[function.index()].place);
        let beside = |wanted: &[&str]| {
            let pairs = self.beside.get(&(function, event)).into_iter().flatten();
            pairs.filter(|(key, _)| wanted.contains(key)).map(|&(_, text)| text).collect::<BTreeSet<_>>()
        };
        let mut methods: Vec<_> = self.method(path).or_else(|| verb(key?)).into_iter().collect();
        let is_http = methods.iter().all(|method| method == MIDDLEWARE || VERBS.contains(&method.as_str()));
        if methods.is_empty() {
            methods.extend(beside(&["method"]).into_iter().filter_map(verb));
        }
        let (mut place, mut routes) = (place, Vec::new());
        if let Some(&decorator) = self.decorators.get(&event) {
            let label = self.program.labels[decorator.index()];
            let own = self.names.get(&decorator).into_iter().flatten().map(|&name| name.to_owned());
            methods.extend(verb(&self.program.code.fields.names[label.name]).filter(|_| methods.is_empty()));
            routes = if is_http && methods != [MIDDLEWARE] {
                self.routes(decorator, MAX_DEPTH)
            } else {
                own.collect()
            };
        } else if !beside(&ROUTE_KEYS).is_empty() {
            let outer = self.outer_routes(event, MAX_DEPTH);
            routes = beside(&ROUTE_KEYS)
                .iter()
                .flat_map(|own| outer.iter().map(move |outer| join(outer, own)))
                .collect();
        } else if self.program.frames[self.program.frame_of(event).index()].origin == Origin::Module
            && self.program.labels[event.index()].place.file != place.file
        {
            // An export that is defined elsewhere has the route of the file that exports it.
            place = self.program.labels[event.index()].place;
        }
        if routes.is_empty() && !is_http && self.file_route(place).is_none() {
            routes.extend(key.map(str::to_owned));
        }
        self.entries(place, path, methods, routes)
    }

    /// What is not known otherwise may follow from the name of the file.
    fn entries(
        &self,
        place: Place,
        path: Site,
        mut methods: Vec<String>,
        mut routes: Vec<String>,
    ) -> Vec<Entry> {
        let framework = &self.program.code.fields.names[self.tags[&path].0];
        if routes.is_empty() {
            routes.extend(self.file_route(place));
            let of_file = self.program.code.modules[place.file as usize].placement.verb.as_deref();
            methods.extend(of_file.and_then(verb).filter(|_| methods.is_empty()));
        }
        let or_none = |all: Vec<String>| {
            if all.is_empty() { vec![None] } else { all.into_iter().take(MAX_ROUTES).map(Some).collect() }
        };
        let (methods, routes) = (or_none(methods), or_none(routes));
        let pairs =
            methods.iter().flat_map(|method| routes.iter().map(move |route| (method.clone(), route.clone())));
        pairs.map(|(method, route)| Entry { place, framework: framework.to_owned(), method, route }).collect()
    }

    fn file_route(&self, place: Place) -> Option<String> {
        self.program.code.modules[place.file as usize].placement.route.clone()
    }

    fn method(&self, path: Site) -> Option<String> {
        let method = self.tags[&path].1;
        (method != fields::UNNAMED).then(|| self.program.code.fields.names[method].to_owned())
    }

    fn routes(&self, call: Value, depth: usize) -> Vec<String> {
        let is_computed = || {
            let site = self.program.call_site(call).filter(|site| site.arguments.len() > 1);
            site.is_some_and(|site| self.starts_as_text(call, site.arguments[0]))
        };
        let unnamed = BTreeSet::from([if is_computed() { COMPUTED } else { "" }]);
        let (own, outer) = (self.names.get(&call).unwrap_or(&unnamed), self.outer_routes(call, depth));
        let all: BTreeSet<_> =
            outer.iter().flat_map(|outer| own.iter().map(move |own| join(outer, own))).collect();
        all.into_iter().take(MAX_ROUTES).collect()
    }

    fn outer_routes(&self, call: Value, depth: usize) -> Vec<String> {
        let outer = self.below.get(&call).filter(|_| depth > 0).into_iter().flatten().take(MAX_ROUTES);
        // Halving the depth at each fork keeps a circle of routers from taking long.
        let depth = depth.saturating_sub(1) / outer.clone().count().clamp(1, 2);
        let routes: Vec<_> = outer.flat_map(|&outer| self.routes(outer, depth)).collect();
        if routes.is_empty() { vec![String::new()] } else { routes }
    }

    /// Whether the first argument of the call is a string, or a regular expression.
    fn starts_as_text(&self, call: Value, offset: u32) -> bool {
        let source = &self.program.code.sources[self.program.labels[call.index()].place.file as usize];
        let view = self.program.view(self.program.frame_of(call));
        let passed = view.function.passed_to(Operand::local(call.index() - view.info.first.index()));
        source.text()[offset as usize..].starts_with(['`', '\'', '"', '/'])
            || passed.iter().any(|&([_, value], slot)| {
                slot == Slot::At(0) && self.program.limits.borrow().is_only_vague(view.at(value))
            })
    }

    /// In `{ list: procedure.query(…) }`, the key is the name of the entry.
    fn key_of_result(&self, call: Value) -> Option<String> {
        let view = self.program.view(self.program.frame_of(call));
        let (_, key) = view.function.writes.iter().find(|&&([.., value], _)| view.at(value) == call)?;
        let is_plain = ![fields::DEFAULT, fields::EXPORTS].contains(key)
            && self.file_route(view.function.place).is_none();
        is_plain.then(|| self.program.code.fields.names[*key].to_owned())
    }

    /// Where the call's first argument stands. If a helper makes the call, that is where the helper is called.
    fn written_at(&self, mut call: Value) -> Place {
        let frame = self.program.frame_of(call);
        let copies =
            self.program.above(frame).filter_map(|frame| self.program.frames[frame.index()].made_for);
        call = copies.last().unwrap_or(call);
        let place = self.program.labels[call.index()].place;
        let first = self.program.call_site(call).and_then(|site| site.arguments.first());
        Place { offset: first.copied().unwrap_or(place.offset), ..place }
    }
}

fn verb(name: &str) -> Option<String> {
    let name = match name.to_uppercase().as_str() {
        "DEL" => "DELETE".to_owned(),
        "*" | "ANY" => "ALL".to_owned(),
        other => other.to_owned(),
    };
    VERBS.contains(&name.as_str()).then_some(name)
}

fn join(outer: &str, own: &str) -> String {
    let parts = [outer, own].map(|part| part.trim_matches('/'));
    format!("/{}", parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("/"))
}
