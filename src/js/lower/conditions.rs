//! Conditions, and what they show about a value on the branch where they hold.

use oxc_ast::ast::*;

use super::Lowerer;
use super::forms::{
    equated, is_constant, is_own_key_test, means_found, method_name, names_a_folder, only_matches_words,
    tested_for_prefix, tested_for_text,
};
use super::guards::Guard;
use super::idioms::HOLE;
use super::variables::Environment;
use crate::base::deeper;
use crate::js::code::{Operand, Verdict};
use crate::js::fields;

const SETTINGS: [&str; 4] = ["config", "options", "opts", "settings"];

impl Lowerer<'_, '_> {
    pub(super) fn branch<T>(
        &mut self,
        test: &Expression<'_>,
        then: impl FnOnce(&mut Self) -> T,
        otherwise: impl FnOnce(&mut Self) -> T,
    ) -> [T; 2] {
        let (_, when_false) = self.condition(test);
        self.builder().open(false);
        let first = self.skippable(then);
        self.builder().function.control.end_arm();
        let after_first = self.switch_to(when_false);
        let second = self.skippable(otherwise);
        self.builder().function.control.close();
        self.merge(after_first);
        [first, second]
    }

    /// Lowers a test and goes on where it is true. Gives its value, and what is known where it is false.
    pub(super) fn condition(&mut self, test: &Expression<'_>) -> (Operand, Environment) {
        match test.get_inner_expression() {
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                let (_, when_false) = deeper(|| self.condition(&not.argument));
                (Operand::TEXT, self.switch_to(when_false))
            }
            Expression::LogicalExpression(logical) if logical.operator != LogicalOperator::Coalesce => {
                deeper(|| self.logical_condition(logical))
            }
            test => {
                let (value, guard) = self.tested(test);
                let mut when_false = self.environment().clone();
                if let Some((subject, guard, holds_if)) = guard {
                    if !holds_if {
                        when_false = self.switch_to(when_false);
                    }
                    self.narrow(subject, guard);
                    if !holds_if {
                        when_false = self.switch_to(when_false);
                    }
                }
                (value, when_false)
            }
        }
    }

    fn logical_condition(&mut self, logical: &LogicalExpression<'_>) -> (Operand, Environment) {
        let (left, left_false) = self.condition(&logical.left);
        if logical.operator == LogicalOperator::And {
            // The left value is the result only if it is falsy, and then it has nothing to carry.
            let (right, right_false) = self.skippable(|lowerer| lowerer.condition(&logical.right));
            return (right, self.merged(left_false, right_false));
        }
        let left_true = self.switch_to(left_false);
        let (right, right_false) = self.skippable(|lowerer| lowerer.condition(&logical.right));
        self.merge(left_true);
        (self.at(logical.span).either(left, right), right_false)
    }

    /// What is known on entering the `case` with this test.
    pub(super) fn case(&mut self, discriminant: &Expression<'_>, test: &Expression<'_>) -> Environment {
        let value = self.expression(test);
        let unmatched = self.environment().clone();
        if is_constant(test) {
            self.narrow(discriminant, Guard::Harmless);
        } else if self.is_named_constant(test) {
            self.narrow(discriminant, Guard::Among(value));
        }
        self.switch_to(unmatched)
    }

    /// Lowers a test. If it is a guard, also gives what it is about, and for which outcome it holds.
    fn tested<'e, 'a>(
        &mut self,
        test: &'e Expression<'a>,
    ) -> (Operand, Option<(&'e Expression<'a>, Guard, bool)>) {
        match test {
            Expression::CallExpression(call)
                if let [table, key] = &call.arguments[..]
                    && is_own_key_test(call)
                    && let (Some(table), Some(key)) = (table.as_expression(), key.as_expression()) =>
            {
                let (table, _) = (self.expression(table), self.expression(key));
                (Operand::TEXT, Some((key, Guard::Among(self.builder().keys(table)), true)))
            }
            Expression::CallExpression(call)
                if method_name(call) == Some("match")
                    && call
                        .arguments
                        .first()
                        .and_then(Argument::as_expression)
                        .is_some_and(|pattern| self.is_word_pattern(pattern)) =>
            {
                let text = call.callee.get_member_expr().map(MemberExpression::object);
                (self.expression(test), text.map(|text| (text, Guard::Harmless, true)))
            }
            Expression::BinaryExpression(lookup) if lookup.operator == BinaryOperator::In => {
                self.expression(&lookup.left);
                let table = self.expression(&lookup.right);
                (Operand::TEXT, Some((&lookup.left, Guard::Among(self.builder().keys(table)), true)))
            }
            Expression::CallExpression(call)
                if let Some(subject) = call.arguments.first().and_then(Argument::as_expression) =>
            {
                let (result, receiver) = self.call_with_receiver(call);
                if let Expression::Identifier(name) = &call.callee
                    && ["isNaN", "isFinite"].contains(&name.name.as_str())
                    && self.symbol(name).is_none()
                {
                    return (result, Some((subject, Guard::Harmless, name.name == "isFinite")));
                }
                let owner = call.callee.as_member_expression().map(MemberExpression::object);
                let guard = match method_name(call) {
                    Some("startsWith") => {
                        let guard = Guard::StartsWith(
                            result,
                            self.builder().first_argument(result).unwrap_or_default(),
                        );
                        return (
                            result,
                            owner.filter(|_| names_a_folder(subject)).map(|text| (text, guard, true)),
                        );
                    }
                    Some("hasOwnProperty") => Guard::Among(self.builder().keys(receiver)),
                    Some("includes" | "has") => self.among(receiver),
                    Some("test") if owner.is_some_and(|pattern| self.is_word_pattern(pattern)) => {
                        Guard::Harmless
                    }
                    _ => Guard::Passed(result, Verdict::True),
                };
                (result, Some((subject, guard, true)))
            }
            Expression::BinaryExpression(comparison) => {
                let (left, right) =
                    (comparison.left.get_inner_expression(), comparison.right.get_inner_expression());
                let is_equality =
                    matches!(comparison.operator, BinaryOperator::StrictEquality | BinaryOperator::Equality);
                if let Some((text, prefix)) =
                    tested_for_prefix(left, right).filter(|_| comparison.operator.is_equality())
                    && self.project.has_validators
                    && self.subject(text).is_some()
                    && (prefix.is_literal() && names_a_folder(prefix) || self.subject(prefix).is_some())
                {
                    let (result, value) = (self.expression(test), self.expression(text));
                    let starts_with = self.get_member(value, "startsWith", comparison.span);
                    let prefix = self.expression(prefix);
                    let call = self.implied_call([starts_with, value], &[prefix]);
                    return (result, Some((text, Guard::StartsWith(call, prefix), is_equality)));
                }
                if let Expression::CallExpression(call) = left
                    && let (Some("indexOf"), Some(is_found)) =
                        (method_name(call), means_found(comparison.operator, right))
                    && let Some(subject) = call.arguments.first().and_then(Argument::as_expression)
                {
                    let (_, receiver) = self.call_with_receiver(call);
                    return (Operand::TEXT, Some((subject, self.among(receiver), is_found)));
                }
                let subject = equated(left, right)
                    .or_else(|| equated(right, left))
                    .filter(|_| comparison.operator.is_equality());
                let result = self.expression(test);
                let named = [(left, right), (right, left)].into_iter().find(|(tested, other)| {
                    self.is_named_constant(other) || self.is_request_against_name(tested, other)
                });
                let guard = match (subject, named.filter(|_| comparison.operator.is_equality())) {
                    (Some(subject), _) => Some((subject, Guard::Harmless)),
                    (None, Some((subject, other))) => Some((subject, Guard::Among(self.expression(other)))),
                    (None, None) => tested_for_text(left, right)
                        .or_else(|| tested_for_text(right, left))
                        .filter(|_| comparison.operator.is_equality() && self.project.has_validators)
                        .map(|subject| (subject, Guard::Text)),
                };
                (result, guard.map(|(subject, guard)| (subject, guard, is_equality)))
            }
            _ => (self.expression(test), None),
        }
    }

    fn among(&mut self, collection: Operand) -> Guard {
        let builder = self.builder();
        let (elements, keys) =
            (builder.read(collection, fields::NUMBERED), builder.read(collection, fields::MAP_KEY));
        Guard::Among(builder.either(elements, keys))
    }

    /// Whether it is a regular expression that lets only plain words through.
    fn is_word_pattern(&self, pattern: &Expression<'_>) -> bool {
        match pattern.get_inner_expression() {
            Expression::RegExpLiteral(literal) => only_matches_words(literal),
            Expression::Identifier(name) => {
                self.symbol(name).is_some_and(|symbol| self.usage.variable(symbol).is_word_pattern)
            }
            _ => false,
        }
    }

    /// `LIMIT`, `Colour.Red` or `config.root`. What equals it gets its taint, so a wrong guess loses nothing.
    fn is_named_constant(&self, expression: &Expression<'_>) -> bool {
        let expression = expression.get_inner_expression();
        let root = match expression {
            Expression::StaticMemberExpression(member) => &member.object,
            _ => expression,
        };
        let Expression::Identifier(name) = root else { return false };
        let is_text = || {
            self.symbol(name)
                .and_then(|symbol| self.usage.outline(symbol))
                .is_some_and(|text| !text.contains(HOLE))
        };
        name.name.starts_with(char::is_uppercase) || SETTINGS.contains(&name.name.as_str()) || is_text()
    }

    /// `req.url === root`. As above, the request's member gets the taint of the other side.
    fn is_request_against_name(&mut self, tested: &Expression<'_>, other: &Expression<'_>) -> bool {
        other.is_identifier_reference()
            && self.subject(tested).is_some_and(|subject| self.is_of_request(&subject))
    }
}
