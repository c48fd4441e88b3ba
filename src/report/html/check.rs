//! The page of `eosin check`.

use serde_json::json;

use super::part::{Part, RunNodes, Status};
use crate::js_check;
use crate::owhile::check::Listing;
use crate::policy::Policy;
use crate::text::Result;

impl Part {
    pub(crate) fn of_listing(Listing { program, flows, missed }: &Listing) -> Result<Self> {
        let (mut part, nodes) = (Self::for_flows(flows.len(), &program.source)?, RunNodes::new(program));
        part.file(&program.source);
        let status = |is_seen| if is_seen { Status::Confirmed } else { Status::Possible };
        let found = flows.iter().map(|&(flow, is_seen)| (flow, status(is_seen)));
        for ((source, store), status) in missed.iter().map(|&flow| (flow, Status::Missed)).chain(found) {
            let [source, store] = [source, store].map(|node| nodes.add(&mut part, node));
            part.flows.push((source, store, status, String::new()));
        }
        Ok(part)
    }

    pub(crate) fn of_javascript_check(tally: &js_check::Tally, policy: &Policy) -> Self {
        let mut part = Self::default();
        part.add_findings(policy, &tally.listed);
        part
    }

    pub(crate) fn of_javascript_miss(js_check::Miss { project, sink, .. }: &js_check::Miss) -> Self {
        let mut part = Self::default();
        for source in project.sources.iter().filter(|source| !source.text().trim().is_empty()) {
            part.file(source);
        }
        let node = part.node(&project.sources[sink.file as usize], sink.offset as usize, "sink".to_owned());
        part.findings.push(json!({
            "rule": "missed flow", "severity": "error", "status": Status::Missed, "remarks": [],
            "message": "A run brings a marker here, and the analysis has no finding",
            "path": [{"node": node, "note": "the marker arrives", "omitted": 0, "isGuess": false}],
        }));
        part
    }
}
