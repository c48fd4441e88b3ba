//! `eosin query`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::Console;
use super::inputs::Input;
use super::output::{Destination, Output};
use super::prompt::{Prompt, Request};
use super::scanning::{Selection, Subject};
use crate::facts::Labels;
use crate::query::{Answers, DEFAULT_LIMIT, Question, Rules, Script, Session, no_question};
use crate::relations::Needs;
use crate::report::query;
use crate::scan::Listener;
use crate::text::{Error, Result, Source};

/// Ask Datalog questions about the relations
#[derive(Args)]
#[command(
    after_help = "Examples:\n  eosin query examples/service 'entry(e, route, _), runs(e, f), function(f, \"archive\")'\n  eosin query examples/login.ow 'reaches(\"stored@input\", s)'\n  eosin query examples/login.ow"
)]
pub(super) struct Query {
    #[command(flatten)]
    subject: Subject,

    /// A question, with rules before it if wanted. Without one there is a prompt
    #[arg(help_heading = None)]
    query: Option<String>,

    /// A file of rules. Its own question is asked if there is no other
    #[arg(long = "file", value_name = "Q.dl")]
    files: Vec<PathBuf>,

    /// How many tuples a question may derive. It may look at 20 times as many
    #[arg(long, value_name = "N", default_value_t = DEFAULT_LIMIT)]
    limit: u64,

    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Tsv,
    Json,
}

impl Query {
    pub(super) fn run(self, console: &Console) -> Outcome {
        if self.query.is_none()
            && !self.subject.path.exists()
            && self.subject.path.to_string_lossy().contains('(')
        {
            return Err(Error::new("the path of the project comes before the question")
                .with_hint("write `eosin query . QUESTION`")
                .into());
        }
        let files: Vec<_> = self.files.iter().map(|path| Input::file(path)).collect();
        let (mut clauses, mut question) = (Vec::new(), None);
        let texts = files.iter().map(|file| Ok((file.read(|warning| console.warn(&warning))?, false)));
        for text in
            texts.chain(self.query.iter().map(|query| Ok::<_, Error>((Source::new("<query>", query)?, true))))
        {
            let (source, is_argument) = text?;
            let names_file =
                is_argument && (Path::new(source.text()).is_file() || source.text().ends_with(".dl"));
            let script = Script::parse(&source, is_argument).map_err(|error| {
                if names_file { error.with_hint("a file of rules is given with `--file`") } else { error }
            })?;
            clauses.extend(script.clauses);
            question = script.question.or(question);
        }
        let mut rules = Rules::default();
        rules.add(clauses)?.iter().for_each(|warning| console.warn(warning));
        if question.is_none() && (self.query.is_some() || self.subject.path.as_os_str() == "-") {
            return Err(no_question().into());
        }

        let needs = question.as_ref().map_or(Ok(Needs::ALL), |question| rules.needs(question))?;
        let mut loaded = self.selection.apply(self.subject.scanner()).load(needs, console)?;
        loaded.inputs.extend(files);
        let mut output = self.destination.open(&loaded.inputs)?;
        let labels = &loaded.solved.labels;
        let mut session = Session::new(loaded.database(), self.limit);
        let cancellation = session.cancellation();
        let mut ask = |rules: &Rules, question: &Question| {
            rules.unknown_names(question, loaded.database()).iter().for_each(|warning| console.warn(warning));
            session.ask(rules, question)
        };
        if let Some(question) = question {
            self.print(&ask(&rules, &question)?, labels, &mut output)?;
            return output.finish();
        }
        let mut prompt = Prompt::new()?;
        if prompt.is_interactive() {
            signal_hook::flag::register(signal_hook::consts::SIGINT, cancellation)?;
        }
        while let Some(request) = prompt.next(rules.names())? {
            match request {
                Request::Help => writeln!(output.writer, "{}", Prompt::HELP)?,
                Request::Relations => query::relations(&mut output.writer)?,
                Request::Script(text) => match enter(&text, &mut rules, console)
                    .and_then(|question| question.map(|question| ask(&rules, &question)).transpose())
                {
                    Ok(answers) => {
                        answers.map_or(Ok(()), |answers| self.print(&answers, labels, &mut output))?
                    }
                    Err(error) if prompt.is_interactive() => console.mistake(&error),
                    Err(error) => console.error(&error),
                },
            }
            output.writer.flush()?;
        }
        output.finish()
    }

    fn print(&self, answers: &Answers, labels: &Labels, output: &mut Output) -> io::Result<()> {
        match self.format {
            Format::Text => query::text(&mut output.writer, answers, labels, output.palette),
            Format::Tsv => query::tsv(&mut output.writer, answers, labels),
            Format::Json => query::json(&mut output.writer, answers, labels),
        }
    }
}

/// Keeps the rules of a line typed at the prompt, and gives its question.
fn enter(text: &str, rules: &mut Rules, console: &Console) -> Result<Option<Question>> {
    let script = Script::parse(&Source::new("<prompt>", text)?, false)?;
    rules.add_typed(script.clauses)?.iter().for_each(|warning| console.warn(warning));
    Ok(script.question)
}
