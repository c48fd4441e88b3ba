//! The output of `eosin taint`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value as Json, json};

use super::dot::Dot;
use super::notes::Note;
use super::run::{inputs_json, verdict};
use super::runs::CONFIRMED;
use super::{Each, Palette, SCHEMA, caret, count, json_line};
use crate::facts::Kind;
use crate::owhile::run::Witness;
use crate::policy::{Policy, TaintRule};
use crate::taint::{Coverage, Finding, OtherSources, Stop};
use crate::text::{Error, escape};

/// A witness with more inputs is shown once, so that the output stays linear.
pub(super) const MAX_REPEATED_INPUTS: usize = 32;

pub(crate) const GUESSED: &str = "it rests on a guess: that a call with no model returns what it is given. `eosin unmodelled` lists such calls";

pub(crate) struct Report<'a> {
    pub(crate) policy: &'a Policy,
    pub(crate) findings: &'a [Finding],
    /// With recorded runs, the flows that only they have.
    pub(crate) missed: Option<&'a [Finding]>,
    /// Why some input was not analysed, or not to the end.
    pub(crate) incomplete: &'a [Error],
    pub(crate) notes: &'a [Note],
    pub(crate) files: usize,
    pub(crate) hidden: Hidden,
    pub(crate) coverage: Option<Coverage>,
}

/// What is left out at the user's wish.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Hidden {
    pub(crate) excluded_files: usize,
    pub(crate) by_comments: usize,
    pub(crate) by_baseline: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) by_since: Option<usize>,
    /// Always 0. Programs that read the JSON may expect the key.
    pub(crate) as_merged: usize,
}

impl Hidden {
    pub(super) fn phrases(self) -> impl Iterator<Item = String> {
        let all = [
            (self.excluded_files, "file", "excluded"),
            (self.by_comments, "finding", "ignored by comments"),
            (self.by_baseline, "finding", "in the baseline"),
            (self.by_since.unwrap_or(0), "finding", "older than this change"),
        ];
        let some = all.into_iter().filter(|&(number, ..)| number > 0);
        some.map(|(number, noun, why)| format!("{} {why}", count(number, noun)))
    }
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let mut advised = vec![false; self.policy.rules.len()];
        for (finding, repeats) in self.findings.iter().zip(self.repeated_witnesses()) {
            self.finding(out, palette, finding, repeats)?;
            if !std::mem::replace(&mut advised[finding.rule], true) {
                for (title, text) in advice(&self.policy.rules[finding.rule]) {
                    writeln!(out, "      = {title}: {}", escape::terminal(&text))?;
                }
            }
            writeln!(out)?;
        }
        self.misses().iter().try_for_each(|miss| self.miss_text(out, palette, miss))?;
        self.notes.iter().try_for_each(|note| note.text(out))?;
        write!(out, "{} in {}", count(self.findings.len(), "finding"), count(self.files, "file"))?;
        if let Some(missed) = self.missed {
            let confirmed = self.findings.iter().filter(|finding| finding.is_confirmed()).count();
            write!(out, "; {confirmed} confirmed by runs, and {} missed", count(missed.len(), "flow"))?;
        }
        self.hidden.phrases().try_for_each(|phrase| write!(out, "; {phrase}"))?;
        match self.incomplete.len() {
            0 => writeln!(out)?,
            errors => writeln!(out, "; the answer is incomplete because of {}", count(errors, "error"))?,
        }
        self.coverage.map_or(Ok(()), |coverage| writeln!(out, "{coverage}"))
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Whole<F> {
            schema: u32,
            findings: F,
            #[serde(skip_serializing_if = "Option::is_none")]
            missed: Option<Vec<Json>>,
            incomplete: Vec<Json>,
            notes: Vec<Json>,
            hidden: Hidden,
            #[serde(skip_serializing_if = "Option::is_none")]
            coverage: Option<Coverage>,
        }
        let reason = |error: &Error| {
            let at = error.position();
            json!({"file": error.file(), "reason": error.message(), "line": at.map(|at| at.line), "column": at.map(|at| at.column)})
        };
        let findings = Each(
            self.findings
                .iter()
                .zip(self.repeated_witnesses())
                .map(|(finding, repeats)| self.finding_json(finding, repeats)),
        );
        json_line(
            out,
            &Whole {
                schema: SCHEMA,
                findings,
                missed: self.missed.map(|missed| missed.iter().map(|miss| self.miss_json(miss)).collect()),
                incomplete: self.incomplete.iter().map(reason).collect(),
                notes: self.notes.iter().map(Note::json).collect(),
                hidden: self.hidden,
                coverage: self.coverage,
            },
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
                    (stop.source.name(), stop.offset(), &stop.name),
                    if index == 0 { Kind::Input } else { Kind::Variable },
                    label,
                )?;
                let attributes = match index {
                    _ if stop.omitted > 0 => {
                        format!(" [style=dashed, label=\"{} more\"]", stop.omitted)
                    }
                    _ if index + 1 == finding.path.len() => format!(
                        " [color=red, label=\"{}\"]",
                        escape::dot(&self.policy.rules[finding.rule].id),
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

    /// For each finding, the earlier one that already shows its witness, if that is a long one.
    fn repeated_witnesses(&self) -> Vec<Option<usize>> {
        let mut first = rustc_hash::FxHashMap::default();
        let earlier = |(index, finding): (usize, &Finding)| {
            let witness = finding.witness.as_ref().filter(|inputs| inputs.len() > MAX_REPEATED_INPUTS)?;
            Some(*first.entry(Witness::as_ptr(witness)).or_insert(index)).filter(|&earlier| earlier != index)
        };
        self.findings.iter().enumerate().map(earlier).collect()
    }

    fn finding(
        &self,
        out: &mut dyn Write,
        palette: Palette,
        finding: &Finding,
        repeats: Option<usize>,
    ) -> io::Result<()> {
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
        let (mut file, mut shown) = (sink.source.name(), None);
        for (index, stop) in finding.path.iter().enumerate() {
            if stop.omitted > 0 {
                writeln!(out, "      … {} left out", count(stop.omitted, "step"))?;
            }
            if std::mem::replace(&mut file, stop.source.name()) != stop.source.name() {
                writeln!(out, "    ::: {}", escape::terminal(file))?;
            }
            // A line is shown once for all its steps, unless it is cut differently for each.
            let line = Some((file, stop.position().line, stop.source.excerpt(stop.offset()).0));
            let is_new = stop.omitted > 0 || shown != line;
            shown = line;
            let note = step_text(finding, index);
            let stretch =
                stop.offset()..if index + 1 == finding.path.len() { finding.end() } else { stop.offset() };
            if is_new {
                palette.mark_all(out, &stop.source, stretch, note)?
            } else {
                caret(out, &stop.source, stretch, note)?
            }
        }
        if let Some((check, reason)) = &finding.check {
            if file != check.source.name() {
                writeln!(out, "    ::: {}", escape::terminal(check.source.name()))?;
            }
            palette.mark(out, &check.source, check.offset(), format!("this is not enough: {reason}"))?;
        }
        if finding.is_guessed {
            writeln!(out, "      = {GUESSED}")?;
        }
        further_sources(finding).map_or(Ok(()), |remark| writeln!(out, "      = {remark}"))?;
        if let Some(earlier) = repeats.map(|earlier| self.findings[earlier].sink()) {
            writeln!(out, "      = confirmed: by the same run as the finding at {}", earlier.position())?;
        } else if is_runnable(finding) {
            writeln!(out, "      = {}", verdict(finding.witness.as_deref()))?;
        } else if finding.is_confirmed() {
            writeln!(out, "      = confirmed: {CONFIRMED}")?;
        }
        Ok(())
    }

    fn finding_json(&self, finding: &Finding, repeats: Option<usize>) -> Json {
        let rule = &self.policy.rules[finding.rule];
        let mut whole = json!({
            "rule": rule.id, "message": rule.message, "severity": rule.severity, "cwe": rule.cwe,
            "source": place(finding.source()), "sink": place(finding.sink()),
            "path": finding.path.iter().map(place).collect::<Vec<_>>(), "omitted": finding.path.iter().map(|stop| stop.omitted).sum::<usize>(),
            "further_sources": finding.other_sources.is_exact.then_some(finding.other_sources.count),
            "status": if finding.is_confirmed() { "confirmed" } else { "possible" },
            "witness": finding.witness.as_deref().filter(|_| repeats.is_none()).map(inputs_json), "witness_of": repeats,
            "merged": false, "guess": finding.is_guessed,
        });
        if let Some(entry) = &finding.entry {
            (whole["entry"], whole["field"]) = (super::entries::one(entry), json!(finding.field));
        }
        if let Some((check, reason)) = &finding.check {
            let at = check.position();
            whole["check"] =
                json!({"file": check.source.name(), "line": at.line, "column": at.column, "reason": reason});
        }
        whole
    }
}

/// Why a rule matters and what to do, each with a title.
pub(crate) fn advice(rule: &TaintRule) -> impl Iterator<Item = (String, String)> {
    let why = rule.cwe.map_or("why".to_owned(), |cwe| format!("CWE-{cwe}"));
    let both = [(why, &rule.reason), ("fix".to_owned(), &rule.fix)];
    both.into_iter().filter_map(|(title, text)| Some((title, text.clone()?)))
}

/// Where a request brings the data in.
pub(crate) fn origin(finding: &Finding) -> Option<String> {
    let field = finding.field.as_ref().map_or(String::new(), |field| format!(", as `{field}`"));
    finding.entry.as_ref().map(|entry| format!("it enters at {entry}{field}"))
}

pub(super) fn further_sources(finding: &Finding) -> Option<String> {
    match finding.other_sources {
        OtherSources { is_exact: false, .. } => Some("further sources were not counted".to_owned()),
        OtherSources { count: 0, .. } => None,
        OtherSources { count: others, .. } => {
            Some(format!("it is also reached from {}", count(others, "further source")))
        }
    }
}

/// Whether the finding is in O'While, where a witness is looked for.
pub(super) fn is_runnable(finding: &Finding) -> bool {
    let sink = finding.sink();
    sink.subject.is_empty() && !matches!(sink.kind, Kind::Argument | Kind::Return)
}

pub(super) fn place(stop: &Stop) -> Json {
    let position = stop.position();
    let mut place = json!({"file": stop.source.name(), "line": position.line, "column": position.column, "name": stop.name});
    if stop.kind == Kind::Guess {
        place["guess"] = json!(true);
    }
    place
}

/// What happens at this stop of the finding's path.
pub(crate) fn step_text(finding: &Finding, index: usize) -> String {
    let stop = &finding.path[index];
    match (index, &finding.entry) {
        (0, Some(entry)) => {
            let data = finding.field.as_ref().map_or("the data".to_owned(), |field| format!("`{field}`"));
            format!("source: {data} comes from the client, in {entry}")
        }
        (0, _) => format!("source: {}", describe(stop)),
        _ if index + 1 == finding.path.len() => format!("sink: {}", describe(stop)),
        _ => describe(stop),
    }
}

/// What happens at a stop. In O'While, the name of its node says it best.
pub(super) fn describe(stop: &Stop) -> String {
    let subject = &stop.subject;
    match stop.kind {
        Kind::Guess => {
            format!("a guess: `{subject}` has no code and no model, so the data may come out of it again")
        }
        Kind::Return => "it is returned".to_owned(),
        Kind::Argument if subject.is_empty() => "it is given to outside code".to_owned(),
        _ if subject.is_empty() => stop.name.clone(),
        Kind::Argument => format!("it is given to `{subject}`"),
        Kind::Operation => format!("the whole request is given to `{subject}`"),
        Kind::Call => format!("it is the result of `{subject}`"),
        Kind::Variable => format!("it is in `{subject}`"),
        Kind::Read | Kind::Field
            if subject.starts_with(['[', '%'])
                || subject.starts_with(|first: char| first.is_ascii_digit()) =>
        {
            "it is in an element".to_owned()
        }
        Kind::Read => format!("it is read from `.{subject}`"),
        Kind::Field => format!("it is written to `.{subject}`"),
        _ => stop.name.clone(),
    }
}
