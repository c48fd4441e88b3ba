//! Strings that are made of other values.

use super::Builder;
use crate::facts::Kind;
use crate::js::checks::{Piece, Rewriting, Text};
use crate::js::code::{Conversion, Filter, Operand, Shape};
use crate::js::fields::UNNAMED;

impl Builder {
    /// The value as a string.
    pub(in crate::js) fn text(&mut self, value: Operand) -> Operand {
        if value.local_index().is_none() {
            return Operand::TEXT;
        }
        let text = self.made_of([value]);
        self.copy(Operand::TEXT, text);
        text
    }

    pub(in crate::js) fn joined(&mut self, pieces: Vec<Piece>) -> Operand {
        let values = pieces
            .iter()
            .filter_map(|piece| if let Piece::Value(value) = piece { Some(*value) } else { None });
        let text = self.made_of(values);
        self.copy(Operand::TEXT, text);
        self.function.texts.push((text, Text::Joined(pieces.into())));
        text
    }

    pub(in crate::js) fn rewritten(&mut self, value: Operand, how: Rewriting) -> Operand {
        let text = self.text(value);
        self.function.texts.extend((text != Operand::TEXT).then_some((text, Text::Rewritten(value, how))));
        text
    }

    /// The result of `+`.
    pub(in crate::js) fn sum(&mut self, operands: [Operand; 2]) -> Operand {
        let sum = self.made_of(operands);
        operands.into_iter().for_each(|operand| self.filter(operand, sum, Filter::Sum));
        self.function.texts.push((sum, Text::Joined(operands.map(Piece::Value).into())));
        sum
    }

    fn made_of(&mut self, parts: impl IntoIterator<Item = Operand>) -> Operand {
        let result = self.event(Kind::Operation, UNNAMED, Shape::None);
        let own = parts.into_iter().filter(|part| part.local_index().is_some());
        self.function.converts.extend(own.map(|part| ([part, result], Conversion::Text)));
        result
    }
}
