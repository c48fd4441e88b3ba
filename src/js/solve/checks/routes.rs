//! What a route has shown about its request before a handler runs: by its pattern, its schemas and its middleware.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Current, Judge};
use crate::base::{Groups, Symbol, deeper};
use crate::facts::{Kind, Site, Value};
use crate::js::checks::Verdict;
use crate::js::code::{Shape, Slot};
use crate::js::fields::Class;
use crate::js::library::Tag;
use crate::js::solve::marks::Marks;
use crate::js::solve::program::{Frame, Origin, View};
use crate::js::solve::sorts::Sort;
use crate::rules::js::content::{Chars, Limit, May, Regex, SchemaId};

const ANY: SchemaId = SchemaId::ANY;
/// How deep arrays of middleware may be nested.
const MAX_NESTING: usize = 4;

/// For each frame in which outside code calls handlers, what is known when it calls each of them.
type Starts = FxHashMap<(Frame, Site), SchemaId>;

/// The members of a request that have its path.
const PATHS: [&str; 3] = ["originalUrl", "url", "path"];

/// The events that a request passes on its way to each other one.
#[derive(Default)]
struct Order {
    /// It passes all of the first, and one of the second.
    earlier: FxHashMap<Value, Vec<Value>>,
    mounts: FxHashMap<Value, Vec<Value>>,
    middleware: FxHashSet<Value>,
    /// What is known after each.
    ends: FxHashMap<Value, SchemaId>,
}

impl Order {
    fn new(marks: &Marks) -> Self {
        let mut order = Self {
            middleware: marks.adds_middleware.iter().map(|&(event,)| event).collect(),
            ..Self::default()
        };
        marks
            .runs_before
            .iter()
            .for_each(|&(first, event)| order.earlier.entry(event).or_default().push(first));
        marks.comes_by.iter().for_each(|&(event, mount)| order.mounts.entry(event).or_default().push(mount));
        order
    }
}

impl Judge<'_> {
    /// What is known of each source, where that is anything.
    pub(super) fn sources(&mut self, marks: &Marks) -> FxHashMap<Value, SchemaId> {
        let program = self.program;
        let starts = self.starts_of_handlers(marks);
        let requests = self.in_each_frame(&starts);
        let mut tags = FxHashMap::<_, Vec<_>>::default();
        marks.tagged_source.iter().for_each(|&(value, tag)| tags.entry(value).or_default().push(tag));
        let mut sources = self.by_annotations(marks);
        for value in marks.source.iter().map(|&(value, _)| value).collect::<FxHashSet<_>>() {
            let (frame, tags) = (program.frame_of(value), tags.get(&value).map_or(&[][..], Vec::as_slice));
            let request =
                starts.get(&(frame, Value::CONSTANT)).or(requests.get(&frame)).copied().unwrap_or(ANY);
            let part = self.part(request, value, tags);
            let known = sources.remove(&value).map_or(part, |known| self.schemas.both(known, part));
            let no_string = self.schemas.limited(Limit::default().lacking(May::STRING));
            let form = if tags.contains(&Tag::Object) || tags.contains(&Tag::Body) {
                self.schemas.object(no_string, Vec::new(), ANY)
            } else if tags.contains(&Tag::FileName) {
                self.schemas.limited(Limit::without(Chars::SLASHES).and(Limit::other_than("..")))
            } else {
                ANY
            };
            let known = self.schemas.both(known, form);
            sources.extend((known != ANY).then_some((value, known)));
        }
        sources
    }

    fn part(&mut self, request: SchemaId, source: Value, tags: &[Tag]) -> SchemaId {
        let (label, names) = (self.program.labels[source.index()], &self.program.code.fields.names);
        // A context can have the request as a member, with the same parts.
        let inner = names.find("request").and_then(|field| self.named_member(request, field));
        let request = self.schemas.both(request, inner.unwrap_or(ANY));
        if tags.contains(&Tag::Validated) {
            let parts = self.schemas.fields(request).to_vec();
            let fields = parts
                .into_iter()
                .flat_map(|(_, part)| self.schemas.fields(part).to_vec())
                .collect::<Vec<_>>();
            let others = if fields.is_empty() { ANY } else { SchemaId::NOTHING };
            return self.schemas.object(SchemaId::NOTHING, fields, others);
        }
        let named = tags.iter().find_map(|tag| if let Tag::Part(name) = tag { Some(*name) } else { None });
        let name = named.or((label.kind == Kind::Read).then_some(label.name));
        let part = name.and_then(|name| self.named_member(request, name)).unwrap_or(ANY);
        match self
            .program
            .argument(source, 0)
            .filter(|_| label.kind == Kind::Call)
            .map(|key| self.graph.sites(key))
        {
            None => part,
            Some(&[key]) if let Shape::Constant(key) = self.program.shape(key) => {
                self.schemas.member(part, key)
            }
            Some(_) => ANY,
        }
    }

    /// A validating pipe goes by the class of a parameter. It counts for the file that has it, or if that has no
    /// such parameters, for all.
    fn by_annotations(&mut self, marks: &Marks) -> FxHashMap<Value, SchemaId> {
        let program = self.program;
        let file = |value: Value| program.labels[value.index()].place.file;
        let annotated = |view: View<'_>| {
            view.function.annotated.iter().map(|&operands| view.all(operands)).collect::<Vec<_>>()
        };
        let sources: FxHashSet<_> = marks.source.iter().map(|&(value, _)| value).collect();
        let parameters: Vec<_> =
            program.views().flat_map(annotated).filter(|[value, _]| sources.contains(value)).collect();
        let pipes: FxHashSet<_> = marks.pipe.iter().map(|&(value,)| file(value)).collect();
        let is_global = pipes.iter().any(|&own| parameters.iter().all(|&[value, _]| file(value) != own));
        let piped = parameters.iter().filter(|&&[value, _]| is_global || pipes.contains(&file(value)));
        piped.map(|&[value, class]| (value, self.accepted_by(self.graph.sites(class)))).collect()
    }

    /// The key `Value::CONSTANT` is for what the calling frame itself gives them.
    fn starts_of_handlers(&mut self, marks: &Marks) -> Starts {
        let program = self.program;
        let mut handlers = BTreeMap::<_, Vec<_>>::new();
        marks.handles.iter().for_each(|&(event, _, frame, function)| {
            handlers.entry(event).or_default().push((frame, function))
        });
        let mut given = FxHashMap::<_, Vec<_>>::default();
        marks
            .gives_schema
            .iter()
            .for_each(|&(event, part, site)| given.entry(event).or_default().push((part, site)));
        let reporting =
            self.frames_above(marks.asks_for_errors.iter().map(|&(call,)| program.frame_of(call)));

        let (mut starts, mut order) = (Starts::default(), Order::new(marks));
        for (&event, handlers) in &handlers {
            let reports_errors = handlers.iter().any(|(frame, _)| reporting[frame.index()]);
            let mut known = self.before(event, &mut order);
            self.current = Current { reports_errors, ..Current::new(None) };
            let mut by_handler = FxHashMap::default();
            for (_, value) in program.arguments(event) {
                known = self.past(self.graph.sites(value), known, &mut by_handler, MAX_NESTING);
            }
            for &(frame, function) in handlers {
                let declared =
                    self.declared_for(function, event, given.get(&event).map_or(&[], Vec::as_slice));
                starts.insert(
                    (frame, function),
                    self.schemas.both(declared, by_handler.get(&function).copied().unwrap_or(known)),
                );
                let own = self.schemas.both(declared, known);
                let own = starts
                    .get(&(frame, Value::CONSTANT))
                    .map_or(own, |&other| self.schemas.either(own, other));
                starts.insert((frame, Value::CONSTANT), own);
            }
            order.ends.insert(event, known);
        }
        starts
    }

    /// What is known of a request that gets to the event's first handler.
    fn before(&mut self, event: Value, order: &mut Order) -> SchemaId {
        let [earlier, mounts] =
            [&order.earlier, &order.mounts].map(|events| events.get(&event).cloned().unwrap_or_default());
        let mounted = self.any_of(mounts, |judge, mount| judge.after(mount, order));
        let own =
            [self.by_route_pattern(event), self.by_route_start(event, order.middleware.contains(&event))];
        let earlier: Vec<_> = earlier.into_iter().map(|first| self.after(first, order)).collect();
        own.into_iter().chain(earlier).fold(mounted, |all, one| self.schemas.both(all, one))
    }

    /// And of one that has been through all of them.
    fn after(&mut self, event: Value, order: &mut Order) -> SchemaId {
        if let Some(&known) = order.ends.get(&event) {
            return known;
        }
        // Routers can seem to be mounted in each other.
        order.ends.insert(event, ANY);
        let mut known = deeper(|| self.before(event, order));
        self.current = Current::new(None);
        for (_, value) in self.program.arguments(event) {
            known = self.past(self.graph.sites(value), known, &mut FxHashMap::default(), MAX_NESTING);
        }
        order.ends.insert(event, known);
        known
    }

    /// A path that starts with `//` matches no route whose first segment is a word or a plain parameter.
    fn by_route_start(&mut self, event: Value, is_middleware: bool) -> SchemaId {
        let route = self.program.argument(event, 0).and_then(|route| self.exact_text(route));
        let first = route.as_deref().and_then(|route| route.strip_prefix('/')?.split('/').next());
        let is_plain = |first: &str| !first.contains(['*', '(', '?', '+', '{']);
        if !first.is_some_and(|first| is_plain(first) && !(is_middleware && first.is_empty())) {
            return ANY;
        }
        // Middleware gets the other members without its prefix.
        let members = &PATHS[..if is_middleware { 1 } else { PATHS.len() }];
        let (names, on_route) = (&self.program.code.fields.names, Limit::default().lacking(May::OFF_ROUTE));
        let on_route = self.schemas.limited(on_route);
        self.schemas.object(
            ANY,
            members.iter().filter_map(|name| Some((names.find(name)?, on_route))).collect(),
            ANY,
        )
    }

    /// What the framework itself checks for this handler. In a list of routes, only those of its own count.
    fn declared_for(&mut self, handler: Site, event: Value, given: &[(Symbol, Site)]) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let Some(first) = program.argument(event, 0).filter(|_| !given.is_empty()) else { return ANY };
        let lists = graph.sites(first).iter().filter(|&&site| matches!(program.shape(site), Shape::Array(_)));
        let routes: Vec<_> = lists
            .flat_map(|&list| graph.cells(list))
            .filter(|&&(_, route)| graph.has_inside(route, handler, MAX_NESTING))
            .collect();
        let is_own = |site| {
            program.sort(site) != Sort::Path
                && routes.iter().all(|&&(_, route)| graph.has_inside(route, site, MAX_NESTING))
        };
        let (switches, parts): (Vec<_>, Vec<_>) = given
            .iter()
            .filter(|&&(_, site)| is_own(site))
            .partition(|&&(part, _)| &program.code.fields.names[part] == "unless");
        if switches.into_iter().any(|(_, site)| {
            program.constant(site).is_some_and(|setting| !["false", "error"].contains(&setting))
        }) {
            return ANY;
        }
        parts.into_iter().fold(ANY, |all, (part, site)| {
            let accepted = self.accepted(site);
            let one = self.schemas.at(part, accepted);
            self.schemas.both(all, one)
        })
    }

    /// What is known after one argument of a route. `by_handler` gets what was known before each function in it.
    fn past(
        &mut self,
        sites: &[Site],
        known: SchemaId,
        by_handler: &mut FxHashMap<Site, SchemaId>,
        nesting: usize,
    ) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let sites = sites.iter().flat_map(|site| {
            Some(graph.wrapped_by(*site)).filter(|all| !all.is_empty()).unwrap_or(std::slice::from_ref(site))
        });
        let own: Vec<_> = sites.copied().filter(|&site| program.sort(site) != Sort::Path).collect();
        let shown = own.iter().map(|&site| match program.shape(site) {
            Shape::Array(_) if nesting > 0 => {
                let mut elements = BTreeMap::<_, Vec<_>>::new();
                for &(field, inner) in graph
                    .cells(site)
                    .iter()
                    .filter(|(field, _)| program.code.fields.class(*field) != Class::Length)
                {
                    elements
                        .entry(program.code.fields.names[field].parse().unwrap_or(u32::MAX))
                        .or_default()
                        .push(inner);
                }
                elements.values().fold(known, |known, sites| self.past(sites, known, by_handler, nesting - 1))
            }
            Shape::Closure(_) => {
                by_handler.entry(site).or_insert(known);
                self.by_middleware(site)
            }
            Shape::Schema(_) => self.accepted(site),
            _ => ANY,
        });
        let shown: Vec<_> = shown.collect();
        let shown = self.any_of(shown, |_, one| one);
        self.schemas.both(known, shown)
    }

    fn by_middleware(&mut self, closure: Site) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        self.current.fuel = Current::FUEL;
        let tested = self.any_of(graph.frames_of(closure), |judge, &frame| {
            judge.claimed(program.view(frame), Slot::At(0), Some(Verdict::Next))
        });
        let made_from =
            program.view(program.frame_of(closure)).info.made_for.and_then(|call| program.argument(call, 0));
        let given = made_from.map_or(ANY, |given| self.of_whole_request(graph.sites(given)));
        self.schemas.both(tested, given)
    }

    /// A middleware that is made from schemas for the parts of a request, such as `{ body: schema }`, is taken to apply them.
    fn of_whole_request(&mut self, sites: &[Site]) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let is_schema = |site| matches!(program.shape(site), Shape::Schema(_));
        let has_schemas =
            |&site: &Site| is_schema(site) || graph.cells(site).iter().any(|&(_, inner)| is_schema(inner));
        let accepted = match sites {
            _ if !sites.iter().any(has_schemas) => return ANY,
            &[parts] if matches!(program.shape(parts), Shape::Object(_)) => self.with_fields(parts, true),
            _ => self.past(sites, ANY, &mut FxHashMap::default(), 1),
        };
        let is_about_parts =
            self.schemas.fields(accepted).iter().all(|&(field, _)| program.library.is_source_member(field));
        if is_about_parts && !self.schemas.fields(accepted).is_empty() {
            self.schemas.loosened(accepted)
        } else {
            ANY
        }
    }

    /// `/:id(\d+)` as Express has it, and `/:id{[0-9]+}` as Hono does.
    fn by_route_pattern(&mut self, event: Value) -> SchemaId {
        let names = &self.program.code.fields.names;
        let route =
            self.program.argument(event, 0).and_then(|route| self.exact_text(route)).unwrap_or_default();
        let limited = |segment: &str| {
            let (name, rest) = segment.strip_prefix(':')?.split_once(['(', '{'])?;
            let regex =
                Regex::parse(&format!("^(?:{})$", rest.trim_end_matches('?').strip_suffix([')', '}'])?), "")?;
            // The parameter is decoded after it has matched.
            (!regex.chars.has('%')).then_some((names.find(name)?, regex.if_found))
        };
        let fields: Vec<_> = route
            .split('/')
            .filter_map(limited)
            .map(|(name, limit)| (name, self.schemas.limited(limit)))
            .collect();
        let Some(part) = names.find("params").filter(|_| !fields.is_empty()) else { return ANY };
        let parameters = self.schemas.object(ANY, fields, ANY);
        self.schemas.at(part, parameters)
    }

    /// By frame: whether it is one of these, or leads to one.
    fn frames_above(&self, frames: impl Iterator<Item = Frame>) -> Vec<bool> {
        let (count, frames) = (self.program.frames.len(), frames.collect::<FxHashSet<_>>());
        let calls = if frames.is_empty() { Vec::new() } else { self.calls() };
        let callers =
            Groups::new(count, calls.iter().map(|&(caller, callee)| (callee.index(), caller.index())));
        callers.reached((0..count).map(|index| frames.contains(&Frame::new(index))), |_| true)
    }

    /// `(caller, callee)`. A function that nothing calls runs for the one that makes it.
    fn calls(&self) -> Vec<(Frame, Frame)> {
        let (program, mut calls) = (self.program, Vec::new());
        let mut is_entered = vec![false; program.frames.len()];
        for call in (0..program.labels.len()).map(Value::new) {
            let caller = program.frame_of(call);
            // An unknown function that is given a handler only wraps it.
            let only_wraps = || program.view(caller).function.is_model && program.is_at_start(caller);
            for &callee in self
                .graph
                .entered_by(call)
                .iter()
                .filter(|&&callee| program.view(callee).function.is_model || !only_wraps())
            {
                is_entered[callee.index()] = true;
                calls.push((caller, callee));
            }
        }
        calls.extend(
            program
                .views()
                .filter(|view| !is_entered[view.frame.index()])
                .map(|view| (view.info.parent, view.frame)),
        );
        calls
    }

    /// What holds for the request on every route that leads to the frame.
    fn in_each_frame(&mut self, starts: &Starts) -> FxHashMap<Frame, SchemaId> {
        if starts.values().all(|&known| known == ANY) {
            return FxHashMap::default();
        }
        let (program, mut calls) = (self.program, self.calls());
        // A handler that an unknown function gets too is most likely registered there in the same way.
        let handlers: FxHashSet<_> = starts.keys().map(|&(_, site)| site).collect();
        calls.retain(|&(caller, callee)| {
            !program.view(caller).is_guess()
                || program.view(callee).closure().is_none_or(|site| !handlers.contains(&site))
        });
        let callees =
            Groups::new(program.frames.len(), calls.iter().map(|&(caller, callee)| (caller.index(), callee)));
        let (mut known, mut pending) = (vec![None; program.frames.len()], vec![Frame::default()]);
        known[0] = Some(ANY);
        while let Some(caller) = pending.pop() {
            for &callee in callees.get(caller.index()) {
                let is_route = matches!(program.frames[caller.index()].origin, Origin::Caller(..));
                let start = program
                    .view(callee)
                    .closure()
                    .filter(|_| is_route)
                    .and_then(|site| starts.get(&(caller, site)));
                let brought = start.copied().or(known[caller.index()]).unwrap_or(ANY);
                let all =
                    known[callee.index()].map_or(brought, |so_far| self.schemas.either(so_far, brought));
                pending.extend((known[callee.index()].replace(all) != Some(all)).then_some(callee));
            }
        }
        let each =
            known.into_iter().enumerate().filter_map(|(index, known)| Some((Frame::new(index), known?)));
        each.filter(|&(_, known)| known != ANY).collect()
    }
}
