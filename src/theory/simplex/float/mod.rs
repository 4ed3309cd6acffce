//! A dual simplex in floating point over a factorised basis, for tableaux that have become dense
//! or whose numbers have become long.
//!
//! It decides nothing: `confirm.rs` proves each conflict and each model in exact arithmetic, and
//! what cannot be proved goes back to the exact tableau.

mod basis;
mod confirm;
mod drift;
mod dual;
mod lu;
mod matrix;
mod optimize;
mod point;
mod ratio;

use super::bounds::{Bounds, Resting};
use super::shadow::{Approximation, Shadow};
use super::tableau::Tableau;
use super::worklist::Worklist;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::{Conflict, Lit};
use crate::statistics::counters;
use crate::theory::{Atoms, Column};
use basis::Basis;
use drift::Drift;
use lu::Failure;
use matrix::Matrix;

/// A column violates a bound if it is off by more than this, and this share of the bound.
const TOLERANCE: f64 = 1e-9;

/// Exact violations of a nearly feasible point that are pivoted on before it is given up.
const MOST_CORRECTIONS: usize = 40;

/// Conflicts that floats overlook until the exact check of a whole assignment, after which they are
/// given up. Where numbers are too small or too large for them, they overlook nearly all, and the
/// search would try assignments one by one.
const MOST_OVERSIGHTS: u32 = 8;

counters! {
    FloatCounters {
        float_pivots,
        factorizations,
        /// Conflicts whose coefficients needed an exact linear solve.
        exact_solves,
        /// Checks that went back to the exact tableau.
        float_failures,
    }
}

/// Why a check did not end with a feasible point.
pub(super) enum Setback {
    /// Confirmed, and written to the lemma.
    Conflict,
    /// Floating point has gone astray.
    Unconfirmed,
    Limit(UnknownReason),
}

impl From<UnknownReason> for Setback {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Singular => Self::Unconfirmed,
            Failure::Limit(reason) => Self::Limit(reason),
        }
    }
}

/// What a check shares with the exact simplex.
pub(super) struct Context<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) bounds: &'a Bounds,
    /// Only for its lists of bounded forms.
    pub(super) shadow: &'a Shadow,
    pub(super) limits: &'a Limits,
    pub(super) lemma: &'a mut Conflict,
    pub(super) counters: &'a mut FloatCounters,
    pub(super) random: &'a mut fastrand::Rng,
}

/// A basic column outside a bound.
#[derive(Clone, Copy)]
struct Violation {
    bound: Lit,
    /// The scaled step that would bring it to the bound.
    gap: Approximation,
}

pub(super) struct FloatSimplex {
    matrix: Matrix,
    basis: Basis,
    /// False until the basis is first factorised, and after that has failed or been interrupted.
    factorized: bool,
    /// The column in each slot, and its exact value.
    nonbasic: Vec<(Column, Resting)>,
    slots: IdVec<Column, Option<u32>>,
    /// By axis: the scaled value of each variable, and how the last pivot moved it.
    point: Vec<Approximation>,
    direction: Vec<f64>,
    drift: Drift,
    /// Columns whose bounds or value have changed.
    pub(super) changed: Worklist,
    violated: Worklist,
    violations: IdVec<Column, Option<Violation>>,
    /// Devex estimates of the squared length of each column's row.
    weights: IdVec<Column, f64>,
    costs: ratio::Costs,
    /// A bound that the point is kept far from.
    pub(super) budget: Option<Lit>,
    /// Bounds have been retracted since the point was last optimised.
    relaxed: bool,
    oversights: u32,
    /// The leaving column in terms of the slots.
    row: Vec<(u32, f64)>,
    /// Zero between uses.
    by_axis: Vec<f64>,
    by_slot: Vec<f64>,
    confirmer: confirm::Confirmer,
    /// After a complete check.
    pub(super) model: IdVec<Column, DeltaRational>,
}

impl FloatSimplex {
    /// Starts from the tableau's basis and point, unless a coefficient is too large for floats.
    pub(super) fn new(atoms: &Atoms, tableau: &Tableau) -> Option<Self> {
        let matrix = Matrix::new(atoms)?;
        let size = matrix.variables.len();
        let nonbasic: Vec<_> =
            atoms.columns().filter_map(|c| Some((c, tableau.slot_value(c)?.clone()))).collect();
        let mut slots: IdVec<Column, _> = atoms.columns().map(|_| None).collect();
        nonbasic.iter().zip(0..).for_each(|((column, _), slot)| slots[*column] = Some(slot));
        let (mut changed, mut violated) = (Worklist::default(), Worklist::default());
        changed.resize(slots.len());
        violated.resize(slots.len());
        atoms.columns().for_each(|column| changed.insert(column));
        Some(Self {
            matrix,
            basis: Basis::default(),
            factorized: false,
            nonbasic,
            slots,
            point: vec![[0.0; 2]; size],
            direction: vec![0.0; size],
            drift: Drift::new(atoms.mark().columns),
            changed,
            violated,
            violations: atoms.columns().map(|_| None).collect(),
            weights: atoms.columns().map(|_| 1.0).collect(),
            costs: ratio::Costs::new(size),
            budget: None,
            relaxed: true,
            oversights: 0,
            row: Vec::new(),
            by_axis: vec![0.0; size],
            by_slot: vec![0.0; size],
            confirmer: confirm::Confirmer::default(),
            model: IdVec::default(),
        })
    }

    pub(super) fn check(
        &mut self,
        complete: bool,
        context: &mut Context<'_>,
    ) -> Result<(), Setback> {
        if self.oversights >= MOST_OVERSIGHTS {
            return Err(Setback::Unconfirmed);
        }
        if !self.factorized {
            self.refactorize(context)?;
        }
        let pivots = context.counters.float_pivots;
        self.move_misplaced(context)?;
        self.repair(context)?;
        if let Some(budget) = self.budget
            && (context.counters.float_pivots > pivots || std::mem::take(&mut self.relaxed))
        {
            self.optimize(budget, context)?;
            self.repair(context)?;
        }
        if !complete {
            return Ok(());
        }
        let result = self.correct(context);
        self.oversights += u32::from(matches!(result, Err(Setback::Conflict)));
        result
    }

    /// Pivots until a point that seems feasible is so exactly.
    fn correct(&mut self, context: &mut Context<'_>) -> Result<(), Setback> {
        for _ in 0..MOST_CORRECTIONS {
            let Some((column, violation)) = self.confirm_point(context)? else { return Ok(()) };
            self.pivot_on(column, violation, context)?;
            self.repair(context)?;
        }
        Err(Setback::Unconfirmed)
    }

    /// Whether a literal seems to hold at the current point.
    pub(super) fn holds(&self, lit: Lit, bounds: &Bounds) -> bool {
        self.violation(self.value(bounds.column(lit)), lit, bounds).is_none()
    }

    pub(super) fn real_value(&self, column: Column) -> f64 {
        self.value(column)[0] / self.matrix.scales[column]
    }

    /// Some of the bounds that were violated have been retracted.
    pub(super) fn backtrack(&mut self) {
        self.relaxed = true;
        while let Some(column) = self.violated.pop() {
            self.changed.insert(column);
        }
    }
}
