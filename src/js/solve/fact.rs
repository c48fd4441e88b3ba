//! What the rules in `rules/js/taint/` know at one value, and the ways to make the next fact from it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::time::Time;
use crate::base::id;
use crate::facts::{Field, Value};
use crate::js::code::{KeySet, Slot};
use crate::rules::js::content::{RuleSet, SchemaId};
use crate::solver::dense::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub(super) value: Value,
    pub(super) path: Path,
    pub(super) context: Context,
    /// The rules for which no sanitizer has cleaned it.
    pub(super) rules: RuleSet,
    /// What the client can still put there, and what is known about the members of that.
    pub(super) content: ContentId,
    pub(super) schema: SchemaId,
    /// When the taint gets into the object, or into the variable.
    pub(super) since: Time,
    pub(super) key: Key,
    /// It is on its way from a write back to where the object came from.
    pub(super) is_backward: bool,
}

id! {
    /// The fields that lead from a value to what is tainted.
    Path
}

id! {
    /// A frame, and the fact with which it was entered.
    Context
}

id! {
    /// The number of a `Content`.
    ContentId
}

/// In `to[k] = f(from[k])`: the read, and the field that it has taken the taint from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(super) read: Value,
    pub(super) field: Field,
    /// If that is an unknown key, those that it is known not to be.
    pub(super) except: KeySet,
}

/// Where something goes to outside code: an argument of a call, a write, or what a callback returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub(super) event: Value,
    pub(super) slot: Slot,
}

impl Path {
    /// The value itself is tainted, and so is all that is read from it.
    pub(super) const WHOLE: Self = Self(0);
}

impl Context {
    /// The fact has not come in by a call, so it goes back to every caller.
    pub(super) const NONE: Self = Self(0);
}

impl ContentId {
    pub(super) const ANY: Self = Self(0);
}

impl Key {
    pub(super) const NONE: Self =
        Self { read: Value::CONSTANT, field: crate::js::fields::UNNAMED, except: KeySet(0) };

    pub(super) fn at(read: Value, field: Field, except: KeySet) -> Self {
        Self { read, field, except }
    }
}

impl Fact {
    pub(super) fn of_source(value: Value, rules: RuleSet) -> Self {
        Self {
            value,
            path: Path::WHOLE,
            context: Context::NONE,
            rules,
            content: ContentId::ANY,
            schema: SchemaId::ANY,
            since: Time::START,
            key: Key::NONE,
            is_backward: false,
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.path == Path::WHOLE
    }

    pub(super) fn at(self, value: Value) -> Self {
        Self { value, is_backward: false, ..self }
    }

    pub(super) fn back_at(self, value: Value) -> Self {
        Self { value, is_backward: true, ..self }
    }

    pub(super) fn with_path(self, path: Path) -> Self {
        Self { path, ..self }.loaded()
    }

    pub(super) fn whole(self) -> Self {
        self.with_path(Path::WHOLE)
    }

    pub(super) fn with_key(self, key: Key) -> Self {
        Self { key, ..self }
    }

    pub(super) fn in_context(self, context: Context) -> Self {
        Self { context, ..self }
    }

    /// `None` if no rule is left.
    pub(super) fn without(self, rules: RuleSet) -> Option<Self> {
        let rules = self.rules.difference(rules);
        (rules != RuleSet::NONE).then_some(Self { rules, ..self })
    }

    pub(super) fn after(self, write: Time) -> Self {
        Self { since: self.since.later(write), ..self }
    }

    pub(super) fn anytime(self) -> Self {
        Self { since: Time::ANY, ..self }
    }

    /// The fact in a variable that is assigned at this time. An object's contents keep their own.
    pub(super) fn stored(self, write: Time) -> Self {
        if self.is_whole() || write == Time::ANY { Self { since: write, ..self } } else { self }
    }

    /// A tainted value never changes, so it has no time.
    pub(super) fn loaded(self) -> Self {
        if self.is_whole() { Self { since: Time::START, ..self } } else { self }
    }

    /// The fact as a callee gets it, with nothing that is the caller's own.
    pub(super) fn entering(self, port: Value, is_backward: bool, since: Time) -> Self {
        Self { value: port, context: Context::NONE, since, key: Key::NONE, is_backward, ..self }.loaded()
    }

    /// The fact as the caller gets it back, from the call that `entered` went into.
    pub(super) fn returning(self, value: Value, entered: &Self, call: Time) -> Self {
        let since = if self.since == Time::LATE { entered.since } else { self.leaving(value, call).since };
        Self { value, context: entered.context, since, key: entered.key, ..self }.loaded()
    }

    /// The fact as any caller gets it.
    pub(super) fn leaving(self, value: Value, call: Time) -> Self {
        let since = if [Time::ANY, Time::LATE].contains(&self.since) { Time::ANY } else { call };
        Self { value, since, key: Key::NONE, ..self }.loaded()
    }
}

impl Column for Fact {
    /// A few values have most of the facts, so the value's own number would make long chains. With this many
    /// bits, a search seldom has to look at a row.
    fn anchor(&self) -> usize {
        const BITS: u32 = 30;
        (FxBuildHasher.hash_one(self) >> (u64::BITS - BITS)) as usize
    }
}

impl Column for Key {}
impl Column for Spot {}
