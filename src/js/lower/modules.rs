//! CommonJS and ES modules, and TypeScript's namespaces.
//!
//! Both kinds of module put their exports in `module.exports`, so either can use the other.

use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use oxc_span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::{Imported, Loading};
use super::module_names::Constants;
use super::purpose::Signs;
use super::{Lowerer, OpenFunction, Project};
use crate::base::{Symbol, deeper};
use crate::facts::{Kind, Label, Place};
use crate::js::builder::Builder;
use crate::js::code::{self, FunctionId, KeySet, Mirror, Operand, Pace, Shape};
use crate::js::fields;

/// The module that is being lowered.
#[derive(Default)]
pub(super) struct Module {
    pub(super) object: Operand,
    pub(super) exports: Operand,
    pub(super) scope: Operand,
    pub(super) signs: Signs,
    pub(super) constants: Constants,
    /// The computed `require` that is about to be lowered as an ordinary call.
    pub(super) plain_require: Option<Span>,
    /// Each assignment to an exported variable also sets these fields of these objects.
    exported: FxHashMap<SymbolId, Vec<(Operand, Symbol)>>,
}

impl Project<'_> {
    pub(super) fn module(&mut self, file: u32) -> &mut code::Module {
        while self.code.modules.len() <= file as usize {
            let object =
                self.shared_object(Place { file: self.code.modules.len() as u32, offset: 0 }, Shape::Plain);
            self.code.modules.push(code::Module { object, ..code::Module::default() });
        }
        &mut self.code.modules[file as usize]
    }

    /// A file that cannot be analysed exports outside values.
    pub(in crate::js) fn lower_as_outside(&mut self, file: u32) {
        let (object, mut builder) = (self.module(file).object, Builder::new(Place { file, offset: 0 }));
        let exports = builder.allocate(Shape::Opaque);
        builder.write(object, fields::EXPORTS, exports);
        builder.write(object, fields::IMPORTED, exports);
        self.module(file).body = Some(self.code.add(builder.finish()));
    }

    pub(super) fn shared_object(&mut self, place: Place, shape: Shape) -> Operand {
        self.code.share(Label { kind: Kind::Object, place, ..Label::default() }, shape)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn module(mut self, program: &Program<'_>) {
        let (start, place) = (Span::empty(0), self.place(Span::empty(0)));
        self.module.object = self.project.module(self.file).object;
        self.module.exports = self.project.shared_object(place, Shape::Object(KeySet::default()));
        self.module.scope = self.project.shared_object(place, Shape::Plain);
        self.open.push(OpenFunction::new(Builder::new(place), false));
        let Module { object, exports, .. } = self.module;
        self.builder().write(object, fields::EXPORTS, exports);

        let (constants, maybe_loaded) = Constants::of(program, self.scoping);
        self.module.constants = constants;
        for path in maybe_loaded {
            let files = self.imports.files_at(self.file, &path);
            self.project.maybe_loaded.extend(files.into_iter().map(|file| (self.file, file)));
        }
        // A `.d.ts` file has no code to run.
        let statements = if program.source_type.is_typescript_definition() { &[][..] } else { &program.body };
        self.note_exports(statements, exports);
        for statement in statements {
            // What an ES module imports is live: it changes when the variable that was exported does.
            self.builder().pace = Pace::Anytime;
            match statement {
                Statement::ImportDeclaration(import) => self.import(import),
                other => other
                    .as_module_declaration()
                    .into_iter()
                    .for_each(|declaration| self.export_from(declaration)),
            }
            self.builder().pace = Pace::Once;
        }
        self.block(statements);

        self.project.module(self.file).exported = self.exported_functions();
        let is_es = program.body.iter().any(|statement| {
            statement.is_module_declaration()
                && !matches!(statement, Statement::TSExportAssignment(_) | Statement::ImportDeclaration(_))
        });
        self.project.module(self.file).is_main = self.imports.is_main(self.file);
        let (imports, file) = (&mut *self.imports, self.file);
        self.project.module(file).placement =
            self.project.library.placement(|package| imports.path_below(file, package));
        if let Some(role) = self.role_by(&program.directives) {
            self.module.signs.gets_sources = true;
            for function in self.project.module(self.file).exported.clone() {
                self.project.code.functions[function.index()].guessed_role = role;
            }
        }
        self.project.module(self.file).look = self.look(program);

        let builder = self.at(start);
        builder.pace = Pace::Anytime;
        let exports = builder.read(object, fields::EXPORTS);
        let default = builder.read(exports, fields::DEFAULT);
        // A default import of CommonJS is all its exports, or their `default` if a compiler made them.
        let imported = if is_es { default } else { builder.either(default, exports) };
        builder.write(object, fields::IMPORTED, imported);
        builder.copy(exports, Operand::RESULT);
        self.hand_to_framework(exports);
        let body = self.open.pop().map(|function| self.project.code.add(function.builder.finish()));
        self.project.module(self.file).body = body;
    }

    /// Notes which of the names that hosts look for the module defines. A convention's model gets the exports.
    fn hand_to_framework(&mut self, exports: Operand) {
        let (library, names) = (self.project.library, &self.project.code.fields.names);
        let writes = &self.open[0].builder.function.writes;
        let defines =
            |name: &str| names.find(name).is_some_and(|name| writes.iter().any(|&(_, field)| field == name));
        let when_started = library.by_export(defines);
        let module = self.project.module(self.file);
        module.when_started = when_started;
        let path = module.placement.exports;
        if library.model(path, None).is_some() {
            let framework = self.builder().join();
            self.builder().function.named.push((framework, path));
            self.implied_call([framework, Operand::NOTHING], &[exports]);
        }
    }

    /// The functions that the module's body plainly writes to its exports, or to an object that it exports.
    fn exported_functions(&mut self) -> Vec<FunctionId> {
        let Module { object, exports, .. } = self.module;
        let body = &self.builder().function;
        let assigned: FxHashMap<_, _> = body.assigns.iter().map(|&[value, write]| (write, value)).collect();
        let origin = |value| {
            std::iter::successors(Some(value), |value| assigned.get(value).copied()).last().unwrap_or(value)
        };
        let written_to = |bases: &FxHashSet<Operand>| {
            body.writes
                .iter()
                .filter(|([_, base, _], _)| bases.contains(&origin(*base)))
                .map(|([.., value], _)| origin(*value))
                .collect::<FxHashSet<_>>()
        };
        let mut exported = written_to(&FxHashSet::from_iter([object]));
        exported.extend(
            body.reads
                .iter()
                .filter(|([_, base], _)| *base == object)
                .map(|([read, _], _)| *read)
                .chain([exports]),
        );
        exported.extend(written_to(&exported));
        exported.into_iter().filter_map(|value| self.function_of(value)).collect()
    }

    pub(super) fn module_declaration(&mut self, declaration: &ModuleDeclaration<'_>) {
        match declaration {
            ModuleDeclaration::ExportDeclaration(export) => self.declaration(&export.declaration),
            ModuleDeclaration::ExportDefaultDeclaration(export) => {
                let value = match &export.declaration {
                    ExportDefaultDeclarationKind::ClassDeclaration(class) => self.class(class),
                    other if let Some(expression) = other.as_expression() => self.expression(expression),
                    _ => return,
                };
                self.export_default(value, export.span);
            }
            ModuleDeclaration::TSExportAssignment(export) => {
                let (value, object) = (self.expression(&export.expression), self.module.object);
                self.at(export.span).write(object, fields::EXPORTS, value);
            }
            _ => {}
        }
    }

    fn export_from(&mut self, declaration: &ModuleDeclaration<'_>) {
        let exports = self.module.exports;
        match declaration {
            ModuleDeclaration::ExportFromDeclaration(export) => {
                let kinds = export.specifiers.iter().map(|specifier| specifier.export_kind);
                let from = self.load(
                    &export.source.value,
                    export.source.span,
                    Loading::of(export.export_kind, kinds),
                );
                for specifier in &export.specifiers {
                    let value = self.imported(from, Some(&specifier.local.name()), specifier.span);
                    self.set_member(exports, &specifier.exported.name(), value, specifier.span);
                }
            }
            ModuleDeclaration::ExportAllDeclaration(export) => {
                let from =
                    self.load(&export.source.value, export.source.span, Loading::of(export.export_kind, []));
                let all = self.imported(from, None, export.span);
                match (&export.exported, from) {
                    (Some(name), _) => self.set_member(exports, &name.name(), all, export.span),
                    // The names of an outside module are not known, but its paths must not be lost.
                    (None, Imported::Outside(_)) => self.at(export.span).write(exports, fields::PROTO, all),
                    (None, Imported::Module(_)) => {
                        let own = self.module.exported.values().flatten().map(|&(_, field)| field);
                        let hidden = self.project.code.key_set(own.chain([fields::DEFAULT]).collect());
                        let builder = self.at(export.span);
                        builder.mirror(all, exports, Mirror::Fields(hidden));
                        let inherited = builder.read(all, fields::PROTO);
                        builder.write(exports, fields::PROTO, inherited);
                    }
                }
            }
            _ => {}
        }
    }

    pub(super) fn export_default(&mut self, value: Operand, span: Span) {
        let exports = self.module.exports;
        self.at(span).write(exports, fields::DEFAULT, value);
    }

    pub(super) fn update_exports(&mut self, symbol: SymbolId, value: Operand, span: Span) {
        for (object, field) in self.module.exported.get(&symbol).cloned().unwrap_or_default() {
            self.at(span).write(object, field, value);
        }
    }

    pub(super) fn import_equals(&mut self, declaration: &TSImportEqualsDeclaration<'_>) {
        let value = match &declaration.module_reference {
            TSModuleReference::ExternalModuleReference(module) => {
                let loading =
                    if declaration.import_kind.is_type() { Loading::Types } else { Loading::Require };
                let from = self.load(&module.expression.value, module.span, loading);
                self.imported(from, None, module.span)
            }
            TSModuleReference::IdentifierReference(name) => self.name_value(name),
            TSModuleReference::QualifiedName(name) => self.qualified_name(name),
        };
        self.bind_name(&declaration.id, value);
    }

    pub(super) fn namespace(&mut self, declaration: &TSNamespaceDeclaration<'_>) -> Operand {
        let object = self.merged_declaration(&declaration.id);
        // A shared object, since closures inside the namespace assign its exported variables too.
        let members = self.project.shared_object(self.place(declaration.id.span), Shape::Plain);
        self.builder().write(object, fields::PROTO, members);
        deeper(|| match &declaration.body {
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                self.note_exports(&block.body, members);
                self.block(&block.body);
            }
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                let value = self.namespace(inner);
                self.set_member(members, &inner.id.name, value, inner.id.span);
            }
        });
        object
    }

    fn qualified_name(&mut self, name: &TSQualifiedName<'_>) -> Operand {
        let base = match &name.left {
            TSTypeName::IdentifierReference(name) => self.name_value(name),
            TSTypeName::QualifiedName(inner) => deeper(|| self.qualified_name(inner)),
            TSTypeName::ThisExpression(_) => Operand::NOTHING,
        };
        self.get_member(base, &name.right.name, name.right.span)
    }

    fn note_exports(&mut self, statements: &[Statement<'_>], object: Operand) {
        let mut exported = Vec::new();
        for statement in statements {
            match statement {
                Statement::ExportDeclaration(export) => {
                    let names = match &export.declaration {
                        Declaration::VariableDeclaration(variables) => variables
                            .declarations
                            .iter()
                            .flat_map(|variable| variable.id.get_binding_identifiers())
                            .collect(),
                        other => Vec::from_iter(other.id()),
                    };
                    exported.extend(names.into_iter().map(|name| (name.symbol_id.get(), name.name.as_str())));
                }
                Statement::ExportNamedDeclaration(export) => {
                    exported.extend(export.specifiers.iter().filter_map(|specifier| match &specifier.local {
                        ModuleExportName::IdentifierReference(local) => {
                            Some((self.symbol(local), specifier.exported.name().as_str()))
                        }
                        _ => None,
                    }))
                }
                _ => {}
            }
        }
        for (symbol, name) in exported.into_iter().filter_map(|(symbol, name)| Some((symbol?, name))) {
            let field = self.key(name);
            self.module.exported.entry(symbol).or_default().push((object, field));
        }
    }
}
