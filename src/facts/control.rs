//! The shape of a program's control flow: numbered steps, inside nested branches and loops.

use std::ops::Range;

use crate::base::id;

id! {
    /// A simple statement or a guard, numbered in the order of the text.
    Step
}

id! {
    /// A loop, a whole `else if` chain, or the program.
    RegionId
}

/// When a field access happens, as its rank in two numberings of the steps.
///
/// One takes the arms of each branch from first to last, and the other from last to first. So two
/// steps in different arms are never in the same order in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Order {
    pub(crate) forward: u32,
    pub(crate) backward: u32,
}

/// Built by one walk of the program: [`open`](Self::open), steps and arms, [`close`](Self::close).
#[derive(Clone)]
pub(crate) struct Control {
    regions: Vec<Region>,
    region_of: Vec<RegionId>,
    current: RegionId,
    /// Where the arms of the closed regions end, region by region.
    arm_ends: Vec<u32>,
    /// The same for the open ones, with the innermost last.
    open_arm_ends: Vec<u32>,
}

#[derive(Clone, Default)]
pub(crate) struct Region {
    pub(super) depth: u32,
    /// How many loops the region's steps are in.
    pub(super) loops: u32,
    pub(super) is_loop: bool,
    pub(super) steps: Range<u32>,
    /// Its stretch of [`Control::arm_ends`]. While it is open, its start in the other list.
    pub(super) arms: Range<u32>,
    parent: RegionId,
    /// A farther ancestor, which makes a search among ancestors logarithmic (Myers, 1983).
    jump: RegionId,
    /// The region's first step in the backward numbering.
    backward_start: u32,
}

impl Order {
    /// Whether a write at `self` can run before a read at `read`.
    pub(crate) fn precedes(self, read: Self) -> bool {
        self.forward < read.forward && self.backward < read.backward
    }
}

impl Control {
    pub(super) const PROGRAM: RegionId = RegionId(0);

    pub(crate) fn new() -> Self {
        let (region_of, arm_ends, open_arm_ends) = Default::default();
        Self { regions: vec![Region::default()], region_of, current: Self::PROGRAM, arm_ends, open_arm_ends }
    }

    pub(crate) fn step(&mut self) -> Step {
        self.region_of.push(self.current);
        Step::new(self.region_of.len() - 1)
    }

    /// Starts a branch or a loop. A guard is the first step of the arm that it guards.
    pub(crate) fn open(&mut self, is_loop: bool) {
        let parent = &self[self.current];
        let (far, farther) = (&self[parent.jump], &self[self[parent.jump].jump]);
        let evenly_spaced = parent.depth - far.depth == far.depth - farther.depth;
        let region = Region {
            depth: parent.depth + 1,
            loops: parent.loops + u32::from(is_loop),
            is_loop,
            steps: self.next_step()..0,
            parent: self.current,
            jump: if evenly_spaced { far.jump } else { self.current },
            arms: self.open_arm_ends.len() as u32..0,
            backward_start: 0,
        };
        self.current = RegionId::new(self.regions.len());
        self.regions.push(region);
    }

    pub(crate) fn end_arm(&mut self) {
        let end = self.next_step();
        self.open_arm_ends.push(end);
        self.regions[self.current.index()].steps.end = end;
    }

    /// Ends the last arm, and with it the branch or loop.
    pub(crate) fn close(&mut self) {
        self.end_arm();
        let (region, start) = (&mut self.regions[self.current.index()], self.arm_ends.len() as u32);
        self.arm_ends.extend(self.open_arm_ends.drain(region.arms.start as usize..));
        region.arms = start..self.arm_ends.len() as u32;
        self.current = region.parent;
    }

    pub(crate) fn finish(mut self) -> Self {
        self.close();
        for index in 1..self.regions.len() {
            let region = &self.regions[index];
            self.regions[index].backward_start = self.backward(region.parent, region.steps.start);
        }
        self
    }

    pub(crate) fn is_in_loop(&self, step: Step) -> bool {
        self[self.region_of(step)].loops > 0
    }

    /// Whether every run gets to `later` by way of `earlier`, and enters no loop in between.
    pub(crate) fn leads_straight_to(&self, earlier: Step, later: Step) -> bool {
        let region = self.region_of(earlier);
        self[region].loops == self[self.region_of(later)].loops
            && (region == Self::PROGRAM || later.0 < self.arm(region, earlier.0).end)
    }

    pub(crate) fn order_of_write(&self, step: Step) -> Order {
        Order { forward: step.0, backward: self.backward(self.region_of(step), step.0) }
    }

    /// A read in a loop counts as coming after all of its outermost loop, whose writes it may see.
    pub(crate) fn order_of_read(&self, step: Step) -> Order {
        if !self.is_in_loop(step) {
            return self.order_of_write(step);
        }
        let outermost = &self[self.outermost(self.region_of(step), |region| region.loops > 0)];
        let length = outermost.steps.end - outermost.steps.start;
        Order { forward: outermost.steps.end, backward: outermost.backward_start + length }
    }

    pub(super) fn region_of(&self, step: Step) -> RegionId {
        self.region_of[step.index()]
    }

    /// The innermost region around two steps, of which `first` is the earlier.
    pub(super) fn common_region(&self, first: Step, last: Step) -> RegionId {
        let ends_too_soon = |region: &Region| region.steps.end <= last.0;
        match self.region_of(first) {
            start if ends_too_soon(&self[start]) => self[self.outermost(start, ends_too_soon)].parent,
            start => start,
        }
    }

    /// The last region that passes `test`, going outwards from `start`. The program must fail it.
    pub(super) fn outermost(&self, start: RegionId, test: impl Fn(&Region) -> bool) -> RegionId {
        let mut found = start;
        while let Some(next) =
            [self[found].jump, self[found].parent].into_iter().find(|&next| test(&self[next]))
        {
            found = next;
        }
        found
    }

    /// The steps of the arm of a closed region that `step` is in.
    pub(super) fn arm(&self, region: RegionId, step: u32) -> Range<u32> {
        let Region { steps, arms, .. } = &self[region];
        let ends = &self.arm_ends[arms.start as usize..arms.end as usize];
        let index = ends.partition_point(|&end| end <= step);
        index.checked_sub(1).map_or(steps.start, |before| ends[before])..ends[index]
    }

    fn backward(&self, region: RegionId, step: u32) -> u32 {
        let arm = self.arm(region, step);
        self[region].backward_start + (self[region].steps.end - arm.end) + (step - arm.start)
    }

    fn next_step(&self) -> u32 {
        self.region_of.len() as u32
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl std::ops::Index<RegionId> for Control {
    type Output = Region;

    fn index(&self, region: RegionId) -> &Region {
        &self.regions[region.index()]
    }
}
