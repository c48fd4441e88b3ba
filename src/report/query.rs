//! The output of `eosin query`.

use std::io::{self, Write};

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::{Palette, SCHEMA, count, json_line};
use crate::facts::Labels;
use crate::query::{Answers, Constant, built_in_relations};
use crate::relations::export::write_row;
use crate::text::escape;

pub(crate) fn text(
    out: &mut dyn Write,
    answers: &Answers,
    labels: &Labels,
    palette: Palette,
) -> io::Result<()> {
    /// Columns are as wide as the first rows need, so that the others can be printed as they are named.
    const MEASURED: usize = 1000;
    if answers.variables.is_empty() {
        return writeln!(out, "{}", if answers.rows.is_empty() { "no" } else { "yes" });
    }
    let cells = |row: &Vec<Constant>| {
        row.iter()
            .map(|field| escape::terminal(&field.datum().show(labels).to_string()).into_owned())
            .collect::<Vec<_>>()
    };
    let mut widths: Vec<_> = answers.variables.iter().map(|name| name.width()).collect();
    for row in answers.rows.iter().take(MEASURED).map(cells) {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let line = |cells: &[String]| {
        let padded = cells
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(2 + width.saturating_sub(cell.width())));
        padded.collect::<String>().trim_end().to_owned()
    };
    writeln!(out, "{0}{1}{0:#}", palette.heading, line(&answers.variables))?;
    answers.rows.iter().try_for_each(|row| writeln!(out, "{}", line(&cells(row))))?;
    writeln!(out, "({})", count(answers.rows.len(), "answer"))
}

pub(crate) fn tsv(out: &mut dyn Write, answers: &Answers, labels: &Labels) -> io::Result<()> {
    answers.rows.iter().try_for_each(|row| write_row(labels, row.iter().map(Constant::datum), out))
}

pub(crate) fn json(out: &mut dyn Write, answers: &Answers, labels: &Labels) -> io::Result<()> {
    let field = |field: &Constant| match field {
        Constant::Number(number) => json!(number),
        other => json!(other.datum().show(labels).to_string()),
    };
    let rows: Vec<Vec<_>> = answers.rows.iter().map(|row| row.iter().map(field).collect()).collect();
    json_line(out, &json!({"schema": SCHEMA, "variables": answers.variables, "answers": rows}))
}

pub(crate) fn relations(out: &mut dyn Write) -> io::Result<()> {
    built_in_relations().try_for_each(|(signature, meaning)| writeln!(out, "{signature:38}{meaning}"))
}
