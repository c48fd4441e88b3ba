//! How much one value may hold in the call graph. A limit acts on the value that reaches it, and on no other.

use rustc_hash::FxHashMap;

use super::allowance::{Allowance, Rate};
use super::sorts::{CROWDED, Sort, TEXT, UNKNOWN};
use crate::facts::{Field, Site, Value};
use crate::js::code::Code;
use crate::js::fields;

/// How many rows of `holds` a file may have before each of its values has room for only one site of a crowd.
const ROWS: Rate = Rate { least: 1_000, per_value: 2, most: 25_000 };

pub(super) struct Limits {
    values: Vec<Entry>,
    allowance: Allowance,
    lookups: FxHashMap<(Site, Field), Counts>,
    /// The functions and objects that did not fit, each with its value.
    pub(super) left_out: Vec<(Value, Site)>,
    /// What did not fit into a lookup with an unknown key, and whether it is a function. A group will stand for it.
    pub(super) to_gather: Vec<((Site, Field, bool), Site)>,
}

#[derive(Clone, Copy)]
pub(super) enum Room {
    Usual,
    /// `this`, which is every instance of a class and of its subclasses.
    Receiver,
    /// Its file has spent its allowance.
    Scarce,
}

/// The sites that are counted together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Crowd {
    Objects,
    Functions,
    Groups,
    Constants,
    Opaque,
    Paths,
    /// Any string, any number, and the unknown value. They stand in for the others, so they always fit.
    Vague,
}

/// By [`Crowd`].
type Counts = [u8; 7];

#[derive(Clone, Copy)]
struct Entry {
    payer: u32,
    room: Room,
    sort: Sort,
    counts: Counts,
    is_crowded: bool,
}

impl Limits {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            allowance: Allowance::new(code, ROWS),
            values: Vec::new(),
            lookups: FxHashMap::default(),
            left_out: Vec::new(),
            to_gather: Vec::new(),
        }
    }

    /// The file `payer` is charged for what the value holds.
    pub(super) fn add(&mut self, payer: u32) {
        let (room, sort, counts) = (Room::Usual, Sort::default(), Counts::default());
        self.values.push(Entry { payer, room, sort, counts, is_crowded: false });
    }

    pub(super) fn payer(&self, value: Value) -> u32 {
        self.values[value.index()].payer
    }

    pub(super) fn set_room(&mut self, value: Value, room: Room) {
        self.values[value.index()].room = room;
    }

    pub(super) fn set_sort(&mut self, site: Site, sort: Sort) {
        self.values[site.index()].sort = sort;
    }

    pub(super) fn sort(&self, site: Site) -> Sort {
        self.values[site.index()].sort
    }

    pub(super) fn has(&self, value: Value, crowd: Crowd) -> bool {
        self.values[value.index()].counts[crowd as usize] > 0
    }

    /// Whether it comes from a value that has passed its limit.
    pub(super) fn is_crowded(&self, value: Value) -> bool {
        self.values[value.index()].is_crowded
    }

    pub(super) fn has_any(&self, value: Value) -> bool {
        self.values[value.index()].counts != Counts::default()
    }

    /// Whether it is any string or an unknown value, and nothing else.
    pub(super) fn is_only_vague(&self, value: Value) -> bool {
        let [others @ .., vague] = self.values[value.index()].counts;
        vague > 0 && others == [0; 6]
    }

    /// Takes the new rows of `holds` from one round. A value gets all the sites of a crowd, or a stand-in for them.
    pub(super) fn admit(&mut self, rows: &mut Vec<(Value, Site)>) {
        rows.sort_unstable_by_key(|&(value, site)| u64::from(value.0) << 32 | u64::from(site.0));
        rows.dedup();
        for same in rows.chunk_by_mut(|a, b| a.0 == b.0) {
            let value = same[0].0;
            let mut counts = self.values[value.index()].counts;
            let fits = self.count(same.iter().map(|row| row.1), self.room(value), &mut counts);
            self.values[value.index()].counts = counts;
            for (_, site) in same.iter_mut().filter(|_| fits.contains(&false)) {
                let crowd = self.crowd(*site);
                if !fits[crowd as usize] {
                    self.left_out.extend((crowd != Crowd::Constants).then_some((value, *site)));
                    *site = crowd.stand_in();
                }
            }
            self.values[value.index()].is_crowded |= same.iter().any(|&(_, site)| site == CROWDED);
        }
        rows.dedup();
        rows.iter().for_each(|&(value, _)| self.allowance.spend(self.payer(value), 1));
    }

    /// The same for the new rows of `found`.
    pub(super) fn admit_found(&mut self, rows: &mut Vec<(Site, Field, Site)>) {
        rows.sort_unstable();
        rows.dedup();
        for same in rows.chunk_by_mut(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (table, field, _) = same[0];
            let mut counts = self.lookups.get(&(table, field)).copied().unwrap_or_default();
            let fits = self.count(same.iter().map(|row| row.2), self.room(table), &mut counts);
            self.lookups.insert((table, field), counts);
            let is_search = [fields::ALL, fields::OWN, fields::NUMBERED, fields::ITEMS, fields::LATER]
                .contains(&field)
                || matches!(self.sort(table), Sort::Objects | Sort::Functions);
            for (.., site) in same.iter_mut().filter(|_| fits.contains(&false)) {
                match self.crowd(*site) {
                    crowd if fits[crowd as usize] => {}
                    crowd @ (Crowd::Objects | Crowd::Opaque | Crowd::Functions) if is_search => {
                        self.to_gather.push(((table, field, crowd == Crowd::Functions), *site));
                        *site = Value::CONSTANT;
                    }
                    crowd => {
                        self.left_out.extend((crowd != Crowd::Constants).then_some((table, *site)));
                        *site = crowd.stand_in();
                    }
                }
            }
        }
        rows.retain(|&(.., site)| site != Value::CONSTANT);
    }

    fn room(&self, value: Value) -> Room {
        let Entry { payer, room, .. } = self.values[value.index()];
        if self.allowance.is_spent(payer) { Room::Scarce } else { room }
    }

    /// Which crowds have room for all of their sites. Those are added to the counts.
    fn count(&self, sites: impl Iterator<Item = Site>, room: Room, counts: &mut Counts) -> [bool; 7] {
        let mut new = [(0, Crowd::Vague); 7];
        for crowd in sites.map(|site| self.crowd(site)) {
            new[crowd as usize] = (new[crowd as usize].0 + 1, crowd);
        }
        new.map(|(count, crowd)| {
            let total = usize::from(counts[crowd as usize]) + count;
            let fits = count == 0 || total <= crowd.limit(room);
            // A crowd that has passed its limit takes no more.
            counts[crowd as usize] = if fits { total.min(u8::MAX.into()) as u8 } else { u8::MAX };
            fits
        })
    }

    fn crowd(&self, site: Site) -> Crowd {
        match self.sort(site) {
            Sort::Object | Sort::Array | Sort::Promise | Sort::Symbol => Crowd::Objects,
            Sort::Function => Crowd::Functions,
            Sort::Objects | Sort::Functions => Crowd::Groups,
            Sort::Constant | Sort::Index => Crowd::Constants,
            Sort::Opaque => Crowd::Opaque,
            Sort::Path | Sort::Prototype => Crowd::Paths,
            Sort::Text | Sort::Number | Sort::Unknown => Crowd::Vague,
        }
    }
}

impl Crowd {
    fn limit(self, room: Room) -> usize {
        match (self, room) {
            (Self::Vague, _) => usize::MAX,
            (_, Room::Scarce) => 1,
            (Self::Objects, Room::Usual) => 4,
            (Self::Objects, Room::Receiver) => 16,
            (Self::Functions | Self::Constants, _) => 8,
            (Self::Groups, _) => 2,
            (Self::Opaque, _) => 3,
            (Self::Paths, _) => 6,
        }
    }

    fn stand_in(self) -> Site {
        match self {
            Self::Constants => TEXT,
            Self::Opaque => UNKNOWN,
            _ => CROWDED,
        }
    }
}
