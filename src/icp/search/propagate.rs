//! Unit propagation and interval contraction, in turns, until neither has anything to add.
//!
//! Contraction can go on for ever in ever smaller steps, so a new bound is kept only if it gains
//! enough. One that causes a conflict is always kept.

use std::collections::VecDeque;

use super::explain::{explain, explain_sum};
use super::{PropagationError, Search};
use crate::icp::contract::Operation;
use crate::icp::interval::{End, Interval};
use crate::icp::network::{Bound, Domain, Network};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::sat::{Lit, Var};

/// A cut of this share of an interval counts as progress, however small the interval.
const LARGE_CUT: f64 = 0.125;

/// After one propagation has narrowed a side this often, a new bound must make both absolute and
/// relative progress. Splitting the interval is then quicker than many small steps.
const PATIENCE: u32 = 6;

/// Contractions and units between polls of the limits.
const STEPS_BETWEEN_POLLS: u64 = 256;

/// What is still to be looked at.
pub(super) struct Agenda {
    /// Narrowed sides whose watches have not been visited.
    sides: Vec<Lit>,
    primitives: VecDeque<u32>,
    is_queued: Vec<bool>,
    occurrences: IdVec<Var, Vec<u32>>,
    /// For each side, the last propagation that narrowed it, and how often.
    narrowings: IdVec<Lit, (u64, u32)>,
    propagation: u64,
    root_deductions: u64,
    steps: u64,
}

impl Agenda {
    pub(super) fn new(network: &Network, limits: &Limits) -> Result<Self, UnknownReason> {
        let mut occurrences: IdVec<Var, Vec<u32>> = network.domains.ids().map(|_| vec![]).collect();
        for (index, primitive) in network.primitives.iter().enumerate() {
            limits.check()?;
            for side in &primitive.places[..primitive.operation.places()] {
                occurrences[side.var()].push(index as u32);
            }
        }
        Ok(Self {
            sides: Vec::new(),
            primitives: (0..network.primitives.len() as u32).collect(),
            is_queued: vec![true; network.primitives.len()],
            narrowings: (0..2 * occurrences.len()).map(|_| (0, 0)).collect(),
            occurrences,
            propagation: 0,
            root_deductions: 0,
            steps: 0,
        })
    }

    pub(super) fn is_constrained(&self, var: Var) -> bool {
        !self.occurrences[var].is_empty()
    }

    #[inline]
    fn wake(&mut self, side: Lit) {
        self.sides.push(side);
        for &primitive in &self.occurrences[side.var()] {
            if !std::mem::replace(&mut self.is_queued[primitive as usize], true) {
                self.primitives.push_back(primitive);
            }
        }
    }

    fn clear(&mut self) {
        self.sides.clear();
        self.primitives.drain(..).for_each(|index| self.is_queued[index as usize] = false);
    }
}

impl Search<'_> {
    /// After a conflict, `self.premises` holds bounds of the box that cannot hold together.
    pub(super) fn propagate(&mut self) -> Result<(), PropagationError> {
        self.agenda.propagation += 1;
        let result = self.run_agenda();
        self.agenda.clear();
        self.compressor.release(&mut self.graph, self.counters);
        let peak = &mut self.counters.icp_peak_graph_bytes;
        *peak = (*peak).max(self.graph.bytes() as u64);
        result
    }

    fn run_agenda(&mut self) -> Result<(), PropagationError> {
        loop {
            self.agenda.steps += 1;
            if self.agenda.steps.is_multiple_of(STEPS_BETWEEN_POLLS) {
                self.limits.check()?;
            }
            if let Some(side) = self.agenda.sides.pop() {
                self.visit_watches(side)?;
            } else if let Some(index) = self.agenda.primitives.pop_front() {
                // Still marked as queued, so that it does not wake itself.
                let result = self.contract(index as usize);
                self.agenda.is_queued[index as usize] = false;
                result?;
            } else {
                return Ok(());
            }
        }
    }

    fn visit_watches(&mut self, side: Lit) -> Result<(), PropagationError> {
        let mut position = 0;
        while let Some(clause) = self.clauses.next_unit(side, &mut position, &self.graph.current) {
            let (unit, root) = (clause[0], &self.graph.root);
            self.premises.clear();
            self.premises.extend(clause[1..].iter().map(|&l| !l).filter(|&l| !root.entails(l)));
            if self.graph.current.entails(!unit) {
                self.premises.push(!unit);
                return Err(PropagationError::Conflict);
            }
            self.compressor.release(&mut self.graph, self.counters);
            self.assign(unit);
        }
        Ok(())
    }

    /// Makes an open literal true, with `self.premises` as its reason.
    pub(super) fn assign(&mut self, literal: Bound) {
        self.graph.narrow(Bound::new(literal.side, self.fitted(literal.side, literal.end())));
        self.graph.record(literal.side, &self.premises);
        self.agenda.wake(literal.side);
        self.counters.propagations += 1;
    }

    #[inline]
    fn fitted(&self, side: Lit, end: End) -> End {
        if self.network.domains[side.var()] == Domain::Integer { end.floor() } else { end }
    }

    fn contract(&mut self, index: usize) -> Result<(), PropagationError> {
        let primitive = self.network.primitives[index];
        let operation = primitive.operation;
        self.counters.icp_contractions += 1;
        for place in 0..operation.places() {
            let places = self.graph.current.places(primitive.places);
            let possible = operation.project(place, &places);
            if possible.is_empty() {
                self.premises.clear();
                explain(primitive, place, Interval::is_empty, &self.graph, &mut self.premises);
                return Err(PropagationError::Conflict);
            }
            for is_low in [false, true] {
                let side = primitive.places[place].negate_if(is_low);
                let end_of = |range: Interval| if is_low { -range.low } else { range.high };
                if self.graph.current.end(side).is_within(end_of(possible)) {
                    continue;
                }
                let bound = Bound::new(side, self.fitted(side, end_of(possible)));
                // Rounding to an integer may empty the interval.
                let is_conflict = self.graph.current.entails(!bound);
                if !is_conflict && !self.is_progress(bound) {
                    continue;
                }
                self.premises.clear();
                if operation == Operation::Add {
                    explain_sum(primitive, place, is_low, &self.graph, &mut self.premises);
                } else if self.graph.level() > 0 {
                    let enough = |range: Interval| {
                        range.is_empty() || end_of(range).is_within(end_of(possible))
                    };
                    explain(primitive, place, enough, &self.graph, &mut self.premises);
                }
                if is_conflict {
                    self.premises.push(!bound);
                    return Err(PropagationError::Conflict);
                }
                self.deduce(bound);
            }
        }
        Ok(())
    }

    #[inline]
    fn deduce(&mut self, bound: Bound) {
        self.counters.icp_deductions += 1;
        self.graph.narrow(bound);
        if self.options.compression {
            let size = self.compressor.hold(bound.side, &self.premises, &self.graph, self.counters);
            self.clauses.ticks += size as u64;
        } else {
            self.graph.record(bound.side, &self.premises);
        }
        self.agenda.wake(bound.side);
    }

    /// Whether a tighter bound is worth having. Counts it if so.
    #[inline]
    fn is_progress(&mut self, bound: Bound) -> bool {
        let (old, new) = (self.graph.current.interval(bound.side), bound.end());
        let (gain, width) = (old.high.value - new.value, old.width());
        let is_long = gain > 0.0 && gain >= self.options.min_progress;
        let is_large = gain >= LARGE_CUT * width;
        let settles_sign = new.value <= 0.0 && old.high.value >= 0.0;
        let agenda = &mut self.agenda;
        let (propagation, count) = &mut agenda.narrowings[bound.side];
        if std::mem::replace(propagation, agenda.propagation) != agenda.propagation {
            *count = 0;
        }
        let is_progress = if *count < PATIENCE {
            is_long || is_large || settles_sign
        } else if self.graph.level() == 0
            && agenda.root_deductions < self.schedules.icp_root_deductions
        {
            agenda.root_deductions += 1;
            is_long && width.is_finite()
        } else {
            is_long && is_large
        };
        *count = count.saturating_add(is_progress.into());
        is_progress
    }
}
