//! The page of `eosin taint`.

use indexmap::IndexSet;
use serde_json::json;

use super::part::{Part, Status};
use crate::facts::Kind;
use crate::policy::Policy;
use crate::report::findings::{
    GUESSED, MAX_REPEATED_INPUTS, Report, advice, describe, further_sources, is_runnable, origin,
};
use crate::report::run::verdict;
use crate::report::runs::{CONFIRMED, missed};
use crate::taint::{Finding, Stop};

impl Part {
    pub(crate) fn of_findings(report: &Report<'_>) -> Self {
        let mut part = Self::default();
        part.add_findings(report.policy, report.findings);
        part.add_findings(report.policy, report.misses());
        part.notes.extend(report.notes.iter().map(ToString::to_string));
        part.notes.extend(report.hidden.phrases());
        part
    }

    /// The findings, and as flows the steps of their paths.
    pub(super) fn add_findings(&mut self, policy: &Policy, findings: &[Finding]) {
        let mut steps = IndexSet::new();
        for finding in findings {
            let node = |stop: &Stop| self.node(&stop.source, stop.offset(), stop.name.clone());
            let nodes: Vec<_> = finding.path.iter().map(node).collect();
            let is_guess = |stop: &Stop| stop.kind == Kind::Guess;
            let status = |is_guess| match is_guess {
                _ if finding.is_missed() => Status::Missed,
                _ if finding.is_confirmed() => Status::Confirmed,
                true => Status::Guessed,
                false => Status::Possible,
            };
            let whole = nodes.windows(2).zip(&finding.path[1..]).filter(|(_, stop)| stop.omitted == 0);
            steps.extend(whole.map(|(pair, stop)| (pair[0], pair[1], status(is_guess(stop)))));

            let step = |(node, stop): (&usize, &Stop)| json!({"node": node, "note": describe(stop), "omitted": stop.omitted, "isGuess": is_guess(stop)});
            let rule = &policy.rules[finding.rule];
            let remarks: Vec<_> = remarks(finding).chain(advice(rule)).collect();
            self.findings.push(json!({
                "rule": rule.id, "severity": rule.severity, "message": rule.message, "remarks": remarks,
                "status": status(finding.path.iter().any(is_guess)),
                "path": nodes.iter().zip(&finding.path).map(step).collect::<Vec<_>>(),
            }));
        }
        let is_best = |&&(source, store, status): &&(usize, usize, Status)| {
            status == Status::Confirmed || !steps.contains(&(source, store, Status::Confirmed))
        };
        let flows = steps.iter().filter(is_best);
        self.flows.extend(flows.map(|&(source, store, status)| (source, store, status, String::new())));
    }
}

fn remarks(finding: &Finding) -> impl Iterator<Item = (String, String)> {
    let witness = is_runnable(finding).then(|| match finding.witness.as_deref() {
        Some(inputs) if inputs.len() > MAX_REPEATED_INPUTS => {
            format!(
                "confirmed: a run takes this path with {} inputs, which `--format json` lists",
                inputs.len()
            )
        }
        witness => verdict(witness),
    });
    [
        ("witness", witness),
        ("confirmed", (finding.run.is_some() && finding.is_confirmed()).then(|| CONFIRMED.to_owned())),
        ("missed", finding.is_missed().then(|| missed(finding))),
        ("route", origin(finding).filter(|_| finding.is_missed())),
        ("sources", further_sources(finding)),
        ("doubt", finding.is_guessed.then(|| GUESSED.to_owned())),
    ]
    .into_iter()
    .filter_map(|(title, text)| Some((title.to_owned(), text?)))
}
