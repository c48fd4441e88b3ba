//! The output of `eosin explain`.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::dot::Dot;
use super::run::{inputs_json, verdict};
use super::{Palette, SCHEMA, comma_separated, count, json_line};
use crate::facts::{Labels, Node, Value};
use crate::owhile::explain::{Alias, Explanation, Link};
use crate::text::escape;

/// How many of the places where a value ends are listed as text.
pub(super) const MAX_ENDS: usize = 20;

pub(crate) struct Report<'a> {
    pub(crate) source: &'a str,
    pub(crate) store: &'a str,
    pub(crate) explanation: &'a Explanation,
    pub(crate) labels: &'a Labels,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let mark = |out: &mut dyn Write, node: Node, note: String| {
            let place = self.labels.get(node.value).place;
            palette.mark(out, self.labels.source(place), place.offset as usize, note)
        };
        let say = |out: &mut dyn Write, text: String| writeln!(out, "{}", escape::terminal(&text));
        match self.explanation {
            Explanation::Chain { links, witness } => {
                let (first, last) = (self.name(links[0].source), self.name(links[links.len() - 1].store));
                say(out, format!("{first} reaches {last} in {}", count(links.len(), "step")))?;
                for (index, link) in links.iter().enumerate() {
                    palette.heading(
                        out,
                        escape::terminal(&format!(
                            "{}. {} -> {}",
                            index + 1,
                            self.name(link.source),
                            self.name(link.store)
                        )),
                    )?;
                    let rules = link.rules.iter().map(|(reason, _)| reason.words());
                    mark(
                        out,
                        link.store,
                        comma_separated(rules.map(|(rule, meaning)| format!("{meaning} ({rule})"))),
                    )?;
                    for line in link.alias.iter().flat_map(|alias| self.alias(link, alias)) {
                        say(out, format!("        {line}"))?;
                    }
                }
                writeln!(out, "\n{}", verdict(witness.as_deref()))
            }
            Explanation::Unknown => {
                writeln!(out, "There is no answer, since one of the two names matches nothing.")
            }
            Explanation::NoWay { reached, ends } => {
                say(out, format!("{} does not reach {}", self.source, self.store))?;
                if *reached == 0 {
                    return writeln!(out, "Its value is not stored anywhere.");
                }
                writeln!(out, "Its value gets to {}, and no further than:", count(*reached, "store"))?;
                ends.iter().take(MAX_ENDS).try_for_each(|&end| mark(out, end, self.name(end)))?;
                match ends.len().saturating_sub(MAX_ENDS) {
                    0 => Ok(()),
                    more => writeln!(out, "and {more} more, which `--format json` lists"),
                }
            }
        }
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut report = json!({"schema": SCHEMA, "source": self.source, "store": self.store});
        match self.explanation {
            Explanation::Chain { links, witness } => {
                report["status"] = json!(if witness.is_some() { "confirmed" } else { "possible" });
                report["witness"] = json!(witness.as_deref().map(inputs_json));
                report["steps"] = links.iter().map(|link| self.link_json(link)).collect();
            }
            Explanation::Unknown => report["status"] = json!("unknown"),
            Explanation::NoWay { reached, ends } => {
                report["status"] = json!("unreachable");
                report["reached"] = json!(reached);
                report["ends"] = ends.iter().map(|&end| self.name(end)).collect();
            }
        }
        json_line(out, &report)
    }

    pub(crate) fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut dot = Dot::begin(out, &format!("{} to {}", self.source, self.store))?;
        let Explanation::Chain { links, .. } = self.explanation else { return dot.end() };
        for link in links {
            let mut vertex =
                |node: Node| dot.vertex(self.name(node), self.labels.get(node.value).kind, self.name(node));
            let (from, to) = (vertex(link.source)?, vertex(link.store)?);
            dot.edge(
                from,
                to,
                &format!(
                    " [label=\"{}\"]",
                    comma_separated(link.rules.iter().map(|(reason, _)| reason.words().0))
                ),
            )?;
        }
        dot.end()
    }

    fn link_json(&self, link: &Link) -> Json {
        let place = self.labels.get(link.store.value).place;
        let position = self.labels.position(place);
        let alias = link.alias.as_ref().map(|alias| {
            json!({"site": self.name(Node::of(alias.site)), "to_write": self.names(&alias.to_write), "to_read": self.names(&alias.to_read)})
        });
        json!({
            "source": self.name(link.source), "store": self.name(link.store),
            "file": self.labels.source(place).name(), "line": position.line, "column": position.column,
            "rules": link.rules.iter().map(|(reason, _)| reason.words().0).collect::<Vec<_>>(), "alias": alias,
        })
    }

    fn alias(&self, link: &Link, alias: &Alias) -> Vec<String> {
        let at = |value: Value| self.labels.position(self.labels.get(value).place);
        let site = self.name(Node::of(alias.site));
        let same = format!(
            "The write at {} and the read at {} may touch the same object, from {site}.",
            at(link.source.value),
            at(alias.read)
        );
        let ways = [("write", &alias.to_write), ("read", &alias.to_read)]
            .into_iter()
            .filter(|(_, way)| !way.is_empty());
        [same]
            .into_iter()
            .chain(
                ways.map(|(access, way)| {
                    format!("The {access} gets it through {}.", self.names(way).join(", "))
                }),
            )
            .collect()
    }

    fn names(&self, values: &[Value]) -> Vec<String> {
        values.iter().map(|&value| self.name(Node::of(value))).collect()
    }

    fn name(&self, node: Node) -> String {
        self.labels.name(node).to_string()
    }
}
