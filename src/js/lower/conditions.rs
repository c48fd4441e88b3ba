//! Conditions, and what they show on each of their branches.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::forms::{is_condition, is_own_key_test, means_found, method_name, of_type, tested_for_prefix};
use super::known::Known;
use super::links::Link;
use super::variables::Environment;
use crate::base::deeper;
use crate::js::checks::{Check, Test, TestId, Verdict};
use crate::js::code::Operand;
use crate::js::fields;

/// These are true if their callback is for some element.
const SEARCHES: [&str; 3] = ["some", "find", "findLast"];

/// An expression in a test, and what holds for it where the test is true, and where it is false.
type Shown<'e, 'a> = (&'e Expression<'a>, [TestId; 2]);

impl Lowerer<'_, '_> {
    pub(super) fn branch<T>(
        &mut self,
        test: &Expression<'_>,
        then: impl FnOnce(&mut Self) -> T,
        otherwise: impl FnOnce(&mut Self) -> T,
    ) -> [T; 2] {
        let (_, when_false, before) = self.condition_from(test);
        let starts = [self.environment().known.clone(), when_false.known.clone()];
        self.builder().open(false);
        let first = self.skippable(then);
        self.builder().function.control.end_arm();
        let mut after_first = self.switch_to(when_false);
        let second = self.skippable(otherwise);
        self.builder().function.control.close();
        // A test that has come out either way shows nothing.
        let after_second = self.environment();
        if let Some(before) = before.filter(|_| !after_first.is_dead && !after_second.is_dead) {
            for (subject, test) in
                starts[0].all().filter(|(subject, _)| starts[1].get(subject) != TestId::NONE)
            {
                if after_first.known.get(&subject) == test
                    && after_second.known.get(&subject) == starts[1].get(&subject)
                {
                    after_first.known.set(subject, before.get(&subject));
                    after_second.known.set(subject, before.get(&subject));
                }
            }
        }
        self.merge(after_first);
        [first, second]
    }

    /// Lowers a condition for its value, and goes on from both outcomes. `inspect` gets what is known where it is false.
    pub(super) fn either_way(
        &mut self,
        test: &Expression<'_>,
        inspect: impl FnOnce(&mut Self, &mut Environment, Option<&Known>),
    ) -> Operand {
        let (value, mut when_false, before) = self.condition_from(test);
        inspect(self, &mut when_false, before.as_ref());
        match before {
            Some(before) => self.environment().known = before,
            None => self.merge(when_false),
        }
        value
    }

    /// Lowers what a variable is about to be assigned.
    pub(super) fn linked(&mut self, expression: &Expression<'_>) -> (Operand, Vec<Link>) {
        let inner = expression.get_inner_expression();
        let is_condition = is_condition(inner) || searching_callback(inner).is_some();
        if !is_condition || matches!(expression, Expression::TSAsExpression(_)) {
            return (self.expression(expression), self.links(expression));
        }
        let mut links = Vec::new();
        let value = self.either_way(expression, |lowerer, when_false, before| {
            let when_true = lowerer.environment().known.clone();
            links = before.map_or(Vec::new(), |before| {
                lowerer.links_by_branch(before, [&when_true, &when_false.known])
            });
        });
        links.extend(self.links(expression));
        (value, links)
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
                let (value, shown) = self.tested(test);
                let untested = self.environment().clone();
                shown.iter().for_each(|&(expression, [_, test])| self.show(expression, test));
                let search = self.search_of(test);
                search.iter().for_each(|(closure, [_, known])| self.show_search(*closure, known, true));
                let when_false = self.switch_to(untested);
                shown.iter().for_each(|&(expression, [test, _])| self.show(expression, test));
                search.iter().for_each(|(closure, [known, _])| self.show_search(*closure, known, false));
                (value, when_false)
            }
        }
    }

    /// What is known on entering the `case` with this test. The lowering goes on where it does not match.
    pub(super) fn case(&mut self, discriminant: &Expression<'_>, test: &Expression<'_>) -> Environment {
        let value = self.expression(test);
        let ([equal, other], untested) = (self.compared_with(test, value), self.environment().clone());
        self.show(discriminant, equal);
        let matched = self.switch_to(untested);
        self.show(discriminant, other);
        matched
    }

    /// As `condition`. If that assigns nothing, it also gives what was known before.
    fn condition_from(&mut self, test: &Expression<'_>) -> (Operand, Environment, Option<Known>) {
        let (before, changes) = (self.environment().known.clone(), self.function().changes);
        let (value, when_false) = self.condition(test);
        (value, when_false, (self.function().changes == changes).then_some(before))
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

    /// Lowers a test that is not made of others.
    fn tested<'e, 'a>(&mut self, test: &'e Expression<'a>) -> (Operand, Vec<Shown<'e, 'a>>) {
        match test {
            Expression::CallExpression(call)
                if let [table, key] = &call.arguments[..]
                    && is_own_key_test(call)
                    && let (Some(table), Some(key)) = (table.as_expression(), key.as_expression()) =>
            {
                let (table, _) = (self.expression(table), self.expression(key));
                (Operand::TEXT, vec![(key, self.among_keys(table, Check::Among))])
            }
            Expression::BinaryExpression(lookup) if lookup.operator == BinaryOperator::In => {
                let (_, table) = (self.expression(&lookup.left), self.expression(&lookup.right));
                // That is true of `__proto__` too, which only a rule with a language can tell from other words.
                let check = if self.project.has_validators { Check::KeyOf } else { Check::Among };
                (Operand::TEXT, vec![(&lookup.left, self.among_keys(table, check))])
            }
            Expression::BinaryExpression(comparison)
                if !comparison.operator.is_numeric_or_string_binary_operator() =>
            {
                (Operand::TEXT, self.comparison(comparison))
            }
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::BitwiseNot => (
                self.expression(test),
                vec![(&not.argument, self.outcomes([Verdict::Found, Verdict::Missing]))],
            ),
            _ => {
                let value = self.expression(test);
                (
                    value,
                    vec![(
                        test,
                        [Test::Outcome(Verdict::True), Test::Falsy].map(|test| self.builder().test(test)),
                    )],
                )
            }
        }
    }

    fn comparison<'e, 'a>(&mut self, comparison: &'e BinaryExpression<'a>) -> Vec<Shown<'e, 'a>> {
        let (left, right) = (comparison.left.get_inner_expression(), comparison.right.get_inner_expression());
        let values = [self.expression(&comparison.left), self.expression(&comparison.right)];
        if let Some(is_found) = means_found(comparison.operator, right) {
            let [found, missing] = self.outcomes([Verdict::Found, Verdict::Missing]);
            return vec![(left, if is_found { [found, missing] } else { [missing, found] })];
        }
        if !comparison.operator.is_equality() {
            // A text that is no number is neither less nor greater than one.
            let sides = [(left, right), (right, left)].into_iter();
            let numbers =
                sides.filter(|(_, bound)| comparison.operator.is_compare() && bound.is_number_literal());
            return numbers
                .map(|(side, _)| (side, [self.builder().test(Test::Harmless), TestId::NONE]))
                .collect();
        }
        let mut shown = Vec::new();
        for (side, other, value) in [(left, right, values[1]), (right, left, values[0])] {
            if let Some((operand, tests)) = of_type(side, other) {
                shown.push((
                    operand,
                    tests.map(|test| test.map_or(TestId::NONE, |test| self.builder().test(test))),
                ));
            } else if let Some(text) = tested_for_prefix(side, other) {
                shown
                    .push((text, [self.builder().test(Test::Against(Check::Starting, value)), TestId::NONE]));
            } else if !side.is_literal() {
                shown.push((side, self.compared_with(other, value)));
            }
        }
        if matches!(comparison.operator, BinaryOperator::StrictInequality | BinaryOperator::Inequality) {
            shown.iter_mut().for_each(|(_, tests)| tests.reverse());
        }
        shown
    }

    /// What holds for a value that equals this other one, and for a value that does not.
    fn compared_with(&mut self, other: &Expression<'_>, value: Operand) -> [TestId; 2] {
        let verdicts = match other.get_inner_expression() {
            Expression::BooleanLiteral(literal) if literal.value => [Verdict::True, Verdict::False],
            Expression::BooleanLiteral(_) => [Verdict::False, Verdict::True],
            empty if empty.is_null_or_undefined() => [Verdict::False, Verdict::True],
            zero if zero.is_number_0() => [Verdict::Zero, Verdict::NotZero],
            Expression::StringLiteral(text)
                if text.value.len() == 1 || ["..", "__proto__"].contains(&text.value.as_str()) =>
            {
                return [Test::Harmless, Test::Against(Check::OtherThan, value)]
                    .map(|test| self.builder().test(test));
            }
            _ if value.local_index().is_none() => return [self.builder().test(Test::Harmless), TestId::NONE],
            _ => return [self.builder().test(Test::Against(Check::Equal, value)), TestId::NONE],
        };
        let ([equal, other], harmless) = (self.outcomes(verdicts), self.builder().test(Test::Harmless));
        [self.builder().both(harmless, equal), other]
    }

    fn outcomes(&mut self, verdicts: [Verdict; 2]) -> [TestId; 2] {
        verdicts.map(|verdict| self.builder().test(Test::Outcome(verdict)))
    }

    fn among_keys(&mut self, table: Operand, check: Check) -> [TestId; 2] {
        let mut keys = self.builder().taint_of_keys(table);
        if check == Check::Among && self.project.has_validators {
            // An assignment does not make this key an object's own.
            let prototype = self.constant(fields::PROTO);
            let is_own = self.builder().test(Test::Against(Check::OtherThan, prototype));
            keys = self.builder().checked(keys, is_own);
        }
        [Test::Against(check, keys), Test::Against(Check::NoKeyOf, table)]
            .map(|test| self.builder().test(test))
    }

    /// The callback of a search that was just lowered, and what is known where that returns true, and false.
    fn search_of(&mut self, test: &Expression<'_>) -> Option<(Operand, [Known; 2])> {
        let callback = searching_callback(test)?;
        self.last_closure.take_if(|(span, ..)| *span == callback).map(|(_, closure, known)| (closure, known))
    }

    /// Where `hosts.some((host) => url.startsWith(host))` is true, so is what its callback has tested.
    /// Where it is false, the callback has been false for all elements.
    fn show_search(&mut self, closure: Operand, known: &Known, is_for_all: bool) {
        for (subject, test) in known.all() {
            let test = self.builder().test(Test::InClosure(closure, test));
            let test = if is_for_all { self.builder().test(Test::ForAll(test)) } else { test };
            self.learn_with_links(subject, test);
        }
    }
}

fn searching_callback(test: &Expression<'_>) -> Option<Span> {
    let Expression::CallExpression(call) = test else { return None };
    let is_search = method_name(call).is_some_and(|name| SEARCHES.contains(&name));
    call.arguments.first().filter(|_| is_search).map(GetSpan::span)
}
