//! An order of the tasks on each machine, and the earliest times that it allows.
//!
//! A task's *head* is its earliest start. Its *tail* is the negation of its latest start, so their
//! sum is by how much it is late, and the schedule is feasible if no sum is positive.
//!
//! Invariant: `order` is topological for the shop's precedences and the machines' sequences.

use super::super::edges::Node;
use super::shop::Shop;
use crate::index::IdVec;

/// Moves the task at `from` in a machine's sequence to `to`.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) from: usize,
    pub(super) to: usize,
}

#[derive(Clone, Default)]
pub(super) struct Schedule {
    /// The machines' sequences, with nothing before, between and after them.
    pub(super) slots: Vec<Option<Node>>,
    /// Where each task is in `slots`. One without a machine has a sequence to itself.
    pub(super) slot_of: IdVec<Node, usize>,
    pub(super) heads: IdVec<Node, i64>,
    pub(super) tails: IdVec<Node, i64>,
    /// Heads and tails without the task's neighbours on its own machine.
    releases: IdVec<Node, i64>,
    deliveries: IdVec<Node, i64>,
    order: Vec<Node>,
    rank_of: IdVec<Node, usize>,
    /// While `order` is repaired, the tasks that move with the shifted one.
    dragged: Vec<Node>,
    is_dragged: IdVec<Node, bool>,
}

impl Schedule {
    /// Takes the order of times that satisfy the shop's precedences.
    pub(super) fn new(shop: &Shop, times: &IdVec<Node, i64>) -> Self {
        let size = times.len();
        let mut schedule =
            Self { slots: vec![None], order: times.ids().collect(), ..Self::default() };
        schedule.order.sort_by_key(|&task| times[task]);
        let alone =
            times.ids().filter(|&task| shop.tasks[task].duration == 0).map(|task| vec![task]);
        for mut machine in shop.machines.iter().cloned().chain(alone) {
            machine.sort_by_key(|&task| (times[task], task));
            schedule.slots.extend(machine.into_iter().map(Some).chain([None]));
        }
        schedule.slot_of.resize(size, 0);
        schedule.rank_of.resize(size, 0);
        schedule.is_dragged.resize(size, false);
        let Self { heads, tails, releases, deliveries, .. } = &mut schedule;
        [heads, tails, releases, deliveries].into_iter().for_each(|table| table.resize(size, 0));
        schedule.index_slots(0..schedule.slots.len());
        schedule.retime(shop, 0, size - 1);
        schedule
    }

    fn index_slots(&mut self, slots: std::ops::Range<usize>) {
        for slot in slots {
            if let Some(task) = self.slots[slot] {
                self.slot_of[task] = slot;
            }
        }
    }

    #[inline]
    pub(super) fn task_at(&self, slot: usize) -> Node {
        self.slots[slot].expect("a shift stays within one machine")
    }

    /// When the machine is free after the task in a slot.
    #[inline]
    pub(super) fn end_of(&self, slot: usize, shop: &Shop) -> i64 {
        self.slots[slot].map_or(i64::MIN, |task| self.heads[task] + shop.tasks[task].duration)
    }

    /// The tail of the task in a slot. Without one, so low that adding a duration leaves it so.
    #[inline]
    fn tail_of(&self, slot: usize) -> i64 {
        self.slots[slot].map_or(i64::MIN, |task| self.tails[task])
    }

    /// Updates the times after a change between two ranks of the order.
    fn retime(&mut self, shop: &Shop, first: usize, last: usize) {
        for rank in first..self.order.len() {
            let (id, task) = (self.order[rank], &shop.tasks[self.order[rank]]);
            let earlier = task.before.iter().map(|before| self.heads[before.task] + before.lag);
            self.rank_of[id] = rank;
            self.releases[id] = earlier.fold(task.earliest, i64::max);
            self.heads[id] = self.releases[id].max(self.end_of(self.slot_of[id] - 1, shop));
        }
        for rank in (0..=last).rev() {
            let (id, task) = (self.order[rank], &shop.tasks[self.order[rank]]);
            let later = task.after.iter().map(|after| self.tails[after.task] + after.lag);
            self.deliveries[id] = later.fold(-task.latest, i64::max);
            self.tails[id] =
                self.deliveries[id].max(self.tail_of(self.slot_of[id] + 1) + task.duration);
        }
    }

    /// Whether the times show that a shift closes no cycle: no path leads from a successor of the
    /// earlier task to the later one, or from the earlier to a predecessor of the later one.
    #[inline]
    pub(super) fn is_safe(&self, Shift { from, to }: Shift, shop: &Shop) -> bool {
        let may_reach = |a: Node, b: Node| {
            let lag = shop.tasks[a].least_lag;
            a == b || self.heads[b] - self.heads[a] >= lag && self.tails[a] - self.tails[b] >= lag
        };
        let (moved, passed) = (&shop.tasks[self.task_at(from)], self.task_at(to));
        if from < to {
            !moved.after.iter().any(|after| may_reach(after.task, passed))
        } else {
            !moved.before.iter().any(|before| may_reach(passed, before.task))
        }
    }

    /// The lateness of the tasks that a shift reorders, if all others kept their times (Balas and
    /// Vazacopoulos, "Guided Local Search with Shifting Bottleneck for Job Shop Scheduling").
    #[inline]
    pub(super) fn estimate(&self, Shift { from, to }: Shift, shop: &Shop) -> i64 {
        let (first, last) = (from.min(to), from.max(to));
        let (mut free, mut worst) = (self.end_of(first - 1, shop), i64::MIN);
        let mut run = |slot| {
            let task = self.task_at(slot);
            let start = free.max(self.releases[task]);
            worst = worst.max(start + self.deliveries[task]);
            free = start + shop.tasks[task].duration;
        };
        if from < to {
            (first + 1..=last).chain([first]).for_each(&mut run);
        } else {
            [last].into_iter().chain(first..last).for_each(&mut run);
        }
        self.slots[last + 1].map_or(worst, |next| worst.max(free + self.tails[next]))
    }

    /// Makes a safe shift.
    pub(super) fn shift(&mut self, Shift { from, to }: Shift, shop: &Shop) {
        let (first, last) = (from.min(to), from.max(to));
        let ranks = self.rank_of[self.task_at(first)]..self.rank_of[self.task_at(last)] + 1;
        let (moved, is_forwards) = (self.task_at(from), from < to);
        if is_forwards {
            self.slots[first..=last].rotate_left(1);
        } else {
            self.slots[first..=last].rotate_right(1);
        }
        self.index_slots(first..last + 1);

        // Between the two ends, what depends on the moved task goes along with it.
        let mut order = std::mem::take(&mut self.order);
        let part = &mut order[ranks.clone()];
        if !is_forwards {
            part.reverse();
        }
        let mut kept = 0;
        for index in 0..part.len() {
            let (id, task) = (part[index], &shop.tasks[part[index]]);
            let (links, neighbour) = match is_forwards {
                true => (&task.before, self.slots[self.slot_of[id] - 1]),
                false => (&task.after, self.slots[self.slot_of[id] + 1]),
            };
            let mut linked = links.iter().map(|link| link.task).chain(neighbour);
            if id == moved || linked.any(|other| self.is_dragged[other]) {
                self.is_dragged[id] = true;
                self.dragged.push(id);
            } else {
                part[kept] = id;
                kept += 1;
            }
        }
        part[kept..].copy_from_slice(&self.dragged);
        self.dragged.drain(..).for_each(|task| self.is_dragged[task] = false);
        if !is_forwards {
            part.reverse();
        }
        self.order = order;
        self.retime(shop, ranks.start, ranks.end - 1);
        debug_assert!((first..last).all(|slot| {
            self.rank_of[self.task_at(slot)] < self.rank_of[self.task_at(slot + 1)]
        }));
    }
}
