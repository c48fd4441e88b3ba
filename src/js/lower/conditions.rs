//! Conditions, and what they show about a value on the branch where they hold.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::GetSpan;

use super::Lowerer;
use super::idioms::{HOLE, WORD_RANGES};
use super::variables::Environment;
use crate::base::{Symbol, deeper};
use crate::js::code::{Filter, Operand, Shape};
use crate::js::fields;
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
    /// It is one of these values.
    Among(Operand),
    /// It was the argument of this call, which returned true. The policy says whether that cleans it.
    Passed(Operand),
    /// It is clean for the rules that name this idiom.
    Idiom(PathId),
}

const MAX_SUBJECT_FIELDS: usize = 6;
const MAX_GUARDED: usize = 16;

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

    /// A value that was just read, as the guards on it leave it.
    pub(super) fn as_guarded(&mut self, expression: &Expression<'_>, value: Operand) -> Operand {
        if self.environment().guarded.is_empty() {
            return value;
        }
        let Some(subject) = self.subject(expression) else { return value };
        let guards: Vec<_> = self
            .environment()
            .guarded
            .iter()
            .filter(|(known, _)| *known == subject)
            .map(|&(_, guard)| guard)
            .collect();
        guards.into_iter().fold(value, |value, guard| self.guarded(value, guard))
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
                        return (result, owner.map(|text| (text, Guard::Passed(result), true)));
                    }
                    Some("hasOwnProperty") => Guard::Among(self.builder().keys(receiver)),
                    Some("includes" | "has") => self.among(receiver),
                    Some("test") if owner.is_some_and(|pattern| self.is_word_pattern(pattern)) => {
                        Guard::Harmless
                    }
                    _ => Guard::Passed(result),
                };
                (result, Some((subject, guard, true)))
            }
            Expression::BinaryExpression(comparison) => {
                let (left, right) =
                    (comparison.left.get_inner_expression(), comparison.right.get_inner_expression());
                if let Expression::CallExpression(call) = left
                    && let (Some("indexOf"), Some(is_found)) =
                        (method_name(call), means_found(comparison.operator, right))
                    && let Some(subject) = call.arguments.first().and_then(Argument::as_expression)
                {
                    let (_, receiver) = self.call_with_receiver(call);
                    return (Operand::TEXT, Some((subject, self.among(receiver), is_found)));
                }
                let is_equality =
                    matches!(comparison.operator, BinaryOperator::StrictEquality | BinaryOperator::Equality);
                let subject = equated(left, right)
                    .or_else(|| equated(right, left))
                    .filter(|_| comparison.operator.is_equality());
                let result = self.expression(test);
                let named = [(left, right), (right, left)]
                    .into_iter()
                    .find(|(_, other)| self.is_named_constant(other));
                let guard = match (subject, named.filter(|_| comparison.operator.is_equality())) {
                    (Some(subject), _) => Some((subject, Guard::Harmless)),
                    (None, Some((subject, other))) => Some((subject, Guard::Among(self.expression(other)))),
                    (None, None) => None,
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

    /// `LIMIT` or `Colour.Red`. What equals it gets its taint, so a wrong guess loses nothing.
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
        name.name.starts_with(char::is_uppercase) || is_text()
    }

    fn narrow(&mut self, expression: &Expression<'_>, guard: Guard) {
        self.at(expression.span());
        let mut shown =
            if matches!(guard, Guard::Passed(_)) { Vec::new() } else { self.guards_through_host(expression) };
        shown.extend(self.subject(expression).map(|subject| (subject, guard)));
        shown.into_iter().for_each(|(subject, guard)| self.narrow_subject(subject, guard));
    }

    fn narrow_subject(&mut self, subject: Subject, guard: Guard) {
        if let Some(slot) =
            subject.root.filter(|_| subject.fields.is_empty()).and_then(|symbol| self.slot(symbol))
        {
            let value = self.environment().get(slot);
            let narrowed = self.guarded(value, guard);
            self.environment().set(slot, narrowed);
        } else if self.environment().guarded.len() < MAX_GUARDED {
            self.environment().guarded.push((subject, guard));
        }
    }

    fn guarded(&mut self, value: Operand, guard: Guard) -> Operand {
        if value.local_index().is_none() || matches!(guard, Guard::Passed(_)) && !self.project.has_validators
        {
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
        let guarded = builder.operation(Operand::NOTHING);
        builder.filter(value, guarded, Filter::All);
        match guard {
            Guard::Harmless | Guard::Idiom(_) => {}
            Guard::Among(members) => builder.derive(members, guarded),
            Guard::Passed(call) => {
                builder.derive(value, guarded);
                builder.function.validated.push([call, guarded]);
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

/// `/^[\w-]+$/` and the like: anchored, and with nothing that matches a quote, a slash, a dot or a space.
pub(super) fn only_matches_words(literal: &RegExpLiteral<'_>) -> bool {
    let Some(inside) = literal.regex.pattern.text.strip_prefix('^').and_then(|rest| rest.strip_suffix('$'))
    else {
        return false;
    };
    // A `|` outside all groups would free one side from its anchor, and in a class it is a character.
    let (mut groups, mut is_in_class) = (0, false);
    for character in inside.chars() {
        match character {
            '[' | ']' => is_in_class = character == '[',
            '(' | ')' | '|' | '*' | '?' | '{' | '}' if is_in_class => return false,
            '(' => groups += 1,
            ')' => groups -= 1,
            '|' if groups == 0 => return false,
            _ => {}
        }
    }
    let inside = WORD_RANGES
        .iter()
        .chain(&["-]", "[-", "}-", "(?:"])
        .fold(inside.to_owned(), |rest, plain| rest.replace(plain, ""));
    !literal.regex.flags.contains(RegExpFlags::M)
        && inside.chars().all(|rest| rest.is_ascii_alphanumeric() || "_[]{},+*?()|".contains(rest))
}

fn method_name<'a>(call: &CallExpression<'a>) -> Option<&'a str> {
    call.callee.as_member_expression()?.static_property_name()
}

/// `Object.hasOwn(table, key)` and `….hasOwnProperty.call(table, key)`.
fn is_own_key_test(call: &CallExpression<'_>) -> bool {
    let owner =
        || call.callee.as_member_expression()?.object().as_member_expression()?.static_property_name();
    method_name(call) == Some("hasOwn")
        || method_name(call) == Some("call") && owner() == Some("hasOwnProperty")
}

fn is_constant(expression: &Expression<'_>) -> bool {
    expression.is_literal() || expression.is_no_substitution_template() || expression.is_undefined()
}

/// What is harmless if the two are equal.
fn equated<'e, 'a>(side: &'e Expression<'a>, other: &Expression<'_>) -> Option<&'e Expression<'a>> {
    match (side, other) {
        (Expression::UnaryExpression(of), Expression::StringLiteral(kind))
            if of.operator == UnaryOperator::Typeof =>
        {
            ["number", "boolean", "bigint", "undefined"]
                .contains(&kind.value.as_str())
                .then_some(&of.argument)
        }
        _ => is_constant(other).then_some(side),
    }
}

/// For `indexOf(x) OPERATOR bound`: the outcome that means that `x` was found.
fn means_found(operator: BinaryOperator, bound: &Expression<'_>) -> Option<bool> {
    use BinaryOperator::*;
    let is_minus_one = matches!(bound, Expression::UnaryExpression(minus) if minus.operator == UnaryOperator::UnaryNegation && minus.argument.is_number_value(1.0));
    match operator {
        StrictInequality | Inequality | GreaterThan if is_minus_one => Some(true),
        StrictEquality | Equality if is_minus_one => Some(false),
        GreaterEqualThan if bound.is_number_0() => Some(true),
        LessThan if bound.is_number_0() => Some(false),
        _ => None,
    }
}
