//! From a test of an expression to what it shows about the variables and members that the expression is made of.
//!
//! A variable keeps these links. So after `url = new URL(text)`, a test of `url.hostname` is one of `text` too.

use oxc_ast::ast::*;
use oxc_span::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowerer;
use super::forms::is_constant;
use super::known::{Known, Subject};
use crate::base::Symbol;
use crate::js::checks::{Check, HOSTS, Test, TestId, Verdict, View};
use crate::js::code::{Operand, Slot};

const MAX_STEPS: usize = 4;
const MAX_LINKS: usize = 8;
/// Through how many variables a test is followed.
const MAX_VARIABLES: usize = 3;
/// How many of the latest copies of members are looked at.
const MAX_COPIES: usize = 32;

/// The links of one function.
#[derive(Default)]
pub(super) struct Links {
    /// By the value of the variable that was assigned.
    of_variable: FxHashMap<Operand, Vec<Link>>,
    /// The variables that are a member under another name, each with its value.
    copies: Vec<(Subject, Operand, Link)>,
    /// The value of each call, and the table of each read with a computed key.
    pub(super) operands: FxHashMap<Span, Operand>,
    /// When each field was last written. `None` is for unknown keys.
    written: FxHashMap<Option<Symbol>, u32>,
}

#[derive(Clone)]
pub(super) struct Link {
    subject: Subject,
    /// The value of its variable then, and the function's count of changes.
    since: (Operand, u32),
    way: Way,
}

#[derive(Clone)]
enum Way {
    /// From the expression inwards.
    Steps(Steps),
    /// The expression is a condition. Where it has this verdict, the test holds.
    If(Verdict, TestId),
}

type Steps = SmallVec<[Step; MAX_STEPS]>;

#[derive(Clone, Copy)]
enum Step {
    Member(Symbol),
    Inside(Symbol),
    Through {
        call: Operand,
        slot: Slot,
        is_awaited: bool,
    },
    Viewed(View),
    Element,
    /// It is the key for a read from this table.
    Key(Operand),
}

impl Links {
    pub(super) fn note_write(&mut self, field: Option<Symbol>, now: u32) {
        self.written.insert(field, now);
    }
}

impl Lowerer<'_, '_> {
    /// From here on, the test holds for the expression, which has been lowered.
    pub(super) fn show(&mut self, expression: &Expression<'_>, test: TestId) {
        if test != TestId::NONE {
            self.links(expression).iter().for_each(|link| self.follow(link, test, MAX_VARIABLES));
        }
    }

    /// The same for an expression that was lowered a while ago.
    pub(super) fn show_by_links(&mut self, links: &[Link], test: TestId) {
        for link in links {
            if test != TestId::NONE && self.still_holds(link) {
                self.follow(link, test, MAX_VARIABLES);
            }
        }
    }

    /// The same for each element of a list, whose links are from before the loop over it.
    pub(super) fn show_of_elements(&mut self, list: &[Link], test: TestId) {
        let test = self.builder().around(test, Test::Each);
        self.show_by_links(list, test);
    }

    /// The links of what a loop goes through.
    pub(super) fn links_of_list(&mut self, list: &Expression<'_>) -> Vec<Link> {
        let Expression::ArrayExpression(written) = list.get_inner_expression() else {
            return self.links(list);
        };
        let (mut links, steps) = (Vec::new(), Steps::from_iter([Step::Element]));
        let elements =
            written.elements.iter().take(MAX_LINKS).filter_map(ArrayExpressionElement::as_expression);
        elements.for_each(|element| self.add_links(element, &steps, &mut links));
        links
    }

    pub(super) fn links(&mut self, expression: &Expression<'_>) -> Vec<Link> {
        let mut links = Vec::new();
        self.add_links(expression, &Steps::new(), &mut links);
        links
    }

    /// The links of a condition, from what was known before it and on each of its branches.
    pub(super) fn links_by_branch(&mut self, before: &Known, branches: [&Known; 2]) -> Vec<Link> {
        let each = branches.into_iter().zip([Verdict::True, Verdict::False]).flat_map(|(known, verdict)| {
            known
                .all()
                .filter(|(subject, test)| before.get(subject) != *test)
                .map(move |(subject, test)| (subject, Way::If(verdict, test)))
        });
        each.take(2 * MAX_LINKS).map(|(subject, way)| self.link(subject, way)).collect()
    }

    /// The variables of the pattern have just been assigned from an expression with these links.
    pub(super) fn keep_links(&mut self, pattern: &BindingPattern<'_>, links: Vec<Link>) {
        match pattern {
            _ if links.is_empty() => {}
            BindingPattern::BindingIdentifier(name) => self.link_variable(name.symbol_id.get(), links),
            BindingPattern::AssignmentPattern(with_default) if is_constant(&with_default.right) => {
                self.keep_links(&with_default.left, links)
            }
            BindingPattern::ObjectPattern(object) => {
                for property in &object.properties {
                    let Some(field) = property.key.static_name().map(|name| self.key(&name)) else {
                        continue;
                    };
                    self.keep_links(
                        &property.value,
                        links.iter().filter_map(|link| link.of_member(field)).collect(),
                    );
                }
            }
            _ => {}
        }
    }

    pub(super) fn link_variable(&mut self, symbol: Option<oxc_semantic::SymbolId>, links: Vec<Link>) {
        let variable = Subject::of(symbol);
        let value = self.value_of_root(&variable);
        if value == Operand::NOTHING || links.is_empty() {
            return;
        }
        let all = &mut self.function().links;
        if let [link] = &links[..]
            && matches!(&link.way, Way::Steps(steps) if steps.is_empty())
        {
            all.copies.push((variable, value, link.clone()));
        }
        all.of_variable.insert(value, links);
    }

    fn follow(&mut self, link: &Link, test: TestId, variables: usize) {
        let test = match &link.way {
            Way::Steps(steps) => steps.iter().fold(test, |test, &step| self.past(step, test)),
            &Way::If(verdict, shown) if self.builder().function.verdict(test) == Some(verdict) => shown,
            Way::If(..) => TestId::NONE,
        };
        if test == TestId::NONE {
            return;
        }
        self.learn(link.subject, test);
        let copies = self.function().links.copies.iter().rev().take(MAX_COPIES);
        let copies: Vec<_> = copies.filter(|(.., copied)| copied.subject == link.subject).cloned().collect();
        for (variable, value, copied) in copies {
            if variables == MAX_VARIABLES
                && self.value_of_root(&variable) == value
                && self.still_holds(&copied)
            {
                self.learn(variable, test);
            }
        }
        let value = self.value_of_root(&link.subject);
        let further = self.function().links.of_variable.get(&value).filter(|_| variables > 0).cloned();
        for next in further.unwrap_or_default() {
            let of_member =
                link.subject.fields().iter().try_fold(next.clone(), |next, &field| next.of_member(field));
            if let Some(of_member) = of_member.filter(|_| self.still_holds(&next)) {
                self.follow(&of_member, test, variables - 1);
            }
        }
    }

    pub(super) fn learn_with_links(&mut self, subject: Subject, test: TestId) {
        let link = self.link(subject, Way::Steps(Steps::new()));
        self.follow(&link, test, MAX_VARIABLES);
    }

    /// An outcome says something only about the call that has it.
    fn learn(&mut self, subject: Subject, test: TestId) {
        if let Some((url, field)) =
            subject.split_last().filter(|&(_, field)| HOSTS.contains(&&self.project.code.fields.names[field]))
        {
            let test = self.builder().test(Test::Member(field, test));
            self.learn(url, test);
        }
        let function = self.function();
        if !matches!(function.builder.function.test(test), Some(Test::Outcome(_)))
            && subject != Subject::of(None)
        {
            let all = function.builder.both(function.environment.known.get(&subject), test);
            function.environment.known.set(subject, all);
        }
    }

    fn past(&mut self, step: Step, test: TestId) -> TestId {
        let builder = self.builder();
        let made = match (step, builder.function.verdict(test)) {
            _ if test == TestId::NONE => return test,
            (Step::Member(field), _) => Test::Member(field, test),
            (Step::Inside(field), _) => Test::Inside(field, test),
            (Step::Through { call, slot, is_awaited }, _) => {
                Test::Through { call, slot, is_awaited, result: test }
            }
            (Step::Viewed(view), _) => Test::Viewed(view, test),
            (Step::Element, _) => Test::InList(test),
            (Step::Key(table), Some(Verdict::True)) => {
                Test::Against(Check::KeyOf, builder.taint_of_keys(table))
            }
            (Step::Key(table), Some(Verdict::False)) => Test::Against(Check::NoKeyOf, table),
            (Step::Key(_), _) => return TestId::NONE,
        };
        builder.test(made)
    }

    fn add_links(&mut self, expression: &Expression<'_>, steps: &Steps, links: &mut Vec<Link>) {
        if let Some(subject) = self.subject(expression) {
            let link = (links.len() < MAX_LINKS).then(|| self.link(subject, Way::Steps(steps.clone())));
            return links.extend(link);
        }
        let then = |step| steps.iter().copied().chain([step]).collect::<Steps>();
        let (inner, is_awaited) = match expression.get_inner_expression() {
            _ if steps.len() >= MAX_STEPS => return,
            Expression::AwaitExpression(awaited) => (awaited.argument.get_inner_expression(), true),
            inner => (inner, false),
        };
        match inner {
            Expression::CallExpression(call) => self.add_call_links(
                call.span,
                (Some(&call.callee), &call.arguments),
                is_awaited,
                steps,
                links,
            ),
            Expression::NewExpression(call) => {
                self.add_call_links(call.span, (None, &call.arguments), is_awaited, steps, links)
            }
            Expression::ChainExpression(chain)
                if let ChainElement::CallExpression(call) = &chain.expression =>
            {
                self.add_call_links(
                    call.span,
                    (Some(&call.callee), &call.arguments),
                    is_awaited,
                    steps,
                    links,
                );
            }
            Expression::ObjectExpression(object) if !steps.is_empty() => {
                for property in
                    object.properties.iter().take(MAX_LINKS).filter_map(ObjectPropertyKind::as_property)
                {
                    let Some(field) = property.key.static_name().map(|name| self.key(&name)) else {
                        continue;
                    };
                    self.add_links(&property.value, &then(Step::Inside(field)), links);
                }
            }
            Expression::TemplateLiteral(text) if !steps.is_empty() => {
                let steps = then(Step::Viewed(View::Longer));
                text.expressions.iter().take(MAX_LINKS).for_each(|part| self.add_links(part, &steps, links));
            }
            Expression::ArrayExpression(list) if !steps.is_empty() => {
                let elements =
                    list.elements.iter().take(MAX_LINKS).filter_map(ArrayExpressionElement::as_expression);
                elements.for_each(|element| self.add_links(element, &then(Step::Element), links));
            }
            // Where the default is taken, the value itself is empty.
            Expression::LogicalExpression(choice)
                if choice.operator != LogicalOperator::And && is_constant(&choice.right) =>
            {
                crate::base::deeper(|| self.add_links(&choice.left, steps, links));
            }
            Expression::UnaryExpression(plus) if plus.operator == UnaryOperator::UnaryPlus => {
                self.add_links(&plus.argument, &then(Step::Viewed(View::Number)), links);
            }
            Expression::AssignmentExpression(assignment)
                if assignment.operator == AssignmentOperator::Assign =>
            {
                crate::base::deeper(|| self.add_links(&assignment.right, steps, links));
            }
            _ => match inner.get_member_expr().map(|member| (member, member.static_property_name())) {
                Some((member, Some(name))) => {
                    let step = Step::Member(self.key(name));
                    self.add_links(member.object(), &then(step), links);
                }
                Some((MemberExpression::ComputedMemberExpression(read), None)) if steps.is_empty() => {
                    let table = self.function().links.operands.get(&read.span).copied();
                    table.inspect(|&table| self.add_links(&read.expression, &then(Step::Key(table)), links));
                }
                _ => {}
            },
        }
    }

    fn add_call_links(
        &mut self,
        span: Span,
        (callee, arguments): (Option<&Expression<'_>>, &[Argument<'_>]),
        is_awaited: bool,
        steps: &Steps,
        links: &mut Vec<Link>,
    ) {
        let Some(&call) = self.function().links.operands.get(&span) else { return };
        let method = callee.and_then(Expression::get_member_expr);
        let receiver = method.filter(|method| {
            method.static_property_name().is_some_and(|name| self.project.tests_receiver(name))
        });
        let given = arguments
            .iter()
            .map_while(Argument::as_expression)
            .enumerate()
            .map(|(position, given)| (Slot::at(position), given));
        for (slot, given) in receiver.map(|method| (Slot::This, method.object())).into_iter().chain(given) {
            let steps = steps.iter().copied().chain([Step::Through { call, slot, is_awaited }]).collect();
            self.add_links(given, &steps, links);
        }
    }

    fn link(&mut self, subject: Subject, way: Way) -> Link {
        Link { subject, since: (self.value_of_root(&subject), self.function().changes), way }
    }

    /// Whether the subject is still what it was when the link was made.
    fn still_holds(&mut self, Link { subject, since: (value, then), .. }: &Link) -> bool {
        let is_same_variable = self.value_of_root(subject) == *value
            && (*value != Operand::NOTHING
                || subject.root.is_none_or(|root| !self.scoping.symbol_is_mutated(root)));
        let by_any_key = (!subject.fields().is_empty() && !self.is_of_request(subject)).then_some(None);
        let mut fields = subject.fields().iter().copied().map(Some).chain(by_any_key);
        is_same_variable
            && fields.all(|field| self.function().links.written.get(&field).is_none_or(|last| last <= then))
    }

    /// `NOTHING` unless it is a local variable.
    fn value_of_root(&mut self, subject: &Subject) -> Operand {
        let slot = subject.root.and_then(|root| self.slot(root));
        slot.map_or(Operand::NOTHING, |slot| self.environment().get(slot))
    }
}

impl Link {
    /// The same link, for a member of its expression.
    fn of_member(&self, field: Symbol) -> Option<Self> {
        let Way::Steps(steps) = &self.way else { return None };
        if steps.is_empty() {
            return Some(Self { subject: self.subject.member(field)?, ..self.clone() });
        }
        let steps = [Step::Member(field)].into_iter().chain(steps.iter().copied()).collect();
        Some(Self { way: Way::Steps(steps), ..self.clone() })
    }
}
