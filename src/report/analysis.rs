//! The output of `eosin analyze`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde::Serialize;

use super::dot::Dot;
use super::{Each, Palette, SCHEMA, Shown, Spelling, comma_separated, count, flow_table, json_line};
use crate::facts::{Node, Site};
use crate::owhile::analysis::{Analysis, Item, Slot, State};
use crate::text::escape;

pub(crate) struct Report<'a> {
    file: &'a str,
    flows: &'a [(Node, Node)],
    points_to: &'a [(Node, Site)],
    pub(crate) spelling: Spelling<'a>,
    pub(crate) palette: Palette,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        file: &'a str,
        analysis: &'a Analysis,
        spelling: Spelling<'a>,
        palette: Palette,
    ) -> Self {
        Self { file, flows: &analysis.flows, points_to: &analysis.points_to, spelling, palette }
    }

    /// Only the stores in one file of a project.
    pub(crate) fn of_file(self, file: u32) -> Self {
        fn within<T>(rows: &[T], file: u32, file_of: impl Fn(&T) -> u32) -> &[T] {
            &rows[rows.partition_point(|row| file_of(row) < file)
                ..rows.partition_point(|row| file_of(row) <= file)]
        }
        let file_of = |store: Node| self.spelling.labels.get(store.value).place.file;
        let (flows, points_to) = (
            within(self.flows, file, |flow| file_of(flow.1)),
            within(self.points_to, file, |pointer| file_of(pointer.0)),
        );
        Self { flows, points_to, ..self }
    }

    pub(crate) fn title(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{0}{1}{0:#}", self.palette.heading, escape::terminal(self.file))
    }

    pub(crate) fn flows(&self, out: &mut dyn Write) -> io::Result<()> {
        let flows = self.flows;
        self.palette.heading(out, format_args!("{} (source -> store)", count(flows.len(), "flow")))?;
        self.under_lines(out, flows.iter().map(|&(source, store)| (store, source, store)))
    }

    pub(crate) fn points_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let pointers = self.points_to;
        self.palette.heading(out, format_args!("{} points-to (store -> site)", pointers.len()))?;
        self.under_lines(out, pointers.iter().map(|&(store, site)| (store, store, Node::of(site))))
    }

    pub(crate) fn state(&self, out: &mut dyn Write, state: &State) -> io::Result<()> {
        for (title, of_heap) in [("environment E♯", false), ("heap H♯", true)] {
            self.palette.heading(out, format_args!("final {title} (sites, sources)"))?;
            let mut slots =
                state.iter().filter(|(slot, _)| matches!(slot, Slot::Cell(..)) == of_heap).peekable();
            if slots.peek().is_none() {
                writeln!(out, "  ⊥")?;
            }
            for (&slot, items) in slots {
                let [sites, sources] = sites_and_sources(items).map(|nodes| match nodes.as_slice() {
                    [] => "∅".to_owned(),
                    nodes => format!(
                        "{{ {} }}",
                        comma_separated(nodes.iter().map(|&node| self.spelling.node(node)))
                    ),
                });
                writeln!(out, "  {} ↦ ({sites}, {sources})", self.spelling.slot(slot))?;
            }
        }
        Ok(())
    }

    pub(crate) fn json(&self, out: &mut dyn Write, state: Option<&State>) -> io::Result<()> {
        #[derive(Serialize)]
        struct File<'a, F, P, S> {
            schema: u32,
            file: &'a str,
            flows: F,
            points_to: P,
            #[serde(skip_serializing_if = "Option::is_none")]
            state: Option<S>,
        }
        #[derive(Serialize)]
        struct Flow<N> {
            source: N,
            store: N,
        }
        #[derive(Serialize)]
        struct Pointer<N> {
            store: N,
            site: N,
        }
        #[derive(Serialize)]
        struct Cell<N> {
            cell: String,
            sites: Vec<N>,
            sources: Vec<N>,
        }
        let name = |node| Shown(self.spelling.node(node));
        let cell = |(&slot, items): (&Slot, _)| {
            let [sites, sources] =
                sites_and_sources(items).map(|nodes| nodes.into_iter().map(name).collect());
            Cell { cell: self.spelling.slot(slot), sites, sources }
        };
        let Self { flows, points_to, .. } = self;
        let file = File {
            schema: SCHEMA,
            file: self.file,
            flows: Each(
                flows.iter().map(|&(source, store)| Flow { source: name(source), store: name(store) }),
            ),
            points_to: Each(
                points_to
                    .iter()
                    .map(|&(store, site)| Pointer { store: name(store), site: name(Node::of(site)) }),
            ),
            state: state.map(|state| Each(state.iter().map(cell))),
        };
        json_line(out, &file)
    }

    pub(crate) fn tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        flow_table::write(out, self.file, self.flows, &self.spelling)
    }

    pub(crate) fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut dot = Dot::begin(out, self.file)?;
        for &(source, store) in self.flows {
            let mut vertex = |node: Node| {
                dot.vertex(node, self.spelling.labels.get(node.value).kind, self.spelling.node(node))
            };
            let (from, to) = (vertex(source)?, vertex(store)?);
            dot.edge(from, to, "")?;
        }
        dot.end()
    }

    /// Prints each `(store, left, right)` as `left -> right`, under the source line of its store.
    fn under_lines(
        &self,
        out: &mut dyn Write,
        pairs: impl Iterator<Item = (Node, Node, Node)>,
    ) -> io::Result<()> {
        let labels = self.spelling.labels;
        let mut shown = None;
        for (store, left, right) in pairs {
            let place = labels.get(store.value).place;
            let line = labels.position(place).line;
            if shown.replace((place.file, line)) != Some((place.file, line)) {
                self.palette.line(out, labels.source(place), line)?;
            }
            writeln!(out, "          {} -> {}", self.spelling.node(left), self.spelling.node(right))?;
        }
        Ok(())
    }
}

pub(super) fn sites_and_sources(items: &BTreeSet<Item>) -> [Vec<Node>; 2] {
    let nodes = |sites| {
        items.iter().filter(move |item| matches!(item, Item::Loc(_)) == sites).map(|item| item.node())
    };
    [nodes(true).collect(), nodes(false).collect()]
}
