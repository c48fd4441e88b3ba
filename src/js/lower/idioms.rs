//! Ways of cleaning a string that no one call stands for. A policy names them as `%idiom.NAME`.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::guards::{Guard, Subject};
use crate::js::code::Operand;
use crate::js::library::PathId;

/// How far into a concatenation, and into a literal, its outline goes.
const OUTLINE_DEPTH: usize = 8;
const OUTLINE_BYTES: usize = 200;
/// Stands in an outline for what is not known.
pub(super) const HOLE: &str = "\0";
/// The parts of a regular expression that match only letters, digits, `_` and `-`.
pub(super) const WORD_RANGES: [&str; 9] = ["a-z", "A-Z", "0-9", "a-f", "A-F", "1-9", r"\w", r"\d", r"\-"];

/// Each is `None` if the policy does not name it.
#[derive(Clone, Copy, Default)]
pub(super) struct Idioms {
    /// A part of a URL that comes after its host is settled.
    after_host: Option<PathId>,
    /// A URL whose host has passed a guard.
    known_host: Option<PathId>,
    /// What is left once `replace` or an encoding has taken out all but words, all but words and dots, or each `<`.
    words: Option<PathId>,
    file_name: Option<PathId>,
    without_tags: Option<PathId>,
    /// What `replace` gives where it puts a `\` before each character that is special in a regular expression.
    regex_escaped: Option<PathId>,
    /// The first key in `object[first][second] = value`.
    pub(super) nested_key: Option<PathId>,
}

/// A variable that holds a parsed URL, or its host.
#[derive(Clone)]
pub(super) struct Parsed {
    is_host: bool,
    /// The text that was parsed, and the URL if a variable holds it.
    text: Option<Subject>,
    url: Option<Subject>,
}

impl Idioms {
    pub(super) fn new(path: impl Fn(&str) -> PathId) -> Self {
        let named = |name| path(&format!("%idiom.{name}")).some();
        let [after_host, known_host, words, file_name, without_tags] =
            ["afterHost", "knownHost", "words", "fileName", "withoutTags"].map(named);
        let [regex_escaped, nested_key] = ["regexEscaped", "nestedKey"].map(named);
        Self { after_host, known_host, words, file_name, without_tags, regex_escaped, nested_key }
    }
}

impl Lowerer<'_, '_> {
    /// The right operand of `+`.
    pub(super) fn appended_to(&mut self, left: &Expression<'_>, right: Operand, span: Span) -> Operand {
        let is_needed = self.project.idioms.after_host.is_some() && right.local_index().is_some();
        if is_needed && settles_host(&self.outline(left)) { self.after_host(right, span) } else { right }
    }

    pub(super) fn template_parts(&mut self, template: &TemplateLiteral<'_>) -> Vec<Operand> {
        let (mut before, mut is_settled) = (String::new(), false);
        let part = |(text, expression): (&TemplateElement<'_>, &Expression<'_>)| {
            let value = self.expression(expression);
            if self.project.idioms.after_host.is_some() && !is_settled && before.len() < OUTLINE_BYTES {
                before += &text.value.raw;
                is_settled = settles_host(&before);
                before += &self.outline(expression);
            }
            if is_settled { self.after_host(value, expression.span()) } else { value }
        };
        template.quasis.iter().zip(&template.expressions).map(part).collect()
    }

    /// Marks the result of a `replace` that takes out what is dangerous.
    pub(super) fn note_replacement(&mut self, call: &CallExpression<'_>, result: Operand) {
        let Some(name @ ("replace" | "replaceAll")) =
            call.callee.get_member_expr().and_then(MemberExpression::static_property_name)
        else {
            return;
        };
        let idioms = self.project.idioms;
        let pattern = match call.arguments.first() {
            Some(Argument::RegExpLiteral(literal)) if literal.regex.flags.contains(RegExpFlags::G) => {
                literal.regex.pattern.text.trim_end_matches('+')
            }
            Some(Argument::StringLiteral(text)) if name == "replaceAll" && text.value == "<" => "<",
            _ => return,
        };
        let class = pattern
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .filter(|class| !class.contains(']'));
        let escapes = matches!(call.arguments.get(1), Some(Argument::StringLiteral(text)) if text.value.starts_with("\\$"));
        let idiom = match class.and_then(|class| class.strip_prefix('^')).map(beyond_words) {
            _ if escapes && ['*', '+', '?', '(', '{'].iter().all(|&special| pattern.contains(special)) => {
                idioms.regex_escaped
            }
            _ if [r"\W", r"\D"].contains(&pattern) => idioms.words,
            Some(kept) if kept.is_empty() => idioms.words,
            Some(kept) if kept.chars().all(|character| ". ".contains(character)) => idioms.file_name,
            None if pattern == "<" || class.is_some_and(|class| class.contains('<')) => idioms.without_tags,
            _ => None,
        };
        self.builder().function.idioms.extend(idiom.map(|idiom| (result, idiom)));
    }

    /// Marks the result of `Buffer.from(text).toString("hex")` and the like. A string would ignore the encoding.
    pub(super) fn note_encoding(&mut self, call: &CallExpression<'_>, result: Operand) {
        let is_buffer = |owner: &Expression<'_>| match owner.get_inner_expression() {
            Expression::CallExpression(made) => made.callee.is_specific_member_access("Buffer", "from"),
            Expression::NewExpression(made) => made.callee.is_specific_id("Buffer"),
            _ => false,
        };
        if let Some(member) = call.callee.get_member_expr()
            && member.static_property_name() == Some("toString")
            && is_buffer(member.object())
            && let Some(Argument::StringLiteral(encoding)) = call.arguments.first()
        {
            let idiom = match encoding.value.as_str() {
                "hex" | "base64url" => self.project.idioms.words,
                "base64" => self.project.idioms.without_tags,
                _ => None,
            };
            self.builder().function.idioms.extend(idiom.map(|idiom| (result, idiom)));
        }
    }

    /// Remembers `const url = new URL(text)`, `const host = url.hostname` and `const { hostname } = url`.
    pub(super) fn note_parsing(&mut self, pattern: &BindingPattern<'_>, init: &Expression<'_>) {
        let Some(parsed) = self.project.idioms.known_host.and_then(|_| self.parsed(init)) else { return };
        let names: Vec<_> = match pattern {
            BindingPattern::ObjectPattern(object) => {
                let hosts = object
                    .properties
                    .iter()
                    .filter(|property| property.key.static_name().is_some_and(|key| is_host(&key)));
                hosts.map(|property| (&property.value, true)).collect()
            }
            name => vec![(name, parsed.is_host)],
        };
        for (name, is_host) in names {
            let symbol = name.get_binding_identifier().and_then(|name| name.symbol_id.get());
            if let Some(symbol) = symbol.filter(|&symbol| !self.scoping.symbol_is_mutated(symbol)) {
                let url = if is_host {
                    parsed.url.clone()
                } else {
                    Some(Subject { root: Some(symbol), fields: Vec::new() })
                };
                self.parsed_urls.insert(symbol, Parsed { is_host, text: parsed.text.clone(), url });
            }
        }
    }

    /// What a guard on this expression also shows, if it is the host of a URL.
    pub(super) fn guards_through_host(&mut self, tested: &Expression<'_>) -> Vec<(Subject, Guard)> {
        let Some(idiom) = self.project.idioms.known_host else { return Vec::new() };
        let Some(Parsed { is_host: true, text, url }) = self.parsed(tested) else { return Vec::new() };
        [text, url].into_iter().flatten().map(|subject| (subject, Guard::Idiom(idiom))).collect()
    }

    fn parsed(&mut self, expression: &Expression<'_>) -> Option<Parsed> {
        let member = expression
            .get_inner_expression()
            .get_member_expr()
            .filter(|member| member.static_property_name().is_some_and(is_host));
        let arguments = match member.map_or(expression, MemberExpression::object).get_inner_expression() {
            Expression::Identifier(name) => {
                let known = self.parsed_urls.get(&self.symbol(name)?)?;
                return Some(Parsed { is_host: known.is_host || member.is_some(), ..known.clone() });
            }
            Expression::NewExpression(call) if call.callee.is_specific_id("URL") => &call.arguments,
            Expression::CallExpression(call)
                if ["url", "URL"]
                    .iter()
                    .any(|owner| call.callee.is_specific_member_access(owner, "parse")) =>
            {
                &call.arguments
            }
            _ => return None,
        };
        let text = arguments.first().and_then(|text| self.subject(text.as_expression()?));
        let is_stable =
            |subject: &Subject| subject.root.is_some_and(|root| !self.scoping.symbol_is_mutated(root));
        Some(Parsed { is_host: member.is_some(), text: text.filter(is_stable), url: None })
    }

    fn after_host(&mut self, part: Operand, span: Span) -> Operand {
        let idiom = self.project.idioms.after_host;
        let builder = self.at(span);
        let text = builder.text(&[part]);
        builder
            .function
            .idioms
            .extend(idiom.filter(|_| text.local_index().is_some()).map(|idiom| (text, idiom)));
        text
    }

    fn outline(&self, expression: &Expression<'_>) -> String {
        outline(expression, &|name| self.usage.outline(self.symbol(name)?))
    }
}

/// The text of an expression, as far as its literals and the `constants` show it.
pub(super) fn outline<'k>(
    expression: &Expression<'_>,
    constants: &dyn Fn(&IdentifierReference<'_>) -> Option<&'k str>,
) -> String {
    fn add<'k>(
        text: &mut String,
        expression: &Expression<'_>,
        depth: usize,
        constants: &dyn Fn(&IdentifierReference<'_>) -> Option<&'k str>,
    ) {
        let clipped = |part: &str| part[..part.floor_char_boundary(OUTLINE_BYTES)].to_owned();
        match expression.get_inner_expression() {
            _ if text.len() > OUTLINE_BYTES => {}
            Expression::StringLiteral(string) => *text += &clipped(&string.value),
            Expression::Identifier(name) => *text += constants(name).unwrap_or(HOLE),
            Expression::TemplateLiteral(template) => {
                *text += &template
                    .quasis
                    .iter()
                    .take(OUTLINE_DEPTH)
                    .map(|part| clipped(&part.value.raw))
                    .collect::<Vec<_>>()
                    .join(HOLE);
            }
            Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition && depth > 0 => {
                add(text, &sum.left, depth - 1, constants);
                add(text, &sum.right, depth - 1, constants);
            }
            _ => *text += HOLE,
        }
    }
    let mut text = String::new();
    add(&mut text, expression, OUTLINE_DEPTH, constants);
    text
}

/// Whether nothing that is appended to this start of a URL can change its host. `/` is not enough: `//host` is a URL.
fn settles_host(start: &str) -> bool {
    let bytes = start.as_bytes();
    let is_own_path = matches!(bytes, [b'/', next, ..] if !b"/\\\0".contains(next));
    is_own_path
        || start.contains(['?', '#'])
        || bytes.windows(2).any(|pair| pair[1] == b'/' && !b"/\\:".contains(&pair[0]))
}

fn is_host(member: &str) -> bool {
    ["host", "hostname", "origin"].contains(&member)
}

/// What a character class has besides letters, digits, `_` and `-`.
fn beyond_words(class: &str) -> String {
    let rest =
        WORD_RANGES.iter().fold(class.to_owned(), |rest, range| rest.replace(range, "w")).replace(r"\.", ".");
    // Any other `-` that is not at an end makes a range, and any other `\` a class.
    rest.trim_matches('-')
        .chars()
        .filter(|&character| !character.is_ascii_alphanumeric() && character != '_')
        .collect()
}
