//! The ways in which tests are written.

use oxc_ast::ast::*;

use super::idioms::WORD_RANGES;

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

pub(super) fn method_name<'a>(call: &CallExpression<'a>) -> Option<&'a str> {
    call.callee.as_member_expression()?.static_property_name()
}

/// The text and the prefix, if the two sides' being equal is `startsWith`: `text.indexOf(prefix)` and 0, or
/// `text.slice(0, prefix.length)` and `prefix`.
pub(super) fn tested_for_prefix<'e, 'a>(
    left: &'e Expression<'a>,
    right: &'e Expression<'a>,
) -> Option<(&'e Expression<'a>, &'e Expression<'a>)> {
    let Expression::CallExpression(call) = left else { return None };
    let prefix = match (method_name(call)?, &call.arguments[..], right) {
        ("indexOf", [prefix], _) if right.is_number_0() => prefix.as_expression()?,
        ("slice" | "substring" | "substr", [start, end], Expression::Identifier(prefix))
            if start.as_expression()?.is_number_0()
                && end.as_expression()?.is_specific_member_access(&prefix.name, "length") =>
        {
            right
        }
        _ => return None,
    };
    Some((call.callee.as_member_expression()?.object(), prefix))
}

/// Any path can start with `/` or `..`.
pub(super) fn names_a_folder(prefix: &Expression<'_>) -> bool {
    !matches!(prefix, Expression::StringLiteral(text) if !text.value.contains(char::is_alphanumeric))
}

/// `Object.hasOwn(table, key)` and `….hasOwnProperty.call(table, key)`.
pub(super) fn is_own_key_test(call: &CallExpression<'_>) -> bool {
    let owner =
        || call.callee.as_member_expression()?.object().as_member_expression()?.static_property_name();
    method_name(call) == Some("hasOwn")
        || method_name(call) == Some("call") && owner() == Some("hasOwnProperty")
}

pub(super) fn is_constant(expression: &Expression<'_>) -> bool {
    expression.is_literal() || expression.is_no_substitution_template() || expression.is_undefined()
}

/// What is harmless if the two are equal.
pub(super) fn equated<'e, 'a>(
    side: &'e Expression<'a>,
    other: &Expression<'_>,
) -> Option<&'e Expression<'a>> {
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

/// `x` in `typeof x === "string"`.
pub(super) fn tested_for_text<'e, 'a>(
    side: &'e Expression<'a>,
    other: &Expression<'_>,
) -> Option<&'e Expression<'a>> {
    let Expression::UnaryExpression(of) = side else { return None };
    (of.operator == UnaryOperator::Typeof && other.is_specific_string_literal("string"))
        .then_some(&of.argument)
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
