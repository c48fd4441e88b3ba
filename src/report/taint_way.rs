//! The output of `eosin explain`, for two patterns of JavaScript.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::dot::Dot;
use super::explanation::MAX_ENDS;
use super::findings::describe;
use super::{Palette, SCHEMA, count, json_line};
use crate::facts::Kind;
use crate::taint::{Stop, Way};
use crate::text::escape;

pub(crate) struct Report<'a> {
    pub(crate) source: &'a str,
    pub(crate) sink: &'a str,
    pub(crate) way: &'a Way,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let [source, sink] = [self.source, self.sink].map(escape::terminal);
        match self.way {
            Way::Found(stops) => {
                writeln!(out, "{source} reaches {sink} in {}", count(stops.len() - 1, "step"))?;
                list(out, palette, stops, describe)
            }
            Way::Ends { reached, ends, cleaned } => {
                writeln!(out, "{source} does not reach {sink}")?;
                if !cleaned.is_empty() {
                    writeln!(
                        out,
                        "Its data gets to the sink only after a check or a conversion has made it harmless:"
                    )?;
                    list(out, palette, &cleaned[..cleaned.len().min(MAX_ENDS)], |_| {
                        "it is harmless here".to_owned()
                    })?;
                }
                writeln!(out, "Its data gets to {}, and no further than:", count(*reached, "place"))?;
                list(out, palette, &ends[..ends.len().min(MAX_ENDS)], describe_end)?;
                match ends.len().saturating_sub(MAX_ENDS) + cleaned.len().saturating_sub(MAX_ENDS) {
                    0 => Ok(()),
                    more => writeln!(out, "and {more} more, which `--format json` lists"),
                }
            }
        }
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut report = json!({"schema": SCHEMA, "source": self.source, "store": self.sink});
        let names = |stops: &[Stop]| stops.iter().map(|stop| stop.name.clone()).collect::<Json>();
        match self.way {
            Way::Found(stops) => {
                let step = |pair: &[Stop]| {
                    let (at, file) = (pair[1].position(), pair[1].source.name());
                    json!({"source": pair[0].name, "store": pair[1].name, "file": file, "line": at.line, "column": at.column, "rules": [], "alias": null})
                };
                (report["status"], report["witness"]) = (json!("possible"), Json::Null);
                report["steps"] = stops.windows(2).map(step).collect();
            }
            Way::Ends { reached, ends, cleaned } => {
                (report["status"], report["reached"]) = (json!("unreachable"), json!(reached));
                (report["ends"], report["cleaned"]) = (names(ends), names(cleaned));
            }
        }
        json_line(out, &report)
    }

    pub(crate) fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut dot = Dot::begin(out, &format!("{} to {}", self.source, self.sink))?;
        let Way::Found(stops) = self.way else { return dot.end() };
        for pair in stops.windows(2) {
            let mut vertex = |stop: &Stop| dot.vertex(stop.name.clone(), Kind::Variable, &stop.name);
            let (from, to) = (vertex(&pair[0])?, vertex(&pair[1])?);
            dot.edge(from, to, "")?;
        }
        dot.end()
    }
}

fn list(
    out: &mut dyn Write,
    palette: Palette,
    stops: &[Stop],
    words: impl Fn(&Stop) -> String,
) -> io::Result<()> {
    for (index, stop) in stops.iter().enumerate() {
        if index == 0 || stops[index - 1].source.name() != stop.source.name() {
            writeln!(out, "    ::: {}", escape::terminal(stop.source.name()))?;
        }
        palette.mark(out, &stop.source, stop.offset(), words(stop))?;
    }
    Ok(())
}

fn describe_end(stop: &Stop) -> String {
    match stop.kind {
        Kind::Argument => format!("it goes into `{}`, and does not come out again", stop.subject),
        Kind::Operation => "it is used here".to_owned(),
        _ => describe(stop),
    }
}
