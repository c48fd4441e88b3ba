//! Why a check on the way to a sink was not enough.

use rustc_hash::FxHashMap;

use super::Question;
use super::checks::Attempt;
use super::fact::{ContentId, Context, Fact};
use super::program::Program;
use super::terms::Terms;
use crate::facts::{Kind, Value};
use crate::js::fields::UNNAMED;
use crate::policy::PatternId;

pub(crate) struct Weakness {
    /// The call that tests, escapes or decodes the value.
    pub(crate) call: Value,
    pub(crate) reason: String,
}

pub(super) struct Weaknesses<'w> {
    pub(super) program: &'w Program,
    pub(super) terms: &'w Terms,
    pub(super) question: &'w Question,
    pub(super) attempts: &'w FxHashMap<Value, Attempt>,
}

impl Weaknesses<'_> {
    /// The last check before the sink that was about its language. `way` goes from the sink back to the source.
    pub(super) fn on(&self, way: &[Fact], (sink, content): (PatternId, ContentId)) -> Option<Weakness> {
        let language = self.question.needs.get(&sink)?.language?;
        let harm = language.harm(&self.terms.content(Fact { content, ..*way.first()? }))?;
        way.iter()
            .take_while(|fact| self.program.labels[fact.value.index()].kind != Kind::Guess)
            .zip(&way[1..])
            .filter(|(after, _)| !after.is_backward)
            .find_map(|(&after, &before)| {
                let &Attempt { call, aim } = self.attempts.get(&after.value)?;
                let gained = self.terms.content(after).present() - self.terms.content(before).present();
                let verb = match [gained, aim].map(|chars| chars.meets(language.concerns())) {
                    [true, _] if harm.is_among(gained) => "brings back",
                    [_, true] => "leaves",
                    _ => return None,
                };
                Some(Weakness {
                    call,
                    reason: format!("`{}` {verb} {}, and {}.", self.name(call, way), harm.what, harm.place),
                })
            })
    }

    /// The callee as it is written. For a replacement, the helper that the way goes into and out of again.
    fn name(&self, call: Value, way: &[Fact]) -> &str {
        let (program, frame) = (self.program, self.program.frame_of(call));
        let is_inside = |fact: &Fact| program.frame_of(fact.value) == frame;
        let is_passed = !is_inside(&way[0])
            && way.iter().filter(|fact| is_inside(fact)).all(|fact| fact.context != Context::NONE);
        let (names, helper) = (&program.code.fields.names, program.view(frame).function);
        let written = &names[program.labels[call.index()].name];
        match written.rsplit('.').next().unwrap_or_default() {
            "replace" | "replaceAll" if is_passed && !helper.is_model && helper.name != UNNAMED => {
                &names[helper.name]
            }
            method @ ("replace" | "replaceAll") => method,
            method if written.starts_with('…') => method,
            _ => written,
        }
    }
}
