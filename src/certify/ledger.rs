//! Confirms a lower bound on the weight of broken soft constraints, from cores that are refuted.
//!
//! Invariant: in every model of the hard constraints, the cost equals `bound` plus the remaining
//! weight of each charge that applies. If `k >= 1` members of a core apply, they weigh `k·w`: once
//! `w` for the bound, and once for each of the core's new charges "at least 2" to "at least `k`".

use hashbrown::{HashMap, HashSet};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{CertifyError, refuse};
use crate::number::Rational;
use crate::term::{Term, Terms};

/// Something that costs a weight in the models to which it applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Charge {
    /// The soft constraint at this position is false; or true, if its weight is negative.
    Soft(usize),
    /// At least `count` members of an earlier core apply.
    Excess { core: usize, count: usize },
}

pub(crate) struct Ledger {
    /// Each with the formula under which it applies, and its weight.
    softs: Vec<(Term, BigRational)>,
    cores: Vec<(Vec<Term>, BigRational)>,
    spent: HashMap<Charge, BigRational>,
    bound: BigRational,
}

impl Ledger {
    pub(crate) fn new<'a>(softs: impl Iterator<Item = (Term, &'a Rational)>) -> Self {
        let mut bound = BigRational::zero();
        let charge = |(formula, weight): (Term, &Rational)| {
            let weight = BigRational::from(weight);
            if weight.is_negative() {
                bound += &weight;
                return (formula, -weight);
            }
            (!formula, weight)
        };
        Self { softs: softs.map(charge).collect(), cores: Vec::new(), spent: HashMap::new(), bound }
    }

    /// The formula under which a charge applies, and what remains of its weight.
    fn look_up(
        &self,
        charge: Charge,
        terms: &mut Terms,
    ) -> Result<(Term, BigRational), CertifyError> {
        let found = match charge {
            Charge::Soft(index) => self.softs.get(index).map(|soft| (soft.0, &soft.1)),
            Charge::Excess { core, count } => (self.cores.get(core).filter(|_| count >= 2))
                .map(|(members, weight)| (terms.totalizer(members, count), weight)),
        };
        let Some((applies, weight)) = found else { return refuse("a core has an unknown member") };
        Ok((
            applies,
            self.spent.get(&charge).map_or_else(|| weight.clone(), |spent| weight - spent),
        ))
    }

    /// Moves a weight from each member to the bound. The `refuted` formulas cannot all hold.
    pub(crate) fn pay(
        &mut self,
        members: &[Charge],
        weight: &Rational,
        refuted: &[Term],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        let (weight, mut formulas) = (BigRational::from(weight), Vec::new());
        for &member in members {
            let (applies, remaining) = self.look_up(member, terms)?;
            if !weight.is_positive() || remaining < weight {
                return refuse("a core takes more weight than a member has");
            }
            *self.spent.entry(member).or_insert_with(BigRational::zero) += &weight;
            formulas.push(applies);
        }
        let applying: HashSet<Term> = formulas.iter().copied().collect();
        if !refuted.iter().all(|&formula| applying.contains(&!formula)) {
            return refuse("a core lacks a formula that its refutation used");
        }
        self.bound += &weight;
        self.cores.push((formulas, weight));
        Ok(())
    }

    /// Confirms that no model costs less than `least`, and that all which cost so much satisfy the
    /// `tight` formulas: each denies one of the `charges`, which still has a weight.
    pub(crate) fn close(
        &self,
        least: &Rational,
        charges: &[Charge],
        tight: &[Term],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        if self.bound != BigRational::from(least) || charges.len() != tight.len() {
            return refuse("the cores do not add up to the optimum");
        }
        for (&charge, &formula) in charges.iter().zip(tight) {
            let (applies, remaining) = self.look_up(charge, terms)?;
            if formula != !applies || !remaining.is_positive() {
                return refuse("an optimum is held by a formula that does not follow from it");
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Sort;

    #[test]
    fn weight_is_not_spent_twice_nor_on_a_part_of_a_core() {
        let mut terms = Terms::default();
        let [a, b] = [(); 2].map(|()| terms.fresh_variable(Sort::Bool));
        let (two, three) = (Rational::from(2), Rational::from(3));
        let fresh = || Ledger::new([(a, &two), (b, &three)].into_iter());
        let both = [Charge::Soft(0), Charge::Soft(1)];
        assert!(fresh().pay(&both, &three, &[a, b], &mut terms).is_err());
        assert!(fresh().pay(&both[..1], &two, &[a, b], &mut terms).is_err());

        let mut ledger = fresh();
        assert_eq!(ledger.pay(&both, &two, &[a, b], &mut terms), Ok(()));
        assert_eq!(ledger.close(&two, &both[1..], &[b], &mut terms), Ok(()));
        assert!(ledger.close(&three, &[], &[], &mut terms).is_err());
        assert!(ledger.close(&two, &both, &[a, b], &mut terms).is_err());
        assert!(ledger.pay(&both, &Rational::ONE, &[a, b], &mut terms).is_err());
    }
}
