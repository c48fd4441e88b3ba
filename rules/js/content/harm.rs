//! What each kind of sink needs, at the position where the client's text stands.

use serde::{Deserialize, Serialize};

use super::position::{Attribute, Html, Url};
use super::{Chars, Content, May};

/// How a sink reads what it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Language {
    Sql,
    Shell,
    /// The name or path of a program to start.
    Program,
    Code,
    Template,
    Regex,
    Html,
    /// HTML if it is a string; and if it also starts with `<`.
    HtmlString,
    SniffedHtml,
    /// A part of a response, which is HTML unless it is JSON or a server-sent event.
    HtmlChunk,
    /// A whole response with no content type. A browser does not take JSON for HTML.
    HtmlBody,
    /// The path of a file; of a folder, which a bare `..` can name; and one in which the sink itself refuses `..`.
    Path,
    Folder,
    CheckedPath,
    Url,
    Host,
    /// The key of a property.
    Key,
    /// A value in a database's filter.
    Filter,
}

/// The client's text can have `what`, and that does harm because of `place`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Harm {
    pub(crate) what: What,
    pub(crate) place: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum What {
    Char(char),
    Other(&'static str),
}

/// The kinds of content that a policy can name as sanitizers, such as `%idiom.words`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Idiom {
    Words,
    FileName,
    WithoutTags,
    RegexEscaped,
    Text,
    AfterHost,
    KnownHost,
}

/// What a sink needs. With no language, any taint does harm there, except in the idioms that its rule names.
#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    pub(crate) language: Option<Language>,
    pub(crate) idioms: Vec<Idiom>,
}

// In each list, the character that is easiest to misuse comes first.
const IN_SQL: &str = " '\"(;\t\n\r`*=|#";
const IN_SHELL: &str = ";|&$`\n(<> \t";
const IN_CODE: &str = "(`='\"";
const IN_TEMPLATE: &str = "<{%#$\n(=";
// A `|` alone only lists texts, as a search for several words does.
const IN_REGEX: &str = "*+({?";

impl Language {
    pub(crate) fn harm(self, content: &Content) -> Option<Harm> {
        let (may, url) = (content.may, content.position.url);
        let other = |is_so: bool, what, place| is_so.then_some(Harm { what: What::Other(what), place });
        match self {
            Self::Sql => match content.position.quote {
                Some(quote) => closes(content.raw, quote),
                None => {
                    first(content.present(), IN_SQL, "the value stands outside the quotes of the statement")
                }
            },
            Self::Shell => match content.position.quote {
                // A backslash means nothing in a shell's single quotes.
                Some(b'\'') => closes(content.raw | content.escaped, b'\''),
                Some(b'"') => first(content.raw, "$`\"", "the shell reads that inside double quotes"),
                // A further argument does harm as an option or as a path.
                _ => {
                    let signs = if content.has(Chars::of("-/")) { IN_SHELL } else { IN_SHELL.trim_end() };
                    first(content.raw, signs, "the value stands outside the shell's quotes")
                }
            },
            Self::Program => other(url == Url::Start, "a name", "that chooses the program")
                .or_else(|| Self::Path.harm(content)),
            Self::Code => in_code(content),
            Self::Template => first(content.present(), IN_TEMPLATE, "quotes mean nothing in a template"),
            Self::Regex => first(content.raw, IN_REGEX, "that is an operator in a pattern"),
            Self::Html => in_html(content),
            Self::HtmlString => in_html(content).filter(|_| may.contains(May::STRING)),
            Self::HtmlChunk => Self::HtmlBody.harm(content).filter(|_| content.position.html != Html::Event),
            Self::HtmlBody => {
                in_html(content).filter(|_| may.contains(May::LEADING_TAG) || !is_json(content))
            }
            Self::SniffedHtml => in_html(content).filter(|_| may.contains(May::STRING | May::LEADING_TAG)),
            Self::Path => other(
                may.contains(May::PARENT) && content.has(Chars::of("/")),
                "`..`",
                "that leads out of the folder",
            )
            .or_else(|| chooses_path(content)),
            Self::Folder => other(may.contains(May::PARENT), "`..`", "that names the folder above")
                .or_else(|| chooses_path(content)),
            Self::CheckedPath if may.contains(May::UNRESOLVED) => chooses_path(content),
            Self::CheckedPath => Self::Path.harm(content),
            Self::Url => match url {
                Url::Start => first(content.present(), ":", "the value can be a whole URL")
                    .or_else(|| other(may.contains(May::LEADING_SLASH), "`//`", "that begins another host")),
                Url::Rooted => other(
                    may.contains(May::LEADING_SLASH | May::OFF_ROUTE),
                    "`//`",
                    "that begins another host",
                ),
                Url::Host | Url::Extending | Url::Settled | Url::Tested => Self::Host.harm(content),
            },
            Self::Host => match url {
                Url::Start | Url::Rooted | Url::Host => {
                    other(true, "a name or a number", "the value is the host")
                }
                Url::Extending => first(content.present(), ".@", "the value can go on with the host"),
                Url::Settled | Url::Tested => None,
            },
            Self::Key => {
                other(may.contains(May::PROTO), "`__proto__`", "that is the prototype of all objects")
            }
            Self::Filter => other(may.contains(May::OBJECT), "objects", "those are operators in a filter"),
        }
    }

    /// The characters that a check for this language would be about.
    pub(crate) fn concerns(self) -> Chars {
        Chars::of(match self {
            Self::Sql => "'\";",
            Self::Shell | Self::Program => ";|&$`'\"",
            Self::Code | Self::Template => "(`'\"<{",
            Self::Regex => IN_REGEX,
            Self::Html | Self::HtmlString | Self::SniffedHtml | Self::HtmlChunk | Self::HtmlBody => "<>'\"",
            Self::Path | Self::Folder | Self::CheckedPath | Self::Url | Self::Host => "/",
            Self::Key | Self::Filter => "",
        })
    }
}

impl Harm {
    /// Whether it takes one of these characters. Any other harm is in slashes.
    pub(crate) fn is_among(&self, chars: Chars) -> bool {
        if let What::Char(character) = self.what { chars.has(character) } else { chars.meets(Chars::SLASHES) }
    }
}

impl Needs {
    pub(crate) fn is_met_by(&self, content: &Content) -> bool {
        self.language.is_none_or(|language| language.harm(content).is_some())
            && !self.idioms.iter().any(|idiom| idiom.describes(content))
    }

    /// Whether it is met only where a backslash separates the parts of a path.
    pub(crate) fn is_met_on_windows_by(&self, content: &Content) -> bool {
        use Language::*;
        matches!(self.language, Some(Path | Folder | CheckedPath | Program))
            && content.has(Chars::of("\\"))
            && !self.is_met_by(content)
            && self.is_met_by(&Content { raw: content.raw | Chars::of("/"), ..*content })
    }
}

impl Idiom {
    fn describes(self, content: &Content) -> bool {
        match self {
            Self::Words => Chars::WORD.covers(content.present()),
            // The only slash is then the one that the program has put after it.
            Self::FileName => {
                (Chars::WORD | Chars::of(". /")).covers(content.present())
                    && !content.may.contains(May::LEADING_SLASH)
            }
            Self::WithoutTags => !content.has(Chars::of("<")),
            Self::RegexEscaped => Language::Regex.harm(content).is_none() && content.escaped != Chars::NONE,
            Self::Text => !content.may.contains(May::OBJECT),
            Self::AfterHost => content.position.url == Url::Settled,
            Self::KnownHost => content.position.url == Url::Tested,
        }
    }
}

impl std::fmt::Display for What {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Char(' ') => out.write_str("spaces"),
            Self::Char('\t') => out.write_str("tabs"),
            Self::Char('\n' | '\r') => out.write_str("line breaks"),
            Self::Char('`') => out.write_str("backticks"),
            Self::Char(character) => write!(out, "`{character}`"),
            Self::Other(words) => out.write_str(words),
        }
    }
}

fn first(chars: Chars, harmful: &str, place: &'static str) -> Option<Harm> {
    harmful
        .chars()
        .find(|&character| chars.has(character))
        .map(|character| Harm { what: What::Char(character), place })
}

fn closes(chars: Chars, quote: u8) -> Option<Harm> {
    chars
        .has(quote.into())
        .then_some(Harm { what: What::Char(quote.into()), place: "that ends the quotes around the value" })
}

fn chooses_path(content: &Content) -> Option<Harm> {
    let is_whole =
        content.has(Chars::of("/")) && (content.position.url == Url::Start || content.is_absolute());
    is_whole.then_some(Harm { what: What::Char('/'), place: "the value is the whole path" })
}

/// Whether the text stands in a string of JSON, with no tag around that.
fn is_json(content: &Content) -> bool {
    content.escaped.has('"') && content.position.html == Html::Text
}

fn in_code(content: &Content) -> Option<Harm> {
    match content.position.quote {
        Some(b'`') => first(content.raw, "`$", "the value stands in a template literal"),
        Some(quote) => closes(content.raw, quote),
        None => {
            first(content.raw | content.paired, IN_CODE, "the value stands outside any string of the script")
        }
    }
}

fn in_html(content: &Content) -> Option<Harm> {
    let chars = content.present();
    match content.position.html {
        Html::Text | Html::Event => first(chars, "<", "that begins a tag"),
        Html::Script => first(chars, "<", "`</script>` ends the script").or_else(|| in_code(content)),
        Html::Tag { value: None, .. } => first(chars, " \t\n>", "this attribute has no quotes"),
        Html::Tag { value: Some((quote, attribute)), .. } => {
            closes(chars, quote).or_else(|| match attribute {
                Attribute::Plain => None,
                Attribute::Link => first(chars, ":", "a link can start with `javascript:`"),
                // The browser turns entities back into quotes before it runs the handler.
                Attribute::Handler => first(content.raw, "&'\"(", "this attribute is a script"),
            })
        }
    }
}
