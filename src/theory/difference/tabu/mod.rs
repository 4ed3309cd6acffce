//! Tabu search for a feasible schedule, to guide the decisions on a job shop (Zhang, Li, Guan and
//! Rao, "A Tabu Search Algorithm with a New Neighborhood Structure for the Job Shop Scheduling
//! Problem").
//!
//! Clause learning refutes tight deadlines well, but finds schedules for large shops slowly. This
//! search starts from a schedule that misses its deadlines, and shifts one task at a time within a
//! *block*: a run of tasks on one machine along the path that makes the schedule latest. Undoing a
//! recent shift is forbidden. The result is only a polarity, which the SAT core checks as any other.

mod schedule;
mod shop;

use super::edges::Node;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use schedule::{Schedule, Shift};
pub(super) use shop::Shop;

/// The least number of steps for which a reversed pair stays so; the most is twice as many. Too few
/// let the search circle, and too many forbid all good shifts. Long machines add to it.
const TENURE: u64 = 12;

pub(super) struct Tabu {
    shop: Shop,
    current: Schedule,
    /// The least late schedule so far, and its lateness.
    best: Schedule,
    pub(super) least_lateness: i64,
    /// For a task and a rival, the step until which the task may not be put before the rival.
    forbidden: Vec<u64>,
    /// Each task's row of that table, and its column in the rows of its rivals.
    cells: IdVec<Node, (usize, usize)>,
    pub(super) steps: u64,
    /// The step at which the search goes back to the best schedule, unless it has improved on it.
    return_at: u64,
    shifts: Vec<Shift>,
    random: fastrand::Rng,
    tenure: u64,
    patience: u64,
}

impl Tabu {
    /// Starts from the order of `times` that satisfy the shop's precedences.
    pub(super) fn new(shop: Shop, times: &IdVec<Node, i64>, patience: u64, seed: u64) -> Self {
        let mut cells: IdVec<Node, _> = shop.tasks.iter().map(|_| (0, 0)).collect();
        let mut pairs = 0;
        for machine in &shop.machines {
            for (column, &task) in machine.iter().enumerate() {
                cells[task] = (pairs, column);
                pairs += machine.len();
            }
        }
        let current = Schedule::new(&shop, times);
        let crowding = (pairs / shop.tasks.len() / shop.machines.len()) as u64;
        Self {
            shop,
            best: current.clone(),
            current,
            least_lateness: i64::MAX,
            forbidden: vec![0; pairs],
            cells,
            steps: 0,
            return_at: u64::MAX,
            shifts: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
            tenure: TENURE + crowding,
            patience,
        }
    }

    /// The start of each task in the best schedule.
    pub(super) fn starts(&self) -> &IdVec<Node, i64> {
        &self.best.heads
    }

    /// Takes steps until the best schedule is feasible, but at most so many.
    pub(super) fn run(&mut self, steps: u64, limits: &Limits) -> Result<(), UnknownReason> {
        for _ in 0..=steps {
            let (lateness, last) = self.latest_task();
            if lateness < self.least_lateness {
                self.least_lateness = lateness;
                self.best.clone_from(&self.current);
                self.return_at = self.steps + self.patience;
            }
            if self.least_lateness <= 0 {
                break;
            }
            self.steps += 1;
            if self.steps >= self.return_at {
                self.current.clone_from(&self.best);
                self.return_at = self.steps + self.patience;
                continue;
            }
            self.collect_shifts(last);
            if let Some(shift) = self.choose_shift() {
                self.make(shift);
            }
            limits.check()?;
        }
        Ok(())
    }

    /// The schedule's lateness, and a task that ends a path which causes it.
    fn latest_task(&mut self) -> (i64, Node) {
        let (mut worst, mut ties) = ((i64::MIN, Node::default()), 0);
        for task in self.shop.tasks.ids() {
            let lateness = self.current.heads[task] - self.shop.tasks[task].latest;
            if lateness >= worst.0 {
                ties = if lateness > worst.0 { 1 } else { ties + 1 };
                if ties == 1 || self.random.u32(..ties) == 0 {
                    worst = (lateness, task);
                }
            }
        }
        worst
    }

    /// Walks a critical path back from its `last` task. In each block, an inner task may go to
    /// either end, and either end into the block.
    fn collect_shifts(&mut self, last: Node) {
        let (schedule, shop) = (&self.current, &self.shop);
        self.shifts.clear();
        let mut next = Some(last);
        while let Some(task) = next {
            let end = schedule.slot_of[task];
            let mut start = end;
            loop {
                let task = schedule.task_at(start);
                let head = schedule.heads[task];
                let mut before = shop.tasks[task].before.iter();
                next = before
                    .find(|link| schedule.heads[link.task] + link.lag == head)
                    .map(|link| link.task);
                if schedule.end_of(start - 1, shop) != head || next.is_some() && self.random.bool()
                {
                    break;
                }
                start -= 1;
            }
            for inner in start + 1..=end {
                self.shifts.push(Shift { from: inner, to: start });
                self.shifts.extend((inner > start + 1).then_some(Shift { from: start, to: inner }));
            }
            for inner in start + 1..end {
                self.shifts.push(Shift { from: inner, to: end });
                self.shifts.extend((inner + 1 < end).then_some(Shift { from: end, to: inner }));
            }
        }
        self.shifts.retain(|&shift| schedule.is_safe(shift, shop));
    }

    /// The most promising shift that is allowed, or that promises a new best; else any.
    fn choose_shift(&mut self) -> Option<Shift> {
        let (mut chosen, mut least, mut ties) = (None, i64::MAX, 0);
        for &shift in &self.shifts {
            let estimate = self.current.estimate(shift, &self.shop);
            if estimate > least || estimate >= self.least_lateness && self.is_forbidden(shift) {
                continue;
            }
            ties = if estimate < least { 1 } else { ties + 1 };
            if ties == 1 || self.random.u32(..ties) == 0 {
                (chosen, least) = (Some(shift), estimate);
            }
        }
        chosen.or_else(|| self.random.choice(&self.shifts).copied())
    }

    /// The pairs of tasks whose order a shift reverses, in their present order.
    #[inline]
    fn reversed(
        schedule: &Schedule,
        Shift { from, to }: Shift,
    ) -> impl Iterator<Item = (Node, Node)> {
        let moved = schedule.task_at(from);
        let passed = if from < to { from + 1..to + 1 } else { to..from };
        passed
            .map(|slot| schedule.task_at(slot))
            .map(move |other| if from < to { (moved, other) } else { (other, moved) })
    }

    fn is_forbidden(&self, shift: Shift) -> bool {
        Self::reversed(&self.current, shift).any(|(first, second)| {
            self.forbidden[self.cells[second].0 + self.cells[first].1] > self.steps
        })
    }

    fn make(&mut self, shift: Shift) {
        let until = self.steps + self.random.u64(self.tenure..=2 * self.tenure);
        for (first, second) in Self::reversed(&self.current, shift) {
            self.forbidden[self.cells[first].0 + self.cells[second].1] = until;
        }
        self.current.shift(shift, &self.shop);
    }
}
