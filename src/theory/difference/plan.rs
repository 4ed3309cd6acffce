//! Whether to propagate, and how, judged by the conflicts of the search so far.
//!
//! Propagation pays where most conflicts are negative cycles, even beside the tableau. If many of
//! those pass through one variable, that is the hub of the time windows. Where the search is mostly
//! Boolean, implied atoms only lengthen the trail. The theory does not hear of Boolean conflicts, so
//! backtracks stand for all conflicts.

use hashbrown::HashSet;

use super::edges::is_difference;
use crate::index::{Id, IdVec};
use crate::sat::{Lit, Var};
use crate::theory::{Atoms, Column};

/// The least share of the conflicts that must be negative cycles.
const LEAST_CYCLES: f64 = 0.5;
/// The greatest share of the atoms that may be the second half of an equation.
const MOST_EQUATIONS: f64 = 0.2;
/// The most variables for a matrix. An edge costs up to the square of their number.
const LARGEST_MATRIX: usize = 150;
/// The cycles and explanations that a propagator must give for each conflict, or be retired.
const LEAST_USES: f64 = 1.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Plan {
    #[default]
    Nothing,
    /// Windows around this variable, or around the origin.
    Windows(Option<Column>),
    Matrix,
}

/// A tally of the search since the plan was last considered.
#[derive(Default)]
pub(super) struct Census {
    pub(super) backtracks: u64,
    pub(super) explanations: u64,
    /// The theory's conflicts, and those of them that consist of differences.
    pub(super) conflicts: u64,
    cycles: u64,
    /// How many literals of those mention each variable, and the origin. In a cycle, two do.
    mentions: IdVec<Column, u32>,
    origin_mentions: u32,
}

impl Census {
    pub(super) fn count(&mut self, conflict: &[Lit], atoms: &Atoms) {
        self.conflicts += 1;
        let columns = conflict.iter().map(|&lit| atoms.bound(lit).column);
        if !columns.clone().all(|column| is_difference(column, atoms)) {
            return;
        }
        self.cycles += 1;
        for column in columns {
            let pair = atoms.as_difference(column);
            self.origin_mentions += u32::from(pair.is_none());
            for &variable in pair.as_ref().map_or(&[column][..], |pair| pair) {
                if self.mentions.len() <= variable.index() {
                    self.mentions.resize(variable.index() + 1, 0);
                }
                self.mentions[variable] += 1;
            }
        }
    }

    pub(super) fn forget(&mut self, columns: usize) {
        self.mentions.truncate(columns);
    }

    /// The plan for a search that has no propagator.
    pub(super) fn choose(&self, hub_percent: u64, atoms: &Atoms) -> Plan {
        let variables = self.mentions.ids().map(|column| (self.mentions[column], Some(column)));
        let busiest = variables.chain([(self.origin_mentions, None)]).max_by_key(|pair| pair.0);
        let (mentions, hub) = busiest.unwrap_or_default();
        log::debug!(
            "of {} backtracks, {} followed a negative cycle, and {} one through the busiest node",
            self.backtracks,
            self.cycles,
            mentions / 2
        );
        if (self.cycles as f64) < LEAST_CYCLES * self.backtracks.max(self.conflicts) as f64
            || has_many_equations(atoms)
        {
            Plan::Nothing
        } else if 100 * u64::from(mentions / 2) >= hub_percent * self.cycles {
            Plan::Windows(hub)
        } else if fits_matrix(atoms) {
            Plan::Matrix
        } else {
            Plan::Nothing
        }
    }

    /// Whether a propagator has been used enough to stay.
    pub(super) fn justifies_propagator(&self) -> bool {
        log::debug!(
            "{} backtracks took {} negative cycles and {} explanations",
            self.backtracks,
            self.cycles,
            self.explanations
        );
        (self.cycles + self.explanations) as f64 >= LEAST_USES * self.backtracks as f64
    }
}

/// Equations are the steps of an unrolled system, whose refutation needs the new atoms that
/// decomposing conflicts makes. Implications over the given atoms cannot take their place.
fn has_many_equations(atoms: &Atoms) -> bool {
    let vars = (0..atoms.mark().vars).map(Var::from_index);
    let bounds =
        vars.filter(|&var| atoms.column_of(var).is_some()).map(|var| atoms.bound(var.positive()));
    let hyperplanes: Vec<_> = bounds.map(|bound| (bound.column, &bound.value.real)).collect();
    let distinct = hyperplanes.iter().collect::<HashSet<_>>().len();
    (hyperplanes.len() - distinct) as f64 > MOST_EQUATIONS * hyperplanes.len() as f64
}

pub(super) fn fits_matrix(atoms: &Atoms) -> bool {
    atoms.columns().filter(|&column| atoms.is_variable(column)).nth(LARGEST_MATRIX).is_none()
}
