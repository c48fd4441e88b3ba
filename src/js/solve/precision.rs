//! How finely a program is analysed. It starts at the finest level, and goes down while the work explodes.
//!
//! Every level is sound, and so is any mixture: a lower one only merges more.

use crate::js::code::Code;

#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub(super) level: Level,
    rank: usize,
    /// How many values and functions the program's templates have.
    size: usize,
    functions: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// How many values all further frames of the program's functions may have.
    pub(super) copies: usize,
    /// How many sites of one kind a value may hold.
    pub(super) sites: u8,
    pub(super) constants: u8,
    /// Whether a site that was pooled anywhere is replaced by the pool everywhere from then on.
    pub(super) is_eager: bool,
    /// Ordinary programs need two or three tuples for each value. Far more means that all objects are
    /// spreading everywhere, and then the next level gives much the same answer much sooner.
    tuples_per_value: usize,
}

const LEVELS: [Level; 3] = [
    Level { copies: 100_000, sites: 40, constants: 16, is_eager: false, tuples_per_value: 4 },
    Level { copies: 20_000, sites: 6, constants: 4, is_eager: true, tuples_per_value: 6 },
    Level { copies: 0, sites: 2, constants: 2, is_eager: true, tuples_per_value: 0 },
];
const FREE_TUPLES: usize = 40_000;

fn env(n: &str) -> Option<usize> {
    std::env::var(n).ok().map(|l| l.parse().unwrap())
}
fn level(rank: usize) -> Level {
    let l = LEVELS[rank];
    let e = |n: &str, d: usize| env(&format!("{n}{rank}")).unwrap_or(d);
    if env("DBG").is_some() {
        eprintln!("level {rank}");
    }
    Level {
        copies: e("C", l.copies),
        sites: e("K", l.sites.into()) as u8,
        constants: e("S", l.constants.into()) as u8,
        is_eager: e("E", l.is_eager.into()) > 0,
        tuples_per_value: e("P", l.tuples_per_value),
    }
}

impl Precision {
    pub(super) fn new(code: &Code, is_coarse: bool) -> Self {
        let rank = if is_coarse { LEVELS.len() - 1 } else { 0 };
        let own = || code.functions.iter().filter(|function| !function.is_model);
        Self {
            level: level(rank),
            rank,
            size: own().map(|function| function.values.len()).sum(),
            functions: own().count(),
        }
    }

    /// Goes down a level if so many tuples for so many values call for it.
    pub(super) fn adapt(&mut self, tuples: usize, values: usize) {
        if self.rank + 1 < LEVELS.len() && tuples > FREE_TUPLES + self.level.tuples_per_value * values {
            self.rank += 1;
            self.level = level(self.rank);
        }
    }

    /// One function's part of the copies. Most need less, so each may have a few times its share.
    pub(super) fn copies_of_one(self) -> usize {
        (env("SH").unwrap_or(4) * self.level.copies / self.functions.max(1)).min(self.level.copies / 8)
    }

    /// How many values the frames of models may have before they are shared.
    pub(super) fn model_copies(self) -> usize {
        1_000_000 + 4 * self.size
    }
}
