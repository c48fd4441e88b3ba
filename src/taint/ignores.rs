//! `// eosin-ignore RULE`: a comment that accepts the findings on its line, or on the next if it stands alone.

use rustc_hash::FxHashMap;

use super::Finding;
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
}

impl Ignore {
    /// Reads the comment that starts at `offset`.
    pub(crate) fn at(source: &Source, offset: usize) -> Option<Self> {
        let (text, start) = (&source.text()[offset + 2..], source.position(offset));
        let text = text[..text.floor_char_boundary(MAX_BYTES)].lines().next()?.split("*/").next()?;
        let list = text.trim_start().strip_prefix(WORD)?;
        let rules = list
            .split([',', ' ', '\t', ':'])
            .filter(|word| !word.is_empty())
            .take_while(|&word| word != "--")
            .map(str::to_owned)
            .collect();
        let stands_alone =
            source.line(start.line).chars().take(start.column as usize - 1).all(char::is_whitespace);
        let is_code = |line: &u32| !source.line(*line).trim_start().starts_with("//");
        let next =
            (start.line + 1..=source.position(source.text().len()).line).take(MAX_SKIPPED).find(is_code);
        Some(Self {
            source: source.clone(),
            offset,
            line: next.filter(|_| stands_alone).unwrap_or(start.line),
            rules,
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

    /// Takes out the findings that comments accept, and warns of each comment that accepts none.
    pub(crate) fn apply(ignores: &[Self], findings: &mut Vec<Finding>, policy: &Policy) -> Vec<Error> {
        let mut used: FxHashMap<_, _> = ignores.iter().flat_map(Self::keys).map(|key| (key, false)).collect();
        findings.retain(|finding| {
            let (file, rule) = (finding.sink().source.name(), policy.rules[finding.rule].id.as_str());
            let accepts =
                |line| used.get_mut(&(file.to_owned(), line, rule.to_owned())).map(|is_used| *is_used = true);
            finding.lines().filter_map(accepts).count() == 0
        });
        let mut warnings = Vec::new();
        for ignore in ignores {
            let warn = |message: String| Error::at(&ignore.source, ignore.offset, message);
            if ignore.rules.is_empty() {
                warnings.push(warn(format!("this `{WORD}` names no rule, and has no effect")));
            }
            for (.., rule) in ignore.keys().filter(|key| !used[key] && !policy.is_off(&key.2)) {
                let is_known = policy.rules.iter().any(|known| known.id == rule);
                let cause = if is_known {
                    format!("there is no `{rule}` finding on line {}", ignore.line)
                } else {
                    format!("the policy has no rule `{rule}`")
                };
                warnings.push(
                    warn(format!("this `{WORD}` is unused: {cause}")).with_hint("a reason goes after `--`"),
                );
            }
        }
        warnings
    }

    fn keys(&self) -> impl Iterator<Item = (String, u32, String)> {
        self.rules.iter().map(|rule| (self.source.name().to_owned(), self.line, rule.clone()))
    }
}
