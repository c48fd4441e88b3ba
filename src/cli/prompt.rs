//! The prompt of `eosin query`, with history and completion.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::query::{Script, built_in_relations};
use crate::text::{Error, Result, Source};

pub(super) struct Prompt {
    editor: Editor<Words, FileHistory>,
    history: Option<PathBuf>,
}

pub(super) enum Request {
    Help,
    Relations,
    Script(String),
}

/// What Tab can complete.
struct Words(Vec<String>);

impl Prompt {
    pub(super) const HELP: &str = "\
flow(source, store)            ask a question
far(s) :- reaches(_, s).       add a rule; one that is not finished goes on in the next line
.relations                     list the relations, which Tab completes
.quit                          leave, as Ctrl-D does";

    pub(super) fn new() -> Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut prompt = Self { editor: Editor::with_config(config).map_err(unusable)?, history: None };
        if prompt.is_interactive() {
            eprintln!("Type a question, or .help");
            prompt.history = history_file();
            // There is no history yet the first time.
            let _ = prompt.history.as_ref().map(|path| prompt.editor.load_history(path));
        }
        Ok(prompt)
    }

    pub(super) fn is_interactive(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// `defined` are the names of the user's relations.
    pub(super) fn next<'r>(&mut self, defined: impl Iterator<Item = &'r str>) -> Result<Option<Request>> {
        let built_in: Vec<_> = built_in_relations().map(|(signature, _)| signature).collect();
        let built_in =
            built_in.iter().filter_map(|signature| signature.split_inclusive('(').next()).map(str::to_owned);
        let commands = [".help", ".relations", ".quit"].map(str::to_owned);
        self.editor.set_helper(Some(Words(
            defined.map(|name| format!("{name}(")).chain(built_in).chain(commands).collect(),
        )));
        let mut text = String::new();
        while text.trim().is_empty()
            || !text.trim().starts_with('.') && Script::is_unfinished(&Source::new("<prompt>", &text)?)
        {
            let mark = if !self.is_interactive() {
                ""
            } else if text.trim().is_empty() {
                "?- "
            } else {
                "   "
            };
            match self.editor.readline(mark) {
                Ok(line) => text = text + &line + "\n",
                Err(ReadlineError::Interrupted) => text.clear(),
                Err(ReadlineError::Eof) if text.trim().is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Err(error) => return Err(unusable(error)),
            }
        }
        if let Some(path) = &self.history {
            // A history that cannot be kept is no reason to stop.
            let _ = self.editor.add_history_entry(text.trim()).and_then(|_| self.editor.append_history(path));
        }
        Ok(match text.trim() {
            ".quit" | ".exit" => None,
            ".help" => Some(Request::Help),
            ".relations" => Some(Request::Relations),
            script => Some(Request::Script(script.to_owned())),
        })
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    let _ = std::fs::create_dir_all(state.join("eosin"));
    Some(state.join("eosin/history"))
}

fn unusable(error: ReadlineError) -> Error {
    Error::new(format!("cannot read from the prompt: {error}"))
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor]
            .trim_end_matches(|character: char| character.is_alphanumeric() || "_.".contains(character))
            .len();
        let mut words: Vec<_> =
            self.0.iter().filter(|word| word.starts_with(&line[start..cursor])).cloned().collect();
        words.sort();
        words.dedup();
        Ok((start, words))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tab_completes_the_word_before_the_cursor() {
        let words = Words(["reads(", "reaches(", "flow("].map(str::to_owned).into());
        let completed = words.complete("flow(a, b), !rea b", 16, &Context::new(&FileHistory::new())).unwrap();
        assert_eq!(completed, (13, vec!["reaches(".to_owned(), "reads(".to_owned()]));
    }
}
