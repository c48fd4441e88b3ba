//! Results in every output format. Everything here writes to a writer that it is given.

pub(crate) mod analysis;
pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod check_js;
pub(crate) mod derivation;
mod dot;
pub(crate) mod entries;
pub(crate) mod explanation;
pub(crate) mod findings;
pub(crate) mod flow_table;
pub(crate) mod html;
pub(crate) mod monitor;
pub(crate) mod notes;
pub(crate) mod policy;
pub(crate) mod proof;
pub(crate) mod query;
pub(crate) mod rule;
pub(crate) mod run;
mod run_derivation;
mod runs;
pub(crate) mod sarif;
mod spelling;
pub(crate) mod stats;
pub(crate) mod taint_way;
mod typesetting;
pub(crate) mod unmodelled;

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use serde::{Serialize, Serializer};
pub(crate) use spelling::Spelling;
use unicode_width::UnicodeWidthStr;

use crate::text::{Source, count, escape};

/// The version of every JSON output.
const SCHEMA: u32 = 1;

/// The styles of text output. The default has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Palette {
    pub(crate) heading: Style,
    pub(crate) code: Style,
    pub(crate) alarm: Style,
}

impl Palette {
    pub(crate) const COLOURED: Self = Self {
        heading: Style::new().bold(),
        code: AnsiColor::Cyan.on_default(),
        alarm: AnsiColor::Red.on_default().bold(),
    };

    pub(crate) fn heading(self, out: &mut dyn Write, text: impl Display) -> io::Result<()> {
        writeln!(out, "\n{0}{text}{0:#}", self.heading)
    }

    /// A source line, with a note under one place in it.
    fn mark(self, out: &mut dyn Write, source: &Source, offset: usize, note: impl Display) -> io::Result<()> {
        self.mark_all(out, source, offset..offset, note)
    }

    /// The same under a stretch of the text, as far as that is on its first line.
    fn mark_all(
        self,
        out: &mut dyn Write,
        source: &Source,
        stretch: Range<usize>,
        note: impl Display,
    ) -> io::Result<()> {
        let offset = stretch.start;
        writeln!(
            out,
            "{0}{1:>5} | {2}{0:#}",
            self.code,
            source.position(offset).line,
            source.excerpt(offset).0.trim()
        )?;
        caret(out, source, stretch, note)
    }

    /// A whole text, with line numbers.
    fn listing(self, out: &mut dyn Write, source: &Source) -> io::Result<()> {
        let mut lines = (1..).zip(source.text().lines());
        lines.try_for_each(|(number, line)| {
            writeln!(out, "{0}{number:>5} | {1}{0:#}", self.code, escape::terminal(line))
        })
    }

    /// A numbered source line.
    fn line(self, out: &mut dyn Write, source: &Source, line: u32) -> io::Result<()> {
        let text = escape::clip(source.line(line).trim_start(), 100).replace('\t', " ");
        writeln!(out, "{0}{line:>5} | {1}{0:#}", self.code, escape::terminal(text.trim_end()))
    }
}

/// A note under a stretch of the line that was shown last.
fn caret(out: &mut dyn Write, source: &Source, stretch: Range<usize>, note: impl Display) -> io::Result<()> {
    let (text, at) = source.excerpt(stretch.start);
    let (before, rest) = (text[..at].trim_start().width(), text[at..].trim_end());
    let marked = &source.text()[stretch];
    let marked = marked[..marked.floor_char_boundary(rest.len())]
        .lines()
        .next()
        .unwrap_or_default()
        .replace('\t', "    ");
    let carets = "^".repeat(escape::terminal(&marked).width().min(rest.width()).max(1));
    writeln!(out, "      | {:before$}{carets} {}", "", escape::terminal(&note.to_string()))
}

/// Writes one line of JSON.
fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// A JSON string that is formatted straight into the output.
struct Shown<T>(T);

impl<T: Display> Serialize for Shown<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A JSON array that is never held in memory.
struct Each<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Each<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// Several modules as one text, without the lines by which they import each other.
fn joined(modules: &[&str], import: &str) -> String {
    let lines = modules.iter().flat_map(|module| module.lines().chain([""]));
    lines.filter(|line| !line.starts_with(import)).flat_map(|line| [line, "\n"]).collect()
}

fn comma_separated<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `12.5%`. All of nothing is 100%.
fn share(part: u64, whole: u64) -> String {
    format!("{:.1}%", if whole == 0 { 100.0 } else { 100.0 * part as f64 / whole as f64 })
}
