//! The output of `eosin taint`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value as Json, json};

use super::dot::Dot;
use super::run::{inputs_json, verdict};
use super::{Each, Palette, SCHEMA, count, json_line};
use crate::facts::Kind;
use crate::graph::Path;
use crate::policy::Policy;
use crate::taint::{Finding, OtherSources, Stop};
use crate::text::{Error, escape};

pub(crate) struct Report<'a> {
    pub(crate) policy: &'a Policy,
    pub(crate) findings: &'a [Finding],
    /// Why some input was not analysed, or not to the end.
    pub(crate) incomplete: &'a [Error],
    pub(crate) files: usize,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        for finding in self.findings {
            self.finding(out, palette, finding)?;
        }
        write!(out, "{} in {}", count(self.findings.len(), "finding"), count(self.files, "file"))?;
        match self.incomplete.len() {
            0 => writeln!(out),
            errors => writeln!(out, "; the answer is incomplete because of {}", count(errors, "error")),
        }
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Whole<F> {
            schema: u32,
            findings: F,
            incomplete: Vec<Json>,
        }
        let reason = |error: &Error| {
            let at = error.position();
            json!({"file": error.file(), "reason": error.message(), "line": at.map(|at| at.line), "column": at.map(|at| at.column)})
        };
        let findings = Each(self.findings.iter().map(|finding| self.finding_json(finding)));
        json_line(
            out,
            &Whole { schema: SCHEMA, findings, incomplete: self.incomplete.iter().map(reason).collect() },
        )
    }

    pub(crate) fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut dot = Dot::begin(out, &count(self.findings.len(), "finding"))?;
        let mut drawn = rustc_hash::FxHashSet::default();
        for finding in self.findings {
            let mut before = None;
            for (index, stop) in finding.path.iter().enumerate() {
                let label = format!("{} ({})", stop.name, stop.source.name());
                let this = dot.vertex(
                    (stop.source.name(), stop.offset, &stop.name),
                    if index == 0 { Kind::Input } else { Kind::Variable },
                    label,
                )?;
                let attributes = match index {
                    Path::CUT_AT if finding.omitted > 0 => {
                        format!(" [style=dashed, label=\"{} more\"]", finding.omitted)
                    }
                    _ if index + 1 == finding.path.len() => format!(
                        " [color=red, label=\"{}\"]",
                        escape::dot(&self.policy.rules[finding.rule].id)
                    ),
                    _ => String::new(),
                };
                if let Some(before) = before.replace(this)
                    && drawn.insert((before, this, attributes.clone()))
                {
                    dot.edge(before, this, &attributes)?;
                }
            }
        }
        dot.end()
    }

    fn finding(&self, out: &mut dyn Write, palette: Palette, finding: &Finding) -> io::Result<()> {
        let (rule, sink) = (&self.policy.rules[finding.rule], finding.sink());
        writeln!(
            out,
            "{0}{1}[{2}]{0:#}: {3}",
            palette.alarm,
            rule.severity.word(),
            rule.id,
            escape::terminal(&rule.message)
        )?;
        writeln!(out, "    --> {}:{}", escape::terminal(sink.source.name()), sink.position())?;
        let mut file = sink.source.name();
        for (index, stop) in finding.path.iter().enumerate() {
            if index == Path::CUT_AT && finding.omitted > 0 {
                writeln!(out, "      … {} left out", count(finding.omitted, "step"))?;
            }
            if std::mem::replace(&mut file, stop.source.name()) != stop.source.name() {
                writeln!(out, "    ::: {}", escape::terminal(file))?;
            }
            let role = if index == 0 {
                "source: "
            } else if index + 1 == finding.path.len() {
                "sink: "
            } else {
                ""
            };
            palette.mark(out, &stop.source, stop.offset, format_args!("{role}{}", stop.name))?;
        }
        match finding.other_sources {
            OtherSources { is_exact: false, .. } => {
                writeln!(out, "      = further sources were not counted")?
            }
            OtherSources { count: 0, .. } => {}
            OtherSources { count: others, .. } => {
                writeln!(out, "      = it is also reached from {}", count(others, "further source"))?
            }
        }
        writeln!(out, "      = {}\n", verdict(finding.witness.as_deref()))
    }

    fn finding_json(&self, finding: &Finding) -> Json {
        let rule = &self.policy.rules[finding.rule];
        json!({
            "rule": rule.id, "message": rule.message, "severity": rule.severity,
            "source": place(finding.source()), "sink": place(finding.sink()),
            "path": finding.path.iter().map(place).collect::<Vec<_>>(), "omitted": finding.omitted,
            "further_sources": finding.other_sources.is_exact.then_some(finding.other_sources.count),
            "status": if finding.witness.is_some() { "confirmed" } else { "possible" },
            "witness": finding.witness.as_deref().map(inputs_json),
        })
    }
}

fn place(stop: &Stop) -> Json {
    let position = stop.position();
    json!({"file": stop.source.name(), "line": position.line, "column": position.column, "name": stop.name})
}
