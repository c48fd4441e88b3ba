//! The grammar of queries.

use std::cell::Cell;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::character::complete::{digit1, satisfy};
use nom::combinator::{eof, opt, peek, recognize, value, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{Err, Finish, IResult, Parser};

use super::syntax::{Aggregate, At, Atom, Clause, Comparison, Function, Literal, Question, Script, Term};
use crate::text::{Result, Source, is_line_end};

const VERSION: i64 = 1;
/// Literals, arguments, operators and parentheses in one rule. It bounds every recursion over the rule.
const MAX_PARTS: usize = 256;

type Parsed<'s, T> = IResult<&'s str, T, Stuck<'s>>;

struct Stuck<'s>(&'s str, String);

impl<'s> ParseError<&'s str> for Stuck<'s> {
    fn from_error_kind(rest: &'s str, _: ErrorKind) -> Self {
        Self(rest, String::new())
    }

    fn append(_: &'s str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl Script {
    /// A last clause such as `p("a").` can be a fact or a question. It is one if `ends_in_question`.
    pub(crate) fn parse(source: &Source, ends_in_question: bool) -> Result<Self> {
        let grammar = Grammar { source, parts: Cell::new(0), in_aggregate: Cell::new(false) };
        let parsed = crate::base::deeper(|| grammar.script(source.text(), ends_in_question)).finish();
        parsed.map(|(_, script)| script).map_err(|Stuck(rest, message)| grammar.at(rest).error(message))
    }

    /// Whether the text breaks off in the middle of a rule or a comment.
    pub(crate) fn is_unfinished(source: &Source) -> bool {
        let grammar = Grammar { source, parts: Cell::new(0), in_aggregate: Cell::new(false) };
        let stuck = grammar.script(source.text(), false).finish().err();
        stuck.is_some_and(|Stuck(rest, message)| rest.is_empty() || message.contains("`*/`"))
    }
}

struct Grammar<'s> {
    source: &'s Source,
    parts: Cell<usize>,
    in_aggregate: Cell<bool>,
}

impl<'s> Grammar<'s> {
    fn script(&self, input: &'s str, ends_in_question: bool) -> Parsed<'s, Script> {
        let (mut input, ()) = preceded(trivia, version).parse(input)?;
        let mut script = Script { clauses: Vec::new(), question: None };
        while !input.is_empty() {
            self.parts.set(0);
            let at = self.at(input);
            let (rest, (asks, first, turnstile)) =
                (opt(symbol("?-")), |input| self.body(input), opt(symbol(":-"))).parse(input)?;
            let (rest, body) = if turnstile.is_some() { self.body(rest)? } else { (rest, Vec::new()) };
            let (rest, ended) =
                expect("`,` or `.`", alt((value(true, symbol(".")), value(false, eof))))(rest)?;
            let may_be_clause = turnstile.is_some() || !rest.is_empty() || ended && !ends_in_question;
            match &first[..] {
                [Literal::Atom { atom, is_negated: false }]
                    if asks.is_none() && may_be_clause && (turnstile.is_some() || is_ground(atom)) =>
                {
                    script.clauses.push(Clause { head: atom.clone(), body });
                }
                _ if turnstile.is_some() => {
                    return fail(input, "the head of a rule is one relation, as in `p(x) :- …`");
                }
                [Literal::Atom { .. }] if asks.is_none() && !rest.is_empty() => {
                    return fail(input, "a fact holds only constants, and a question must come last");
                }
                _ if !rest.is_empty() => return fail(rest, "nothing may follow the question"),
                _ => script.question = Some(Question { body: first, at }),
            }
            input = rest;
        }
        Ok((input, script))
    }

    fn body(&self, input: &'s str) -> Parsed<'s, Vec<Literal>> {
        separated_list1(symbol(","), expect("a relation or a comparison", |input| self.literal(input)))
            .parse(input)
    }

    fn literal(&self, input: &'s str) -> Parsed<'s, Literal> {
        self.count_part(input)?;
        alt((
            preceded(symbol("!"), expect("a relation after `!`", |input| self.atom(input)))
                .map(|atom| Literal::Atom { atom, is_negated: true }),
            (|input| self.atom(input)).map(|atom| Literal::Atom { atom, is_negated: false }),
            |input| self.comparison(input),
        ))
        .parse(input)
    }

    fn atom(&self, input: &'s str) -> Parsed<'s, Atom> {
        let (rest, (name, arguments)) =
            (verify(name, |name: &str| name != "cat"), |input| self.arguments(input)).parse(input)?;
        Ok((rest, Atom { name: name.to_owned(), arguments, at: self.at(input) }))
    }

    fn arguments(&self, input: &'s str) -> Parsed<'s, Vec<Term>> {
        let terms = separated_list1(symbol(","), |input| self.operand(input));
        let list = alt((value(Vec::new(), peek(symbol(")"))), terms));
        delimited(symbol("("), list, expect("`,` or `)`", symbol(")"))).parse(input)
    }

    fn comparison(&self, input: &'s str) -> Parsed<'s, Literal> {
        use Comparison::*;
        let spelled = |text, comparison| value(comparison, symbol(text));
        let any = alt((
            spelled("==", Equal),
            spelled("=", Equal),
            spelled("!=", NotEqual),
            spelled("<=", LessOrEqual),
            spelled("<", Less),
            spelled(">=", GreaterOrEqual),
            spelled(">", Greater),
        ));
        let (operator, left) = self.sum(input)?;
        let (rest, comparison) = expect("`(` or a comparison such as `=`", any)(operator)?;
        if comparison == Equal
            && let (rest, Some((function, of))) = opt(aggregate_head).parse(rest)?
        {
            if self.in_aggregate.replace(true) {
                return fail(
                    input,
                    "an aggregate cannot stand inside another: give the inner one a rule of its own",
                );
            }
            let braced = delimited(symbol("{"), |input| self.body(input), expect("`,` or `}`", symbol("}")));
            let (after, body) =
                expect("`{`", alt((braced, (|input| self.literal(input)).map(|only| vec![only]))))(rest)?;
            self.in_aggregate.set(false);
            let of = of.map(|(at, name)| Term::Variable(name.to_owned(), self.at(at)));
            return Ok((after, Literal::Aggregate { result: left, function, of, body, at: self.at(input) }));
        }
        let (rest, right) = self.operand(rest)?;
        Ok((rest, Literal::Compare { left, comparison, right, at: self.at(operator) }))
    }

    fn operand(&self, input: &'s str) -> Parsed<'s, Term> {
        expect("a variable, `_`, a number or a string in double quotes", |input| self.sum(input))(input)
    }

    fn sum(&self, input: &'s str) -> Parsed<'s, Term> {
        let operator = alt((value(Function::Add, symbol("+")), value(Function::Subtract, symbol("-"))));
        self.chain(input, operator, |input| {
            self.chain(input, value(Function::Multiply, symbol("*")), |input| self.primary(input))
        })
    }

    fn chain(
        &self,
        input: &'s str,
        mut operator: impl Parser<&'s str, Output = Function, Error = Stuck<'s>>,
        operand: impl Fn(&'s str) -> Parsed<'s, Term>,
    ) -> Parsed<'s, Term> {
        let (mut input, mut left) = operand(input)?;
        while let Ok((rest, function)) = operator.parse(input) {
            let (rest, right) = expect("an operand", &operand)(rest)?;
            left = Term::Apply(function, vec![left, right], self.at(input));
            input = rest;
        }
        Ok((input, left))
    }

    fn primary(&self, input: &'s str) -> Parsed<'s, Term> {
        self.count_part(input)?;
        let at = || self.at(input);
        let mut any = alt((
            preceded(verify(name, |name: &str| name == "cat"), |input| self.arguments(input))
                .map(|parts| Term::Apply(Function::Cat, parts, at())),
            name.map(
                |name| if name == "_" { Term::Wildcard(at()) } else { Term::Variable(name.to_owned(), at()) },
            ),
            number.map(Term::Number),
            string.map(Term::Text),
            delimited(symbol("("), |input| self.operand(input), expect("`)`", symbol(")"))),
        ));
        crate::base::deeper(|| any.parse(input))
    }

    fn count_part(&self, input: &'s str) -> Parsed<'s, ()> {
        self.parts.update(|parts| parts + 1);
        if self.parts.get() > MAX_PARTS {
            fail(input, format!("a rule has at most {MAX_PARTS} literals and terms"))
        } else {
            Ok((input, ()))
        }
    }

    fn at(&self, rest: &str) -> At {
        At(self.source.clone(), self.source.text().len() - rest.len())
    }
}

fn is_ground(atom: &Atom) -> bool {
    atom.arguments.iter().all(|term| matches!(term, Term::Number(_) | Term::Text(_)))
}

/// `count :`, `min x :` or `max x :`, with where the variable stands.
fn aggregate_head(input: &str) -> Parsed<'_, (Aggregate, Option<(&str, &str)>)> {
    let (rest, word) = name(input)?;
    let over =
        |function| terminated(name, symbol(":")).map(|name| (function, Some((rest, name)))).parse(rest);
    match word {
        "count" => value((Aggregate::Count, None), symbol(":")).parse(rest),
        "min" => over(Aggregate::Min),
        "max" => over(Aggregate::Max),
        _ if over(Aggregate::Max).is_ok() => fail(input, "the aggregates are `count`, `min` and `max`"),
        _ => Err(Err::Error(Stuck::from_error_kind(input, ErrorKind::Tag))),
    }
}

fn version(input: &str) -> Parsed<'_, ()> {
    match opt(preceded(symbol(".version"), expect("a version number", number))).parse(input)? {
        (rest, None | Some(VERSION)) => Ok((rest, ())),
        _ => fail(input, format!("this eosin reads queries of version {VERSION}")),
    }
}

fn string(input: &str) -> Parsed<'_, String> {
    let (inside, _) = tag("\"")(input)?;
    let (mut text, mut characters) = (String::new(), inside.chars());
    loop {
        text.push(match characters.next() {
            Some('"') => return value(text, trivia).parse(characters.as_str()),
            Some('\\') => match characters.next() {
                Some(same @ ('"' | '\\')) => same,
                Some('n') => '\n',
                Some('t') => '\t',
                _ => return fail(input, r#"the escapes in a string are \", \\, \n and \t"#),
            },
            Some(character) if !is_line_end(character) => character,
            _ => return fail(input, "expected `\"` to end this string"),
        });
    }
}

fn number(input: &str) -> Parsed<'_, i64> {
    let (rest, digits) = terminated(recognize((opt(tag("-")), digit1)), trivia).parse(input)?;
    digits
        .parse()
        .map_or_else(|_| fail(input, "the number does not fit in 64 bits"), |number| Ok((rest, number)))
}

fn name(input: &str) -> Parsed<'_, &str> {
    let word = (
        satisfy(|first| first.is_alphabetic() || first == '_'),
        take_while(|next: char| next.is_alphanumeric() || next == '_'),
    );
    terminated(recognize(word), trivia).parse(input)
}

fn symbol<'s>(text: &'static str) -> impl Fn(&'s str) -> Parsed<'s, &'s str> {
    move |input| terminated(tag(text), trivia).parse(input)
}

fn trivia(input: &str) -> Parsed<'_, ()> {
    let line_comment = recognize((tag("//"), take_till(is_line_end)));
    let block_comment =
        recognize((tag("/*"), expect("`*/` to end the comment", take_until("*/")), tag("*/")));
    many0_count(alt((take_while1(char::is_whitespace), line_comment, block_comment))).map(drop).parse(input)
}

fn expect<'s, T>(
    what: &'static str,
    mut parser: impl Parser<&'s str, Output = T, Error = Stuck<'s>>,
) -> impl FnMut(&'s str) -> Parsed<'s, T> {
    move |input| match parser.parse(input) {
        Err(Err::Error(_)) => fail(input, format!("expected {what}")),
        other => other,
    }
}

fn fail<T>(rest: &str, message: impl Into<String>) -> Parsed<'_, T> {
    Err(Err::Failure(Stuck(rest, message.into())))
}
