//! What is forbidden: rules of sources, sinks and sanitizers.

mod file;
mod pattern;

pub(crate) use pattern::{Arguments, Pattern, Root, Step};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub(crate) rules: Vec<TaintRule>,
    /// What has the first path has the second too.
    pub(crate) aliases: Vec<(Pattern, Pattern)>,
    /// A later one replaces an earlier one of the same function.
    pub(crate) models: Vec<Model>,
}

/// What a library function does with its arguments.
#[derive(Clone)]
pub(crate) struct Model {
    pub(crate) pattern: Pattern,
    /// If it is for some calls only: `x` for each argument, or `_` for `null` or `undefined`.
    pub(crate) signature: Option<Box<str>>,
    pub(crate) flows: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct TaintRule {
    pub(crate) id: String,
    pub(crate) message: String,
    pub(crate) severity: Level,
    /// By [`Role`].
    pub(crate) patterns: [Vec<Pattern>; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    Source,
    Sink,
    Sanitizer,
    /// A test that cleans its argument on the branch where it is true.
    Validator,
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
    /// The models of JavaScript's standard library, and no rules.
    pub(crate) fn standard() -> Self {
        let mut policy = Self::default();
        policy.add_built_in("standard.toml", include_str!("../../rules/js/standard.toml"));
        policy
    }

    /// Adds the one rule that `--source`, `--sink` and `--sanitizer` make.
    pub(crate) fn with_patterns(mut self, patterns: [Vec<Pattern>; 4]) -> Self {
        self.rules.push(TaintRule {
            id: "taint".to_owned(),
            message: DEFAULT_MESSAGE.to_owned(),
            patterns,
            ..TaintRule::default()
        });
        self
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
    pub(crate) const ALL: [Self; 4] = [Self::Source, Self::Sink, Self::Sanitizer, Self::Validator];

    pub(crate) fn word(self) -> &'static str {
        ["source", "sink", "sanitizer", "validator"][self as usize]
    }
}

impl Level {
    pub(crate) fn word(self) -> &'static str {
        ["note", "warning", "error"][self as usize]
    }
}
