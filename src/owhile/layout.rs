//! Numbers the steps of a program, and finds the guard that governs each statement.

use super::syntax::{Program, Term, TermId};
use crate::base::deeper;
use crate::facts::{Control, Step};

pub(super) struct Layout {
    pub(super) control: Control,
    /// For each expression and simple statement, the step that runs it.
    pub(super) step_of: Vec<Step>,
    /// `(an if or while, a statement directly inside it)`, sequences aside.
    pub(super) governed: Vec<(TermId, TermId)>,
    /// `(a statement, a step just after it)`, and just before it where that was asked for.
    pub(super) before: Vec<(TermId, Step)>,
    pub(super) after: Vec<(TermId, Step)>,
    around_each_statement: bool,
}

impl Layout {
    pub(super) fn new(program: &Program, around_each_statement: bool) -> Self {
        let mut layout = Self {
            control: Control::new(),
            step_of: vec![Step::default(); program.terms.len()],
            governed: Vec::new(),
            before: Vec::new(),
            after: Vec::new(),
            around_each_statement,
        };
        layout.sequence(program, program.root(), None);
        if !around_each_statement {
            layout.after.push((program.root(), layout.control.step()));
        }
        Self { control: layout.control.finish(), ..layout }
    }

    fn sequence(&mut self, program: &Program, mut term: TermId, governor: Option<TermId>) {
        let mut unfinished = Vec::new();
        loop {
            if self.around_each_statement {
                self.before.push((term, self.control.step()));
                unfinished.push(term);
            }
            let Term::Seq { first, rest } = program[term] else { break };
            deeper(|| self.sequence(program, first, governor));
            term = rest;
        }
        deeper(|| self.statement(program, term, governor));
        for term in unfinished {
            self.after.push((term, self.control.step()));
        }
    }

    fn statement(&mut self, program: &Program, term: TermId, governor: Option<TermId>) {
        self.governed.extend(governor.map(|governor| (governor, term)));
        match program[term] {
            Term::If { .. } => self.branch(program, term),
            Term::While { guard, body } => {
                self.control.open(true);
                self.step(program, guard);
                self.sequence(program, body, Some(term));
                self.control.close();
            }
            _ => self.step(program, term),
        }
    }

    /// A whole `else if` chain is one region, unless the state between its links is wanted.
    fn branch(&mut self, program: &Program, mut term: TermId) {
        self.control.open(false);
        while let Term::If { guard, then, otherwise } = program[term] {
            self.step(program, guard);
            self.sequence(program, then, Some(term));
            self.control.end_arm();
            if self.around_each_statement || !matches!(program[otherwise], Term::If { .. }) {
                self.sequence(program, otherwise, Some(term));
                break;
            }
            self.governed.push((term, otherwise));
            term = otherwise;
        }
        self.control.close();
    }

    fn step(&mut self, program: &Program, term: TermId) {
        self.step_of[program.extent(term)].fill(self.control.step());
    }
}
