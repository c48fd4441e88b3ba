//! Static single assignment for one slot: a variable, or a heap cell that is updated strongly.
//!
//! The walk visits only the regions in which the slot's accesses part ways. So its cost follows the
//! number of accesses, not the size or the depth of the program.

use smallvec::SmallVec;

use super::control::{Control, RegionId};
use super::{Step, Value};
use crate::base::deeper;

/// A read or a write of the slot. Within one step, reads come first.
#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub(crate) step: Step,
    /// The value that a write puts in the slot; `None` for a read.
    pub(crate) written: Option<Value>,
}

/// Most slots have few accesses, and a large program has many slots.
type Few<T> = SmallVec<[T; 8]>;

/// Makes the values that the slot's accesses do not bring.
pub(crate) trait Versions {
    /// What the slot holds at the start. Asked for at most once, and only if a read can see it.
    fn initial(&mut self) -> Value;
    fn join(&mut self) -> Value;
    fn copy(&mut self, from: Value, join: Value);
}

/// What each read among `accesses` sees, in their order, which must be that of their steps.
pub(crate) fn resolve(control: &Control, accesses: &[Access], versions: &mut impl Versions) -> Few<Value> {
    let mut walk = Walk { control, joins: Few::new(), seen: Few::new() };
    walk.arm(Control::PROGRAM, accesses, Version::Initial);
    walk.emit(versions)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Version {
    Initial,
    Written(Value),
    Join(u32),
}

struct Walk<'c> {
    control: &'c Control,
    /// The operands of each join.
    joins: Few<SmallVec<[Version; 3]>>,
    seen: Few<Version>,
}

impl Walk<'_> {
    /// Goes through accesses that lie in one arm of `region`, and gives the version after them.
    fn arm(&mut self, region: RegionId, mut accesses: &[Access], mut current: Version) -> Version {
        let control = self.control;
        while let Some(first) = accesses.first() {
            let innermost = control.region_of(first.step);
            let mut taken = 1;
            if innermost != region {
                let child = control.outermost(innermost, |inner| inner.depth > control[region].depth);
                taken = accesses.partition_point(|access| access.step.0 < control[child].steps.end);
                current = deeper(|| self.nested(region, &accesses[..taken], current));
            } else if let Some(value) = first.written {
                current = Version::Written(value);
            } else {
                self.seen.push(current);
            }
            accesses = &accesses[taken..];
        }
        current
    }

    /// Goes through accesses that lie in one branch or loop directly inside `outer`.
    fn nested(&mut self, outer: RegionId, mut accesses: &[Access], before: Version) -> Version {
        if accesses.iter().all(|access| access.written.is_none()) {
            self.seen.extend(accesses.iter().map(|_| before));
            return before;
        }
        let control = self.control;
        let inner = control.common_region(accesses[0].step, accesses[accesses.len() - 1].step);
        let repeats = control[inner].loops > control[outer].loops;
        let join = self.joins.len() as u32;
        self.joins.push(SmallVec::new());
        let entry = if repeats { Version::Join(join) } else { before };
        let mut exits = SmallVec::new();
        while let Some(first) = accesses.first() {
            let end = control.arm(inner, first.step.0).end;
            let (inside, rest) = accesses.split_at(accesses.partition_point(|access| access.step.0 < end));
            exits.push(self.arm(inner, inside, entry));
            accesses = rest;
        }
        let always_entered = !control[inner].is_loop && control[inner].depth == control[outer].depth + 1;
        if !always_entered || exits.len() < control[inner].arms.len() {
            exits.push(before);
        }
        exits.sort_unstable();
        exits.dedup();
        self.joins[join as usize] = exits;
        Version::Join(join)
    }

    /// Makes values for the joins that reads need. A join that only one other join uses is merged
    /// into it: a run of conditional writes becomes one join, not a chain of growing sets.
    fn emit(&self, versions: &mut impl Versions) -> Few<Value> {
        let (users, initial_is_seen) = self.count_users();
        let initial = if initial_is_seen { versions.initial() } else { Value::CONSTANT };
        let kept: Few<_> = users.iter().map(|&users| (users > 1).then(|| versions.join())).collect();
        let value_of = |version| match version {
            Version::Initial => Some(initial),
            Version::Written(value) => Some(value),
            Version::Join(join) => kept[join as usize],
        };
        for (operands, &join) in self.joins.iter().zip(&kept) {
            let Some(join) = join else { continue };
            let (mut pending, mut values) = (Few::from_slice(operands), Few::new());
            while let Some(operand) = pending.pop() {
                match (value_of(operand), operand) {
                    (None, Version::Join(merged)) => pending.extend_from_slice(&self.joins[merged as usize]),
                    (value, _) => values.extend(value.filter(|&value| value != join)),
                }
            }
            values.sort_unstable();
            values.dedup();
            values.into_iter().for_each(|value| versions.copy(value, join));
        }
        self.seen.iter().map(|&version| value_of(version).expect("a join that is read is kept")).collect()
    }

    /// How many live users each join has, a read counting double, and whether `Initial` has any.
    fn count_users(&self) -> (Few<usize>, bool) {
        let mut users = Few::from_elem(0, self.joins.len());
        let mut initial_is_seen = false;
        let mut pending: Few<_> = self.seen.iter().map(|&version| (version, 2)).collect();
        while let Some((version, weight)) = pending.pop() {
            initial_is_seen |= version == Version::Initial;
            if let Version::Join(join) = version {
                let join = join as usize;
                if users[join] == 0 {
                    pending.extend(self.joins[join].iter().map(|&operand| (operand, 1)));
                }
                users[join] += weight;
            }
        }
        (users, initial_is_seen)
    }
}
