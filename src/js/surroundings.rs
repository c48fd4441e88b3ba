//! What the syntax says about a place: where the expression there ends, and which routes and functions it is in.

use std::collections::BTreeMap;

use oxc_ast::AstKind;
use oxc_ast::ast::{Argument, Expression, ObjectExpression};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};

use super::with_tree;
use crate::text::Source;

/// A name that is longer, such as a chain of calls, is cut to its end.
const MAX_NAME_BYTES: usize = 80;

#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub(crate) end: Option<usize>,
    /// From the outermost, such as `register > app.get /users`.
    pub(crate) within: String,
}

struct Finder<'f> {
    text: &'f str,
    places: BTreeMap<u32, Surroundings>,
}

impl Surroundings {
    pub(crate) fn of(source: &Source, offsets: impl Iterator<Item = u32>) -> BTreeMap<u32, Self> {
        let mut finder =
            Finder { text: source.text(), places: offsets.map(|offset| (offset, Self::default())).collect() };
        let _ = with_tree(source, |_, program| finder.visit_program(program));
        finder.places
    }
}

impl Finder<'_> {
    /// The outermost expression that starts at a place comes first.
    fn ends(&mut self, starts: std::ops::Range<u32>, end: u32) {
        self.places.range_mut(starts).for_each(|(_, place)| _ = place.end.get_or_insert(end as usize));
    }

    fn names(&mut self, around: Span, name: &str) {
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        for (_, place) in self.places.range_mut(around.start..around.end) {
            place.within += if place.within.is_empty() { "" } else { " > " };
            place.within += &name[name.ceil_char_boundary(name.len().saturating_sub(MAX_NAME_BYTES))..];
        }
    }

    /// `app.get("/users", handler)`. Of a chain such as `app.route("/users").get(…).post(…)`, only this link and the first count.
    fn route(&self, callee: &Expression<'_>, first: Option<&Argument<'_>>) -> String {
        let mut root = callee;
        let mut path = first.and_then(text_of);
        while let Some(member) = root.get_member_expr() {
            root = member.object();
            while let Expression::CallExpression(link) = root {
                let is_route = link.callee.get_member_expr().and_then(|member| member.static_property_name())
                    == Some("route");
                path = path.or(link.arguments.first().and_then(text_of).filter(|_| is_route));
                root = &link.callee;
            }
        }
        let method = callee.get_member_expr().and_then(|member| member.static_property_name());
        let owner = root.get_identifier_reference().map(|name| name.name.as_str());
        let name = owner.into_iter().chain(method).collect::<Vec<_>>().join(".");
        path.map_or(String::new(), |path| format!("{name} {}", unquoted(path.source_text(self.text))))
    }

    /// `{ method: "GET", url: "/users", handler }`
    fn described_route(&self, object: &ObjectExpression<'_>) -> String {
        let properties = object.properties.iter().filter_map(|property| property.as_property());
        let wanted = properties.filter(|property| {
            property.value.is_string_literal()
                && ["method", "url", "path"].iter().any(|key| property.key.is_specific_static_name(key))
        });
        wanted
            .map(|property| unquoted(property.value.span().source_text(self.text)))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl<'a> Visit<'a> for Finder<'_> {
    fn visit_expression(&mut self, expression: &Expression<'a>) {
        let span = expression.span();
        if self.places.range(span.start..span.end).next().is_some() {
            self.ends(span.start..span.start + 1, span.end);
            walk::walk_expression(self, expression);
        }
    }

    fn enter_node(&mut self, node: AstKind<'a>) {
        let text = self.text;
        let written = |span: Span| span.source_text(text).to_owned();
        let name = match node {
            AstKind::Function(function) => function.id.as_ref().map(|id| written(id.span)),
            AstKind::Class(class) => class.id.as_ref().map(|id| written(id.span)),
            AstKind::MethodDefinition(method) => Some(written(method.key.span())),
            AstKind::PropertyDefinition(field) => Some(written(field.key.span())),
            AstKind::ObjectProperty(property) => {
                has_function(&property.value).then(|| written(property.key.span()))
            }
            AstKind::VariableDeclarator(variable) => {
                variable.init.as_ref().is_some_and(has_function).then(|| written(variable.id.span()))
            }
            AstKind::AssignmentExpression(assignment) => {
                has_function(&assignment.right).then(|| written(assignment.left.span()))
            }
            AstKind::ObjectExpression(object) => {
                let has_handler = object
                    .properties
                    .iter()
                    .filter_map(|one| one.as_property())
                    .any(|one| has_function(&one.value));
                has_handler.then(|| self.described_route(object))
            }
            _ => None,
        };
        name.filter(|name| !name.is_empty()).inspect(|name| self.names(node.span(), name));
        if let AstKind::CallExpression(call) = node {
            for handler in
                call.arguments.iter().filter_map(Argument::as_expression).filter(|one| has_function(one))
            {
                let route = self.route(&call.callee, call.arguments.first());
                Some(route)
                    .filter(|route| !route.is_empty())
                    .inspect(|route| self.names(handler.span(), route));
            }
        }
    }

    /// A sink that is a write or a `return` stands at the member's name or the keyword, where no expression starts.
    fn leave_node(&mut self, node: AstKind<'a>) {
        let (Span { start, end, .. }, value) = match node {
            AstKind::AssignmentExpression(assignment) => (assignment.span, assignment.right.span()),
            AstKind::ObjectProperty(property) => (property.span, property.value.span()),
            AstKind::ReturnStatement(exit) if let Some(value) = &exit.argument => (exit.span, value.span()),
            _ => return,
        };
        self.ends(start..value.start.max(start), value.end.min(end));
    }
}

/// A function, or a call that wraps one.
fn has_function(expression: &Expression<'_>) -> bool {
    match expression.get_inner_expression() {
        Expression::CallExpression(call) => {
            call.arguments.iter().filter_map(Argument::as_expression).any(Expression::is_function)
        }
        other => other.is_function(),
    }
}

fn text_of(argument: &Argument<'_>) -> Option<Span> {
    matches!(argument, Argument::StringLiteral(_) | Argument::TemplateLiteral(_) | Argument::RegExpLiteral(_))
        .then(|| argument.span())
}

fn unquoted(literal: &str) -> &str {
    literal.trim_matches(['"', '\'', '`'])
}
