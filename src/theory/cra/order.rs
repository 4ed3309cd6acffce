//! The order of the variables. Those that preprocessing removed go on top, the first highest.

use super::preprocess::Reduced;
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::options::cra::OrderRule;
use crate::theory::Column;
use crate::theory::conjunction::by_minimum_degree;

/// All columns, lowest first.
pub(super) fn ascending(
    rule: OrderRule,
    reduced: &Reduced,
    columns: usize,
    seed: u64,
    limits: &Limits,
) -> Result<Vec<Column>, UnknownReason> {
    let mut is_removed: IdVec<Column, bool> = (0..columns).map(|_| false).collect();
    reduced.removed.iter().for_each(|&variable| is_removed[variable] = true);
    let mut order: Vec<Column> = is_removed.ids().collect();
    match rule {
        OrderRule::Input => {}
        // The same shuffle each time, so that the kept resolvents stay at their levels.
        OrderRule::Random => fastrand::Rng::with_seed(seed).shuffle(&mut order),
        OrderRule::Degree => order = by_minimum_degree(&reduced.constraints, columns, limits)?,
        OrderRule::Length => {
            let shortest = shortest_constraints(reduced, columns);
            order.sort_by_key(|variable| shortest[variable.index()]);
        }
    }
    order.retain(|&column| !is_removed[column]);
    order.extend(reduced.removed.iter().rev());
    Ok(order)
}

/// For each column, the length of its shortest constraints, and how many they are.
fn shortest_constraints(reduced: &Reduced, columns: usize) -> Vec<(usize, usize)> {
    let mut shortest = vec![(usize::MAX, 0); columns];
    for constraint in &reduced.constraints {
        let length = constraint.terms().len();
        for (variable, _) in constraint.terms() {
            let entry = &mut shortest[variable.index()];
            if length < entry.0 {
                *entry = (length, 0);
            }
            entry.1 += usize::from(length == entry.0);
        }
    }
    shortest
}
