//! A set of tuples that is searched through an array, so that tuples of near numbers are near in memory.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::table::{NONE, Table};
use crate::base::{Symbol, append};
use crate::facts::{Node, Order, Value};

/// Stands for a chain that has grown past [`MAX_CHAIN`] tuples, and has moved to a hash map.
const CROWDED: u32 = NONE - 1;
const MAX_CHAIN: usize = 10;

pub(crate) trait Column: Copy + Eq + Hash {
    /// Whether two values with the same anchor are the same.
    const IS_EXACT: bool = false;

    /// A small number, to index an array with.
    fn anchor(&self) -> usize {
        0
    }
}

/// Numbers keys in the order in which they arrive.
pub(super) struct Keys<K> {
    keys: Vec<K>,
    /// For each key, the one before it that has the same anchor. It catches up at the next search.
    before: Vec<u32>,
    newest: Table,
    crowded: FxHashMap<K, u32>,
}

impl<K: Column> Keys<K> {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(super) fn get(&self, number: u32) -> K {
        self.keys[number as usize]
    }

    pub(super) fn all(&self) -> &[K] {
        &self.keys
    }

    pub(super) fn into_all(self) -> Vec<K> {
        self.keys
    }

    /// The key's number, or else whether its chain is full.
    #[inline]
    pub(super) fn find(&mut self, key: &K) -> Result<u32, bool> {
        if self.before.len() < self.keys.len() {
            self.catch_up();
        }
        self.search(key)
    }

    /// Adds a key that [`Self::find`] did not find.
    #[inline]
    pub(super) fn add(&mut self, key: K, chain_is_full: bool) -> u32 {
        self.keys.push(key);
        self.link(key, chain_is_full)
    }

    /// Adds a key without looking for it. Most given relations are never searched by all their columns.
    pub(super) fn add_unseen(&mut self, key: K) {
        self.keys.push(key);
    }

    /// The same for many. The first ones are not copied.
    pub(super) fn add_all_unseen(&mut self, keys: Vec<K>) {
        append(&mut self.keys, keys);
    }

    pub(super) fn intern(&mut self, key: K) -> u32 {
        self.find(&key).unwrap_or_else(|chain_is_full| self.add(key, chain_is_full))
    }

    #[inline]
    fn search(&self, key: &K) -> Result<u32, bool> {
        let (mut number, mut length) = (self.newest.get(key.anchor()), 0);
        if number == CROWDED {
            return self.crowded.get(key).copied().ok_or(true);
        }
        while number != NONE {
            if self.keys[number as usize] == *key {
                return Ok(number);
            }
            (number, length) = (self.before[number as usize], length + 1);
        }
        Err(length >= MAX_CHAIN)
    }

    #[inline]
    fn link(&mut self, key: K, chain_is_full: bool) -> u32 {
        let number = self.before.len() as u32;
        let newest = if chain_is_full { CROWDED } else { number };
        self.before.push(self.newest.replace(key.anchor(), newest, self.keys.len()));
        if chain_is_full {
            self.move_to_map(number);
        }
        number
    }

    /// Moves a key, and the chain behind it.
    #[inline(never)]
    fn move_to_map(&mut self, mut number: u32) {
        while number < CROWDED {
            self.crowded.insert(self.keys[number as usize], number);
            number = self.before[number as usize];
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        while let Some(&key) = self.keys.get(self.before.len()) {
            match self.search(&key) {
                Ok(_) => self.before.push(NONE),
                Err(chain_is_full) => _ = self.link(key, chain_is_full),
            }
        }
    }
}

impl<K> Default for Keys<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), before: Vec::new(), newest: Table::default(), crowded: FxHashMap::default() }
    }
}

macro_rules! exact_columns {
    ($($type:ty: $column:pat => $anchor:expr),+) => {$(
        impl Column for $type {
            const IS_EXACT: bool = true;

            fn anchor(&self) -> usize {
                let $column = *self;
                $anchor
            }
        }
    )+};
}

exact_columns!(Value: value => value.index(), Symbol: name => name.index(), bool: flag => flag.into(), usize: number => number, (): () => 0);

impl Column for Order {}
impl Column for u8 {}
impl Column for u32 {}
impl Column for &str {}

impl Column for Node {
    fn anchor(&self) -> usize {
        self.value.index()
    }
}

macro_rules! tuples {
    ($(($($other:ident $index:tt),*)),+) => {$(
        impl<First: Column, $($other: Column),*> Column for (First, $($other),*) {
            const IS_EXACT: bool = First::IS_EXACT $(&& size_of::<$other>() == 0)*;

            /// A sum spreads the tuples even where one column is the same in most.
            fn anchor(&self) -> usize {
                let sum = self.0.anchor() $(+ self.$index.anchor())*;
                if Self::IS_EXACT { sum } else { sum / 2 }
            }
        }
    )+};
}

tuples!((), (B 1), (B 1, C 2), (B 1, C 2, D 3), (B 1, C 2, D 3, E 4));
