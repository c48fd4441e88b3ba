//! The output of `eosin check` on JavaScript.

use std::io::{self, Write};

use serde_json::{Map, json};

use super::{Palette, SCHEMA, count, json_line, share};
use crate::js_check::{Miss, Snapshot, Tally};
use crate::text::escape;

pub(crate) struct Report<'a> {
    pub(crate) title: &'a str,
    pub(crate) tally: &'a Tally,
    pub(crate) list_unseen: bool,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let Tally { runs, aborted, findings, confirmed, failed, .. } = *self.tally;
        writeln!(out, "{0}{1}{0:#}", palette.heading, escape::terminal(self.title))?;
        writeln!(out, "  runs       {runs}: {} ended normally", share(runs - aborted, runs))?;
        if let Some(reason) = &self.tally.first_abort {
            writeln!(
                out,
                "             the first that did not: {}",
                escape::terminal(&escape::clip(reason, 200))
            )?;
        }
        writeln!(
            out,
            "  precision  runs confirmed {} of {} ({})",
            confirmed[0],
            count(findings[0] as usize, "finding"),
            share(confirmed[0], findings[0])
        )?;
        if findings[0] != findings[1] && findings[1] > 0 {
            writeln!(
                out,
                "             and {} of {} ({}) in the programs that never call choice()",
                confirmed[1],
                findings[1],
                share(confirmed[1], findings[1])
            )?;
        }
        super::check::misses(out, failed)?;
        if self.tally.named > 0 {
            let programs = count(self.tally.named as usize, "program");
            writeln!(
                out,
                "             besides those in {programs} where the analysis names a limit that it has reached"
            )?;
        }
        if self.list_unseen {
            let unseen = self.tally.unseen();
            palette.heading(out, format_args!("{} never seen", count(unseen.len(), "finding")))?;
            unseen.iter().try_for_each(|sink| writeln!(out, "  {}", escape::terminal(sink)))?;
        }
        let Some(miss) = &self.tally.miss else { return Ok(()) };
        writeln!(
            out,
            "\n{0}missed flow{0:#}: a marker arrives at {1}",
            palette.alarm,
            escape::terminal(&miss.project.describe(miss.sink))
        )?;
        program(out, palette, &miss.project)?;
        let again = if miss.is_generated { "--language js --random 1" } else { "PATH" };
        writeln!(out, "To reproduce it:\n  eosin check {again} --seed {}", miss.seed)
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let tally = self.tally;
        let miss = |miss: &Miss| {
            let files: Map<_, _> = miss
                .project
                .sources
                .iter()
                .map(|source| (source.name().to_owned(), source.text().into()))
                .collect();
            json!({"kind": "flow", "detail": miss.project.describe(miss.sink), "files": files, "seed": miss.seed})
        };
        let precision =
            |part: usize| json!({"findings": tally.findings[part], "confirmed": tally.confirmed[part]});
        let mut report = json!({
            "schema": SCHEMA, "language": "js", "programs": tally.programs,
            "runs": {"ok": tally.runs - tally.aborted, "error": tally.aborted}, "first_error": tally.first_abort,
            "all": precision(0), "without_choices": precision(1),
            "failed_programs": tally.failed, "named_misses": tally.named, "misses": tally.miss.iter().map(miss).collect::<Vec<_>>(),
        });
        if self.list_unseen {
            report["unseen"] = json!(tally.unseen());
        }
        json_line(out, &report)
    }
}

pub(crate) fn program(out: &mut dyn Write, palette: Palette, project: &Snapshot) -> io::Result<()> {
    for source in project.sources.iter().filter(|source| !source.text().trim().is_empty()) {
        writeln!(out, "    ::: {}", escape::terminal(source.name()))?;
        palette.listing(out, source)?;
    }
    Ok(())
}
