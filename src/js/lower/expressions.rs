//! Expressions.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::functions::Implicit;
use super::references::Reference;
use crate::base::deeper;
use crate::facts::Label;
use crate::js::checks::{Piece, Test, Verdict};
use crate::js::code::{Operand, Shape, Slot};
use crate::js::fields::{self, Class};

/// A longer string is not kept as a possible key.
const MAX_KEY_LENGTH: usize = 100;
/// And a longer one than this is not kept at all.
const MAX_TEXT_LENGTH: usize = 50_000;

/// `Symbol.iterator` is the key `@@iterator`, and so on.
const WELL_KNOWN_SYMBOLS: [&str; 4] = ["iterator", "asyncIterator", "toPrimitive", "toStringTag"];

impl Lowerer<'_, '_> {
    pub(super) fn expression(&mut self, expression: &Expression<'_>) -> Operand {
        let value = deeper(|| self.any_expression(expression.get_inner_expression()));
        match expression {
            Expression::TSAsExpression(cast) => self.as_declared(value, Some(&cast.type_annotation)),
            _ => value,
        }
    }

    fn any_expression(&mut self, expression: &Expression<'_>) -> Operand {
        use Expression::*;
        match expression {
            NullLiteral(_) => Operand::NOTHING,
            BooleanLiteral(literal) => self.string(literal.as_str()),
            BigIntLiteral(_) => Operand::NUMBER,
            NumericLiteral(number) if number.value.fract() == 0.0 && number.value < 1e9 => {
                self.string(&number.value.to_string())
            }
            NumericLiteral(_) => Operand::TEXT,
            StringLiteral(string) => self.string(&string.value),
            RegExpLiteral(literal) => {
                let shape =
                    self.project.code.regex(&literal.regex.pattern.text, &literal.regex.flags.to_string());
                self.at(literal.span).allocate(shape)
            }
            TemplateLiteral(template) => match template.single_quasi() {
                Some(text) => self.string(&text),
                None => self.template(template),
            },
            ArrayExpression(array) => self.array(array),
            ObjectExpression(object) => self.object(object),
            FunctionExpression(function) => self.function_expression(function),
            ArrowFunctionExpression(arrow) => self.arrow(arrow),
            ClassExpression(class) => self.class(class),
            JSXElement(element) => self.jsx_element(element),
            JSXFragment(fragment) => self.jsx_fragment(fragment),

            Identifier(name) => {
                let value = self.name_value(name);
                self.as_guarded(expression, value)
            }
            ThisExpression(_) => self.implicit(Implicit::This),
            Super(_) => self.implicit(Implicit::Super),
            NewTarget(_) => self.implicit(Implicit::Callee),
            ImportMeta(_) | V8IntrinsicExpression(_) => Operand::UNKNOWN,

            CallExpression(call) => self.call_with_receiver(call).0,
            NewExpression(call) => self.new_expression(call),
            TaggedTemplateExpression(tagged) => self.tagged_template(tagged),
            ImportExpression(import) => self.dynamic_import(import),
            ChainExpression(chain) => self.optionally(|lowerer| match &chain.expression {
                ChainElement::CallExpression(call) => lowerer.call_with_receiver(call).0,
                ChainElement::TSNonNullExpression(inner) => lowerer.expression(&inner.expression),
                member => lowerer.member_value(expression, member.to_member_expression()),
            }),

            AssignmentExpression(assignment) => self.assignment(assignment),
            UpdateExpression(update) => {
                let target = self.simple_target(&update.argument);
                self.get(target);
                self.put(target, Operand::NUMBER);
                Operand::NUMBER
            }
            UnaryExpression(unary) => self.unary(unary),
            BinaryExpression(binary) => {
                let operands = [self.expression(&binary.left), self.expression(&binary.right)];
                self.operate(binary.operator, operands, binary.span)
            }
            PrivateInExpression(test) => {
                self.expression(&test.right);
                Operand::TEXT
            }
            LogicalExpression(logical) if logical.operator == LogicalOperator::Coalesce => {
                let left = self.expression(&logical.left);
                let right = self.optionally(|lowerer| {
                    let is_empty = lowerer.builder().test(Test::Outcome(Verdict::False));
                    if let Expression::ComputedMemberExpression(_) = logical.left.get_inner_expression() {
                        lowerer.show(&logical.left, is_empty);
                    }
                    lowerer.expression(&logical.right)
                });
                self.at(logical.span).either(left, right)
            }
            LogicalExpression(_) => self.either_way(expression, |_, _, _| {}),
            ConditionalExpression(choice) => {
                let [first, second] = self.branch(
                    &choice.test,
                    |lowerer| lowerer.expression(&choice.consequent),
                    |lowerer| lowerer.expression(&choice.alternate),
                );
                self.at(choice.span).either(first, second)
            }
            SequenceExpression(sequence) => {
                sequence.expressions.iter().fold(Operand::NOTHING, |_, next| self.expression(next))
            }
            AwaitExpression(inner) => {
                self.awaited = inner.argument.get_inner_expression().span();
                let value = self.expression(&inner.argument);
                self.open[0].builder.function.is_deferred |= self.open.len() == 1;
                self.at(inner.span).awaited(value)
            }
            YieldExpression(inner) => self.yield_expression(inner),
            other => other
                .as_member_expression()
                .map_or(Operand::NOTHING, |member| self.member_value(other, member)),
        }
    }

    /// Lowers code that some runs skip, and goes on from both.
    pub(super) fn optionally<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let skipped = self.environment().clone();
        let result = self.skippable(lower);
        self.merge(skipped);
        result
    }

    pub(super) fn string(&mut self, text: &str) -> Operand {
        if text.len() > MAX_TEXT_LENGTH {
            return Operand::TEXT;
        }
        if text.len() > MAX_KEY_LENGTH {
            let code = &mut *self.project.code;
            code.long_texts.push(text.into());
            return code.share(Label::default(), Shape::LongText(code.long_texts.len() as u32 - 1));
        }
        // It may be a path such as lodash's `set` takes.
        if let Some((first, rest)) = text.split_once('.').filter(|_| text.split('.').all(is_plain_key)) {
            self.string(first);
            self.string(rest);
        }
        let key = self.key(text);
        self.constant(key)
    }

    fn template(&mut self, template: &TemplateLiteral<'_>) -> Operand {
        let mut pieces = Vec::new();
        for (index, text) in template.quasis.iter().enumerate() {
            let text = text.value.cooked.as_ref().unwrap_or(&text.value.raw).as_str();
            pieces.extend((!text.is_empty()).then(|| Piece::Literal(text.into())));
            pieces.extend(template.expressions.get(index).map(|part| Piece::Value(self.expression(part))));
        }
        self.at(template.span).joined(pieces)
    }

    fn member_value(&mut self, whole: &Expression<'_>, member: &MemberExpression<'_>) -> Operand {
        if let Some(name) = member.static_property_name().filter(|name| WELL_KNOWN_SYMBOLS.contains(name))
            && member.object().is_specific_id("Symbol")
        {
            return self.string(&format!("@@{name}"));
        }
        let reference = self.member(member);
        let value = self.get(reference);
        // A getter that `super` finds runs on `this`.
        if member.object().is_super() {
            let this = self.implicit(Implicit::This);
            self.builder().pass(value, Slot::This, this);
        }
        if let Some(path) = self.written(whole) {
            self.builder().function.named.push((value, path));
        }
        self.as_guarded(whole, value)
    }

    fn assignment(&mut self, assignment: &AssignmentExpression<'_>) -> Operand {
        let Some(target) = assignment.left.as_simple_assignment_target() else {
            let value = self.expression(&assignment.right);
            self.assign(&assignment.left, value);
            return value;
        };
        let target = self.simple_target(target);
        if assignment.operator == AssignmentOperator::Assign {
            let (value, links) = self.linked(&assignment.right);
            if let (Reference::Member(base, ..), Expression::FunctionExpression(_)) =
                (target, &assignment.right)
            {
                self.set_home(value, base);
            }
            self.put(target, value);
            match target {
                Reference::Variable(symbol, _) => self.link_variable(Some(symbol), links),
                _ => self.note_overwrite(&assignment.left, value),
            }
            return value;
        }
        let old = self.get(target);
        let Some(operator) = assignment.operator.to_binary_operator() else {
            let new = self.optionally(|lowerer| {
                let new = lowerer.expression(&assignment.right);
                lowerer.put(target, new);
                new
            });
            return self.at(assignment.span).either(old, new);
        };
        let operand = self.expression(&assignment.right);
        let new = self.operate(operator, [old, operand], assignment.span);
        self.put(target, new);
        new
    }

    /// Only `+` carries taint. Every other operator gives a number or a boolean.
    fn operate(&mut self, operator: BinaryOperator, operands: [Operand; 2], span: Span) -> Operand {
        if operator != BinaryOperator::Addition {
            return if operator.is_numeric_or_string_binary_operator() {
                Operand::NUMBER
            } else {
                Operand::TEXT
            };
        }
        let fields = &self.project.code.fields;
        let word = |operand| {
            self.as_constant(operand)
                .filter(|&key| fields.class(key) == Class::Named)
                .map(|key| &fields.names[key])
        };
        match operands.map(word) {
            [Some(left), Some(right)] if !left.starts_with('\'') && !right.starts_with('\'') => {
                self.string(&format!("{left}{right}"))
            }
            _ => self.at(span).sum(operands),
        }
    }

    fn unary(&mut self, unary: &UnaryExpression<'_>) -> Operand {
        if let (UnaryOperator::Delete, Some(member)) =
            (unary.operator, unary.argument.get_inner_expression().as_member_expression())
        {
            let target = self.member(member);
            self.put(target, Operand::NOTHING);
            return Operand::TEXT;
        }
        self.expression(&unary.argument);
        match unary.operator {
            UnaryOperator::Void => Operand::NOTHING,
            UnaryOperator::UnaryPlus | UnaryOperator::UnaryNegation | UnaryOperator::BitwiseNot => {
                Operand::NUMBER
            }
            _ => Operand::TEXT,
        }
    }

    fn yield_expression(&mut self, expression: &YieldExpression<'_>) -> Operand {
        let value =
            expression.argument.as_ref().map_or(Operand::NOTHING, |argument| self.expression(argument));
        let Some((generator, is_async)) = self.function().generator else { return Operand::NOTHING };
        let builder = self.at(expression.span());
        let yielded = if expression.delegate { builder.elements(value) } else { value };
        let yielded = if is_async { builder.awaited(yielded) } else { yielded };
        builder.write(generator, fields::INDEX, yielded);
        let (sent, injected) =
            (builder.read(generator, fields::SENT), builder.read(generator, fields::INJECTED));
        builder.copy(injected, builder.handler);
        if !expression.delegate {
            return sent;
        }
        builder.write(value, fields::SENT, sent);
        builder.write(value, fields::INJECTED, injected);
        builder.rethrow_from(value);
        builder.read(value, fields::RETURNED)
    }
}

fn is_plain_key(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|character| character.is_alphanumeric() || "_$-".contains(character))
}
