//! The part of the automaton that a running program can be checked against.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{GLOBAL, Library, Move, PathId};
use crate::base::Groups;
use crate::js::code::Slot;
use crate::js::fields::{self, Fields};
use crate::policy::PatternId;

/// The access paths from modules and globals to the arguments of outside code. None goes through a callback or a model.
pub(crate) struct Outline {
    /// The numbers are indexes into `paths`.
    pub(crate) modules: Vec<(String, usize)>,
    pub(crate) globals: Vec<(String, usize)>,
    pub(crate) paths: Vec<Stage>,
}

/// Where a path has got to.
pub(crate) struct Stage {
    pub(crate) steps: Vec<(Step, usize)>,
    pub(crate) ends: Vec<PatternId>,
}

#[derive(Clone)]
pub(crate) enum Step {
    Member(String),
    AnyMember,
    Element,
    Result,
    /// The first and the last position.
    Arguments(u16, u16),
}

impl Library {
    /// It has only what leads to a pattern that `is_wanted`.
    pub(crate) fn outline(&self, fields: &Fields, is_wanted: impl Fn(PatternId) -> bool) -> Outline {
        let is_module =
            |(name, state): &(&String, &usize)| self.states[**state].is_module && !name.contains(':');
        let mut modules: Vec<_> =
            self.roots.iter().filter(is_module).map(|(name, _)| name.as_str()).collect();
        modules.sort_unstable();
        // With `true`, the path is inside an argument.
        let mut known = IndexSet::<(PathId, bool), FxBuildHasher>::default();
        let mut number = |root| known.insert_full((self.root(root), false)).0;
        let (global, roots): (_, Vec<_>) =
            (number(GLOBAL), modules.iter().map(|name| number(name)).collect());
        let mut all = Vec::new();
        while let Some(&(path, is_given)) = known.get_index(all.len()) {
            let mut steps = Vec::new();
            for &(edge, next) in self.moves(path).iter() {
                let Some(step) = Step::of(edge, is_given, fields) else { continue };
                let is_given = is_given || matches!(step, Step::Arguments(..));
                steps.push((step, known.insert_full((next, is_given)).0));
            }
            all.push(Stage {
                steps,
                ends: self.marks(path).into_iter().filter(|&id| is_wanted(id)).collect(),
            });
        }

        let arrows = all
            .iter()
            .enumerate()
            .flat_map(|(from, stage)| stage.steps.iter().map(move |&(_, to)| (to, from)));
        let is_kept =
            Groups::new(all.len(), arrows).reached(all.iter().map(|stage| !stage.ends.is_empty()), |_| true);
        let kept: IndexSet<_, FxBuildHasher> = (0..all.len()).filter(|&index| is_kept[index]).collect();
        let steps = |index: usize| {
            all[index].steps.iter().filter_map(|(step, to)| Some((step.clone(), kept.get_index_of(to)?)))
        };
        let named = |(step, to)| if let Step::Member(name) = step { Some((name, to)) } else { None };
        let module = |(name, root): (&str, usize)| Some((name.to_owned(), kept.get_index_of(&root)?));
        Outline {
            modules: modules.into_iter().zip(roots).filter_map(module).collect(),
            globals: steps(global).filter_map(named).collect(),
            paths: kept
                .iter()
                .map(|&index| Stage { steps: steps(index).collect(), ends: all[index].ends.clone() })
                .collect(),
        }
    }
}

impl Step {
    fn of(edge: Move, is_given: bool, fields: &Fields) -> Option<Self> {
        match (edge, is_given) {
            (Move::Field(fields::ALL), true) => Some(Self::AnyMember),
            (Move::Field(fields::NUMBERED), true) => Some(Self::Element),
            (Move::Field(name), _) => {
                let name = &fields.names[name];
                (!name.starts_with(['%', '['])).then(|| Self::Member(name.to_owned()))
            }
            (Move::Result, false) => Some(Self::Result),
            (Move::Argument(Slot::At(position)), false) => Some(Self::Arguments(position, position)),
            (Move::Argument(Slot::From(position)), false) => Some(Self::Arguments(position, u16::MAX)),
            _ => None,
        }
    }
}
