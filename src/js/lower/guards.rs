//! Keeps what is known about variables up to date, and makes the values that reading them then gives.

use oxc_ast::ast::{Argument, AssignmentTarget, Expression};
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::known::{Known, MAX_FIELDS, Subject};
use super::variables::Environment;
use crate::base::Symbol;
use crate::js::checks::Test;
use crate::js::code::Operand;

impl Lowerer<'_, '_> {
    /// A value that was just read, as the tests of it leave it.
    pub(super) fn as_guarded(&mut self, expression: &Expression<'_>, value: Operand) -> Operand {
        if self.environment().known.0.is_empty() {
            return value;
        }
        let Some(subject) = self.subject(expression) else { return value };
        // If a member is read next, that gets its own tests.
        let is_passed_on = self.function().bases.last() != Some(&expression.span());
        // A request is not tainted itself. Its parts are, from where they are read.
        let part = if let &[field] = subject.fields() {
            Some(field).filter(|&field| self.project.library.is_source_member(field))
        } else {
            None
        };
        let function = self.function();
        let (known, builder) = (&function.environment.known, &mut function.builder);
        let own = if is_passed_on { known.about(&subject, builder) } else { known.get(&subject) };
        let owners = part.map(|field| {
            builder.around(known.get(&Subject::of(subject.root)), |test| Test::Inside(field, test))
        });
        let test = builder.both(owners.unwrap_or_default(), own);
        self.at(expression.span()).checked(value, test)
    }

    /// Puts what is known about a local variable into its value, which is about to be joined with another.
    pub(super) fn settle(&mut self, environment: &mut Environment, is_joined: impl Fn(usize) -> bool) {
        for (Subject { root, .. }, _) in environment.known.clone().all() {
            let slot = root.and_then(|root| self.function().slots.get(&root).copied());
            let Some(slot) = slot.filter(|&slot| is_joined(slot)) else { continue };
            let test = environment.known.about(&Subject::of(root), self.builder());
            environment.set(slot, self.builder().checked(environment.get(slot), test));
            environment.known.keep(|subject| subject.root != root);
        }
    }

    /// The code in `span` may have run, so what it can change is no longer known.
    pub(super) fn forget_changes(&mut self, known: &mut Known, span: Span) {
        if known.0.is_empty() {
            return;
        }
        let (assigned, names) = (self.usage.assigned_in(span, self.depth()), &self.project.code.fields.names);
        let is_outer = |root| self.usage.variable(root).depth != self.depth();
        known.keep(|subject| {
            !subject.root.is_some_and(|root| {
                assigned.contains(&root) || is_outer(root) && self.scoping.symbol_is_mutated(root)
            }) && !subject
                .fields()
                .iter()
                .any(|&field| self.usage.writes_member(span, &names[field], self.is_of_request(subject)))
        });
    }

    /// Any object may be the one whose field is known. `None` is an unknown key, which is not taken to hit a request.
    pub(super) fn forget_field(&mut self, field: Option<Symbol>) {
        let mut known = std::mem::take(&mut self.environment().known);
        known.keep(|subject| match field {
            Some(field) => !subject.fields().contains(&field),
            None => subject.fields().is_empty() || self.is_of_request(subject),
        });
        let function = self.function();
        function.environment.known = known;
        function.changes += 1;
        function.links.note_write(field, function.changes);
    }

    /// After `req.url = "/"` or `body.n = Number(body.n)`, the member is only what the program writes.
    pub(super) fn note_overwrite(&mut self, target: &AssignmentTarget<'_>, value: Operand) {
        let Some(member) = target.as_member_expression().filter(|_| self.project.has_validators) else {
            return;
        };
        let (Some(owner), Some(name)) = (self.subject(member.object()), member.static_property_name()) else {
            return;
        };
        let may_be_tainted = |root| {
            let variable = self.usage.variable(root);
            variable.is_parameter || variable.copies_a_member
        };
        if owner.root.is_some_and(may_be_tainted)
            && let Some(subject) = owner.member(self.key(name))
        {
            let test = self.builder().test(Test::Written(value));
            self.environment().known.set(subject, test);
        }
    }

    /// A call that gets a request may put the client's data back into it.
    pub(super) fn forget_overwrites(&mut self, arguments: &[Argument<'_>]) {
        if self.environment().known.0.is_empty() {
            return;
        }
        let given: Vec<_> =
            arguments.iter().filter_map(|argument| self.subject(argument.as_expression()?)).collect();
        let mut known = std::mem::take(&mut self.environment().known);
        known.0.retain(|(subject, test)| {
            !(self.is_of_request(subject)
                && given.contains(&Subject::of(subject.root))
                && matches!(self.open[self.depth()].builder.function.test(*test), Some(Test::Written(_))))
        });
        self.environment().known = known;
    }

    pub(super) fn is_of_request(&self, subject: &Subject) -> bool {
        subject.root.is_some_and(|root| self.usage.variable(root).is_parameter)
            && subject.fields().first().is_some_and(|&field| self.project.library.is_source_member(field))
    }

    pub(super) fn subject(&mut self, expression: &Expression<'_>) -> Option<Subject> {
        self.subject_within(expression, MAX_FIELDS)
    }

    fn subject_within(&mut self, expression: &Expression<'_>, fields: usize) -> Option<Subject> {
        match expression.get_inner_expression() {
            Expression::Identifier(name) => Some(Subject::of(Some(self.symbol(name)?))),
            Expression::ThisExpression(_) => Some(Subject::of(None)),
            other => {
                let member = other.get_member_expr()?;
                let name = member.static_property_name()?;
                self.subject_within(member.object(), fields.checked_sub(1)?)?.member(self.key(name))
            }
        }
    }
}
