//! The page of `eosin analyze`.

use super::part::{Part, Status};
use crate::facts::Node;
use crate::owhile::analysis::Analysis;
use crate::report::Spelling;
use crate::text::Result;

impl Part {
    pub(crate) fn of_analysis(analysis: &Analysis, spelling: &Spelling<'_>) -> Result<Self> {
        let labels = &analysis.labels;
        let mut part = Self::for_flows(analysis.flows.len(), &labels.sources[0])?;
        for source in &labels.sources {
            part.file(source);
        }
        let mut number = |node: Node| {
            let place = labels.get(node.value).place;
            part.node(labels.source(place), place.offset as usize, spelling.node(node).to_string())
        };
        let flows = analysis.flows.iter().map(|&(source, store)| (number(source), number(store)));
        let flows = flows.map(|(source, store)| (source, store, Status::Possible, String::new())).collect();
        let pointers =
            analysis.points_to.iter().map(|&(store, site)| (number(store), number(Node::of(site))));
        let pointers = pointers.collect();
        (part.flows, part.pointers) = (flows, pointers);
        Ok(part)
    }
}
