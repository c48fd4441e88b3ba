//! From a policy to the automaton.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conventions::Convention;
use super::tables::WITH_FUNCTION;
use super::{ANY_OBJECT, GLOBAL, Library, Move, State, StateId, Traits, WRITTEN, compile, field_named};
use crate::base::{Groups, Symbol};
use crate::facts::{Kind, Label};
use crate::js::code::{Code, FunctionId, Operand, Shape};
use crate::js::fields::{self, Fields};
use crate::policy::{Arguments, Condition, Pattern, PatternId, Policy, Role, Root, Step};
use crate::text::Result;

impl Library {
    /// Also compiles the models, as the first functions of the code.
    pub(crate) fn new(policy: &Policy) -> Result<(Self, Code)> {
        let sets = RefCell::new(IndexSet::from_iter([Vec::new()]));
        let mut library = Self {
            states: Vec::new(),
            roots: FxHashMap::default(),
            conditions: FxHashMap::default(),
            export_roots: Vec::new(),
            source_members: FxHashSet::default(),
            conventions: conventions(policy)?.into(),
            sets,
            traits: RefCell::new(vec![Traits::default()]),
            known_steps: RefCell::default(),
            known_moves: RefCell::default(),
            first_unmentioned: Symbol(u32::MAX),
            tables: Default::default(),
        };
        let mut fields = Fields::new();
        for (id, pattern) in policy.patterns() {
            library.conditions.extend(pattern.condition.clone().map(|condition| (id, condition)));
            for state in
                library.insert(pattern, &variants(pattern, id.role), !pattern.is_built_in, &mut fields)
            {
                library.states[state].marks.push(id);
            }
        }
        for (from, to) in &policy.aliases {
            let targets = library.insert(to, std::slice::from_ref(&to.steps), false, &mut fields);
            for state in library.insert(from, std::slice::from_ref(&from.steps), false, &mut fields) {
                library.states[state].aliases.extend(&targets);
            }
        }
        // Every state must have its models before any set of states is made.
        for (index, model) in policy.models.iter().enumerate() {
            for state in
                library.insert(&model.pattern, std::slice::from_ref(&model.pattern.steps), false, &mut fields)
            {
                let models = &mut library.states[state].models;
                // The part for callbacks goes with the model that it adds to.
                models.retain(|(signature, _)| {
                    *signature != model.signature
                        && (model.signature.is_some() || signature.as_deref() != Some(WITH_FUNCTION))
                });
                models.push((model.signature.clone(), FunctionId::new(index)));
            }
        }
        // A request has a type, and is not written out from a global.
        let is_request = |(_, pattern): &(PatternId, &Pattern)| matches!(&pattern.root, Root::Name(name) if name.starts_with('%'));
        let requests = policy.patterns().filter(|(id, _)| id.role == Role::Source).filter(is_request);
        library.find_ways_to_marks(&requests.map(|(id, _)| id).collect());
        library.find_tags(&fields);
        library.source_members = library.find_source_members();
        let exported = |(root, &state): (&String, _)| Some((root.strip_prefix("export:")?.to_owned(), state));
        library.export_roots = library.roots.iter().filter_map(exported).collect();
        library.first_unmentioned = Symbol::new(fields.names.len());
        let mut code = Code::new(fields, library.root(GLOBAL));
        for model in &policy.models {
            let function = compile::compile(model, &library, &mut code)?;
            code.add(function);
        }
        for name in ["%unknown", "%patterned", "%lookup", "%query", "%getter"] {
            let model = library.model(library.global(name, &code.fields), None);
            if let Some(guess) = model.map(|model| &mut code.functions[model.index()]) {
                guess.unnamed_result = Some(Operand::local(guess.values.len()));
                guess.values.push((Label { kind: Kind::Object, ..Label::default() }, Shape::Opaque));
            }
        }
        // Most of the tables are the same for every program.
        library.complete_tables(&code);
        Ok((library, code))
    }

    /// Goes backwards from the states where patterns end.
    fn find_ways_to_marks(&mut self, requests: &FxHashSet<PatternId>) {
        let arrows = self.states.iter().enumerate().flat_map(|(from, state)| {
            state
                .edges
                .iter()
                .map(|&(_, to)| to)
                .chain(state.aliases.iter().copied())
                .map(move |to| (to, from))
        });
        let before = Groups::new(self.states.len(), arrows);
        let leading_to = |is_end: &dyn Fn(&PatternId) -> bool| {
            let ends = self.states.iter().map(|state| state.marks.iter().any(is_end));
            before.reached(ends, |_| true)
        };
        // A source that must be given a request is no way to get one.
        let is_first = |id: &PatternId| !matches!(self.conditions.get(id), Some(Condition::If(tests)) if tests.iter().any(|test| !test.types.is_empty()));
        let ways =
            leading_to(&|_| true).into_iter().zip(leading_to(&|id| id.role == Role::Source && is_first(id)));
        let ways = ways.zip(leading_to(&|id| requests.contains(id) && is_first(id)));
        for (state, way) in self.states.iter_mut().zip(ways) {
            ((state.leads_to_mark, state.leads_to_source), state.leads_to_request) = way;
        }
    }

    /// Those that are sources themselves, or have one as a member.
    fn find_source_members(&self) -> FxHashSet<Symbol> {
        let has_marks = |state: &State| state.marks.iter().any(|id| id.role == Role::Source);
        let is_source = |state: &State| {
            has_marks(state)
                || state.aliases.iter().any(|&other| {
                    self.states[other]
                        .aliases
                        .iter()
                        .chain([&other])
                        .any(|&next| has_marks(&self.states[next]))
                })
        };
        let members = |state: &State| {
            state
                .edges
                .iter()
                .filter_map(|&(step, next)| {
                    if let Move::Field(name) = step { Some((name, &self.states[next])) } else { None }
                })
                .collect::<Vec<_>>()
        };
        let all = self.states.iter().flat_map(members);
        all.filter(|(_, state)| {
            is_source(state) || members(state).into_iter().any(|(_, inner)| is_source(inner))
        })
        .map(|(name, _)| name)
        .collect()
    }

    /// Adds a pattern's root with each list of steps, and gives the states where they end.
    fn insert(
        &mut self,
        pattern: &Pattern,
        variants: &[Vec<Step>],
        also_as_written: bool,
        fields: &mut Fields,
    ) -> Vec<StateId> {
        let (roots, first): (&[&str], _) = match &pattern.root {
            Root::Name(name) if name == "globalThis" => (&[GLOBAL], None),
            Root::Name(name) if name.starts_with('%') => (&[name], None),
            Root::Name(name) if also_as_written => {
                (&[GLOBAL, WRITTEN], Some(Step::Fields(vec![name.clone()])))
            }
            Root::Name(name) => (&[GLOBAL], Some(Step::Fields(vec![name.clone()]))),
            Root::Module(name) => (&[name], None),
            Root::Any => (&[ANY_OBJECT], None),
        };
        let mut ends = Vec::new();
        for (&root, steps) in roots.iter().flat_map(|root| variants.iter().map(move |steps| (root, steps))) {
            let root = *self.roots.entry(root.to_owned()).or_insert_with(|| {
                self.states
                    .push(State { is_module: matches!(pattern.root, Root::Module(_)), ..State::default() });
                self.states.len() - 1
            });
            let mut states = vec![root];
            for step in first.iter().chain(steps) {
                let moves = moves_of(step, fields);
                states = states
                    .into_iter()
                    .flat_map(|from| moves.iter().map(move |&edge| (from, edge)))
                    .map(|(from, edge)| self.child(from, edge))
                    .collect();
            }
            ends.extend(states);
        }
        ends
    }

    fn child(&mut self, from: StateId, edge: Move) -> StateId {
        if let Some(&(_, known)) = self.states[from].edges.iter().find(|&&(other, _)| other == edge) {
            return known;
        }
        let child = self.states.len();
        self.states.push(State { is_prototype: edge == Move::Field(fields::PROTOTYPE), ..State::default() });
        self.states[from].edges.push((edge, child));
        child
    }
}

fn conventions(policy: &Policy) -> Result<Vec<Convention>> {
    let mut all = Vec::<Convention>::new();
    for pattern in
        policy.aliases.iter().map(|(from, _)| from).chain(policy.patterns().map(|(_, pattern)| pattern))
    {
        if !all.iter().any(|known| known.is_for(pattern)) {
            all.extend(Convention::of(pattern)?);
        }
    }
    Ok(all)
}

/// A pattern that names a function means its result, or for a sink its arguments.
fn variants(pattern: &Pattern, role: Role) -> Vec<Vec<Step>> {
    let then = |steps: &[Step], last| [steps, &[last]].concat();
    match (role, pattern.steps.split_last()) {
        (Role::Sanitizer | Role::Validator, Some((Step::Argument(_), before))) => {
            vec![then(before, Step::Result)]
        }
        (_, Some((Step::Result | Step::Argument(_), _))) => vec![pattern.steps.clone()],
        _ if pattern.is_built_in => vec![pattern.steps.clone()],
        (Role::Sink | Role::Safeguard | Role::Trigger, _) => {
            vec![pattern.steps.clone(), then(&pattern.steps, Step::Argument(Arguments::From(0)))]
        }
        _ => vec![pattern.steps.clone(), then(&pattern.steps, Step::Result)],
    }
}

fn moves_of(step: &Step, fields: &mut Fields) -> Vec<Move> {
    vec![match *step {
        Step::Fields(ref names) => {
            return names.iter().map(|name| Move::Field(field_named(name, fields))).collect();
        }
        Step::AnyField => Move::Field(fields::ALL),
        Step::Element => Move::Field(fields::NUMBERED),
        Step::Result => Move::Result,
        Step::Argument(arguments) => Move::Argument(arguments.into()),
    }]
}
