//! The Pareto front, one point for each check.
//!
//! A check starts from a model that no earlier point dominates. Among the models that are nowhere
//! worse than that one, the lexicographic optimum is on the front.

use super::confirm::confirm_witness;
use super::cost::Cost;
use super::descent::descend;
use super::search::Search;
use super::value::{Extended, Interval};
use crate::limits::UnknownReason;
use crate::proof::CertifyError;
use crate::term::{Model, Term};

/// The points given so far. Its owner starts a new one when the problem changes.
#[derive(Default)]
pub(crate) struct Front {
    /// For each point, the formula that some objective is better than there.
    pub(super) escapes: Vec<Term>,
}

impl Front {
    pub(crate) fn is_empty(&self) -> bool {
        self.escapes.is_empty()
    }

    /// Moves a model that satisfies the escapes to the front, and adds the point.
    pub(super) fn advance(
        &mut self,
        search: &mut Search<'_>,
        costs: &mut [Cost],
        best: &mut Model,
    ) -> Result<(), CertifyError> {
        if let Err(error) = climb(search, costs, best) {
            // Which point the climb would have reached is open, but it is nowhere worse than this.
            for cost in costs {
                let upper = Extended::exactly(cost.value_in(best, search.terms));
                cost.known = Interval { upper, ..Interval::ALL };
            }
            return Err(error);
        }
        let better = costs.iter().map(|cost| cost.below(&cost.known.upper, search.terms));
        let better: Vec<Term> = better.collect();
        self.escapes.push(search.terms.or(better));
        Ok(())
    }
}

/// A cost whose minimum is not attained is held at its value in the model, and the others then get
/// another round. If it alone stays so, the point is exact. Two such minima might not be approached
/// together, so then there is no answer.
fn climb(
    search: &mut Search<'_>,
    costs: &mut [Cost],
    best: &mut Model,
) -> Result<(), CertifyError> {
    let ceiling = |cost: &Cost, model: &Model, search: &mut Search<'_>| {
        cost.at_most(&cost.value_in(model, search.terms), search.terms)
    };
    let given = search.held.len();
    let mut ceilings: Vec<Term> = costs.iter().map(|cost| ceiling(cost, best, search)).collect();
    let mut previous = Vec::new();
    for _ in 0..=costs.len() + 1 {
        for (index, cost) in costs.iter_mut().enumerate() {
            search.held.splice(given.., ceilings.iter().copied());
            cost.known = Interval::ALL;
            cost.offer(best, search.terms);
            let ending = descend(search, &mut [cost], false);
            best.clone_from(&cost.witness.model);
            ending?;
            confirm_witness(search, cost, &ceilings)?;
            ceilings[index] = ceiling(cost, best, search);
        }
        let point: Vec<Extended> = costs.iter().map(|cost| cost.known.upper.clone()).collect();
        match point.iter().filter(|value| value.attained().is_none()).count() {
            0 => return Ok(()),
            1 if point == previous => return Ok(()),
            _ => previous = point,
        }
    }
    Err(UnknownReason::Incomplete.into())
}
