//! Tests, and the values that they leave.

use super::Builder;
use crate::js::checks::{Test, TestId, Verdict};
use crate::js::code::{Filter, Operand, Slot};
use crate::js::fields;

/// How many parts of a test are searched for what the program has written.
const MAX_SEARCH: usize = 64;

impl Builder {
    pub(in crate::js) fn test(&mut self, test: Test) -> TestId {
        self.function.tests.push(test);
        TestId::new(self.function.tests.len())
    }

    /// The test that a call has come to this verdict on one of its arguments.
    pub(in crate::js) fn verdict_on(&mut self, call: Operand, slot: Slot, verdict: Verdict) -> TestId {
        let result = self.test(Test::Outcome(verdict));
        self.test(Test::Through { call, slot, is_awaited: true, result })
    }

    /// A test that is made from another, unless that shows nothing.
    pub(in crate::js) fn around(&mut self, inner: TestId, make: impl FnOnce(TestId) -> Test) -> TestId {
        if inner == TestId::NONE { inner } else { self.test(make(inner)) }
    }

    pub(in crate::js) fn both(&mut self, first: TestId, second: TestId) -> TestId {
        match (first, second) {
            (TestId::NONE, only) | (only, TestId::NONE) => only,
            _ => self.test(Test::Both(first, second)),
        }
    }

    pub(in crate::js) fn one_of(&mut self, first: TestId, second: TestId) -> TestId {
        let adds_to =
            |more, less| matches!(self.function.test(more), Some(Test::Both(earlier, _)) if earlier == less);
        match (first, second) {
            (TestId::NONE, _) | (_, TestId::NONE) => TestId::NONE,
            _ if first == second || adds_to(second, first) => first,
            _ if adds_to(first, second) => second,
            _ => self.test(Test::Either(first, second)),
        }
    }

    /// Whether the last that the test shows is that the value has nothing of a client's.
    pub(in crate::js) fn is_harmless(&self, test: TestId) -> bool {
        match self.function.test(test) {
            Some(Test::Both(first, last)) => {
                self.is_harmless(last) || self.function.test(first) == Some(Test::Harmless)
            }
            test => matches!(test, Some(Test::Harmless | Test::Falsy)),
        }
    }

    /// The value, as far as it can pass the test.
    pub(in crate::js) fn checked(&mut self, value: Operand, test: TestId) -> Operand {
        if test == TestId::NONE || value.local_index().is_none() {
            return value;
        }
        if let Some(&known) = self.checked.get(&(value, test)) {
            return known;
        }
        let filter = if self.is_harmless(test) { Filter::All } else { Filter::Checked(test) };
        let mut checked = self.another_name(value, filter);
        let written = self.written_in(test);
        if !written.is_empty() {
            let again = self.read_again_as_written(value);
            checked = self.operation(checked);
            written.into_iter().chain([again]).for_each(|own| self.derive(own, checked));
        }
        self.checked.insert((value, test), checked);
        checked
    }

    pub(in crate::js) fn mentions_a_write(&self, test: TestId) -> bool {
        !self.written_in(test).is_empty()
    }

    /// The taint of a table's keys, and none of its objects.
    pub(in crate::js) fn taint_of_keys(&mut self, table: Operand) -> Operand {
        let (keys, written) = (self.operation(Operand::NOTHING), self.read(table, fields::KEYS));
        self.derive(table, keys);
        self.derive(written, keys);
        keys
    }

    /// The values that the test says may have been assigned. One of the function around is `NOTHING` here.
    fn written_in(&self, test: TestId) -> Vec<Operand> {
        let (mut pending, mut written) = (vec![test], Vec::new());
        for _ in 0..MAX_SEARCH {
            match pending.pop().map(|test| self.function.test(test)) {
                None => return written,
                Some(Some(Test::Both(first, second) | Test::Either(first, second))) => {
                    pending.extend([first, second])
                }
                Some(Some(Test::Written(value))) => written.push(value),
                Some(_) => {}
            }
        }
        written.push(Operand::NOTHING);
        written
    }

    fn another_name(&mut self, value: Operand, filter: Filter) -> Operand {
        let name = self.operation(Operand::NOTHING);
        self.filter(value, name, filter);
        self.origins.insert(name, self.origin(value));
        name
    }

    /// What the program itself has written to the member that was just read.
    fn read_again_as_written(&mut self, read: Operand) -> Operand {
        let mut latest = self.function.reads.iter().rev().take(MAX_SEARCH);
        let Some(&([_, base], field)) = latest.find(|([known, _], _)| *known == read) else { return read };
        let untainted = self.another_name(base, Filter::All);
        let again = self.read(untainted, field);
        self.function.own_reads.push(again);
        again
    }
}
