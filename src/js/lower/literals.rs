//! Array and object literals, and TypeScript's enums.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::references::{Key, Reference};
use crate::js::code::{Accessor, KeySet, Mirror, Operand, Shape};
use crate::js::fields;

/// Later elements of a literal are not kept apart.
const MAX_ELEMENTS: usize = 64;

impl Lowerer<'_, '_> {
    pub(super) fn array(&mut self, literal: &ArrayExpression<'_>) -> Operand {
        let fixed =
            literal.elements.iter().take(MAX_ELEMENTS).take_while(|element| !element.is_spread()).count();
        let array = self.at(literal.span).allocate(Shape::Array(fixed as u32));
        for (index, element) in literal.elements.iter().enumerate() {
            let value = match element {
                ArrayExpressionElement::Elision(_) => continue,
                ArrayExpressionElement::SpreadElement(spread) => {
                    let iterable = self.expression(&spread.argument);
                    let builder = self.at(spread.span);
                    builder.rethrow_from(iterable);
                    if index == fixed {
                        builder.mirror(iterable, array, Mirror::Elements(fixed as i16));
                        continue;
                    }
                    builder.elements(iterable)
                }
                other => self.expression(other.to_expression()),
            };
            let field =
                if index < fixed { self.project.code.fields.index(index as u32) } else { fields::INDEX };
            self.at(element.span()).write(array, field, value);
        }
        array
    }

    /// An array of values that are already lowered.
    pub(super) fn array_of(&mut self, values: &[Operand], span: Span) -> Operand {
        let array = self.at(span).allocate(Shape::Array(0));
        for (index, &value) in values.iter().enumerate() {
            let field = if index < MAX_ELEMENTS {
                self.project.code.fields.index(index as u32)
            } else {
                fields::INDEX
            };
            self.builder().write(array, field, value);
        }
        array
    }

    pub(super) fn object(&mut self, literal: &ObjectExpression<'_>) -> Operand {
        let object = self.at(literal.span).allocate(Shape::Plain);
        let mut keys = Vec::new();
        for (index, property) in literal.properties.iter().enumerate() {
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let from = self.expression(&spread.argument);
                    let later = literal.properties[index..].iter().take(MAX_ELEMENTS);
                    let later = later.filter_map(|property| property.as_property()?.key.static_name());
                    let replaced = later.map(|name| self.key(&name)).collect();
                    let replaced = self.project.code.key_set(replaced);
                    self.at(spread.span).mirror(from, object, Mirror::Fields(replaced));
                }
                ObjectPropertyKind::ObjectProperty(property) => {
                    let (key, value) = (self.property_key(&property.key), self.expression(&property.value));
                    if let Expression::FunctionExpression(_) = property.value {
                        self.set_home(value, object);
                    }
                    let accessor = match property.kind {
                        PropertyKind::Init => None,
                        PropertyKind::Get => Some(Accessor::Get),
                        PropertyKind::Set => Some(Accessor::Set),
                    };
                    keys.extend(self.define(object, (key, property.key.span()), value, accessor));
                }
            }
        }
        let keys = self.project.code.key_set(keys);
        self.builder().reshape(object, Shape::Object(keys));
        object
    }

    /// Gives an object a member, and tells its key if that is known.
    pub(super) fn define(
        &mut self,
        object: Operand,
        (key, span): (Key, Span),
        value: Operand,
        accessor: Option<Accessor>,
    ) -> Option<crate::base::Symbol> {
        let (known, computed) = match key {
            Key::Known(field) => (Some(field), None),
            Key::Computed(key) => (None, Some(key)),
        };
        match accessor {
            Some(accessor) => {
                let key = computed.or_else(|| Some(self.constant(known?))).unwrap_or_default();
                self.builder().function.accessors.push(([object, key, value], accessor));
            }
            None => self.initialise(Reference::Member(object, key, span), value),
        }
        known
    }

    pub(super) fn built_on(&mut self, prototype: &str, span: Span) -> Operand {
        let path = self.project.library.global(prototype, &self.project.code.fields);
        self.at(span).allocate(Shape::BuiltOn(path))
    }

    pub(super) fn enumeration(&mut self, declaration: &TSEnumDeclaration<'_>) {
        let object = self.merged_declaration(&declaration.id);
        let mut next = Some(0);
        for member in &declaration.body.members {
            let value = match (&member.initializer, next) {
                (Some(initializer), _) => self.expression(initializer),
                (None, Some(number)) => self.string(&number.to_string()),
                (None, None) => Operand::NUMBER,
            };
            next = self
                .as_constant(value)
                .and_then(|key| self.project.code.fields.names[key].parse::<u32>().ok()?.checked_add(1));
            let field = self.key(&member.id.static_name());
            self.at(member.span).write(object, field, value);
        }
        // Numeric members also map back to their names.
        self.builder().write(object, fields::INDEX, Operand::TEXT);
    }

    /// The object of an enum or namespace, which adds to an earlier declaration of the same name.
    pub(super) fn merged_declaration(&mut self, name: &BindingIdentifier<'_>) -> Operand {
        let earlier =
            name.symbol_id.get().map_or(Operand::NOTHING, |symbol| self.read_variable(symbol, name.span));
        let builder = self.at(name.span);
        let fresh = builder.allocate(Shape::Object(KeySet::default()));
        let object = builder.either(earlier, fresh);
        self.bind_name(name, object);
        object
    }
}
