//! How finely a program is analysed. Every level is sound; a lower one merges more.

use crate::js::code::Code;

#[derive(Clone, Copy)]
pub(super) struct Precision {
    level: usize,
    /// How many values the program's templates have.
    size: usize,
    functions: usize,
}

struct Level {
    /// The largest program that starts here.
    max_size: usize,
    /// How many values all further frames of the program's functions may have.
    copies: usize,
    /// How many sites of one kind a value may hold.
    sites: u8,
    constants: u8,
    /// How many tuples may be derived, besides [`WORK_PER_VALUE`], before the next level is tried.
    work: usize,
}

const LEVELS: [Level; 4] = [
    Level { max_size: 5_000, copies: 200_000, sites: 64, constants: 16, work: 1_000_000 },
    Level { max_size: 100_000, copies: 150_000, sites: 24, constants: 8, work: 1_500_000 },
    Level { max_size: 400_000, copies: 50_000, sites: 8, constants: 4, work: 3_000_000 },
    Level { max_size: usize::MAX, copies: 0, sites: 3, constants: 2, work: usize::MAX / 2 },
];

const WORK_PER_VALUE: usize = 20;

impl Precision {
    pub(super) fn for_size(code: &Code) -> Self {
        let own = || code.functions.iter().filter(|function| !function.is_model);
        let size = own().map(|function| function.values.len()).sum();
        let level = LEVELS.iter().position(|level| size <= level.max_size).unwrap_or(LEVELS.len() - 1);
        Self { level, size, functions: own().count() }
    }

    pub(super) fn coarser(self) -> Option<Self> {
        (self.level + 1 < LEVELS.len()).then_some(Self { level: self.level + 1, ..self })
    }

    pub(super) fn copies(self) -> usize {
        LEVELS[self.level].copies
    }

    /// One function's part of [`Self::copies`]. Most need less, so each may have a few times its share.
    pub(super) fn copies_of_one(self) -> usize {
        (4 * self.copies() / self.functions.max(1)).min(self.copies() / 8)
    }

    /// How many values the frames of models may have before they are shared.
    pub(super) fn model_copies(self) -> usize {
        1_000_000 + 4 * self.size
    }

    pub(super) fn sites(self) -> u8 {
        LEVELS[self.level].sites
    }

    pub(super) fn constants(self) -> u8 {
        LEVELS[self.level].constants
    }

    pub(super) fn work(self) -> usize {
        LEVELS[self.level].work + WORK_PER_VALUE * self.size
    }
}
