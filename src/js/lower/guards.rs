//! What a test has shown about a variable or a member, and the value that it leaves.

use oxc_ast::ast::Expression;
use oxc_semantic::SymbolId;
use oxc_span::GetSpan;

use super::Lowerer;
use crate::base::Symbol;
use crate::js::code::{Operand, Shape, Verdict};
use crate::js::library::PathId;

/// A variable or `this`, and fields of it, as in `request.query.sort`.
#[derive(Clone, PartialEq)]
pub(super) struct Subject {
    pub(super) root: Option<SymbolId>,
    pub(super) fields: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guard {
    /// It equals a constant, or is no string or object.
    Harmless,
    /// It is a string.
    Text,
    /// It is one of these values.
    Among(Operand),
    /// It is a member that was this value. Since then, only the program can have written to it.
    Was(Operand),
    /// It was the argument of this call. The policy, or the code that is called, says whether that cleans it.
    Passed(Operand, Verdict),
    /// It was the receiver of this call of `startsWith`, with this prefix, which returned true.
    StartsWith(Operand, Operand),
    /// It is clean for the rules that name this idiom.
    Idiom(PathId),
}

impl Guard {
    fn is_by_call(self) -> bool {
        matches!(self, Self::Passed(..) | Self::StartsWith(..))
    }
}

const MAX_SUBJECT_FIELDS: usize = 6;
pub(super) const MAX_GUARDED: usize = 16;

impl Lowerer<'_, '_> {
    /// A value that was just read, as the guards on it leave it.
    pub(super) fn as_guarded(&mut self, expression: &Expression<'_>, value: Operand) -> Operand {
        if self.environment().guarded.is_empty() {
            return value;
        }
        let Some(subject) = self.subject(expression) else { return value };
        self.under_guards(&subject, value)
    }

    pub(super) fn under_guards(&mut self, subject: &Subject, value: Operand) -> Operand {
        let guarded = self.environment().guarded.iter();
        let guards: Vec<_> = guarded.filter(|(known, _)| known == subject).map(|&(_, guard)| guard).collect();
        let apply = |known, guard| {
            let known = self.guarded(known, guard);
            let written = matches!(guard, Guard::Was(_)).then(|| self.builder().read_again_as_written(value));
            self.builder().tainted_by(known, written.unwrap_or_default())
        };
        guards.into_iter().fold(value, apply)
    }

    pub(super) fn narrow(&mut self, expression: &Expression<'_>, guard: Guard) {
        self.at(expression.span());
        let mut shown = if guard.is_by_call() { Vec::new() } else { self.guards_through_host(expression) };
        shown.extend(self.subject(expression).map(|subject| (subject, guard)));
        shown.into_iter().for_each(|(subject, guard)| self.narrow_subject(subject, guard));
    }

    fn narrow_subject(&mut self, subject: Subject, guard: Guard) {
        if guard.is_by_call() && !self.project.has_validators {
            return;
        }
        if let Some(symbol) = subject.root.filter(|_| subject.fields.is_empty())
            && let Some(slot) = self.slot(symbol)
        {
            self.note_narrowed(symbol);
            let value = self.environment().get(slot);
            let narrowed = self.guarded(value, guard);
            self.environment().set(slot, narrowed);
        } else if self.environment().guarded.len() < MAX_GUARDED {
            self.environment().guarded.push((subject, guard));
        }
    }

    fn guarded(&mut self, value: Operand, guard: Guard) -> Operand {
        if value.local_index().is_none() {
            return value;
        }
        let builder = self.builder();
        // A URL's own fields would carry its taint past the idiom.
        if let Guard::Idiom(idiom) = guard {
            let (text, outside) = (builder.text(&[value]), builder.allocate(Shape::Opaque));
            builder.copy(outside, text);
            builder.function.idioms.push((text, idiom));
            return text;
        }
        if guard == Guard::Text {
            let text = builder.operation(value);
            builder.function.strings.push(text);
            return text;
        }
        if let Guard::Passed(call, verdict) = guard {
            return builder.passed(call, verdict, value);
        }
        let guarded = builder.without_taint(value);
        match guard {
            Guard::Harmless | Guard::Text | Guard::Idiom(_) | Guard::Passed(..) => {}
            Guard::Among(members) | Guard::Was(members) => builder.derive(members, guarded),
            Guard::StartsWith(call, prefix) => {
                builder.derive(value, guarded);
                builder.function.validated.push([call, guarded]);
                return builder.tainted_by(guarded, prefix);
            }
        }
        guarded
    }

    pub(super) fn subject(&mut self, mut expression: &Expression<'_>) -> Option<Subject> {
        let mut fields = Vec::new();
        while fields.len() <= MAX_SUBJECT_FIELDS {
            match expression.get_inner_expression() {
                Expression::Identifier(name) => {
                    return Some(Subject { root: Some(self.symbol(name)?), fields });
                }
                Expression::ThisExpression(_) => return Some(Subject { root: None, fields }),
                other => {
                    let member = other.as_member_expression()?;
                    fields.push(self.key(member.static_property_name()?));
                    expression = member.object();
                }
            }
        }
        None
    }
}
