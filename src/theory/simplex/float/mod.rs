//! A dual simplex in floating point over a factorised basis, for tableaux that have become dense
//! or whose numbers have become long.
//!
//! It decides nothing: `confirm.rs` proves each conflict and each model in exact arithmetic, and
//! what cannot be proved goes back to the exact tableau.

mod basis;
mod confirm;
mod context;
mod costs;
mod drift;
mod dual;
mod farkas;
mod lazy;
mod matrix;
mod optimize;
mod point;
mod primal;
mod ratio;

pub(super) use context::{Context, FloatCounters, FloatError};

use super::bounds::{Bounds, NonbasicValue};
use super::shadow::Approximation;
use super::tableau::Tableau;
use super::worklist::Worklist;
use crate::index::IdVec;
use crate::number::DeltaRational;
use crate::sat::Lit;
use crate::theory::{Atoms, Column};
use basis::Basis;
use drift::Drift;
use matrix::Matrix;

/// A column violates a bound if it is off by more than this, and this share of the bound.
const TOLERANCE: f64 = 1e-9;

/// When the exact point of a basis violates a bound that the float point did not, so many more
/// pivots are tried before floating point is given up.
const MOST_CORRECTIONS: usize = 40;

/// Floating point is given up once it has missed so many conflicts that the exact check of a full
/// assignment then found. Where the numbers are too small or too large for floats it misses nearly
/// all, and the search would try assignments one by one.
const MOST_OVERSIGHTS: u32 = 8;

/// A basic column outside a bound.
#[derive(Clone, Copy)]
struct Violation {
    bound: Lit,
    /// The scaled step that would bring it to the bound.
    distance: Approximation,
}

pub(super) struct FloatSimplex {
    matrix: Matrix,
    basis: Basis,
    /// False until the basis is first factorised, and after that has failed or been interrupted.
    factorized: bool,
    /// The column in each slot, and its exact value.
    nonbasic: Vec<(Column, NonbasicValue)>,
    slots: IdVec<Column, Option<u32>>,
    /// The variables are numbered from zero, as *axes*. By axis: the scaled value of each variable,
    /// and how the last pivot moved it.
    point: Vec<Approximation>,
    direction: Vec<f64>,
    drift: Drift,
    /// Columns whose bounds or value have changed.
    pub(super) changed: Worklist,
    violated: Worklist,
    violations: IdVec<Column, Option<Violation>>,
    /// Devex estimates of the squared length of each column's row.
    weights: IdVec<Column, f64>,
    costs: costs::Costs,
    /// The bound on an integer program's objective, which the point is kept far inside.
    pub(super) cutoff: Option<Lit>,
    /// Bounds have been retracted since the point was last optimised.
    relaxed: bool,
    oversights: u32,
    /// The leaving column in terms of the slots.
    row: Vec<(u32, f64)>,
    /// Zero between uses.
    by_axis: Vec<f64>,
    by_slot: Vec<f64>,
    prover: farkas::Prover,
    /// While there is one, pivots keep only these slacks up to date.
    working_set: Option<Vec<Column>>,
    /// A working set is chosen when a pivot changes more columns than this.
    pub(super) lazy_above: usize,
    /// How many columns the last pivot changed.
    pivot_reach: usize,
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
            costs: costs::Costs::new(size),
            cutoff: None,
            relaxed: true,
            oversights: 0,
            row: Vec::new(),
            by_axis: vec![0.0; size],
            by_slot: vec![0.0; size],
            prover: farkas::Prover::default(),
            working_set: None,
            lazy_above: usize::MAX,
            pivot_reach: 0,
            model: IdVec::default(),
        })
    }

    /// Takes in the new columns of a table of atoms that has grown, and says whether it could:
    /// they must all be slacks. If not, it is of no more use.
    pub(super) fn extend(&mut self, atoms: &Atoms) -> bool {
        let columns = atoms.mark().columns;
        self.slots.resize(columns, None);
        self.violations.resize(columns, None);
        self.weights.resize(columns, 1.0);
        self.changed.resize(columns);
        self.violated.resize(columns);
        self.drift = Drift::new(columns);
        self.matrix.extend(atoms)
    }

    pub(super) fn is_nonbasic(&self, column: Column) -> bool {
        self.slots[column].is_some()
    }

    pub(super) fn check(
        &mut self,
        complete: bool,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        if self.oversights >= MOST_OVERSIGHTS {
            return Err(FloatError::Unconfirmed);
        }
        if !self.factorized {
            self.refactorize(context)?;
        }
        let pivots = context.counters.float_pivots;
        self.move_misplaced(context)?;
        self.repair(context)?;
        if let Some(cutoff) = self.cutoff
            && (context.counters.float_pivots > pivots || std::mem::take(&mut self.relaxed))
        {
            self.optimize(cutoff, context)?;
            self.repair(context)?;
        }
        if !complete {
            return Ok(());
        }
        let result = self.correct(context);
        self.oversights += u32::from(matches!(result, Err(FloatError::Conflict)));
        result
    }

    /// Pivots until a point that seems feasible is so exactly.
    fn correct(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        for _ in 0..MOST_CORRECTIONS {
            let Some((column, violation)) = self.confirm_point(context)? else { return Ok(()) };
            self.pivot_on(column, violation, context)?;
            self.repair(context)?;
        }
        Err(FloatError::Unconfirmed)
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
