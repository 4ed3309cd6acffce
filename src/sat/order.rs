//! VSIDS: a heap of variables by their part in recent conflicts.
//!
//! Invariant: every unassigned variable is in the heap.

use super::Var;
use crate::index::{Id, IdVec};

/// The weight of a conflict relative to the next. Lower forgets sooner.
const DECAY: f64 = 0.98;
/// A variable is idle until its first conflict, and again after about 350 without it.
const IDLE_BELOW: f64 = 1e-3;
const RESCALE_ABOVE: f64 = 1e150;
const ABSENT: u32 = u32::MAX;

pub(crate) struct Order {
    activities: IdVec<Var, f64>,
    positions: IdVec<Var, u32>,
    /// Activities are repeated here, so that sifting reads only the heap.
    heap: Vec<(f64, Var)>,
    increment: f64,
    /// Shuffles the initial order, for seeds other than 0.
    shuffle: Option<fastrand::Rng>,
}

impl Order {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            activities: IdVec::default(),
            positions: IdVec::default(),
            heap: Vec::new(),
            increment: 1.0,
            shuffle: (seed != 0).then(|| fastrand::Rng::with_seed(seed)),
        }
    }

    /// Until the first conflicts, variables rank as they occur in the input, and atoms last: deciding
    /// an atom that no clause needs would constrain the theory for nothing.
    pub(crate) fn add(&mut self, var: Var, is_atom: bool) {
        let rank = if is_atom { 1e-12 } else { 1e-6 } / (1 + var.index()) as f64;
        self.activities.push(rank * self.shuffle.as_mut().map_or(1.0, |random| 1.0 + random.f64()));
        self.positions.push(ABSENT);
        self.insert(var);
    }

    pub(crate) fn truncate(&mut self, variables: usize) {
        for var in (variables..self.positions.len()).map(Var::from_index) {
            if self.contains(var) {
                // It outranks all others, and then leaves from the top.
                self.sift_up(self.positions[var] as usize, (f64::INFINITY, var));
                self.best(|top| top != var);
            }
        }
        self.activities.truncate(variables);
        self.positions.truncate(variables);
    }

    /// Takes over the activities of an order that was put aside, as far as it has the variables.
    pub(super) fn resume(&mut self, earlier: &Self) {
        for (activity, old) in self.activities.iter_mut().zip(earlier.activities.iter()) {
            *activity = old / earlier.increment;
        }
        self.increment = 1.0;
        self.heap.clear();
        self.positions.fill(ABSENT);
        self.positions.ids().for_each(|var| self.insert(var));
    }

    pub(super) fn contains(&self, var: Var) -> bool {
        self.positions[var] != ABSENT
    }

    pub(crate) fn activity(&self, var: Var) -> f64 {
        self.activities[var]
    }

    /// Whether recent conflicts give a reason to decide the variable.
    pub(super) fn is_active(&self, var: Var) -> bool {
        self.activities[var] >= self.increment * IDLE_BELOW
    }

    /// The most active variable that is `open`. It stays in the heap; those above it leave.
    #[inline]
    pub(crate) fn best(&mut self, mut open: impl FnMut(Var) -> bool) -> Option<Var> {
        loop {
            let &(_, var) = self.heap.first()?;
            if open(var) {
                return Some(var);
            }
            self.positions[var] = ABSENT;
            let last = self.heap.pop()?;
            if !self.heap.is_empty() {
                self.sift_down(last);
            }
        }
    }

    /// Credits the variables of one conflict.
    pub(crate) fn bump_all(&mut self, vars: &[Var]) {
        for &var in vars {
            self.activities[var] += self.increment;
            if self.positions[var] != ABSENT {
                self.sift_up(self.positions[var] as usize, (self.activities[var], var));
            }
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            let in_heap = self.heap.iter_mut().map(|entry| &mut entry.0);
            for activity in self.activities.iter_mut().chain(in_heap).chain([&mut self.increment]) {
                *activity /= RESCALE_ABOVE;
            }
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, var: Var) {
        if self.positions[var] == ABSENT {
            let entry = (self.activities[var], var);
            self.heap.push(entry);
            self.sift_up(self.heap.len() - 1, entry);
        }
    }

    #[inline]
    fn place(&mut self, position: usize, entry: (f64, Var)) {
        self.heap[position] = entry;
        self.positions[entry.1] = position as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, entry: (f64, Var)) {
        while position > 0 && self.heap[(position - 1) / 2].0 < entry.0 {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, entry);
    }

    /// Puts an entry in the place of the top one.
    #[inline]
    fn sift_down(&mut self, entry: (f64, Var)) {
        let mut position = 0;
        loop {
            let mut child = 2 * position + 1;
            if child + 1 < self.heap.len() {
                child += usize::from(self.heap[child + 1].0 > self.heap[child].0);
            }
            if child >= self.heap.len() || self.heap[child].0 <= entry.0 {
                return self.place(position, entry);
            }
            self.place(position, self.heap[child]);
            position = child;
        }
    }
}
