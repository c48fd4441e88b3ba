//! Real runs: the paper's pretty-big-step semantics, and its annotations.
//!
//! This shares only the syntax tree with the analysis, so agreement between the two means something.
//!
//! ```
//! use eosin::run::{Outcome, Settings, Value, WithFlows, run};
//! use eosin::{Program, Source};
//!
//! let program = Program::parse(&Source::new("a.ow", "x = k + 1; y = x")?)?;
//! let mut settings = Settings::default();
//! settings.inputs.insert("k".into(), Value::Integer(41));
//! let mut annotations = WithFlows::default();
//! let ended = run(&program, &settings, &mut annotations);
//!
//! assert!(matches!(ended.outcome(), Outcome::Ok));
//! assert_eq!(ended.variable("y"), Some(Value::Integer(42)));
//! let (source, store) = annotations.above.made()[1];
//! assert_eq!((source.name(&program), store.name(&program)), ("x@1:1".into(), "y@1:12".into()));
//! # Ok::<(), eosin::Error>(())
//! ```

mod annotation;
pub(crate) mod derivation;
mod inputs;
mod machine;
mod nodes;
mod passes;
mod points;
mod rule;
mod semantics;
mod state;

use std::collections::BTreeMap;

pub(crate) use annotation::Borrowed;
pub use annotation::{Annotation, Layer, Step};
pub(crate) use inputs::InputChooser;
pub use machine::run;
pub(crate) use machine::run_until;
pub use nodes::TimedNode;
pub(crate) use nodes::{Shape, Stamp, Untimed};
pub(crate) use passes::InputsRead;
pub use passes::{Dependencies, Flows, LastModified, Trace, WithDependencies, WithFlows, WithLastModified};
pub(crate) use points::{Point, Points, construct};
pub use rule::{Atom, Rule};
pub(crate) use semantics::Reduced;
pub(crate) use state::{Cell, Effect, State};
pub use state::{Location, Value};

use crate::owhile::syntax::Program;
use crate::text::Error;

pub(crate) type Inputs = BTreeMap<String, Value>;

/// Inputs under which a run does something. Many findings can share them.
pub(crate) type Witness = std::sync::Arc<Inputs>;

/// What a run starts with. Start from the default, and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The values of variables at the start: booleans or integers.
    pub inputs: BTreeMap<String, Value>,
    /// How many rules the run may apply. The default is ten million.
    pub fuel: u64,
}

/// A finished run.
#[derive(Debug)]
pub struct Run<'p> {
    pub(crate) program: &'p Program,
    pub(crate) state: State,
    pub(crate) outcome: Outcome,
    /// Whether it has aborted on an input with no value.
    pub(crate) lacks_an_input: bool,
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// It reached the end of the program.
    Ok,
    /// Rule Abort raised this error.
    Aborted(Error),
    /// It would have needed more rules than its fuel allowed.
    OutOfFuel,
    /// The monitor of `eosin run --monitor` stopped it. [`run`] never does.
    Stopped,
}

impl Default for Settings {
    fn default() -> Self {
        Self { inputs: BTreeMap::new(), fuel: 10_000_000 }
    }
}

impl Run<'_> {
    /// How the run ended.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The last value of a variable.
    pub fn variable(&self, name: &str) -> Option<Value> {
        self.state.get(Cell::Variable(self.program.names.find(name)?))
    }

    /// The last value of a field.
    pub fn field(&self, object: Location, name: &str) -> Option<Value> {
        self.state.get(Cell::Field(object, self.program.names.find(name)?))
    }
}

impl Outcome {
    pub(crate) const WORDS: [&str; 4] = ["ok", "error", "out-of-fuel", "stopped"];

    /// An index into [`Self::WORDS`].
    pub(crate) fn index(&self) -> usize {
        match self {
            Self::Ok => 0,
            Self::Aborted(_) => 1,
            Self::OutOfFuel => 2,
            Self::Stopped => 3,
        }
    }
}
