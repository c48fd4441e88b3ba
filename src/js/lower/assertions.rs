//! A project's own `assert`: a function that throws unless its first argument is true.
//!
//! Which function a call runs is only known later. So a statement that gives a condition to any function notes what
//! the condition would show, and `solve/checks/` lets that count if the function asserts.

use oxc_ast::ast::*;

use super::Lowerer;
use super::forms::is_condition;
use super::links::Link;
use crate::js::checks::{Test, Verdict};
use crate::js::code::Operand;

impl Lowerer<'_, '_> {
    /// The first argument of a call that is a statement of its own, if that may be a condition.
    pub(super) fn claimed_by<'e, 'a>(&self, call: &'e CallExpression<'a>) -> Option<&'e Expression<'a>> {
        let is_wanted = self.project.has_validators && self.stated == call.span;
        let first = call.arguments.first().filter(|_| is_wanted)?.as_expression()?;
        let may_be_condition = match first.get_inner_expression() {
            // A method that is given one value, as in `list.push(make(item))`, is too common to be worth a test.
            Expression::CallExpression(_) | Expression::ComputedMemberExpression(_) => {
                call.arguments.len() > 1 || call.callee.is_identifier_reference()
            }
            other => is_condition(other),
        };
        may_be_condition.then_some(first)
    }

    /// `links` are those of the call's first argument.
    pub(super) fn note_claim(&mut self, call: Operand, links: &[Link]) {
        let before = std::mem::take(&mut self.environment().known);
        let is_true = self.builder().test(Test::Outcome(Verdict::True));
        self.show_by_links(links, is_true);
        let if_true = std::mem::replace(&mut self.environment().known, before.clone());
        for (subject, test) in if_true.all() {
            let asserted = self.builder().test(Test::Asserted(call, test));
            let all = self.builder().both(before.get(&subject), asserted);
            self.environment().known.set(subject, all);
        }
    }
}

/// Whether the body starts with `if (!first) throw …`, or is `if (first) return;` and then ends in a `throw`.
pub(super) fn asserts(parameters: &FormalParameters<'_>, body: &FunctionBody<'_>) -> bool {
    let first = parameters.items.first().filter(|first| first.initializer.is_none());
    let (Some(first), [Statement::IfStatement(check), rest @ ..]) =
        (first.and_then(|first| first.pattern.get_binding_identifier()), &body.statements[..])
    else {
        return false;
    };
    match check.test.get_inner_expression() {
        Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
            not.argument.is_specific_id(&first.name) && always_throws(std::slice::from_ref(&check.consequent))
        }
        test => test.is_specific_id(&first.name) && check.alternate.is_none() && always_throws(rest),
    }
}

fn always_throws(statements: &[Statement<'_>]) -> bool {
    let is_plain = |statement: &Statement<'_>| {
        matches!(statement, Statement::ExpressionStatement(_) | Statement::VariableDeclaration(_))
    };
    match statements.iter().find(|statement| !is_plain(statement)) {
        Some(Statement::BlockStatement(block)) => crate::base::deeper(|| always_throws(&block.body)),
        other => matches!(other, Some(Statement::ThrowStatement(_))),
    }
}
