//! The index by all columns. It is the log itself, and what keeps a relation a set.

use std::iter::{Once, once};

use ascent::internal::{
    RelFullIndexRead, RelFullIndexWrite, RelIndexMerge, RelIndexRead, RelIndexReadAll, RelIndexWrite,
    ToRelIndex,
};

use super::keys::Column;
use super::log::{Scan, Version};

#[derive(Default)]
pub(crate) struct Unique;

pub(crate) struct View<'a, Row, const R: bool>(&'a Version<Row, R>);

impl<Row, const R: bool> ToRelIndex<Version<Row, R>> for Unique {
    type RelIndex<'a>
        = View<'a, Row, R>
    where
        Row: 'a;
    type RelIndexWrite<'a>
        = View<'a, Row, R>
    where
        Row: 'a;

    fn to_rel_index<'a>(&'a self, version: &'a Version<Row, R>) -> View<'a, Row, R> {
        View(version)
    }

    fn to_rel_index_write<'a>(&'a mut self, version: &'a mut Version<Row, R>) -> View<'a, Row, R> {
        View(version)
    }
}

impl<Row, const R: bool> RelIndexMerge for View<'_, Row, R> {
    fn move_index_contents(_: &mut Self, _: &mut Self) {}

    fn merge_delta_to_total_new_to_delta(_: &mut Self, _: &mut Self, _: &mut Self) {}
}

/// How given rows come in.
impl<Row: Column, const R: bool> RelIndexWrite for View<'_, Row, R> {
    type Key = Row;
    type Value = ();

    fn index_insert(&mut self, row: Row, (): ()) {
        self.0.log.borrow_mut().rows.add_unseen(row);
    }
}

/// How derived rows come in.
impl<Row: Column, const R: bool> RelFullIndexWrite for View<'_, Row, R> {
    type Key = Row;
    type Value = ();

    fn insert_if_not_present(&mut self, row: &Row, (): ()) -> bool {
        self.0.insert(row)
    }
}

impl<Row, const R: bool> RelFullIndexRead<'_> for View<'_, Row, R> {
    type Key = Row;

    /// Ascent asks this of the old and the delta rows just before it inserts. Inserting checks them all.
    fn contains_key(&self, _: &Row) -> bool {
        false
    }
}

impl<'a, Row: Column, const R: bool> RelIndexRead<'a> for View<'_, Row, R> {
    type Key = Row;
    type Value = ();
    type IteratorType = Once<()>;

    #[inline(never)]
    fn index_get(&'a self, row: &Row) -> Option<Once<()>> {
        let number = self.0.log.borrow_mut().rows.find(row).ok()?;
        self.0.rows().contains(&number).then(|| once(()))
    }

    fn len_estimate(&self) -> usize {
        self.0.rows().len()
    }

    fn is_empty(&self) -> bool {
        self.0.rows().is_empty()
    }
}

impl<'a, Row: Column + 'a, const R: bool> RelIndexReadAll<'a> for View<'_, Row, R> {
    type Key = Row;
    type Value = ();
    type ValueIteratorType = Once<()>;
    type AllIteratorType = std::iter::Zip<Scan<'a, Row>, std::iter::Repeat<Once<()>>>;

    fn iter_all(&'a self) -> Self::AllIteratorType {
        self.0.scan().zip(std::iter::repeat(once(())))
    }
}
