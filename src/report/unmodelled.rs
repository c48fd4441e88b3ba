//! The output of `eosin unmodelled`.

use std::cmp::Reverse;
use std::io::{self, Write};

use indexmap::IndexMap;
use serde_json::json;

use super::findings::place;
use super::{SCHEMA, count, json_line};
use crate::taint::Stop;
use crate::text::escape;

pub(crate) fn text(out: &mut dyn Write, guesses: &[Stop]) -> io::Result<()> {
    for (callee, calls) in by_callee(guesses) {
        let line = format!(
            "{:5}  {callee}, first at {}:{}",
            calls.len(),
            calls[0].source.name(),
            calls[0].position()
        );
        writeln!(out, "{}", escape::terminal(&line))?;
    }
    writeln!(out, "tainted values go into {} with no code and no model", count(guesses.len(), "call"))
}

pub(crate) fn json(out: &mut dyn Write, guesses: &[Stop]) -> io::Result<()> {
    let entry = |(callee, calls): (&str, Vec<&Stop>)| json!({"callee": callee, "calls": calls.into_iter().map(place).collect::<Vec<_>>()});
    json_line(
        out,
        &json!({"schema": SCHEMA, "unmodelled": by_callee(guesses).into_iter().map(entry).collect::<Vec<_>>()}),
    )
}

/// The most frequent first.
fn by_callee(guesses: &[Stop]) -> IndexMap<&str, Vec<&Stop>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for guess in guesses {
        groups
            .entry(if guess.subject.is_empty() { "(a callback)" } else { &guess.subject })
            .or_default()
            .push(guess);
    }
    groups.sort_by_cached_key(|_, calls| Reverse(calls.len()));
    groups
}
