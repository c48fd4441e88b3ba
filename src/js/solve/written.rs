//! How a call is written in the text.

use super::program::Program;
use crate::facts::{Place, Value};

const MAX_KEY_BYTES: usize = 60;

impl Program {
    pub(super) fn callee(&self, call: Value) -> Option<Value> {
        let (view, call) = self.home_of(call)?;
        let ([_, callee], _) = view.function.calls[view.function.find_call(call)?];
        Some(view.at(callee))
    }

    /// A call that the program does not spell out has only its own place.
    pub(super) fn place_of_argument(&self, call: Value, position: u16) -> Place {
        let place = self.labels[call.index()].place;
        let written = self.call_site(call).map_or(&[][..], |site| &site.arguments);
        let offset = written.get(usize::from(position)).or(written.last());
        Place { offset: offset.map_or(place.offset, |&offset| offset), ..place }
    }

    /// The callee as it is written, with its first argument if that is a short string: `c.req.query("name")`.
    pub(super) fn call_with_key(&self, call: Value) -> String {
        let (label, code) = (self.labels[call.index()], &self.code);
        let first = self.call_site(call).and_then(|site| site.arguments.first());
        let key = first.and_then(|&offset| {
            let rest = code.sources[label.place.file as usize].text()[offset as usize..]
                .strip_prefix(['"', '\''])?;
            rest.split(['"', '\'']).next().filter(|key| key.len() <= MAX_KEY_BYTES)
        });
        format!(
            "{}({})",
            &code.fields.names[label.name],
            key.map_or(String::new(), |key| format!("\"{key}\""))
        )
    }
}
