//! The automaton as tables, for the rules to take as facts.

use rustc_hash::FxHashSet;

use super::{Library, Move, PathId};
use crate::base::Symbol;
use crate::js::code::{Code, FunctionId, Operand, Shape, Slot};
use crate::js::fields::{self, Fields};
use crate::policy::PatternId;

/// The suffix of a model's second part, which runs as well where a call is given a function.
pub(super) const WITH_FUNCTION: &str = "()";

/// What `%is.name` says about a path. `rules/js/routes.toml` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    Application,
    Router,
    Middleware,
    ErrorHandler,
    Lasting,
    Prefix,
    Framework,
    Path,
    Object,
    Validated,
    Errors,
    Pipe,
    Separator,
    Body,
    TextParser,
    FileName,
    KeepingFolders,
    MethodOverride,
    /// From `%part.NAME`, `%checks.NAME` and `%key.NAME`.
    Part(Symbol),
    Checks(Symbol),
    Key(Symbol),
    /// From `%entry.FRAMEWORK` or `%entry.FRAMEWORK.METHOD`.
    Entry {
        framework: Symbol,
        method: Symbol,
    },
}

const TAGS: [(&str, Tag); 18] = [
    ("separator", Tag::Separator),
    ("body", Tag::Body),
    ("textParser", Tag::TextParser),
    ("fileName", Tag::FileName),
    ("keepingFolders", Tag::KeepingFolders),
    ("methodOverride", Tag::MethodOverride),
    ("path", Tag::Path),
    ("object", Tag::Object),
    ("validated", Tag::Validated),
    ("errors", Tag::Errors),
    ("pipe", Tag::Pipe),
    ("application", Tag::Application),
    ("router", Tag::Router),
    ("middleware", Tag::Middleware),
    ("errorHandler", Tag::ErrorHandler),
    ("lasting", Tag::Lasting),
    ("prefix", Tag::Prefix),
    ("framework", Tag::Framework),
];

/// `rules/js/call_graph/outside.rs` says what most of these mean.
#[derive(Clone, Default)]
pub(crate) struct Tables {
    /// How many paths there are.
    pub(crate) paths: usize,
    pub(crate) member: Vec<(PathId, Symbol, PathId)>,
    pub(crate) any_member: Vec<(PathId, PathId)>,
    pub(crate) part: Vec<(PathId, Symbol, PathId)>,
    pub(crate) result: Vec<(PathId, PathId)>,
    pub(crate) argument: Vec<(PathId, Slot, PathId)>,
    pub(crate) of_four: Vec<(PathId, PathId)>,
    pub(crate) callbacks: Vec<PathId>,
    pub(crate) model: Vec<(PathId, FunctionId)>,
    /// The paths that have models for some signatures only.
    pub(crate) overloaded: Vec<PathId>,
    pub(crate) ends: Vec<(PathId, PatternId)>,
    pub(crate) tag: Vec<(PathId, Tag)>,
}

impl Library {
    pub(crate) fn tables(&self) -> &Tables {
        &self.tables
    }

    /// Adds the paths that have been met so far, and all that they lead to.
    pub(crate) fn complete_tables(&mut self, code: &Code) {
        let mut tables = std::mem::take(&mut self.tables);
        let Shape::Path(global) = code.shared[Operand::GLOBAL.shared().index()].1 else { return };
        let patterned = self.model(self.global("%patterned", &code.fields), None);
        while tables.paths < self.sets.borrow().len() {
            let path = PathId::new(tables.paths);
            self.add_members(path, path != global, &mut tables);
            self.add_calls(path, patterned, &mut tables);
            tables.ends.extend(self.marks(path).into_iter().map(|pattern| (path, pattern)));
            let tags = self.members(path).into_iter().filter_map(|state| self.states[state].tag);
            tables.tag.extend(tags.map(|tag| (path, tag)));
            tables.paths += 1;
        }
        self.tables = tables;
    }

    /// The paths whose objects are called or tested by a condition, or have parts that are.
    pub(crate) fn inspected(&self) -> FxHashSet<PathId> {
        let conditional = self.tables.ends.iter().filter(|&&(_, pattern)| self.condition(pattern).is_some());
        let schemas = self
            .tables
            .tag
            .iter()
            .filter(|(_, tag)| matches!(tag, Tag::Checks(_) | Tag::KeepingFolders))
            .map(|&(path, _)| path);
        let mut inspected: FxHashSet<_> = conditional
            .map(|&(path, _)| path)
            .chain(schemas)
            .chain(self.tables.callbacks.iter().copied())
            .collect();
        let mut known = 0;
        while std::mem::replace(&mut known, inspected.len()) != inspected.len() {
            for (path, _, next) in &self.tables.part {
                if inspected.contains(next) {
                    inspected.insert(*path);
                }
            }
        }
        inspected
    }

    /// Each model that has a second part, and that part.
    pub(crate) fn second_parts(&self) -> Vec<(FunctionId, FunctionId)> {
        let both = |models: &[(Option<Box<str>>, FunctionId)]| {
            let find = |wanted| models.iter().find(|(signature, _)| signature.as_deref() == wanted);
            Some((find(None)?.1, find(Some(WITH_FUNCTION))?.1))
        };
        self.states.iter().filter_map(|state| both(&state.models)).collect()
    }

    /// Where each position of a call leads. The last slot is for all further ones.
    pub(crate) fn positions(&self, path: PathId, at_least: u16) -> Vec<(Slot, PathId)> {
        let end = |&(step, _): &(Move, PathId)| match step {
            Move::Argument(Slot::At(position)) => Some(position + 1),
            Move::Argument(Slot::From(position)) => Some(position.min(Slot::MAX_POSITION)),
            _ => None,
        };
        let count = self.moves(path).iter().filter_map(end).fold(at_least, u16::max);
        let slots = (0..count).map(Slot::At).chain([Slot::From(count)]);
        slots.map(|slot| (slot, self.step(path, Move::Argument(slot)))).collect()
    }

    pub(super) fn find_tags(&mut self, fields: &Fields) {
        let members = |library: &Self, state: Option<usize>| {
            let edges = state.into_iter().flat_map(|state| library.states[state].edges.clone());
            let named = |(step, next)| if let Move::Field(name) = step { Some((name, next)) } else { None };
            edges.filter_map(named).collect::<Vec<_>>()
        };
        for (field, state) in members(self, self.roots.get("%is").copied()) {
            self.states[state].tag =
                TAGS.iter().find(|(name, _)| *name == &fields.names[field]).map(|&(_, tag)| tag);
        }
        for (root, tag) in [("%part", Tag::Part as fn(_) -> _), ("%checks", Tag::Checks), ("%key", Tag::Key)]
        {
            members(self, self.roots.get(root).copied())
                .into_iter()
                .for_each(|(name, state)| self.states[state].tag = Some(tag(name)));
        }
        for (framework, state) in members(self, self.roots.get("%entry").copied()) {
            for (method, state) in members(self, Some(state)).into_iter().chain([(fields::UNNAMED, state)]) {
                self.states[state].tag = Some(Tag::Entry { framework, method });
            }
            // The methods are labels, and no members of a handler.
            self.states[state].edges.clear();
        }
    }

    fn add_members(&self, path: PathId, has_unknown_keys: bool, tables: &mut Tables) {
        let is_prototype = self.is_prototype(path);
        let (mut names, first_part) = (Vec::new(), tables.part.len());
        for &(step, only) in self.moves(path).iter() {
            match step {
                Move::Field(fields::CATCHER | fields::THROWS | fields::THIS) => {}
                Move::Field(fields::OF_FOUR) => tables.of_four.push((path, only)),
                Move::Field(fields::ALL) => {
                    tables.any_member.push((path, only));
                    tables.part.push((path, fields::OWN, only));
                }
                Move::Field(field) => {
                    names.push(field);
                    let has_others = self.traits(path).has_any_field;
                    tables.part.push((path, field, if has_others { self.step(path, step) } else { only }));
                }
                _ => {}
            }
        }
        tables.member.extend(
            tables.part[first_part..]
                .iter()
                .filter(|&&(_, field, next)| field != fields::OWN && !next.is_none()),
        );
        let mut add = |field, step| {
            tables.member.extend(self.step(path, Move::Field(step)).some().map(|next| (path, field, next)))
        };
        if names.contains(&fields::NUMBERED) {
            (0..fields::POSITIONS)
                .map(fields::position)
                .chain([fields::LATER])
                .for_each(|field| add(field, fields::NUMBERED));
        }
        if has_unknown_keys && !is_prototype {
            [fields::ALL, fields::CALLED].into_iter().for_each(|field| add(field, field));
        }
        // A default import of an outside module is the module.
        if !is_prototype && !path.is_none() && !names.contains(&fields::DEFAULT) {
            tables.member.push((path, fields::DEFAULT, path));
        }
    }

    fn add_calls(&self, path: PathId, patterned: Option<FunctionId>, tables: &mut Tables) {
        let is_called = |path| self.moves(path).iter().any(|(step, _)| !matches!(step, Move::Field(_)));
        let has_arguments = |path| self.moves(path).iter().any(|(step, _)| matches!(step, Move::Argument(_)));
        let mut arguments = if has_arguments(path) { self.positions(path, 0) } else { Vec::new() };
        arguments.retain(|(_, next)| !next.is_none());
        let calls_back = arguments.iter().any(|&(_, next)| has_arguments(next));
        tables.argument.extend(arguments.into_iter().map(|(slot, next)| (path, slot, next)));
        tables.result.extend(self.step(path, Move::Result).some().map(|next| (path, next)));
        tables.callbacks.extend(is_called(path).then_some(path));
        tables
            .model
            .extend(self.model(path, None).or(patterned.filter(|_| calls_back)).map(|model| (path, model)));
        let is_overloaded = |&state: &usize| {
            self.states[state]
                .models
                .iter()
                .any(|(signature, _)| signature.as_deref().is_some_and(|own| own != WITH_FUNCTION))
        };
        tables.overloaded.extend(self.members(path).iter().any(is_overloaded).then_some(path));
    }
}
