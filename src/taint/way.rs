//! Whether taint gets from one pattern of JavaScript to another, and if not, how far it gets.

use super::Stop;
use super::javascript::{scan_javascript, stop_for};
use crate::facts::{Kind, Label};
use crate::js::Solution;

pub(crate) enum Way {
    /// The shortest.
    Found(Vec<Stop>),
    Ends {
        /// How many places are tainted.
        reached: usize,
        ends: Vec<Stop>,
        /// The sinks that the data would reach if nothing made it harmless.
        cleaned: Vec<Stop>,
    },
}

impl Way {
    /// The solution has a survey, and its judged sinks.
    pub(crate) fn of(solution: &Solution) -> Self {
        let findings = scan_javascript(solution).findings.into_iter();
        if let Some(shortest) = findings.min_by_key(|finding| finding.path.len()) {
            return Self::Found(shortest.path);
        }
        let (spread, stop) = (solution.survey.as_ref().map(|survey| &survey.spread), |label| {
            stop_for(&solution.labels, label)
        });
        let sinks = solution.judged.iter().map(|&(_, place, _)| Label {
            kind: Kind::Argument,
            place,
            ..Label::default()
        });
        Self::Ends {
            reached: spread.map_or(0, |spread| spread.places().len()),
            ends: spread.into_iter().flat_map(|spread| spread.ends()).map(stop).collect(),
            cleaned: sinks.map(stop).collect(),
        }
    }
}
