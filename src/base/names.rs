//! Interned names of variables and fields.
//!
//! The table is our own because that of a large program is not in the cache. With a plain array, the processor can
//! wait for the slots of many names at once, and that is several times as quick as one after the other.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;

super::id! {
    /// A name, as an index into [`Names`].
    Symbol
}

const EMPTY: u32 = 0;
const FETCHED_AT_ONCE: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// All names, one after the other.
    text: String,
    ends: Vec<u32>,
    /// A power of two of slots, at most half full, for linear probing. The bits of a slot that can index the table are
    /// one more than a symbol, and the others are a part of its name's hash.
    slots: Vec<u32>,
    /// It has a random seed, so that no choice of names makes parsing quadratic.
    hasher: RandomState,
}

impl Names {
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        self.make_room(1);
        self.intern_hashed(name, self.hash(name))
    }

    pub(crate) fn intern_all<'n>(
        &mut self,
        mut names: impl ExactSizeIterator<Item = &'n str>,
    ) -> Vec<Symbol> {
        let (mut symbols, mut hashed) =
            (Vec::with_capacity(names.len()), Vec::with_capacity(FETCHED_AT_ONCE));
        while names.len() > 0 {
            hashed.extend(names.by_ref().take(FETCHED_AT_ONCE).map(|name| (name, self.hash(name))));
            self.make_room(hashed.len());
            self.fetch(hashed.iter().map(|&(_, hash)| hash));
            symbols.extend(hashed.drain(..).map(|(name, hash)| self.intern_hashed(name, hash)));
        }
        symbols
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        debug_assert!(self.slots.len() >= self.len(), "the table has been freed");
        if self.slots.is_empty() {
            None
        } else {
            self.search(self.hash(name), |known| known == name.as_bytes()).ok()
        }
    }

    /// Frees the table, for a caller that will only spell the symbols that it has.
    pub(crate) fn without_lookup(self) -> Self {
        Self { slots: Vec::new(), ..self }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    fn intern_hashed(&mut self, name: &str, hash: u32) -> Symbol {
        self.search(hash, |known| known == name.as_bytes()).unwrap_or_else(|free| {
            let symbol = Symbol::new(self.len());
            self.text += name;
            self.ends.push(u32::try_from(self.text.len()).expect("the input limits keep names within 4 GiB"));
            self.fill(free, symbol, hash);
            symbol
        })
    }

    /// The symbol of the name, or else the slot where it belongs.
    #[inline]
    fn search(&self, hash: u32, is_it: impl Fn(&[u8]) -> bool) -> Result<Symbol, usize> {
        let (mask, mut index) = (self.mask(), hash);
        loop {
            index &= mask;
            let slot = self.slots[index as usize];
            if slot == EMPTY {
                return Err(index as usize);
            }
            let symbol = Symbol((slot & mask) - 1);
            if slot & !mask == hash & !mask && is_it(&self.text.as_bytes()[self.place(symbol)]) {
                return Ok(symbol);
            }
            index += 1;
        }
    }

    fn make_room(&mut self, more: usize) {
        let wanted = 2 * (self.len() + more);
        if wanted <= self.slots.len() {
            return;
        }
        self.slots.clear();
        self.slots.resize(wanted.next_power_of_two(), EMPTY);
        let (mut symbols, mut hashed) = ((0..self.len()).map(Symbol::new), Vec::new());
        while symbols.len() > 0 {
            hashed.extend(
                symbols.by_ref().take(FETCHED_AT_ONCE).map(|symbol| (symbol, self.hash(&self[symbol]))),
            );
            self.fetch(hashed.iter().map(|&(_, hash)| hash));
            for (symbol, hash) in hashed.drain(..) {
                let free = self.search(hash, |_| false).expect_err("no name matches");
                self.fill(free, symbol, hash);
            }
        }
    }

    /// Brings their slots into the cache.
    fn fetch(&self, hashes: impl Iterator<Item = u32>) {
        std::hint::black_box(hashes.fold(0, |all, hash| all | self.slots[(hash & self.mask()) as usize]));
    }

    fn fill(&mut self, index: usize, symbol: Symbol, hash: u32) {
        self.slots[index] = hash & !self.mask() | (symbol.0 + 1);
    }

    fn mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    #[inline]
    fn place(&self, symbol: Symbol) -> Range<usize> {
        let start = symbol.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[symbol.index()] as usize
    }
}

impl std::ops::Index<Symbol> for Names {
    type Output = str;

    #[inline]
    fn index(&self, symbol: Symbol) -> &str {
        &self.text[self.place(symbol)]
    }
}

#[test]
fn names_keep_their_symbols_as_the_table_grows() {
    let (mut names, all) = (Names::default(), (0..1000).map(|number| format!("é{number}")));
    let symbols: Vec<_> = all.clone().map(|name| names.intern(&name)).collect();
    for (name, symbol) in all.zip(symbols) {
        assert_eq!((names.intern(&name), names.find(&name), &names[symbol]), (symbol, Some(symbol), &*name));
    }
    let again = ["é7", "new", "new", "é7"];
    assert_eq!(names.clone().intern_all(again.into_iter()), [7, 1000, 1000, 7].map(Symbol));
    assert_eq!((names.len(), names.find("é")), (1000, None));
}
