//! `import` and `require`.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::module_names::{Anchor, ModuleName};
use super::purpose::LARGE_BYTES;
use super::specifiers::Import;
use crate::js::builder::Argument;
use crate::js::code::{CallSite, Gap, Operand, Shape};
use crate::js::fields;

/// What an import gives.
#[derive(Clone, Copy)]
pub(super) enum Imported {
    Module(Operand),
    Outside(Operand),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loading {
    Import,
    Require,
    /// Bound like any import, for the sake of declared types. Nothing is lost if the file is missing.
    Types,
}

impl Loading {
    /// From the kind of a declaration, and those of its specifiers.
    pub(super) fn of(whole: ImportOrExportKind, each: impl IntoIterator<Item = ImportOrExportKind>) -> Self {
        let mut each = each.into_iter().peekable();
        let has_only_types = each.peek().is_some() && each.all(|kind| kind.is_type());
        if whole.is_type() || has_only_types { Self::Types } else { Self::Import }
    }
}

impl Lowerer<'_, '_> {
    /// `require(name)`, also where `require` was made by `createRequire`, and `require.main.require(name)`.
    pub(super) fn require(&mut self, call: &CallExpression<'_>) -> Option<Operand> {
        let [argument] = &call.arguments[..] else { return None };
        if self.module.plain_require.take() == Some(call.span) {
            return None;
        }
        let (variable, is_from_main) = match &call.callee {
            Expression::Identifier(name) if name.name == "require" => (self.symbol(name), false),
            callee if is_require_of_main(callee) => (None, true),
            _ => return None,
        };
        let Some(argument) = argument.as_expression() else {
            self.gap(Gap::ComputedImport, call.span);
            return None;
        };
        let mut names = self.module.constants.names(argument, self.scoping);
        if is_from_main {
            names.iter_mut().for_each(ModuleName::start_at_main);
        }
        let signs = self.module.signs;
        let (modules, is_complete) = self.load_all(&names, [call.span, argument.span()], Loading::Require);

        let exports: Vec<_> = modules.into_iter().map(|from| self.imported(from, None, call.span)).collect();
        let exports = self.any_of(&exports, call.span);
        // A bundler passes its own `require` to each of its modules.
        if variable.is_some_and(|symbol| self.usage.variable(symbol).is_parameter)
            && self.project.code.sources[self.file as usize].text().len() >= LARGE_BYTES
        {
            self.module.signs = signs;
        }
        let own = match &names[..] {
            [name] if name.is_known() && variable.is_none() => Operand::NOTHING,
            [name] if name.is_known() => self.call_own_require(call, &name.text),
            _ => {
                // The call itself stays, as a sink for its argument.
                let result = if is_from_main {
                    self.call_global_require("require", argument, call.span)
                } else {
                    self.module.plain_require = Some(call.span);
                    self.call_with_receiver(call).0
                };
                if is_complete && exports != Operand::NOTHING { Operand::NOTHING } else { result }
            }
        };
        Some(self.at(call.span).either(exports, own))
    }

    pub(super) fn dynamic_import(&mut self, import: &ImportExpression<'_>) -> Operand {
        let names = self.module.constants.names(&import.source, self.scoping);
        let (modules, is_complete) =
            self.load_all(&names, [import.span, import.source.span()], Loading::Import);
        let unknown = match &names[..] {
            [name] if name.is_known() => Operand::NOTHING,
            _ => self.call_global_require("import", &import.source, import.span),
        };
        if modules.is_empty() {
            return unknown;
        }
        let namespaces: Vec<_> =
            modules.into_iter().map(|from| self.namespace_object(from, import.span)).collect();
        let known = self.any_of(&namespaces, import.span);
        let namespace = if is_complete { known } else { self.builder().either(unknown, known) };
        let promise = self.built_on("Promise.prototype", import.span);
        self.builder().write(promise, fields::FULFILLED, namespace);
        promise
    }

    pub(super) fn import(&mut self, import: &ImportDeclaration<'_>) {
        let kinds = import.specifiers.iter().flatten().map(|specifier| match specifier {
            ImportDeclarationSpecifier::ImportSpecifier(named) => named.import_kind,
            _ => ImportOrExportKind::Value,
        });
        let from =
            self.load(&import.source.value, import.source.span, Loading::of(import.import_kind, kinds));
        for specifier in import.specifiers.iter().flatten() {
            let value = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    self.imported(from, Some(&named.imported.name()), named.span)
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(default) => {
                    self.imported(from, Some("default"), default.span)
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(all) => {
                    self.namespace_object(from, all.span)
                }
            };
            self.bind_name(specifier.local(), value);
        }
    }

    /// The exports, together with an object whose `default` is what a default import gives.
    fn namespace_object(&mut self, from: Imported, span: Span) -> Operand {
        let (all, default) = (self.imported(from, None, span), self.imported(from, Some("default"), span));
        let builder = self.at(span);
        let extra = builder.allocate(Shape::Plain);
        builder.write(extra, fields::DEFAULT, default);
        builder.either(all, extra)
    }

    /// More than two modules are looked up in a table, since one value has no room for a whole folder.
    fn any_of(&mut self, modules: &[Operand], span: Span) -> Operand {
        let builder = self.at(span);
        if modules.len() <= 2 {
            return modules.iter().fold(Operand::NOTHING, |known, &more| builder.either(known, more));
        }
        let table = builder.allocate(Shape::Plain);
        for &module in modules {
            builder.write(table, fields::ANY, module);
        }
        builder.read(table, fields::OWN)
    }

    /// One export, or all of them.
    pub(super) fn imported(&mut self, from: Imported, name: Option<&str>, span: Span) -> Operand {
        let all = match (from, name) {
            (Imported::Module(module), Some("default")) => {
                return self.at(span).read(module, fields::IMPORTED);
            }
            (Imported::Module(module), _) => self.at(span).read(module, fields::EXPORTS),
            (Imported::Outside(module), _) => {
                let value = self.at(span).operation(module);
                if let Shape::Path(path) = self.project.code.shared[module.shared().index()].1 {
                    self.builder().function.named.push((value, path));
                }
                value
            }
        };
        name.filter(|&name| name != "default").map_or(all, |name| self.get_member(all, name, span))
    }

    pub(super) fn load(&mut self, specifier: &str, span: Span, loading: Loading) -> Imported {
        if loading != Loading::Types {
            self.note_import(specifier);
        }
        match self.imports.resolve(self.file, specifier, loading == Loading::Require) {
            // A type runs no code, so it does not make its file part of the server.
            Import::File(file) if loading == Loading::Types => {
                self.project.maybe_loaded.push((self.file, file));
                return Imported::Module(self.project.module(file).object);
            }
            Import::File(file) => {
                self.project.module(self.file).imports.push(file);
                let module = self.project.module(file);
                module.is_imported = true;
                return Imported::Module(module.object);
            }
            Import::Missing(cause) if loading != Loading::Types => {
                self.explained_gap(Gap::MissingImport, span, cause)
            }
            Import::Missing(_) | Import::Outside => {}
        }
        let (name, place) = (specifier.strip_prefix("node:").unwrap_or(specifier), self.place(span));
        let known = self.project.outside_modules.get(name).copied();
        let module = known.unwrap_or_else(|| {
            self.project.shared_object(
                place,
                self.project
                    .library
                    .imported(name, &self.project.code.fields)
                    .some()
                    .map_or(Shape::Opaque, Shape::Path),
            )
        });
        self.project.outside_modules.insert(name.to_owned(), module);
        Imported::Outside(module)
    }

    /// The modules that the names may stand for, and whether those are all.
    fn load_all(
        &mut self,
        names: &[ModuleName],
        [whole, argument]: [Span; 2],
        loading: Loading,
    ) -> (Vec<Imported>, bool) {
        let (mut specifiers, mut doubt) = (Vec::new(), None);
        for name in names {
            if name.is_known() && matches!(name.anchor, Anchor::None | Anchor::OwnFolder) {
                specifiers.push(name.text.clone());
                continue;
            }
            match self.imports.expand(self.file, name, loading == Loading::Require) {
                Ok(found) => specifiers.extend(found),
                Err(cause) => doubt = doubt.or(Some(cause)),
            }
        }
        let is_complete = doubt.map(|cause| self.explained_gap(Gap::ComputedImport, whole, cause)).is_none();
        (specifiers.iter().map(|specifier| self.load(specifier, argument, loading)).collect(), is_complete)
    }

    /// Other ways to load a module are the same sink as `require`.
    fn call_global_require(&mut self, written: &str, argument: &Expression<'_>, span: Span) -> Operand {
        let (value, require) = (self.expression(argument), self.get_member(Operand::GLOBAL, "require", span));
        let site = CallSite { arguments: [argument.span().start].into(), ..CallSite::default() };
        let name = self.key(written);
        self.at(span).call(name, site, [require, Operand::NOTHING], &[Argument::Plain(value)])
    }

    /// A `require` that the program declares is ordinary code as well.
    fn call_own_require(&mut self, call: &CallExpression<'_>, specifier: &str) -> Operand {
        let (function, argument) = (self.expression(&call.callee), self.string(specifier));
        let site = CallSite { is_soft: true, ..CallSite::default() };
        self.at(call.span).call(
            fields::UNNAMED,
            site,
            [function, Operand::NOTHING],
            &[Argument::Plain(argument)],
        )
    }

    fn explained_gap(&mut self, gap: Gap, span: Span, cause: String) {
        self.gap(gap, span);
        let place = self.place(span);
        self.project.code.causes.push((place, cause));
    }
}

fn is_require_of_main(callee: &Expression<'_>) -> bool {
    callee.get_member_expr().is_some_and(|member| {
        member.static_property_name() == Some("require")
            && [("require", "main"), ("process", "mainModule")]
                .iter()
                .any(|(object, field)| member.object().is_specific_member_access(object, field))
    })
}
