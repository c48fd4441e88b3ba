//! From a tree back to text that parses to the same tree, and is nested no deeper than it must be.

use std::fmt::{self, Write};

use super::{Constant, Operator, Program, Term, TermId};
use crate::text::escape;

const UNARY: u8 = 7;
const POSTFIX: u8 = 8;
const MAX_SUMMARY_PIECES: usize = 400;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(self.root(), true, f)?;
        f.write_char('\n')
    }
}

impl Program {
    /// One term on one line, cut to `limit` characters.
    pub(crate) fn summary(&self, term: TermId, limit: usize) -> String {
        let mut start = Start { text: String::new(), bytes: 4 * (limit + 1) };
        // An error only means that the limit was reached.
        let _ = self.print(term, false, &mut start);
        escape::clip(&start.text, limit).into_owned()
    }

    fn print(&self, term: TermId, on_lines: bool, out: &mut impl Write) -> fmt::Result {
        let mut indent = 0;
        let mut pending = vec![Piece::Term(term, 0)];
        while let Some(piece) = pending.pop() {
            // A long chain is all on the stack before its first word is printed.
            if !on_lines && pending.len() > MAX_SUMMARY_PIECES {
                return out.write_char('…');
            }
            match piece {
                Piece::Text(text) => out.write_str(text)?,
                Piece::Constant(constant) => write!(out, "{constant}")?,
                Piece::Break(change) if on_lines => {
                    indent += change;
                    write!(out, "\n{:1$}", "", 2 * indent as usize)?;
                }
                Piece::Break(_) => out.write_char(' ')?,
                Piece::Term(term, tightness) => {
                    pending.extend(self.pieces(term, tightness).into_iter().rev())
                }
                Piece::Block(term) => {
                    use Piece::*;
                    pending.extend([Text("}"), Break(-1), Term(term, 0), Break(1), Text("{")]);
                }
            }
        }
        Ok(())
    }

    fn pieces(&self, term: TermId, tightness: u8) -> Vec<Piece<'_>> {
        use Piece::{Block, Break, Text};
        let any = |term| Piece::Term(term, 0);
        let name = |symbol| Text(&self.names[symbol]);
        let access = |base, field| vec![Piece::Term(base, POSTFIX), Text("."), name(field)];
        let body = |term| match self[term] {
            Term::Seq { .. } | Term::If { .. } | Term::While { .. } => Block(term),
            _ => any(term),
        };
        match self[term] {
            Term::Skip => vec![Text("skip")],
            Term::Seq { first, rest } => {
                let first = if matches!(self[first], Term::Seq { .. }) { Block(first) } else { any(first) };
                vec![first, Text(";"), Break(0), any(rest)]
            }
            Term::If { guard, then, otherwise } => {
                let mut pieces = vec![Text("if "), any(guard), Text(" then "), body(then)];
                match self[otherwise] {
                    Term::Skip => {}
                    Term::If { .. } => pieces.extend([Text(" else "), any(otherwise)]),
                    _ => pieces.extend([Text(" else "), body(otherwise)]),
                }
                pieces
            }
            Term::While { guard, body: inside } => {
                vec![Text("while "), any(guard), Text(" do "), body(inside)]
            }
            Term::Assign { variable, value } => vec![name(variable), Text(" = "), any(value)],
            Term::FieldAssign { base, field, value } => {
                [access(base, field), vec![Text(" = "), any(value)]].concat()
            }
            Term::Delete { base, field } => [vec![Text("delete ")], access(base, field)].concat(),
            Term::Constant(constant) => vec![Piece::Constant(constant)],
            Term::Variable(variable) => vec![name(variable)],
            Term::Object => vec![Text("{}")],
            Term::Field { base, field } => access(base, field),
            Term::Binary { operator, left, right } => {
                let precedence = operator.precedence();
                if precedence >= tightness {
                    let (left, right) = (Piece::Term(left, precedence), Piece::Term(right, precedence + 1));
                    return vec![left, Text(" "), Text(operator.spelling()), Text(" "), right];
                }
                // The sugar needs no parentheses, which would add a level of nesting.
                match (operator, self[left], self[right]) {
                    (Operator::Subtract, Term::Constant(Constant::Integer(0)), _) if tightness <= UNARY => {
                        vec![Text("-"), Piece::Term(right, UNARY)]
                    }
                    (Operator::Equal, _, Term::Constant(Constant::Boolean(false))) if tightness <= UNARY => {
                        vec![Text("!"), Piece::Term(left, UNARY)]
                    }
                    _ => vec![Text("("), any(term), Text(")")],
                }
            }
        }
    }
}

/// What is left to print. A stack of these takes the place of recursion.
#[derive(Clone, Copy)]
enum Piece<'p> {
    Text(&'p str),
    Constant(Constant),
    /// A new line, with the indentation changed by this many levels.
    Break(i32),
    /// A term in a place that needs at least this precedence.
    Term(TermId, u8),
    Block(TermId),
}

/// Takes the start of a text and then refuses more.
struct Start {
    text: String,
    bytes: usize,
}

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        if self.text.len() < self.bytes { Ok(()) } else { Err(fmt::Error) }
    }
}
