//! JSX. An element is an object with its props, and a component is called with them.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::functions::Implicit;
use crate::base::deeper;
use crate::facts::Kind;
use crate::js::code::{KeySet, Mirror, Operand, Shape};
use crate::js::fields::UNNAMED;

impl Lowerer<'_, '_> {
    pub(super) fn jsx_element(&mut self, element: &JSXElement<'_>) -> Operand {
        let kind = match &element.opening_element.name {
            JSXElementName::IdentifierReference(name) => self.name_value(name),
            JSXElementName::MemberExpression(member) => self.jsx_member(member),
            JSXElementName::ThisExpression(_) => self.implicit(Implicit::This),
            JSXElementName::Identifier(_) | JSXElementName::NamespacedName(_) => Operand::TEXT,
        };
        self.jsx(kind, &element.opening_element.attributes, &element.children, element.span)
    }

    pub(super) fn jsx_fragment(&mut self, fragment: &JSXFragment<'_>) -> Operand {
        self.jsx(Operand::TEXT, &[], &fragment.children, fragment.span)
    }

    fn jsx(
        &mut self,
        kind: Operand,
        attributes: &[JSXAttributeItem<'_>],
        children: &[JSXChild<'_>],
        span: Span,
    ) -> Operand {
        let props = self.at(span).allocate(Shape::Object(KeySet::default()));
        attributes.iter().for_each(|attribute| self.jsx_attribute(attribute, props));
        let children: Vec<_> = children.iter().filter_map(|child| deeper(|| self.jsx_child(child))).collect();
        let mut result = self.at(span).allocate(Shape::Object(KeySet::default()));
        self.set_member(result, "props", props, span);
        self.set_member(result, "type", kind, span);

        if let Some((variable, is_namespace)) = self.usage.jsx_factory {
            let mut factory = self.read_variable(variable, span);
            if is_namespace {
                factory = self.get_member(factory, "createElement", span);
            }
            let made =
                self.implied_call([factory, Operand::NOTHING], &[&[kind, props], &children[..]].concat());
            result = self.builder().either(result, made);
        }
        if !children.is_empty() {
            let children = if let [only] = children[..] { only } else { self.array_of(&children, span) };
            self.set_member(props, "children", children, span);
        }
        let rendered = self.implied_call([kind, Operand::NOTHING], &[props]);
        self.builder().either(result, rendered)
    }

    fn jsx_attribute(&mut self, attribute: &JSXAttributeItem<'_>, props: Operand) {
        match attribute {
            JSXAttributeItem::SpreadAttribute(spread) => {
                let from = self.expression(&spread.argument);
                self.at(spread.span).mirror(from, props, Mirror::Fields(KeySet::default()));
            }
            JSXAttributeItem::Attribute(attribute) => {
                let value = match &attribute.value {
                    Some(JSXAttributeValue::ExpressionContainer(inside)) => {
                        self.jsx_container(inside).unwrap_or_default()
                    }
                    Some(JSXAttributeValue::Element(element)) => self.jsx_element(element),
                    Some(JSXAttributeValue::Fragment(fragment)) => self.jsx_fragment(fragment),
                    Some(JSXAttributeValue::StringLiteral(string)) => self.string(&string.value),
                    None => Operand::TEXT,
                };
                if attribute.is_identifier("dangerouslySetInnerHTML") {
                    let path =
                        self.project.library.global("%jsx.innerHTML", &self.project.code.fields).some();
                    let markup = self.at(attribute.span).event(Kind::Operation, UNNAMED, Shape::None);
                    self.builder().copy(value, markup);
                    self.builder().function.given.extend(path.map(|path| (markup, path)));
                }
                self.set_member(props, &attribute.name.get_identifier().name, value, attribute.name.span());
            }
        }
    }

    fn jsx_child(&mut self, child: &JSXChild<'_>) -> Option<Operand> {
        match child {
            JSXChild::Text(text) => {
                (!text.value.trim().is_empty() || !text.value.contains('\n')).then_some(Operand::TEXT)
            }
            JSXChild::Element(element) => Some(self.jsx_element(element)),
            JSXChild::Fragment(fragment) => Some(self.jsx_fragment(fragment)),
            JSXChild::ExpressionContainer(inside) => self.jsx_container(inside),
            JSXChild::Spread(spread) => Some(self.expression(&spread.expression)),
        }
    }

    fn jsx_container(&mut self, container: &JSXExpressionContainer<'_>) -> Option<Operand> {
        container.expression.as_expression().map(|expression| self.expression(expression))
    }

    fn jsx_member(&mut self, member: &JSXMemberExpression<'_>) -> Operand {
        let base = match &member.object {
            JSXMemberExpressionObject::IdentifierReference(name) => self.name_value(name),
            JSXMemberExpressionObject::MemberExpression(inner) => deeper(|| self.jsx_member(inner)),
            JSXMemberExpressionObject::ThisExpression(_) => self.implicit(Implicit::This),
        };
        self.get_member(base, &member.property.name, member.property.span)
    }
}
