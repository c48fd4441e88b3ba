//! The ways in which tests are written.

use oxc_ast::ast::*;

use crate::js::checks::Test;

pub(super) fn method_name<'a>(call: &CallExpression<'a>) -> Option<&'a str> {
    call.callee.as_member_expression()?.static_property_name()
}

/// `text` in `text.slice(0, prefix.length) === prefix`.
pub(super) fn tested_for_prefix<'e, 'a>(
    side: &'e Expression<'a>,
    prefix: &Expression<'_>,
) -> Option<&'e Expression<'a>> {
    let Expression::CallExpression(call) = side else { return None };
    let ("slice" | "substring" | "substr", [start, _]) = (method_name(call)?, &call.arguments[..]) else {
        return None;
    };
    let is_start = start.as_expression()?.is_number_0() && !matches!(prefix, Expression::CallExpression(_));
    is_start.then_some(call.callee.as_member_expression()?.object())
}

/// `Object.hasOwn(table, key)` and `….hasOwnProperty.call(table, key)`.
pub(super) fn is_own_key_test(call: &CallExpression<'_>) -> bool {
    let owner =
        || call.callee.as_member_expression()?.object().as_member_expression()?.static_property_name();
    method_name(call) == Some("hasOwn")
        || method_name(call) == Some("call") && owner() == Some("hasOwnProperty")
}

/// Whether its operator makes it a condition, as `!`, `&&` and `===` do.
pub(super) fn is_condition(expression: &Expression<'_>) -> bool {
    match expression {
        Expression::LogicalExpression(logical) => logical.operator != LogicalOperator::Coalesce,
        Expression::UnaryExpression(not) => not.operator == UnaryOperator::LogicalNot,
        Expression::BinaryExpression(binary) => !binary.operator.is_numeric_or_string_binary_operator(),
        _ => false,
    }
}

pub(super) fn is_constant(expression: &Expression<'_>) -> bool {
    expression.is_literal() || expression.is_no_substitution_template() || expression.is_undefined()
}

/// `x` in `typeof x === "…"`, and what holds for it where that is true, and where it is false.
pub(super) fn of_type<'e, 'a>(
    side: &'e Expression<'a>,
    other: &Expression<'_>,
) -> Option<(&'e Expression<'a>, [Option<Test>; 2])> {
    let (Expression::UnaryExpression(of), Expression::StringLiteral(kind)) = (side, other) else {
        return None;
    };
    let tests = match kind.value.as_str() {
        "number" | "boolean" | "bigint" | "undefined" => [Some(Test::Harmless), None],
        "string" => [Some(Test::Text), None],
        "object" => [None, Some(Test::Text)],
        _ => [None, None],
    };
    (of.operator == UnaryOperator::Typeof).then_some((&of.argument, tests))
}

/// For `indexOf(x) OPERATOR bound`: the outcome that means that `x` was found.
pub(super) fn means_found(operator: BinaryOperator, bound: &Expression<'_>) -> Option<bool> {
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
