//! The output of `eosin unmodelled`.

use std::cmp::Reverse;
use std::io::{self, Write};

use indexmap::IndexMap;
use serde_json::json;

use super::findings::place;
use super::{SCHEMA, count, json_line};
use crate::policy::VERSION;
use crate::taint::Guess;
use crate::text::escape;

/// The models that say what eosin guesses: for most calls, and for one that looks like a lookup.
const PASSES_ALL: &str = "*, deep(*) ~> result";
const PASSES_NOTHING: &str = "unknown -> result";

pub(crate) fn text(out: &mut dyn Write, guesses: &[Guess]) -> io::Result<()> {
    for (callee, calls) in by_callee(guesses) {
        let line = format!("{:5}  {callee}, first at {}", calls.len(), first_place(&calls));
        writeln!(out, "{}", escape::terminal(&line))?;
    }
    writeln!(out, "tainted values go into {} with no code and no model", count(guesses.len(), "call"))
}

pub(crate) fn json(out: &mut dyn Write, guesses: &[Guess]) -> io::Result<()> {
    let call = |guess: &&Guess| {
        let mut call = place(&guess.call);
        call["written"] = json!(guess.call.subject);
        call
    };
    let entry = |(callee, calls): (&str, Vec<&Guess>)| json!({"callee": callee, "calls": calls.iter().map(call).collect::<Vec<_>>()});
    json_line(
        out,
        &json!({"schema": SCHEMA, "unmodelled": by_callee(guesses).into_iter().map(entry).collect::<Vec<_>>()}),
    )
}

pub(crate) fn toml(out: &mut dyn Write, guesses: &[Guess]) -> io::Result<()> {
    writeln!(out, "version = {VERSION}\n\n[models]")?;
    writeln!(out, "# Each line says what eosin guesses. Correct those that are wrong.")?;
    for (callee, calls) in by_callee(guesses) {
        let comment = format!("{}, first at {}", count(calls.len(), "call"), first_place(&calls));
        let flow = if calls.iter().all(|call| call.is_lookup) { PASSES_NOTHING } else { PASSES_ALL };
        let line = match calls[0].path {
            Some(_) => format!("{} = [\"{flow}\"] # {comment}", json!(callee)),
            None => format!("# The package of `{callee}` is not known: {comment}"),
        };
        writeln!(out, "{}", escape::terminal(&line))?;
    }
    Ok(())
}

/// The most frequent first. A callee that no import leads to is named as it is written.
fn by_callee(guesses: &[Guess]) -> IndexMap<&str, Vec<&Guess>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for guess in guesses {
        let written = if guess.call.subject.is_empty() { "(a callback)" } else { &guess.call.subject };
        groups.entry(guess.path.as_deref().unwrap_or(written)).or_default().push(guess);
    }
    groups.sort_by_cached_key(|_, calls| Reverse(calls.len()));
    groups
}

fn first_place(calls: &[&Guess]) -> String {
    format!("{}:{}", calls[0].call.source.name(), calls[0].call.position())
}
