//! Which functions get a copy for each call. Only a function's own text decides that.
//!
//! Taint needs no copies, since it has summaries. The call graph does, wherever one function handles the
//! functions, keys or objects of many callers.

use oxc_ast::ast::{Argument, CallExpression, Expression};

use super::Lowerer;
use super::forms::method_name;
use super::returns::{ending_up_in, passed_back};
use crate::js::code::{Copying, Function, Operand, Shape, Slot};

/// The most values of a function that takes or returns functions, and of any other that is copied.
const MAX_HIGHER_ORDER: usize = 200;
const MAX_SMALL: usize = 48;
/// A function that calls such a method of a parameter may be given a different schema by each caller.
const VALIDATIONS: [&str; 7] =
    ["parse", "parseAsync", "safeParse", "safeParseAsync", "validate", "validateAsync", "validateSync"];

impl Lowerer<'_, '_> {
    /// Notes `f(…)`, `f.call(…)` and `f.apply(…)`, where `f` is a parameter of a function around here.
    pub(super) fn note_call_of_parameter(&mut self, callee: &Expression<'_>) {
        let validates = callee
            .get_member_expr()
            .and_then(|member| member.static_property_name())
            .is_some_and(|name| VALIDATIONS.contains(&name));
        let is_indirect = |name| validates || ["call", "apply", "bind"].contains(&name);
        let member =
            callee.get_member_expr().filter(|member| member.static_property_name().is_some_and(is_indirect));
        let mut called = member.map_or(callee, |member| member.object());
        // `schema.extend(…).parse(…)`
        while validates
            && let Expression::CallExpression(step) = called
            && let Some(method) = step.callee.get_member_expr()
        {
            called = method.object();
        }
        if let Expression::Identifier(name) = called
            && let Some(variable) = self.symbol(name).map(|symbol| self.usage.variable(symbol))
            && let Some(owner) = self.open.get_mut(variable.depth).filter(|_| variable.is_parameter)
        {
            owner.builder.function.style.calls_a_parameter = true;
            owner.builder.function.style.takes_a_schema |= validates;
        }
    }

    /// Notes `table.set(key, …)`, where `key` is a parameter. That is `table[key] = …` for a `Map`.
    pub(super) fn note_parameter_as_key(&mut self, call: &CallExpression<'_>) {
        if let [Argument::Identifier(key), _] = &call.arguments[..]
            && method_name(call) == Some("set")
            && let Some(variable) = self.symbol(key).map(|symbol| self.usage.variable(symbol))
            && let Some(owner) = self.open.get_mut(variable.depth).filter(|_| variable.is_parameter)
        {
            owner.builder.function.style.sets_by_parameter = true;
        }
    }
}

pub(super) fn judge(function: &mut Function) {
    function.style.values += function.values.len();
    function.passed_back = passed_back(function);
    function.style.calls += function.calls.len();
    function.style.copying = match function.style.values {
        ..=MAX_SMALL if is_worth_copying(function) => Copying::Always,
        ..=MAX_HIGHER_ORDER if function.style.takes_a_schema => Copying::Always,
        ..=MAX_HIGHER_ORDER if is_worth_copying(function) || calls_on_this(function) => Copying::Sometimes,
        _ => Copying::Never,
    };
}

/// Which method that is depends on the receiver.
fn calls_on_this(function: &Function) -> bool {
    let this = function.parameter(Slot::This);
    function.passes.iter().any(|&([_, value], slot)| slot == Slot::This && Some(value) == this)
}

fn is_worth_copying(function: &Function) -> bool {
    let parameters =
        || function.parameters.iter().filter(|&&(slot, _)| slot != Slot::This).map(|&(_, value)| value);
    if function.style.calls_a_parameter
        || function.parameters.iter().any(|(slot, _)| matches!(slot, Slot::From(_)))
    {
        return true;
    }
    let kept = ending_up_in(
        function,
        [Operand::RESULT, Operand::THROWN].into_iter().chain(function.parameter(Slot::This)),
    );
    let shape = |value: &Operand| value.local_index().map(|index| function.values[index].1);
    if kept.iter().any(|value| matches!(shape(value), Some(Shape::Closure(_)))) {
        return true;
    }
    let is_named = |key: Operand| {
        let key =
            function.checks().find(|&([_, checked], _)| checked == key).map_or(key, |([value, _], _)| value);
        function.assigns.iter().any(|&[value, write]| write == key && parameters().any(|p| p == value))
    };
    let mut keys = (function.reads_keyed.iter().map(|read| read[2]))
        .chain(function.writes_keyed.iter().map(|write| write[2]));
    function.style.values <= MAX_SMALL
        && (keys.any(is_named)
            || function.style.sets_by_parameter
            || !function.same_keys.is_empty()
            || parameters().any(|parameter| kept.contains(&parameter))
            || kept
                .iter()
                .any(|value| matches!(shape(value), Some(Shape::Object(_) | Shape::Plain | Shape::Array(_)))))
}
