//! Things that can be read and assigned: names and members.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::functions::Implicit;
use crate::base::Symbol;
use crate::js::code::Operand;
use crate::js::fields::Class;
use crate::js::library::{Move, PathId};

#[derive(Clone, Copy)]
pub(super) enum Reference {
    Variable(SymbolId, Span),
    Member(Operand, Key, Span),
    /// What cannot be assigned.
    Value(Operand),
}

#[derive(Clone, Copy)]
pub(super) enum Key {
    Known(Symbol),
    Computed(Operand),
}

/// The members of `RegExp`, besides `$1` and the like, that hold parts of the last text that was matched.
const MATCH_PARTS: [&str; 5] = ["input", "lastMatch", "lastParen", "leftContext", "rightContext"];
/// No pattern has more steps.
const MAX_WRITTEN_STEPS: usize = 33;

impl Lowerer<'_, '_> {
    /// The declaration that a name refers to. One with `declare` has no code, and is a global.
    pub(super) fn symbol(&self, name: &IdentifierReference<'_>) -> Option<SymbolId> {
        let symbol = self.scoping.get_reference(name.reference_id.get()?).symbol_id()?;
        let flags = self.scoping.symbol_flags(symbol);
        (!flags.is_ambient()).then_some(symbol)
    }

    pub(super) fn name(&mut self, name: &IdentifierReference<'_>) -> Reference {
        if let Some(symbol) = self.symbol(name) {
            return Reference::Variable(symbol, name.span);
        }
        Reference::Value(match name.name.as_str() {
            "undefined" => Operand::NOTHING,
            "NaN" | "Infinity" => Operand::NUMBER,
            "__dirname" | "__filename" => Operand::TEXT,
            "globalThis" | "global" | "window" | "self" => Operand::GLOBAL,
            "arguments" => self.implicit(Implicit::Arguments),
            "module" => self.module.object,
            "exports" => self.module.exports,
            global => return Reference::Member(Operand::GLOBAL, Key::Known(self.key(global)), name.span),
        })
    }

    pub(super) fn name_value(&mut self, name: &IdentifierReference<'_>) -> Operand {
        let reference = self.name(name);
        if let Reference::Variable(symbol, span) = reference {
            self.note_use(symbol, span);
        }
        self.get(reference)
    }

    pub(super) fn member(&mut self, member: &MemberExpression<'_>) -> Reference {
        let is_named = member.static_property_name().is_some();
        self.function().bases.push(if is_named {
            member.object().get_inner_expression().span()
        } else {
            Span::default()
        });
        let reference = self.method(member);
        self.function().bases.pop();
        reference
    }

    /// A member whose object is passed on too.
    pub(super) fn method(&mut self, member: &MemberExpression<'_>) -> Reference {
        let base = self.expression(member.object());
        let is_capture = |name: &str| name.starts_with('$') || MATCH_PARTS.contains(&name);
        if member.object().is_specific_id("RegExp") && member.static_property_name().is_some_and(is_capture) {
            let matched = self.function().last_matched;
            return Reference::Value(self.at(member.span()).text(matched));
        }
        let (key, span) = match member {
            MemberExpression::StaticMemberExpression(member) => {
                (Key::Known(self.key(&member.property.name)), member.property.span)
            }
            MemberExpression::PrivateFieldExpression(member) => {
                (self.private_key(&member.field), member.field.span)
            }
            MemberExpression::ComputedMemberExpression(member) => {
                self.function().links.operands.insert(member.span, base);
                (self.computed_key(&member.expression), member.expression.span())
            }
        };
        Reference::Member(base, key, span)
    }

    pub(super) fn property_key(&mut self, key: &PropertyKey<'_>) -> Key {
        match key {
            PropertyKey::StaticIdentifier(name) => Key::Known(self.key(&name.name)),
            PropertyKey::PrivateIdentifier(name) => self.private_key(name),
            other => self.computed_key(other.to_expression()),
        }
    }

    pub(super) fn get(&mut self, reference: Reference) -> Operand {
        match reference {
            Reference::Variable(symbol, span) => self.read_variable(symbol, span),
            Reference::Member(base, Key::Known(field), span) => {
                let library = self.project.library;
                let owner = if base == Operand::GLOBAL { self.project.global } else { self.project.outside };
                self.module.signs.gets_sources |=
                    library.gets_requests(library.step(owner, Move::Field(field)));
                self.at(span).read(base, field)
            }
            Reference::Member(base, Key::Computed(key), span) => self.at(span).read_keyed(base, key),
            Reference::Value(value) => value,
        }
    }

    pub(super) fn put(&mut self, reference: Reference, value: Operand) {
        if let Reference::Member(_, key, _) = reference {
            self.forget_field(if let Key::Known(field) = key { Some(field) } else { None });
        }
        self.initialise(reference, value);
    }

    /// The same for an object that is new, so that no test can have been about it.
    pub(super) fn initialise(&mut self, reference: Reference, value: Operand) {
        match reference {
            Reference::Variable(symbol, span) => self.assign_variable(symbol, value, span),
            Reference::Member(base, Key::Known(field), span) => {
                // Listing the object's keys gives this constant.
                self.constant(field);
                self.at(span).write(base, field, value);
            }
            Reference::Member(base, Key::Computed(key), span) => self.at(span).write_keyed(base, key, value),
            Reference::Value(_) => {}
        }
    }

    pub(super) fn get_member(&mut self, base: Operand, name: &str, span: Span) -> Operand {
        let key = Key::Known(self.key(name));
        self.get(Reference::Member(base, key, span))
    }

    pub(super) fn set_member(&mut self, base: Operand, name: &str, value: Operand, span: Span) {
        let key = Key::Known(self.key(name));
        self.put(Reference::Member(base, key, span), value);
    }

    /// The patterns that match an expression by how it is written.
    pub(super) fn written(&mut self, expression: &Expression<'_>) -> Option<PathId> {
        self.project
            .library
            .has_written_names()
            .then(|| self.written_within(expression, MAX_WRITTEN_STEPS))?
            .some()
    }

    fn written_within(&mut self, expression: &Expression<'_>, steps: usize) -> PathId {
        let library = self.project.library;
        let expression = expression.get_inner_expression();
        match (steps, expression, expression.get_member_expr()) {
            (0, ..) => PathId::default(),
            (_, Expression::Identifier(name), _) => library.written(self.key(&name.name)),
            (_, Expression::ThisExpression(_), _) => library.written(self.key("this")),
            (_, Expression::AwaitExpression(inner), _) => self.written_within(&inner.argument, steps - 1),
            (_, Expression::CallExpression(call), _) => {
                library.step(self.written_within(&call.callee, steps - 1), Move::Result)
            }
            (_, Expression::NewExpression(call), _) => {
                library.step(self.written_within(&call.callee, steps - 1), Move::Result)
            }
            (.., Some(member)) if let Some(name) = member.static_property_name() => {
                library.written_member(self.written_within(member.object(), steps - 1), self.key(name))
            }
            _ => PathId::default(),
        }
    }

    fn computed_key(&mut self, key: &Expression<'_>) -> Key {
        let value = self.expression(key);
        self.as_constant(value).map_or(Key::Computed(value), Key::Known)
    }

    fn private_key(&mut self, name: &PrivateIdentifier<'_>) -> Key {
        Key::Known(self.project.code.fields.add(&format!("#{}", name.name), Class::Private))
    }
}
