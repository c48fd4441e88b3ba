//! The gate in front of `holds`. It sends sites to the pools of `rules/js/pools.rs`, and watches the budget.

use std::time::Instant;

use super::host::Host;
use super::pieces::Piece;
use super::precision::Precision;
use super::{Budget, Rules};
use crate::facts::{Kind, Label, Site, Value};
use crate::js::code::{Operand, Pool, Shape};
use crate::js::library::Move;
use crate::solver::dense::stop;

/// About what a value and a counted tuple take, with all that later stages build from them.
const BYTES_PER_VALUE: usize = 600;
const BYTES_PER_TUPLE: usize = 150;
const TUPLES_BETWEEN_CHECKS: usize = 4096;
/// A path joins a pool once it is in this many values that hold one.
const MAX_SPREAD: u8 = 48;

/// The sites that are counted together in a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Crowd {
    Pooled(Pool),
    Constants,
    Text,
    /// A value may hold any number of these, and nothing can be written to them.
    Immutable,
    /// The values that patterns go on from. They only join a pool when they follow one everywhere.
    Paths(Pool),
    /// The site that keeps what is written to a pool.
    Overlay,
}

pub(super) struct Gate {
    pub(super) precision: Precision,
    budget: Budget,
    values: Vec<Entry>,
    tuples: usize,
    /// How often a value has come to hold a pool.
    with_pools: usize,
    /// How many sites are [`Crowd::Paths`].
    paths: usize,
    /// The fine analysis was stopped, for the coarse one to take over.
    pub(super) has_given_up: bool,
    /// By [`Pool`]: the pool, and its overlay.
    pools: Vec<[Site; 2]>,
    hub: Value,
    /// What the rules are still to be told.
    substitutes: Vec<(Value, Site)>,
    members: Vec<(Site, Site, Site)>,
    /// The substitutes that they have been told.
    told: Vec<(Value, Site)>,
    /// The values that first sent each site to a pool, and the sites that frames share.
    pub(super) crowded: Vec<Value>,
}

#[derive(Clone, Copy)]
struct Entry {
    crowd: Crowd,
    is_pooled: bool,
    /// Several frames make their objects at this site.
    is_shared: bool,
    /// For a path: how many values hold it next to a pool.
    spread: u8,
    /// How many sites the value holds: for each pool, and constants.
    counts: [u8; 4],
}

/// Set in a count once the value holds the pool, or for constants any string.
const HAS_SUBSTITUTE: u8 = 0x80;
const CONSTANTS: usize = 3;

impl Gate {
    pub(super) fn new(precision: Precision, budget: Budget) -> Self {
        Self {
            precision,
            budget,
            values: Vec::new(),
            tuples: 0,
            with_pools: 0,
            paths: 0,
            has_given_up: false,
            pools: Vec::new(),
            hub: Value::CONSTANT,
            substitutes: Vec::new(),
            members: Vec::new(),
            told: Vec::new(),
            crowded: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, crowd: Crowd) {
        self.paths += usize::from(matches!(crowd, Crowd::Paths(_)));
        self.values.push(Entry { crowd, is_pooled: false, is_shared: false, spread: 0, counts: [0; 4] });
    }

    pub(super) fn admits(&mut self, value: Value, site: Site) -> bool {
        let Entry { crowd, is_pooled, spread, .. } = self.values[site.index()];
        let counts = self.values[value.index()].counts;
        let has_room = |index: usize, limit| counts[index] & !HAS_SUBSTITUTE < limit;
        let has_substitute = |index: usize| counts[index] & HAS_SUBSTITUTE > 0;
        let (index, fits) = match crowd {
            Crowd::Immutable | Crowd::Overlay => return self.counts(),
            Crowd::Text => return self.take_substitute(value, CONSTANTS),
            Crowd::Pooled(pool) if site == self.pools[pool as usize][0] => {
                return self.take_substitute(value, pool as usize);
            }
            Crowd::Constants => {
                (CONSTANTS, !has_substitute(CONSTANTS) && has_room(CONSTANTS, self.precision.constants))
            }
            Crowd::Pooled(pool) => {
                // A value that holds a pool need not hold its members. In the coarse analysis, only the object itself does.
                let is_covered =
                    is_pooled && (has_substitute(pool as usize) || self.precision.is_coarse && value != site);
                (pool as usize, !is_covered && has_room(pool as usize, self.precision.sites))
            }
            Crowd::Paths(pool) => {
                let is_in_crowd = (0..CONSTANTS).any(has_substitute);
                if !is_in_crowd || spread < MAX_SPREAD {
                    self.values[site.index()].spread += u8::from(is_in_crowd);
                    return self.counts();
                }
                (pool as usize, false)
            }
        };
        if fits {
            self.values[value.index()].counts[index] += 1;
            return self.counts();
        }
        self.turn_away(value, site, index);
        false
    }

    fn take_substitute(&mut self, value: Value, index: usize) -> bool {
        self.values[value.index()].counts[index] |= HAS_SUBSTITUTE;
        self.with_pools += usize::from(index != CONSTANTS);
        self.counts()
    }

    /// Gives the value the pool, or for a constant any string, in place of the site.
    fn turn_away(&mut self, value: Value, site: Site, index: usize) {
        let [substitute, overlay] = self.pools.get(index).copied().unwrap_or([Operand::TEXT.shared(); 2]);
        if self.values[value.index()].counts[index] & HAS_SUBSTITUTE == 0 {
            self.take_substitute(value, index);
            self.substitutes.push((value, substitute));
        }
        if index != CONSTANTS && !std::mem::replace(&mut self.values[site.index()].is_pooled, true) {
            self.members.push((site, substitute, overlay));
            self.crowded.push(value);
        }
    }

    pub(super) fn can_store(&mut self, site: Site) -> bool {
        !matches!(self.values[site.index()].crowd, Crowd::Constants | Crowd::Text | Crowd::Immutable)
            && self.counts()
    }

    /// Whether the site is one that values can hold, and that can have fields.
    pub(super) fn is_real(&self, site: Site) -> bool {
        matches!(self.values[site.index()].crowd, Crowd::Pooled(_) | Crowd::Paths(_))
    }

    pub(super) fn is_path(&self, site: Site) -> bool {
        matches!(self.values[site.index()].crowd, Crowd::Paths(_))
    }

    pub(super) fn is_hub(&self, call: Value) -> bool {
        call == self.hub
    }

    pub(super) fn share(&mut self, site: Site) {
        if !std::mem::replace(&mut self.values[site.index()].is_shared, true) {
            self.crowded.push(site);
        }
    }

    pub(super) fn is_shared(&self, site: Site) -> bool {
        self.values[site.index()].is_shared
    }

    pub(super) fn is_merged(&self, site: Site) -> bool {
        self.values[site.index()].is_pooled || self.is_shared(site)
    }

    /// Counts a tuple against the budget, and lets it pass.
    pub(super) fn counts(&mut self) -> bool {
        self.tuples += 1;
        if self.tuples.is_multiple_of(TUPLES_BETWEEN_CHECKS) {
            self.check();
        }
        true
    }

    fn check(&mut self) {
        if self.precision.is_in_vain(self.values.len(), self.tuples, self.with_pools, self.paths) {
            self.has_given_up = true;
            stop(String::new());
        }
        if self.budget.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            stop("it ran out of time (`--timeout`)".to_owned());
        }
        if self.values.len() * BYTES_PER_VALUE + self.tuples * BYTES_PER_TUPLE > self.budget.bytes {
            stop("it ran out of memory (`--max-memory`)".to_owned());
        }
    }
}

impl<'h> Host<'h> {
    pub(super) fn crowd_of(&self, site: Site, shape: Shape) -> Crowd {
        match shape {
            Shape::Constant(_) => Crowd::Constants,
            Shape::Text => Crowd::Text,
            Shape::Opaque if site == Operand::UNKNOWN.shared() => Crowd::Immutable,
            Shape::Opaque => Crowd::Pooled(Pool::Outside),
            Shape::Closure(_) => Crowd::Pooled(Pool::Functions),
            Shape::BuiltOn(path) if !self.library.is_prototype(path) => Crowd::Pooled(Pool::Functions),
            Shape::Object(_) | Shape::Plain | Shape::Array(_) | Shape::BuiltOn(_) => {
                Crowd::Pooled(Pool::Objects)
            }
            Shape::Pool(pool) => Crowd::Pooled(pool),
            Shape::Path(path) => {
                let is_called = |&(step, _): &(Move, _)| !matches!(step, Move::Field(_));
                let is_function =
                    self.library.has_models(path) || self.library.moves(path).iter().any(is_called);
                let pool = if is_function { Pool::Functions } else { Pool::Outside };
                if self.library.is_on_the_way(path) { Crowd::Paths(pool) } else { Crowd::Pooled(pool) }
            }
            Shape::None | Shape::Number | Shape::Unique | Shape::Call(_) | Shape::Callback => {
                Crowd::Immutable
            }
        }
    }

    pub(super) fn start_pools(&self, rules: &mut Rules<'h>) {
        for kind in [Pool::Objects, Pool::Functions, Pool::Outside] {
            let label = Label { kind: Kind::Object, ..Label::default() };
            let (pool, overlay) =
                (self.add(label, Shape::Pool(kind)), self.add(label, Shape::Pool(Pool::Objects)));
            rules.pool.given.push((pool, overlay));
            if kind == Pool::Functions {
                let hub = self.piece(pool, Piece::Call, Kind::Join, Shape::Callback);
                rules.hub.given.push((pool, hub));
                self.gate.borrow_mut().hub = hub;
            }
            let gate = &mut *self.gate.borrow_mut();
            gate.values[overlay.index()].crowd = Crowd::Overlay;
            gate.pools.push([pool, overlay]);
        }
    }

    /// The rows of `holds` that the rules were given, and did not derive.
    pub(super) fn given_holds(&self) -> Vec<(Value, Site)> {
        let shared = (1..self.code.shared.len()).map(|site| (Value::new(site), Value::new(site)));
        shared.chain(self.gate.borrow().told.iter().copied()).collect()
    }

    /// Tells the rules what the gate has turned away, and whether there was anything.
    pub(super) fn give_overflow(&self, rules: &mut Rules<'h>) -> bool {
        let gate = &mut *self.gate.borrow_mut();
        gate.check();
        gate.told.extend(&gate.substitutes);
        rules.holds.given.append(&mut gate.substitutes);
        rules.pooled.given.append(&mut gate.members);
        !rules.holds.given.is_empty() || !rules.pooled.given.is_empty()
    }
}
