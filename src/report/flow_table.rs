//! Flows as tab-separated lines: the file, the source and the store.

use std::io::{self, Write};
use std::ops::Range;

use super::Spelling;
use crate::base::stats;
use crate::facts::{Labels, Node};
use crate::solver::CompactGraph;
use crate::text::{Error, escape};

const FLOWS_IN_A_BLOCK: usize = 1 << 12;
const RECENT_NAMES: usize = 512;

/// Most nodes are in several lines that are close together, and copying a name is quicker than spelling it.
struct Lines<'s> {
    spelling: &'s Spelling<'s>,
    text: String,
    /// Where in the text some nodes stand.
    recent: Vec<Option<(Node, Range<usize>)>>,
}

pub(super) fn write(
    out: &mut dyn Write,
    file: &str,
    flows: &[(Node, Node)],
    spelling: &Spelling<'_>,
) -> io::Result<()> {
    flows
        .chunks(FLOWS_IN_A_BLOCK)
        .try_for_each(|flows| out.write_all(Lines::of(file, flows, spelling)?.as_bytes()))
}

/// Prints the flows as they are found, so that they are never all in memory.
pub(crate) fn stream<E: From<Error> + From<io::Error>>(
    out: &mut dyn Write,
    (labels, graph): &(Labels, CompactGraph),
    has_spare_thread: bool,
) -> Result<(), E> {
    let (file, spelling) = (labels.sources[0].name(), Spelling::positions(labels));
    // The text of a huge slice is not made in one go.
    let lines = |mut flows: Vec<_>| {
        let rest = flows.split_off(flows.len().min(4 * FLOWS_IN_A_BLOCK));
        (stats::timed("print", || Lines::of(file, &flows, &spelling)), rest)
    };
    graph.each_slice(has_spare_thread, lines, |(lines, rest)| {
        out.write_all(lines?.as_bytes())?;
        Ok(write(out, file, &rest, &spelling)?)
    })
}

impl Lines<'_> {
    fn of(file: &str, flows: &[(Node, Node)], spelling: &Spelling<'_>) -> io::Result<String> {
        let start = format!("{}\t", escape::tsv(file));
        let text = String::with_capacity(flows.len() * (start.len() + 64));
        let mut lines = Lines {
            spelling,
            text,
            recent: vec![None; RECENT_NAMES.min(2 * flows.len()).next_power_of_two()],
        };
        for &(source, store) in flows {
            lines.text += &start;
            lines.name(source)?;
            lines.text.push('\t');
            lines.name(store)?;
            lines.text.push('\n');
        }
        Ok(lines.text)
    }

    fn name(&mut self, node: Node) -> io::Result<()> {
        let slot =
            (node.value.index() + 31 * node.site().unwrap_or_default().index()) & (self.recent.len() - 1);
        match &self.recent[slot] {
            Some((known, place)) if *known == node => self.text.extend_from_within(place.clone()),
            _ => {
                let start = self.text.len();
                self.spelling.write(&mut self.text, node).map_err(io::Error::other)?;
                self.recent[slot] = Some((node, start..self.text.len()));
            }
        }
        Ok(())
    }
}
