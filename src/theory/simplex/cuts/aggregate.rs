//! Sums of rows from which cuts are made, after Marchand and Wolsey, "Aggregation and Mixed
//! Integer Rounding to Solve MIPs".
//!
//! A continuous variable that is far from its bounds weakens a cut, so another row is added to
//! cancel it. In a network, the rows so gathered are a set of nodes, and their sum is the balance
//! of the flow into that set.

use hashbrown::HashSet;

use super::program::Program;
use super::tighten::{Candidate, collect, strongest_cut};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::theory::Column;

/// The most rows in a sum. More find cuts around larger sets, which are longer.
const MOST_ROWS: usize = 8;

/// A variable that is nearer than this to a bound is not cancelled.
const LEAST_ROOM: f64 = 1e-6;

/// Rows that are added up as equations `definition - slack = 0`.
#[derive(Default)]
struct Sum {
    /// Sorted.
    rows: Vec<Column>,
    /// Sorted, and without zeros.
    terms: Vec<(Column, Rational)>,
}

impl Sum {
    fn add(&mut self, row: Column, factor: &Rational, program: &Program<'_>) {
        self.rows.insert(self.rows.partition_point(|&other| other < row), row);
        let definition = program.atoms.definition(row).iter();
        self.terms.extend(definition.map(|(variable, c)| (*variable, c * factor)));
        self.terms.push((row, -factor));
        collect(&mut self.terms);
    }

    /// Cancels the variable with the most room by the tightest of its other rows, if there is one.
    fn extend(&mut self, program: &Program<'_>) -> Option<()> {
        let tightest_row = |variable: Column| {
            let rows = program.entries[variable].rows.iter().copied();
            let unused = rows.filter(|row| self.rows.binary_search(row).is_err());
            unused.min_by(|&a, &b| program.room(a).total_cmp(&program.room(b)))
        };
        let (_, (variable, own), row) = (self.terms.iter())
            .filter(|term| program.entries[term.0].binary.is_none())
            .map(|term| (program.room(term.0), term))
            .filter(|(room, _)| *room > LEAST_ROOM)
            .filter_map(|(room, term)| Some((room, term, tightest_row(term.0)?)))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (_, other) = program.atoms.definition(row).iter().find(|term| term.0 == *variable)?;
        self.add(row, &-(own / other), program);
        Some(())
    }
}

/// For each row, the first violated cut of a sum that starts from it.
pub(super) fn separate(
    program: &Program<'_>,
    limits: &Limits,
) -> Result<Vec<Candidate>, UnknownReason> {
    let (mut cuts, mut seen) = (Vec::new(), HashSet::new());
    for &row in &program.rows {
        let mut sum = Sum::default();
        sum.add(row, &Rational::ONE, program);
        loop {
            limits.check()?;
            if seen.insert(sum.rows.clone())
                && let Some(cut) = strongest_cut(&sum.terms, program)
            {
                cuts.push(cut);
                break;
            }
            if sum.rows.len() >= MOST_ROWS || sum.extend(program).is_none() {
                break;
            }
        }
    }
    Ok(cuts)
}
