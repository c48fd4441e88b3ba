//! Guards that reach across functions: out of a helper that tests its argument, and into a closure.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::Span;

use super::Lowerer;
use super::guards::{Guard, MAX_GUARDED, Subject};
use crate::js::code::{Operand, Verdict};

/// A statement that calls a function with such a name may be a test. Its code decides; the name only saves work.
const CHECKS: [&str; 6] = ["assert", "check", "ensure", "require", "validate", "verify"];

/// What a function's first parameter is at each of its exits.
pub(super) struct Verdicts {
    slot: usize,
    /// As it came in.
    untested: Operand,
    /// By [`Verdict`].
    passed: [Vec<Operand>; 2],
}

impl Lowerer<'_, '_> {
    pub(super) fn watch_parameter(&mut self, parameter: &BindingPattern<'_>) {
        let symbol =
            if let BindingPattern::BindingIdentifier(name) = parameter { name.symbol_id.get() } else { None };
        if self.project.has_validators
            && !self.builder().function.is_deferred
            && let Some(slot) =
                symbol.filter(|&symbol| self.is_stable(symbol)).and_then(|symbol| self.slot(symbol))
        {
            let untested = self.environment().get(slot);
            self.function().verdicts = Some(Verdicts { slot, untested, passed: Default::default() });
        }
    }

    /// Lowers what a `return` gives, and notes what is known of the parameter if that is true.
    pub(super) fn verdict(&mut self, result: &Expression<'_>) -> Operand {
        use Expression::*;
        let inner = result.get_inner_expression();
        if self.function().verdicts.is_none()
            || matches!(inner, BooleanLiteral(literal) if !literal.value)
            || inner.is_null_or_undefined()
        {
            return self.expression(result);
        }
        if !matches!(
            inner,
            LogicalExpression(_) | UnaryExpression(_) | BinaryExpression(_) | CallExpression(_)
        ) {
            let value = self.expression(result);
            self.note_exit(Verdict::True);
            return value;
        }
        let (value, when_false) = self.condition(result);
        self.note_exit(Verdict::True);
        self.merge(when_false);
        value
    }

    pub(super) fn note_exit(&mut self, verdict: Verdict) {
        let function = self.function();
        if let Some(Verdicts { slot, passed, .. }) =
            function.verdicts.as_mut().filter(|_| !function.environment.is_dead)
        {
            passed[verdict as usize].push(function.environment.get(*slot));
        }
    }

    /// At the end of a function's body.
    pub(super) fn sum_up_verdicts(&mut self) {
        self.note_exit(Verdict::Returned);
        let Some(Verdicts { untested, passed, .. }) = self.function().verdicts.take() else { return };
        let builder = self.builder();
        builder.function.passed = passed.map(|values| {
            (!values.contains(&untested))
                .then(|| values.into_iter().reduce(|all, next| builder.either(all, next)))?
        });
    }

    /// A statement such as `assert(isAllowed(name))` or `checkName(name)` is a guard for what follows it.
    pub(super) fn expression_statement(&mut self, expression: &Expression<'_>) {
        let call = if let Expression::CallExpression(call) = expression { Some(call) } else { None };
        let arguments: Option<Vec<_>> =
            call.and_then(|call| call.arguments.iter().map(Argument::as_expression).collect());
        let (Some(call), Some([first, others @ ..]), true) =
            (call, arguments.as_deref(), self.project.has_validators)
        else {
            self.expression(expression);
            return;
        };
        if self.is_assertion(&call.callee) {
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
            return;
        }
        let result = self.expression(expression);
        let is_check =
            call.callee_name().is_some_and(|name| CHECKS.iter().any(|word| name.starts_with(word)));
        if is_check && self.usage.assigned_in(call.span, self.depth()).is_empty() {
            self.narrow(first, Guard::Passed(result, Verdict::Returned));
        }
    }

    /// Remembers a local variable that a guard has narrowed, for the closures that are made after it.
    pub(super) fn note_narrowed(&mut self, symbol: SymbolId) {
        let is_wanted = self.usage.variable(symbol).is_captured() && self.is_stable(symbol);
        let narrowed = &mut self.function().narrowed;
        if is_wanted && !narrowed.contains(&symbol) {
            narrowed.drain(..(narrowed.len() + 1).saturating_sub(MAX_GUARDED));
            narrowed.push(symbol);
        }
    }

    /// What guards have left of each subject, for the closure at `span`.
    pub(super) fn hand_guards_over(&mut self, span: Span) -> Vec<(Subject, Operand)> {
        let mut subjects: Vec<_> = self
            .function()
            .narrowed
            .iter()
            .map(|&root| Subject { root: Some(root), fields: Vec::new() })
            .collect();
        for (subject, _) in self.environment().guarded.clone() {
            let is_kept = subject.root.is_some_and(|root| self.is_stable(root))
                && (subject.fields.is_empty() || self.is_of_request(&subject));
            subjects.extend((is_kept && !subjects.contains(&subject)).then_some(subject));
        }
        subjects.retain(|subject| subject.root.is_some_and(|root| self.usage.is_captured_in(root, span)));
        let hand_over = |subject: Subject| {
            let root = self.read_variable(subject.root?, span);
            let value = subject.fields.iter().rfold(root, |base, &field| self.at(span).read(base, field));
            let value = self.under_guards(&subject, value);
            Some((subject, self.builder().operation(value)))
        };
        subjects.into_iter().filter_map(hand_over).collect()
    }

    /// The other end of that, at the start of the closure.
    pub(super) fn take_guards_over(&mut self, handed: Vec<(Subject, Operand)>) {
        for (subject, value) in handed {
            let variable = self.outer(self.depth() - 1, value);
            let known = self.builder().get(variable);
            let guard = if subject.fields.is_empty() { Guard::Among(known) } else { Guard::Was(known) };
            self.environment().guarded.push((subject, guard));
        }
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
