//! The output of `eosin entries`.

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use unicode_width::UnicodeWidthStr;

use super::{SCHEMA, json_line};
use crate::taint::{Coverage, EntryPoint};
use crate::text::escape;

const NOT_KNOWN: &str = "-";

pub(crate) fn text(
    out: &mut dyn Write,
    entries: &[EntryPoint],
    coverage: Option<&Coverage>,
) -> io::Result<()> {
    let rows: Vec<_> = entries.iter().map(cells).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [0, 1, 2].map(width);
    for row in &rows {
        for (cell, width) in row.iter().zip(widths) {
            write!(out, "{cell}{}", " ".repeat(width - cell.width() + 2))?;
        }
        writeln!(out, "{}", row[3])?;
    }
    coverage.map_or(Ok(()), |coverage| writeln!(out, "{coverage}"))
}

pub(crate) fn tsv(out: &mut dyn Write, entries: &[EntryPoint]) -> io::Result<()> {
    entries.iter().try_for_each(|entry| writeln!(out, "{}", cells(entry).join("\t")))
}

pub(crate) fn json(
    out: &mut dyn Write,
    entries: &[EntryPoint],
    coverage: Option<&Coverage>,
) -> io::Result<()> {
    let entries: Vec<_> = entries.iter().map(one).collect();
    json_line(out, &json!({"schema": SCHEMA, "entries": entries, "coverage": coverage}))
}

pub(super) fn one(entry: &EntryPoint) -> Json {
    json!({
        "framework": entry.framework, "method": entry.method, "route": entry.route,
        "file": entry.file, "line": entry.position.line, "column": entry.position.column,
    })
}

fn cells(entry: &EntryPoint) -> [String; 4] {
    let place = format!("{}:{}", entry.file, entry.position);
    let [method, route] = [&entry.method, &entry.route].map(|cell| cell.as_deref().unwrap_or(NOT_KNOWN));
    [&entry.framework, method, route, &place].map(|cell| escape::terminal(cell).replace('\t', " "))
}
