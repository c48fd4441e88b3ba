//! The explorer: one HTML file with its data, style and script. `page/` is what runs in the browser.

mod analysis;
mod check;
mod findings;
mod part;
mod run;

use std::io::{self, Write};

pub(crate) use part::Part;

use super::joined;
use crate::text::Error;

/// Each comes after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("page/dom.js"),
    include_str!("page/rows.js"),
    include_str!("page/model.js"),
    include_str!("page/selection.js"),
    include_str!("page/tokens.js"),
    include_str!("page/code.js"),
    include_str!("page/graph.js"),
    include_str!("page/details.js"),
    include_str!("page/tabs.js"),
    include_str!("page/list.js"),
    include_str!("page/main.js"),
];

/// A page around `parts`, which [`Part::write`] made. The `errors` left it incomplete.
pub(crate) fn page(
    out: &mut dyn Write,
    command: &'static str,
    parts: &[u8],
    errors: &[Error],
) -> io::Result<()> {
    write!(
        out,
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>eosin {command}</title>
<style>
{style}</style>
<body data-command="{command}">
{frame}"#,
        style = include_str!("page/style.css"),
        frame = include_str!("page/frame.html"),
    )?;
    out.write_all(parts)?;
    let mut problems = Part::default();
    problems.notes.extend(errors.iter().map(|error| sentence("The answer is incomplete", error)));
    problems.write(out)?;
    writeln!(out, "<script type=\"module\">\n{}</script>\n</body>\n</html>", joined(&MODULES, "import "))
}

/// An error on one line, after its `effect`.
pub(crate) fn sentence(effect: &str, error: &Error) -> String {
    let file = error.file().map(|file| format!(" in {file}")).unwrap_or_default();
    let position = error.position().map(|position| format!(":{position}")).unwrap_or_default();
    format!("{effect}{file}{position}: {}", error.message())
}
