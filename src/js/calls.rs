//! Where the calls and assignments of a file stand, so that a place on a stack can be told from its neighbours.

use std::ops::Range;

use oxc_ast::ast::{Argument, AssignmentExpression, CallExpression, NewExpression, TaggedTemplateExpression};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};

use super::with_tree;
use crate::text::Source;

pub(crate) struct Call {
    pub(crate) whole: Range<usize>,
    /// Where each argument starts. An assignment has its value as one.
    pub(crate) arguments: Vec<usize>,
    pub(crate) is_of_method: bool,
    is_eval: bool,
}

#[derive(Default)]
pub(crate) struct Calls(Vec<Call>);

impl Calls {
    /// A file that does not parse has none.
    pub(crate) fn of(source: &Source) -> Self {
        let mut calls = Self::default();
        let _ = with_tree(source, |_, program| calls.visit_program(program));
        calls
    }

    /// The engine points into what comes before the arguments. A source map may know no more than the line.
    pub(crate) fn at(&self, offset: usize, line: Range<usize>) -> Option<&Call> {
        let exact = self.0.iter().filter(|call| (call.whole.start..call.head_end()).contains(&offset));
        let mut on_the_line = self.0.iter().filter(|call| line.contains(&call.head_end()));
        exact.min_by_key(|call| call.head_end()).or_else(|| on_the_line.next())
    }

    /// For a direct `eval`, the engine points at the last thing that it has worked out of the argument.
    pub(crate) fn eval_around(&self, offset: usize) -> Option<&Call> {
        self.0.iter().rfind(|call| call.is_eval && call.whole.contains(&offset))
    }

    /// The call that has an argument which starts there.
    pub(crate) fn given(&self, offset: usize) -> Option<&Call> {
        self.0.iter().find(|call| call.arguments.contains(&offset))
    }

    fn add(&mut self, whole: Span, arguments: impl Iterator<Item = Span>) -> &mut Call {
        let arguments = arguments.map(|span| span.start as usize).collect();
        self.0.push_mut(Call {
            whole: whole.start as usize..whole.end as usize,
            arguments,
            is_of_method: false,
            is_eval: false,
        })
    }
}

impl Call {
    fn head_end(&self) -> usize {
        self.arguments.first().copied().unwrap_or(self.whole.end)
    }
}

impl<'a> Visit<'a> for Calls {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let added = self.add(call.span, call.arguments.iter().map(Argument::span));
        (added.is_of_method, added.is_eval) =
            (call.callee.is_member_expression(), call.callee.is_specific_id("eval"));
        walk::walk_call_expression(self, call);
    }

    fn visit_new_expression(&mut self, call: &NewExpression<'a>) {
        self.add(call.span, call.arguments.iter().map(Argument::span));
        walk::walk_new_expression(self, call);
    }

    fn visit_tagged_template_expression(&mut self, call: &TaggedTemplateExpression<'a>) {
        self.add(
            call.span,
            [call.quasi.span].into_iter().chain(call.quasi.expressions.iter().map(GetSpan::span)),
        );
        walk::walk_tagged_template_expression(self, call);
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        self.add(assignment.span, [assignment.right.span()].into_iter());
        walk::walk_assignment_expression(self, assignment);
    }
}
