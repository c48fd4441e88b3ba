//! Policies in TOML.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{DEFAULT_MESSAGE, Level, Pattern, Policy, TaintRule};
use crate::text::{Error, Result, Source};

const VERSION: i64 = 1;

#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<i64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default, rename = "rule")]
    rules: Vec<WrittenRule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    id: Spanned<String>,
    message: Option<String>,
    severity: Option<Level>,
    #[serde(default)]
    sources: Vec<Spanned<String>>,
    #[serde(default)]
    sinks: Vec<Spanned<String>>,
    #[serde(default)]
    sanitizers: Vec<Spanned<String>>,
}

impl Policy {
    pub(crate) fn parse(source: &Source) -> Result<Self> {
        check_version(source)?;
        let file: File = from_toml(source)?;
        let mut policy = Self::default();
        for written in file.rules {
            let id = written.id.get_ref();
            let at_id = |message| Error::at(source, written.id.span().start, message);
            if id.is_empty()
                || !id.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character))
            {
                return Err(at_id("an id is made of letters, digits, `-`, `_`, `.` and `/`".to_owned()));
            }
            if policy.rules.iter().any(|rule| rule.id == *id) {
                return Err(at_id(format!("there is already a rule `{id}`")));
            }
            if written.sources.is_empty() || written.sinks.is_empty() {
                return Err(at_id(format!("the rule `{id}` needs `sources` and `sinks`")));
            }
            policy.rules.push(TaintRule {
                id: id.clone(),
                message: written.message.unwrap_or_else(|| DEFAULT_MESSAGE.to_owned()),
                severity: written.severity.unwrap_or_default(),
                patterns: [
                    patterns(source, &written.sources)?,
                    patterns(source, &written.sinks)?,
                    patterns(source, &written.sanitizers)?,
                ],
            });
        }
        if policy.rules.is_empty() {
            return Err(Error::in_file(source.name(), "the policy has no `[[rule]]`"));
        }
        Ok(policy)
    }
}

/// The version is read on its own, since a later format may have keys that this one would refuse.
fn check_version(source: &Source) -> Result<()> {
    match from_toml::<Header>(source)?.version {
        Some(version) if *version.get_ref() == VERSION => Ok(()),
        Some(version) => Err(Error::at(
            source,
            version.span().start,
            format!("this eosin reads policies of version {VERSION}"),
        )),
        None => Err(Error::at(source, 0, "the policy has no version")
            .with_hint(format!("start it with `version = {VERSION}`"))),
    }
}

fn patterns(source: &Source, texts: &[Spanned<String>]) -> Result<Vec<Pattern>> {
    texts
        .iter()
        .map(|text| Pattern::parse(text.get_ref(), Some((source.clone(), text.span().start))))
        .collect()
}

fn from_toml<T: DeserializeOwned>(source: &Source) -> Result<T> {
    toml::from_str(source.text())
        .map_err(|error| Error::at(source, error.span().map_or(0, |span| span.start), error.message()))
}
