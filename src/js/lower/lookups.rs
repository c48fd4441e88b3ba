//! Calls such as `await store.getUser(id)`, which a policy can name as `<awaited:get>`.

use oxc_ast::ast::{Argument, CallExpression, Expression};

use super::{Lowerer, Project};
use crate::js::library::{Move, PathId};

/// Their `find` and `get` look in what they are given.
const TOOLKITS: [&str; 4] = ["_", "lodash", "R", "async"];

/// No first word of a name is one of these, since they start with a capital.
const OTHER: &str = "Other";
const CHAINED: &str = "Chained";

impl Lowerer<'_, '_> {
    /// Whether the call is awaited or has the name of a container's method, so that it hardly wraps a function.
    pub(super) fn gives_data(&self, call: &CallExpression<'_>) -> bool {
        let Project { library, code, container, .. } = &*self.project;
        let name = call
            .callee
            .get_member_expr()
            .and_then(|member| code.fields.names.find(member.static_property_name()?));
        self.awaited == call.span
            || name.is_some_and(|name| !library.step(*container, Move::Field(name)).is_none())
    }

    /// What a call is taken for by the first word of its name. Most words count only if its answer comes later.
    pub(super) fn role_of_call(&self, call: &CallExpression<'_>, is_awaited: bool) -> Option<PathId> {
        let member = call.callee.get_member_expr();
        let is_toolkit =
            member.is_some_and(|member| TOOLKITS.iter().any(|name| member.object().is_specific_id(name)));
        let name = call.callee_name().filter(|_| !is_toolkit)?;
        // Whatever has a `then` answers with what the callback returns.
        if name == "then" && member.is_some() {
            let Project { library, code, outside, .. } = &*self.project;
            return library.step(*outside, Move::Field(code.fields.names.find(name)?)).some();
        }
        let has_callback = matches!(&call.arguments[..], [_, .., last] if is_callback(last));
        let (verb, rest) =
            name.split_at(name.find(|letter: char| !letter.is_lowercase()).unwrap_or(name.len()));
        // `findOrCreate` and `getAndSet` can answer with what they were given.
        let does_more = ["Or", "And"]
            .into_iter()
            .any(|word| rest.split(word).skip(1).any(|after| after.starts_with(char::is_uppercase)));
        let roots = [
            (
                "awaited",
                member.is_some()
                    && (is_awaited || has_callback || name == "get" && call.arguments.len() == 1),
            ),
            // A bare `get` or `find` looks in what it is given.
            ("called", !rest.is_empty()),
        ];
        let mut fitting = roots.into_iter().filter(|&(_, fits)| fits && !does_more);
        let named = |root, word: &str| self.project.library.module(&format!("{root}:{word}")).some();
        let is_waited_for = self.awaited == call.span && member.is_some() && !does_more;
        let role = fitting
            .find_map(|(root, _)| named(root, verb))
            .or_else(|| named("awaited", OTHER).filter(|_| is_waited_for))?;
        // In `await table.row(key).read()`, the receiver only says what is asked for.
        let is_chained = member.is_some_and(|member| {
matches!(member.object().get_inner_expression(), Expression::CallExpression(inner) if inner.callee.is_member_expression())
});
        let Project { library, code, .. } = &*self.project;
        let is_lookup =
            || library.model(role, None) != library.model(library.global("%unknown", &code.fields), None);
        named("awaited", CHAINED).filter(|_| is_waited_for && is_chained && is_lookup()).or(Some(role))
    }
}

/// A callback in Node's style, and not a predicate.
fn is_callback(argument: &Argument<'_>) -> bool {
    let parameters = match argument {
        Argument::Identifier(name) => return ["cb", "callback", "done"].contains(&name.name.as_str()),
        Argument::FunctionExpression(function) => &function.params,
        Argument::ArrowFunctionExpression(arrow) => &arrow.params,
        _ => return false,
    };
    let [error, _, ..] = &parameters.items[..] else { return false };
    error
        .pattern
        .get_identifier_name()
        .is_some_and(|name| ["e", "err", "error"].contains(&name.trim_start_matches('_')))
}
