//! The two kinds of index that Ascent asks for, as ranges of a shared log.
//!
//! Ascent calls these from hundreds of generated loops. Inlining them there takes minutes to compile.

use std::cell::RefCell;
use std::iter::{Once, once};
use std::ops::Range;
use std::rc::Rc;

use ascent::internal::{
    RelFullIndexRead, RelFullIndexWrite, RelIndexMerge, RelIndexRead, RelIndexReadAll, RelIndexWrite,
    ToRelIndex,
};

use super::keys::{Column, Keys, NONE, slot};
use super::limit::{MAX_TUPLES, stop};

/// Rows by some of their columns.
pub(crate) type Index<K, V, const RESUMABLE: bool> = Version<Chains<K, V>, RESUMABLE>;

/// Rows by all their columns. It is what keeps a relation a set.
pub(crate) type Unique<K, const RESUMABLE: bool> = Version<Set<K>, RESUMABLE>;

/// The old, delta or new rows of an index.
#[derive(Default)]
pub(crate) struct Version<L, const RESUMABLE: bool> {
    log: Rc<RefCell<L>>,
    /// `None` for the one that stands for the whole log, before the rules start.
    rows: Option<Range<u32>>,
}

pub(crate) trait Log: Default {
    type Key;
    type Value;

    fn len(&mut self) -> u32;
    fn row(&self, number: u32) -> (Self::Key, Self::Value);
    fn give(&mut self, key: Self::Key, value: Self::Value);
}

/// Rows with the same key are chained, newest first. Chains are only built once a key is looked up.
pub(crate) struct Chains<K, V> {
    rows: Vec<(K, V)>,
    older: Vec<u32>,
    newest: Vec<u32>,
    keys: Keys<K>,
}

/// Decides whether a new tuple may enter a relation.
type Gate<K> = Box<dyn FnMut(&K) -> bool>;

pub(crate) struct Set<K> {
    keys: Keys<K>,
    /// Given rows. Most are never looked up by all their columns, so they wait here.
    waiting: Vec<K>,
    gate: Option<Gate<K>>,
}

impl<K: Column, V: Copy> Chains<K, V> {
    #[inline]
    fn newest(&mut self, key: &K, end: u32) -> u32 {
        if self.older.len() < end as usize {
            self.link(end);
        }
        let chain = if K::IS_EXACT { Ok(key.anchor() as u32) } else { self.keys.find(key) };
        chain.ok().and_then(|chain| self.newest.get(chain as usize).copied()).unwrap_or(NONE)
    }

    #[inline(never)]
    fn link(&mut self, end: u32) {
        self.older.reserve(end as usize - self.older.len());
        for number in self.older.len()..end as usize {
            let key = self.rows[number].0;
            let chain = if K::IS_EXACT { key.anchor() } else { self.keys.intern(key) as usize };
            self.older.push(std::mem::replace(slot(&mut self.newest, chain), number as u32));
        }
    }
}

impl<K: Column> Set<K> {
    #[inline]
    fn keys(&mut self) -> &mut Keys<K> {
        if !self.waiting.is_empty() {
            for key in std::mem::take(&mut self.waiting) {
                self.keys.intern(key);
            }
        }
        &mut self.keys
    }
}

impl<K: Column, V: Copy> Log for Chains<K, V> {
    type Key = K;
    type Value = V;

    fn len(&mut self) -> u32 {
        self.rows.len() as u32
    }

    fn row(&self, number: u32) -> (K, V) {
        self.rows[number as usize]
    }

    fn give(&mut self, key: K, value: V) {
        self.rows.push((key, value));
    }
}

impl<K: Column> Log for Set<K> {
    type Key = K;
    type Value = ();

    fn len(&mut self) -> u32 {
        self.keys().len() as u32
    }

    fn row(&self, number: u32) -> (K, ()) {
        (self.keys.get(number), ())
    }

    fn give(&mut self, key: K, (): ()) {
        self.waiting.push(key);
    }
}

impl<L: Log, const R: bool> Version<L, R> {
    #[inline]
    fn rows(&self) -> Range<u32> {
        self.rows.clone().unwrap_or_else(|| self.all_rows())
    }

    #[inline(never)]
    fn all_rows(&self) -> Range<u32> {
        0..self.log.borrow_mut().len()
    }
}

impl<K, const R: bool> Unique<K, R> {
    /// From now on, a derived tuple is dropped unless `gate` lets it pass. Given ones always do.
    pub(crate) fn set_gate(&self, gate: impl FnMut(&K) -> bool + 'static) {
        self.log.borrow_mut().gate = Some(Box::new(gate));
    }
}

impl<L: Log, const RESUMABLE: bool> RelIndexMerge for Version<L, RESUMABLE> {
    #[inline(never)]
    fn init(new: &mut Self, delta: &mut Self, total: &mut Self) {
        let settled = if RESUMABLE { delta.rows.as_ref().map_or(0, |rows| rows.end) } else { 0 };
        let end = delta.log.borrow_mut().len();
        delta.rows = Some(settled..end);
        *total = Self { log: delta.log.clone(), rows: Some(0..settled) };
        *new = Self { log: delta.log.clone(), rows: None };
    }

    #[inline(never)]
    fn merge_delta_to_total_new_to_delta(new: &mut Self, delta: &mut Self, total: &mut Self) {
        let settled = delta.rows().end;
        total.rows = Some(0..settled);
        delta.rows = Some(settled..new.rows().end);
    }

    fn move_index_contents(_: &mut Self, _: &mut Self) {
        unreachable!("versions share their rows, and only their ranges move")
    }
}

impl<L: Log, const R: bool> RelIndexWrite for Version<L, R> {
    type Key = L::Key;
    type Value = L::Value;

    #[inline(never)]
    fn index_insert(&mut self, key: L::Key, value: L::Value) {
        self.log.borrow_mut().give(key, value);
    }
}

impl<K: Column, const R: bool> RelFullIndexWrite for Unique<K, R> {
    type Key = K;
    type Value = ();

    #[inline(never)]
    fn insert_if_not_present(&mut self, key: &K, (): ()) -> bool {
        let set = &mut *self.log.borrow_mut();
        let Err(chain_is_full) = set.keys.find(key) else { return false };
        if set.gate.as_mut().is_some_and(|gate| !gate(key)) {
            return false;
        }
        if set.keys.add(*key, chain_is_full) as usize >= MAX_TUPLES {
            stop(format!("a relation passed the limit of {MAX_TUPLES} tuples"));
        }
        true
    }
}

impl<K, const R: bool> RelFullIndexRead<'_> for Unique<K, R> {
    type Key = K;

    /// Ascent asks this of the old and the delta rows just before it inserts. Inserting checks them all.
    fn contains_key(&self, _: &K) -> bool {
        false
    }
}

impl<'a, K: Column + 'a, const R: bool> RelIndexRead<'a> for Unique<K, R> {
    type Key = K;
    type Value = ();
    type IteratorType = Once<()>;

    #[inline(never)]
    fn index_get(&'a self, key: &K) -> Option<Once<()>> {
        let number = self.log.borrow_mut().keys().find(key).ok()?;
        self.rows().contains(&number).then(|| once(()))
    }

    fn len_estimate(&self) -> usize {
        self.rows().len()
    }

    fn is_empty(&self) -> bool {
        self.rows().is_empty()
    }
}

impl<'a, K: Column + 'a, V: Copy + 'a, const R: bool> RelIndexRead<'a> for Index<K, V, R> {
    type Key = K;
    type Value = V;
    type IteratorType = Matches<'a, K, V>;

    #[inline(never)]
    fn index_get(&'a self, key: &K) -> Option<Matches<'a, K, V>> {
        let rows = self.rows();
        if rows.is_empty() {
            return None;
        }
        let mut chains = self.log.borrow_mut();
        let mut next = chains.newest(key, rows.end);
        while next != NONE && next >= rows.end {
            next = chains.older[next as usize];
        }
        (next != NONE && next >= rows.start).then_some(Matches {
            chains: &self.log,
            next,
            oldest: rows.start,
        })
    }

    fn len_estimate(&self) -> usize {
        self.rows().len()
    }

    fn is_empty(&self) -> bool {
        self.rows().is_empty()
    }
}

#[derive(Clone)]
pub(crate) struct Matches<'a, K, V> {
    chains: &'a RefCell<Chains<K, V>>,
    next: u32,
    oldest: u32,
}

impl<K, V: Copy> Iterator for Matches<'_, K, V> {
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        if self.next == NONE || self.next < self.oldest {
            return None;
        }
        let (chains, number) = (self.chains.borrow(), self.next as usize);
        self.next = chains.older[number];
        Some(chains.rows[number].1)
    }
}

impl<'a, L: Log + 'a, const R: bool> RelIndexReadAll<'a> for Version<L, R> {
    type Key = L::Key;
    type Value = L::Value;
    type ValueIteratorType = Once<L::Value>;
    type AllIteratorType = Scan<'a, L>;

    fn iter_all(&'a self) -> Scan<'a, L> {
        Scan { log: &self.log, rows: self.rows() }
    }
}

pub(crate) struct Scan<'a, L> {
    log: &'a RefCell<L>,
    rows: Range<u32>,
}

impl<L: Log> Iterator for Scan<'_, L> {
    type Item = (L::Key, Once<L::Value>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.log.borrow().row(self.rows.next()?);
        Some((key, once(value)))
    }
}

impl<L, const R: bool> ToRelIndex<()> for Version<L, R> {
    type RelIndex<'a>
        = &'a Self
    where
        L: 'a;
    type RelIndexWrite<'a>
        = &'a mut Self
    where
        L: 'a;

    fn to_rel_index<'a>(&'a self, (): &'a ()) -> &'a Self {
        self
    }

    fn to_rel_index_write<'a>(&'a mut self, (): &'a mut ()) -> &'a mut Self {
        self
    }
}

impl<K, V> Default for Chains<K, V> {
    fn default() -> Self {
        Self { rows: Vec::new(), older: Vec::new(), newest: Vec::new(), keys: Keys::default() }
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self { keys: Keys::default(), waiting: Vec::new(), gate: None }
    }
}
