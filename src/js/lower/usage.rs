//! One walk over a file, to learn where each variable is declared, used and assigned.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, Scoping, SymbolId};
use oxc_span::{GetSpan, Span};

#[derive(Default)]
pub(super) struct Usage {
    variables: Vec<Variable>,
    /// By offset.
    assignments: Vec<(u32, SymbolId)>,
    /// Where closures use the variables of the functions around them. Sorted.
    captures: Vec<(SymbolId, u32)>,
    /// Where a member is assigned, and its name unless that is computed. Sorted.
    member_writes: Vec<(u32, Option<Box<str>>)>,
    /// The assignments that bring nothing from outside into their variable. Sorted.
    plain_assignments: Vec<u32>,
    /// What JSX is compiled to call: a variable, and whether it is its `createElement`.
    pub(super) jsx_factory: Option<(SymbolId, bool)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    /// How many functions are around its declaration.
    pub(super) depth: usize,
    deepest_use: usize,
    deepest_assignment: usize,
    /// Each iteration has one of its own.
    pub(super) is_in_loop: bool,
    /// A `var` declares it, which can run after its first use, and more than once.
    pub(super) is_var: bool,
    pub(super) is_parameter: bool,
    /// It starts as a member of something, such as the body of a request.
    pub(super) copies_a_member: bool,
    /// From this offset on, it gets no value but by plain assignments.
    pub(super) settled_at: u32,
    /// It is a function that ends in a `throw`, and has no `return`.
    pub(super) only_throws: bool,
}

impl Variable {
    pub(super) fn is_captured(&self) -> bool {
        self.deepest_use > self.depth
    }

    pub(super) fn is_assigned_by_closure(&self) -> bool {
        self.deepest_assignment > self.depth
    }
}

impl Usage {
    pub(super) fn of(program: &Program<'_>, scoping: &Scoping) -> Self {
        let pragma = program.comments.iter().find_map(|comment| {
            comment.span.source_text(program.source_text).split_once("@jsx ")?.1.split_whitespace().next()
        });
        let factory = pragma.unwrap_or("React.createElement");
        let root = factory.split('.').next().unwrap_or(factory);
        let jsx_factory = scoping.get_root_binding(root.into()).map(|symbol| (symbol, root != factory));
        let usage = Self {
            variables: vec![Variable::default(); scoping.symbols_len()],
            jsx_factory,
            ..Self::default()
        };
        let mut walker =
            Walker { usage, scoping, depth: 0, loops: 0, loop_end: 0, returns: 0, is_in_parameters: false };
        walker.visit_program(program);
        walker.usage.assignments.sort_unstable();
        walker.usage.plain_assignments.sort_unstable();
        walker.usage.captures.sort_unstable();
        walker.usage.member_writes.sort_unstable();
        walker.usage
    }

    pub(super) fn variable(&self, symbol: SymbolId) -> Variable {
        self.variables[symbol.index()]
    }

    /// Whether something in `span` assigns a member of this name. Unless `is_by_name`, a computed key counts too.
    pub(super) fn writes_member(&self, span: Span, name: &str, is_by_name: bool) -> bool {
        let [start, end] =
            [span.start, span.end].map(|offset| self.member_writes.partition_point(|&(at, _)| at < offset));
        self.member_writes[start..end]
            .iter()
            .any(|(_, written)| written.as_deref().map_or(!is_by_name, |written| written == name))
    }

    pub(super) fn is_plain_assignment(&self, target: Span) -> bool {
        self.plain_assignments.binary_search(&target.start).is_ok()
    }

    pub(super) fn is_captured_in(&self, symbol: SymbolId, span: Span) -> bool {
        let next =
            self.captures.get(self.captures.partition_point(|&capture| capture < (symbol, span.start)));
        next.is_some_and(|&capture| capture < (symbol, span.end))
    }

    /// The variables of the function at `depth` that are assigned in `span`, each once.
    pub(super) fn assigned_in(&self, span: Span, depth: usize) -> Vec<SymbolId> {
        let [start, end] =
            [span.start, span.end].map(|offset| self.assignments.partition_point(|&(at, _)| at < offset));
        let symbols = self.assignments[start..end].iter().map(|&(_, symbol)| symbol);
        let mut symbols: Vec<_> = symbols.filter(|&symbol| self.variable(symbol).depth == depth).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }
}

struct Walker<'s> {
    usage: Usage,
    scoping: &'s Scoping,
    depth: usize,
    loops: usize,
    /// Where the loops that have begun so far end.
    loop_end: u32,
    /// How many `return` statements there have been.
    returns: usize,
    is_in_parameters: bool,
}

impl Walker<'_> {
    fn in_function(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = (self.depth, self.loops, self.is_in_parameters);
        (self.depth, self.loops, self.is_in_parameters) = (self.depth + 1, 0, false);
        visit(self);
        (self.depth, self.loops, self.is_in_parameters) = outer;
    }

    fn used(&mut self, symbol: SymbolId) -> &mut Variable {
        let variable = &mut self.usage.variables[symbol.index()];
        variable.deepest_use = variable.deepest_use.max(self.depth);
        variable
    }

    /// A closure can run at any time, and a loop again.
    fn note_new_value(&mut self, symbol: SymbolId, span: Span) {
        let variable = &mut self.usage.variables[symbol.index()];
        let end = if self.depth > variable.depth {
            u32::MAX
        } else if self.loops > 0 {
            self.loop_end
        } else {
            span.end
        };
        variable.settled_at = variable.settled_at.max(end);
    }

    fn symbol(&self, name: &IdentifierReference<'_>) -> Option<SymbolId> {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    /// Whether it is made of literals, the module's constants and the variable itself.
    fn is_plain(&self, mut value: &Expression<'_>, variable: SymbolId) -> bool {
        let is_plain_part = |part: &Expression<'_>| match part {
            Expression::Identifier(name) => self.symbol(name).is_some_and(|symbol| {
                symbol == variable
                    || self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id()
                        && self.scoping.symbol_flags(symbol).is_const_variable()
            }),
            _ => part.is_literal(),
        };
        loop {
            match value {
                Expression::BinaryExpression(sum) if is_plain_part(&sum.right) => value = &sum.left,
                Expression::TemplateLiteral(text) => return text.expressions.iter().all(is_plain_part),
                _ => return is_plain_part(value),
            }
        }
    }

    /// `returns` is their count before the function.
    fn note_throwing(
        &mut self,
        name: Option<&BindingIdentifier<'_>>,
        body: &FunctionBody<'_>,
        returns: usize,
    ) {
        if let Some(symbol) = name.and_then(|name| name.symbol_id.get()) {
            self.usage.variables[symbol.index()].only_throws = returns == self.returns
                && matches!(body.statements.last(), Some(Statement::ThrowStatement(_)));
        }
    }

    fn member(
        &mut self,
        decorators: &[Decorator<'_>],
        key: &PropertyKey<'_>,
        value: Option<&Expression<'_>>,
    ) {
        decorators.iter().for_each(|decorator| self.visit_decorator(decorator));
        self.visit_property_key(key);
        // An initialiser runs in a function of its own, and so does its key.
        self.in_function(|walker| {
            walker.visit_property_key(key);
            value.inspect(|value| walker.visit_expression(value));
        });
    }
}

impl<'a> Visit<'a> for Walker<'_> {
    fn visit_binding_identifier(&mut self, binding: &BindingIdentifier<'a>) {
        let Some(symbol) = binding.symbol_id.get() else { return };
        let is_var = self.scoping.symbol_flags(symbol).is_function_scoped_declaration();
        let variable = &mut self.usage.variables[symbol.index()];
        (variable.depth, variable.is_in_loop) = (self.depth, self.loops > 0 && !is_var);
        variable.is_parameter |= self.is_in_parameters;
        variable.is_var |= is_var && !self.is_in_parameters;
        // Only a `var` keeps its value from one iteration to the next, or is seen by a `catch`.
        if is_var {
            self.usage.assignments.push((binding.span.start, symbol));
            self.note_new_value(symbol, binding.span);
        }
    }

    fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
        let Some(reference) = identifier.reference_id.get().map(|id| self.scoping.get_reference(id)) else {
            return;
        };
        let Some(symbol) = reference.symbol_id() else { return };
        let depth = self.depth;
        let variable = self.used(symbol);
        if reference.is_write() {
            variable.deepest_assignment = variable.deepest_assignment.max(depth);
            self.usage.assignments.push((identifier.span.start, symbol));
            if self.usage.plain_assignments.last() != Some(&identifier.span.start) {
                self.note_new_value(symbol, identifier.span);
            }
        }
        if depth > self.usage.variables[symbol.index()].depth {
            self.usage.captures.push((symbol, identifier.span.start));
        }
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        if let AssignmentTarget::AssignmentTargetIdentifier(name) = &assignment.left
            && let Some(symbol) = self.symbol(name)
        {
            if self.is_plain(&assignment.right, symbol) {
                self.usage.plain_assignments.push(name.span.start);
            } else {
                self.note_new_value(symbol, assignment.span);
            }
        }
        walk::walk_assignment_expression(self, assignment);
    }

    fn visit_return_statement(&mut self, statement: &ReturnStatement<'a>) {
        self.returns += 1;
        walk::walk_return_statement(self, statement);
    }

    fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
        let returns = self.returns;
        walk::walk_variable_declarator(self, declarator);
        if let Some(Expression::ArrowFunctionExpression(arrow)) = &declarator.init
            && let (false, ArrowFunctionBody::FunctionBody(body)) = (arrow.r#async, &arrow.body)
        {
            self.note_throwing(declarator.id.get_binding_identifier(), body, returns);
        }
        if declarator.init.as_ref().is_some_and(|init| init.get_inner_expression().is_member_expression())
            && let Some(symbol) = declarator.id.get_binding_identifier().and_then(|name| name.symbol_id.get())
        {
            self.usage.variables[symbol.index()].copies_a_member = true;
        }
    }

    fn visit_simple_assignment_target(&mut self, target: &SimpleAssignmentTarget<'a>) {
        let written = |member: &MemberExpression<'a>| {
            (member.span().start, member.static_property_name().map(Box::from))
        };
        self.usage.member_writes.extend(target.as_member_expression().map(written));
        walk::walk_simple_assignment_target(self, target);
    }

    fn visit_function(&mut self, function: &Function<'a>, _: ScopeFlags) {
        function.id.as_ref().inspect(|id| self.visit_binding_identifier(id));
        let returns = self.returns;
        self.in_function(|walker| {
            walker.visit_formal_parameters(&function.params);
            function.return_type.as_ref().inspect(|written| walker.visit_ts_type_annotation(written));
            function.body.as_ref().inspect(|body| walker.visit_function_body(body));
        });
        if let Some(body) = function.body.as_ref().filter(|_| !function.r#async && !function.generator) {
            self.note_throwing(function.id.as_ref(), body, returns);
        }
    }

    fn visit_formal_parameters(&mut self, parameters: &FormalParameters<'a>) {
        self.is_in_parameters = true;
        walk::walk_formal_parameters(self, parameters);
        self.is_in_parameters = false;
    }

    fn visit_arrow_function_expression(&mut self, arrow: &ArrowFunctionExpression<'a>) {
        self.in_function(|walker| walk::walk_arrow_function_expression(walker, arrow));
    }

    fn visit_static_block(&mut self, block: &StaticBlock<'a>) {
        self.in_function(|walker| walk::walk_static_block(walker, block));
    }

    fn visit_property_definition(&mut self, property: &PropertyDefinition<'a>) {
        self.member(&property.decorators, &property.key, property.value.as_ref());
        property.type_annotation.as_ref().inspect(|written| self.visit_ts_type_annotation(written));
    }

    fn visit_accessor_property(&mut self, property: &AccessorProperty<'a>) {
        self.member(&property.decorators, &property.key, property.value.as_ref());
    }

    fn visit_statement(&mut self, statement: &Statement<'a>) {
        let is_loop = usize::from(statement.is_iteration_statement());
        self.loops += is_loop;
        if is_loop > 0 {
            self.loop_end = self.loop_end.max(statement.span().end);
        }
        walk::walk_statement(self, statement);
        self.loops -= is_loop;
    }

    fn visit_expression(&mut self, expression: &Expression<'a>) {
        if let (Expression::JSXElement(_) | Expression::JSXFragment(_), Some((factory, _))) =
            (expression, self.usage.jsx_factory)
        {
            self.used(factory);
        }
        walk::walk_expression(self, expression);
    }

    /// Only the names that `types.rs` looks at count as used.
    fn visit_ts_type(&mut self, written: &TSType<'a>) {
        for name in super::types::named_in(super::types::element_of(written).unwrap_or(written)) {
            self.visit_ts_type_name(name);
        }
    }
}
