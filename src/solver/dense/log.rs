//! The rows of a relation, in the order of their arrival. Its old, delta and new rows are ranges of them.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use ascent::internal::RelIndexMerge;

use super::keys::{Column, Keys};
use super::limit::{MAX_TUPLES, spend, too_many_tuples};

/// The old, delta or new rows. All indexes of the relation read them here.
pub(crate) struct Version<Row, const RESUMABLE: bool> {
    pub(super) log: Rc<RefCell<Log<Row>>>,
    /// `None` for the one that stands for the whole log, before the rules start.
    rows: Option<Range<u32>>,
}

pub(super) struct Log<Row> {
    pub(super) rows: Keys<Row>,
    gate: Option<Gate<Row>>,
    may_repeat: bool,
    /// What this round has derived for the gate. A row can be here more than once.
    waiting: Vec<Row>,
}

/// Gets the new rows of a whole round, and leaves those that are to enter the relation.
type Gate<Row> = Box<dyn FnMut(&mut Vec<Row>)>;

/// The budget is looked at whenever a relation has grown by this many rows.
const ROWS_BETWEEN_CHECKS: usize = 4096;
/// About what the indexes and the growth of the log add to a row's own size.
const INDEX_BYTES: usize = 16;

impl<Row: Column, const R: bool> Version<Row, R> {
    /// From now on, each derived tuple goes through `gate`. Given ones do not.
    pub(crate) fn set_gate(&self, gate: impl FnMut(&mut Vec<Row>) + 'static) {
        self.log.borrow_mut().gate = Some(Box::new(gate));
    }

    /// Adds derived rows without a search for them. A rule that derives a row again and again would never end.
    pub(crate) fn allow_repeats(&self, may_repeat: bool) {
        self.log.borrow_mut().may_repeat = may_repeat;
    }

    pub(crate) fn give(&self, rows: Vec<Row>) {
        self.log.borrow_mut().rows.add_all_unseen(rows);
    }

    #[inline]
    pub(super) fn rows(&self) -> Range<u32> {
        self.rows.clone().unwrap_or_else(|| 0..self.end())
    }

    pub(super) fn scan(&self) -> Scan<'_, Row> {
        Scan { log: &self.log, rows: self.rows() }
    }

    /// Adds a derived row, and tells whether it is new.
    #[inline(never)]
    pub(super) fn insert(&self, row: &Row) -> bool {
        let log = &mut *self.log.borrow_mut();
        let number = if log.may_repeat {
            log.rows.add_unseen(*row);
            log.rows.len()
        } else {
            let Err(chain_is_full) = log.rows.find(row) else { return false };
            if log.gate.is_some() {
                log.waiting.push(*row);
                log.waiting.len()
            } else {
                log.rows.add(*row, chain_is_full) as usize + 1
            }
        };
        if number.is_multiple_of(ROWS_BETWEEN_CHECKS) {
            Self::check(number, if log.gate.is_some() { 0 } else { ROWS_BETWEEN_CHECKS });
        }
        true
    }

    #[inline(never)]
    fn pass_gate(&self) {
        let log = &mut *self.log.borrow_mut();
        let Some(gate) = log.gate.as_mut().filter(|_| !log.waiting.is_empty()) else { return };
        gate(&mut log.waiting);
        let before = log.rows.len();
        log.waiting.drain(..).for_each(|row| _ = log.rows.intern(row));
        let checks = log.rows.len() / ROWS_BETWEEN_CHECKS - before / ROWS_BETWEEN_CHECKS;
        if checks > 0 {
            Self::check(log.rows.len(), checks * ROWS_BETWEEN_CHECKS);
        }
    }

    #[cold]
    fn check(rows: usize, new_rows: usize) {
        if rows > MAX_TUPLES {
            too_many_tuples();
        }
        spend(new_rows * (size_of::<Row>() + INDEX_BYTES));
    }

    #[inline]
    fn end(&self) -> u32 {
        self.log.borrow().rows.len() as u32
    }
}

impl<Row: Column, const RESUMABLE: bool> RelIndexMerge for Version<Row, RESUMABLE> {
    #[inline(never)]
    fn init(new: &mut Self, delta: &mut Self, total: &mut Self) {
        let settled = if RESUMABLE { delta.rows.as_ref().map_or(0, |rows| rows.end) } else { 0 };
        delta.rows = Some(settled..delta.end());
        *total = Self { log: delta.log.clone(), rows: Some(0..settled) };
        *new = Self { log: delta.log.clone(), rows: None };
    }

    #[inline]
    fn merge_delta_to_total_new_to_delta(new: &mut Self, delta: &mut Self, total: &mut Self) {
        new.pass_gate();
        let settled = delta.rows().end;
        total.rows = Some(0..settled);
        delta.rows = Some(settled..new.end());
    }

    fn move_index_contents(_: &mut Self, _: &mut Self) {
        unreachable!("versions share their rows, and only their ranges move")
    }
}

impl<Row, const R: bool> Default for Version<Row, R> {
    #[inline(never)]
    fn default() -> Self {
        Self {
            log: Rc::new(RefCell::new(Log {
                rows: Keys::default(),
                gate: None,
                may_repeat: false,
                waiting: Vec::new(),
            })),
            rows: None,
        }
    }
}

/// The log can grow while this is under way.
pub(crate) struct Scan<'a, Row> {
    log: &'a RefCell<Log<Row>>,
    rows: Range<u32>,
}

impl<Row: Column> Iterator for Scan<'_, Row> {
    type Item = Row;

    #[inline]
    fn next(&mut self) -> Option<Row> {
        self.rows.next().map(|number| self.log.borrow().rows.get(number))
    }
}
