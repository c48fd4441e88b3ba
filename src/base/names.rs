//! Interned names of variables and fields.

use indexmap::IndexSet;

super::id! {
    /// A name, as an index into [`Names`].
    Symbol
}

/// The hasher has a random seed, so that no choice of names makes parsing quadratic.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(IndexSet<Box<str>, foldhash::fast::RandomState>);

impl Names {
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol::new(self.0.insert_full(name.into()).0))
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get_index_of(name).map(Symbol::new)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<Symbol> for Names {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.0[symbol.index()]
    }
}
