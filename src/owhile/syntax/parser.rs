//! The grammar, as nom parsers that append to the tree.
//!
//! The first one or two tokens decide every choice and no term is parsed twice, so time is linear.
//! Sequences and chains are loops; only real nesting recurses.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::sync::Arc;

use nom::branch::alt;
use nom::character::complete::char;
use nom::combinator::{not, opt, peek, value};
use nom::sequence::{preceded, terminated};
use nom::{Finish, Parser};
use smallvec::SmallVec;

use super::hints;
use super::lexemes::{
    Expected, MAX_NESTING, Parsed, equals, expect, fail, integer, keyword, operator, smallest_integer,
    symbol, trivia, variable, word,
};
use super::{Constant, Operator, Program, Term, TermId};
use crate::base::{Names, Symbol, deeper, stats};
use crate::text::{Result, Source};

/// A piece ends at the first statement that brings it to this many terms. Tests have tiny pieces, so that they see many.
const TERMS_IN_A_PIECE: usize = if cfg!(test) { 3 } else { 4096 };

impl Program {
    /// Parses a program. Nesting deeper than 1,000 levels is refused.
    pub fn parse(source: &Source) -> Result<Self> {
        let grammar = Grammar::new(source);
        grammar.piece(source, source.text(), usize::MAX)?;
        Ok(grammar.program(source, Arc::new(grammar.names.take())))
    }

    /// Gives `take` the outermost statements, a few at a time, as programs without names. The names come at the end.
    pub(crate) fn parse_in_pieces(source: &Source, take: &mut dyn FnMut(&Self)) -> Result<Names> {
        let (grammar, mut rest) = (Grammar::new(source), source.text());
        let no_names = Arc::default();
        loop {
            rest = grammar.piece(source, rest, TERMS_IN_A_PIECE)?;
            let mut piece = grammar.program(source, Arc::clone(&no_names));
            take(&piece);
            piece.terms.clear();
            piece.offsets.clear();
            grammar.terms.replace(piece.terms);
            grammar.offsets.replace(piece.offsets);
            if rest.is_empty() {
                return Ok(grammar.names.take());
            }
        }
    }
}

#[derive(Default)]
struct Grammar {
    length: usize,
    nesting: Cell<usize>,
    names: RefCell<Names>,
    /// Until a piece is finished, the symbols in its terms are places in this list of stretches of the text.
    mentions: RefCell<Vec<Range<u32>>>,
    terms: RefCell<Vec<Term>>,
    offsets: RefCell<Vec<u32>>,
}

/// How a statement ended, which says whether a `;` must follow.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Open,
    Block,
    /// An `if` took the `;` while it looked for its `else`.
    Semicolon,
}

type Statement = (TermId, Ending);

/// `base.field`, before it is known to be a read, a write or a `delete`.
struct Access<'s> {
    base: TermId,
    field: Symbol,
    at: &'s str,
}

impl Grammar {
    fn new(source: &Source) -> Self {
        Self { length: source.text().len(), ..Self::default() }
    }

    /// Takes the terms so far.
    fn program(&self, source: &Source, names: Arc<Names>) -> Program {
        Program { source: source.clone(), names, terms: self.terms.take(), offsets: self.offsets.take() }
    }

    /// Parses outermost statements until there are `enough` terms, and gives the text that is left.
    fn piece<'s>(&self, source: &Source, input: &'s str, enough: usize) -> Result<&'s str> {
        let no_stray_brace = expect(Expected::Statement, not(char('}')));
        let mut piece = (trivia, |input| self.statements(input, enough), no_stray_brace);
        stats::timed("parse", || {
            let parsed = deeper(|| piece.parse(input)).finish();
            let (rest, _) = parsed.map_err(|stuck| hints::describe(source, &stuck))?;
            self.intern_mentions(source.text());
            Ok(rest)
        })
    }

    fn intern_mentions(&self, text: &str) {
        let mut mentions = self.mentions.borrow_mut();
        let names = mentions.drain(..).map(|name| &text[name.start as usize..name.end as usize]);
        let symbols = self.names.borrow_mut().intern_all(names);
        for name in self.terms.borrow_mut().iter_mut().filter_map(Term::name_mut) {
            *name = symbols[name.index()];
        }
    }

    fn statements<'s>(&self, mut input: &'s str, enough: usize) -> Parsed<'s, TermId> {
        let start = input;
        let at_end = |rest: &str| rest.is_empty() || rest.starts_with('}');
        let mut statements = SmallVec::<[_; 4]>::new();
        while !at_end(input) && self.terms.borrow().len() < enough {
            let (rest, (statement, ending)) = self.statement(input)?;
            let (rest, ending) = separator(rest, ending)?;
            if ending == Ending::Open && !at_end(rest) {
                return fail(rest, Expected::Semicolon);
            }
            statements.push((statement, self.offset(input) as u32));
            input = rest;
        }
        let last = statements.pop().map_or_else(|| self.add(Term::Skip, start), |(last, _)| last);
        let nest = |rest, (first, offset)| self.add_at(Term::Seq { first, rest }, offset);
        Ok((input, statements.into_iter().rev().fold(last, nest)))
    }

    fn statement<'s>(&self, input: &'s str) -> Parsed<'s, Statement> {
        let open = |term| (term, Ending::Open);
        let any = alt((
            (|input| self.assignment(input)).map(open),
            |input| self.conditional(input),
            |input| self.repetition(input),
            |input| self.block(input),
            keyword("skip").map(|()| open(self.add(Term::Skip, input))),
            (|input| self.deletion(input)).map(open),
            (|input| self.primary(input).and_then(|(rest, base)| self.field_assignment(rest, base)))
                .map(open),
        ));
        expect(Expected::Statement, any)(input)
    }

    fn block<'s>(&self, input: &'s str) -> Parsed<'s, Statement> {
        let (rest, _) = block_start(input)?;
        let close = expect(Expected::ClosingBrace { opened: self.offset(input) }, symbol("}"));
        self.nested(input, || terminated(|input| self.statements(input, usize::MAX), close).parse(rest))
            .map(|(rest, term)| (rest, (term, Ending::Block)))
    }

    /// The body of an `if` or `while`. It is one level of nesting, with braces or without.
    fn body<'s>(&self, input: &'s str) -> Parsed<'s, Statement> {
        alt((|input| self.block(input), |input| self.nested(input, || self.statement(input)))).parse(input)
    }

    /// An `if` with all its `else if`s.
    fn conditional<'s>(&self, mut input: &'s str) -> Parsed<'s, Statement> {
        let mut arms = SmallVec::<[_; 2]>::new();
        let (last, ending) = loop {
            let then_keyword = expect(Expected::Then, keyword("then"));
            let (rest, ((), guard, (), (then, ending))) =
                (keyword("if"), |i| self.expression(i), then_keyword, |i| self.body(i)).parse(input)?;
            arms.push((guard, then, input));
            let (rest, ending) = separator(rest, ending)?;
            let (rest, has_else) = opt(keyword("else")).parse(rest)?;
            let at = std::mem::replace(&mut input, rest);
            if has_else.is_none() {
                break (self.add(Term::Skip, at), ending);
            }
            if peek(keyword("if")).parse(rest).is_err() {
                let (rest, last) = self.body(rest)?;
                input = rest;
                break last;
            }
        };
        let nest = |otherwise, (guard, then, at)| self.add(Term::If { guard, then, otherwise }, at);
        Ok((input, (arms.into_iter().rev().fold(last, nest), ending)))
    }

    fn repetition<'s>(&self, input: &'s str) -> Parsed<'s, Statement> {
        let do_keyword = expect(Expected::Do, keyword("do"));
        let (rest, ((), guard, (), (body, ending))) =
            (keyword("while"), |i| self.expression(i), do_keyword, |i| self.body(i)).parse(input)?;
        Ok((rest, (self.add(Term::While { guard, body }, input), ending)))
    }

    /// An assignment to a variable, or to a field of what it holds.
    fn assignment<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        let (rest, variable) = variable.map(|name| self.mention(name, input)).parse(input)?;
        match opt(equals).parse(rest)? {
            (rest, None) => self.field_assignment(rest, self.add(Term::Variable(variable), input)),
            (rest, Some(())) => {
                let (rest, value) = self.expression(rest)?;
                Ok((rest, self.add(Term::Assign { variable, value }, input)))
            }
        }
    }

    /// What follows the `primary` in `primary ("." name)+ "=" expression`.
    fn field_assignment<'s>(&self, input: &'s str, primary: TermId) -> Parsed<'s, TermId> {
        let (rest, (Access { base, field, at }, (), value)) = (
            |input| self.target(input, primary, Expected::Assignment),
            expect(Expected::Assignment, equals),
            |input| self.expression(input),
        )
            .parse(input)?;
        Ok((rest, self.add(Term::FieldAssign { base, field, value }, at)))
    }

    fn deletion<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        let primary = expect(Expected::FieldToDelete, |input| self.primary(input));
        let (rest, primary) = preceded(keyword("delete"), primary).parse(input)?;
        let (rest, Access { base, field, at }) = self.target(rest, primary, Expected::FieldToDelete)?;
        Ok((rest, self.add(Term::Delete { base, field }, at)))
    }

    /// `("." name)+`
    fn target<'s>(&self, input: &'s str, primary: TermId, expected: Expected) -> Parsed<'s, Access<'s>> {
        match self.accesses(input, primary)? {
            (rest, Some(access)) => Ok((rest, access)),
            (rest, None) => fail(rest, expected),
        }
    }

    fn expression<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        self.binary(input, 0)
    }

    /// Precedence climbing over the operators that bind at least as tightly as `loosest`.
    fn binary<'s>(&self, input: &'s str, loosest: u8) -> Parsed<'s, TermId> {
        let (mut input, mut left) = self.unary(input)?;
        while let (rest, Some(operator)) = operator(input, loosest)? {
            let (rest, right) = self.binary(rest, operator.precedence() + 1)?;
            left = self.add(Term::Binary { operator, left, right }, input);
            input = rest;
        }
        Ok((input, left))
    }

    /// `-e` is `0 - e`, and `!e` is `e == false`.
    fn unary<'s>(&self, mut input: &'s str) -> Parsed<'s, TermId> {
        if !input.starts_with(['-', '!']) {
            return self.postfix(input);
        }
        let constant = |constant, at| self.add(Term::Constant(constant), at);
        let mut signs = Vec::new();
        while let (rest, Some(sign)) = opt(alt((symbol("-"), symbol("!")))).parse(input)?
            && smallest_integer(input).is_err()
        {
            // The zero is added now, since it precedes the operand in post-order.
            signs.push(((sign == "-").then(|| constant(Constant::Integer(0), input)), input));
            input = rest;
        }
        let (rest, operand) = self.postfix(input)?;
        let apply = |operand, (zero, at)| {
            let (operator, left, right) = match zero {
                Some(zero) => (Operator::Subtract, zero, operand),
                None => (Operator::Equal, operand, constant(Constant::Boolean(false), at)),
            };
            self.add(Term::Binary { operator, left, right }, at)
        };
        Ok((rest, signs.into_iter().rev().fold(operand, apply)))
    }

    fn postfix<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        let (rest, base) = expect(Expected::Expression, |input| self.primary(input))(input)?;
        let (rest, last) = self.accesses(rest, base)?;
        Ok((rest, last.map_or(base, |access| self.read(access))))
    }

    /// `("." name)*`. All but the last are reads.
    fn accesses<'s>(&self, mut input: &'s str, base: TermId) -> Parsed<'s, Option<Access<'s>>> {
        let mut last = None;
        while input.starts_with('.') {
            let (at, _) = symbol(".")(input)?;
            let (rest, name) = expect(Expected::FieldName, word)(at)?;
            let base = last.map_or(base, |access| self.read(access));
            last = Some(Access { base, field: self.mention(name, at), at });
            input = rest;
        }
        Ok((input, last))
    }

    fn primary<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        if let (rest, Some(name)) = opt(variable).parse(input)? {
            return Ok((rest, self.add(Term::Variable(self.mention(name, input)), input)));
        }
        let leaf = alt((
            alt((integer, smallest_integer)).map(|value| Term::Constant(Constant::Integer(value))),
            value(Term::Constant(Constant::Boolean(true)), keyword("true")),
            value(Term::Constant(Constant::Boolean(false)), keyword("false")),
            value(Term::Object, (symbol("{"), expect(Expected::EmptyObject, symbol("}")))),
        ));
        alt((leaf.map(|term| self.add(term, input)), |input| self.parenthesised(input))).parse(input)
    }

    fn parenthesised<'s>(&self, input: &'s str) -> Parsed<'s, TermId> {
        let (rest, _) = symbol("(")(input)?;
        let close = expect(Expected::ClosingParenthesis { opened: self.offset(input) }, symbol(")"));
        self.nested(input, || terminated(|input| self.expression(input), close).parse(rest))
    }

    fn nested<'s, T>(&self, at: &'s str, inside: impl FnOnce() -> Parsed<'s, T>) -> Parsed<'s, T> {
        if self.nesting.get() == MAX_NESTING {
            return fail(at, Expected::LessNesting);
        }
        self.nesting.update(|levels| levels + 1);
        let parsed = deeper(inside);
        self.nesting.update(|levels| levels - 1);
        parsed
    }

    fn read(&self, Access { base, field, at }: Access<'_>) -> TermId {
        self.add(Term::Field { base, field }, at)
    }

    #[inline(always)]
    fn add(&self, term: Term, at: &str) -> TermId {
        self.add_at(term, self.offset(at) as u32)
    }

    #[inline(always)]
    fn add_at(&self, term: Term, offset: u32) -> TermId {
        let mut terms = self.terms.borrow_mut();
        terms.push(term);
        self.offsets.borrow_mut().push(offset);
        TermId::new(terms.len() - 1)
    }

    /// Notes the name with which `at` starts.
    fn mention(&self, name: &str, at: &str) -> Symbol {
        let (mut mentions, start) = (self.mentions.borrow_mut(), self.offset(at) as u32);
        mentions.push(start..start + name.len() as u32);
        Symbol::new(mentions.len() - 1)
    }

    fn offset(&self, rest: &str) -> usize {
        self.length - rest.len()
    }
}

/// A `{` opens a block, unless `}` and `.` follow: then it is an object.
fn block_start(input: &str) -> Parsed<'_, &str> {
    terminated(symbol("{"), not((symbol("}"), symbol(".")))).parse(input)
}

/// Takes the `;` after a statement, if there is one and it has not been taken.
fn separator(input: &str, ending: Ending) -> Parsed<'_, Ending> {
    if ending == Ending::Semicolon || !input.starts_with(';') {
        return Ok((input, ending));
    }
    symbol(";")(input).map(|(rest, _)| (rest, Ending::Semicolon))
}
