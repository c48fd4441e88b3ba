//! What a file is for, as far as its own text shows.

use oxc_ast::ast::{Argument, Expression, Program, Statement};

use super::{Imports, Lowerer, Project};
use crate::js::code::{Look, Purpose};

/// A smaller library or bundle does little harm.
pub(super) const LARGE_BYTES: usize = 20_000;
/// How far into a file a licence or a bundler's mark is looked for.
const BANNER_BYTES: usize = 500;
/// No person writes lines that are this long on average.
const MINIFIED_LINE_BYTES: usize = 300;

const TEST_WORDS: [&str; 7] = ["test", "tests", "spec", "specs", "e2e", "cy", "cypress"];
const TEST_RUNNERS: [&str; 12] = [
    "node:test",
    "bun:test",
    "vitest",
    "mocha",
    "@jest/globals",
    "ava",
    "tap",
    "tape",
    "uvu",
    "qunit",
    "@playwright/test",
    "playwright/test",
];
const TEST_FUNCTIONS: [&str; 4] = ["describe", "suite", "it", "test"];
const ASSERTIONS: [&str; 5] = ["assert", "assert/strict", "http-assert", "invariant", "tiny-invariant"];
const ONLY_IN_BROWSERS: [&str; 4] = ["@angular/core", "react-dom/client", "react-native", "vue-router"];
const NOT_IN_BROWSERS: [&str; 5] = ["fs", "fs/promises", "child_process", "net", "vm"];

/// What a file's imports and functions have shown so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    pub(super) has_imports: bool,
    imports_browser: bool,
    /// It imports or reads something that leads to a source.
    pub(super) gets_sources: bool,
    pub(super) has_handler: bool,
    imports_known: bool,
    imports_node: bool,
    imports_test_runner: bool,
    pub(super) imports_assertion: bool,
}

pub(super) fn is_test_word(word: &str) -> bool {
    TEST_WORDS.contains(&word.trim_matches('_'))
}

impl Project<'_> {
    /// Tells whether its place, or its name and a glance at its text, show that the file is a test. Tests can be half of a project.
    pub(in crate::js) fn set_aside_if_test(&mut self, file: u32, imports: &mut dyn Imports) -> bool {
        let source = &self.code.sources[file as usize];
        let mut parts = source.name().rsplit(['/', '\\']);
        let is_named = parts.next().is_some_and(|name| name.split('.').skip(1).any(is_test_word));
        let declares = |line: &str| {
            let rest = TEST_FUNCTIONS.iter().find_map(|name| line.strip_prefix(name)?.strip_prefix('('));
            rest.is_some_and(|rest| rest.starts_with(['"', '\'', '`']))
        };
        // In any other folder that is named for tests, what a test imports shows which files are its helpers.
        let is_test = imports.is_among_tests(file)
            || is_named && !parts.any(is_test_word) && source.text().lines().any(declares);
        let mut is_entry = || {
            let placement = self.library.placement(|package| imports.path_below(file, package));
            imports.is_main(file)
                || !is_named && !self.library.exports(source.name(), false, placement.exports).is_none()
        };
        let is_set_aside = is_test && !is_entry();
        if is_set_aside {
            self.module(file).look.purpose = Purpose::Tests;
        }
        is_set_aside
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn note_import(&mut self, specifier: &str) {
        let (library, name) = (self.project.library, specifier.strip_prefix("node:").unwrap_or(specifier));
        let (module, signs) = (library.imported(name, &self.project.code.fields), &mut self.module.signs);
        signs.has_imports = true;
        signs.gets_sources |= library.leads_to_source(module);
        signs.imports_known |= library.matters(module);
        signs.imports_node |= NOT_IN_BROWSERS.contains(&name);
        signs.imports_browser |= ONLY_IN_BROWSERS.contains(&name);
        signs.imports_test_runner |= TEST_RUNNERS.contains(&specifier);
        signs.imports_assertion |= ASSERTIONS.contains(&name);
    }

    pub(super) fn look(&mut self, program: &Program<'_>) -> Look {
        let is_among_tests = self.imports.is_among_tests(self.file);
        let uses = |global: &str| self.scoping.root_unresolved_references().contains_key(global);
        let (name, text) = (self.project.code.sources[self.file as usize].name(), program.source_text);
        let (signs, is_large) = (self.module.signs, text.len() >= LARGE_BYTES);
        let banner = &text[..text.floor_char_boundary(BANNER_BYTES)];
        let has_browser_globals =
            signs.imports_browser || ["window", "document", "self"].into_iter().any(uses);
        let is_bundle = name.ends_with(".min.js")
            || name.ends_with(".bundle.js")
            || [".webpackChunk", "\"webpackChunk"].into_iter().any(|global| text.contains(global))
            || is_large
                && (banner.contains("webpack") || text.len() / text.lines().count() > MINIFIED_LINE_BYTES);
        // In so much code for browsers, some function has the parameters of a handler, and some line imports `fs`.
        let is_bulk = is_bundle || is_large && has_browser_globals;

        // A bundle for both browsers and Node imports `http` too, but starts no server.
        let is_universal = is_bundle && is_large && has_browser_globals && !text.contains(".listen(");
        let signs = if is_universal { Signs::default() } else { signs };

        let serves = signs.gets_sources || signs.has_handler && (!is_bulk || signs.imports_node);
        let may_share = signs.imports_known || ["global", "globalThis", "process"].into_iter().any(uses);
        let is_for_node = serves || !is_bulk && (signs.imports_node || may_share && !has_browser_globals);

        let has_tests = uses("describe") && (uses("it") || uses("test"))
            || uses("test") && uses("expect")
            || declares_tests(program);
        let is_copied = is_bundle || uses("define") || banner.contains("/*!") || banner.contains("@license");
        let purpose = if is_among_tests
            || (has_tests || signs.imports_test_runner)
                && name.split(['/', '\\', '.', '-', '_']).any(is_test_word)
        {
            Purpose::Tests
        } else if is_large && is_copied && !signs.has_imports && !serves && is_wrapped(program) {
            Purpose::Library
        } else if (is_bundle || has_browser_globals) && !is_for_node {
            Purpose::Browser
        } else {
            Purpose::Unknown
        };
        Look { purpose, serves, is_for_node, needs_node: serves || signs.imports_node }
    }
}

/// Whether it calls `test("name", …)` or the like at its top level, wherever it has that function from.
fn declares_tests(program: &Program<'_>) -> bool {
    program.body.iter().any(|statement| {
        let Statement::ExpressionStatement(statement) = statement else { return false };
        let Expression::CallExpression(call) = &statement.expression else { return false };
        let function = call.callee.get_member_expr().map_or(&call.callee, |member| member.object());
        TEST_FUNCTIONS.iter().any(|name| function.is_specific_id(name))
            && matches!(
                &call.arguments[..],
                [Argument::StringLiteral(_) | Argument::TemplateLiteral(_), _, ..]
            )
    })
}

/// Whether most of the file is one call, as in `(function () { … })()`.
fn is_wrapped(program: &Program<'_>) -> bool {
    program.body.iter().any(|statement| {
        matches!(statement, Statement::ExpressionStatement(wrapper)
            if wrapper.span.size() as usize > program.source_text.len() / 2
                && !matches!(wrapper.expression, Expression::AssignmentExpression(_)))
    })
}
