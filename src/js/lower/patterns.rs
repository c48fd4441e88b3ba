//! Destructuring, in declarations and in assignments.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::references::{Key, Reference};
use crate::base::{Symbol, deeper};
use crate::js::code::{KeySet, Mirror, Operand, Shape};

impl Lowerer<'_, '_> {
    pub(super) fn bind(&mut self, pattern: &BindingPattern<'_>, value: Operand) {
        deeper(|| match pattern {
            BindingPattern::BindingIdentifier(name) => self.bind_name(name, value),
            BindingPattern::AssignmentPattern(pattern) => {
                let value = self.or_default(value, Some(&pattern.right));
                self.bind(&pattern.left, value);
            }
            BindingPattern::ObjectPattern(pattern) => {
                let mut taken = Vec::new();
                for property in &pattern.properties {
                    let key = self.property_key(&property.key);
                    let part = self.property(value, key, property.key.span(), &mut taken);
                    self.bind(&property.value, part);
                }
                if let Some(rest) = &pattern.rest {
                    let others = self.other_properties(value, taken, rest.span);
                    self.bind(&rest.argument, others);
                }
            }
            BindingPattern::ArrayPattern(pattern) => {
                let loose = self.start_elements(value, pattern.span);
                for (index, element) in pattern
                    .elements
                    .iter()
                    .enumerate()
                    .filter_map(|(index, element)| Some((index, element.as_ref()?)))
                {
                    let part = self.element(value, loose, index, element.span());
                    self.bind(element, part);
                }
                if let Some(rest) = &pattern.rest {
                    let others = self.other_elements(value, pattern.elements.len(), rest.span);
                    self.bind(&rest.argument, others);
                }
            }
        });
    }

    pub(super) fn bind_name(&mut self, name: &BindingIdentifier<'_>, value: Operand) {
        if let Some(symbol) = name.symbol_id.get() {
            self.name_function_after(value, symbol);
            self.assign_variable(symbol, value, name.span);
        }
    }

    pub(super) fn assign(&mut self, target: &AssignmentTarget<'_>, value: Operand) {
        deeper(|| match target {
            AssignmentTarget::ObjectAssignmentTarget(pattern) => {
                let mut taken = Vec::new();
                pattern
                    .properties
                    .iter()
                    .for_each(|property| self.assign_property(property, value, &mut taken));
                if let Some(rest) = &pattern.rest {
                    let others = self.other_properties(value, taken, rest.span);
                    self.assign(&rest.target, others);
                }
            }
            AssignmentTarget::ArrayAssignmentTarget(pattern) => {
                let loose = self.start_elements(value, pattern.span);
                for (index, element) in pattern
                    .elements
                    .iter()
                    .enumerate()
                    .filter_map(|(index, element)| Some((index, element.as_ref()?)))
                {
                    let part = self.element(value, loose, index, element.span());
                    self.assign_or_default(element, part);
                }
                if let Some(rest) = &pattern.rest {
                    let others = self.other_elements(value, pattern.elements.len(), rest.span);
                    self.assign(&rest.target, others);
                }
            }
            simple => {
                let reference = self.simple_target(simple.to_simple_assignment_target());
                self.put(reference, value);
            }
        });
    }

    pub(super) fn simple_target(&mut self, target: &SimpleAssignmentTarget<'_>) -> Reference {
        let inner = target.get_expression().map(Expression::get_inner_expression);
        match (target, inner) {
            (SimpleAssignmentTarget::AssignmentTargetIdentifier(name), _)
            | (_, Some(Expression::Identifier(name))) => self.name(name),
            _ => match target.as_member_expression().or_else(|| inner?.as_member_expression()) {
                Some(member) => self.member(member),
                None => Reference::Value(Operand::NOTHING),
            },
        }
    }

    pub(super) fn or_default(&mut self, value: Operand, default: Option<&Expression<'_>>) -> Operand {
        let Some(default) = default else { return value };
        let default = self.optionally(|lowerer| lowerer.expression(default));
        self.builder().either(value, default)
    }

    fn assign_property(
        &mut self,
        property: &AssignmentTargetProperty<'_>,
        object: Operand,
        taken: &mut Vec<Symbol>,
    ) {
        match property {
            AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(property) => {
                let key = Key::Known(self.key(&property.binding.name));
                let part = self.property(object, key, property.span, taken);
                let (part, reference) =
                    (self.or_default(part, property.init.as_ref()), self.name(&property.binding));
                self.put(reference, part);
            }
            AssignmentTargetProperty::AssignmentTargetPropertyProperty(property) => {
                let key = self.property_key(&property.name);
                let part = self.property(object, key, property.span, taken);
                self.assign_or_default(&property.binding, part);
            }
        }
    }

    fn assign_or_default(&mut self, target: &AssignmentTargetMaybeDefault<'_>, value: Operand) {
        match target {
            AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(target) => {
                let value = self.or_default(value, Some(&target.init));
                self.assign(&target.binding, value);
            }
            plain => self.assign(plain.to_assignment_target(), value),
        }
    }

    fn property(&mut self, object: Operand, key: Key, span: Span, taken: &mut Vec<Symbol>) -> Operand {
        if let Key::Known(field) = key {
            taken.push(field);
        }
        self.get(Reference::Member(object, key, span))
    }

    fn other_properties(&mut self, object: Operand, taken: Vec<Symbol>, span: Span) -> Operand {
        let taken = self.project.code.key_set(taken);
        let builder = self.at(span);
        let others = builder.allocate(Shape::Object(KeySet::default()));
        builder.mirror(object, others, Mirror::Fields(taken));
        others
    }

    fn start_elements(&mut self, iterable: Operand, span: Span) -> Operand {
        let builder = self.at(span);
        builder.rethrow_from(iterable);
        builder.loose_elements(iterable)
    }

    fn element(&mut self, iterable: Operand, loose: Operand, index: usize, span: Span) -> Operand {
        let field = self.project.code.fields.index(index as u32);
        let builder = self.at(span);
        let element = builder.read(iterable, field);
        builder.copy(loose, element);
        element
    }

    fn other_elements(&mut self, iterable: Operand, skipped: usize, span: Span) -> Operand {
        let builder = self.at(span);
        let others = builder.allocate(Shape::Array(0));
        match i16::try_from(skipped) {
            Ok(skipped) => builder.mirror(iterable, others, Mirror::Elements(-skipped)),
            Err(_) => {
                let elements = builder.elements(iterable);
                builder.write(others, crate::js::fields::INDEX, elements);
            }
        }
        others
    }
}
