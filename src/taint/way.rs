//! Whether taint gets from a source of JavaScript to a sink, and if not, how far it gets.

use std::collections::BTreeSet;

use super::Stop;
use super::javascript::{scan_javascript, stop_for};
use crate::facts::{Kind, Label, Place};
use crate::js::Solution;
use crate::load::Line;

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
    /// The solution has a survey, and its judged sinks. With a line, only the sinks there count.
    pub(crate) fn of(solution: &Solution, line: Option<&Line>) -> Self {
        let is_wanted = |sink: Place, call: Option<usize>| {
            let source = solution.labels.source(sink);
            line.is_none_or(|line| {
                call.into_iter().chain([sink.offset as usize]).any(|offset| line.has(source, offset))
            })
        };
        let findings = scan_javascript(solution).findings.into_iter();
        let findings = findings.filter(|finding| is_wanted(finding.sink().place, finding.call));
        if let Some(shortest) = findings.min_by_key(|finding| finding.path.len()) {
            return Self::Found(shortest.path);
        }
        let (spread, stop) = (solution.survey.as_ref().map(|survey| &survey.spread), |label| {
            stop_for(&solution.labels, label)
        });
        let sinks = solution.judged.iter().filter(|&&(_, sink, call)| is_wanted(sink, call));
        let sinks: BTreeSet<_> = sinks.map(|&(_, place, _)| place).collect();
        Self::Ends {
            reached: spread.map_or(0, |spread| spread.places().len()),
            ends: spread.into_iter().flat_map(|spread| spread.ends()).map(stop).collect(),
            cleaned: sinks
                .into_iter()
                .map(|place| stop(Label { kind: Kind::Argument, place, ..Label::default() }))
                .collect(),
        }
    }
}
