//! What tests have shown about variables and their members, at one point of a function.

use oxc_semantic::SymbolId;

use crate::base::Symbol;
use crate::js::builder::Builder;
use crate::js::checks::{Test, TestId};

pub(super) const MAX_FIELDS: usize = 5;
/// How many subjects something is known about at one point. The one that was tested first makes room.
const MAX_KNOWN: usize = 48;

/// A variable or `this`, and fields of it, as in `request.query.sort`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Subject {
    pub(super) root: Option<SymbolId>,
    length: usize,
    fields: [Symbol; MAX_FIELDS],
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Known(pub(super) Vec<(Subject, TestId)>);

impl Subject {
    pub(super) fn of(root: Option<SymbolId>) -> Self {
        Self { root, length: 0, fields: Default::default() }
    }

    pub(super) fn fields(&self) -> &[Symbol] {
        &self.fields[..self.length]
    }

    pub(super) fn member(mut self, field: Symbol) -> Option<Self> {
        *self.fields.get_mut(self.length)? = field;
        Some(Self { length: self.length + 1, ..self })
    }

    pub(super) fn split_last(mut self) -> Option<(Self, Symbol)> {
        self.length = self.length.checked_sub(1)?;
        let last = std::mem::take(&mut self.fields[self.length]);
        Some((self, last))
    }

    /// The fields that lead from `owner` to it.
    pub(super) fn below(&self, owner: &Self) -> Option<&[Symbol]> {
        self.fields().strip_prefix(owner.fields()).filter(|_| self.root == owner.root)
    }
}

impl Known {
    pub(super) fn get(&self, subject: &Subject) -> TestId {
        self.0.iter().find(|(known, _)| known == subject).map_or(TestId::NONE, |&(_, test)| test)
    }

    pub(super) fn set(&mut self, subject: Subject, test: TestId) {
        self.keep(|known| *known != subject);
        self.0.drain(..(self.0.len() + 1).saturating_sub(MAX_KNOWN));
        self.0.extend((test != TestId::NONE).then_some((subject, test)));
    }

    pub(super) fn keep(&mut self, is_kept: impl Fn(&Subject) -> bool) {
        self.0.retain(|(subject, _)| is_kept(subject));
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Subject, TestId)> {
        self.0.iter().copied()
    }

    /// What is known about the subject and about its members, as one test.
    pub(super) fn about(&self, subject: &Subject, builder: &mut Builder) -> TestId {
        self.0.iter().fold(TestId::NONE, |all, (known, test)| {
            let Some(fields) = known.below(subject) else { return all };
            let test = fields.iter().rfold(*test, |member, &field| builder.test(Test::Member(field, member)));
            builder.both(all, test)
        })
    }

    /// What is known on both of two ways. Where a value is empty, all its members are as good as tested.
    pub(super) fn or(&self, other: &Self, builder: &mut Builder) -> Self {
        let lacks = |known: &Self, subject: &Subject, builder: &Builder| {
            known.all().any(|(owner, test)| subject.below(&owner).is_some() && builder.is_harmless(test))
        };
        let mut both = Vec::new();
        for (subject, test) in self.all() {
            let theirs = other.get(&subject);
            let is_moot = theirs == TestId::NONE && lacks(other, &subject, builder);
            both.push((subject, if is_moot { test } else { builder.one_of(test, theirs) }));
        }
        both.extend(
            other
                .all()
                .filter(|(subject, _)| self.get(subject) == TestId::NONE && lacks(self, subject, builder)),
        );
        both.retain(|&(_, test)| test != TestId::NONE);
        Self(both)
    }
}
