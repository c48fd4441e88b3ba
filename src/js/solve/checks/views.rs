//! What a template leaves of its data: all of what it prints as it is, and no markup of the rest.

use super::Judge;
use crate::facts::Value;
use crate::js::checks::Check;
use crate::js::views::{Chain, ELEMENT};
use crate::rules::js::content::{Chars, Limit, SchemaId};

impl Judge<'_> {
    /// `operand` is the template's text, or the name of a view.
    pub(super) fn template(&mut self, check: Check, operand: Value) -> SchemaId {
        let escaped = self.schemas.limited(Limit::without(Chars::of("<>\"'")));
        let constants: Option<Vec<_>> = self
            .graph
            .sites(operand)
            .iter()
            .map(|&site| self.program.constant(site).map(str::to_owned))
            .collect();
        let texts = constants.filter(|all| !all.is_empty()).or_else(|| Some(vec![self.exact_text(operand)?]));
        let mut whole = escaped;
        self.current.has_unread_template |= texts.is_none();
        for text in texts.unwrap_or_default() {
            let key = (text, check == Check::Rendered);
            if !self.printed.contains_key(&key) {
                let chains = if key.1 {
                    self.views.printed_by_view(&key.0)
                } else {
                    Some(self.views.printed_by(&key.0, check == Check::PrintedByPug))
                };
                let schema = chains.map(|chains| {
                    chains.iter().fold(escaped, |all, chain| self.with_raw(all, chain, escaped))
                });
                self.printed.insert(key.clone(), schema);
            }
            match self.printed[&key] {
                Some(schema) => whole = self.schemas.either(whole, schema),
                None => self.current.has_unread_template = true,
            }
        }
        whole
    }

    fn with_raw(&mut self, all: SchemaId, chain: &Chain, escaped: SchemaId) -> SchemaId {
        let one = chain.iter().rfold(SchemaId::ANY, |inner, name| {
            match self.program.code.fields.names.find(name) {
                Some(field) if name != ELEMENT => self.schemas.object(escaped, vec![(field, inner)], escaped),
                // A name that the program does not have can only be in an object of the client's.
                _ if name == ELEMENT => self.schemas.object(escaped, Vec::new(), inner),
                _ => self.schemas.object(escaped, vec![(Default::default(), inner)], escaped),
            }
        });
        self.schemas.either(all, one)
    }
}
