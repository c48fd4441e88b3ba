//! What is known about outside code: an automaton over access paths.
//!
//! Every pattern of the policy, and the key of every model, is a word of it. An outside value is named
//! by the set of states that its path leads to, so it is recognised however it was imported or passed.

mod build;
mod compile;
mod conventions;
mod notation;
mod outline;
mod tables;

use std::cell::RefCell;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::conventions::Convention;
pub(crate) use self::outline::{Outline, Stage, Step};
pub(crate) use self::tables::{Tables, Tag};
use super::code::{FunctionId, Slot};
use super::fields::{self, Class, Fields};
pub(crate) use super::paths::PathId;
use crate::base::Symbol;
use crate::policy::{Arguments, Condition, PatternId, Role};

type StateId = usize;
/// Steps, and where each leads.
type Moves = Arc<[(Move, PathId)]>;

#[derive(Clone)]
pub(crate) struct Library {
    states: Vec<State>,
    roots: FxHashMap<String, StateId>,
    conditions: FxHashMap<PatternId, Condition>,
    conventions: Arc<[Convention]>,
    export_roots: Vec<(String, StateId)>,
    /// The names under which a request has something of the client's.
    source_members: FxHashSet<Symbol>,
    sets: RefCell<IndexSet<Vec<StateId>, FxBuildHasher>>,
    /// For each of the `sets`.
    traits: RefCell<Vec<Traits>>,
    known_steps: RefCell<FxHashMap<(PathId, Move), PathId>>,
    known_moves: RefCell<FxHashMap<PathId, Moves>>,
    /// No pattern mentions a field with this number or a higher one, so all those take the same steps.
    first_unmentioned: Symbol,
    tables: Tables,
}

/// One step along an access path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Move {
    Field(Symbol),
    Result,
    Argument(Slot),
}

#[derive(Clone, Default)]
struct State {
    edges: Vec<(Move, StateId)>,
    /// The path is also these.
    aliases: Vec<StateId>,
    marks: Vec<PatternId>,
    /// By signature. `None` is for all others.
    models: Vec<(Option<Box<str>>, FunctionId)>,
    /// A prototype has only the members that are listed.
    is_prototype: bool,
    is_module: bool,
    tag: Option<Tag>,
    leads_to_mark: bool,
    leads_to_source: bool,
    leads_to_request: bool,
}

/// What some state of a set has.
#[derive(Clone, Copy, Default)]
struct Traits {
    is_prototype: bool,
    matters: bool,
    leads_to_source: bool,
    leads_to_request: bool,
    has_any_field: bool,
}

/// Folders and files in a package that have all of it, in one build or another.
const BUILDS: [&str; 6] = ["esm", "cjs", "dist", "lib", "node", "edge"];

/// The roots that are not modules. No module has such a name.
const GLOBAL: &str = " global";
/// A name in the text of the program, whatever it refers to.
const WRITTEN: &str = " written";
const ANY_OBJECT: &str = " any";

impl Library {
    pub(crate) fn module(&self, name: &str) -> PathId {
        self.root(name)
    }

    /// What an import gives. A file inside a package is that package, or its member of that name: `lodash/get.js` is `<lodash>.get`.
    pub(crate) fn imported(&self, specifier: &str, fields: &Fields) -> PathId {
        let name = specifier.strip_prefix("npm:").unwrap_or(specifier);
        let name = [".js", ".mjs", ".cjs", "/index"]
            .iter()
            .fold(name, |name, end| name.strip_suffix(end).unwrap_or(name));
        let in_package = || {
            let (package, file) = name.split_at(name.match_indices('/').nth(name.starts_with('@').into())?.0);
            let (root, last) = (self.root(package), file.rsplit('/').next()?);
            let member = fields.names.find(last).map(|field| self.step(root, Move::Field(field)));
            member.and_then(PathId::some).or(BUILDS.contains(&last).then_some(root))
        };
        self.root(specifier).some().or_else(|| self.root(name).some()).or_else(in_package).unwrap_or_default()
    }

    pub(crate) fn is_source_member(&self, field: Symbol) -> bool {
        self.source_members.contains(&field)
    }

    pub(crate) fn globals(&self) -> PathId {
        self.root(GLOBAL)
    }

    /// The packages that are known to be server frameworks, but whose handlers the policy does not describe.
    pub(crate) fn unmodelled_frameworks(&self) -> Vec<&str> {
        let is_unmodelled = |state: &State| {
            !state.leads_to_source
                && state.aliases.iter().any(|&other| self.states[other].tag == Some(Tag::Framework))
        };
        let roots = self.roots.iter().filter(|&(_, &state)| is_unmodelled(&self.states[state]));
        let mut names: Vec<_> = roots.map(|(name, _)| name.as_str()).collect();
        names.sort_unstable();
        names
    }

    /// Whether the path has the type `%name`, or an alias gives it that.
    pub(crate) fn has_type(&self, path: PathId, wanted: PathId) -> bool {
        let sets = self.sets.borrow();
        !wanted.is_none() && sets[wanted.index()].iter().all(|state| sets[path.index()].contains(state))
    }

    /// A module's exports, as its users see them. `<exports>` is for an entry point, and `<exports:api/>`
    /// for the files with `api/` in their path.
    pub(crate) fn exports(&self, file: &str, is_entry: bool, by_convention: PathId) -> PathId {
        let file = format!("/{}", file.replace('\\', "/"));
        let applies = |root: &str| {
            root == "exports" && is_entry
                || root.strip_prefix("exports:").is_some_and(|part| file.contains(part))
        };
        self.set(
            self.roots
                .iter()
                .filter(|&(root, &state)| applies(root) && self.leads_to_mark(state))
                .map(|(_, &state)| state)
                .chain(self.members(by_convention))
                .collect(),
        )
    }

    /// What a function is taken for, by the names of its first two parameters.
    pub(crate) fn function(&self, [first, second]: [&str; 2]) -> PathId {
        self.root(&format!("function:{first},{second}"))
    }

    pub(crate) fn condition(&self, id: PatternId) -> Option<&Condition> {
        self.conditions.get(&id)
    }

    /// A global such as `Array.prototype`, or a helper of the models such as `%resolve`.
    pub(crate) fn global(&self, path: &str, fields: &Fields) -> PathId {
        let mut names = path.split('.').peekable();
        let root = self.root(names.next_if(|name| name.starts_with('%')).unwrap_or(GLOBAL));
        names.fold(root, |path, name| {
            fields.names.find(name).map_or_else(PathId::default, |field| self.step(path, Move::Field(field)))
        })
    }

    pub(crate) fn written(&self, name: Symbol) -> PathId {
        self.step(self.root(WRITTEN), Move::Field(name))
    }

    /// A written `base.field`, where the base was written as `path`.
    pub(crate) fn written_member(&self, path: PathId, field: Symbol) -> PathId {
        let [along, any] = [path, self.root(ANY_OBJECT)].map(|path| self.step(path, Move::Field(field)));
        match (along.is_none(), any.is_none()) {
            (_, true) => along,
            (true, _) => any,
            _ => self.either(along, any),
        }
    }

    pub(crate) fn has_written_names(&self) -> bool {
        self.roots.contains_key(WRITTEN) || self.roots.contains_key(ANY_OBJECT)
    }

    pub(crate) fn step(&self, path: PathId, step: Move) -> PathId {
        if path.is_none() {
            return path;
        }
        let step = match step {
            Move::Field(field) if self.mentions(field) => step,
            Move::Field(_) if self.traits(path).has_any_field => Move::Field(self.first_unmentioned),
            Move::Field(_) => return PathId::default(),
            _ => step,
        };
        if let Some(&known) = self.known_steps.borrow().get(&(path, step)) {
            return known;
        }
        let is_taken = |&(edge, state): &(Move, StateId)| match (edge, step) {
            (Move::Field(field), Move::Field(key @ (fields::ALL | fields::CALLED)))
                if field != fields::ALL =>
            {
                self.is_found_by(key, path, state)
            }
            _ => follows(edge, step),
        };
        let next = self.set(self.edges(path).filter(is_taken).map(|(_, state)| state).collect());
        self.known_steps.borrow_mut().insert((path, step), next);
        next
    }

    /// Whether a pattern may name the field.
    fn mentions(&self, field: Symbol) -> bool {
        field < self.first_unmentioned
    }

    /// Each step that some pattern takes from here, and where it leads.
    pub(crate) fn moves(&self, path: PathId) -> Moves {
        self.known_moves.borrow_mut().entry(path).or_insert_with(|| self.list_moves(path)).clone()
    }

    fn list_moves(&self, path: PathId) -> Moves {
        let mut moves = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        self.edges(path).for_each(|(edge, state)| moves.entry(edge).or_default().push(state));
        moves.into_iter().map(|(edge, states)| (edge, self.set(states))).collect()
    }

    /// Whether the path is `whole`, or members lead there from it.
    pub(crate) fn is_part(&self, path: PathId, whole: PathId) -> bool {
        let (mut parts, mut done) = (IndexSet::<_, FxBuildHasher>::from_iter([whole]), 0);
        while let Some(&part) = parts.get_index(done).filter(|&&part| part != path) {
            let members = self.moves(part);
            parts.extend(
                members.iter().filter(|(step, _)| matches!(step, Move::Field(_))).map(|&(_, next)| next),
            );
            done += 1;
        }
        parts.contains(&path)
    }

    pub(crate) fn marks(&self, path: PathId) -> Vec<PatternId> {
        self.members(path).into_iter().flat_map(|state| self.states[state].marks.clone()).collect()
    }

    pub(crate) fn is_prototype(&self, path: PathId) -> bool {
        self.traits(path).is_prototype
    }

    /// Whether a pattern ends at the path, or goes on from it.
    pub(crate) fn matters(&self, path: PathId) -> bool {
        self.traits(path).matters
    }

    pub(crate) fn leads_to_source(&self, path: PathId) -> bool {
        self.traits(path).leads_to_source
    }

    /// Whether it leads to a source of the kind that servers have, unlike `process.argv`.
    pub(crate) fn gets_requests(&self, path: PathId) -> bool {
        self.traits(path).leads_to_request
    }

    /// Whether a file needs no import to get at a source.
    pub(crate) fn has_sources_everywhere(&self) -> bool {
        let is_plain =
            |&(_, global): &(Move, PathId)| self.leads_to_source(global) && !self.gets_requests(global);
        [ANY_OBJECT, "exports"].into_iter().any(|root| self.leads_to_source(self.root(root)))
            || self.moves(self.root(GLOBAL)).iter().any(is_plain)
    }

    fn traits(&self, path: PathId) -> Traits {
        self.traits.borrow()[path.index()]
    }

    fn traits_of(&self, states: &[StateId]) -> Traits {
        let any = |test: &dyn Fn(&State) -> bool| states.iter().any(|&state| test(&self.states[state]));
        let any_edge = |test: &dyn Fn(&(Move, StateId)) -> bool| any(&|state| state.edges.iter().any(test));
        Traits {
            is_prototype: any(&|state| state.is_prototype),
            matters: any(&|state| state.leads_to_mark),
            leads_to_source: any(&|state| state.leads_to_source),
            leads_to_request: any(&|state| state.leads_to_request),
            has_any_field: any_edge(&|&(edge, _)| edge == Move::Field(fields::ALL)),
        }
    }

    /// The model for a call with this signature: the exact one, one for as many arguments, or the general one.
    pub(crate) fn model(&self, path: PathId, signature: Option<&str>) -> Option<FunctionId> {
        let fit = |wanted: &Option<Box<str>>| match (wanted.as_deref(), signature) {
            (None, _) => Some(0),
            (Some(wanted), Some(given)) if wanted == given => Some(2),
            (Some(wanted), Some(given)) if *wanted == "x".repeat(given.len()) => Some(1),
            _ => None,
        };
        let sets = self.sets.borrow();
        let models = sets[path.index()].iter().flat_map(|&state| &self.states[state].models);
        models
            .filter_map(|(wanted, function)| Some((fit(wanted)?, *function)))
            .max()
            .map(|(_, function)| function)
    }

    /// Which members an unknown key finds: any of a module, and of other values the sources and what is called.
    fn is_found_by(&self, key: Symbol, owner: PathId, member: StateId) -> bool {
        let is_module = || self.members(owner).iter().any(|&state| self.states[state].is_module);
        let is_source = || {
            self.states[member].leads_to_source
                && self.marks(self.set(vec![member])).iter().any(|id| id.role == Role::Source)
        };
        if key == fields::CALLED || is_module() { self.leads_to_mark(member) } else { is_source() }
    }

    fn leads_to_mark(&self, state: StateId) -> bool {
        self.states[state].leads_to_mark
    }

    fn root(&self, name: &str) -> PathId {
        self.set(self.roots.get(name).copied().into_iter().collect())
    }

    fn members(&self, path: PathId) -> Vec<StateId> {
        self.sets.borrow()[path.index()].clone()
    }

    fn edges(&self, path: PathId) -> impl Iterator<Item = (Move, StateId)> {
        self.members(path).into_iter().flat_map(|state| self.states[state].edges.iter().copied())
    }

    /// Adds the aliases, and drops the states that are nothing else: so all ways to one thing give one set.
    fn set(&self, states: Vec<StateId>) -> PathId {
        let mut closed: IndexSet<_, FxBuildHasher> = states.into_iter().collect();
        let mut done = 0;
        while let Some(&state) = closed.get_index(done) {
            closed.extend(&self.states[state].aliases);
            done += 1;
        }
        let says_something = |state: &State| {
            !state.edges.is_empty()
                || !state.marks.is_empty()
                || !state.models.is_empty()
                || state.tag.is_some()
        };
        let mut states: Vec<_> =
            closed.into_iter().filter(|&state| says_something(&self.states[state])).collect();
        states.sort_unstable();
        let mut sets = self.sets.borrow_mut();
        let (index, is_new) = sets.insert_full(states);
        self.traits.borrow_mut().extend(is_new.then(|| self.traits_of(&sets[index])));
        PathId::new(index)
    }
}

impl From<Arguments> for Slot {
    fn from(arguments: Arguments) -> Self {
        match arguments {
            Arguments::At(position) => Self::at(position.into()),
            Arguments::From(position) => Self::From(position),
        }
    }
}

/// In a model, `%name` is hidden state.
fn field_named(name: &str, fields: &mut Fields) -> Symbol {
    match name.as_bytes() {
        [b'%', b'%', ..] => fields.add(name, Class::Table),
        [b'%', ..] => fields.add(name, Class::State),
        _ => fields.key(name),
    }
}

fn follows(edge: Move, step: Move) -> bool {
    match (edge, step) {
        (Move::Argument(edge), Move::Argument(step)) => edge.overlaps(step),
        (Move::Field(fields::ALL), Move::Field(field)) => {
            use fields::{CATCHER, CLASS, HEIR, METHOD, OF_FOUR, PARAMETER, THIS, THROWS};
            ![CATCHER, THROWS, THIS, OF_FOUR, CLASS, METHOD, PARAMETER, HEIR].contains(&field)
        }
        _ => edge == step,
    }
}
