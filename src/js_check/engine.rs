//! Runs a project in QuickJS. The engine has no access to files or the network, and limits on time and memory.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::module::Declared;
use rquickjs::{CatchResultExt, Context, Ctx, Function, Module, Object, Promise, Runtime, Value};

use super::Snapshot;
use super::instrument::Script;
use crate::facts::Place;

const MAX_MEMORY: usize = 256 << 20;
const MAX_STACK: usize = 1 << 20;
/// QuickJS asks whether to stop after every 10,000 calls and jumps. Counting these, and not seconds,
/// makes a run end at the same point on every machine.
const MAX_INTERRUPTS: u32 = 5_000;
const MAX_TIMERS: usize = 100_000;

const MAIN: &str = "__eosin_main";
const NEXT_TIMER: &str = "__eosin_next_timer";

#[derive(Default)]
pub(super) struct Ran {
    /// Where markers arrived, and whether that is the place of the argument.
    pub(super) arrivals: BTreeSet<(Place, bool)>,
    pub(super) made_choices: bool,
    pub(super) abort: Option<String>,
}

pub(super) fn run(project: &Snapshot, scripts: &[Script], entry: u32, seed: u64) -> Ran {
    let ran = Rc::new(RefCell::new(Ran::default()));
    let modules = Modules(Rc::new((project.clone(), scripts.to_vec())));
    let abort =
        stacker::maybe_grow(4 * MAX_STACK, 4 * MAX_STACK, || execute(modules, entry, seed, &ran)).err();
    Ran { abort, ..ran.take() }
}

fn execute(modules: Modules, entry: u32, seed: u64, ran: &Rc<RefCell<Ran>>) -> Result<(), String> {
    let runtime = Runtime::new().map_err(|error| error.to_string())?;
    runtime.set_memory_limit(MAX_MEMORY);
    runtime.set_max_stack_size(MAX_STACK);
    let interrupts = Rc::new(Cell::new(0));
    let counter = Rc::clone(&interrupts);
    runtime
        .set_interrupt_handler(Some(Box::new(move || counter.replace(counter.get() + 1) >= MAX_INTERRUPTS)));
    // A limit that is hit in a promise job shows only as a rejection that nothing handles.
    let unhandled = Rc::new(Cell::new(0));
    let balance = Rc::clone(&unhandled);
    runtime.set_host_promise_rejection_tracker(Some(Box::new(move |_, _, _, is_handled| {
        balance.update(|count| if is_handled { count - 1 } else { count + 1 });
    })));
    runtime.set_loader(modules.clone(), modules.clone());
    let context = Context::full(&runtime).map_err(|error| error.to_string())?;
    let with = |task: &dyn Fn(&Ctx<'_>) -> rquickjs::Result<bool>| {
        context.with(|ctx| {
            task(&ctx)
                .catch(&ctx)
                .map_err(|error| error.to_string().lines().next().unwrap_or_default().to_owned())
        })
    };
    with(&|ctx| {
        let shims: Function<'_> = ctx.eval(include_str!("shims.js"))?;
        ctx.globals()
            .set(NEXT_TIMER, shims.call::<_, Function<'_>>((host(ctx, modules.clone(), seed, ran)?,))?)?;
        ctx.globals().set(MAIN, Module::import(ctx, entry.to_string())?).map(|()| true)
    })?;
    let mut thrown = None;
    for _ in (0..MAX_TIMERS).take_while(|_| interrupts.get() <= MAX_INTERRUPTS) {
        if context.with(|ctx| ctx.drain_jobs().is_err()) {
            thrown = thrown.or(Some("a promise job failed".to_owned()));
            continue;
        }
        match with(&|ctx| ctx.globals().get::<_, Function<'_>>(NEXT_TIMER)?.call(())) {
            Ok(true) => {}
            Ok(false) if interrupts.get() > MAX_INTERRUPTS => {}
            Ok(false) => {
                with(&|ctx| {
                    ctx.globals().get::<_, Promise<'_>>(MAIN)?.result::<Value<'_>>().transpose().map(|_| true)
                })?;
                let rejected = (unhandled.get() > 0).then(|| "a rejected promise was not handled".to_owned());
                return thrown.or(rejected).map_or(Ok(()), Err);
            }
            // The other timers can still show flows.
            Err(error) => thrown = thrown.or(Some(error)),
        }
    }
    Err("it did not end within the limit on time".to_owned())
}

/// All that the shims can ask of the outside.
fn host<'js>(
    ctx: &Ctx<'js>,
    modules: Modules,
    seed: u64,
    ran: &Rc<RefCell<Ran>>,
) -> rquickjs::Result<Object<'js>> {
    let host = Object::new(ctx.clone())?;
    let (for_arrivals, for_choices, random) =
        (Rc::clone(ran), Rc::clone(ran), RefCell::new(fastrand::Rng::with_seed(seed)));
    let sources = modules.0.0.sources.clone();
    let arrived = move |file: u32, offset: Option<u32>| {
        // The program could make up a place.
        if sources
            .get(file as usize)
            .is_some_and(|source| source.text().is_char_boundary(offset.unwrap_or(0) as usize))
        {
            for_arrivals
                .borrow_mut()
                .arrivals
                .insert((Place { file, offset: offset.unwrap_or(0) }, offset.is_some()));
        }
    };
    let choice = move || {
        for_choices.borrow_mut().made_choices = true;
        random.borrow_mut().bool()
    };
    let (for_names, for_code) = (modules.clone(), modules);
    let code = move |name: String| {
        for_code.script(&name).filter(|script| !script.is_module).map(|script| script.code.clone())
    };
    let import = |ctx: Ctx<'js>, name: String| Module::import(&ctx, name)?.finish::<Value<'js>>();
    host.set("arrived", Function::new(ctx.clone(), arrived)?)?;
    host.set("choice", Function::new(ctx.clone(), choice)?)?;
    host.set(
        "resolve",
        Function::new(ctx.clone(), move |from: String, specifier: String| for_names.name(&from, &specifier))?,
    )?;
    host.set("commonJs", Function::new(ctx.clone(), code)?)?;
    host.set("importNow", Function::new(ctx.clone(), import)?)?;
    host.set("compile", Function::new(ctx.clone(), compile)?)?;
    Ok(host)
}

/// Evaluates code under a module's name, so that an `import()` in it is resolved from there.
fn compile(ctx: Ctx<'_>, name: String, code: String) -> rquickjs::Result<Value<'_>> {
    let mut options = rquickjs::context::EvalOptions::default();
    (options.strict, options.filename) = (false, Some(name));
    ctx.eval_with_options(code, options)
}

/// A file's module is named by its number, and a built-in one by its specifier.
#[derive(Clone)]
struct Modules(Rc<(Snapshot, Vec<Script>)>);

impl Modules {
    fn name(&self, from: &str, specifier: &str) -> String {
        let file = from.parse().ok().and_then(|from| self.0.0.imports.get(&(from, specifier.to_owned())));
        file.map_or_else(|| specifier.trim_start_matches("node:").to_owned(), u32::to_string)
    }

    fn script(&self, name: &str) -> Option<&Script> {
        self.0.1.get(name.parse::<usize>().ok()?)
    }
}

impl Resolver for Modules {
    fn resolve<'js>(
        &mut self,
        _: &Ctx<'js>,
        from: &str,
        specifier: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> rquickjs::Result<String> {
        Ok(self.name(from, specifier))
    }
}

impl Loader for Modules {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> rquickjs::Result<Module<'js, Declared>> {
        let Some(script) = self.script(name).filter(|script| script.is_module) else {
            let wrapper: Function<'_> = ctx.globals().get::<_, Object<'_>>("__eosin")?.get("asModule")?;
            return Module::declare(ctx.clone(), name, wrapper.call::<_, String>((name,))?);
        };
        Module::declare(ctx.clone(), name, format!("import.meta.url = '{name}'; {}", script.code))
    }
}
