//! The call graph, with indexes for looking up single values.

use crate::base::Groups;
use crate::facts::{Field, Kind, Site, Value};
use crate::js::code::{Operand, Shape, Slot};
use crate::js::solve::call_graph::CallGraph;
use crate::js::solve::program::{Frame, Origin, Program, View};
use crate::js::solve::sorts::Sort;

pub(in crate::js::solve) struct Graph {
    holds: Groups<Site>,
    contains: Groups<(Field, Site)>,
    mirrored: Groups<Site>,
    gathers: Groups<Site>,
    copied_from: Groups<Value>,
    enters: Groups<Frame>,
    frames: Groups<Frame>,
}

impl Graph {
    pub(in crate::js::solve) fn new(program: &Program, graph: &CallGraph) -> Self {
        fn by_first<T: Copy>(keys: usize, rows: &[(Value, T)]) -> Groups<T> {
            Groups::new(keys, rows.iter().map(|&(key, row)| (key.index(), row)))
        }
        let values = program.labels.len();
        let of_closure = |view: View<'_>| Some((view.closure()?.index(), view.frame));
        Self {
            holds: by_first(values, &graph.holds),
            contains: Groups::new(
                values,
                graph.contains.iter().map(|&(site, field, inner)| (site.index(), (field, inner))),
            ),
            mirrored: Groups::new(values, graph.mirrored.iter().map(|&(copy, site, _)| (copy.index(), site))),
            gathers: by_first(values, &graph.gathers),
            copied_from: Groups::new(values, graph.copies.iter().map(|&(from, to)| (to.index(), from))),
            enters: by_first(values, &graph.enters),
            frames: Groups::new(values, program.views().filter_map(of_closure)),
        }
    }

    pub(in crate::js::solve) fn sites(&self, value: Value) -> &[Site] {
        self.holds.get(value.index())
    }

    pub(in crate::js::solve) fn cells(&self, site: Site) -> &[(Field, Site)] {
        self.contains.get(site.index())
    }

    pub(super) fn in_field(&self, site: Site, field: Field) -> Vec<Site> {
        self.cells(site).iter().filter(|&&(own, _)| own == field).map(|&(_, inner)| inner).collect()
    }

    pub(super) fn has_inside(&self, object: Site, site: Site, depth: usize) -> bool {
        object == site
            || depth > 0
                && self.cells(object).iter().any(|&(_, inner)| self.has_inside(inner, site, depth - 1))
    }

    /// The objects that are spread into this one.
    pub(super) fn spread_into(&self, site: Site) -> &[Site] {
        self.mirrored.get(site.index())
    }

    pub(in crate::js::solve) fn wrapped_by(&self, site: Site) -> &[Site] {
        self.gathers.get(site.index())
    }

    pub(super) fn copied_into(&self, value: Value) -> &[Value] {
        self.copied_from.get(value.index())
    }

    pub(in crate::js::solve) fn entered_by(&self, call: Value) -> &[Frame] {
        self.enters.get(call.index())
    }

    pub(super) fn frames_of(&self, closure: Site) -> &[Frame] {
        self.frames.get(closure.index())
    }
}

impl Program {
    /// The frame that has the value, and its operand there.
    pub(in crate::js::solve) fn home_of(&self, value: Value) -> Option<(View<'_>, Operand)> {
        let view = (!self.is_shared(value)).then(|| self.view(self.frame_of(value)))?;
        let index = value
            .index()
            .checked_sub(view.info.first.index())
            .filter(|&index| index < view.function.values.len())?;
        Some((view, Operand::local(index)))
    }

    pub(in crate::js::solve) fn shape(&self, site: Site) -> Shape {
        let own = || {
            self.home_of(site)
                .and_then(|(view, operand)| Some(view.function.values[operand.local_index()?].1))
        };
        self.code.shared.get(site.index()).map(|&(_, shape)| shape).or_else(own).unwrap_or_default()
    }

    pub(in crate::js::solve) fn sort(&self, site: Site) -> Sort {
        self.limits.borrow().sort(site)
    }

    pub(in crate::js::solve) fn constant(&self, site: Site) -> Option<&str> {
        match self.code.shared.get(site.index())?.1 {
            Shape::Constant(key) => Some(self.code.fields.text(key)),
            Shape::LongText(index) => Some(&self.code.long_texts[index as usize]),
            _ => None,
        }
    }

    /// What the call is given, in the order of its text.
    pub(in crate::js::solve) fn arguments(&self, call: Value) -> Vec<(Slot, Value)> {
        let given = self.home_of(call).map(|(view, call)| {
            view.function.passed_to(call).iter().map(move |&([_, value], slot)| (slot, view.at(value)))
        });
        given.into_iter().flatten().collect()
    }

    pub(in crate::js::solve) fn argument(&self, call: Value, position: u16) -> Option<Value> {
        self.arguments(call).into_iter().find(|&(slot, _)| slot == Slot::At(position)).map(|(_, value)| value)
    }
}

impl View<'_> {
    pub(in crate::js::solve) fn closure(&self) -> Option<Site> {
        if let Origin::Shared(site) | Origin::Copy(site) = self.info.origin { Some(site) } else { None }
    }

    /// Whether it stands in for a function that has no model.
    pub(in crate::js::solve) fn is_guess(&self) -> bool {
        self.function.is_model && self.function.values.iter().any(|(label, _)| label.kind == Kind::Guess)
    }

    /// The call that it is the model for.
    pub(in crate::js::solve) fn modelled_call(&self) -> Option<Value> {
        if let Origin::Model(call) = self.info.origin { Some(call) } else { None }
    }
}
