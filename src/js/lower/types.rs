//! Declared types. A class stands for its instances, and an interface for those of the classes that implement it.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Lowerer;
use super::references::Reference;
use crate::base::deeper;
use crate::js::code::{Operand, Shape};
use crate::js::fields;

/// These have the members of their first argument, or give it when they are awaited.
const WRAPPERS: [&str; 6] = ["Promise", "Readonly", "Partial", "Required", "NonNullable", "Awaited"];

/// The names of the types that a value may have.
pub(super) fn named_in<'t, 'a>(written: &'t TSType<'a>) -> Vec<&'t TSTypeName<'a>> {
    deeper(|| match written {
        TSType::TSTypeReference(reference) => {
            let argument = reference.type_arguments.as_ref().and_then(|arguments| arguments.params.first());
            match (&reference.type_name, argument) {
                (TSTypeName::IdentifierReference(name), Some(inner))
                    if WRAPPERS.contains(&name.name.as_str()) =>
                {
                    named_in(inner)
                }
                (name, _) => vec![name],
            }
        }
        TSType::TSUnionType(union) => union.types.iter().flat_map(named_in).collect(),
        TSType::TSIntersectionType(both) => both.types.iter().flat_map(named_in).collect(),
        _ => Vec::new(),
    })
}

/// `T` in `T[]` and `Array<T>`.
pub(super) fn element_of<'t, 'a>(written: &'t TSType<'a>) -> Option<&'t TSType<'a>> {
    match written {
        TSType::TSArrayType(array) => Some(&array.element_type),
        TSType::TSTypeReference(reference) if matches!(&reference.type_name, TSTypeName::IdentifierReference(name) if name.name.ends_with("Array")) => {
            reference.type_arguments.as_ref()?.params.first()
        }
        _ => None,
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn declare(&mut self, value: Operand, annotation: Option<&TSTypeAnnotation<'_>>) {
        annotation.inspect(|annotation| self.declare_as(value, &annotation.type_annotation));
    }

    /// A container can also inject all the providers of a type, as an array.
    pub(super) fn declare_injected(&mut self, value: Operand, annotation: Option<&TSTypeAnnotation<'_>>) {
        match annotation.and_then(|annotation| element_of(&annotation.type_annotation)) {
            Some(element) => self.declare_as_array(value, element),
            None => self.declare(value, annotation),
        }
    }

    pub(super) fn declare_result(&mut self, annotation: Option<&TSTypeAnnotation<'_>>) {
        let returned = self.function().returned;
        self.declare(returned, annotation);
    }

    /// The value, as one that has this type.
    pub(super) fn as_declared(&mut self, value: Operand, written: Option<&TSType<'_>>) -> Operand {
        let index =
            value.local_index().filter(|_| written.is_some_and(|written| !named_in(written).is_empty()));
        let is_made_here = index.is_none_or(|index| self.builder().function.values[index].1 != Shape::None);
        let Some(written) = written.filter(|_| !is_made_here) else { return value };
        let declared = self.builder().operation(value);
        self.declare_as(declared, written);
        declared
    }

    /// Notes the interfaces of a class, and the types of the fields that it leaves for others to fill.
    pub(super) fn declare_class(&mut self, class: &Class<'_>, prototype: Operand) {
        for implemented in &class.implements {
            let interface = self.type_value(&implemented.expression);
            self.builder().function.implements.push([prototype, interface]);
        }
        for element in &class.body.body {
            if let ClassElement::PropertyDefinition(field) = element
                && let (None, Some(name), false) =
                    (&field.value, field.key.static_name(), field.decorators.is_empty())
            {
                let injected = self.at(field.span).join();
                let injected = self.supplied(&field.decorators, None, injected);
                self.declare_injected(injected, field.type_annotation.as_deref());
                self.set_member(prototype, &name, injected, field.key.span());
            }
        }
    }

    pub(super) fn interface(&mut self, declaration: &TSInterfaceDeclaration<'_>) {
        if self.is_only_a_type(&declaration.id) {
            let builder = self.at(declaration.id.span);
            let interface = builder.allocate(Shape::Plain);
            builder.write(interface, fields::PROTOTYPE, interface);
            self.bind_name(&declaration.id, interface);
        }
    }

    pub(super) fn type_alias(&mut self, declaration: &TSTypeAliasDeclaration<'_>) {
        if let [name] = named_in(&declaration.type_annotation)[..]
            && self.is_only_a_type(&declaration.id)
        {
            let value = self.type_value(name);
            self.bind_name(&declaration.id, value);
        }
    }

    /// The class that an annotation names, or any number.
    pub(super) fn class_in(&mut self, annotation: &TSTypeAnnotation<'_>) -> Option<Operand> {
        match (&annotation.type_annotation, &named_in(&annotation.type_annotation)[..]) {
            (TSType::TSNumberKeyword(_) | TSType::TSBooleanKeyword(_), _) => Some(Operand::NUMBER),
            (_, [name]) => Some(self.type_value(name)),
            _ => None,
        }
    }

    fn is_only_a_type(&self, name: &BindingIdentifier<'_>) -> bool {
        name.symbol_id.get().is_some_and(|symbol| !self.scoping.symbol_flags(symbol).is_value())
    }

    fn declare_as(&mut self, value: Operand, written: &TSType<'_>) {
        for name in named_in(written) {
            let class = self.type_value(name);
            self.builder().function.declared.extend((class != Operand::NOTHING).then_some([value, class]));
        }
    }

    /// The type `T[]` stands for an array whose elements are declared as `T`.
    fn declare_as_array(&mut self, value: Operand, written: &TSType<'_>) {
        let builder = self.builder();
        let (class, array, element) =
            (builder.allocate(Shape::Plain), builder.allocate(Shape::Array(0)), builder.join());
        builder.write(class, fields::PROTOTYPE, array);
        builder.function.declared.push([value, class]);
        for name in named_in(written) {
            let inner = self.type_value(name);
            self.builder().function.declared.extend((inner != Operand::NOTHING).then_some([element, inner]));
        }
        self.builder().write(array, fields::INDEX, element);
    }

    /// What the name of a type stands for, if the program declares or imports it.
    fn type_value(&mut self, name: &TSTypeName<'_>) -> Operand {
        match name {
            TSTypeName::IdentifierReference(name) => match self.name(name) {
                Reference::Variable(symbol, span) => self.read_variable(symbol, span),
                _ => Operand::NOTHING,
            },
            TSTypeName::QualifiedName(name) => {
                let base = deeper(|| self.type_value(&name.left));
                self.get_member(base, &name.right.name, name.right.span)
            }
            TSTypeName::ThisExpression(_) => Operand::NOTHING,
        }
    }
}
