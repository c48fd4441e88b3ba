//! Policies in TOML.

use std::collections::HashSet;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{Level, Model, Pattern, Policy, TaintRule, VERSION};
use crate::rules::js::content::Language;
use crate::text::{Error, Result, Source};

/// A stored policy may have rules of its own with these ids. Such a rule takes the place of the built-in one.
const YIELDING_RULES: [&str; 4] =
    ["nosql-injection", "prototype-pollution", "regex-injection", "unsafe-deserialization"];

type Texts = Vec<Spanned<String>>;

#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<i64>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    exclude: Texts,
    on_request: Vec<String>,
    distrust: Texts,
    sources: IndexMap<String, Texts>,
    rule: Vec<WrittenRule>,
    /// Each is one path, or a list of them.
    aliases: IndexMap<Spanned<String>, Spanned<toml::Value>>,
    models: IndexMap<Spanned<String>, Vec<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    id: Spanned<String>,
    message: Option<String>,
    severity: Option<Level>,
    cwe: Option<u32>,
    reason: Option<String>,
    fix: Option<String>,
    language: Option<Language>,
    enabled: Option<bool>,
    shares_sources: Option<bool>,
    sources: Option<Texts>,
    sinks: Option<Texts>,
    sanitizers: Option<Texts>,
    validators: Option<Texts>,
    safeguards: Option<Texts>,
    triggers: Option<Texts>,
}

impl Model {
    pub(crate) fn error(&self, message: String) -> Error {
        let (key, error) = (&self.pattern.text, self.pattern.error(message));
        if !["exclude", "distrust", "on_request"].contains(&key.as_str()) {
            return error;
        }
        error
            .with_hint(format!("all keys below `[models]` are models, so move `{key}` above the first table"))
    }
}

impl Policy {
    /// Adds the rules, aliases and models of a file.
    pub(crate) fn add(&mut self, source: &Source) -> Result<()> {
        check_version(source)?;
        self.read(Reader { source, is_built_in: false })
    }

    pub(super) fn add_built_in(&mut self, name: &str, text: &str) {
        let read = Source::new(name, text)
            .and_then(|source| self.read(Reader { source: &source, is_built_in: true }));
        read.unwrap_or_else(|error| panic!("the tests read the built-in files: {error}"));
    }

    fn read(&mut self, reader: Reader<'_>) -> Result<()> {
        let file: File = from_toml(reader.source)?;
        for glob in file.exclude {
            let is_wrong = |error: ignore::Error| reader.error(&glob, error.to_string());
            ignore::gitignore::GitignoreBuilder::new("").add_line(None, glob.get_ref()).map_err(is_wrong)?;
            self.exclude.push(glob.into_inner());
        }
        for (name, patterns) in file.sources {
            let set = self.sources.entry(name.clone()).or_default();
            set.patterns.extend(reader.patterns(&patterns)?);
            set.is_off |= file.on_request.contains(&name);
        }
        for name in &file.distrust {
            self.distrust(name.get_ref()).map_err(|error| reader.error(name, error.message()))?;
        }
        for (from, written) in &file.aliases {
            for to in
                written.get_ref().as_array().map_or(std::slice::from_ref(written.get_ref()), Vec::as_slice)
            {
                let to = to.as_str().ok_or_else(|| {
                    reader.error(written, "an alias is a path in quotes, or a list of them")
                })?;
                self.aliases
                    .push((reader.path(from)?, reader.path(&Spanned::new(written.span(), to.to_owned()))?));
            }
        }
        for (key, flows) in file.models {
            let with_signature = key.get_ref().rsplit_once('/').filter(|(_, signature)| {
                *signature == "()" || signature.chars().all(|letter| "x_".contains(letter))
            });
            let (path, signature) = with_signature
                .map_or((key.get_ref().as_str(), None), |(path, signature)| (path, Some(signature.into())));
            self.models.push(Model {
                pattern: reader.path(&Spanned::new(key.span(), path.to_owned()))?,
                signature,
                flows,
            });
        }
        let mut ids = HashSet::new();
        if let Some(WrittenRule { id, .. }) = file.rule.iter().find(|rule| !ids.insert(rule.id.get_ref())) {
            return Err(reader.error(id, format!("there is already a rule `{id}`")));
        }
        file.rule.into_iter().try_for_each(|rule| self.add_rule(reader, rule))
    }

    /// A rule with the id of one from an earlier file adds to that.
    fn add_rule(&mut self, reader: Reader<'_>, written: WrittenRule) -> Result<()> {
        let id = written.id.get_ref();
        if id.is_empty()
            || !id.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character))
        {
            return Err(reader.error(&written.id, "an id is made of letters, digits, `-`, `_`, `.` and `/`"));
        }
        if !reader.is_built_in
            && YIELDING_RULES.contains(&id.as_str())
            && written.message.is_some()
            && written.sinks.is_some()
        {
            self.rules.retain(|rule| rule.id != *id);
        }
        let known = self.rules.iter().position(|rule| rule.id == *id);
        if known.is_none() {
            let lacks = |texts: &Option<Texts>| texts.as_ref().is_none_or(Vec::is_empty);
            // The built-in rules get their sinks from the files of the libraries.
            if !reader.is_built_in
                && (lacks(&written.sinks) || lacks(&written.sources) && self.sources.is_empty())
            {
                let error = reader.error(&written.id, format!("the rule `{id}` needs `sources` and `sinks`"));
                let near = self.rules.iter().find(|rule| strsim::jaro(&rule.id, id) > 0.8);
                return Err(near.map_or(error.clone(), |rule| {
                    error.with_hint(format!("to add to a rule, give its id: `{}`", rule.id))
                }));
            }
            self.rules.push(TaintRule { shares_sources: lacks(&written.sources), ..TaintRule::named(id) });
        }
        let index = known.unwrap_or(self.rules.len() - 1);
        let rule = &mut self.rules[index];
        let lists = [
            written.sources,
            written.sinks,
            written.sanitizers,
            written.validators,
            written.safeguards,
            written.triggers,
        ];
        for (patterns, texts) in rule.patterns.iter_mut().zip(lists) {
            patterns.extend(reader.patterns(&texts.unwrap_or_default())?);
        }
        rule.message = written.message.unwrap_or(std::mem::take(&mut rule.message));
        rule.severity = written.severity.unwrap_or(rule.severity);
        rule.language = written.language.or(rule.language);
        rule.is_off = written.enabled.map_or(rule.is_off, |is_on| !is_on);
        rule.shares_sources = written.shares_sources.unwrap_or(rule.shares_sources);
        (rule.cwe, rule.reason, rule.fix) = (
            written.cwe.or(rule.cwe),
            written.reason.or(rule.reason.take()),
            written.fix.or(rule.fix.take()),
        );
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Reader<'s> {
    source: &'s Source,
    is_built_in: bool,
}

impl Reader<'_> {
    fn pattern(self, text: &Spanned<String>) -> Result<Pattern> {
        let pattern = Pattern::parse(text.get_ref(), Some((self.source.clone(), text.span().start)))?;
        Ok(Pattern { is_built_in: self.is_built_in, ..pattern })
    }

    /// A pattern with no condition.
    fn path(self, text: &Spanned<String>) -> Result<Pattern> {
        let path = self.pattern(text)?;
        if path.condition.is_some() {
            Err(self.error(text, "an alias or a model takes no condition"))
        } else {
            Ok(path)
        }
    }

    fn error<T>(self, at: &Spanned<T>, message: impl Into<String>) -> Error {
        Error::at(self.source, at.span().start, message)
    }

    fn patterns(self, texts: &[Spanned<String>]) -> Result<Vec<Pattern>> {
        texts.iter().map(|text| self.pattern(text)).collect()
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

fn from_toml<T: DeserializeOwned>(source: &Source) -> Result<T> {
    toml::from_str(source.text()).map_err(|error| {
        let placed = Error::at(source, error.span().map_or(0, |span| span.start), error.message());
        let is_backslash = error.message().contains("escaped value");
        if is_backslash { placed.with_hint("in double quotes, write a backslash twice") } else { placed }
    })
}
