//! The gate in front of `holds`. It sends sites to the pools of `rules/js/pools.rs`, and watches the budget.

use std::time::Instant;

use super::host::Host;
use super::pieces::Piece;
use super::precision::Precision;
use super::{Budget, Rules};
use crate::facts::{Kind, Label, Site, Value};
use crate::js::code::{Operand, Pool, Shape};
use crate::solver::dense::stop;

/// About what a value and a counted tuple take, with all that later stages build from them.
const BYTES_PER_VALUE: usize = 600;
const BYTES_PER_TUPLE: usize = 150;
const TUPLES_BETWEEN_CHECKS: usize = 4096;

/// The sites that are counted together in a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Crowd {
    Pooled(Pool),
    Constants,
    Text,
    /// A value may hold any number of these, and nothing can be written to them.
    Immutable,
    Paths,
    /// The site that keeps what is written to a pool.
    Overlay,
}

pub(super) struct Gate {
    pub(super) precision: Precision,
    budget: Budget,
    values: Vec<Entry>,
    tuples: usize,
    /// By [`Pool`]: the pool, and its overlay.
    pools: Vec<[Site; 2]>,
    hub: Value,
    /// What the rules are still to be told.
    substitutes: Vec<(Value, Site)>,
    members: Vec<(Site, Site, Site)>,
    /// The substitutes that they have been told.
    told: Vec<(Value, Site)>,
    /// The values that first sent each site to a pool.
    pub(super) crowded: Vec<Value>,
}

#[derive(Clone, Copy)]
struct Entry {
    crowd: Crowd,
    is_pooled: bool,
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
            pools: Vec::new(),
            hub: Value::CONSTANT,
            substitutes: Vec::new(),
            members: Vec::new(),
            told: Vec::new(),
            crowded: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, crowd: Crowd) {
        self.values.push(Entry { crowd, is_pooled: false, counts: [0; 4] });
    }

    pub(super) fn admits(&mut self, value: Value, site: Site) -> bool {
        let level = self.precision.level;
        let (index, limit, substitute) = match self.values[site.index()].crowd {
            Crowd::Pooled(pool) => (pool as usize, level.sites, self.pools[pool as usize][0]),
            Crowd::Constants => (CONSTANTS, level.constants, Operand::TEXT.shared()),
            Crowd::Text => (CONSTANTS, 0, site),
            Crowd::Immutable | Crowd::Paths | Crowd::Overlay => return self.counts(),
        };
        // Once a value holds a pool, it need not hold the pool's members as well.
        let is_member = self.values[site.index()].is_pooled;
        let count = &mut self.values[value.index()].counts[index];
        if site == substitute {
            *count |= HAS_SUBSTITUTE;
            return self.counts();
        }
        let has_substitute = *count & HAS_SUBSTITUTE > 0;
        if has_substitute && (is_member || index == CONSTANTS) {
            return false;
        }
        // An object always holds itself.
        if *count & !HAS_SUBSTITUTE < limit && !(is_member && level.is_eager && value != site) {
            *count += 1;
            return self.counts();
        }
        *count |= HAS_SUBSTITUTE;
        self.substitutes.extend((!has_substitute).then_some((value, substitute)));
        if index != CONSTANTS && !is_member {
            self.values[site.index()].is_pooled = true;
            self.members.push((site, substitute, self.pools[index][1]));
            self.crowded.push(value);
        }
        false
    }

    pub(super) fn can_store(&mut self, site: Site) -> bool {
        !matches!(self.values[site.index()].crowd, Crowd::Constants | Crowd::Text | Crowd::Immutable)
            && self.counts()
    }

    /// Whether the site is one that values can hold, and that can have fields.
    pub(super) fn is_real(&self, site: Site) -> bool {
        matches!(self.values[site.index()].crowd, Crowd::Pooled(_) | Crowd::Paths)
    }

    pub(super) fn is_hub(&self, call: Value) -> bool {
        call == self.hub
    }

    pub(super) fn is_pooled(&self, site: Site) -> bool {
        self.values[site.index()].is_pooled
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
        self.precision.adapt(self.tuples, self.values.len());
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
            Shape::Path(path) if !self.library.is_on_the_way(path) => Crowd::Pooled(Pool::Functions),
            Shape::Path(_) => Crowd::Paths,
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
