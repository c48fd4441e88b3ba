//! Splits JavaScript into just enough tokens to find its types. The text of JSX gives none.

use std::ops::Range;

/// After one of these, `/` starts a regular expression and `<` an element.
const BEFORE_EXPRESSIONS: [&str; 13] = [
    "return", "typeof", "case", "default", "in", "of", "void", "delete", "yield", "await", "throw", "else",
    "do",
];
const OPERATORS: [&str; 10] = ["...", "=>", "??", "?.", "&&", "<=", "<<", "==", "++", "--"];

pub(super) struct Token<'t> {
    /// A whole string or regular expression is `"`. A template is `${`, its expressions and `}`.
    pub(super) text: &'t str,
    pub(super) range: Range<usize>,
    pub(super) starts_line: bool,
    /// For a bracket, the index of the one that matches it.
    pub(super) partner: Option<usize>,
}

/// What the text is inside of.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Code, in the bracket with this index.
    Code(usize),
    Template,
    Tag,
    Children,
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    starts_line: bool,
    modes: Vec<Mode>,
    tokens: Vec<Token<'t>>,
}

impl Token<'_> {
    pub(super) fn is_word(&self) -> bool {
        self.text.bytes().next().is_some_and(is_in_word)
    }

    pub(super) fn ends_expression(&self) -> bool {
        matches!(self.text, ")" | "]" | "}" | "\"" | "++" | "--")
            || self.is_word() && !BEFORE_EXPRESSIONS.contains(&self.text)
    }
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer { text, at: 0, starts_line: true, modes: Vec::new(), tokens: Vec::new() };
    while lexer.at < text.len() {
        match lexer.modes.last() {
            Some(Mode::Template) => lexer.template(),
            Some(Mode::Tag) => lexer.tag(),
            Some(Mode::Children) => lexer.children(),
            Some(Mode::Code(_)) | None => lexer.code(),
        }
    }
    lexer.tokens
}

impl<'t> Lexer<'t> {
    fn code(&mut self) {
        let rest = self.rest();
        let expects_operand = !self.tokens.last().is_some_and(Token::ends_expression);
        match rest {
            [b'/', b'/', ..] => self.at += rest.iter().take_while(|&&byte| byte != b'\n').count(),
            [b'/', b'*', ..] => self.at += 2 + length_through(&rest[2..], b"*/"),
            [byte, ..] if byte.is_ascii_whitespace() => {
                self.starts_line |= *byte == b'\n';
                self.at += 1;
            }
            [b'"' | b'\'', ..] => self.push("\"", literal_length(rest)),
            [b'/', ..] if expects_operand => self.push("\"", literal_length(rest)),
            [b'`', ..] => self.enter(Mode::Template),
            [b'<', ..] if expects_operand && starts_element(rest) => self.enter(Mode::Tag),
            [b'(' | b'[' | b'{', ..] => self.open(&self.text[self.at..=self.at], 1),
            [b')' | b']' | b'}', ..] => self.close(),
            _ => {
                let word = rest.iter().take_while(|&&byte| is_in_word(byte)).count();
                let operator = OPERATORS.iter().find(|operator| rest.starts_with(operator.as_bytes()));
                let is_fraction = matches!(rest, [b'?', b'.', b'0'..=b'9', ..]);
                let length = operator.filter(|_| !is_fraction).map_or(word.max(1), |operator| operator.len());
                self.push(&self.text[self.at..self.at + length], length);
            }
        }
    }

    fn template(&mut self) {
        match self.rest() {
            [b'\\', ..] => self.at += 2,
            [b'$', b'{', ..] => self.open("${", 2),
            [b'`', ..] => self.leave(1),
            _ => self.at += 1,
        }
    }

    fn tag(&mut self) {
        match self.rest() {
            [quote @ (b'"' | b'\''), rest @ ..] => self.at += 1 + length_through(rest, &[*quote]),
            [b'{', ..] => self.open("${", 1),
            [b'/', b'>', ..] => self.leave(2),
            [b'>', ..] => {
                self.modes.pop();
                self.enter(Mode::Children);
            }
            _ => self.at += 1,
        }
    }

    fn children(&mut self) {
        match self.rest() {
            [b'{', ..] => self.open("${", 1),
            rest @ [b'<', b'/', ..] => self.leave(length_through(rest, b">")),
            [b'<', ..] => self.enter(Mode::Tag),
            _ => self.at += 1,
        }
    }

    fn enter(&mut self, mode: Mode) {
        self.modes.push(mode);
        self.at += 1;
    }

    /// Ends a template or an element, which is an operand like a string.
    fn leave(&mut self, length: usize) {
        self.modes.pop();
        self.push("\"", length);
    }

    fn open(&mut self, bracket: &'t str, length: usize) {
        self.modes.push(Mode::Code(self.tokens.len()));
        self.push(bracket, length);
    }

    fn close(&mut self) {
        let closing = self.tokens.len();
        self.push(&self.text[self.at..=self.at], 1);
        if let Some(Mode::Code(opening)) = self.modes.pop() {
            self.tokens[opening].partner = Some(closing);
            self.tokens[closing].partner = Some(opening);
        }
    }

    fn push(&mut self, text: &'t str, length: usize) {
        let (range, starts_line) = (self.at..self.at + length, std::mem::take(&mut self.starts_line));
        self.tokens.push(Token { text, range, starts_line, partner: None });
        self.at += length;
    }

    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'#' | 0x80..)
}

fn length_through(bytes: &[u8], end: &[u8]) -> usize {
    bytes.windows(end.len()).position(|window| window == end).map_or(bytes.len(), |at| at + end.len())
}

/// Of the string or regular expression at the start. A broken one ends with its line.
fn literal_length(bytes: &[u8]) -> usize {
    let (mut at, mut is_in_class) = (1, false);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'\n' => return at,
            b'[' | b']' if bytes[0] == b'/' => is_in_class = byte == b'[',
            _ if byte == bytes[0] && !is_in_class => return at + 1,
            _ => {}
        }
        at += 1;
    }
    bytes.len()
}

/// Tells `<T>text` from the type parameters in `<T>(value: T) => …`, `<T, U>` and `<T: Bound>`.
fn starts_element(bytes: &[u8]) -> bool {
    const NEAR: usize = 400;
    let name = bytes[1..].iter().take_while(|&&byte| is_in_word(byte)).count();
    match bytes[1 + name..bytes.len().min(1 + name + NEAR)].trim_ascii_start() {
        [b'>', b'(', rest @ ..] if name > 0 => length_through(rest, b"=>") >= length_through(rest, b"</"),
        [b'>', ..] => true,
        [b',' | b':' | b'=', ..] => false,
        _ => name > 0,
    }
}
