//! The goals that bounds on the network can make false.

use hashbrown::HashMap;

use super::cubes::halves;
use super::network::{Limit, Network, as_inequality};
use crate::number::Rational;
use crate::piecewise::system::System;
use crate::term::{Node, Sort, Term, Terms};

pub(super) enum Goal {
    /// The scale is the largest coefficient, by which distances are compared.
    Limit {
        limit: Limit,
        scale: f64,
    },
    /// Each part comes with the conjunct that requires it, if the formula alone does not.
    All(Vec<(usize, Option<usize>)>),
    Any(Vec<usize>),
}

/// Parts come before the whole, and the last is the conjunction of all goals.
pub(super) struct Goals(pub(super) Vec<Goal>);

impl Goals {
    /// Nothing if no goal can be made false.
    pub(super) fn new(system: &System, network: &mut Network, terms: &mut Terms) -> Option<Self> {
        let roots = || system.goals.iter().map(|&index| (system.conjuncts[index].formula, index));
        let mut wanted: hashbrown::HashSet<Term> = roots().map(|root| root.0).collect();
        let formulas = system.order.iter().filter(|&&term| terms.sort(term) == Sort::Bool);
        let formulas: Vec<Term> = formulas.flat_map(|&term| [term, !term]).collect();
        for &formula in formulas.iter().rev() {
            if wanted.contains(&formula) {
                wanted.extend(parts(formula, system, terms).into_iter().map(|part| part.0));
            }
        }
        let (mut goals, mut places) = (Self(Vec::new()), HashMap::<Term, usize>::new());
        for formula in formulas.into_iter().filter(|formula| wanted.contains(formula)) {
            let is_any = formula.is_negated() && matches!(terms.node(formula), Node::And(_));
            let parts = parts(formula, system, terms);
            let mut known: Vec<_> =
                parts.iter().filter_map(|(part, by)| Some((*places.get(part)?, *by))).collect();
            let place = if let Some(halves) = halves(formula, terms) {
                let halves = halves.into_iter().filter(|_| !formula.is_negated());
                known.extend(
                    halves.filter_map(|h| Some((goals.add_limit(h, network, terms)?, None))),
                );
                goals.add_all(known)
            } else if parts.is_empty() {
                goals.add_limit(formula, network, terms)
            } else if is_any {
                let any = Goal::Any(known.iter().map(|part| part.0).collect());
                (known.len() == parts.len()).then(|| goals.add(any))
            } else {
                goals.add_all(known)
            };
            places.extend(place.map(|place| (formula, place)));
        }
        let known = roots().filter_map(|(root, index)| Some((*places.get(&root)?, Some(index))));
        goals.add_all(known.collect()).map(|_| goals)
    }

    fn add(&mut self, goal: Goal) -> usize {
        self.0.push(goal);
        self.0.len() - 1
    }

    fn add_all(&mut self, parts: Vec<(usize, Option<usize>)>) -> Option<usize> {
        (!parts.is_empty()).then(|| self.add(Goal::All(parts)))
    }

    fn add_limit(&mut self, literal: Term, network: &mut Network, terms: &Terms) -> Option<usize> {
        let limit =
            network.limit(&as_inequality(literal, terms)?, vec![(literal, Rational::ONE)])?;
        let scale = network.forms[limit.form].floats.iter().map(|m| m.1.abs()).fold(0.0, f64::max);
        Some(self.add(Goal::Limit { limit, scale }))
    }

    pub(super) fn limits(&self) -> impl Iterator<Item = &Limit> {
        self.0.iter().filter_map(|goal| match goal {
            Goal::Limit { limit, .. } => Some(limit),
            _ => None,
        })
    }

    /// How much room each goal has left, given that of each limit. Below zero it is false.
    pub(super) fn slacks(&self, room: impl Fn(&Limit) -> f64) -> Vec<f64> {
        let mut slacks: Vec<f64> = Vec::new();
        for goal in &self.0 {
            slacks.push(match goal {
                Goal::Limit { limit, scale } => room(limit) / scale,
                Goal::All(parts) => parts.iter().map(|p| slacks[p.0]).fold(f64::INFINITY, f64::min),
                Goal::Any(parts) => parts.iter().map(|&p| slacks[p]).fold(f64::MIN, f64::max),
            });
        }
        slacks
    }

    /// The limits that are the nearest way to make the whole false, with their slacks, and the
    /// conjuncts that require them.
    pub(super) fn weakest(&self, slacks: &[f64]) -> (Vec<(&Limit, f64)>, Vec<usize>) {
        let (mut limits, mut conjuncts) = (Vec::new(), Vec::new());
        let mut is_needed = vec![false; self.0.len()];
        is_needed[self.0.len() - 1] = true;
        for (place, goal) in self.0.iter().enumerate().rev() {
            match goal {
                _ if !is_needed[place] => {}
                Goal::Limit { limit, .. } => limits.push((limit, slacks[place])),
                Goal::Any(parts) => parts.iter().for_each(|&part| is_needed[part] = true),
                Goal::All(parts) => {
                    let weakest = parts.iter().min_by(|a, b| slacks[a.0].total_cmp(&slacks[b.0]));
                    if let Some(&(part, conjunct)) = weakest {
                        is_needed[part] = true;
                        conjuncts.extend(conjunct);
                    }
                }
            }
        }
        (limits, conjuncts)
    }
}

/// The conjuncts or disjuncts of a formula, or what a defined variable stands for and why.
fn parts(formula: Term, system: &System, terms: &Terms) -> Vec<(Term, Option<usize>)> {
    let signed = |part: Term| part.negate_if(formula.is_negated());
    match (terms.node(formula), system.definitions.get(&formula.positive())) {
        (Node::And(parts), _) => parts.iter().map(|&part| (signed(part), None)).collect(),
        (_, Some(found)) => vec![(signed(found.cases[0].value), Some(found.conjuncts[0]))],
        _ => Vec::new(),
    }
}
