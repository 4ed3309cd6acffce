//! The bounds that a level puts on its variable at the point, and the choice among those that
//! cross.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::levels::Levels;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::options::cra::ConflictRule;
use crate::theory::conjunction::{Constraint, ConstraintId, Estimate, System, merge};
use crate::theory::{Column, Side};

/// The bound that one constraint puts on the variable of its level. It is computed exactly only
/// when its estimate does not settle a comparison.
pub(super) struct LevelBound<'a> {
    constraint: &'a Constraint,
    estimate: Estimate,
    exact: OnceCell<DeltaRational>,
}

/// A constraint of the level, and its bound.
pub(super) type Member<'a> = (ConstraintId, LevelBound<'a>);

pub(super) struct Level<'a> {
    variable: Column,
    levels: &'a Levels,
    system: &'a System,
}

impl<'a> Level<'a> {
    pub(super) fn of(variable: Column, levels: &'a Levels, system: &'a System) -> Self {
        Self { variable, levels, system }
    }

    #[inline]
    fn bound<'c>(&self, constraint: &'c Constraint) -> LevelBound<'c> {
        let estimate = self.system.point.estimate_bound(constraint, self.variable);
        LevelBound { constraint, estimate, exact: OnceCell::new() }
    }

    pub(super) fn value<'l>(&self, bound: &'l LevelBound<'_>) -> &'l DeltaRational {
        bound.exact.get_or_init(|| self.system.point.bound(bound.constraint, self.variable))
    }

    /// `Greater` if `bound`, as a bound on this side, excludes the value of `other`.
    #[inline]
    pub(super) fn compare(
        &self,
        side: Side,
        bound: &LevelBound<'_>,
        other: &LevelBound<'_>,
    ) -> Ordering {
        let order = bound.estimate.compare(other.estimate);
        let order = order.unwrap_or_else(|| self.value(bound).cmp(self.value(other)));
        if side == Side::Lower { order } else { order.reverse() }
    }

    /// Oldest first.
    fn members(&self, side: Side) -> impl DoubleEndedIterator<Item = Member<'a>> {
        let ids = self.levels.members(self.variable, side).iter();
        ids.map(|&id| (id, self.bound(&self.system[id])))
    }

    /// The tightest bound on a side; among equals, the one with the fewest premises.
    pub(super) fn tightest(&self, side: Side) -> Option<Member<'a>> {
        let premises = |bound: &LevelBound<'_>| bound.constraint.premises().count();
        // The newest are likely to be the tightest, which spares the others a close comparison.
        self.members(side).rev().reduce(|best, next| {
            let order = self.compare(side, &next.1, &best.1);
            if order.then_with(|| premises(&best.1).cmp(&premises(&next.1))).is_ge() {
                next
            } else {
                best
            }
        })
    }

    /// The bounds on a side that cross one from the other side.
    fn crossing(&self, side: Side, other: &LevelBound<'_>) -> impl Iterator<Item = Member<'a>> {
        self.members(side).filter(move |member| self.compare(side, &member.1, other).is_gt())
    }

    /// A lower and an upper bound that cross, given the tightest two, which do.
    pub(super) fn select(
        &self,
        rule: ConflictRule,
        [lower, upper]: [Member<'_>; 2],
        random: &mut fastrand::Rng,
        limits: &Limits,
    ) -> Result<[ConstraintId; 2], UnknownReason> {
        let mut best = ([lower.0, upper.0], f64::NEG_INFINITY);
        if rule == ConflictRule::MaximalOverlap {
            return Ok(best.0);
        }
        let uppers: Vec<_> = self.crossing(Side::Upper, &lower.1).collect();
        for lower in self.crossing(Side::Lower, &upper.1) {
            limits.check()?;
            for upper in uppers.iter().filter(|u| self.compare(Side::Upper, &u.1, &lower.1).is_gt())
            {
                if rule == ConflictRule::First {
                    return Ok([lower.0, upper.0]);
                }
                let merit = self.merit(rule, [&lower.1, &upper.1], random);
                if merit > best.1 {
                    best = ([lower.0, upper.0], merit);
                }
            }
        }
        Ok(best.0)
    }

    /// A constraint whose bound crosses that of a newcomer to the level.
    pub(super) fn opponent(
        &self,
        rule: ConflictRule,
        newcomer: &Constraint,
        random: &mut fastrand::Rng,
    ) -> Option<ConstraintId> {
        let side = newcomer.side_of(self.variable)?.opposite();
        let newcomer = self.bound(newcomer);
        let opponent = match rule {
            ConflictRule::MaximalOverlap => self
                .tightest(side)
                .filter(|member| self.compare(side, &member.1, &newcomer).is_gt()),
            ConflictRule::First => self.crossing(side, &newcomer).next(),
            ConflictRule::Relaxation | ConflictRule::Random => (self.crossing(side, &newcomer))
                .map(|member| (self.merit(rule, [&newcomer, &member.1], random), member))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, member)| member),
        };
        opponent.map(|member| member.0)
    }

    /// Under the random rule, a random number. Otherwise the distance from the point to the
    /// hyperplane of the resolvent.
    fn merit(
        &self,
        rule: ConflictRule,
        pair: [&LevelBound<'_>; 2],
        random: &mut fastrand::Rng,
    ) -> f64 {
        if rule == ConflictRule::Random {
            return random.f64();
        }
        let parents = pair.map(|bound| bound.constraint.approximation());
        let [p, q] = parents.map(|parent| parent.coefficient(self.variable).map_or(1.0, f64::abs));
        let mut squares = 0.0;
        merge(&parents[0].terms, &parents[1].terms, |_, a, b| {
            squares += (a.map_or(0.0, |a| a / p) + b.map_or(0.0, |b| b / q)).powi(2);
            None
        });
        let overlap = (pair[0].estimate.value - pair[1].estimate.value).abs();
        if squares == 0.0 { f64::INFINITY } else { overlap / f64::sqrt(squares) }
    }
}
