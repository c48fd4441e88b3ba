//! The output of `eosin policy`: a policy as one file that can be read again.

use std::io::{self, Write};

use indexmap::IndexMap;
use toml::{Table, Value};

use crate::policy::{Pattern, Policy, Role, TaintRule, VERSION};

/// The aliases and models that `base` has are left out, since every policy starts with them.
pub(crate) fn toml(out: &mut dyn Write, policy: &Policy, base: &Policy) -> io::Result<()> {
    let in_force = policy.sources.iter().filter(|(_, set)| !set.is_off);
    let mut aliases = IndexMap::<_, Vec<_>>::new();
    for (from, to) in &policy.aliases[base.aliases.len()..] {
        aliases.entry(from.text.clone()).or_default().push(Value::from(to.text.as_str()));
    }
    let one_or_many = |mut paths: Vec<Value>| if paths.len() == 1 { paths.remove(0) } else { paths.into() };
    let models = policy.models[base.models.len()..].iter().map(|model| {
        let suffix = model.signature.as_ref().map_or(String::new(), |signature| format!("/{signature}"));
        (format!("{}{suffix}", model.pattern.text), model.flows.clone().into())
    });
    let whole = table([
        ("version", Some(VERSION.into())),
        ("exclude", Some(policy.exclude.clone().into())),
        (
            "sources",
            Some(Value::Table(in_force.map(|(name, set)| (name.clone(), texts(&set.patterns))).collect())),
        ),
        ("rule", Some(policy.rules.iter().map(rule).collect::<Vec<_>>().into())),
        (
            "aliases",
            Some(Value::Table(aliases.into_iter().map(|(from, to)| (from, one_or_many(to))).collect())),
        ),
        ("models", Some(Value::Table(models.collect()))),
    ]);
    out.write_all(toml::to_string_pretty(&whole).map_err(io::Error::other)?.as_bytes())
}

fn rule(rule: &TaintRule) -> Table {
    let mut written = table([
        ("id", Some(rule.id.as_str().into())),
        ("message", Some(rule.message.as_str().into())),
        ("severity", Some(rule.severity.word().into())),
        ("cwe", rule.cwe.map(Value::from)),
        ("reason", rule.reason.as_deref().map(Value::from)),
        ("fix", rule.fix.as_deref().map(Value::from)),
        ("language", rule.language.and_then(|language| Value::try_from(language).ok())),
        ("enabled", rule.is_off.then_some(false.into())),
        ("shares_sources", Some(rule.shares_sources.into())),
    ]);
    let lists = Role::ALL.into_iter().zip(&rule.patterns).filter(|(_, patterns)| !patterns.is_empty());
    written.extend(lists.map(|(role, patterns)| (format!("{}s", role.word()), texts(patterns))));
    written
}

fn texts(patterns: &[Pattern]) -> Value {
    patterns.iter().map(|pattern| pattern.text.as_str()).collect::<Vec<_>>().into()
}

fn table<const N: usize>(entries: [(&str, Option<Value>); N]) -> Table {
    entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
}
