//! A set of rows that only grows, with an index for each choice of columns that is searched by.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::constants::Id;

pub(super) type Row = SmallVec<[Id; 4]>;

#[derive(Default)]
pub(super) struct Table {
    pub(super) rows: IndexSet<Row, FxBuildHasher>,
    indexes: Vec<Index>,
}

/// Rows with the same key are chained from the newest to the oldest.
#[derive(Default)]
struct Index {
    columns: Vec<usize>,
    newest: FxHashMap<Row, u32>,
    older: Vec<Option<u32>>,
}

/// Goes through rows without borrowing the table, which may grow meanwhile.
pub(super) enum Cursor {
    All(Range<usize>),
    Chain { index: usize, next: Option<u32>, within: Range<usize> },
}

impl Table {
    /// The rows with numbers `within` the range that have `key` in `columns`.
    pub(super) fn search(&mut self, columns: &[usize], key: &Row, within: Range<usize>) -> Cursor {
        if columns.is_empty() {
            return Cursor::All(within);
        }
        if self.rows.first().is_none_or(|row| row.len() == columns.len()) {
            let found = self.rows.get_index_of(key).filter(|number| within.contains(number));
            return Cursor::All(found.map_or(0..0, |number| number..number + 1));
        }
        let number = self.indexes.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
            self.indexes.push(Index { columns: columns.to_vec(), ..Index::default() });
            self.indexes.len() - 1
        });
        let index = &mut self.indexes[number];
        for row in index.older.len()..within.end {
            let key = columns.iter().map(|&column| self.rows[row][column]).collect();
            index.older.push(index.newest.insert(key, row as u32));
        }
        Cursor::Chain { index: number, next: index.newest.get(key).copied(), within }
    }

    pub(super) fn advance(&self, cursor: &mut Cursor) -> Option<&Row> {
        match cursor {
            Cursor::All(rows) => rows.next().map(|row| &self.rows[row]),
            Cursor::Chain { index, next, within } => loop {
                let row = (*next)? as usize;
                *next = self.indexes[*index].older[row];
                if row < within.end {
                    return (row >= within.start).then(|| &self.rows[row]);
                }
            },
        }
    }
}
