//! From oxc's tree to templates.
//!
//! A local variable is in SSA form. One that a closure captures also has a value that stands for all
//! its versions.

mod assertions;
mod calls;
mod classes;
mod conditions;
mod copying;
mod decorators;
mod expressions;
mod forms;
mod functions;
mod guards;
mod helpers;
mod imports;
mod jsx;
mod jumps;
mod known;
mod links;
mod literals;
mod loaders;
mod lookups;
mod module_names;
mod modules;
mod nested_keys;
mod patterns;
mod purpose;
mod references;
mod relevance;
mod results;
mod returns;
mod specifiers;
mod statements;
mod strings;
mod types;
mod usage;
mod variables;

use jumps::Jumps;
pub(crate) use module_names::{Anchor, ModuleName, UNKNOWN_PART};
use oxc_ast::ast::Program;
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::Span;
use rustc_hash::FxHashMap;
pub(crate) use specifiers::{Import, Imports};
use usage::Usage;
use variables::Environment;

use super::builder::Builder;
use super::code::{Code, Gap, Operand, Shape, Slot};
use super::library::{Library, Move, PathId};
use crate::base::Symbol;
use crate::facts::{Label, Place};

/// What lasts from one file to the next.
pub(super) struct Project<'p> {
    pub(super) code: &'p mut Code,
    library: &'p Library,
    has_validators: bool,
    /// The path of what any outside value has.
    outside: PathId,
    global: PathId,
    container: PathId,
    /// The first key in `object[first][second] = value`, if the policy names it.
    nested_key: Option<PathId>,
    constants: FxHashMap<Symbol, Operand>,
    outside_modules: FxHashMap<String, Operand>,
    /// A file, and one whose path it hands to a loader, or that it takes types from.
    maybe_loaded: Vec<(u32, u32)>,
}

/// Lowers one file.
struct Lowerer<'l, 'p> {
    project: &'l mut Project<'p>,
    imports: &'l mut dyn Imports,
    file: u32,
    scoping: &'l Scoping,
    usage: Usage,
    /// The functions that are being lowered, from the module's body inwards.
    open: Vec<OpenFunction>,
    module: modules::Module,
    /// The last closure, and what is known about outer variables wherever it returns true, and false.
    last_closure: Option<(Span, Operand, [known::Known; 2])>,
    /// A use of a middleware's `next` that does not pass the request on by itself.
    passes_error: Span,
    /// The expression that `await` or `then` is about to wait for.
    awaited: Span,
    /// The expression of the statement that is being lowered.
    stated: Span,
    /// The expression that is about to be returned.
    returned: Span,
    /// The declared function that is being lowered.
    hoisted: Span,
}

struct OpenFunction {
    builder: Builder,
    is_arrow: bool,
    environment: Environment,
    slots: FxHashMap<SymbolId, usize>,
    jumps: Jumps,
    /// The values that stand for its variables that closures capture.
    captured: FxHashMap<SymbolId, Operand>,
    implicit: FxHashMap<functions::Implicit, Operand>,
    /// Where `return` sends its value.
    returned: Operand,
    /// For a generator: the object that its call gives, and whether it is `async`.
    generator: Option<(Operand, bool)>,
    /// For a constructor, the fields that it sets once `this` exists.
    setup: Vec<(Symbol, Operand)>,
    exits: helpers::Exits,
    links: links::Links,
    /// How many assignments it has had so far.
    changes: u32,
    /// The expressions that are being lowered only for a member of theirs.
    bases: Vec<Span>,
    /// The text that a regular expression was last tried on.
    last_matched: Operand,
}

impl<'p> Project<'p> {
    pub(super) fn new(code: &'p mut Code, library: &'p Library, has_validators: bool) -> Self {
        Self {
            nested_key: library.global("%idiom.nestedKey", &code.fields).some(),
            outside: library.global("%Outside.prototype", &code.fields),
            global: library.globals(),
            container: library.global("%Container.prototype", &code.fields),
            code,
            library,
            has_validators,
            constants: FxHashMap::default(),
            outside_modules: FxHashMap::default(),
            maybe_loaded: Vec::new(),
        }
    }

    pub(super) fn lower(&mut self, file: u32, program: &Program<'_>, imports: &mut dyn Imports) {
        let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
        let directives = program.comments.iter().filter(|comment| {
            comment
                .content_span()
                .source_text(program.source_text)
                .trim_start_matches(|sign: char| sign.is_whitespace() || "*/!".contains(sign))
                .starts_with("eosin-")
        });
        self.code.directives.extend(directives.map(|comment| Place { file, offset: comment.span.start }));
        let usage = Usage::of(program, &scoping);
        Lowerer {
            project: self,
            imports,
            file,
            scoping: &scoping,
            usage,
            open: Vec::new(),
            module: modules::Module::default(),
            last_closure: None,
            passes_error: Span::default(),
            awaited: Span::default(),
            stated: Span::default(),
            returned: Span::default(),
            hoisted: Span::default(),
        }
        .module(program);
    }

    /// Whether a built-in method of this name says something about its receiver.
    fn tests_receiver(&self, name: &str) -> bool {
        let model = |owner| {
            self.library
                .model(self.library.step(owner, Move::Field(self.code.fields.names.find(name)?)), None)
        };
        let mut models = [self.outside, self.container].into_iter().filter_map(model);
        models.any(|model| self.code[model].claims.iter().any(|claim| claim.slot == Slot::This))
    }

    /// Notes what only the whole program shows.
    pub(super) fn finish(self) {
        let Self { code, library, outside_modules, .. } = self;
        code.packages = outside_modules.into_iter().collect();
        code.packages.sort_unstable();
        for (module, source) in code.modules.iter().zip(&code.sources) {
            let seen_from_outside = library.exports(
                source.name(),
                module.is_main || !module.is_imported,
                library.convention(module),
            );
            if let (Some(body), Some(path)) = (module.body, seen_from_outside.some()) {
                code.functions[body.index()].given.push((Operand::RESULT, path));
            }
        }
    }
}

impl Lowerer<'_, '_> {
    fn function(&mut self) -> &mut OpenFunction {
        self.open.last_mut().expect("the module's body is open")
    }

    fn builder(&mut self) -> &mut Builder {
        &mut self.function().builder
    }

    /// The builder, set to make values at `span`.
    fn at(&mut self, span: Span) -> &mut Builder {
        let place = self.place(span);
        let builder = self.builder();
        builder.place = place;
        builder
    }

    fn place(&self, span: Span) -> Place {
        Place { file: self.file, offset: span.start }
    }

    fn key(&mut self, key: &str) -> Symbol {
        self.project.code.fields.key(key)
    }

    fn constant(&mut self, key: Symbol) -> Operand {
        let Project { constants, code, .. } = self.project;
        *constants.entry(key).or_insert_with(|| code.share(Label::default(), Shape::Constant(key)))
    }

    /// The key that a value is known to be.
    fn as_constant(&self, value: Operand) -> Option<Symbol> {
        match value.local_index().is_none().then(|| self.project.code.shared[value.shared().index()].1)? {
            Shape::Constant(key) => Some(key),
            _ => None,
        }
    }

    fn gap(&mut self, gap: Gap, span: Span) {
        let place = self.place(span);
        self.project.code.gaps.push((gap, place));
    }

    /// Lowers code that some runs skip.
    fn skippable<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.builder().begin_skippable();
        let result = crate::base::deeper(|| lower(self));
        self.builder().end_skippable(start);
        result
    }
}
