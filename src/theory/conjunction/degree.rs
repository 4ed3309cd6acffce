//! The minimum-degree order of sparse Gaussian elimination. The variable that is eliminated first
//! shares constraints with the fewest others, which its resolvents then make neighbours of each
//! other. That keeps resolvents short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::constraint::Constraint;
use super::sparse::merge;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::theory::Column;

/// Longer constraints are ignored, and so is the fill of variables with more neighbours: the cost
/// is cubic in this.
const LARGEST_CLIQUE: usize = 64;

/// All columns, ending with the one to eliminate first.
pub(crate) fn by_minimum_degree(
    constraints: &[Arc<Constraint>],
    columns: usize,
    limits: &Limits,
) -> Result<Vec<Column>, UnknownReason> {
    // Each list is sorted, and has its own variable.
    let mut neighbours: IdVec<Column, Vec<(Column, ())>> =
        (0..columns).map(|_| Vec::new()).collect();
    let mut occurrences: IdVec<Column, [usize; 2]> = (0..columns).map(|_| [0; 2]).collect();
    for constraint in constraints {
        limits.check()?;
        let clique = constraint.sides().map(|(variable, _)| (variable, ()));
        let clique: Vec<_> =
            clique.filter(|_| constraint.terms().len() <= LARGEST_CLIQUE).collect();
        for (variable, side) in constraint.sides() {
            occurrences[variable][side as usize] += 1;
            neighbours[variable].extend(&clique);
        }
    }
    for list in neighbours.iter_mut() {
        limits.check()?;
        list.sort_unstable();
        list.dedup();
    }
    let key = |variable: Column, degree: usize| {
        let [lower, upper] = occurrences[variable];
        Reverse((degree, lower * upper, Reverse(variable)))
    };
    let mut queue: BinaryHeap<_> = neighbours.ids().map(|x| key(x, neighbours[x].len())).collect();
    let mut is_placed: IdVec<Column, bool> = (0..columns).map(|_| false).collect();
    let mut order = Vec::with_capacity(columns);
    while let Some(Reverse((degree, _, Reverse(variable)))) = queue.pop() {
        if degree != neighbours[variable].len() || std::mem::replace(&mut is_placed[variable], true)
        {
            continue;
        }
        limits.check()?;
        order.push(variable);
        let clique = std::mem::take(&mut neighbours[variable]);
        for &(other, ()) in clique.iter().filter(|_| degree <= LARGEST_CLIQUE) {
            if !is_placed[other] {
                let keep = |x, _: Option<&()>, _: Option<&()>| (!is_placed[x]).then_some(());
                neighbours[other] = merge(&neighbours[other], &clique, keep);
                queue.push(key(other, neighbours[other].len()));
            }
        }
    }
    order.reverse();
    Ok(order)
}
