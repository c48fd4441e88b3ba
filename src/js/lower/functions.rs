//! Functions and closures.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::{GetSpan, Span};

use super::{Lowerer, OpenFunction};
use crate::facts::Kind;
use crate::js::builder::Builder;
use crate::js::checks::Verdict;
use crate::js::code::{FunctionId, Operand, Shape, Slot};
use crate::js::fields;
use crate::js::library::PathId;

/// What an arrow function takes from the function around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Implicit {
    This,
    Arguments,
    Callee,
    /// Where `super.name` starts its search.
    Super,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flavour {
    pub(super) is_arrow: bool,
    pub(super) is_async: bool,
    pub(super) is_generator: bool,
}

impl OpenFunction {
    pub(super) fn new(builder: Builder, is_arrow: bool) -> Self {
        Self {
            builder,
            is_arrow,
            environment: Default::default(),
            slots: Default::default(),
            jumps: Default::default(),
            captured: Default::default(),
            implicit: Default::default(),
            returned: Operand::RESULT,
            generator: None,
            setup: Vec::new(),
            exits: Default::default(),
            links: Default::default(),
            changes: 0,
            bases: Vec::new(),
            last_matched: Operand::NOTHING,
        }
    }
}

impl Lowerer<'_, '_> {
    /// A function with its name bound, if it has one. An overload or a `declare` has no code.
    pub(super) fn function_expression(&mut self, function: &Function<'_>) -> Operand {
        let Some(body) = &function.body else { return Operand::NOTHING };
        let flavour =
            Flavour { is_arrow: false, is_async: function.r#async, is_generator: function.generator };
        let closure = self.closure(function.span, flavour, |lowerer| {
            lowerer.parameters(&function.params);
            lowerer.declare_result(function.return_type.as_deref());
            lowerer.function_body(&function.params, body);
        });
        function.id.as_ref().inspect(|name| self.bind_name(name, closure));
        closure
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowFunctionExpression<'_>) -> Operand {
        self.closure(
            arrow.span,
            Flavour { is_arrow: true, is_async: arrow.r#async, is_generator: false },
            |lowerer| {
                lowerer.parameters(&arrow.params);
                lowerer.declare_result(arrow.return_type.as_deref());
                match &arrow.body {
                    ArrowFunctionBody::FunctionBody(body) => lowerer.function_body(&arrow.params, body),
                    expression => {
                        let value = lowerer.verdict(expression.to_expression());
                        lowerer.return_value(value);
                    }
                }
            },
        )
    }

    fn function_body(&mut self, parameters: &FormalParameters<'_>, body: &FunctionBody<'_>) {
        self.builder().function.style.asserts = super::assertions::asserts(parameters, body);
        if let Some(role) = self.role_by(&body.directives) {
            self.builder().function.guessed_role = role;
        }
        self.block(&body.statements);
    }

    /// Lowers a function with `body`, and makes a closure of it in the current one.
    pub(super) fn closure(&mut self, span: Span, flavour: Flavour, body: impl FnOnce(&mut Self)) -> Operand {
        let known = self.known_for_closure(span);
        self.open.push(OpenFunction::new(Builder::new(self.place(span)), flavour.is_arrow));
        self.take_known_over(&known);
        self.builder().function.builds_this = true;
        self.prepare_result(span, flavour);
        crate::base::deeper(|| body(self));
        let at_exits = self.sum_up_exits();
        let builder = self.open.pop().expect("it was just opened").builder;
        self.module.signs.has_handler |= builder.function.guessed_role.some().is_some();
        let mut function = builder.finish();
        self.project.nested_key.inspect(|&idiom| super::nested_keys::mark(&mut function, idiom));
        super::copying::judge(&mut function);
        let around = &mut self.builder().function.style;
        around.values += function.style.values;
        around.calls += function.style.calls;
        let function = self.project.code.add(function);
        let closure = self.at(span).allocate(Shape::Closure(function));
        self.last_closure = Some((span, closure, at_exits));
        closure
    }

    /// A generator or `async` function returns an object at once, and its outcome goes in there.
    fn prepare_result(&mut self, span: Span, Flavour { is_async, is_generator, .. }: Flavour) {
        let (prototype, field) = match (is_generator, is_async) {
            (false, false) => return,
            (false, true) => ("Promise.prototype", fields::FULFILLED),
            (true, false) => ("%Generator.prototype", fields::RETURNED),
            (true, true) => ("%AsyncGenerator.prototype", fields::RETURNED),
        };
        let object = self.built_on(prototype, span);
        let function = self.function();
        let builder = &mut function.builder;
        builder.function.is_deferred = true;
        builder.copy(object, Operand::RESULT);
        (function.returned, builder.handler) = (builder.join(), builder.join());
        let value = if is_async { builder.awaited(function.returned) } else { function.returned };
        builder.write(object, field, value);
        builder.write(object, if is_generator { fields::RAISED } else { fields::REJECTED }, builder.handler);
        function.generator = is_generator.then_some((object, is_async));
    }

    pub(super) fn parameters(&mut self, parameters: &FormalParameters<'_>) {
        if let [Some(first), second] =
            [0, 1].map(|position| parameters.items.get(position)?.pattern.get_identifier_name())
            && parameters.items[0].decorators.is_empty()
        {
            self.builder().function.guessed_role = self.project.library.function([
                first.trim_start_matches('_'),
                second.as_deref().unwrap_or_default().trim_start_matches('_'),
            ]);
        }
        self.builder().function.arity = parameters.items.len();
        for (position, parameter) in parameters.items.iter().enumerate() {
            let passed = self.at(parameter.span).parameter(Slot::at(position));
            let passed = self.supplied(&parameter.decorators, parameter.type_annotation.as_deref(), passed);
            if parameter.has_modifier() && !parameter.decorators.is_empty() {
                self.declare_injected(passed, parameter.type_annotation.as_deref());
            } else {
                self.declare(passed, parameter.type_annotation.as_deref());
            }
            let value = self.or_default(passed, parameter.initializer.as_deref());
            self.bind(&parameter.pattern, value);
            // TypeScript's `constructor(private x)`.
            if let Some(name) = parameter.pattern.get_identifier_name().filter(|_| parameter.has_modifier()) {
                let field = self.key(&name);
                self.function().setup.push((field, value));
            }
        }
        self.watch_parameters(parameters);
        if let Some(rest) = &parameters.rest {
            let array = self.at(rest.span()).rest(parameters.items.len());
            self.bind(&rest.rest.argument, array);
        }
    }

    /// What a handler returns can be its response, so it gets a place for the finding.
    pub(super) fn returned(&mut self, argument: &Expression<'_>) -> Operand {
        let value = self.verdict(argument);
        let builder = self.at(argument.span());
        if builder.function.guessed_role.is_none() {
            return value;
        }
        let returned = builder.value(Kind::Return, fields::UNNAMED);
        builder.copy(value, returned);
        returned
    }

    pub(super) fn return_value(&mut self, value: Operand) {
        self.note_exit(Verdict::Returned);
        let function = self.function();
        function.builder.copy(value, function.returned);
        function.builder.note_return();
        function.environment.is_dead = true;
    }

    pub(super) fn implicit(&mut self, what: Implicit) -> Operand {
        let owner = self.open.iter().rposition(|function| !function.is_arrow).unwrap_or(0);
        if owner == 0 {
            return if what == Implicit::This { self.module.exports } else { Operand::NOTHING };
        }
        let function = &mut self.open[owner];
        let value = *function.implicit.entry(what).or_insert_with(|| {
            let builder = &mut function.builder;
            match what {
                Implicit::This => builder.parameter(Slot::This),
                Implicit::Arguments => builder.rest(0),
                Implicit::Callee => Operand::CALLEE,
                Implicit::Super => {
                    let home = builder.read(Operand::CALLEE, fields::HOME);
                    builder.read(home, fields::PROTO)
                }
            }
        });
        if owner == self.depth() {
            return value;
        }
        let variable = self.outer(owner, value);
        self.builder().get(variable)
    }

    /// Records the object that a method belongs to, if the method can tell.
    pub(super) fn set_home(&mut self, closure: Operand, home: Operand) {
        let Some(function) = self.function_of(closure) else { return };
        let function = &self.project.code[function];
        if function.parameter(Slot::This).is_some()
            || function.reads.iter().any(|&(_, field)| field == fields::HOME)
        {
            self.builder().write(closure, fields::HOME, home);
        }
    }

    /// What a directive such as `"use server"` makes of a function, or of those that a module exports.
    pub(super) fn role_by(&self, directives: &[Directive<'_>]) -> Option<PathId> {
        let root = |directive: &Directive<'_>| format!("directive:{}", directive.directive.replace(' ', "-"));
        directives.iter().find_map(|directive| self.project.library.module(&root(directive)).some())
    }

    /// Gives a function that was just made the name of its variable.
    pub(super) fn name_function_after(&mut self, value: Operand, variable: SymbolId) {
        if let Some(function) = self.function_of(value) {
            let name = self.key(self.scoping.symbol_name(variable));
            self.project.code.functions[function.index()].name = name;
        }
    }

    pub(super) fn function_of(&mut self, value: Operand) -> Option<FunctionId> {
        match self.builder().function.values[value.local_index()?].1 {
            Shape::Closure(function) => Some(function),
            _ => None,
        }
    }
}
