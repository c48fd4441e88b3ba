//! Rules can only name their own variables, so what they call on comes in as the one row of a relation.

use std::hash::{Hash, Hasher};

use super::Column;

pub(crate) struct Handle<'a, T>(pub(crate) &'a T);

impl<T> std::ops::Deref for Handle<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<T> Clone for Handle<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<'_, T> {}

impl<T> PartialEq for Handle<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Handle<'_, T> {}

impl<T> Hash for Handle<'_, T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> Column for Handle<'_, T> {}
