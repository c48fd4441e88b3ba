//! From a model's flows to a function's template.

mod checks;

use rustc_hash::FxHashMap;

use super::notation::{self, Arrow, Expression, Flow, Passing, Suffix};
use super::{Library, field_named};
use crate::base::deeper;
use crate::facts::{Kind, Label, Place};
use crate::js::builder::{Argument, Builder};
use crate::js::code::{
    Accessor, CallSite, Code, Filter, Function, KeySet, Mirror, Operand, Pace, Segment, Shape, Slot,
};
use crate::js::fields::{self, UNNAMED};
use crate::policy::Model;
use crate::rules::js::content::Regex;
use crate::text;

type Result<T> = std::result::Result<T, String>;

pub(super) fn compile(model: &Model, library: &Library, code: &mut Code) -> text::Result<Function> {
    let mut builder = Builder::new(Place::default());
    builder.function.is_model = true;
    builder.function.name = code.fields.key(&model.pattern.text);
    let mut compiler =
        Compiler { builder, library, code, inspected: Vec::new(), locals: FxHashMap::default() };
    for flow in &model.flows {
        notation::parse(flow).and_then(|flow| compiler.flow(&flow)).map_err(|cause| model.error(cause))?;
    }
    let never_set = compiler.locals.iter().filter(|(_, (_, is_set))| !is_set).map(|(name, _)| name).min();
    if let Some(name) = never_set {
        return Err(
            model.error(format!("nothing flows to `{name}` in the model of `{}`", model.pattern.text))
        );
    }
    let mut function = compiler.builder.finish();
    function.only_for_taint = only_for_taint(&function, compiler.inspected);
    Ok(function)
}

/// Most calls are of models that only pass taint on. Nothing else need go into those.
fn only_for_taint(function: &Function, inspected: Vec<Operand>) -> Vec<(Operand, bool)> {
    let others = (function.calls.iter().map(|&([_, callee], _)| callee))
        .chain(function.converts.iter().map(|&([value, _], _)| value))
        .chain(function.accessors.iter().flat_map(|&(operands, _)| operands))
        .chain(function.keys.iter().chain(&function.heirs).map(|&[_, object]| object));
    let used: Vec<_> = function.used_as_objects().chain(others).chain(inspected).collect();
    let inputs = function.parameters.iter().map(|&(_, parameter)| parameter).chain([Operand::CALLEE]);
    let is_serialised = |input| function.serialises.iter().any(|&[value, _]| value == input);
    inputs.filter(|input| !used.contains(input)).map(|input| (input, is_serialised(input))).collect()
}

struct Compiler<'c, 't> {
    builder: Builder,
    library: &'c Library,
    code: &'c mut Code,
    /// The operands of its tests and rewrites.
    inspected: Vec<Operand>,
    /// Each local name, and whether anything flows to it.
    locals: FxHashMap<&'t str, (Operand, bool)>,
}

/// `name(argument, …)`, where the name is one of the notation's own functions.
fn applied<'e, 't>(expression: &'e Expression<'t>) -> Option<(&'t str, Vec<&'e Expression<'t>>)> {
    const FUNCTIONS: [&str; 20] = [
        "deep",
        "each",
        "keys",
        "own",
        "items",
        "loose",
        "functions",
        "constants",
        "expose",
        "heirs",
        "alike",
        "fields",
        "elements",
        "pairs",
        "entries",
        "only_key",
        "first_key",
        "other_keys",
        "getter",
        "setter",
    ];
    match expression {
        Expression::Then(callee, Suffix::Call { arguments, .. }) => match **callee {
            Expression::Name(name) if FUNCTIONS.contains(&name) || checks::FUNCTIONS.contains(&name) => {
                Some((name, arguments.iter().map(|(_, argument)| argument).collect()))
            }
            _ => None,
        },
        _ => None,
    }
}

impl<'t> Compiler<'_, 't> {
    fn flow(&mut self, Flow { sources, target }: &Flow<'t>) -> Result<()> {
        let skippable = self.builder.begin_skippable();
        let mut values = Vec::new();
        for source in sources {
            match (applied(source), target) {
                (
                    Some((name @ ("fields" | "elements" | "pairs" | "entries"), arguments)),
                    Some((_, target)),
                ) if arguments.len() == 1 => {
                    let (from, to) = (self.value(arguments[0])?, self.value(target)?);
                    self.copy_by_field(name, from, to);
                }
                (Some(("elements", arguments)), Some((_, target)))
                    if let [from, Expression::Name(model)] = arguments[..] =>
                {
                    let (from, to) = (self.value(from)?, self.value(target)?);
                    self.builder.mirror(
                        from,
                        to,
                        match *model {
                            "await" => Mirror::Awaited,
                            _ => Mirror::Through(self.library.global(model, &self.code.fields)),
                        },
                    );
                }
                _ => values.push(self.value(source)?),
            }
        }
        if let Some((arrow, target)) = target.as_ref().filter(|_| !values.is_empty()) {
            let local = self.local_target(target);
            let value = match values[..] {
                [only] if local.is_none() && *arrow != Arrow::Taints => only,
                _ => local.unwrap_or_else(|| self.builder.join()),
            };
            for from in values {
                if *arrow == Arrow::Taints {
                    self.builder.derive(from, value)
                } else {
                    self.builder.copy(from, value)
                }
            }
            if local.is_none() {
                self.store(target, value)?;
            }
            if *arrow == Arrow::Replaces {
                return Ok(());
            }
        }
        self.builder.end_skippable(skippable);
        Ok(())
    }

    fn copy_by_field(&mut self, how: &str, from: Operand, to: Operand) {
        match how {
            "fields" => self.builder.mirror(from, to, Mirror::Fields(KeySet::default())),
            "elements" => self.builder.mirror(from, to, Mirror::Elements(0)),
            "entries" => self.builder.write_entries(from, to),
            _ => self.builder.write_pair(from, to),
        }
    }

    fn local_target(&mut self, target: &Expression<'t>) -> Option<Operand> {
        let Expression::Name(name) = target else { return None };
        if ["this", "callee", "string", "number", "unknown", "arguments"].contains(name) {
            return None;
        }
        let local = self.named(name);
        self.locals.entry(name).and_modify(|(_, is_set)| *is_set = true);
        Some(local)
    }

    fn store(&mut self, target: &Expression<'t>, value: Operand) -> Result<()> {
        if let Some((name @ ("getter" | "setter"), arguments)) = applied(target)
            && let [base, key] = arguments[..]
        {
            let operands = [self.value(base)?, self.value(key)?, value];
            self.builder
                .function
                .accessors
                .push((operands, if name == "getter" { Accessor::Get } else { Accessor::Set }));
            return Ok(());
        }
        let (base, suffix) = match target {
            Expression::Then(base, suffix) => (base, suffix),
            _ => return Err("a flow ends in `result`, `throw`, a name of your own, or a field".to_owned()),
        };
        self.builder.function.builds_this |= starts_at_this(base);
        let base = self.value(base)?;
        let field = match suffix {
            Suffix::Field(name) => field_named(name, &mut self.code.fields),
            Suffix::Wildcard("*") => fields::ANY,
            Suffix::Wildcard(_) => fields::INDEX,
            Suffix::Keyed(key) => {
                let key = self.value(key)?;
                self.builder.write_keyed(base, key, value);
                return Ok(());
            }
            Suffix::Call { .. } => return Err("a flow cannot end in a call".to_owned()),
        };
        self.builder.write(base, field, value);
        Ok(())
    }

    fn value(&mut self, expression: &Expression<'t>) -> Result<Operand> {
        deeper(|| self.outermost(expression))
    }

    fn outermost(&mut self, expression: &Expression<'t>) -> Result<Operand> {
        if let Some((name, arguments)) = applied(expression) {
            if checks::FUNCTIONS.contains(&name) {
                return self.apply_to_text(name, &arguments);
            }
            let [argument] = arguments[..] else { return Err(format!("`{name}` takes one argument here")) };
            let argument = self.value(argument)?;
            return self.apply(name, argument);
        }
        Ok(match expression {
            Expression::Argument(position) => self.builder.parameter(Slot::at((*position).into())),
            Expression::Arguments(start) => self.builder.parameter(Slot::From(*start)),
            Expression::Name(name) if name.starts_with('%') => self.typed(name)?,
            Expression::Name(name) => self.named(name),
            Expression::Key(key) => {
                let key = self.code.fields.key(key);
                self.code.share(Label::default(), Shape::Constant(key))
            }
            Expression::Regex(pattern, flags) => {
                Regex::check(pattern, flags)?;
                let shape = self.code.regex(pattern, flags);
                self.code.share(Label::default(), shape)
            }
            Expression::New(class) => {
                let shape = self.shape(class)?;
                self.builder.allocate(shape)
            }
            Expression::Prefixed(prefix, inner) => self.prefixed(prefix, inner)?,
            Expression::Then(callee, Suffix::Call { is_soft, arguments }) => {
                self.call(callee, *is_soft, arguments)?
            }
            Expression::Then(base, suffix) => {
                let base = self.value(base)?;
                self.member(base, suffix)?
            }
        })
    }

    /// An outside value of the type `%name`.
    fn typed(&mut self, name: &str) -> Result<Operand> {
        let path = self.library.global(name, &self.code.fields);
        let value = self.builder.join();
        self.builder
            .function
            .named
            .push((value, path.some().ok_or_else(|| format!("nothing describes `{name}`"))?));
        Ok(value)
    }

    fn named(&mut self, name: &'t str) -> Operand {
        match name {
            "this" => self.builder.parameter(Slot::This),
            "callee" => Operand::CALLEE,
            "result" => Operand::RESULT,
            "throw" => Operand::THROWN,
            "string" => Operand::TEXT,
            "number" => Operand::NUMBER,
            "unknown" => self.builder.allocate(Shape::Opaque),
            "arguments" => self.builder.rest(0),
            _ => {
                let kind = if name.starts_with("guess") { Kind::Guess } else { Kind::Join };
                self.locals
                    .entry(name)
                    .or_insert_with(|| (self.builder.value(kind, UNNAMED), name == "rejected"))
                    .0
            }
        }
    }

    fn shape(&self, class: &str) -> Result<Shape> {
        // A helper in lower case is a function, and any other name a class.
        let path = if class.trim_start_matches('%').starts_with(char::is_lowercase) {
            class.to_owned()
        } else {
            format!("{class}.prototype")
        };
        Ok(match class {
            "Object" => Shape::Object(KeySet::default()),
            "Array" => Shape::Array(0),
            "Symbol" => Shape::Unique,
            _ => Shape::BuiltOn(
                self.library
                    .global(&path, &self.code.fields)
                    .some()
                    .ok_or_else(|| format!("no model describes `{path}`"))?,
            ),
        })
    }

    fn prefixed(&mut self, prefix: &str, inner: &Expression<'t>) -> Result<Operand> {
        let outer = (self.builder.pace, self.builder.handler);
        if prefix != "once" {
            self.builder.handler = self.named("rejected");
        }
        self.builder.pace = match prefix {
            "later" | "anytime" => Pace::Anytime,
            "once" | "try" => Pace::Once,
            _ => outer.0,
        };
        let value = self.value(inner)?;
        let value = if prefix == "await" { self.builder.awaited(value) } else { value };
        (self.builder.pace, self.builder.handler) = outer;
        Ok(value)
    }

    fn apply(&mut self, function: &str, argument: Operand) -> Result<Operand> {
        let builder = &mut self.builder;
        Ok(match function {
            "each" => builder.elements(argument),
            "keys" => builder.keys(argument),
            "own" => builder.read(argument, fields::OWN),
            "items" => builder.read(argument, fields::ITEMS),
            "loose" => builder.read(argument, fields::BARE),
            // Every function is analysed, whether or not outside code can get at it.
            "expose" => argument,
            "only_key" | "first_key" | "other_keys" => {
                let parts = [("only_key", Segment::Only), ("first_key", Segment::First)];
                let part =
                    parts.iter().find(|(name, _)| *name == function).map_or(Segment::Rest, |&(_, part)| part);
                let key = builder.join();
                builder.filter(argument, key, Filter::Segment(part));
                builder.derive(argument, key);
                key
            }
            "deep" | "functions" | "constants" | "alike" | "heirs" => {
                let result = builder.operation(if function == "heirs" { argument } else { Operand::NOTHING });
                match function {
                    "deep" => builder.function.serialises.push([argument, result]),
                    "functions" => builder.filter(argument, result, Filter::Functions),
                    "alike" => builder.filter(argument, result, Filter::Alike),
                    "constants" => builder.filter(argument, result, Filter::Constants),
                    _ => builder.function.heirs.push([result, argument]),
                }
                result
            }
            _ => return Err(format!("`{function}(…)` cannot stand here")),
        })
    }

    fn member(&mut self, base: Operand, suffix: &Suffix<'t>) -> Result<Operand> {
        let field = match suffix {
            Suffix::Field(name) => field_named(name, &mut self.code.fields),
            Suffix::Wildcard("*") => fields::ALL,
            Suffix::Keyed(key) => {
                let key = self.value(key)?;
                return Ok(self.builder.read_keyed(base, key));
            }
            _ => fields::NUMBERED,
        };
        Ok(self.builder.read(base, field))
    }

    fn call(
        &mut self,
        callee: &Expression<'t>,
        is_soft: bool,
        written: &[(Passing, Expression<'t>)],
    ) -> Result<Operand> {
        let (mut this, callee) = match callee {
            Expression::Then(base, suffix @ Suffix::Field(_)) => {
                let base = self.value(base)?;
                (base, self.member(base, suffix)?)
            }
            other => (Operand::NOTHING, self.value(other)?),
        };
        let mut arguments = Vec::new();
        for (passing, argument) in written {
            match (passing, argument) {
                (Passing::This, _) => this = self.value(argument)?,
                (Passing::Plain, _) => arguments.push(Argument::Plain(self.value(argument)?)),
                (Passing::Every, _) => arguments.push(Argument::Every(self.value(argument)?)),
                (Passing::Spread, Expression::Arguments(start)) => {
                    arguments.push(Argument::Spread(self.builder.rest((*start).into())))
                }
                (Passing::Spread, _) => arguments.push(Argument::Spread(self.value(argument)?)),
            }
        }
        Ok(self.builder.call(
            UNNAMED,
            CallSite { is_soft, ..CallSite::default() },
            [callee, this],
            &arguments,
        ))
    }
}

fn starts_at_this(expression: &Expression<'_>) -> bool {
    match expression {
        Expression::Then(base, _) => starts_at_this(base),
        other => matches!(other, Expression::Name("this")),
    }
}
