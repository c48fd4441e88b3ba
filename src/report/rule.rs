//! The output of `eosin rule`.

use std::io::{self, Write};

use super::Palette;
use super::findings::advice;
use crate::policy::{Policy, TaintRule};
use crate::text::escape;

macro_rules! pages {
    ($($rule:literal),+) => {
        &[$(($rule, include_str!(concat!("../../docs/rules/", $rule, ".md")))),+]
    };
}

/// The manual's page for each built-in rule.
const PAGES: &[(&str, &str)] = pages![
    "code-injection",
    "command-injection",
    "cross-site-scripting",
    "nosql-injection",
    "open-redirect",
    "path-traversal",
    "prototype-pollution",
    "regex-injection",
    "request-forgery",
    "sql-injection",
    "unsafe-deserialization"
];

const LIMITS: &str = include_str!("../../docs/reference/limits.md");

pub(crate) fn list(out: &mut dyn Write, policy: &Policy) -> io::Result<()> {
    let width = policy.rules.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    policy.rules.iter().try_for_each(|rule| {
        let severity = if rule.is_off { "off" } else { rule.severity.word() };
        writeln!(out, "{}", escape::terminal(&format!("{:width$}  {severity:7}  {}", rule.id, rule.message)))
    })
}

/// A rule of the user's own has only what its policy says.
pub(crate) fn page(out: &mut dyn Write, palette: Palette, rule: &TaintRule) -> io::Result<()> {
    let is_built_in = rule.patterns.iter().flatten().any(|pattern| pattern.is_built_in);
    let Some((_, page)) = PAGES.iter().find(|(id, _)| *id == rule.id).filter(|_| is_built_in) else {
        writeln!(
            out,
            "{0}{1}{0:#}\n\n{2}",
            palette.heading,
            escape::terminal(&rule.id),
            escape::terminal(&rule.message)
        )?;
        return advice(rule)
            .try_for_each(|(title, text)| writeln!(out, "{title}: {}", escape::terminal(&text)));
    };
    markdown(out, palette, page)
}

/// What the manual says about a kind of note, from its heading up to the next.
pub(crate) fn about_note(kind: &str) -> Option<&'static str> {
    let sections = LIMITS.split("\n#").filter(|section| section.starts_with("### `"));
    let mut sections = sections.filter_map(|section| Some((section.lines().next()?, section)));
    sections
        .find(|(heading, _)| heading.contains(&format!("`{kind}`")))
        .map(|(_, section)| section.trim_end())
}

pub(crate) fn markdown(out: &mut dyn Write, palette: Palette, page: &str) -> io::Result<()> {
    let mut is_code = false;
    for line in page.lines() {
        match line.strip_prefix("```") {
            Some(opening) => {
                is_code = !is_code;
                opening.split_once("file=").map_or(Ok(()), |(_, file)| writeln!(out, "    // {file}"))?;
            }
            None if line.is_empty() => writeln!(out)?,
            None if is_code => writeln!(out, "    {0}{line}{0:#}", palette.code)?,
            None if line.starts_with('#') => {
                writeln!(out, "{0}{1}{0:#}", palette.heading, line.trim_start_matches(['#', ' ']))?
            }
            None => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}
