//! The general simplex of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)",
//! over integer rows.
//!
//! Unlike in the paper, a slack variable has a row only while it violates a bound. Otherwise it is
//! *asleep*: pivots skip it, and a floating-point copy of the point (`shadow.rs`) tells when it
//! needs its row back. Only a complete check evaluates the sleeping slacks exactly, so until then
//! one of them may violate a bound by a rounding error.
//!
//! Invariants, which `invariants.rs` checks in debug builds:
//! - The point satisfies every row.
//! - A column that is awake and outside its bounds is in `misplaced` if it is nonbasic, and in
//!   `suspects` if it is basic, unless the floating-point simplex is in charge.
//! - Every conflict comes with Farkas coefficients that prove it.

mod bounds;
mod branch;
mod check;
mod combine;
mod cuts;
mod effort;
mod exact;
mod explain;
mod float;
mod graph;
mod handover;
mod invariants;
pub(crate) mod lab;
mod occurrences;
mod pivot;
mod presolve;
mod pricing;
mod primal;
mod region;
mod row;
mod scatter;
mod shadow;
mod shortcut;
mod tableau;
#[cfg(test)]
mod tests;
mod weaken;
mod worklist;

pub(crate) use region::Region;

use super::difference::Differences;
use super::{Arithmetic, Atoms, Column, CuttingPlane, Mark};
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::linear::ExactSolver;
use crate::number::{DeltaRational, Rational};
use crate::options::{Options, SimplexOptions, SimplexSchedules};
use crate::sat::{Branch, CheckError, Conflict, Lit, Theory, Trail, Var};
use crate::statistics::{Statistics, counters};
use bounds::{Bounds, Effect};
use effort::Effort;
use shadow::Shadow;
use tableau::{Place, Sleep, Tableau};
use worklist::Worklist;

counters! {
    SimplexCounters {
        pivots,
        rows_woken,
        /// Literals in conflicts.
        explained_literals,
        weakened_bounds,
        /// Checks that presolve decided.
        presolved_checks,
        /// Rounds of looking for cuts.
        cutting_rounds,
        /// Cuts that the search was given.
        cutting_planes,
    }
}

/// The work that a pivot may take, beyond that of a new basis, to free a forgotten slack's slot.
const DEAREST_EVICTION: u64 = 1 << 20;

pub(crate) struct Simplex {
    atoms: Atoms,
    bounds: Bounds,
    tableau: Tableau,
    shadow: Shadow,
    /// The floating-point simplex. While it exists, it does the checks in place of the tableau.
    float: Option<Box<float::FloatSimplex>>,
    /// Where every constraint is a difference, this may do the checks in place of both.
    differences: Differences,
    effort: Effort,
    float_counters: float::FloatCounters,
    /// Nonbasic columns that may be outside their bounds.
    misplaced: Worklist,
    /// Basic columns that may be outside their bounds.
    suspects: Worklist,
    /// Sleeping slacks whose value or bounds have changed.
    disturbed: Worklist,
    /// The exact value of each variable, and zero for each slack. See `exact.rs` for this and the
    /// next three.
    point: IdVec<Column, DeltaRational>,
    outdated: Worklist,
    unverified: Worklist,
    verified: usize,
    exact_solver: ExactSolver,
    conflict: Conflict,
    techniques: SimplexOptions,
    schedules: SimplexSchedules,
    /// Whether debug builds also check the invariants that cost a pass over the tableau.
    checks_invariants: bool,
    random: fastrand::Rng,
    counters: SimplexCounters,
}

impl Simplex {
    /// The entries of the tableau that pivots have gone through.
    pub(crate) fn work(&self) -> u64 {
        self.tableau.work
    }

    pub(crate) fn new(options: &Options) -> Self {
        Self {
            atoms: Atoms::default(),
            bounds: Bounds::default(),
            tableau: Tableau::new(options.search.schedules.simplex.occurrence_lines as usize),
            shadow: Shadow::default(),
            float: None,
            differences: Differences::new(options),
            effort: Effort::default(),
            float_counters: float::FloatCounters::default(),
            misplaced: Worklist::default(),
            suspects: Worklist::default(),
            disturbed: Worklist::default(),
            point: IdVec::default(),
            outdated: Worklist::default(),
            unverified: Worklist::default(),
            verified: 0,
            exact_solver: ExactSolver::new(match options.simplex.lifting {
                true => options.search.schedules.simplex.lift_above as usize,
                false => usize::MAX,
            }),
            conflict: Conflict::default(),
            techniques: SimplexOptions {
                // The lazy checks are experiments on pivots.
                presolve: options.simplex.presolve && !options.search.is_lazy(),
                ..options.simplex.clone()
            },
            schedules: options.search.schedules.simplex.clone(),
            checks_invariants: options.search.schedules.are_short(),
            random: fastrand::Rng::with_seed(options.run.seed),
            counters: SimplexCounters::default(),
        }
    }

    fn resize(&mut self, columns: usize) {
        self.bounds.resize(&self.atoms);
        self.point.resize(columns, DeltaRational::ZERO);
        for list in [
            &mut self.misplaced,
            &mut self.suspects,
            &mut self.disturbed,
            &mut self.outdated,
            &mut self.unverified,
        ] {
            list.resize(columns);
        }
    }

    #[inline]
    fn check_with_current_engine(
        &mut self,
        complete: bool,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let mut sleep = Sleep::Satisfied;
        loop {
            if let Some(result) = self.check_in_graph(limits) {
                return result;
            }
            if let Some(result) = self.check_in_floats(complete, limits) {
                return result;
            }
            self.repair(sleep, limits)?;
            if !(self.has_handed_over() || complete && self.wake_exactly_violated(limits)?) {
                return Ok(());
            }
            sleep = Sleep::Unbounded;
        }
    }

    /// Takes a slack that is about to be forgotten out of its slot, and so out of every row.
    fn evict(&mut self, slack: Column) {
        let Place::Slot(slot) = self.tableau.places[slack] else { return };
        self.tableau.find_affected(slot, |column| !self.atoms.is_variable(column));
        // The variables' rows have full rank, so one of them holds the slot.
        let &(row, position) = (self.tableau.affected.iter())
            .min_by_key(|(row, _)| self.tableau.rows[*row].len())
            .expect("a variable depends on every slot");
        let leaving = self.tableau.basic[row];
        // No limit can interrupt this pivot, so one with long numbers is not begun.
        let weights =
            self.tableau.affected.iter().map(|&(other, _)| {
                self.tableau.rows[other].weight() + self.tableau.rows[row].weight()
            });
        if weights.sum::<u64>() > DEAREST_EVICTION + self.atoms.size() as u64 {
            return self.reset_basis();
        }
        // The leaving variable may take any value. Zero keeps the rows' sums integral.
        let result = self.tableau.pivot(row, position, &DeltaRational::ZERO, &Limits::default());
        result.expect("no limit is set");
        self.note_affected();
        self.shadow.stale.insert(leaving);
        self.misplaced.insert(leaving);
        self.tableau.free_row(row);
    }
}

impl Theory for Simplex {
    #[inline]
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        let column = self.bounds.column(lit);
        match self.bounds.assert(lit, &self.atoms) {
            Effect::None => return Ok(()),
            Effect::Clash(other) => {
                self.conflict.literals.splice(.., [lit, other]);
                self.conflict.weights.splice(.., [Rational::ONE, Rational::ONE]);
                return Err(CheckError::Conflict);
            }
            Effect::First if !self.atoms.is_variable(column) => self.shadow.watch(column, true),
            Effect::First | Effect::Tightened => {}
        }
        self.note_bound(column);
        Ok(())
    }

    #[inline]
    fn propagate(
        &mut self,
        trail: &Trail,
        implied: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        self.propagate_in_graph(trail, implied, limits)
    }

    fn explain(&mut self, implied: Lit, explanation: &mut Conflict) {
        self.differences.explain(implied, explanation);
    }

    fn check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError> {
        let result = self.check_with_current_engine(complete, limits);
        if cfg!(debug_assertions) && self.checks_invariants {
            self.assert_invariants(complete && result.is_ok());
        }
        result
    }

    fn conflict(&self) -> &Conflict {
        &self.conflict
    }

    /// Implications already give the search what atoms for parts of cycles would.
    fn is_conflict_worth_splitting(&self) -> bool {
        !self.differences.is_propagating()
    }

    #[inline]
    fn wants_restart(&self) -> bool {
        self.differences.is_tabu_due()
    }

    fn restart(&mut self, choices: &dyn Fn() -> Vec<[Lit; 2]>, limits: &Limits) {
        self.differences.look_for_schedule(choices, limits);
    }

    fn branches(&mut self, trail: &Trail, branches: &mut Vec<Branch>) {
        self.find_branches(trail, branches);
    }

    fn backtrack(&mut self, kept: usize) {
        if let Some(float) = &mut self.float {
            float.backtrack();
        }
        self.bounds.backtrack(kept, |column| {
            if !self.atoms.is_variable(column) {
                self.shadow.watch(column, false);
            }
        });
        self.verified = self.verified.min(self.bounds.history().len());
        self.differences.backtrack(self.bounds.history().len());
    }

    /// The atom's value at the current point, which costs no pivot to assert.
    fn polarity(&mut self, atom: Var) -> Option<bool> {
        if let Some(value) = self.differences.polarity(atom) {
            return Some(value);
        }
        if let Some(float) = &self.float {
            return Some(float.holds(atom.positive(), &self.bounds));
        }
        let estimate = self.shadow.estimate(self.bounds.column(atom.positive()));
        Some(estimate.compare(self.bounds.approximation(atom.positive())).is_le())
    }
}

impl Arithmetic for Simplex {
    fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    fn atoms_mut(&mut self) -> &mut Atoms {
        &mut self.atoms
    }

    fn prepare(&mut self) {
        if !self.differences.resume(&self.atoms) {
            self.leave_graph();
        }
        let columns = self.atoms.mark().columns;
        // An integer program would restart the floats at once, so they keep their basis if they can.
        let keeps_basis = self.is_integer_program();
        if columns > self.tableau.places.len()
            && !(keeps_basis && self.float.as_mut().is_some_and(|float| float.extend(&self.atoms)))
        {
            self.leave_floats();
        }
        for column in (self.tableau.places.len()..columns).map(Column::from_index) {
            self.tableau.add_column(self.atoms.is_variable(column));
            self.shadow.add_column(&self.atoms);
        }
        self.resize(columns);
    }

    fn forget(&mut self, mark: Mark) {
        self.leave_graph();
        self.differences.forget(mark.columns);
        self.leave_floats();
        // Evicting puts violated slacks to sleep too.
        self.suspects.members().iter().for_each(|&column| self.disturbed.insert(column));
        // Newest first: when a variable's turn comes, no slack over it is left.
        for column in (mark.columns..self.tableau.places.len()).rev().map(Column::from_index) {
            if !self.atoms.is_variable(column) {
                self.evict(column);
            }
            self.tableau.remove_column();
        }
        self.shadow.truncate(self.tableau.places.len());
        self.atoms.truncate(mark);
        self.resize(self.tableau.places.len());
    }

    fn model(&self) -> IdVec<Column, DeltaRational> {
        self.differences.model().unwrap_or_else(|| match &self.float {
            Some(float) => float.model.clone(),
            None => self.current_point(),
        })
    }

    fn cutting_planes(&mut self, limits: &Limits) -> Result<Vec<CuttingPlane>, UnknownReason> {
        self.find_cutting_planes(limits)
    }

    fn report(&self, statistics: &mut Statistics) {
        self.counters.report(statistics);
        self.float_counters.report(statistics);
        self.differences.counters.report(statistics);
        statistics.add("pivots", self.float_counters.float_pivots as f64);
        statistics.add("lifted_digits", self.exact_solver.digits as f64);
        statistics.add("row_entries", self.tableau.work as f64);
    }
}
