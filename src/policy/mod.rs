//! What is forbidden: rules of sources, sinks and sanitizers.

mod file;
mod pattern;

pub(crate) use pattern::{Arguments, Pattern, Root, Step};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub(crate) rules: Vec<TaintRule>,
}

#[derive(Clone, Default)]
pub(crate) struct TaintRule {
    pub(crate) id: String,
    pub(crate) message: String,
    pub(crate) severity: Level,
    /// By [`Role`].
    pub(crate) patterns: [Vec<Pattern>; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    Source,
    Sink,
    Sanitizer,
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Note,
    Warning,
    #[default]
    Error,
}

/// One pattern of a policy: its rule, its role there, and its index among those with that role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PatternId {
    pub(crate) rule: usize,
    pub(crate) role: Role,
    pub(crate) index: usize,
}

impl Policy {
    /// The one rule that `--source`, `--sink` and `--sanitizer` make.
    pub(crate) fn of_patterns(patterns: [Vec<Pattern>; 3]) -> Self {
        Self {
            rules: vec![TaintRule {
                id: "taint".to_owned(),
                message: DEFAULT_MESSAGE.to_owned(),
                patterns,
                ..TaintRule::default()
            }],
        }
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = (PatternId, &Pattern)> {
        self.rules.iter().enumerate().flat_map(|(rule, of_rule)| {
            Role::ALL.into_iter().flat_map(move |role| {
                of_rule.patterns[role as usize]
                    .iter()
                    .enumerate()
                    .map(move |(index, pattern)| (PatternId { rule, role, index }, pattern))
            })
        })
    }
}

const DEFAULT_MESSAGE: &str = "a source reaches a sink";

impl Role {
    pub(crate) const ALL: [Self; 3] = [Self::Source, Self::Sink, Self::Sanitizer];

    pub(crate) fn word(self) -> &'static str {
        ["source", "sink", "sanitizer"][self as usize]
    }
}

impl Level {
    pub(crate) fn word(self) -> &'static str {
        ["note", "warning", "error"][self as usize]
    }
}
