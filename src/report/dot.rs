//! Graphs for Graphviz.

use std::fmt::Display;
use std::hash::Hash;
use std::io::{self, Write};

use indexmap::IndexSet;

use crate::facts::Kind;
use crate::text::escape;

/// Writes a graph as its edges arrive. Vertices are numbered, so users' text is only ever a label.
pub(super) struct Dot<'w, V> {
    out: &'w mut dyn Write,
    vertices: IndexSet<V>,
}

impl<'w, V: Eq + Hash> Dot<'w, V> {
    pub(super) fn begin(out: &'w mut dyn Write, title: &str) -> io::Result<Self> {
        writeln!(out, "digraph flows {{\n  label=\"{}\";\n  rankdir=LR;", escape::dot(title))?;
        Ok(Self { out, vertices: IndexSet::new() })
    }

    /// Declares the vertex, if it is new, and gives its number.
    pub(super) fn vertex(&mut self, vertex: V, kind: Kind, label: impl Display) -> io::Result<usize> {
        let (number, is_new) = self.vertices.insert_full(vertex);
        if is_new {
            let shape = match kind {
                Kind::Object => "ellipse",
                Kind::Input => "cds",
                _ => "box",
            };
            writeln!(
                self.out,
                "  n{number} [label=\"{}\", shape={shape}];",
                escape::dot(&label.to_string())
            )?;
        }
        Ok(number)
    }

    pub(super) fn edge(&mut self, from: usize, to: usize, attributes: &str) -> io::Result<()> {
        writeln!(self.out, "  n{from} -> n{to}{attributes};")
    }

    pub(super) fn end(self) -> io::Result<()> {
        writeln!(self.out, "}}")
    }
}
