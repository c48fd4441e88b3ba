//! Decorators. Besides being called, each gets what it decorates in a hidden field, for patterns to go on from.

use oxc_ast::ast::{Decorator, Expression, TSTypeAnnotation};
use oxc_span::GetSpan;

use super::Lowerer;
use crate::base::Symbol;
use crate::js::builder::Argument;
use crate::js::code::{CallSite, Operand};
use crate::js::fields;

impl Lowerer<'_, '_> {
    pub(super) fn decorate_class(&mut self, decorators: &[Decorator<'_>], class: Operand) {
        self.decorate(decorators, (fields::CLASS, class), [class, class]);
    }

    pub(super) fn decorate_method(
        &mut self,
        decorators: &[Decorator<'_>],
        method: Operand,
        [home, class]: [Operand; 2],
    ) {
        self.decorate(decorators, (fields::METHOD, method), [home, class]);
    }

    /// A parameter or field may also be what its decorators supply: for `@Body(a)`, that is `Body.%parameter(a)`.
    pub(super) fn supplied(
        &mut self,
        decorators: &[Decorator<'_>],
        annotation: Option<&TSTypeAnnotation<'_>>,
        mut value: Operand,
    ) -> Operand {
        for decorator in decorators {
            let (function, written) = match &decorator.expression {
                Expression::CallExpression(call) => (&call.callee, &call.arguments[..]),
                other => (other, &[][..]),
            };
            let this = self.expression(function);
            let (arguments, site) = self.arguments(written);
            let name = self.callee_name(function);
            let class = annotation.and_then(|annotation| self.class_in(annotation));
            let builder = self.at(function.span());
            let supplier = builder.read(this, fields::PARAMETER);
            let supplied = builder.call(name, site, [supplier, this], &arguments);
            builder.function.annotated.extend(class.map(|class| [supplied, class]));
            value = builder.either(value, supplied);
        }
        value
    }

    fn decorate(
        &mut self,
        decorators: &[Decorator<'_>],
        (field, decorated): (Symbol, Operand),
        [target, class]: [Operand; 2],
    ) {
        for decorator in decorators {
            let function = self.expression(&decorator.expression);
            let builder = self.at(decorator.span);
            builder.write(function, field, decorated);
            let write = builder.function.writes.last().map(|&([write, ..], _)| write).unwrap_or_default();
            builder.function.decorates.push([write, function, class]);
            // A library's decorator is not taken to call its target, as a function with no model would be.
            let site = CallSite { is_soft: true, ..CallSite::default() };
            builder.call(fields::UNNAMED, site, [function, Operand::NOTHING], &[Argument::Plain(target)]);
        }
    }
}
