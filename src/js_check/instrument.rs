//! Makes a file ready for the engine: each `sink` learns where it stands, and types and JSX are compiled away.

use std::path::Path;

use oxc_ast::ast::{CallExpression, Expression};
use oxc_ast_visit::{Visit, walk};
use oxc_codegen::Codegen;
use oxc_semantic::SemanticBuilder;
use oxc_span::{GetSpan, Span};
use oxc_transformer::{JsxOptions, JsxRuntime, TransformOptions, Transformer};

use super::Snapshot;
use crate::js::with_tree;
use crate::text::{Result, Source};

#[derive(Clone)]
pub(super) struct Script {
    pub(super) code: String,
    pub(super) is_module: bool,
}

impl Script {
    fn throwing(reason: &str) -> Self {
        Self { code: format!("throw new SyntaxError({})", serde_json::Value::from(reason)), is_module: false }
    }
}

/// A file that does not parse becomes one that throws. The analysis has reported it.
pub(super) fn all(project: &Snapshot) -> Vec<Script> {
    let broken = |_| Script::throwing("the file does not parse");
    project
        .sources
        .iter()
        .enumerate()
        .map(|(file, source)| instrument(file, source).unwrap_or_else(broken))
        .collect()
}

fn instrument(file: usize, source: &Source) -> Result<Script> {
    let mut edits = Edits { file, edits: Vec::new() };
    with_tree(source, |_, program| edits.visit_program(program))?;
    edits.edits.sort_by_key(|(span, _)| span.start);
    let (mut text, mut done) = (String::new(), 0);
    for (span, replacement) in edits.edits {
        text.extend([&source.text()[done..span.start as usize], &replacement]);
        done = span.end as usize;
    }
    text.push_str(&source.text()[done..]);

    with_tree(&Source::new(source.name(), text)?, |allocator, program| {
        let jsx = JsxOptions { runtime: JsxRuntime::Classic, ..JsxOptions::default() };
        let scoping = SemanticBuilder::new().with_enum_eval(true).build(program).semantic.into_scoping();
        let options = TransformOptions { jsx, ..TransformOptions::default() };
        let transformed = Transformer::new(allocator, Path::new(source.name()), &options)
            .build_with_scoping(scoping, program);
        if let Some(unsupported) = transformed.diagnostics.iter().next() {
            return Script::throwing(&unsupported.message);
        }
        program.hashbang = None;
        Script {
            is_module: program.source_type.is_module() && !source.name().ends_with(".cts"),
            code: Codegen::new().build(program).code,
        }
    })
}

struct Edits {
    file: usize,
    edits: Vec<(Span, String)>,
}

impl<'a> Visit<'a> for Edits {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        match &call.callee {
            Expression::Identifier(name) if name.name == "sink" => {
                let offsets: Vec<_> = call.arguments.iter().map(|argument| argument.span().start).collect();
                self.edits.push((name.span, format!("__eosin.sink({}, {offsets:?})", self.file)));
                self.visit_arguments(&call.arguments);
            }
            // The program's own `source` does not make a marker.
            Expression::Identifier(name) if name.name == "source" => {
                self.edits.push((name.span, "__eosin.source".to_owned()))
            }
            _ => walk::walk_call_expression(self, call),
        }
    }
}
