//! Why the monitor has stopped a run, and the output of `eosin check --monitor`.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::run::{input_flags, inputs_json};
use super::{Palette, SCHEMA, count, json_line, share};
use crate::owhile::check::monitor::{Roles, Tally, Violation};
use crate::owhile::monitor::{Cause, Reason};
use crate::owhile::syntax::{Program, Term};
use crate::policy::Pattern;
use crate::text::escape;

pub(super) fn leak_text(
    out: &mut dyn Write,
    palette: Palette,
    program: &Program,
    way: &[Cause],
) -> io::Result<()> {
    palette.heading(out, "the flow that was stopped")?;
    for (index, cause) in way.iter().enumerate() {
        let role = if index + 1 == way.len() { "sink: " } else { "" };
        palette.mark(
            out,
            &program.source,
            program.offset(cause.term),
            format!("{role}{}", words(program, cause).1),
        )?;
    }
    Ok(())
}

pub(super) fn leak_json(program: &Program, way: &[Cause]) -> Json {
    let step = |cause: &Cause| {
        let (at, (reason, text)) = (program.position(cause.term), words(program, cause));
        json!({"line": at.line, "column": at.column, "reason": reason, "text": text})
    };
    way.iter().map(step).collect()
}

/// A step's name in JSON, and what happens there.
fn words(program: &Program, &Cause { term, reason }: &Cause) -> (&'static str, String) {
    let name = match program[term] {
        Term::FieldAssign { field, .. } | Term::Delete { field, .. } => {
            format!("`.{}`", &program.names[field])
        }
        other => other.variable().map_or(String::new(), |name| format!("`{}`", &program.names[name])),
    };
    match reason {
        Reason::Input => ("input", format!("the input {name} is secret")),
        Reason::Source => ("source", format!("what is written to {name} is secret")),
        Reason::Write => ("write", format!("what is written to {name} depends on it")),
        Reason::Guard => ("guard", "it decides this guard".to_owned()),
        Reason::Base => ("base", format!("it chooses the object whose {name} changes")),
        Reason::NotTaken => ("not-taken", format!("it has decided that this does not change {name}")),
        Reason::OtherObject => {
            ("other-object", format!("it has decided that this leaves {name} of other objects as it is"))
        }
    }
}

pub(crate) struct Report<'a> {
    /// `None` for generated programs.
    pub(crate) file: Option<&'a str>,
    pub(crate) tally: &'a Tally,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let Tally { programs, compared_programs, pairs, runs, failed, .. } = *self.tally;
        let title = self.file.map_or_else(
            || count(programs as usize, "generated program"),
            |file| escape::terminal(file).into_owned(),
        );
        writeln!(out, "{0}{title}{0:#}", palette.heading)?;
        let compared = share(compared_programs, programs);
        writeln!(
            out,
            "  pairs       {pairs} had different secrets and ended normally, in {compared} of the programs"
        )?;
        let [monitor, analysis, strict] =
            [self.tally.by_monitor, self.tally.by_analysis, self.tally.by_strict_monitor]
                .map(|part| share(part, runs));
        writeln!(out, "  runs        {runs} end normally without a monitor")?;
        writeln!(
            out,
            "  let through {monitor} by the monitor, {analysis} by `taint --implicit`, and {strict} by a strict monitor"
        )?;
        let Some(violation) = &self.tally.violation else { return writeln!(out, "  violations  none") };
        writeln!(out, "  violations  in {}", count(failed as usize, "program"))?;

        let Violation { program, roles, settings, is_minimal, .. } = violation;
        let size = if *is_minimal { "which is minimal" } else { "where the budget for shrinking ended" };
        writeln!(
            out,
            "\n{0}violation{0:#}: two runs write different values to the sinks\nin this program, {size}:",
            palette.alarm
        )?;
        palette.listing(out, &program.source)?;
        let flags = |flag: &str, patterns: &[Pattern]| {
            patterns.iter().map(|one| format!(" --{flag} {}", one.text)).collect::<String>()
        };
        let roles = flags("source", &roles.sources) + &flags("sink", &roles.sinks);
        writeln!(out, "Its policy is{}. To see the runs, save it as leak.ow:", escape::terminal(&roles))?;
        settings
            .iter()
            .try_for_each(|settings| writeln!(out, "  eosin run leak.ow{}", input_flags(&settings.inputs)))
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let texts =
            |patterns: &[Pattern]| patterns.iter().map(|pattern| pattern.text.clone()).collect::<Vec<_>>();
        let violation = |Violation {
                             program,
                             roles: Roles { sources, sinks },
                             settings,
                             seed,
                             is_minimal,
                         }: &Violation| {
            json!({
                "program": program.source.text(), "sources": texts(sources), "sinks": texts(sinks),
                "inputs": settings.each_ref().map(|settings| inputs_json(&settings.inputs)), "minimal": is_minimal, "seed": seed,
            })
        };
        let tally = self.tally;
        let report = json!({
            "schema": SCHEMA, "file": self.file, "programs": tally.programs, "compared_programs": tally.compared_programs,
            "pairs": tally.pairs, "runs": tally.runs,
            "let_through": {"monitor": tally.by_monitor, "analysis": tally.by_analysis, "strict_monitor": tally.by_strict_monitor},
            "failed_programs": tally.failed, "violations": tally.violation.iter().map(violation).collect::<Vec<_>>(),
        });
        json_line(out, &report)
    }
}
