//! What the recorder watches. It comes from the policy, so there is no second list of sinks.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value as Json, json};

use crate::js::{Analyzer, Outline, Stage, Step};
use crate::policy::{Arguments, Condition, Pattern, PatternId, Policy, Role, Root, Test};

pub(crate) struct Plan<'p> {
    policy: &'p Policy,
    patterns: IndexMap<PatternId, &'p Pattern>,
    outline: Outline,
    watched: IndexSet<PatternId>,
}

impl<'p> Plan<'p> {
    pub(crate) fn new(policy: &'p Policy, analyzer: &Analyzer) -> Self {
        let patterns: IndexMap<_, _> = policy.patterns().filter(|(id, _)| id.role.is_given()).collect();
        let is_wanted = |id| patterns.get(&id).is_some_and(|pattern| has_meaning_in_a_run(pattern));
        let outline = analyzer.outline(is_wanted);
        let watched = outline.paths.iter().flat_map(|stage| stage.ends.iter().copied()).collect();
        Self { policy, patterns, outline, watched }
    }

    /// The sinks that no run can confirm.
    pub(crate) fn unwatched(&self) -> impl Iterator<Item = (PatternId, &'p Pattern)> {
        let all = self.patterns.iter().map(|(&id, &pattern)| (id, pattern));
        all.filter(|(id, _)| id.role == Role::Sink && !self.watched.contains(id))
    }

    /// `preload/plan.cjs` has the types of this.
    pub(crate) fn to_json(&self) -> String {
        let Outline { modules, globals, paths } = &self.outline;
        json!({
            "modules": modules.iter().map(|(name, path)| (name.clone(), json!(path))).collect::<Map<_, _>>(),
            "globals": globals,
            "paths": paths.iter().map(|stage| self.path(stage)).collect::<Vec<_>>(),
            "patterns": self.watched.iter().map(|&id| self.pattern(id)).collect::<Vec<_>>(),
        })
        .to_string()
    }

    fn path(&self, Stage { steps, ends }: &Stage) -> Json {
        let (mut path, mut members, mut arguments) = (json!({}), Vec::new(), Vec::new());
        for (step, next) in steps {
            match step {
                Step::Member(name) => members.push(json!([name, next])),
                Step::Arguments(first, last) => arguments.push(json!([first, last, next])),
                Step::AnyMember => path["anyMember"] = json!(next),
                Step::Element => path["element"] = json!(next),
                Step::Result => path["result"] = json!(next),
            }
        }
        let ends = ends.iter().map(|id| json!(self.watched.get_index_of(id))).collect();
        let lists: [(_, Vec<_>); 3] = [("members", members), ("arguments", arguments), ("ends", ends)];
        lists
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
            .for_each(|(key, list)| path[key] = json!(list));
        path
    }

    fn pattern(&self, id: PatternId) -> Json {
        let (pattern, rule) = (self.patterns[&id], &self.policy.rules[id.rule]);
        let condition = pattern.condition.as_ref().map(|condition| match condition {
            Condition::If(_) => "if",
            Condition::Unless(_) => "unless",
            Condition::Always => "always",
            Condition::Triggered => "triggered",
            Condition::NoArray => "no-array",
        });
        json!({
            "rule": rule.id, "role": id.role.word(), "language": pattern.language.or(rule.language),
            "condition": condition, "tests": tests(pattern).iter().map(test).collect::<Vec<_>>(),
        })
    }
}

/// A run has no types such as `%yaml.Unsafe`, and does not know how a name is written.
fn has_meaning_in_a_run(pattern: &Pattern) -> bool {
    let is_as_written =
        matches!(&pattern.root, Root::Name(name) if name != "globalThis" && !name.starts_with('%'));
    (pattern.is_built_in || !is_as_written) && tests(pattern).iter().all(|test| test.types.is_empty())
}

fn tests(pattern: &Pattern) -> &[Test] {
    match &pattern.condition {
        Some(Condition::If(tests) | Condition::Unless(tests)) => tests,
        _ => &[],
    }
}

fn test(test: &Test) -> Json {
    let mut whole = match test.position {
        Some(Arguments::At(position)) => json!({"from": position, "to": position}),
        Some(Arguments::From(position)) => json!({"from": position, "to": u16::MAX}),
        None => json!({}),
    };
    test.field.iter().for_each(|field| whole["field"] = json!(field));
    if !test.globs.is_empty() {
        let piece = |character: char| match character {
            '*' => ".*".to_owned(),
            sign if sign.is_ascii_punctuation() => format!("\\{sign}"),
            other => other.to_string(),
        };
        let choices: Vec<String> = test.globs.iter().map(|glob| glob.chars().map(piece).collect()).collect();
        whole["accepts"] = json!(format!("^(?:{})$", choices.join("|")));
    }
    whole
}
