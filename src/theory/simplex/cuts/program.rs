//! The asserted bounds as a mixed 0/1 program, with a point of its linear relaxation.

use crate::index::IdVec;
use crate::number::Rational;
use crate::sat::Lit;
use crate::theory::simplex::bounds::Bounds;
use crate::theory::{Atoms, Column, Side};

/// Rows with more variables are not aggregated: their cuts would slow every pivot down.
const LONGEST_ROW: usize = 200;

pub(super) const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

/// A variable that is at one of its two bounds in every solution.
pub(super) struct Binary {
    /// The literals that put it at its lower bound, and at its upper bound.
    pub(super) settings: [Lit; 2],
    /// The distance between the bounds.
    pub(super) width: Rational,
}

/// A row such as `x <= 500 y`, which holds a variable at a bound unless a binary is switched on.
/// In distances from the bounds: `rest = capacity · off - scale · row`.
pub(super) struct VariableBound {
    /// The bound of the variable, of the binary, and of the row.
    pub(super) rest: Lit,
    pub(super) off: Lit,
    pub(super) row: Lit,
    pub(super) capacity: Rational,
    pub(super) scale: Rational,
}

#[derive(Default)]
pub(super) struct Entry {
    pub(super) bounds: [Option<Lit>; 2],
    pub(super) is_fixed: bool,
    pub(super) binary: Option<Binary>,
    pub(super) variable_bounds: Vec<VariableBound>,
    /// For a variable: the rows that hold it, other than variable bounds.
    pub(super) rows: Vec<Column>,
}

pub(super) struct Program<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) entries: IdVec<Column, Entry>,
    /// The bounded slacks, other than variable bounds and the objective.
    pub(super) rows: Vec<Column>,
    pub(super) values: IdVec<Column, f64>,
}

impl<'a> Program<'a> {
    pub(super) fn new(atoms: &'a Atoms, bounds: &Bounds, objective: Column) -> Self {
        let real = |lit: Lit| &atoms.bound(lit).value.real;
        let entry = |column| {
            let ends = SIDES.map(|side| bounds.get(column, side));
            let is_fixed = matches!(ends, [Some(lower), Some(upper)] if real(lower) == real(upper));
            Entry { bounds: ends, is_fixed, ..Entry::default() }
        };
        let entries = atoms.columns().map(entry).collect();
        let mut program = Self { atoms, entries, rows: Vec::new(), values: IdVec::default() };
        for &[down, up] in atoms.disjunctions() {
            let column = atoms.bound(down).column;
            let entry = &mut program.entries[column];
            if let [Some(lower), Some(upper)] = entry.bounds
                && (real(lower), real(upper)) == (real(down), real(up))
                && atoms.is_variable(column)
            {
                entry.binary = Some(Binary { settings: [down, up], width: real(up) - real(down) });
            }
        }
        for slack in atoms.columns().filter(|&column| !bounds.is_free(column)) {
            let definition = atoms.definition(slack);
            if let Some((variable, bound)) = program.as_variable_bound(slack) {
                program.entries[variable].variable_bounds.push(bound);
            } else if slack != objective && (2..=LONGEST_ROW).contains(&definition.len()) {
                program.rows.push(slack);
                definition.iter().for_each(|(x, _)| program.entries[*x].rows.push(slack));
            }
        }
        program
    }

    fn as_variable_bound(&self, slack: Column) -> Option<(Column, VariableBound)> {
        let [first, second] = self.atoms.definition(slack) else { return None };
        let is_binary = |term: &(Column, Rational)| self.entries[term.0].binary.is_some();
        let ((x, a), (y, b)) = match (is_binary(first), is_binary(second)) {
            (false, true) => (first, second),
            (true, false) => (second, first),
            _ => return None,
        };
        let [lower, upper] = self.entries[slack].bounds;
        let row = lower.xor(upper)?;
        // The variable presses against the row as it leaves `rest`, and the binary makes room.
        let rest = self.entries[*x].bounds[Side::of(row).flip_if(a.is_positive()) as usize]?;
        let off = self.entries[*y].bounds[Side::of(row).flip_if(b.is_negative()) as usize]?;
        let is_tight = a * self.limit(rest) + b * self.limit(off) == *self.limit(row);
        let (capacity, scale) = ((b / a).abs(), a.abs().recip());
        is_tight.then_some((*x, VariableBound { rest, off, row, capacity, scale }))
    }

    pub(super) fn limit(&self, bound: Lit) -> &'a Rational {
        &self.atoms.bound(bound).value.real
    }

    /// How far the point is inside a bound.
    pub(super) fn distance(&self, bound: Lit) -> f64 {
        let bound = self.atoms.bound(bound);
        let above = self.values[bound.column] - bound.value.real.to_f64();
        if bound.side == Side::Lower { above } else { -above }
    }

    pub(super) fn nearest_bound(&self, column: Column) -> Option<Lit> {
        let bounds = self.entries[column].bounds.into_iter().flatten();
        bounds.min_by(|&a, &b| self.distance(a).total_cmp(&self.distance(b)))
    }

    /// A variable's nearest variable bound, and its distance from that.
    pub(super) fn nearest_variable_bound(&self, variable: Column) -> Option<(&VariableBound, f64)> {
        let bounds = self.entries[variable].variable_bounds.iter();
        let distances =
            bounds.map(|bound| (bound, self.distance(bound.row) * bound.scale.to_f64()));
        distances.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The distance of a column from its nearest bound of either kind.
    pub(super) fn room(&self, column: Column) -> f64 {
        let simple = self.nearest_bound(column).map_or(f64::INFINITY, |bound| self.distance(bound));
        self.nearest_variable_bound(column).map_or(simple, |(_, distance)| simple.min(distance))
    }

    /// The binary that a literal bounds, if it is one.
    pub(super) fn binary(&self, bound: Lit) -> Option<&Binary> {
        self.entries[self.atoms.bound(bound).column].binary.as_ref()
    }
}
