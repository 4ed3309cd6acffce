//! Minimises the weight of broken soft constraints by cores: the OLL algorithm, as in Ignatiev,
//! Morgado and Marques-Silva, "RC2: an Efficient MaxSAT Solver".
//!
//! The search assumes that no *penalty* is paid. Of each core, at least one is: the least weight
//! among them moves to the lower bound, and new penalties charge for a second member, a third, and
//! so on. Heavy penalties are assumed first (stratification), and a core's new penalties wait until
//! the next model, so that the cores in between are disjoint and cheap.
//!
//! Invariant: in every model, the cost is the lower bound plus the weights of the penalties that it
//! pays, counting those that are not made yet.

use hashbrown::{HashMap, HashSet};

use super::cost::Cost;
use super::objectives::Soft;
use super::search::{Search, Verdict};
use super::value::Extended;
use crate::certify::{Charge, Ledger};
use crate::number::Rational;
use crate::proof::CertifyError;
use crate::term::{Model, Term, Terms, Value};

/// A stratum reaches down to the heaviest broken penalty divided by this.
const STRATUM_RATIO: i64 = 2;

/// A longer core is taken as it is: shrinking costs a search for each member.
const LONGEST_SHRUNK: usize = 64;

struct Penalty {
    charge: Charge,
    /// The formula under which it is not paid.
    avoided: Term,
    /// What is left of its weight.
    weight: Rational,
    has_been_in_core: bool,
}

struct Core {
    /// For each member, the formula under which it is paid.
    paid: Vec<Term>,
    weight: Rational,
}

struct Relaxation {
    penalties: Vec<Penalty>,
    cores: Vec<Core>,
    /// The core and the count of each penalty that is made at the next model.
    waiting: Vec<(usize, usize)>,
    lower: Rational,
    /// The checker's own account, if answers are certified.
    ledger: Option<Ledger>,
}

impl Relaxation {
    fn new(softs: &[Soft], is_certified: bool) -> Self {
        // A negative weight is a constant gain, and a penalty for satisfying the formula.
        let gains = softs.iter().filter(|soft| soft.weight.is_negative());
        let penalties = softs.iter().enumerate().map(|(index, soft)| Penalty {
            charge: Charge::Soft(index),
            avoided: soft.formula.negate_if(soft.weight.is_negative()),
            weight: soft.weight.abs(),
            has_been_in_core: false,
        });
        Self {
            penalties: penalties.collect(),
            cores: Vec::new(),
            waiting: Vec::new(),
            lower: gains.fold(Rational::ZERO, |sum, soft| sum + &soft.weight),
            ledger: is_certified.then(|| Ledger::new(softs.iter().map(|s| (s.formula, &s.weight)))),
        }
    }

    fn live(&self) -> impl Iterator<Item = &Penalty> {
        self.penalties.iter().filter(|penalty| penalty.weight.is_positive())
    }

    /// Accounts for formulas that cannot all hold. Each is that of a live penalty.
    fn pay(&mut self, core: &[Term], terms: &mut Terms) -> Result<(), CertifyError> {
        // Where penalties share a formula, the heaviest stands for it.
        let mut heaviest: HashMap<Term, Option<usize>> = core.iter().map(|&f| (f, None)).collect();
        for (index, penalty) in self.penalties.iter().enumerate() {
            if let Some(best) = heaviest.get_mut(&penalty.avoided)
                && best.is_none_or(|best| self.penalties[best].weight < penalty.weight)
            {
                *best = Some(index);
            }
        }
        let mut members: Vec<usize> = heaviest.into_values().flatten().collect();
        members.sort_unstable();
        let weights = members.iter().map(|&member| &self.penalties[member].weight);
        let weight = weights.min().expect("the hard constraints have a model").clone();
        if let Some(ledger) = &mut self.ledger {
            let charges: Vec<_> = members.iter().map(|&m| self.penalties[m].charge).collect();
            ledger.pay(&charges, &weight, core, terms)?;
        }
        for &member in &members {
            let penalty = &mut self.penalties[member];
            penalty.weight -= &weight;
            if !std::mem::replace(&mut penalty.has_been_in_core, true)
                && let Charge::Excess { core, count } = penalty.charge
            {
                self.waiting.push((core, count + 1));
            }
        }
        self.lower += &weight;
        self.waiting.push((self.cores.len(), 2));
        let paid = members.iter().map(|&member| !self.penalties[member].avoided).collect();
        self.cores.push(Core { paid, weight });
        Ok(())
    }

    fn make_waiting_penalties(&mut self, terms: &mut Terms) {
        for (core, count) in self.waiting.drain(..) {
            let Core { paid, weight } = &self.cores[core];
            if count <= paid.len() {
                self.penalties.push(Penalty {
                    charge: Charge::Excess { core, count },
                    avoided: !terms.totalizer(paid, count),
                    weight: weight.clone(),
                    has_been_in_core: false,
                });
            }
        }
    }

    /// The weight of the heaviest penalty that a model pays.
    fn heaviest_paid(&self, model: &Model, terms: &Terms) -> Option<&Rational> {
        let formulas: Vec<Term> = self.live().map(|penalty| penalty.avoided).collect();
        let truths = self.live().zip(model.evaluate(terms, &formulas));
        truths.filter(|pair| pair.1 == Some(Value::Bool(false))).map(|pair| &pair.0.weight).max()
    }
}

/// Finds the least cost of a group, given a model. Returns formulas that hold in exactly the
/// models that have this cost.
pub(super) fn relax(
    search: &mut Search<'_>,
    cost: &mut Cost,
    mut model: Model,
) -> Result<Vec<Term>, CertifyError> {
    let softs = cost.softs.as_deref().expect("the cost is that of a group");
    let mut relaxation = Relaxation::new(softs, search.is_certified());
    let mut threshold: Option<Rational> = None;
    cost.known.lower = Extended::exactly(relaxation.lower.clone());
    cost.offer(&model, search.terms);
    while cost.is_open() {
        relaxation.make_waiting_penalties(search.terms);
        let heaviest = relaxation.heaviest_paid(&model, search.terms);
        let heaviest = heaviest.expect("a model that pays no penalty costs the lower bound");
        let threshold = match threshold.take().filter(|old| old <= heaviest) {
            Some(old) => threshold.insert(old),
            None => threshold.insert(heaviest / &Rational::from(STRATUM_RATIO)),
        };
        while cost.is_open() {
            search.show(Some(cost));
            let stratum = relaxation.live().filter(|penalty| penalty.weight >= *threshold);
            let assumed: Vec<Term> = stratum.map(|penalty| penalty.avoided).collect();
            let Verdict::Refuted(core) = search.decide(&assumed, None)? else {
                model = search.model();
                cost.offer(&model, search.terms);
                break;
            };
            search.counters().soft_cores += 1;
            let core = shrink(search, cost, core)?;
            relaxation.pay(&core, search.terms)?;
            cost.known.lower = Extended::exactly(relaxation.lower.clone());
        }
    }
    relaxation.make_waiting_penalties(search.terms);
    let tight: Vec<Term> = relaxation.live().map(|penalty| penalty.avoided).collect();
    if let (Some(ledger), Some(least)) = (&relaxation.ledger, cost.known.upper.attained()) {
        let charges: Vec<Charge> = relaxation.live().map(|penalty| penalty.charge).collect();
        ledger.close(least, &charges, &tight, search.terms)?;
    }
    Ok(tight)
}

/// Drops each member without which a short search still refutes the rest.
fn shrink(
    search: &mut Search<'_>,
    cost: &mut Cost,
    mut candidates: Vec<Term>,
) -> Result<Vec<Term>, CertifyError> {
    let mut needed = Vec::new();
    let effort = search.options.search.schedules.optimize.shrink_conflicts;
    while search.options.optimize.shrink_cores
        && (2..=LONGEST_SHRUNK).contains(&(needed.len() + candidates.len()))
        && let Some(dropped) = candidates.pop()
    {
        match search.decide(&[&needed[..], &candidates].concat(), Some(effort))? {
            Verdict::Refuted(smaller) => {
                let smaller: HashSet<Term> = smaller.into_iter().collect();
                needed.retain(|formula| smaller.contains(formula));
                candidates.retain(|formula| smaller.contains(formula));
                search.counters().shrunk_cores += 1;
            }
            Verdict::Model => {
                cost.offer(&search.model(), search.terms);
                needed.push(dropped);
            }
            Verdict::Undecided => needed.push(dropped),
        }
    }
    Ok([needed, candidates].concat())
}
