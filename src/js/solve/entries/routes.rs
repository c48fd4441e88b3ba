//! Spells out the method and the route of a handler.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Derived, Entry};
use crate::facts::{Field, Place, Site, Value};
use crate::js::code::{Operand, Shape, Slot};
use crate::js::fields;
use crate::js::library::Tag;
use crate::js::solve::program::{Origin, Program};

pub(super) const VERBS: [&str; 8] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "ALL"];
/// The keys under which options have a route, or a part of one.
const ROUTE_KEYS: [&str; 3] = ["path", "url", "prefix"];
pub(super) const MIDDLEWARE: &str = "middleware";
/// Stands for a part of a route that is computed.
const COMPUTED: &str = "…";
/// Keys that say what a function is, and not which one.
const PLAIN_KEYS: [&str; 6] =
    ["default", "handler", "resolve", "subscribe", "execute", "mutateAndGetPayload"];
/// How many routes one handler is listed under, and how deep routers may be mounted.
const MAX_ROUTES: usize = 8;
const MAX_DEPTH: usize = 8;
/// A router that seems to be mounted in more places is taken to have a computed prefix.
const MAX_MOUNTS: usize = 2;

pub(super) struct Lister<'l> {
    program: &'l Program,
    tags: FxHashMap<Site, (Field, Field)>,
    decorators: FxHashMap<Value, Value>,
    keys: FxHashMap<(Site, Value), &'l str>,
    beside: FxHashMap<(Site, Value), Vec<(&'l str, &'l str)>>,
    names: FxHashMap<Value, BTreeSet<&'l str>>,
    below: FxHashMap<Value, BTreeSet<Value>>,
    verbs: FxHashMap<Value, BTreeSet<String>>,
    paired: FxHashMap<(Site, Value), BTreeSet<&'l str>>,
}

impl<'l> Lister<'l> {
    pub(super) fn new(program: &'l Program, derived: &Derived) -> Self {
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
            verbs: FxHashMap::default(),
            paired: FxHashMap::default(),
        };
        for &(function, event, key) in &derived.is_member {
            let known = lister.keys.entry((function, event)).or_insert(name(key));
            *known = name(key).min(known);
        }
        for &(function, event, key, constant) in &derived.beside {
            lister.beside.entry((function, event)).or_default().push((name(key), text(constant)));
        }
        for &(call, key, constant) in &derived.names {
            let is_number = text(constant).parse::<f64>().is_ok();
            if !is_number && (key == fields::UNNAMED || ROUTE_KEYS.contains(&name(key))) {
                lister.names.entry(call).or_default().insert(text(constant));
            }
        }
        derived
            .below
            .iter()
            .for_each(|&(inner, outer)| _ = lister.below.entry(inner).or_default().insert(outer));
        for &(call, key) in &derived.is_called_as {
            lister.verbs.entry(call).or_default().extend(verb(name(key)));
        }
        // Beside a path, another constant is a name or a method. Middleware has a path or nothing.
        for &(call, path, _) in &derived.offers {
            let is_middleware = lister.is_middleware(path);
            let is_path = |name: &&str| name.starts_with(['/', '*']);
            if let Some(names) =
                lister.names.get_mut(&call).filter(|names| is_middleware || names.iter().any(is_path))
            {
                lister
                    .verbs
                    .entry(call)
                    .or_default()
                    .extend(names.iter().filter(|name| !is_path(name)).filter_map(|name| verb(name)));
                names.retain(is_path);
            }
        }
        lister.names.retain(|_, names| !names.is_empty());
        for &(router, event, constant) in &derived.paired {
            lister.paired.entry((router, event)).or_default().insert(text(constant));
        }
        lister
    }

    pub(super) fn is_middleware(&self, path: Site) -> bool {
        self.method(path).as_deref() == Some(MIDDLEWARE)
    }

    /// Under a name, and not in a list of handlers.
    pub(super) fn is_member(&self, function: Site, event: Value) -> bool {
        let has_route = |pairs: &Vec<(&str, _)>| pairs.iter().any(|(key, _)| ROUTE_KEYS.contains(key));
        let is_named = |key: &&str| key.starts_with(|first: char| !first.is_ascii_digit() && first != '[');
        self.keys.get(&(function, event)).is_some_and(is_named)
            && (!self.names.contains_key(&event)
                || self.beside.get(&(function, event)).is_some_and(has_route))
    }

    /// For a call such as `app.get("/users", handler)`.
    pub(super) fn of_call(&self, call: Value, path: Site) -> Vec<Entry> {
        let by_name = || self.verbs.get(&call).into_iter().flatten().cloned().collect();
        let methods: Vec<_> = self.method(path).map_or_else(by_name, |method| vec![method]);
        let routes = match self.names.get(&call) {
            Some(names) if !are_of_http(&methods) => names.iter().map(|&name| name.to_owned()).collect(),
            None if !self.below.contains_key(&call) => self.key_of_result(call).into_iter().collect(),
            _ => self.routes(call, &mut Vec::new()),
        };
        // `app[method](…)` may be any of them.
        let methods = if methods.len() > MAX_MOUNTS { Vec::new() } else { methods };
        self.entries(self.written_at(call), path, methods, routes)
    }

    /// For a handler that is a member of an object, a decorated method, or an export.
    pub(super) fn of_member(&self, event: Value, path: Site, function: Site) -> Vec<Entry> {
        let (key, place) =
            (self.keys.get(&(function, event)).copied(), self.program.labels[function.index()].place);
        let beside = |wanted: &[&str]| {
            let pairs = self.beside.get(&(function, event)).into_iter().flatten();
            pairs.filter(|(key, _)| wanted.contains(key)).map(|&(_, text)| text).collect::<BTreeSet<_>>()
        };
        // A decorated method can have any name, such as `delete` for a POST.
        let by_key = || verb(key.filter(|_| !self.decorators.contains_key(&event))?);
        let mut methods: Vec<_> = self.method(path).or_else(by_key).into_iter().collect();
        let is_http = are_of_http(&methods);
        if methods.is_empty() {
            methods.extend(beside(&["method"]).into_iter().filter_map(verb));
        }
        let (mut place, mut routes) = (place, Vec::new());
        if let Some(&decorator) = self.decorators.get(&event) {
            let label = self.program.labels[decorator.index()];
            let own = self.names.get(&decorator).into_iter().flatten().map(|&name| name.to_owned());
            methods.extend(verb(&self.program.code.fields.names[label.name]).filter(|_| methods.is_empty()));
            routes = if is_http && methods != [MIDDLEWARE] {
                self.routes(decorator, &mut Vec::new())
            } else {
                own.collect()
            };
        } else if let Some(route) = key.filter(|key| key.starts_with('/')) {
            routes.push(route.to_owned());
        } else if !beside(&ROUTE_KEYS).is_empty() {
            let outer = self.outer_routes(event, &mut Vec::new());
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
            let name = key.filter(|key| !PLAIN_KEYS.contains(key)).or(beside(&["name"]).first().copied());
            routes.extend(name.map(str::to_owned));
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

    /// `inside` has the calls and routers that the search has come through, from the handler outwards.
    fn routes(&self, call: Value, inside: &mut Vec<Value>) -> Vec<String> {
        let site = self.program.call_site(call).filter(|site| site.arguments.len() > 1);
        let is_computed = site.is_some_and(|site| self.starts_as_text(call, site.arguments[0]));
        let unnamed = BTreeSet::from([if is_computed { COMPUTED } else { "" }]);
        let paired = inside.last().and_then(|&router| self.paired.get(&(router, call)));
        let own = paired.or(self.names.get(&call)).unwrap_or(&unnamed);
        let outer = self.outer_routes(call, inside);
        outer.iter().flat_map(|outer| own.iter().map(move |own| join(outer, own))).take(MAX_ROUTES).collect()
    }

    fn outer_routes(&self, call: Value, inside: &mut Vec<Value>) -> Vec<String> {
        let is_new = |outer: &&Value| !inside.contains(outer);
        let outer: Vec<_> = self.below.get(&call).into_iter().flatten().filter(is_new).copied().collect();
        if outer.len() > MAX_MOUNTS || inside.len() > MAX_DEPTH {
            return vec![COMPUTED.to_owned()];
        }
        inside.push(call);
        let routes: BTreeSet<_> = outer.into_iter().flat_map(|outer| self.routes(outer, inside)).collect();
        inside.pop();
        match routes.len() {
            0 => vec![String::new()],
            1..=MAX_MOUNTS => routes.into_iter().collect(),
            _ => vec![COMPUTED.to_owned()],
        }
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

fn are_of_http(methods: &[String]) -> bool {
    methods.iter().all(|method| method == MIDDLEWARE || VERBS.contains(&method.as_str()))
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
