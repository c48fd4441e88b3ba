//! The findings that a project has accepted. They are known by their code, so they can move.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Finding;
use crate::policy::Policy;
use crate::text::{Error, Result, Source};

const VERSION: u64 = 1;
/// How much code on each side of a sink tells it from others, which matters on a minified line.
const REACH: usize = 120;

/// What stays the same about a finding while the lines around it change.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) struct Identity {
    pub(crate) file: String,
    pub(crate) rule: String,
    /// From the start of the call's line to the end of the sink's, without spaces and the comment after it.
    pub(crate) code: String,
    /// The routes and functions around it. An entry with none accepts the code wherever that is in its file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) within: Option<String>,
}

/// How many findings of each identity are accepted.
#[derive(Default)]
pub(crate) struct Baseline(BTreeMap<Identity, usize>);

#[derive(Deserialize, Serialize)]
struct File<F> {
    version: u64,
    findings: F,
}

impl Identity {
    pub(crate) fn new(finding: &Finding, policy: &Policy, file: String) -> Self {
        let (text, at) = (finding.sink().source.text(), finding.sink().offset());
        let (earliest, latest) =
            (text.ceil_char_boundary(at.saturating_sub(REACH * 4)), text.floor_char_boundary(at + REACH * 4));
        let before: Vec<_> = text[earliest..at].split('\n').rev().take(finding.lines().count()).collect();
        let code =
            |part: &str| part.chars().filter(|character| !character.is_whitespace()).collect::<Vec<_>>();
        let before: Vec<_> = before.into_iter().rev().flat_map(code).collect();
        let ends = ["\n", " //", ";//", " /*"]
            .into_iter()
            .filter_map(|end| text[at..latest].find(end).map(|before| before + 1));
        let after = code(&text[at..ends.min().map_or(latest, |end| at + end)]);
        let code =
            before[before.len().saturating_sub(REACH)..].iter().chain(after.iter().take(REACH)).collect();
        Self {
            file,
            rule: policy.rules[finding.rule].id.clone(),
            code,
            within: Some(finding.surroundings.within.clone()),
        }
    }
}

impl Baseline {
    pub(crate) fn parse(source: &Source) -> Result<Self> {
        let wrong = |error| Error::in_json(source, 0, "a baseline", &error);
        // A later version may keep its findings in another form.
        if serde_json::from_str::<File<serde::de::IgnoredAny>>(source.text()).map_err(wrong)?.version
            != VERSION
        {
            return Err(Error::in_file(
                source.name(),
                format!("this eosin reads baselines of version {VERSION}"),
            ));
        }
        Ok(serde_json::from_str::<File<Vec<Identity>>>(source.text())
            .map_err(wrong)?
            .findings
            .into_iter()
            .collect())
    }

    pub(crate) fn to_json(&self) -> String {
        let findings: Vec<_> =
            self.0.iter().flat_map(|(identity, &count)| std::iter::repeat_n(identity, count)).collect();
        serde_json::to_string_pretty(&File { version: VERSION, findings })
            .expect("strings and numbers are JSON")
            + "\n"
    }

    /// Whether the finding is accepted. Each entry accepts one.
    pub(crate) fn take(&mut self, identity: &Identity) -> bool {
        let mut take = |entry: &Identity| {
            self.0.get_mut(entry).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        };
        take(identity) || take(&Identity { within: None, ..identity.clone() })
    }

    /// Whether an entry that says nothing of routes and functions has accepted another finding with this code.
    pub(crate) fn may_have_meant(&self, identity: &Identity) -> bool {
        self.0.contains_key(&Identity { within: None, ..identity.clone() })
    }

    /// How many entries have not been taken.
    pub(crate) fn left(&self) -> usize {
        self.0.values().sum()
    }
}

impl FromIterator<Identity> for Baseline {
    fn from_iter<I: IntoIterator<Item = Identity>>(identities: I) -> Self {
        let mut baseline = Self::default();
        identities.into_iter().for_each(|identity| *baseline.0.entry(identity).or_default() += 1);
        baseline
    }
}
