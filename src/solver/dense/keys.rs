//! A set of tuples that is searched through an array, by the first column.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::Symbol;
use crate::facts::{Node, Order, Value};

/// Marks the end of a chain of rows.
pub(super) const NONE: u32 = u32::MAX;

/// Beyond this many tuples with one first column, the others go into a hash map.
const MAX_CHAIN: usize = 6;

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
    newest: Vec<u32>,
    crowded: FxHashMap<K, u32>,
}

impl<K: Column> Keys<K> {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(super) fn get(&self, number: u32) -> K {
        self.keys[number as usize]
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

    pub(super) fn intern(&mut self, key: K) -> u32 {
        self.find(&key).unwrap_or_else(|chain_is_full| self.add(key, chain_is_full))
    }

    #[inline]
    fn search(&self, key: &K) -> Result<u32, bool> {
        let (mut number, mut length) = (self.newest.get(key.anchor()).copied().unwrap_or(NONE), 0);
        while number != NONE {
            if self.keys[number as usize] == *key {
                return Ok(number);
            }
            (number, length) = (self.before[number as usize], length + 1);
        }
        if length < MAX_CHAIN { Err(false) } else { self.crowded.get(key).copied().ok_or(true) }
    }

    #[inline]
    fn link(&mut self, key: K, chain_is_full: bool) -> u32 {
        let number = self.before.len() as u32;
        let before = if chain_is_full {
            self.crowded.insert(key, number);
            NONE
        } else {
            std::mem::replace(slot(&mut self.newest, key.anchor()), number)
        };
        self.before.push(before);
        number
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

/// An entry of a table that grows as needed.
#[inline]
pub(super) fn slot(table: &mut Vec<u32>, index: usize) -> &mut u32 {
    if index >= table.len() {
        table.resize((index + 1).max(table.len() + table.len() / 8), NONE);
    }
    &mut table[index]
}

impl<K> Default for Keys<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), before: Vec::new(), newest: Vec::new(), crowded: FxHashMap::default() }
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

exact_columns!(Value: value => value.index(), Symbol: name => name.index(), bool: flag => flag.into(), (): () => 0);

impl Column for Order {}

impl Column for Node {
    fn anchor(&self) -> usize {
        self.value.index()
    }
}

macro_rules! tuples {
    ($(($($other:ident),*)),+) => {$(
        impl<First: Column, $($other: Copy + Eq + Hash),*> Column for (First, $($other),*) {
            const IS_EXACT: bool = First::IS_EXACT $(&& size_of::<$other>() == 0)*;

            fn anchor(&self) -> usize {
                self.0.anchor()
            }
        }
    )+};
}

tuples!((), (B), (B, C), (B, C, D), (B, C, D, E));
