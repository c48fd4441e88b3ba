//! Guards that reach across functions: out of a helper or a middleware that tests its argument, and into a closure.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::{GetSpan, Span};

use super::forms::method_name;
use super::known::{Known, Subject};
use super::results::Results;
use super::{Lowerer, OpenFunction};
use crate::js::checks::{Claim, Test, TestId, Verdict};
use crate::js::code::{Operand, Slot};

/// Only so many parameters are watched.
const MAX_PARAMETERS: usize = 4;

/// What is known about a function's parameters at its exits so far.
#[derive(Default)]
pub(super) struct Exits {
    parameters: Vec<(Slot, SymbolId)>,
    /// Its last parameter. If the function is a middleware, that passes the request on.
    next: Option<SymbolId>,
    /// All that is known wherever it returns true.
    when_true: Option<Known>,
    when_false: Option<Known>,
    results: Results,
}

impl OpenFunction {
    /// `also` is a further test of the first parameter.
    fn note_exit(&mut self, verdict: Verdict, also: TestId) {
        let Self { exits, environment, builder, .. } = self;
        if environment.is_dead {
            return;
        }
        let watched =
            exits.parameters.iter().filter(|&&(slot, _)| verdict != Verdict::Next || slot == Slot::At(0));
        for &(slot, symbol) in watched {
            let earlier = builder
                .function
                .claims
                .iter()
                .position(|claim| (claim.verdict, claim.slot) == (verdict, slot));
            let so_far = earlier.map(|index| builder.function.claims.swap_remove(index).test);
            let is_result = matches!(verdict, Verdict::True | Verdict::False);
            let here = if so_far == Some(TestId::NONE) && !is_result {
                TestId::NONE
            } else {
                environment.known.about(&Subject::of(Some(symbol)), builder)
            };
            if is_result {
                exits.results.add(slot, verdict == Verdict::True, here);
            }
            let here = builder.both(here, also);
            let test = so_far.map_or(here, |so_far| builder.one_of(so_far, here));
            builder.function.claims.push(Claim { verdict, slot, test });
        }
        let all = match verdict {
            Verdict::True => &mut exits.when_true,
            Verdict::False => &mut exits.when_false,
            _ => return,
        };
        *all = Some(
            all.take().map_or(environment.known.clone(), |so_far| so_far.or(&environment.known, builder)),
        );
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn watch_parameters(&mut self, parameters: &FormalParameters<'_>) {
        if !self.project.has_validators || self.function().generator.is_some() {
            return;
        }
        let stable = |parameter: &FormalParameter<'_>| {
            parameter
                .pattern
                .get_binding_identifier()?
                .symbol_id
                .get()
                .filter(|&symbol| self.is_stable(symbol))
        };
        let each = parameters.items.iter().take(MAX_PARAMETERS).enumerate();
        let watched =
            each.filter_map(|(position, parameter)| Some((Slot::at(position), stable(parameter)?))).collect();
        let next = parameters.items.iter().skip(1).next_back().and_then(stable);
        self.function().exits = Exits { parameters: watched, next, ..Exits::default() };
    }

    /// Lowers what a `return` gives, and notes what is known if that is true, and if it is false.
    pub(super) fn verdict(&mut self, result: &Expression<'_>) -> Operand {
        use Expression::*;
        self.returned = result.get_inner_expression().span();
        let verdicts: &[Verdict] = match result.get_inner_expression() {
            _ if self.function().exits.parameters.is_empty() => &[],
            BooleanLiteral(literal) if literal.value => &[Verdict::True],
            BooleanLiteral(_) => &[Verdict::False],
            empty if empty.is_null_or_undefined() => &[Verdict::False],
            StringLiteral(text) if !text.value.is_empty() => &[Verdict::True],
            TemplateLiteral(text) if text.quasis.iter().any(|part| !part.value.raw.is_empty()) => {
                &[Verdict::True]
            }
            ObjectExpression(_) | ArrayExpression(_) | NewExpression(_) => &[Verdict::True],
            _ if matches!(result, TSAsExpression(_)) => &[Verdict::True, Verdict::False],
            ConditionalExpression(choice) => {
                let [first, second] = self.branch(
                    &choice.test,
                    |lowerer| lowerer.verdict(&choice.consequent),
                    |lowerer| lowerer.verdict(&choice.alternate),
                );
                return self.at(choice.span).either(first, second);
            }
            inner => {
                if matches!(inner, Identifier(name) if self.symbol(name).is_some_and(|symbol| self.usage.variable(symbol).is_parameter))
                {
                    self.note_exit(Verdict::Itself);
                }
                let value = self.either_way(result, |lowerer, when_false, _| {
                    lowerer.note_exit(Verdict::True);
                    std::mem::swap(lowerer.environment(), when_false);
                    lowerer.note_exit(Verdict::False);
                    std::mem::swap(lowerer.environment(), when_false);
                });
                self.note_returned(inner);
                return value;
            }
        };
        let value = self.expression(result);
        self.function().exits.results.literal = self.members_of(result);
        verdicts.iter().for_each(|&verdict| self.note_exit(verdict));
        self.function().exits.results.literal = None;
        value
    }

    pub(super) fn note_exit(&mut self, verdict: Verdict) {
        self.function().note_exit(verdict, TestId::NONE);
    }

    /// At the end of a function's body. Gives what is known about outer variables wherever it returns true, and false.
    pub(super) fn sum_up_exits(&mut self) -> [Known; 2] {
        self.note_exit(Verdict::False);
        self.note_exit(Verdict::Returned);
        let Exits { when_true, when_false, results, .. } = std::mem::take(&mut self.function().exits);
        results.add_claims(self.builder());
        self.builder().function.claims.retain(|claim| claim.test != TestId::NONE);
        [when_true, when_false].map(|known| {
            let mut known = known.unwrap_or_default();
            known.keep(|subject| {
                subject.root.is_some_and(|root| self.usage.variable(root).depth < self.depth())
            });
            known
        })
    }

    /// Wherever a middleware uses `next`, the request may go on with what is known there.
    pub(super) fn note_use(&mut self, symbol: SymbolId, span: Span) {
        if self.passes_error != span
            && let Some(owner) = self.middleware_with(symbol)
        {
            self.open[owner].note_exit(Verdict::Next, TestId::NONE);
        }
    }

    /// In `next(error)` it does not.
    pub(super) fn before_callee(&mut self, call: &CallExpression<'_>) {
        let error = call.arguments.first().and_then(Argument::as_expression);
        if error.is_some_and(|error| !error.is_null_or_undefined()) {
            self.passes_error = call.callee.span();
        }
    }

    /// Nor in `.catch(next)`. If `next` is handed on along with the request, gives the position of that.
    pub(super) fn before_arguments(&mut self, call: &CallExpression<'_>) -> Option<usize> {
        let Argument::Identifier(next) = call.arguments.last()? else { return None };
        let owner = self.middleware_with(self.symbol(next)?)?;
        if method_name(call) == Some("catch") {
            self.passes_error = next.span;
            return None;
        }
        let &(_, request) =
            self.open[owner].exits.parameters.first().filter(|_| owner + 1 == self.open.len())?;
        let is_request = |given: &Argument<'_>| matches!(given, Argument::Identifier(name) if self.symbol(name) == Some(request));
        let position = call.arguments.iter().position(is_request)?;
        self.passes_error = next.span;
        Some(position)
    }

    pub(super) fn note_handing_on(&mut self, call: Operand, position: usize) {
        let test = self.builder().verdict_on(call, Slot::at(position), Verdict::Next);
        self.function().note_exit(Verdict::Next, test);
    }

    /// A statement such as `assert(isAllowed(name))` or `checkName(name)` is a guard for what follows it.
    pub(super) fn expression_statement(&mut self, expression: &Expression<'_>) {
        let call = if let Expression::CallExpression(call) = expression { Some(call) } else { None };
        let arguments: Option<Vec<_>> = call
            .filter(|call| self.project.has_validators && self.is_assertion(&call.callee))
            .and_then(|call| call.arguments.iter().map(Argument::as_expression).collect());
        let (Some(call), Some([first, others @ ..])) = (call, arguments.as_deref()) else {
            self.stated = expression.span();
            self.expression(expression);
            return self.note_returned(expression);
        };
        let callee = self.callee(&call.callee);
        let (value, when_false) = self.condition(first);
        // The message is made either way.
        let when_true = self.environment().clone();
        self.merge(when_false);
        let arguments: Vec<_> =
            [value].into_iter().chain(others.iter().map(|other| self.expression(other))).collect();
        self.at(call.span);
        self.implied_call(callee, &arguments);
        if self.usage.assigned_in(call.span, self.depth()).is_empty() {
            self.switch_to(when_true);
        }
    }

    /// What is known where the closure at `span` is made, and still holds when it runs.
    pub(super) fn known_for_closure(&mut self, span: Span) -> Known {
        let mut known = self.environment().known.clone();
        // A declared function is made before the code above it runs.
        let start = if span == self.hoisted { 0 } else { span.start };
        let is_settled = |root| self.is_stable(root) || self.usage.variable(root).settled_at <= start;
        known.keep(|subject| {
            subject.root.is_some_and(|root| is_settled(root) && self.usage.is_captured_in(root, span))
                && (subject.fields().is_empty() || self.project.has_validators)
        });
        known
    }

    /// The other end of that, at the start of the closure.
    pub(super) fn take_known_over(&mut self, known: &Known) {
        for (subject, test) in known.all() {
            // A member can also be assigned after the closure is made.
            let is_written =
                !subject.fields().is_empty() || self.open[self.depth() - 1].builder.mentions_a_write(test);
            let builder = self.builder();
            let mut test = builder.test(Test::Outer(test));
            if is_written {
                let written = builder.test(Test::Written(Operand::NOTHING));
                test = builder.one_of(test, written);
            }
            self.environment().known.set(subject, test);
        }
    }

    /// A call that has returned may have tested its arguments.
    pub(super) fn note_returned(&mut self, expression: &Expression<'_>) {
        let is_call = matches!(expression, Expression::CallExpression(_) | Expression::AwaitExpression(_));
        if is_call
            && self.project.has_validators
            && self.usage.assigned_in(expression.span(), self.depth()).is_empty()
        {
            let test = self.builder().test(Test::Outcome(Verdict::Returned));
            self.show(expression, test);
        }
    }

    /// The function around here whose last parameter this is.
    fn middleware_with(&self, next: SymbolId) -> Option<usize> {
        let depth = self.usage.variable(next).depth;
        (self.open.get(depth)?.exits.next == Some(next)).then_some(depth)
    }

    /// Whether the variable gets one value, and keeps it.
    fn is_stable(&self, symbol: SymbolId) -> bool {
        !self.scoping.symbol_is_mutated(symbol) && !self.usage.variable(symbol).is_var
    }

    /// Koa's `ctx.assert`, and `assert` or `invariant` in a file that imports a module of that name.
    fn is_assertion(&self, callee: &Expression<'_>) -> bool {
        let is_named = callee.is_specific_id("assert")
            || callee.is_specific_id("invariant")
            || callee.is_specific_member_access("assert", "ok");
        is_named && self.module.signs.imports_assertion || callee.is_specific_member_access("ctx", "assert")
    }
}
