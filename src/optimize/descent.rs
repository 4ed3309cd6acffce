//! Minimises linear costs, after Sebastiani and Tomasi, "Optimization in SMT with LA(Q) Cost
//! Functions": find a model, move it to the best point that its literals allow, and ask for a
//! better one until there is none.
//!
//! Several costs share one search, which asks for a model that improves any of them (Li and others,
//! "Symbolic Optimization with SMT Solvers"). Bounds are assumed, never asserted, so every learnt
//! clause stays true; a tighter bound switches on all that were learnt under looser ones.

use super::cost::Cost;
use super::search::{Search, Verdict};
use super::value::Extended;
use crate::number::Rational;
use crate::proof::CertifyError;

/// What has become of one cost in a descent.
#[derive(Default)]
struct Trend {
    /// The best value when the present run of improvements began.
    start: Option<Rational>,
    /// Every best value so far is a multiple of this. Bounds are too, so their numbers stay short.
    grid: Rational,
}

impl Trend {
    fn observe(&mut self, cost: &Cost) {
        if let Some(best) = cost.known.upper.number() {
            self.grid = self.grid.gcd(best);
            self.start.get_or_insert_with(|| best.clone());
        }
    }

    /// A bound that would double what the run has gained, but goes at most half way to the lower
    /// bound. Nothing if that is no leap.
    fn leap(&self, cost: &Cost) -> Option<Extended> {
        let best = cost.known.upper.number()?;
        let mut stride = self.start.as_ref()? - best;
        if let (Some(lower), false) = (cost.known.lower.number(), self.grid.is_zero()) {
            let steps = ((best - lower) / &self.grid / Rational::from(2)).floor();
            stride = stride.min(steps * &self.grid);
        }
        stride.is_positive().then(|| Extended::exactly(best - &stride))
    }
}

/// Finds the minimum of each cost by itself. `has_model` says that the search has just found one.
pub(super) fn descend(
    search: &mut Search<'_>,
    costs: &mut [&mut Cost],
    has_model: bool,
) -> Result<(), CertifyError> {
    if costs.is_empty() {
        return Ok(());
    }
    if !has_model && !matches!(search.decide(&[], None)?, Verdict::Model) {
        unreachable!("the bounds that are held are those of a model");
    }
    let mut trends: Vec<Trend> = costs.iter().map(|_| Trend::default()).collect();
    let (mut run, conflicts_at_start) = (0, search.conflicts());
    let schedules = &search.options.search.schedules.optimize;
    search.improve(costs, true)?;
    loop {
        search.show(costs.iter().map(|cost| &**cost).find(|cost| cost.is_open()));
        let may_leap = search.options.optimize.leap && run >= schedules.leap_after;
        let mut is_leap = false;
        let mut targets = Vec::new();
        for (index, (cost, trend)) in costs.iter().zip(&mut trends).enumerate() {
            if cost.is_open() {
                trend.observe(cost);
                let leap = may_leap.then(|| trend.leap(cost)).flatten();
                is_leap |= leap.is_some();
                targets.push((index, leap.unwrap_or_else(|| cost.known.upper.clone())));
            }
        }
        if targets.is_empty() {
            return Ok(());
        }
        let goals = targets.iter().map(|(index, target)| costs[*index].below(target, search.terms));
        let goals: Vec<_> = goals.collect();
        let goal = search.terms.or(goals);
        // A leap too far is as hard to refute as the optimum, and teaches less. So it gets only as
        // much effort as the descent has had.
        let effort =
            is_leap.then(|| schedules.leap_conflicts.max(search.conflicts() - conflicts_at_start));
        search.counters().leaps += u64::from(is_leap);
        match search.decide(&[goal], effort)? {
            Verdict::Model => {
                search.improve(costs, false)?;
                run += 1;
                continue;
            }
            Verdict::Refuted(_) => {
                targets.into_iter().for_each(|(index, target)| costs[index].known.lower = target);
            }
            Verdict::Undecided => {}
        }
        run = 0;
        trends.iter_mut().for_each(|trend| trend.start = None);
    }
}
