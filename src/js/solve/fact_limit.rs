//! How many facts one value may have in the taint rules. The limit acts on the value that reaches it, and on no other.

use std::rc::Rc;

use super::allowance::{Allowance, Rate};
use super::fact::{ContentId, Context, Fact};
use super::program::Program;
use super::terms::Terms;
use super::time::Time;
use crate::facts::Value;
use crate::js::fields::Class;
use crate::rules::js::cells;
use crate::rules::js::content::{RuleSet, SchemaId};

/// As many again may say that the value is tainted as a whole.
const MAX_FACTS: usize = 24;
/// How many facts a file may have before each of its values has room for only one.
const FACTS: Rate = Rate { least: 1_000, per_value: 1, most: 12_000 };

pub(super) struct FactLimit {
    terms: Rc<Terms>,
    /// By field: whether a value that is tainted as a whole is tainted there.
    is_public: Vec<bool>,
    values: Vec<Entry>,
    allowance: Allowance,
    pub(super) left_out: Vec<Value>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    payer: u32,
    facts: u16,
    /// The rules for which it is tainted as a whole, whoever calls its function.
    whole: RuleSet,
    /// What it has then.
    content: ContentId,
    schema: SchemaId,
    keeps_parts: bool,
}

impl FactLimit {
    pub(super) fn new(terms: Rc<Terms>, program: &Program) -> Self {
        let entry = |index| Entry { payer: program.payer(Value::new(index)), ..Entry::default() };
        let is_public = |(_, class)| {
            cells::PUBLIC.contains(&class) || matches!(class, Class::AnyKey | Class::AnyIndex | Class::Keys)
        };
        Self {
            terms,
            is_public: program.code.fields.classes().map(is_public).collect(),
            values: (0..program.labels.len()).map(entry).collect(),
            allowance: Allowance::new(&program.code, FACTS),
            left_out: Vec::new(),
        }
    }

    /// What the program writes into this value counts even if it is tainted as a whole, since a guard tells the two apart.
    pub(super) fn keep_parts(&mut self, value: Value) {
        self.values[value.index()].keeps_parts = true;
    }

    pub(super) fn is_tainted(&self, value: Value) -> bool {
        self.values[value.index()].facts > 0
    }

    /// Takes the new rows of `reached` from one round. A value gets all of its own, or only those that taint it as a whole.
    pub(super) fn admit(&mut self, rows: &mut Vec<(Value, Fact)>) {
        rows.retain(|(value, fact)| !self.is_implied(fact, self.values[value.index()]));
        rows.sort_unstable();
        rows.dedup();
        let mut kept = Vec::with_capacity(rows.len());
        for same in rows.chunk_by(|a, b| a.0 == b.0) {
            let (entry, before) = (&mut self.values[same[0].0.index()], kept.len());
            let wholes = same.iter().filter(|(_, fact)| fact.is_whole()).count();
            let room = if self.allowance.is_spent(entry.payer) { 1 } else { MAX_FACTS };
            let fits = |fact: &Fact| match usize::from(entry.facts) {
                known if known + same.len() <= room => true,
                known => fact.is_whole() && (fact.context == Context::NONE || known + wholes <= 2 * room),
            };
            kept.extend(same.iter().filter(|(_, fact)| fits(fact)));
            self.left_out.extend((kept.len() - before < same.len()).then_some(same[0].0));
            entry.facts = entry.facts.saturating_add((kept.len() - before) as u16);
            for &(value, fact) in same {
                let is_plain = fact
                    == Fact {
                        content: fact.content,
                        schema: fact.schema,
                        ..Fact::of_source(value, fact.rules)
                    };
                if is_plain && (entry.content, entry.schema) == (fact.content, fact.schema) {
                    entry.whole = entry.whole.union(fact.rules);
                } else if is_plain
                    && (entry.whole == RuleSet::NONE
                        || (fact.content, fact.schema) < (entry.content, entry.schema))
                {
                    (entry.whole, entry.content, entry.schema) = (fact.rules, fact.content, fact.schema);
                }
            }
        }
        kept.iter().for_each(|(value, _)| self.allowance.spend(self.values[value.index()].payer, 1));
        *rows = kept;
    }

    /// Whether the fact says nothing new about a value that is tainted as a whole. What was just written may.
    fn is_implied(&self, fact: &Fact, entry: Entry) -> bool {
        fact.without(entry.whole).is_none()
            && (fact.is_whole() || !entry.keeps_parts)
            && !fact.is_backward
            && [Time::START, Time::ANY].contains(&fact.since)
            && self.is_public[self.terms.first(fact.path).field.index()]
            && (entry.schema == SchemaId::ANY || entry.schema == fact.schema && fact.is_whole())
            && (entry.content == fact.content
                || self
                    .terms
                    .content(Fact { content: entry.content, ..*fact })
                    .covers(&self.terms.content(*fact)))
    }
}
