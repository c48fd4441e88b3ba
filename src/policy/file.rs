//! Policies in TOML.

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{DEFAULT_MESSAGE, Level, Model, Pattern, Policy, TaintRule};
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
    #[serde(default)]
    aliases: IndexMap<Spanned<String>, Spanned<String>>,
    #[serde(default)]
    models: IndexMap<Spanned<String>, Vec<String>>,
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
    #[serde(default)]
    validators: Vec<Spanned<String>>,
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
        for (from, to) in &file.aliases {
            self.aliases.push((reader.pattern(from)?, reader.pattern(to)?));
        }
        for (key, flows) in file.models {
            let with_signature = key
                .get_ref()
                .rsplit_once('/')
                .filter(|(_, signature)| signature.chars().all(|letter| "x_".contains(letter)));
            let (path, signature) = with_signature
                .map_or((key.get_ref().as_str(), None), |(path, signature)| (path, Some(signature.into())));
            self.models.push(Model {
                pattern: reader.pattern(&Spanned::new(key.span(), path.to_owned()))?,
                signature,
                flows,
            });
        }
        file.rules.into_iter().try_for_each(|rule| self.add_rule(reader, rule))
    }

    fn add_rule(&mut self, reader: Reader<'_>, written: WrittenRule) -> Result<()> {
        let id = written.id.get_ref();
        let at_id = |message| Error::at(reader.source, written.id.span().start, message);
        if id.is_empty()
            || !id.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character))
        {
            return Err(at_id("an id is made of letters, digits, `-`, `_`, `.` and `/`".to_owned()));
        }
        if self.rules.iter().any(|rule| rule.id == *id) {
            return Err(at_id(format!("there is already a rule `{id}`")));
        }
        if written.sources.is_empty() || written.sinks.is_empty() {
            return Err(at_id(format!("the rule `{id}` needs `sources` and `sinks`")));
        }
        let [sources, sinks, sanitizers, validators] =
            [&written.sources, &written.sinks, &written.sanitizers, &written.validators]
                .map(|texts| reader.patterns(texts));
        self.rules.push(TaintRule {
            id: id.clone(),
            message: written.message.unwrap_or_else(|| DEFAULT_MESSAGE.to_owned()),
            severity: written.severity.unwrap_or_default(),
            patterns: [sources?, sinks?, sanitizers?, validators?],
        });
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
    toml::from_str(source.text())
        .map_err(|error| Error::at(source, error.span().map_or(0, |span| span.start), error.message()))
}
