//! Statements and declarations.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::jumps::{Exit, TargetKind};
use super::known::Subject;
use super::links::Link;
use super::variables::Environment;
use crate::base::deeper;
use crate::js::checks::{TestId, Verdict};
use crate::js::code::{Gap, Operand};

impl Lowerer<'_, '_> {
    pub(super) fn block(&mut self, statements: &[Statement<'_>]) {
        statements.iter().for_each(|statement| self.hoist(statement));
        statements.iter().for_each(|statement| self.statement(statement));
    }

    /// A declared function exists from the start of its block.
    fn hoist(&mut self, statement: &Statement<'_>) {
        let function = match statement {
            Statement::FunctionDeclaration(function) => function,
            Statement::ExportDeclaration(export)
                if let Declaration::FunctionDeclaration(function) = &export.declaration =>
            {
                function
            }
            Statement::ExportDefaultDeclaration(export)
                if let ExportDefaultDeclarationKind::FunctionDeclaration(function) = &export.declaration =>
            {
                let closure = self.function_expression(function);
                return self.export_default(closure, export.span);
            }
            _ => return,
        };
        self.hoisted = function.span;
        self.function_expression(function);
    }

    fn statement(&mut self, statement: &Statement<'_>) {
        match statement {
            Statement::ExpressionStatement(statement) => {
                self.expression_statement(&statement.expression);
                self.environment().is_dead |= self.never_returns(&statement.expression);
            }
            Statement::BlockStatement(block) => deeper(|| self.block(&block.body)),
            Statement::IfStatement(statement) => {
                let then = |lowerer: &mut Self| lowerer.body(&statement.consequent);
                self.branch(&statement.test, then, |lowerer| {
                    statement.alternate.iter().for_each(|alternate| lowerer.body(alternate))
                });
            }
            Statement::SwitchStatement(statement) => self.switch(statement),
            Statement::WhileStatement(statement) => {
                self.test_first(statement.span, Some(&statement.test), &statement.body, None)
            }
            Statement::ForStatement(statement) => {
                match &statement.init {
                    Some(ForStatementInit::VariableDeclaration(declaration)) => self.variables(declaration),
                    Some(other) => _ = other.as_expression().map(|init| self.expression(init)),
                    None => {}
                }
                let span = Span::new(
                    statement.init.as_ref().map_or(statement.span.start, |init| init.span().end),
                    statement.span.end,
                );
                self.test_first(span, statement.test.as_ref(), &statement.body, statement.update.as_ref());
            }
            Statement::DoWhileStatement(statement) => self.repeat(statement.span, |lowerer| {
                lowerer.loop_body(&statement.body);
                lowerer.loop_test(Some(&statement.test))
            }),
            Statement::ForInStatement(statement) => {
                let object = self.expression(&statement.right);
                self.for_each(statement.span, (&statement.left, &[]), &statement.body, |lowerer| {
                    lowerer.at(statement.right.span()).keys(object)
                });
            }
            Statement::ForOfStatement(statement) => {
                let iterable = self.expression(&statement.right);
                let list = self.links_of_list(&statement.right);
                self.for_each(statement.span, (&statement.left, &list), &statement.body, |lowerer| {
                    let builder = lowerer.at(statement.right.span());
                    let element = builder.elements(iterable);
                    builder.rethrow_from(iterable);
                    if statement.r#await { builder.awaited(element) } else { element }
                });
            }
            Statement::LabeledStatement(statement) => {
                self.function().jumps.labels.push(statement.label.name.to_string());
                match &statement.body {
                    body if body.is_iteration_statement()
                        || matches!(body, Statement::LabeledStatement(_)) =>
                    {
                        deeper(|| self.statement(body))
                    }
                    body => self.breakable(TargetKind::Label, |lowerer| lowerer.body(body)),
                }
            }
            Statement::BreakStatement(statement) => {
                self.jump(Exit::Break, statement.label.as_ref().map(|label| label.name.as_str()))
            }
            Statement::ContinueStatement(statement) => {
                self.jump(Exit::Continue, statement.label.as_ref().map(|label| label.name.as_str()))
            }
            Statement::ReturnStatement(statement) => {
                let value = statement.argument.as_ref().map(|argument| self.returned(argument));
                if value.is_none() {
                    self.note_exit(Verdict::False);
                }
                self.return_value(value.unwrap_or_default());
            }
            Statement::ThrowStatement(statement) => {
                let value = self.expression(&statement.argument);
                let builder = self.builder();
                builder.copy(value, builder.handler);
                self.environment().is_dead = true;
            }
            Statement::TryStatement(statement) => self.try_statement(statement),
            Statement::WithStatement(statement) => {
                self.gap(Gap::With, statement.span);
                self.expression(&statement.object);
                deeper(|| self.body(&statement.body));
            }
            other => {
                other.as_declaration().inspect(|declaration| self.declaration(declaration));
                other.as_module_declaration().inspect(|declaration| self.module_declaration(declaration));
            }
        }
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration<'_>) {
        match declaration {
            Declaration::VariableDeclaration(declaration) => self.variables(declaration),
            Declaration::ClassDeclaration(class) if !class.declare => drop(self.class(class)),
            Declaration::TSEnumDeclaration(declaration) => self.enumeration(declaration),
            Declaration::TSNamespaceDeclaration(declaration) if !declaration.declare => {
                self.namespace(declaration);
            }
            Declaration::TSInterfaceDeclaration(declaration) => self.interface(declaration),
            Declaration::TSTypeAliasDeclaration(declaration) => self.type_alias(declaration),
            Declaration::TSImportEqualsDeclaration(declaration) => self.import_equals(declaration),
            _ => {}
        }
    }

    fn variables(&mut self, declaration: &VariableDeclaration<'_>) {
        for declarator in &declaration.declarations {
            if let Some(init) = &declarator.init {
                let (value, links) = self.linked(init);
                let annotation = declarator.type_annotation.as_ref().map(|written| &written.type_annotation);
                let value = self.as_declared(value, annotation);
                self.bind(&declarator.id, value);
                self.keep_links(&declarator.id, links);
                self.note_returned(init.get_inner_expression());
            }
        }
    }

    fn body(&mut self, statement: &Statement<'_>) {
        self.block(std::slice::from_ref(statement));
    }

    fn switch(&mut self, statement: &SwitchStatement<'_>) {
        self.expression(&statement.discriminant);
        statement.cases.iter().flat_map(|case| &case.consequent).for_each(|statement| self.hoist(statement));
        self.breakable(TargetKind::Switch, |lowerer| {
            let entry = |case: &SwitchCase<'_>| {
                case.test
                    .as_ref()
                    .map(|test| lowerer.skippable(|lowerer| lowerer.case(&statement.discriminant, test)))
            };
            let entries: Vec<_> = statement.cases.iter().map(entry).collect();
            let mut unmatched = Some(lowerer.switch_to(Environment::dead()));
            for (case, entry) in statement.cases.iter().zip(entries) {
                entry.or_else(|| unmatched.take()).into_iter().for_each(|entry| lowerer.merge(entry));
                lowerer.skippable(|lowerer| {
                    case.consequent.iter().for_each(|statement| lowerer.statement(statement))
                });
            }
            unmatched.into_iter().for_each(|unmatched| lowerer.merge(unmatched));
        });
    }

    /// `iteration` lowers one turn of a loop, and gives what is known where the loop ends.
    fn repeat(&mut self, span: Span, iteration: impl FnOnce(&mut Self) -> Environment) {
        self.breakable(TargetKind::Loop, |lowerer| {
            let joins = lowerer.open_joins(span);
            lowerer.enter_joins(&joins, span);
            lowerer.builder().open(true);
            let exit = iteration(lowerer);
            lowerer.builder().function.control.close();
            let mut end = lowerer.switch_to(exit);
            lowerer.settle(&mut end, |slot| joins.iter().any(|&(joined, _)| joined == slot));
            for &(slot, join) in joins.iter().filter(|_| !end.is_dead) {
                lowerer.builder().copy(end.get(slot), join);
            }
        });
    }

    fn test_first(
        &mut self,
        span: Span,
        test: Option<&Expression<'_>>,
        body: &Statement<'_>,
        update: Option<&Expression<'_>>,
    ) {
        self.repeat(span, |lowerer| {
            let exit = lowerer.loop_test(test);
            lowerer.loop_body(body);
            update.map(|update| lowerer.expression(update));
            exit
        });
    }

    fn for_each(
        &mut self,
        span: Span,
        (left, list): (&ForStatementLeft<'_>, &[Link]),
        body: &Statement<'_>,
        next: impl FnOnce(&mut Self) -> Operand,
    ) {
        self.repeat(span, |lowerer| {
            let (exit, value) = (lowerer.environment().clone(), next(lowerer));
            match left {
                ForStatementLeft::VariableDeclaration(declaration) => {
                    declaration.declarations.iter().for_each(|declarator| lowerer.bind(&declarator.id, value))
                }
                other => {
                    other.as_assignment_target().into_iter().for_each(|target| lowerer.assign(target, value))
                }
            }
            lowerer.loop_body(body);
            // A loop that ends by itself has got to this point with each element.
            let test = lowerer.known_of_element(left);
            let end = lowerer.switch_to(exit);
            lowerer.show_of_elements(list, test);
            lowerer.switch_to(end)
        });
    }

    fn known_of_element(&mut self, left: &ForStatementLeft<'_>) -> TestId {
        let ForStatementLeft::VariableDeclaration(declaration) = left else { return TestId::NONE };
        let symbol = declaration
            .declarations
            .first()
            .and_then(|only| only.id.get_binding_identifier()?.symbol_id.get());
        let Some(symbol) =
            symbol.filter(|&symbol| self.project.has_validators && !self.scoping.symbol_is_mutated(symbol))
        else {
            return TestId::NONE;
        };
        let function = self.function();
        let test = function.environment.known.about(&Subject::of(Some(symbol)), &mut function.builder);
        if function.environment.is_dead { TestId::NONE } else { test }
    }

    fn loop_test(&mut self, test: Option<&Expression<'_>>) -> Environment {
        match test {
            None => Environment::dead(),
            Some(Expression::BooleanLiteral(literal)) if literal.value => Environment::dead(),
            Some(test) => self.condition(test).1,
        }
    }

    fn loop_body(&mut self, body: &Statement<'_>) {
        self.skippable(|lowerer| lowerer.body(body));
        self.land(Exit::Continue);
    }

    /// Koa's `ctx.throw(…)`, `process.exit(…)` and a function that only throws end the branch where a guard has failed.
    fn never_returns(&self, expression: &Expression<'_>) -> bool {
        let Expression::CallExpression(call) = expression else { return false };
        let only_throws =
            |symbol| self.usage.variable(symbol).only_throws && !self.scoping.symbol_is_mutated(symbol);
        matches!(&call.callee, Expression::Identifier(name) if self.symbol(name).is_some_and(only_throws))
            || [("ctx", "throw"), ("process", "exit")]
                .iter()
                .any(|(owner, method)| call.callee.is_specific_member_access(owner, method))
    }
}
