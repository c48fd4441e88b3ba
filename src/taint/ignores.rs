//! `// eosin-ignore RULE`: a comment that accepts the findings on its line, or on the next if it stands alone.

use rustc_hash::FxHashMap;

use super::{Acceptance, Finding};
use crate::policy::Policy;
use crate::text::{Error, Source};

const WORD: &str = "eosin-ignore";
/// How much of a comment is read, and how many lines of comments may follow it.
const MAX_BYTES: usize = 1000;
const MAX_SKIPPED: usize = 20;

pub(crate) struct Ignore {
    pub(crate) source: Source,
    offset: usize,
    line: u32,
    rules: Vec<String>,
    reason: Option<String>,
}

impl Ignore {
    /// Reads the comment that starts at `offset`.
    pub(crate) fn at(source: &Source, offset: usize) -> Option<Self> {
        let (text, start) = (&source.text()[offset..], source.position(offset));
        let (text, closing) =
            (&text[..text.floor_char_boundary(MAX_BYTES)], if text.starts_with("/*") { "*/" } else { "\n" });
        let comment = text[2..].split(closing).next()?;
        let words = comment.trim_start_matches(|sign: char| sign.is_whitespace() || "*/!".contains(sign));
        let mut words = words.lines().next()?.strip_prefix(WORD)?.trim_end_matches('*').split_whitespace();
        let rules = words.by_ref().take_while(|&word| word != "--").flat_map(|word| word.split([',', ':']));
        let rules = rules.filter(|rule| !rule.is_empty()).map(str::to_owned).collect();
        let reason = Some(words.collect::<Vec<_>>().join(" ")).filter(|reason| !reason.is_empty());

        // In JSX a comment stands in braces.
        let before: String = source.line(start.line).chars().take(start.column as usize - 1).collect();
        let after = text
            .get(2 + comment.len() + closing.len()..)
            .and_then(|rest| rest.lines().next())
            .unwrap_or_default();
        let stands_alone =
            before.trim().is_empty() || (before.trim(), closing, after.trim()) == ("{", "*/", "}");
        let last = source.position(offset + 2 + comment.len()).line;
        let is_code = |line: &u32| !source.line(*line).trim_start().starts_with("//");
        let next = (last + 1..=source.position(source.text().len()).line).take(MAX_SKIPPED).find(is_code);
        Some(Self {
            source: source.clone(),
            offset,
            line: next.filter(|_| stands_alone).unwrap_or(start.line),
            rules,
            reason,
        })
    }

    /// O'While has no strings, so its comments are found without parsing.
    pub(crate) fn in_owhile(source: &Source) -> Vec<Self> {
        let comment = |(at, _): (usize, &str)| {
            source.text()[..at].trim_end_matches([' ', '\t']).strip_suffix("//").map(str::len)
        };
        source
            .text()
            .match_indices(WORD)
            .filter_map(comment)
            .filter_map(|offset| Self::at(source, offset))
            .collect()
    }

    /// Marks the findings that comments accept, and warns of each comment that accepts none.
    pub(crate) fn apply(ignores: &[Self], findings: &mut [Finding], policy: &Policy) -> Vec<Error> {
        let mut used: FxHashMap<_, _> =
            ignores.iter().flat_map(|ignore| ignore.keys().map(move |key| (key, (ignore, false)))).collect();
        for finding in findings {
            let (file, rule) = (finding.sink().source.name().to_owned(), &policy.rules[finding.rule].id);
            for line in finding.lines() {
                if let Some((ignore, is_used)) = used.get_mut(&(file.clone(), line, rule.clone())) {
                    (finding.accepted, *is_used) = (Some(Acceptance::Comment(ignore.reason.clone())), true);
                }
            }
        }
        let mut warnings = Vec::new();
        for ignore in ignores {
            let warn = |message: String| Error::at(&ignore.source, ignore.offset, message);
            if ignore.rules.is_empty() {
                warnings.push(warn(format!("this `{WORD}` names no rule, and has no effect")));
            }
            for (.., rule) in ignore.keys().filter(|key| !used[key].1 && !policy.is_off(&key.2)) {
                let is_known = policy.rules.iter().any(|known| known.id == rule);
                let cause = if is_known {
                    format!("there is no `{rule}` finding on line {}", ignore.line)
                } else {
                    format!("the policy has no rule `{rule}`")
                };
                let hint = match policy.rule_near(&rule) {
                    _ if is_known => "remove it, or move it to the line above the finding".to_owned(),
                    Some(near) => format!("the nearest is `{near}`"),
                    None => "`eosin rule` lists the rules, and a reason goes after `--`".to_owned(),
                };
                warnings.push(warn(format!("this `{WORD}` is unused: {cause}")).with_hint(hint));
            }
        }
        warnings
    }

    fn keys(&self) -> impl Iterator<Item = (String, u32, String)> {
        self.rules.iter().map(|rule| (self.source.name().to_owned(), self.line, rule.clone()))
    }
}
