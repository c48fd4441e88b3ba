//! Words and symbols. Each parser here also takes the space and comments that follow.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::character::complete::{digit1, satisfy};
use nom::combinator::{cut, recognize, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::many0_count;
use nom::sequence::terminated;
use nom::{Err, IResult, Parser};

use super::Operator;
use crate::text::is_line_end;

pub(super) const KEYWORDS: [&str; 9] =
    ["skip", "if", "then", "else", "while", "do", "delete", "true", "false"];

pub(super) const MAX_NESTING: usize = 1000;

pub(super) type Parsed<'s, T> = IResult<&'s str, T, Stuck<'s>>;

/// Where parsing stopped, and what would have let it go on.
#[derive(Debug)]
pub(super) struct Stuck<'s> {
    pub(super) rest: &'s str,
    pub(super) expected: Expected,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Expected {
    Statement,
    Expression,
    Assignment,
    Semicolon,
    Then,
    Do,
    FieldName,
    FieldToDelete,
    EmptyObject,
    ClosingBrace { opened: usize },
    ClosingParenthesis { opened: usize },
    CommentEnd,
    SmallerInteger,
    LessNesting,
}

impl<'s> ParseError<&'s str> for Stuck<'s> {
    fn from_error_kind(rest: &'s str, _: ErrorKind) -> Self {
        Self { rest, expected: Expected::Statement }
    }

    fn append(_: &'s str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Whether `text` can name a variable or a field.
pub(crate) fn is_name(text: &str) -> bool {
    matches!(bare_word(text), Ok(("", _)))
}

pub(super) fn fail<T>(rest: &str, expected: Expected) -> Parsed<'_, T> {
    Err(Err::Failure(Stuck { rest, expected }))
}

/// Commits to `parser`: if it does not match, the program is wrong and nothing else is tried.
pub(super) fn expect<'s, T>(
    expected: Expected,
    mut parser: impl Parser<&'s str, Output = T, Error = Stuck<'s>>,
) -> impl FnMut(&'s str) -> Parsed<'s, T> {
    move |input| match parser.parse(input) {
        Err(Err::Error(_)) => fail(input, expected),
        other => other,
    }
}

#[inline(always)]
pub(super) fn trivia(input: &str) -> Parsed<'_, ()> {
    // Most tokens are followed by another, or by one space or line end.
    let starts_a_token = |byte: u8| byte.is_ascii_graphic() && byte != b'/';
    match *input.as_bytes() {
        [next, ..] if starts_a_token(next) => Ok((input, ())),
        [b' ' | b'\n', next, ..] if starts_a_token(next) => Ok((&input[1..], ())),
        _ => any_trivia(input),
    }
}

fn any_trivia(input: &str) -> Parsed<'_, ()> {
    // A byte-order mark in the middle is what joining two files leaves behind.
    let space = take_while1(|character: char| character.is_whitespace() || character == '\u{FEFF}');
    let line_comment = recognize((tag("//"), take_till(is_line_end)));
    many0_count(alt((space, line_comment, block_comment))).map(drop).parse(input)
}

// These run for nearly every token, and mostly fail. As chains of nom's combinators they are not inlined, and take
// several times as long.

#[inline(always)]
pub(super) fn symbol<'s>(text: &'static str) -> impl Fn(&'s str) -> Parsed<'s, &'s str> {
    #[inline(always)]
    move |input| token(input, text, |_| false).map(|(rest, ())| (rest, text))
}

/// The `=` of an assignment.
#[inline(always)]
pub(super) fn equals(input: &str) -> Parsed<'_, ()> {
    token(input, "=", |next| next == '=')
}

#[inline(always)]
pub(super) fn keyword<'s>(text: &'static str) -> impl Fn(&'s str) -> Parsed<'s, ()> {
    #[inline(always)]
    move |input| token(input, text, continues_name)
}

/// Just this text, unless the next character makes it a longer token.
#[inline(always)]
fn token<'s>(input: &'s str, text: &'static str, continues: fn(char) -> bool) -> Parsed<'s, ()> {
    match input.strip_prefix(text) {
        Some(rest) if !rest.starts_with(continues) => trivia(rest),
        _ => mismatch(input),
    }
}

#[inline(always)]
fn mismatch<T>(input: &str) -> Parsed<'_, T> {
    Err(Err::Error(Stuck::from_error_kind(input, ErrorKind::Tag)))
}

/// A name or a keyword.
pub(super) fn word(input: &str) -> Parsed<'_, &str> {
    terminated(bare_word, trivia).parse(input)
}

#[inline]
pub(super) fn variable(input: &str) -> Parsed<'_, &str> {
    match bare_word(input)? {
        (_, word) if is_keyword(word) => mismatch(input),
        (rest, word) => Ok((trivia(rest)?.0, word)),
    }
}

pub(super) fn integer(input: &str) -> Parsed<'_, i64> {
    let (rest, digits) = terminated(digit1, trivia).parse(input)?;
    match digits.parse() {
        Ok(value) => Ok((rest, value)),
        Err(_) => fail(input, Expected::SmallerInteger),
    }
}

/// It is one literal with its sign, since the digits alone are too large.
pub(super) fn smallest_integer(input: &str) -> Parsed<'_, i64> {
    let is_it = |digits: &str| digits.parse() == Ok(i64::MIN.unsigned_abs());
    (symbol("-"), verify(digit1, is_it), trivia).map(|_| i64::MIN).parse(input)
}

/// The operator that comes next, if that binds at least as tightly as `precedence`.
#[inline]
pub(super) fn operator(input: &str, precedence: u8) -> Parsed<'_, Option<Operator>> {
    let starts = |known: &Operator| {
        known.spelling().bytes().next() == input.bytes().next() && input.starts_with(known.spelling())
    };
    match Operator::ALL.iter().find(|known| starts(known)) {
        Some(&found) if found.precedence() >= precedence => {
            Ok((trivia(&input[found.spelling().len()..])?.0, Some(found)))
        }
        _ => Ok((input, None)),
    }
}

#[inline(always)]
pub(super) fn bare_word(input: &str) -> Parsed<'_, &str> {
    // Most names are ASCII, and need no decoding.
    let is_plain = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let (word, rest) = input.split_at(input.as_bytes().iter().take_while(is_plain).count());
    if word.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && rest.bytes().next().is_none_or(|next| next.is_ascii())
    {
        return Ok((rest, word));
    }
    if input
        .bytes()
        .next()
        .is_some_and(|first| first.is_ascii_punctuation() && first != b'_' || first.is_ascii_digit())
    {
        return mismatch(input);
    }
    any_word(input)
}

fn any_word(input: &str) -> Parsed<'_, &str> {
    let starts_name = |character: char| character.is_alphabetic() || character == '_';
    recognize((satisfy(starts_name), take_while(continues_name))).parse(input)
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length and the first letter rule most out, with no call to compare them.
#[inline]
fn is_keyword(word: &str) -> bool {
    let outline = |word: &str| (word.len(), word.bytes().next());
    KEYWORDS.iter().any(|&keyword| outline(keyword) == outline(word) && keyword == word)
}

fn block_comment(input: &str) -> Parsed<'_, &str> {
    match recognize((tag("/*"), cut(take_until("*/")), tag("*/"))).parse(input) {
        Err(Err::Failure(_)) => fail(input, Expected::CommentEnd),
        other => other,
    }
}
