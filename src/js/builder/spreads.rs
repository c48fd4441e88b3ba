//! Spreads, rests and other copies of whole arrays and objects. The first elements keep their places.

use super::{Argument, Builder};
use crate::base::Symbol;
use crate::facts::Kind;
use crate::js::code::{CallSite, Conversion, Mirror, Operand, Shape, Slot};
use crate::js::fields::{self, POSITIONS, UNNAMED};

impl Builder {
    /// An array of the arguments from `start` on. It is filled when the function is entered.
    pub(in crate::js) fn rest(&mut self, start: usize) -> Operand {
        let array = self.allocate_at_entry(Shape::Array(0));
        let near = (0..POSITIONS).map(|index| (start + usize::from(index), fields::position(index)));
        let near = near.filter(|&(position, _)| position < usize::from(Slot::MAX_POSITION));
        let near = near.map(|(position, field)| (Slot::Only(position as u16), field));
        let later = (start + usize::from(POSITIONS)).min(Slot::MAX_POSITION.into());
        for (slot, field) in near.chain([(Slot::From(later as u16), fields::INDEX)]) {
            let (parameter, write) = (self.parameter(slot), self.value(Kind::Field, field));
            self.function.writes.push(([write, array, parameter], field));
        }
        array
    }

    pub(in crate::js) fn mirror(&mut self, from: Operand, to: Operand, how: Mirror) {
        let (shift, model) = match how {
            Mirror::Fields(except) => {
                let copy = self.event(Kind::Field, fields::ANY, Shape::None);
                self.function.mirrors.push(([copy, from, to], except));
                return self.note_key(to, from);
            }
            Mirror::Elements(shift) => (shift, None),
            Mirror::Awaited => (0, None),
            Mirror::Through(path) => {
                let model = self.join();
                self.function.named.push((model, path));
                (0, Some(model))
            }
        };
        for (index, element) in self.places_in(from) {
            let field = match index.map(|index| u16::try_from(i32::from(index) + i32::from(shift))) {
                Some(Err(_)) => continue,
                Some(Ok(moved)) if moved < POSITIONS => fields::position(moved),
                _ => fields::INDEX,
            };
            let through = |model| {
                let arguments = [Argument::Plain(element)];
                self.call(UNNAMED, CallSite::default(), [model, Operand::NOTHING], &arguments)
            };
            let value = model.map_or(element, through);
            let value = if how == Mirror::Awaited { self.fulfilled(value) } else { value };
            self.write(to, field, value);
            self.weaken_last_step();
        }
    }

    /// `to[pair[0]] = pair[1]`
    pub(in crate::js) fn write_pair(&mut self, pair: Operand, to: Operand) {
        let [key, value] = [0, 1].map(|index| self.read(pair, fields::position(index)));
        self.write_keyed(to, key, value);
    }

    /// The same for each pair of a list. Each is read on its own, so that keys keep their values.
    pub(in crate::js) fn write_entries(&mut self, list: Operand, to: Operand) {
        for (_, pair) in self.places_in(list) {
            self.write_pair(pair, to);
        }
    }

    /// Passes the elements of `array` as the arguments from `start` on.
    pub(super) fn spread(&mut self, array: Operand, call: Operand, start: u16) {
        for (index, element) in self.places_in(array) {
            self.pass(
                call,
                index.map_or(Slot::From(start), |index| Slot::at((start + index).into())),
                element,
            );
        }
    }

    /// The first elements by their indexes, and then all whose places are later or not known.
    fn places_in(&mut self, array: Operand) -> Vec<(Option<u16>, Operand)> {
        let mut places: Vec<_> =
            (0..POSITIONS).map(|index| (Some(index), self.pick(array, fields::position(index)))).collect();
        let later = self.read(array, fields::LATER);
        self.function.converts.push(([array, later], Conversion::Iterate));
        places.push((None, later));
        places
    }

    fn pick(&mut self, array: Operand, field: Symbol) -> Operand {
        let read = self.event(Kind::Read, field, Shape::None);
        self.function.picks.push(([read, array], field));
        read
    }
}
