//! What is forbidden: rules of sources, sinks and sanitizers.

mod condition;
mod file;
mod pattern;

use std::collections::BTreeSet;

pub(crate) use condition::{Condition, Test};
use indexmap::IndexMap;
pub(crate) use pattern::{Arguments, Pattern, Root, Step};
use serde::{Deserialize, Serialize};

use crate::rules::js::content::Language;
use crate::text::{Error, Result, escape};

/// The version of the format of policy files.
pub(crate) const VERSION: i64 = 1;

macro_rules! built_in {
    ($($name:literal),+) => {
        &[$((concat!($name, ".toml"), include_str!(concat!("../../rules/js/policy/", $name, ".toml")))),+]
    };
}

/// The files of the built-in policy. Where two models apply to a call, the later one counts.
const BUILT_IN: &[(&str, &str)] = built_in![
    "rules",
    "frameworks/http",
    "frameworks/express",
    "frameworks/koa",
    "frameworks/fastify",
    "frameworks/hapi",
    "frameworks/fetch",
    "frameworks/nest",
    "frameworks/next",
    "frameworks/file_routes",
    "frameworks/serverless",
    "frameworks/rpc",
    "frameworks/sockets",
    "frameworks/uploads",
    "frameworks/passport",
    "frameworks/others",
    "libraries/files",
    "libraries/processes",
    "libraries/http_clients",
    "libraries/sql",
    "libraries/orms",
    "libraries/mongo",
    "libraries/code",
    "libraries/html",
    "libraries/objects",
    "libraries/utilities",
    "libraries/templates",
    "libraries/predicates",
    "libraries/schemas",
    "libraries/request_schemas",
    "libraries/services"
];

#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub(crate) rules: Vec<TaintRule>,
    /// The sources that rules share, by the name of their set.
    pub(crate) sources: IndexMap<String, SourceSet>,
    /// What has the first path has the second too.
    pub(crate) aliases: Vec<(Pattern, Pattern)>,
    /// A later one replaces an earlier one of the same function.
    pub(crate) models: Vec<Model>,
    /// Files whose findings are not wanted, in the notation of `.gitignore`.
    pub(crate) exclude: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct SourceSet {
    pub(crate) patterns: Vec<Pattern>,
    /// It counts only once it is asked for.
    pub(crate) is_off: bool,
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
    pub(crate) cwe: Option<u32>,
    pub(crate) reason: Option<String>,
    pub(crate) fix: Option<String>,
    /// How its sinks read their values. With none, any taint does harm.
    pub(crate) language: Option<Language>,
    /// It takes the policy's sets of sources, besides its own.
    pub(crate) shares_sources: bool,
    /// It finds nothing until it is turned on.
    pub(crate) is_off: bool,
    /// By [`Role`].
    pub(crate) patterns: [Vec<Pattern>; Role::ALL.len()],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    Source,
    Sink,
    Sanitizer,
    /// A test that cleans its argument on the branch where it is true.
    Validator,
    /// What makes the sinks after it harmless, as a content type can.
    Safeguard,
    /// What the sinks that are written with `if triggered` wait for.
    Trigger,
}

/// How much a rule's findings matter, from the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// Worth knowing.
    Note,
    /// A flaw that does limited harm.
    Warning,
    /// A flaw to fix.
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
        policy.add_built_in("routes.toml", include_str!("../../rules/js/routes.toml"));
        policy
    }

    /// The rules for Node.js servers, with the libraries that they are about.
    pub(crate) fn built_in() -> Self {
        let mut policy = Self::standard();
        BUILT_IN.iter().for_each(|(name, text)| policy.add_built_in(name, text));
        policy
    }

    /// Adds the one rule that `--source`, `--sink` and `--sanitizer` make.
    pub(crate) fn with_patterns(
        mut self,
        sources: Vec<Pattern>,
        sinks: Vec<Pattern>,
        sanitizers: Vec<Pattern>,
    ) -> Self {
        let patterns = [sources, sinks, sanitizers, Vec::new(), Vec::new(), Vec::new()];
        self.rules.push(TaintRule { patterns, ..TaintRule::named("taint") });
        self
    }

    /// Turns on a set of sources that counts only on request.
    pub(crate) fn distrust(&mut self, name: &str) -> Result<()> {
        let names = self.sources.keys().cloned().collect::<Vec<_>>().join(", ");
        let unknown = || {
            Error::new(format!("the policy has no set of sources `{name}`"))
                .with_hint(format!("it has: {names}"))
        };
        self.sources.get_mut(name).ok_or_else(unknown)?.is_off = false;
        Ok(())
    }

    pub(crate) fn turn(&mut self, id: &str, is_on: bool) -> Result<()> {
        self.index_of(id).map(|rule| self.rules[rule].is_off = !is_on)
    }

    pub(crate) fn index_of(&self, id: &str) -> Result<usize> {
        self.rules.iter().position(|rule| rule.id == id).ok_or_else(|| {
            let ids = self.rules.iter().map(|rule| rule.id.as_str()).collect::<Vec<_>>().join(", ");
            let near = self.rule_near(id).map(|near| format!("the nearest is `{near}`"));
            Error::new(format!("the policy has no rule `{id}`"))
                .with_hint(near.unwrap_or(format!("it has: {ids}")))
        })
    }

    /// The rule that a mistyped id most likely means.
    pub(crate) fn rule_near(&self, id: &str) -> Option<&str> {
        const MAX_SLIPS: usize = 3;
        let typed = escape::clip(id, 100);
        let each =
            self.rules.iter().map(|rule| (strsim::damerau_levenshtein(&rule.id, &typed), rule.id.as_str()));
        each.min().filter(|&(slips, _)| slips <= MAX_SLIPS).map(|(_, id)| id)
    }

    /// A warning for each function that the user has described, and that the program does not call.
    pub(crate) fn idle_models(&self, used: &BTreeSet<usize>) -> impl Iterator<Item = Error> {
        let mut known: BTreeSet<_> = used
            .iter()
            .filter_map(|&index| self.models.get(index))
            .map(|model| &model.pattern.text)
            .collect();
        let own = self.models.iter().map(|model| &model.pattern).filter(|key| !key.is_built_in);
        own.filter(move |key| known.insert(&key.text)).map(|key| {
            key.error(format!("the model `{}` matches no call", key.text))
                .with_hint("`eosin unmodelled` prints each function's key")
        })
    }

    pub(crate) fn is_off(&self, id: &str) -> bool {
        self.rules.iter().any(|rule| rule.id == id && rule.is_off)
    }

    /// Whether all its sources are the built-in parts of requests.
    pub(crate) fn waits_for_requests(&self) -> bool {
        self.has_only_built_in_sources()
            && self.sources.iter().all(|(name, set)| set.is_off || name == "requests")
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = (PatternId, &Pattern)> {
        self.rules.iter().enumerate().filter(|(_, rule)| !rule.is_off).flat_map(move |(rule, of_rule)| {
            Role::ALL.into_iter().flat_map(move |role| {
                let is_shared =
                    move |set: &&SourceSet| role == Role::Source && of_rule.shares_sources && !set.is_off;
                let shared = self.sources.values().filter(is_shared).flat_map(|set| &set.patterns);
                let all = of_rule.patterns[role as usize].iter().chain(shared);
                all.enumerate().map(move |(index, pattern)| (PatternId { rule, role, index }, pattern))
            })
        })
    }

    pub(crate) fn has_only_built_in_sources(&self) -> bool {
        let mut sources = self.patterns().filter(|(id, _)| id.role == Role::Source).peekable();
        sources.peek().is_some() && sources.all(|(_, pattern)| pattern.is_built_in)
    }
}

impl TaintRule {
    fn named(id: &str) -> Self {
        Self { id: id.to_owned(), message: "a source reaches a sink".to_owned(), ..Self::default() }
    }
}

impl Role {
    pub(crate) const ALL: [Self; 6] =
        [Self::Source, Self::Sink, Self::Sanitizer, Self::Validator, Self::Safeguard, Self::Trigger];

    pub(crate) fn word(self) -> &'static str {
        ["source", "sink", "sanitizer", "validator", "safeguard", "trigger"][self as usize]
    }

    /// Whether its patterns are for what goes to outside code, and not for what comes from it.
    pub(crate) fn is_given(self) -> bool {
        matches!(self, Self::Sink | Self::Safeguard | Self::Trigger)
    }

    /// Whether a match takes findings away.
    pub(crate) fn cleans(self) -> bool {
        matches!(self, Self::Sanitizer | Self::Validator | Self::Safeguard)
    }
}

impl Level {
    pub(crate) fn word(self) -> &'static str {
        ["note", "warning", "error"][self as usize]
    }
}
