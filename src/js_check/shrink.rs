//! Makes the files of a miss small, by removing statements and by replacing parts with what is inside them.

use oxc_ast::AstKind;
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, Span};

use super::{Checker, Miss};
use crate::js::{Budget, with_tree};
use crate::text::Source;

/// How many candidates are tried, less for large projects.
const MAX_BYTES_TRIED: usize = 8_000_000;
const MIN_BYTES_PER_TRY: usize = 2_000;

impl Checker {
    pub(crate) fn shrink(&self, mut miss: Miss, budget: &Budget) -> Miss {
        let size: usize = miss.project.sources.iter().map(|source| source.text().len()).sum();
        let mut tries = MAX_BYTES_TRIED / size.max(MIN_BYTES_PER_TRY);
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for file in 0..miss.project.sources.len() {
                let (mut cuts, mut next) = (cuts(&miss.project.sources[file]), 0);
                while let Some(&cut) = cuts.get(next)
                    && tries > 0
                {
                    tries -= 1;
                    match self.still_missed(&miss, file, cut, budget) {
                        Some(smaller) => {
                            (has_shrunk, cuts, miss) =
                                (true, self::cuts(&smaller.project.sources[file]), smaller)
                        }
                        None => next += 1,
                    }
                }
            }
        }
        miss
    }

    fn still_missed(
        &self,
        miss: &Miss,
        file: usize,
        (whole, kept): (Span, Span),
        budget: &Budget,
    ) -> Option<Miss> {
        let (mut project, source) = (miss.project.clone(), &miss.project.sources[file]);
        let text = source.text();
        let text =
            [&text[..whole.start as usize], kept.source_text(text), &text[whole.end as usize..]].concat();
        let lines: String =
            text.lines().filter(|line| !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect();
        project.sources[file] = Source::new(source.name(), lines).ok()?;
        let tally =
            self.check(&mut project, budget, miss.seed).ok().filter(|tally| tally.errors.is_empty())?;
        tally.miss.map(|smaller| Miss { is_generated: miss.is_generated, ..smaller })
    }
}

/// `(a part, what is kept of it)`, outer parts first.
fn cuts(source: &Source) -> Vec<(Span, Span)> {
    let mut finder = Cuts::default();
    // A file that does not parse has no parts.
    let _ = with_tree(source, |_, program| finder.visit_program(program));
    finder.cuts
}

#[derive(Default)]
struct Cuts {
    cuts: Vec<(Span, Span)>,
    statements: Vec<Span>,
    expressions: Vec<Span>,
}

/// A part is replaced only by those this many levels inside it.
const REACH: usize = 3;

impl<'a> Visit<'a> for Cuts {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        if matches!(kind, AstKind::MethodDefinition(_) | AstKind::PropertyDefinition(_)) {
            self.cuts.push((kind.span(), Span::empty(0)));
        }
    }

    fn visit_statement(&mut self, statement: &oxc_ast::ast::Statement<'a>) {
        let span = statement.span();
        self.cuts.push((span, Span::empty(0)));
        self.cuts.extend(self.statements.iter().rev().take(REACH).map(|&outer| (outer, span)));
        self.statements.push(span);
        oxc_ast_visit::walk::walk_statement(self, statement);
        self.statements.pop();
    }

    fn visit_expression(&mut self, expression: &oxc_ast::ast::Expression<'a>) {
        let span = expression.span();
        self.cuts.extend(
            self.expressions
                .iter()
                .rev()
                .take(REACH)
                .filter(|&&outer| outer != span)
                .map(|&outer| (outer, span)),
        );
        self.expressions.push(span);
        oxc_ast_visit::walk::walk_expression(self, expression);
        self.expressions.pop();
    }
}
