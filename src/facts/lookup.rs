//! From the name that a user typed back to a node.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Kind, Labels, Node, Place, Value};
use crate::base::Symbol;
use crate::text::{Position, escape};

/// It narrows the search by the place in the name, so that the names of other nodes are never built.
pub(crate) struct Lookup<'l> {
    labels: &'l Labels,
    by_place: OnceCell<Vec<(Place, Value)>>,
    inputs: OnceCell<FxHashMap<Symbol, Value>>,
}

impl<'l> Lookup<'l> {
    pub(crate) fn new(labels: &'l Labels) -> Self {
        Self { labels, by_place: OnceCell::new(), inputs: OnceCell::new() }
    }

    /// The node or value with exactly this name.
    pub(crate) fn find(&self, name: &str) -> Option<Node> {
        let is_named = |node: &Node| self.labels.name(*node).to_string() == name;
        if let Some(inside) = name.strip_prefix('(').and_then(|name| name.strip_suffix(')')) {
            let number = inside.rsplit(' ').next()?.parse().unwrap_or(0);
            return (number < self.labels.len()).then(|| Node::of(Value::new(number))).filter(is_named);
        }
        if let Some(variable) = name.strip_suffix("@input") {
            return self.inputs().get(&self.labels.names.find(variable)?).map(|&input| Node::of(input));
        }
        // A field node is `SITE.field@PLACE`. Paths and field names may hold dots, so try each.
        let sites = name.match_indices('.').flat_map(|(dot, _)| self.ending(&name[..dot]));
        let sites: Vec<_> = sites.filter(|&site| self.labels.get(site).kind == Kind::Object).collect();
        let forms = |value| sites.iter().map(move |&site| Node::field(site, value)).chain([Node::of(value)]);
        self.ending(name).flat_map(forms).find(is_named).map(|node| self.labels.canonical(node))
    }

    /// The values at the place with which `name` ends.
    fn ending(&self, name: &str) -> impl Iterator<Item = Value> + use<'_, 'l> {
        let places = self.places(name).unwrap_or_default();
        places.into_iter().flat_map(|place| {
            let sorted = self.by_place.get_or_init(|| {
                let mut sorted: Vec<_> =
                    self.labels.originals().map(|(value, label)| (label.place, value)).collect();
                sorted.sort_unstable();
                sorted
            });
            let from = &sorted[sorted.partition_point(|&(other, _)| other < place)..];
            from.iter().take_while(move |&&(other, _)| other == place).map(|&(_, value)| value)
        })
    }

    fn places(&self, name: &str) -> Option<Vec<Place>> {
        let (rest, column) = name.rsplit_once(':')?;
        let (rest, line) = rest.rsplit_once([':', '@'])?;
        let position = Position { line: line.parse().ok()?, column: column.parse().ok()? };
        let files = self.labels.sources.iter().enumerate().filter(|(_, source)| {
            !self.labels.names_files || rest.ends_with(&*escape::terminal(source.name()))
        });
        Some(
            files
                .filter_map(|(file, source)| {
                    Some(Place { file: file as u32, offset: source.offset(position)? as u32 })
                })
                .collect(),
        )
    }

    fn inputs(&self) -> &FxHashMap<Symbol, Value> {
        self.inputs.get_or_init(|| {
            self.labels
                .iter()
                .filter(|(_, label)| label.kind == Kind::Input)
                .map(|(value, label)| (label.name, value))
                .collect()
        })
    }
}
