//! The notation for sources, sinks and sanitizers: access paths, such as `<fs>.readFile(0)`.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, space0, space1, u16 as number};
use nom::combinator::{map_opt, opt, peek, rest, value};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};
use serde::de::DeserializeOwned;

use super::condition::{Condition, condition};
use crate::rules::js::content::{Idiom, Language};
use crate::text::{Error, Result, Source};

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) text: String,
    pub(crate) root: Root,
    pub(crate) steps: Vec<Step>,
    pub(crate) condition: Option<Condition>,
    /// How a sink reads its value, if that is not the rule's language.
    pub(crate) language: Option<Language>,
    /// Where a policy file has it.
    pub(crate) written_at: Option<(Source, usize)>,
    /// A built-in pattern is an exact path: it does not also match by how a name is written.
    pub(crate) is_built_in: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    /// A variable, a global, or a function called by that name.
    Name(String),
    Module(String),
    /// Any object: the pattern starts with a dot.
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// `.name`, or `.{one, two}` for a choice.
    Fields(Vec<String>),
    /// `.*`
    AnyField,
    /// `[]`
    Element,
    /// `()`
    Result,
    /// `(0)`, `(1..)` or `(*)`
    Argument(Arguments),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Arguments {
    At(u16),
    From(u16),
}

const MAX_STEPS: usize = 32;
/// How many paths the choices of one pattern may spell.
const MAX_PATHS: usize = 1000;

impl Pattern {
    /// If it is `secret` or `.password`: the names of the variables or fields, and whether they are fields.
    pub(crate) fn as_node(&self) -> Option<(&[String], bool)> {
        match (&self.root, self.steps.as_slice()) {
            (Root::Name(name), []) => Some((std::slice::from_ref(name), false)),
            (Root::Any, [Step::Fields(names)]) => Some((names, true)),
            _ => None,
        }
    }

    /// If it is `%idiom.words` or the like.
    pub(crate) fn as_idiom(&self) -> Option<Vec<Idiom>> {
        let (Root::Name(root), [Step::Fields(names)]) = (&self.root, &self.steps[..]) else { return None };
        Some(names.iter().filter_map(|name| by_name(name)).collect::<Vec<_>>())
            .filter(|idioms| root == "%idiom" && !idioms.is_empty())
    }

    pub(crate) fn parse(text: &str, written_at: Option<(Source, usize)>) -> Result<Self> {
        let text = text.trim();
        let mut pattern = Self {
            text: text.to_owned(),
            root: Root::Any,
            steps: Vec::new(),
            condition: None,
            language: None,
            written_at,
            is_built_in: false,
        };
        let parsed =
            (path, opt(condition), opt(language)).parse(text).map(|(rest, (path, condition, language))| {
                (pattern.condition, pattern.language) = (condition, language);
                (rest, path)
            });
        let rest = match parsed {
            Ok(("", (_, steps))) if steps.len() > MAX_STEPS || paths(&steps) > MAX_PATHS => {
                return Err(pattern.error(format!(
                    "a pattern has at most {MAX_STEPS} steps, and {MAX_PATHS} combinations of choices"
                )));
            }
            Ok(("", (Root::Name(ref name), _))) if let Some((variable, _)) = name.split_once('@') => {
                return Err(pattern
                    .error(format!("`{text}` is a node, not a pattern"))
                    .with_hint(format!("`{variable}` matches its input and each write")));
            }
            Ok(("", (root, steps))) if root != Root::Any || !steps.is_empty() => {
                (pattern.root, pattern.steps) = (root, steps);
                return Ok(pattern);
            }
            Ok((rest, _)) => rest,
            Err(_) => text,
        };
        let cause = if rest.is_empty() {
            "it names nothing".to_owned()
        } else {
            format!("it goes wrong at `{rest}`")
        };
        let error = pattern.error(format!("`{text}` is not a pattern: {cause}"));
        Err(error.with_hint(
            "patterns look like `secret`, `.password`, `source()`, `sink(0)` or `<fs>.readFile(0)`",
        ))
    }

    /// An error or warning about this pattern, at its place if it has one.
    pub(crate) fn error(&self, message: String) -> Error {
        match &self.written_at {
            Some((source, offset)) => Error::at(source, *offset, message),
            None => Error::new(message),
        }
    }
}

fn paths(steps: &[Step]) -> usize {
    steps
        .iter()
        .map(|step| if let Step::Fields(names) = step { names.len() } else { 1 })
        .fold(1, usize::saturating_mul)
}

fn language(input: &str) -> IResult<&str, Language> {
    preceded((space1, tag("as"), space1), map_opt(rest, by_name)).parse(input)
}

/// The variant of an enum that a policy calls by this name.
fn by_name<T: DeserializeOwned>(name: &str) -> Option<T> {
    toml::Value::from(name).try_into().ok()
}

fn path(input: &str) -> IResult<&str, (Root, Vec<Step>)> {
    // A call is the same with `new` or without, and an outside value the same once it is awaited.
    let prefixes = many0(terminated(alt((tag("new"), tag("await"))), space1));
    let module = delimited(char('<'), take_while1(|character| character != '>'), char('>'));
    let root = alt((
        name.map(Root::Name),
        module.map(|module: &str| Root::Module(module.strip_prefix("node:").unwrap_or(module).to_owned())),
        value(Root::Any, preceded(opt(char('*')), peek(char('.')))),
    ));
    preceded(prefixes, (root, many0(step))).parse(input)
}

fn step(input: &str) -> IResult<&str, Step> {
    let choice = delimited(char('{'), separated_list1(char(','), delimited(space0, name, space0)), char('}'));
    let arguments = alt((
        value(Arguments::From(0), char('*')),
        terminated(number, tag("..")).map(Arguments::From),
        number.map(Arguments::At),
    ));
    alt((
        value(Step::AnyField, tag(".*")),
        preceded(char('.'), alt((name.map(|name| vec![name]), choice))).map(Step::Fields),
        value(Step::Element, tag("[]")),
        value(Step::Result, tag("()")),
        delimited(char('('), arguments, char(')')).map(Step::Argument),
    ))
    .parse(input)
}

fn name(input: &str) -> IResult<&str, String> {
    let plain = take_while1(|character: char| character.is_alphanumeric() || "_$#%@".contains(character));
    let quoted = delimited(char('\''), take_while1(|character| character != '\''), char('\''));
    alt((plain, quoted)).map(str::to_owned).parse(input)
}
