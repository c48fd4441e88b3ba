//! The functions of the program, and the names by which a reader knows them.

use rustc_hash::FxHashMap;

use crate::base::Symbol;
use crate::facts::Place;
use crate::js::code::{Code, Function, FunctionId, Operand, Shape, Slot};
use crate::js::fields::{self, Class};

/// The offset of a module's body, which would otherwise share its place with a function on the first line.
pub(crate) const TOP_LEVEL: u32 = u32::MAX;

pub(super) struct Functions<'c> {
    code: &'c Code,
    /// For those that are not declared as a variable.
    given_names: FxHashMap<FunctionId, Symbol>,
}

impl<'c> Functions<'c> {
    pub(super) fn new(code: &'c Code) -> Self {
        let mut given_names = FxHashMap::default();
        for owner in code.functions.iter().filter(|function| !function.is_model) {
            let fields = owner.writes.iter().map(|&([.., value], field)| (value, field));
            let label = |write: Operand| Some(owner.values[write.local_index()?].0);
            let variables =
                owner.assigns.iter().filter_map(|&[value, write]| Some((value, label(write)?.name)));
            let is_a_name = |&(_, name): &(_, Symbol)| {
                matches!(code.fields.class(name), Class::Named | Class::Private)
                    && ![fields::UNNAMED, fields::EXPORTS, fields::DEFAULT].contains(&name)
            };
            for (value, name) in fields.chain(variables).filter(is_a_name) {
                if let Some(function) = closure(owner, value).or_else(|| wrapped(code, owner, value)) {
                    given_names.entry(function).or_insert(name);
                }
            }
        }
        Self { code, given_names }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Place, &'c str)> {
        let own = (0..self.code.functions.len()).map(FunctionId::new).filter(|&id| !self.code[id].is_model);
        own.map(|id| (self.place(id), self.name(id).unwrap_or("(anonymous)")))
    }

    pub(super) fn place(&self, function: FunctionId) -> Place {
        let place = self.code[function].place;
        if self.is_top_level(function) { Place { offset: TOP_LEVEL, ..place } } else { place }
    }

    pub(super) fn name(&self, function: FunctionId) -> Option<&'c str> {
        if self.is_top_level(function) {
            return Some("(top level)");
        }
        let declared = Some(self.code[function].name).filter(|&name| name != fields::UNNAMED);
        declared.or(self.given_names.get(&function).copied()).map(|name| &self.code.fields.names[name])
    }

    fn is_top_level(&self, function: FunctionId) -> bool {
        let module = self.code.modules.get(self.code[function].place.file as usize);
        module.is_some_and(|module| module.body == Some(function))
    }
}

fn closure(owner: &Function, value: Operand) -> Option<FunctionId> {
    if let Shape::Closure(function) = owner.values[value.local_index()?].1 { Some(function) } else { None }
}

/// In `const list = catchErrors(async () => …)`, the function is known as `list`. That of `users.map(…)` is not.
fn wrapped(code: &Code, owner: &Function, call: Operand) -> Option<FunctionId> {
    let is_plain = !code.fields.names[owner.values[call.local_index()?].0.name].contains('.');
    let first = owner.passed_to(call).iter().find(|(_, slot)| *slot == Slot::At(0));
    first.filter(|_| is_plain).and_then(|&([_, value], _)| closure(owner, value))
}
