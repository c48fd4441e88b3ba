//! Classes: a constructor, a prototype, and two more functions for the fields and the static parts.

use std::borrow::Cow;

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::functions::{Flavour, Implicit};
use crate::js::builder::Argument;
use crate::js::code::{Accessor, CallSite, Operand, Shape};
use crate::js::fields;

impl Lowerer<'_, '_> {
    pub(super) fn class(&mut self, class: &Class<'_>) -> Operand {
        let parent = class.heritage.as_ref().map(|heritage| self.expression(&heritage.expression));
        let constructor = self.constructor(class);
        let builder = self.at(class.span);
        let prototype = builder.allocate(Shape::Plain);
        builder.write(constructor, fields::PROTOTYPE, prototype);
        builder.write(constructor, fields::HOME, prototype);
        builder.write(prototype, fields::CONSTRUCTOR, constructor);
        if let Some(parent) = parent {
            let inherited = builder.read(parent, fields::PROTOTYPE);
            builder.write(prototype, fields::PROTO, inherited);
            builder.write(constructor, fields::PROTO, parent);
            builder.write(parent, fields::HEIR, constructor);
        }
        self.methods(class, constructor, prototype);
        self.declare_class(class, prototype);
        class.id.as_ref().inspect(|name| self.bind_name(name, constructor));

        if let Some(initialiser) = self.initialiser(class, false, prototype) {
            self.builder().write(constructor, fields::INITIALISER, initialiser);
        }
        if let Some(initialiser) = self.initialiser(class, true, constructor) {
            self.implied_call([initialiser, constructor], &[]);
        }
        self.decorate_class(&class.decorators, constructor);
        constructor
    }

    /// What happens in a constructor once `this` exists: at its start, or after `super(…)`.
    pub(super) fn set_up_this(&mut self, span: Span) {
        let (this, class) = (self.implicit(Implicit::This), self.implicit(Implicit::Callee));
        for (field, value) in self.function().setup.clone() {
            self.at(span).write(this, field, value);
        }
        let initialiser = self.at(span).read(class, fields::INITIALISER);
        self.implied_call([initialiser, this], &[]);
    }

    fn constructor(&mut self, class: &Class<'_>) -> Operand {
        let written = methods(class).find(|method| method.kind == MethodDefinitionKind::Constructor);
        self.closure(class.span, Flavour::default(), |lowerer| {
            written.inspect(|method| lowerer.parameters(&method.value.params));
            if class.heritage.is_some() && written.is_none() {
                let this = lowerer.implicit(Implicit::This);
                let builder = lowerer.builder();
                let (parent, arguments) = (builder.read(Operand::CALLEE, fields::PROTO), builder.rest(0));
                builder.call(
                    fields::UNNAMED,
                    CallSite::default(),
                    [parent, this],
                    &[Argument::Spread(arguments)],
                );
            }
            if class.heritage.is_none() || written.is_none() {
                lowerer.set_up_this(class.span);
            }
            written
                .and_then(|method| method.value.body.as_ref())
                .inspect(|body| lowerer.block(&body.statements));
        })
    }

    fn methods(&mut self, class: &Class<'_>, constructor: Operand, prototype: Operand) {
        let (mut keys, mut static_keys) = (vec![fields::CONSTRUCTOR], vec![fields::PROTOTYPE]);
        for method in methods(class) {
            let accessor = match method.kind {
                MethodDefinitionKind::Constructor => continue,
                MethodDefinitionKind::Method => None,
                MethodDefinitionKind::Get => Some(Accessor::Get),
                MethodDefinitionKind::Set => Some(Accessor::Set),
            };
            let (home, keys) =
                if method.r#static { (constructor, &mut static_keys) } else { (prototype, &mut keys) };
            let (key, closure) = (self.property_key(&method.key), self.function_expression(&method.value));
            self.set_home(closure, home);
            keys.extend(self.define(home, (key, method.key.span()), closure, accessor));
            self.decorate_method(&method.decorators, closure, [home, constructor]);
        }
        // An instance has its own fields, whatever an outside parent class may have.
        keys.extend(instance_fields(class).map(|name| self.key(&name)));
        let static_fields = class
            .body
            .body
            .iter()
            .filter(|element| element.r#static())
            .filter_map(field)
            .filter_map(|(key, _)| key.static_name());
        static_keys.extend(static_fields.map(|name| self.key(&name)));
        let [keys, static_keys] = [keys, static_keys].map(|keys| self.project.code.key_set(keys));
        self.builder().reshape(prototype, Shape::Object(keys));
        if let Some(function) = self.function_of(constructor) {
            self.project.code.functions[function.index()].statics = Some(static_keys);
        }
    }

    fn initialiser(&mut self, class: &Class<'_>, is_static: bool, home: Operand) -> Option<Operand> {
        let belongs = |element: &&ClassElement<'_>| match element {
            ClassElement::StaticBlock(_) => is_static,
            other => field(other).is_some() && other.r#static() == is_static,
        };
        let first = class.body.body.iter().find(belongs)?;
        let closure = self.closure(first.span(), Flavour::default(), |lowerer| {
            let this = lowerer.implicit(Implicit::This);
            for element in class.body.body.iter().filter(belongs) {
                if let Some((written, value)) = field(element) {
                    let (key, value) = (lowerer.property_key(written), lowerer.expression(value));
                    lowerer.define(this, (key, written.span()), value, None);
                } else if let ClassElement::StaticBlock(block) = element {
                    lowerer.block(&block.body);
                }
            }
        });
        self.set_home(closure, home);
        Some(closure)
    }
}

/// The methods that have code.
fn methods<'c, 'a>(class: &'c Class<'a>) -> impl Iterator<Item = &'c MethodDefinition<'a>> {
    class.body.body.iter().filter_map(|element| match element {
        ClassElement::MethodDefinition(method) if method.value.body.is_some() => Some(&**method),
        _ => None,
    })
}

/// The names of the fields that are declared in the class, or by the parameters of its constructor.
fn instance_fields<'a>(class: &Class<'a>) -> impl Iterator<Item = Cow<'a, str>> {
    let initialised = class.body.body.iter().filter(|element| !element.r#static()).filter_map(field);
    let parameters = methods(class).flat_map(|method| &method.value.params.items);
    let names = parameters.filter(|parameter| parameter.has_modifier());
    (initialised.filter_map(|(key, _)| key.static_name()))
        .chain(names.filter_map(|parameter| Some(parameter.pattern.get_identifier_name()?.as_str().into())))
}

/// The key and initial value of a field that has one.
fn field<'c, 'a>(element: &'c ClassElement<'a>) -> Option<(&'c PropertyKey<'a>, &'c Expression<'a>)> {
    match element {
        ClassElement::PropertyDefinition(field) => Some((&field.key, field.value.as_ref()?)),
        ClassElement::AccessorProperty(field) => Some((&field.key, field.value.as_ref()?)),
        _ => None,
    }
}
