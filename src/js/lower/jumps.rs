//! Control that leaves a statement early: `break`, `continue`, `return` and exceptions.

use oxc_ast::ast::TryStatement;
use oxc_span::Span;
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::variables::Environment;
use crate::js::code::{Operand, Shape};

#[derive(Default)]
pub(super) struct Jumps {
    /// The statements around the current one that can be left early, the innermost last.
    targets: Vec<Target>,
    /// The labels of the statement that is about to start.
    pub(super) labels: Vec<String>,
    /// For each `try` around: the joins that gather every value that a local has inside it.
    handlers: Vec<FxHashMap<usize, Operand>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Break,
    Continue,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TargetKind {
    Loop,
    Switch,
    Label,
    /// A `finally`, which every jump through it has to run first.
    Finally,
}

struct Target {
    kind: TargetKind,
    labels: Vec<String>,
    /// How each jump leaves, the index of its real target, and what is known there.
    arrivals: Vec<(Exit, usize, Environment)>,
}

impl Jumps {
    pub(super) fn handlers_of(&self, slot: usize) -> impl Iterator<Item = Operand> {
        self.handlers.iter().filter_map(move |joins| joins.get(&slot).copied())
    }
}

impl Lowerer<'_, '_> {
    /// Lowers a statement that `break` can leave.
    pub(super) fn breakable(&mut self, kind: TargetKind, lower: impl FnOnce(&mut Self)) {
        let jumps = &mut self.function().jumps;
        jumps.targets.push(Target { kind, labels: std::mem::take(&mut jumps.labels), arrivals: Vec::new() });
        self.skippable(lower);
        self.land(Exit::Break);
        self.function().jumps.targets.pop();
    }

    /// The jumps of this kind to the innermost target arrive here.
    pub(super) fn land(&mut self, exit: Exit) {
        let Some(target) = self.function().jumps.targets.last_mut() else { return };
        let arrived: Vec<_> = target.arrivals.extract_if(.., |arrival| arrival.0 == exit).collect();
        arrived.into_iter().for_each(|(.., environment)| self.merge(environment));
    }

    pub(super) fn jump(&mut self, exit: Exit, label: Option<&str>) {
        let target = self.function().jumps.targets.iter().rposition(|target| match label {
            Some(label) => target.labels.iter().any(|own| own == label),
            None => {
                target.kind == TargetKind::Loop || target.kind == TargetKind::Switch && exit == Exit::Break
            }
        });
        if let Some(target) = target {
            let environment = self.environment().clone();
            self.send(exit, target, environment);
            self.environment().is_dead = true;
        }
    }

    fn send(&mut self, exit: Exit, target: usize, environment: Environment) {
        let targets = &mut self.function().jumps.targets;
        let first_stop = (target..targets.len())
            .rfind(|&index| targets[index].kind == TargetKind::Finally)
            .unwrap_or(target);
        targets[first_stop].arrivals.push((exit, target, environment));
    }

    pub(super) fn try_statement(&mut self, statement: &TryStatement<'_>) {
        let Some(finalizer) = &statement.finalizer else { return self.try_and_catch(statement) };
        self.function().jumps.targets.push(Target {
            kind: TargetKind::Finally,
            labels: Vec::new(),
            arrivals: Vec::new(),
        });
        let outer = self.builder().handler;
        let span = Span::new(statement.span.start, finalizer.span.start);
        let (normal, thrown) = self.guarded_region(span, |lowerer| lowerer.try_and_catch(statement));
        self.builder().copy(thrown, outer);
        let passing = self.function().jumps.targets.pop().map(|target| target.arrivals).unwrap_or_default();

        // The block is lowered once, for all ways in. Each way out then takes only what the block assigns.
        self.block(&finalizer.body);
        let after = self.environment().clone();
        let assigned: Vec<_> = self
            .usage
            .assigned_in(finalizer.span, self.depth())
            .into_iter()
            .filter_map(|symbol| self.slot(symbol))
            .collect();
        let patched = |lowerer: &mut Self, mut environment: Environment| {
            assigned.iter().for_each(|&slot| environment.set(slot, after.get(slot)));
            environment.is_dead |= after.is_dead;
            lowerer.forget_changes(&mut environment.known, finalizer.span);
            environment
        };
        for (exit, target, environment) in passing {
            let environment = patched(self, environment);
            self.send(exit, target, environment);
        }
        *self.environment() = patched(self, normal);
    }

    fn try_and_catch(&mut self, statement: &TryStatement<'_>) {
        let Some(handler) = &statement.handler else { return self.block(&statement.block.body) };
        let (normal, thrown) =
            self.guarded_region(statement.block.span, |lowerer| lowerer.block(&statement.block.body));
        // The engine and outside code throw errors of their own.
        let builder = self.at(handler.span);
        let foreign = builder.allocate(Shape::Opaque);
        builder.copy(foreign, thrown);
        self.skippable(|lowerer| {
            handler.param.as_ref().inspect(|parameter| lowerer.bind(&parameter.pattern, thrown));
            lowerer.block(&handler.body.body);
        });
        self.merge(normal);
    }

    /// Lowers code that may throw, and goes on from wherever it did. Gives its normal end and the exception.
    fn guarded_region(&mut self, span: Span, lower: impl FnOnce(&mut Self)) -> (Environment, Operand) {
        let (joins, before) = (self.open_joins(span), self.environment().clone());
        let thrown = self.at(span).join();
        let outer = std::mem::replace(&mut self.builder().handler, thrown);
        self.function().jumps.handlers.push(joins.iter().copied().collect());
        self.skippable(lower);
        self.function().jumps.handlers.pop();
        self.builder().handler = outer;
        let normal = self.switch_to(before);
        self.enter_joins(&joins, span);
        (normal, thrown)
    }
}
