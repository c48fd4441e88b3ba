//! Calls that make a string in a way that only their text shows, and no model can.

use oxc_ast::ast::*;

use super::Lowerer;
use super::forms::method_name;
use crate::js::checks::{Piece, Rewriting};
use crate::js::code::Operand;

impl Lowerer<'_, '_> {
    /// `[base, "users", id].join("/")` keeps each part in its place, as a template does.
    pub(super) fn joined_list(&mut self, call: &CallExpression<'_>) -> Option<Operand> {
        let ("join", [Argument::StringLiteral(separator)]) = (method_name(call)?, &call.arguments[..]) else {
            return None;
        };
        let Expression::ArrayExpression(list) = call.callee.as_member_expression()?.object() else {
            return None;
        };
        let parts: Option<Vec<_>> = list.elements.iter().map(ArrayExpressionElement::as_expression).collect();
        let mut pieces = Vec::new();
        for part in parts.filter(|_| self.project.has_validators)? {
            pieces.extend(
                (!pieces.is_empty() && !separator.value.is_empty())
                    .then(|| Piece::Literal(separator.value.as_str().into())),
            );
            pieces.push(Piece::Value(self.expression(part)));
        }
        Some(self.at(call.span).joined(pieces))
    }

    /// `name.slice(name.lastIndexOf("/") + 1)` has no slash, and `name.slice(name.lastIndexOf("."))` no further dot.
    pub(super) fn as_last_part(&mut self, call: &CallExpression<'_>, result: Operand) -> Operand {
        let Some(separator) = self.last_separator(call) else { return result };
        let separator = self.string(separator);
        self.at(call.span).rewritten(result, Rewriting::Cut(separator))
    }

    fn last_separator<'a>(&mut self, call: &CallExpression<'a>) -> Option<&'a str> {
        let ("slice" | "substring" | "substr", [start]) = (method_name(call)?, &call.arguments[..]) else {
            return None;
        };
        let (search, is_past) = match start.as_expression()? {
            Expression::BinaryExpression(sum)
                if sum.operator == BinaryOperator::Addition && sum.right.is_number_value(1.0) =>
            {
                (&sum.left, true)
            }
            search => (search, false),
        };
        let Expression::CallExpression(search) = search else { return None };
        let ("lastIndexOf", [Argument::StringLiteral(separator)]) =
            (method_name(search)?, &search.arguments[..])
        else {
            return None;
        };
        let [cut, searched] =
            [call, &**search].map(|call| self.subject(call.callee.as_member_expression()?.object()));
        (cut? == searched? && (is_past || separator.value == ".")).then_some(separator.value.as_str())
    }
}
