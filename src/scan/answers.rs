//! The answers to a query, as the library's users get them.

use std::fmt;

use super::listener::{Listener, Log};
use super::report::Note;
use super::scanner::Scanner;
use crate::query::{self, Constant, Rules, Script, Session};
use crate::text::{Error, Result, Source};

/// The answers to a question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answers {
    /// The question's variables, in the order of their first use.
    pub variables: Vec<String>,
    /// Each answer once, with a value for each variable.
    pub rows: Vec<Vec<Value>>,
    /// What the analysis has skipped, guessed or cut off.
    pub notes: Vec<Note>,
    /// Each leaves the answers incomplete, as a file with a syntax error does.
    pub errors: Vec<Error>,
    /// Likely mistakes, such as a name that the program does not have.
    pub warnings: Vec<Error>,
}

/// What a variable stands for in one answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Value {
    /// A line, a column or a count.
    Number(i64),
    /// A name or a place.
    Text(String),
}

impl Scanner {
    /// Does what `eosin query` does. The text is a question, with rules before it if wanted.
    ///
    /// ```
    /// let question = r#"entry(e, route, _), runs(e, f), function(f, "archive")"#;
    /// let answers = eosin::scan::Scanner::new("examples/service").query(question)?;
    /// assert_eq!(answers.variables, ["e", "route", "f"]);
    /// assert_eq!(answers.rows[0][1].to_string(), "POST /tools/archive");
    /// # Ok::<(), eosin::Error>(())
    /// ```
    pub fn query(&self, text: &str) -> Result<Answers> {
        let (log, script) = (Log::default(), Script::parse(&Source::new("<query>", text)?, true)?);
        let mut rules = Rules::default();
        rules.add(script.clauses)?.iter().for_each(|warning| log.warn(warning));
        let question = script.question.ok_or_else(query::no_question)?;
        let loaded = self.load(rules.needs(&question)?, &log)?;
        rules.unknown_names(&question, loaded.database()).iter().for_each(|warning| log.warn(warning));
        let answers = Session::new(loaded.database(), query::DEFAULT_LIMIT).ask(&rules, &question)?;
        let value = |constant: &Constant| match constant {
            Constant::Number(number) => Value::Number(*number),
            other => Value::Text(other.datum().show(&loaded.solved.labels).to_string()),
        };
        Ok(Answers {
            rows: answers.rows.iter().map(|row| row.iter().map(value).collect()).collect(),
            variables: answers.variables,
            notes: log.notes.take().iter().map(Note::of).collect(),
            errors: log.errors.take(),
            warnings: log.warnings.take(),
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}
