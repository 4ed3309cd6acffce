//! Gaussian elimination. An equality is a pair of opposite constraints, and substituting it into a
//! constraint is resolving with the half that fits.

use std::sync::Arc;

use super::stage::Stage;
use crate::limits::Limits;
use crate::theory::conjunction::{Constraint, ConstraintId, Reduction, SolveError, System};

/// Eliminates a variable with each equality among these constraints, and returns the rest.
pub(super) fn substitute(
    system: &System,
    part: &[ConstraintId],
    limits: &Limits,
) -> Result<(Vec<Stage>, Vec<Arc<Constraint>>), SolveError> {
    let (mut equalities, mut inequalities) = (Vec::new(), Vec::new());
    for &id in part {
        match system.other_half(id) {
            Some(other) if id < other => equalities.push([id, other].map(|id| system[id].clone())),
            Some(_) => {}
            None => inequalities.push(system[id].clone()),
        }
    }
    let mut stages = Vec::new();
    // Short equalities first, since they lengthen the others least.
    while let Some(shortest) =
        (0..equalities.len()).min_by_key(|&at| equalities[at][0].terms().len())
    {
        let halves = equalities.swap_remove(shortest);
        let Some((variable, first_side)) = halves[0].sides().last() else { continue };
        limits.check()?;
        for constraint in equalities.iter_mut().flatten().chain(&mut inequalities) {
            let Some(side) = constraint.side_of(variable) else { continue };
            limits.check()?;
            let half = &halves[usize::from(side == first_side)];
            let resolvent = constraint.resolve(half, variable, Reduction::Gcd, limits)?;
            if resolvent.is_contradiction() {
                return Err(SolveError::Refuted(Box::new(resolvent)));
            }
            *constraint = Arc::new(resolvent);
        }
        stages.push(Stage { variable, constraints: halves.into() });
    }
    inequalities.retain(|constraint| !constraint.terms().is_empty());
    Ok((stages, inequalities))
}
