//! Calls, `new` and tagged templates.

use oxc_ast::ast::{self, CallExpression, Expression, NewExpression, TaggedTemplateExpression};
use oxc_span::GetSpan;

use super::Lowerer;
use super::forms::method_name;
use super::functions::Implicit;
use super::references::Reference;
use crate::base::Symbol;
use crate::js::builder::Argument;
use crate::js::code::{CallSite, Gap, Operand};
use crate::js::fields;

/// How much of a callee is kept as the name of its call.
const MAX_NAME_PARTS: usize = 3;

impl Lowerer<'_, '_> {
    /// Gives the result, and what `this` was.
    pub(super) fn call_with_receiver(&mut self, call: &CallExpression<'_>) -> (Operand, Operand) {
        if let Some(result) = self.require(call).or_else(|| self.joined_list(call)) {
            return (result, Operand::NOTHING);
        }
        self.note_evaluation(&call.callee);
        let guessed_role =
            self.role_of_call(call, [self.awaited, self.returned].contains(&call.span)).unwrap_or_default();
        let gives_data = self.gives_data(call);
        if let Some(member) = call
            .callee
            .get_member_expr()
            .filter(|member| matches!(member.static_property_name(), Some("then" | "catch")))
        {
            self.awaited = member.object().get_inner_expression().span();
        }
        self.note_call_of_parameter(&call.callee);
        self.note_parameter_as_key(call);
        self.before_callee(call);
        let claimed = self.claimed_by(call);
        let [callee, this] = self.callee(&call.callee);
        let handed_on = self.before_arguments(call);
        let (first, links) = claimed.map(|condition| self.linked(condition)).unzip();
        let (arguments, mut site) = self.arguments_after(first, &call.arguments);
        (site.guessed_role, site.gives_data) = (guessed_role, gives_data);
        site.must_resolve = !call.optional && call.callee.get_inner_expression().is_member_expression();
        let name = self.callee_name(&call.callee);
        let result = self.at(call.span).call(name, site, [callee, this], &arguments);
        self.note_target(result, &call.callee);
        self.function().links.operands.insert(call.span, result);
        links.inspect(|links| self.note_claim(result, links));
        handed_on.inspect(|&position| self.note_handing_on(result, position));
        self.note_match(call, [result, this]);
        if call.callee.is_super() {
            self.set_up_this(call.span);
        }
        (self.as_last_part(call, result), this)
    }

    pub(super) fn new_expression(&mut self, call: &NewExpression<'_>) -> Operand {
        self.note_evaluation(&call.callee);
        let callee = self.expression(&call.callee);
        let (arguments, site) = self.arguments(&call.arguments);
        let name = self.callee_name(&call.callee);
        let result = self.at(call.span).construct(name, site, callee, &arguments);
        self.note_target(result, &call.callee);
        self.function().links.operands.insert(call.span, result);
        result
    }

    pub(super) fn tagged_template(&mut self, tagged: &TaggedTemplateExpression<'_>) -> Operand {
        let callee = self.callee(&tagged.tag);
        let strings = self.array_of(&[], tagged.quasi.span);
        let raw = self.key("raw");
        // A condition can test the first piece, as for the program in execa`sh -c ${line}`.
        let first =
            tagged.quasi.quasis.first().map(|piece| self.string(&piece.value.raw)).unwrap_or_default();
        self.builder().write(strings, fields::position(0), first);
        self.builder().write(strings, fields::INDEX, Operand::TEXT);
        self.builder().write(strings, raw, strings);
        let mut arguments = vec![Argument::Plain(strings)];
        arguments.extend(tagged.quasi.expressions.iter().map(|part| Argument::Plain(self.expression(part))));
        let spans = [tagged.quasi.span].into_iter().chain(tagged.quasi.expressions.iter().map(GetSpan::span));
        let site = CallSite { arguments: spans.map(|span| span.start).collect(), ..CallSite::default() };
        let name = self.callee_name(&tagged.tag);
        let result = self.at(tagged.span).call(name, site, callee, &arguments);
        self.note_target(result, &tagged.tag);
        result
    }

    /// A call that the program does not spell out.
    pub(super) fn implied_call(&mut self, callee: [Operand; 2], arguments: &[Operand]) -> Operand {
        let arguments: Vec<_> = arguments.iter().copied().map(Argument::Plain).collect();
        self.builder().call(fields::UNNAMED, CallSite::default(), callee, &arguments)
    }

    /// The function, and `this`.
    pub(super) fn callee(&mut self, callee: &Expression<'_>) -> [Operand; 2] {
        if callee.is_super() {
            let class = self.implicit(Implicit::Callee);
            return [self.at(callee.span()).read(class, fields::PROTO), self.implicit(Implicit::This)];
        }
        if let Expression::Identifier(name) = callee
            && name.name.starts_with('_')
            && let Some(helper) = self
                .project
                .library
                .global(&format!("%compiler.{}", name.name), &self.project.code.fields)
                .some()
        {
            let builder = self.at(name.span);
            let function = builder.join();
            builder.function.named.push((function, helper));
            return [function, Operand::NOTHING];
        }
        let Some(member) = callee.get_inner_expression().get_member_expr() else {
            return [self.expression(callee), Operand::NOTHING];
        };
        let reference = self.method(member);
        let this = match reference {
            Reference::Member(base, ..) if !member.object().is_super() => base,
            _ => self.implicit(Implicit::This),
        };
        let function = self.get(reference);
        if let Some(path) = self.written(callee) {
            self.builder().function.named.push((function, path));
        }
        [function, this]
    }

    pub(super) fn arguments(&mut self, written: &[ast::Argument<'_>]) -> (Vec<Argument>, CallSite) {
        self.arguments_after(None, written)
    }

    /// `first` is the first of them, if that has been lowered already.
    fn arguments_after(
        &mut self,
        first: Option<Operand>,
        written: &[ast::Argument<'_>],
    ) -> (Vec<Argument>, CallSite) {
        let lower = |argument: &ast::Argument<'_>| match argument {
            ast::Argument::SpreadElement(spread) => Argument::Spread(self.expression(&spread.argument)),
            plain => Argument::Plain(self.expression(plain.to_expression())),
        };
        let others = written.iter().skip(usize::from(first.is_some())).map(lower);
        let arguments = first.map(Argument::Plain).into_iter().chain(others).collect();
        self.forget_overwrites(written);
        let letter = |argument: &ast::Argument<'_>| {
            Some(if argument.as_expression()?.is_null_or_undefined() { '_' } else { 'x' })
        };
        let signature: Option<String> = written.iter().map(letter).collect();
        let site = CallSite {
            arguments: written.iter().map(|argument| argument.span().start).collect(),
            signature: signature.map(|signature| self.key(&signature)),
            ..CallSite::default()
        };
        (arguments, site)
    }

    /// Remembers the text that `RegExp.$1` would be a part of.
    fn note_match(&mut self, call: &CallExpression<'_>, [result, this]: [Operand; 2]) {
        self.function().last_matched = match method_name(call) {
            Some("test" | "exec") => self.builder().first_argument(result).unwrap_or_default(),
            Some("match" | "search") => this,
            _ => return,
        };
    }

    fn note_target(&mut self, call: Operand, callee: &Expression<'_>) {
        if let Some(path) = self.written(callee) {
            self.builder().function.targets.push((call, path));
        }
    }

    fn note_evaluation(&mut self, callee: &Expression<'_>) {
        if let Expression::Identifier(name) = callee
            && ["eval", "Function"].contains(&name.name.as_str())
            && self.symbol(name).is_none()
        {
            self.gap(Gap::Eval, name.span);
        }
    }

    pub(super) fn callee_name(&mut self, mut callee: &Expression<'_>) -> Symbol {
        let mut parts = Vec::new();
        while parts.len() < MAX_NAME_PARTS
            && let Some(member) = callee.get_inner_expression().get_member_expr()
        {
            parts.push(member.static_property_name().unwrap_or("[…]"));
            callee = member.object();
        }
        let module;
        parts.push(match callee.get_inner_expression() {
            Expression::CallExpression(call) if let Some(name) = call.common_js_require() => {
                module = format!("<{}>", name.value);
                &module
            }
            Expression::Identifier(name) => name.name.as_str(),
            Expression::ThisExpression(_) => "this",
            Expression::Super(_) => "super",
            _ => "…",
        });
        parts.reverse();
        self.key(&parts.join("."))
    }
}
