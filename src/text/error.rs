//! The one error type: a cause, a place and what to do about it.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{MAX_SOURCE_BYTES, Position, Source, escape};

/// A result whose error is eosin's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, or a limit that was reached. `Display` shows the place with its source line.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, Default)]
struct Details {
    message: String,
    hint: Option<String>,
    file: Option<String>,
    excerpt: Option<Excerpt>,
}

#[derive(Clone, Debug)]
struct Excerpt {
    position: Position,
    line: String,
    caret: usize,
}

impl Error {
    /// The cause, in one line and without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the text at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Where in that text the fault is, if it has one place.
    pub fn position(&self) -> Option<Position> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.position)
    }

    pub(crate) fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub(crate) fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self::new(message).about(file)
    }

    pub(crate) fn at(source: &Source, offset: usize, message: impl Into<String>) -> Self {
        let (line, caret) = source.excerpt(offset);
        let mut error = Self::in_file(source.name(), message);
        error.0.excerpt =
            Some(Excerpt { position: source.position(offset.min(source.text().len())), line, caret });
        error
    }

    /// The JSON that starts at `start` is not `what` it should be.
    pub(crate) fn in_json(source: &Source, start: usize, what: &str, error: &serde_json::Error) -> Self {
        let lines = source.text()[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = start + lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line").map_or(&*cause, |(cause, _)| cause);
        Self::at(source, source.text().floor_char_boundary(offset), format!("this is not {what}: {cause}"))
    }

    pub(crate) fn too_large(file: &str) -> Self {
        let limit = MAX_SOURCE_BYTES >> 20;
        Self::in_file(file, format!("the file is larger than the limit of {limit} MiB"))
    }

    /// Names the file, unless the error names one already.
    pub(crate) fn about(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn render(&self, severity: Severity, renderer: &Renderer) -> String {
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let hint = self.0.hint.as_deref().map(escape::terminal);
        let mut group = Group::with_title(level.primary_title(escape::terminal(self.message())));
        if let Some(file) = self.file() {
            let mut origin = Origin::path(escape::terminal(file));
            if let Some(Position { line, column }) = self.position() {
                origin = origin.line(line as usize).char_column(column as usize);
            }
            group = group.element(origin);
        }
        if let Some(Excerpt { position, line, caret }) = &self.0.excerpt {
            let mark = AnnotationKind::Primary.span(*caret..*caret).label(hint);
            let snippet = Snippet::source(line).line_start(position.line as usize);
            group = group.element(snippet.annotation(mark));
        } else if let Some(hint) = hint {
            group = group.element(Level::HELP.message(hint));
        }
        // The excerpt is already cut to size, so the renderer need not cut it again.
        let rendered = renderer.clone().term_width(usize::from(u16::MAX)).render(&[group]);
        // The renderer would take the column from the excerpt, so the place is given apart. It then
        // heads the excerpt with a second, empty place.
        let is_empty_place = |&(index, line): &(usize, &str)| index == 3 && line.contains(":::");
        let lines =
            rendered.lines().enumerate().filter(|line| self.0.excerpt.is_none() || !is_empty_place(line));
        lines.map(|(_, line)| line).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Severity::Error, &Renderer::plain()))
    }
}

impl std::error::Error for Error {}
