//! The notation of a model's flows, such as `0(this[]) -> result[]`. `docs/reference/model-notation.md` describes it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha0, anychar, char, none_of, satisfy, space0, space1, u16 as number};
use nom::combinator::{all_consuming, opt, peek, recognize, value};
use nom::multi::{many0, many1_count, separated_list0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{Finish, IResult, Parser};

use crate::base::deeper;

/// It bounds the recursion of the parser and the compiler.
const MAX_LENGTH: usize = 400;

pub(super) struct Flow<'t> {
    pub(super) sources: Vec<Expression<'t>>,
    pub(super) target: Option<(Arrow, Expression<'t>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrow {
    /// `->`: the value itself.
    Moves,
    /// `~>`: only its taint.
    Taints,
    /// `=>`: the value, in place of what was there.
    Replaces,
}

#[derive(Clone)]
pub(super) enum Expression<'t> {
    Argument(u16),
    /// `2..`, and `*` for `0..`
    Arguments(u16),
    Name(&'t str),
    Key(&'t str),
    /// A pattern, and its flags.
    Regex(&'t str, &'t str),
    New(&'t str),
    /// `await e`, `later e` and the like.
    Prefixed(&'t str, Box<Self>),
    Then(Box<Self>, Suffix<'t>),
}

#[derive(Clone)]
pub(super) enum Suffix<'t> {
    Field(&'t str),
    /// `[]`, `[*]` or `[+]`, by what is between the brackets.
    Wildcard(&'t str),
    Keyed(Box<Expression<'t>>),
    Call {
        is_soft: bool,
        arguments: Vec<(Passing, Expression<'t>)>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passing {
    Plain,
    This,
    Spread,
    /// `*: e`
    Every,
}

pub(super) fn parse(text: &str) -> Result<Flow<'_>, String> {
    if text.len() > MAX_LENGTH {
        return Err(format!("a flow has at most {MAX_LENGTH} bytes"));
    }
    let arrow = alt((
        value(Arrow::Moves, tag("->")),
        value(Arrow::Taints, tag("~>")),
        value(Arrow::Replaces, tag("=>")),
    ));
    let parsed = all_consuming((separated_list1(char(','), expression), opt((arrow, expression))))
        .parse(text)
        .finish();
    parsed
        .map(|(_, (sources, target))| Flow { sources, target })
        .map_err(|error| format!("`{text}` is not a flow: it goes wrong at `{}`", error.input))
}

fn expression(input: &str) -> IResult<&str, Expression<'_>> {
    let prefix =
        terminated(alt((tag("await"), tag("later"), tag("anytime"), tag("once"), tag("try"))), space1);
    let global = take_while1(|character: char| character.is_alphanumeric() || "%.".contains(character));
    let any = alt((
        (prefix, expression).map(|(prefix, inner)| Expression::Prefixed(prefix, Box::new(inner))),
        preceded((tag("new"), space1), global).map(Expression::New),
        (atom, many0(suffix)).map(|(atom, suffixes)| {
            suffixes.into_iter().fold(atom, |base, suffix| Expression::Then(Box::new(base), suffix))
        }),
    ));
    deeper(|| delimited(space0, any, space0).parse(input))
}

fn atom(input: &str) -> IResult<&str, Expression<'_>> {
    let quoted = |quote| delimited(char(quote), take_while(move |character| character != quote), char(quote));
    let pattern = recognize(many1_count(alt((preceded(char('\\'), anychar), none_of("/")))));
    alt((
        value(Expression::Arguments(0), char('*')),
        terminated(number, tag("..")).map(Expression::Arguments),
        number.map(Expression::Argument),
        recognize((char('%'), name, opt((char('.'), peek(satisfy(char::is_uppercase)), name))))
            .map(Expression::Name),
        name.map(Expression::Name),
        alt((quoted('\''), quoted('"'))).map(Expression::Key),
        (delimited(char('/'), pattern, char('/')), alpha0)
            .map(|(pattern, flags)| Expression::Regex(pattern, flags)),
    ))
    .parse(input)
}

fn suffix(input: &str) -> IResult<&str, Suffix<'_>> {
    let passing = alt((
        value(Passing::This, tag("this:")),
        value(Passing::Every, tag("*:")),
        value(Passing::Spread, tag("...")),
        value(Passing::Plain, space0),
    ));
    let arguments =
        delimited(char('('), separated_list0(char(','), (preceded(space0, passing), expression)), char(')'));
    alt((
        preceded(char('.'), name).map(Suffix::Field),
        delimited(char('['), alt((tag("*"), tag("+"), tag(""))), char(']')).map(Suffix::Wildcard),
        delimited(char('['), expression, char(']')).map(|key| Suffix::Keyed(Box::new(key))),
        (opt(char('?')), arguments)
            .map(|(soft, arguments)| Suffix::Call { is_soft: soft.is_some(), arguments }),
    ))
    .parse(input)
}

fn name(input: &str) -> IResult<&str, &str> {
    take_while1(|character: char| character.is_alphanumeric() || "_$%@".contains(character))(input)
}
