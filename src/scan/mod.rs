//! Scanning a project, and asking Datalog questions about it. The command line and the language server use this too.
//!
//! ```
//! use eosin::scan::Scanner;
//!
//! let report = Scanner::new("examples/service").disable("open-redirect").scan()?;
//! let first = &report.findings[0];
//! assert_eq!((first.rule.as_str(), first.sink.start.line), ("command-injection", 8));
//! assert_eq!(first.route.as_deref(), Some("POST /tools/archive"));
//! assert!(report.errors.is_empty() && report.coverage.is_some_and(|seen| seen.entry_points > 20));
//! # Ok::<(), eosin::Error>(())
//! ```

mod accepting;
mod answers;
pub(crate) mod files;
mod findings;
mod history;
mod javascript;
mod listener;
pub(crate) mod places;
mod policy;
mod report;
mod scanner;
mod subject;

pub use answers::{Answers, Value};
pub(crate) use findings::{Goal, Scanned};
pub(crate) use javascript::JsOptions;
pub(crate) use listener::{Listener, Log};
pub(crate) use policy::PolicyChoice;
pub use report::{Finding, Note, Place, Report, Step};
pub use scanner::Scanner;

pub use crate::policy::Level as Severity;
pub use crate::taint::Coverage;
