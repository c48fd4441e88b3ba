//! What the argument of `require` or `import()` may be, as far as that is known without running anything.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SymbolId};
use rustc_hash::FxHashMap;

use super::loaders;
use crate::base::deeper;

/// Stands for text that is not known. No path can contain it.
pub(crate) const UNKNOWN_PART: char = '\0';
/// Past these limits a name counts as unknown, so that constants cannot double it again and again.
const MAX_BYTES: usize = 1024;
const MAX_CHOICES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ModuleName {
    pub(crate) anchor: Anchor,
    /// With an anchor, it is a relative path.
    pub(crate) text: String,
}

/// Where a name starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Anchor {
    /// It is a plain specifier.
    None,
    /// `__dirname`
    OwnFolder,
    /// `process.cwd()`
    WorkingFolder,
    /// The folder of `require.main`.
    MainModule,
}

/// The variables of a file that are never assigned again, and that may be part of a name.
#[derive(Default)]
pub(super) struct Constants(FxHashMap<SymbolId, Vec<ModuleName>>);

struct Collector<'s> {
    constants: Constants,
    maybe_loaded: Vec<ModuleName>,
    scoping: &'s Scoping,
}

impl ModuleName {
    pub(super) fn is_known(&self) -> bool {
        !self.text.contains(UNKNOWN_PART)
    }

    pub(super) fn start_at_main(&mut self) {
        if self.anchor == Anchor::None && self.text.starts_with('.') {
            self.anchor = Anchor::MainModule;
        }
    }

    fn plain(text: &str) -> Vec<Self> {
        if text.len() > MAX_BYTES {
            Self::unknown()
        } else {
            vec![Self { anchor: Anchor::None, text: text.to_owned() }]
        }
    }

    fn at(anchor: Anchor) -> Vec<Self> {
        vec![Self { anchor, text: ".".to_owned() }]
    }

    fn unknown() -> Vec<Self> {
        vec![Self { anchor: Anchor::None, text: UNKNOWN_PART.to_string() }]
    }

    fn followed_by(&self, separator: &str, next: &Self) -> Self {
        let is_lost = next.anchor != Anchor::None || self.text.len() + next.text.len() > MAX_BYTES;
        match (self.text.as_str(), is_lost) {
            ("", _) => next.clone(),
            (_, true) => {
                Self { text: format!("{}{UNKNOWN_PART}", self.text.trim_end_matches(UNKNOWN_PART)), ..*self }
            }
            _ => Self { text: format!("{}{separator}{}", self.text, next.text), ..*self },
        }
    }
}

impl Constants {
    /// Also gives the paths that the file hands to loaders.
    pub(super) fn of(program: &Program<'_>, scoping: &Scoping) -> (Self, Vec<ModuleName>) {
        let mut collector = Collector { constants: Self::default(), maybe_loaded: Vec::new(), scoping };
        collector.visit_program(program);
        (collector.constants, collector.maybe_loaded)
    }

    /// At least one name.
    pub(super) fn names(&self, expression: &Expression<'_>, scoping: &Scoping) -> Vec<ModuleName> {
        let names = |inner: &Expression<'_>| self.names(inner, scoping);
        deeper(|| match expression.get_inner_expression() {
            Expression::StringLiteral(string) => ModuleName::plain(&string.value),
            Expression::Identifier(name) if name.name == "__dirname" => ModuleName::at(Anchor::OwnFolder),
            Expression::Identifier(name) => {
                let symbol = name.reference_id.get().and_then(|id| scoping.get_reference(id).symbol_id());
                symbol.and_then(|symbol| self.0.get(&symbol).cloned()).unwrap_or_else(ModuleName::unknown)
            }
            Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
                concatenate([names(&sum.left), names(&sum.right)], "")
            }
            Expression::TemplateLiteral(template) => {
                let parts = template.expressions.iter().map(names).chain([ModuleName::plain("")]);
                let texts = template
                    .quasis
                    .iter()
                    .map(|text| ModuleName::plain(text.value.cooked.as_deref().unwrap_or("")));
                concatenate(texts.zip(parts).flat_map(<[_; 2]>::from), "")
            }
            Expression::ConditionalExpression(choice) => {
                either(names(&choice.consequent), names(&choice.alternate))
            }
            Expression::LogicalExpression(choice) if choice.operator != LogicalOperator::And => {
                either(names(&choice.left), names(&choice.right))
            }
            Expression::StaticMemberExpression(member) => match member.property.name.as_str() {
                "dirname" if is_import_meta(&member.object) => ModuleName::at(Anchor::OwnFolder),
                "sep" => ModuleName::plain("/"),
                "href" | "pathname" if !member.object.is_identifier_reference() => names(&member.object),
                _ => ModuleName::unknown(),
            },
            Expression::NewExpression(url) if url.callee.is_specific_id("URL") => match &url.arguments[..] {
                [path, base] if base.as_expression().is_some_and(is_own_file) => {
                    let path = path.as_expression().map_or_else(ModuleName::unknown, names);
                    concatenate([ModuleName::at(Anchor::OwnFolder), path], "/")
                }
                _ => ModuleName::unknown(),
            },
            Expression::CallExpression(call) => {
                self.result_of(call, scoping).unwrap_or_else(ModuleName::unknown)
            }
            _ => ModuleName::unknown(),
        })
    }

    /// The functions of `path` and `url`, known by their names.
    fn result_of(&self, call: &CallExpression<'_>, scoping: &Scoping) -> Option<Vec<ModuleName>> {
        if call.callee.is_specific_member_access("process", "cwd") {
            return Some(ModuleName::at(Anchor::WorkingFolder));
        }
        let first = call.arguments.first()?.as_expression()?;
        let mut parts = call.arguments.iter().map(|argument| {
            argument.as_expression().map_or_else(ModuleName::unknown, |part| self.names(part, scoping))
        });
        match call.callee_name()? {
            "dirname" if is_own_file(first) => Some(ModuleName::at(Anchor::OwnFolder)),
            "dirname" => {
                let path = parts.next().filter(|names| names.iter().all(ModuleName::is_known))?;
                Some(concatenate([path, ModuleName::plain("..")], "/"))
            }
            "normalize" | "fileURLToPath" | "pathToFileURL" => parts.next(),
            "resolve" if call.callee.is_specific_member_access("require", "resolve") => parts.next(),
            function @ ("join" | "resolve") => {
                let mut start = parts.next()?;
                let is_of_path = call.callee.is_specific_member_access("path", function);
                for name in start.iter_mut().filter(|name| name.anchor == Anchor::None) {
                    if !is_of_path {
                        return None;
                    }
                    if function == "resolve" && !name.text.starts_with(['/', UNKNOWN_PART]) {
                        *name =
                            ModuleName { anchor: Anchor::WorkingFolder, text: format!("./{}", name.text) };
                    }
                }
                Some(concatenate([start].into_iter().chain(parts), "/"))
            }
            _ => None,
        }
    }
}

impl Collector<'_> {
    fn hand_to_loader<'e, 'a: 'e>(&mut self, paths: impl IntoIterator<Item = &'e Expression<'a>>) {
        let names = paths.into_iter().flat_map(|path| self.constants.names(path, self.scoping));
        self.maybe_loaded.extend(names.filter(|name| name.anchor != Anchor::None || name.text.contains('/')));
    }
}

impl<'a> Visit<'a> for Collector<'_> {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        self.hand_to_loader(loaders::path_given_to(&call.callee, &call.arguments));
        walk::walk_call_expression(self, call);
    }

    fn visit_new_expression(&mut self, call: &NewExpression<'a>) {
        self.hand_to_loader(loaders::path_given_to(&call.callee, &call.arguments));
        walk::walk_new_expression(self, call);
    }

    fn visit_string_literal(&mut self, string: &StringLiteral<'a>) {
        if loaders::is_glob_of_code(&string.value) {
            self.maybe_loaded.extend(ModuleName::plain(&string.value));
        }
    }

    fn visit_object_property(&mut self, option: &ObjectProperty<'a>) {
        self.hand_to_loader(loaders::paths_in(option));
        walk::walk_object_property(self, option);
    }

    fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
        walk::walk_variable_declarator(self, declarator);
        if let BindingPattern::BindingIdentifier(name) = &declarator.id
            && let (Some(symbol), Some(value)) = (name.symbol_id.get(), &declarator.init)
            && !self.scoping.symbol_is_mutated(symbol)
            && self.scoping.symbol_redeclarations(symbol).is_empty()
        {
            let names = self.constants.names(value, self.scoping);
            if names != ModuleName::unknown() {
                self.constants.0.insert(symbol, names);
            }
        }
    }
}

fn either(mut first: Vec<ModuleName>, second: Vec<ModuleName>) -> Vec<ModuleName> {
    first.extend(second);
    if first.len() > MAX_CHOICES { ModuleName::unknown() } else { first }
}

fn concatenate(parts: impl IntoIterator<Item = Vec<ModuleName>>, separator: &str) -> Vec<ModuleName> {
    parts.into_iter().fold(ModuleName::plain(""), |starts, part| {
        let ends = if starts.len() * part.len() > MAX_CHOICES { ModuleName::unknown() } else { part };
        starts.iter().flat_map(|start| ends.iter().map(|end| start.followed_by(separator, end))).collect()
    })
}

fn is_import_meta(expression: &Expression<'_>) -> bool {
    matches!(expression, Expression::ImportMeta(_))
}

/// `__filename` and `import.meta.url`, also inside `fileURLToPath`.
fn is_own_file(expression: &Expression<'_>) -> bool {
    let inner = match expression {
        Expression::CallExpression(call) if call.callee_name() == Some("fileURLToPath") => {
            call.arguments.first().and_then(Argument::as_expression).unwrap_or(expression)
        }
        _ => expression,
    };
    inner.is_specific_id("__filename")
        || inner.get_member_expr().is_some_and(|member| is_import_meta(member.object()))
}
