//! Ascent's own relations, with a limit on their size.
//!
//! Ascent cannot be told to stop in the middle of a round, and one round can fill all memory. So the
//! index that takes each new tuple counts them, and unwinds out of the solver at the limit.

use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use ascent::internal::{RelFullIndexType, RelFullIndexWrite, RelIndexMerge, RelIndexWrite, ToRelIndex};
pub(crate) use ascent::rel::{rel, rel_codegen, rel_ind, rel_ind_common};

use crate::text::{Error, Result};

const MAX_TUPLES: usize = if cfg!(test) { 2_000_000 } else { 50_000_000 };

macro_rules! rel_full_ind {
    ($name:ident, $columns:ty, $indices:expr, ser, (), $key:ty, $value:ty) => {
        crate::solver::limit::Limited<$key>
    };
}
pub(crate) use rel_full_ind;

/// Runs a solver, and turns the limit into an error.
pub(super) fn limited(run: impl FnOnce()) -> Result<()> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|payload| match payload.downcast::<Full>() {
        Ok(_) => {
            Error::new(format!("the analysis stopped: a relation passed the limit of {MAX_TUPLES} tuples"))
        }
        Err(other) => resume_unwind(other),
    })
}

struct Full;

pub(crate) struct Limited<K>(RelFullIndexType<K, ()>);

impl<K> Limited<K> {
    fn check(&self) {
        if self.0.len() > MAX_TUPLES {
            resume_unwind(Box::new(Full));
        }
    }
}

impl<K> Default for Limited<K> {
    fn default() -> Self {
        Self(RelFullIndexType::default())
    }
}

impl<K: 'static> ToRelIndex<()> for Limited<K> {
    type RelIndex<'a> = &'a RelFullIndexType<K, ()>;
    type RelIndexWrite<'a> = &'a mut Self;

    fn to_rel_index<'a>(&'a self, (): &'a ()) -> Self::RelIndex<'a> {
        &self.0
    }

    fn to_rel_index_write<'a>(&'a mut self, (): &'a mut ()) -> &'a mut Self {
        self
    }
}

impl<K: Eq + Hash> RelIndexWrite for Limited<K> {
    type Key = K;
    type Value = ();

    fn index_insert(&mut self, key: K, (): ()) {
        self.0.insert(key, ());
    }
}

impl<K: Clone + Eq + Hash> RelFullIndexWrite for Limited<K> {
    type Key = K;
    type Value = ();

    fn insert_if_not_present(&mut self, key: &K, (): ()) -> bool {
        self.check();
        self.0.insert_if_not_present(key, ())
    }
}

impl<K: Eq + Hash> RelIndexMerge for Limited<K> {
    fn move_index_contents(from: &mut Self, to: &mut Self) {
        RelIndexMerge::move_index_contents(&mut from.0, &mut to.0);
        to.check();
    }
}
