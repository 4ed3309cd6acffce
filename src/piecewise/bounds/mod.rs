//! Refutes a system by branch and bound over its inputs.
//!
//! In each box of inputs, a relaxation bounds every unit (`relax.rs`). If the bounds make a goal
//! false, the facts behind that are derived exactly (`exact.rs`); otherwise an input is halved.
//! Floating point so chooses the boxes and the bounds, and decides nothing.

mod branching;
mod cubes;
mod exact;
mod facts;
mod goals;
mod network;
mod problem;
mod record;
mod relax;
mod units;

pub(super) use problem::Problem;
pub(crate) use record::Argument;

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::PiecewiseCounters;
use super::system::System;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::term::{Term, Terms};
use branching::Split;
use exact::Prover;
use facts::{Branch, Derivation, Fact, Premise, Subject};
use network::{LOWER, Network, Real, Slot, UPPER, signed};
use record::{Recorder, Scene};
use relax::{Relaxation, Work};

/// With more inputs, halving one hardly tightens a bound, and only the whole box is tried.
const MOST_INPUTS: usize = 20;

/// Halvings for each input after which a box counts as a point, which is most likely a model.
const HALVINGS: usize = 20;

pub(super) enum Progress {
    /// The credit is spent.
    Paused,
    Refuted,
    /// It cannot refute a box, whose middle this is.
    Stuck(Vec<(Term, f64)>),
}

/// What the search reads, and where its arguments go if anyone wants them.
pub(super) struct Context<'a> {
    pub(super) problem: &'a Problem,
    pub(super) system: &'a System,
    pub(super) terms: &'a mut Terms,
    pub(super) limits: &'a Limits,
    pub(super) counters: &'a mut PiecewiseCounters,
    pub(super) arguments: Option<&'a mut Vec<Argument>>,
}

/// A depth-first search. Between steps, `splits` leads to a box that has no relaxation yet.
#[derive(Default)]
pub(super) struct BranchAndBound {
    splits: Vec<Split>,
    relaxations: Vec<Relaxation>,
    boxes: Vec<HashMap<Slot, [Rational; 2]>>,
    prover: Prover,
    recorder: Recorder,
    work: Work,
    /// The conjuncts that the facts so far rest on.
    pub(super) used: BTreeSet<usize>,
}

impl BranchAndBound {
    /// Searches while there is credit, which it takes its ticks from.
    pub(super) fn run(
        &mut self,
        credit: &mut i64,
        context: &mut Context<'_>,
    ) -> Result<Progress, UnknownReason> {
        while *credit > 0 {
            let progress = self.step(context)?;
            let ticks =
                std::mem::take(&mut self.work.ticks) + std::mem::take(&mut self.prover.ticks);
            *credit -= ticks as i64;
            if !matches!(progress, Progress::Paused) {
                return Ok(progress);
            }
        }
        Ok(Progress::Paused)
    }

    /// On a new search: derives the lines of all units with a choice, over the whole box.
    pub(super) fn derive_lines(&mut self, context: &mut Context<'_>) -> Result<(), UnknownReason> {
        if self.relax(context)? {
            let Problem { network, units, .. } = context.problem;
            let units = units
                .iter()
                .filter(|&&slot| network.as_unit(slot).is_some_and(|u| u.pieces.len() > 1));
            let lines = |&slot| {
                [LOWER, UPPER].map(|side| Fact { depth: 0, subject: Subject::Line(slot), side })
            };
            self.derive(units.flat_map(lines).collect(), context)?;
        }
        Ok(())
    }

    fn step(&mut self, context: &mut Context<'_>) -> Result<Progress, UnknownReason> {
        let (Problem { network, goals, inputs, .. }, depth) = (context.problem, self.splits.len());
        context.counters.relaxed_boxes += 1;
        if !self.relax(context)? {
            return Ok(self.stuck(context.problem));
        }
        let relaxation = &mut self.relaxations[depth];
        for limit in goals.limits() {
            context.limits.check()?;
            relaxation.tighten(limit.form, 1 - limit.side, depth, network, &mut self.work);
        }
        let slacks = goals.slacks(|l| l.value.float + relaxation.bounds[l.form][1 - l.side].value);
        let (limits, conjuncts) = goals.weakest(&slacks);
        let loosest = limits.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((loosest, _)) = loosest.filter(|loosest| loosest.1 >= 0.0 || loosest.1.is_nan())
        else {
            self.used.extend(conjuncts);
            let limits: Vec<_> = limits.into_iter().map(|limit| limit.0).collect();
            return Ok(match self.refute_box(&limits, context)? {
                true => self.backtrack(context),
                false => self.stuck(context.problem),
            });
        };
        if inputs.len() > MOST_INPUTS || depth >= HALVINGS * inputs.len() {
            return Ok(self.stuck(context.problem));
        }
        let goal = (loosest.form, 1 - loosest.side);
        let split = branching::choose(goal, inputs, relaxation, network, &mut self.work).and_then(
            |input| {
                let at =
                    Rational::from_f64(relaxation.range(input).iter().sum::<f64>() / 2.0)?.into();
                Some(Split { input, side: UPPER, at, is_second: false })
            },
        );
        let Some(split) = split else { return Ok(self.stuck(context.problem)) };
        self.splits.push(split);
        Ok(Progress::Paused)
    }

    /// Adds the box that the splits lead to. Returns false if a number has overflowed.
    fn relax(&mut self, context: &Context<'_>) -> Result<bool, UnknownReason> {
        let (Problem { network, units, .. }, depth) = (context.problem, self.splits.len());
        let (mut relaxation, ends) = if let Some(Split { input, side, at, .. }) = self.splits.last()
        {
            let (mut relaxation, mut ends) =
                (self.relaxations[depth - 1].clone(), self.boxes[depth - 1].clone());
            relaxation.restrict(*input, *side, at.float);
            ends.entry(*input).or_default()[*side] = signed(&at.exact, *side);
            (relaxation, ends)
        } else {
            let ends = network.reals.ids().filter_map(|slot| match &network.reals[slot].1 {
                Real::Input(ends) => {
                    Some((slot, [LOWER, UPPER].map(|side| ends[side].0.exact.clone())))
                }
                Real::Unit(_) => None,
            });
            (Relaxation::new(network, units.clone()), ends.collect())
        };
        self.work.ticks += 8 * network.reals.len() as u64;
        let is_finite = relaxation.tighten_units(depth, network, &mut self.work, context.limits)?;
        self.relaxations.push(relaxation);
        self.boxes.push(ends);
        Ok(is_finite)
    }

    /// Derives bounds that contradict each of the limits. Returns whether that succeeded.
    fn refute_box(
        &mut self,
        limits: &[&network::Limit],
        context: &mut Context<'_>,
    ) -> Result<bool, UnknownReason> {
        let (network, depth) = (&context.problem.network, self.splits.len());
        let branch = Branch { network, relaxations: &self.relaxations, boxes: &self.boxes };
        let mut facts = Vec::new();
        for limit in limits {
            // A slack that is not a number may have passed for a negative one.
            if !self.relaxations[depth].bounds[limit.form][1 - limit.side].value.is_finite() {
                return Ok(false);
            }
            let (fact, value) = branch.bound(depth, limit.form, 1 - limit.side);
            if !(value + &limit.value.exact).is_negative() {
                return Ok(false);
            }
            facts.push(fact);
        }
        if !self.derive(facts.clone(), context)? {
            return Ok(false);
        }
        let lemma = |(limit, fact): (&&network::Limit, Fact)| {
            limit
                .because
                .iter()
                .cloned()
                .chain([(self.recorder.atom(fact), Rational::ONE)])
                .collect()
        };
        self.rule_out(limits.iter().zip(facts).map(lemma), context);
        Ok(true)
    }

    fn derive(
        &mut self,
        facts: Vec<Fact>,
        context: &mut Context<'_>,
    ) -> Result<bool, UnknownReason> {
        let network = &context.problem.network;
        let branch = Branch { network, relaxations: &self.relaxations, boxes: &self.boxes };
        let Some(derived) = self.prover.derive(facts, &branch, context.limits)? else {
            return Ok(false);
        };
        let scene = Scene { system: context.system, network, splits: &self.splits };
        for (fact, derivation) in derived {
            context.counters.derived_bounds += 1;
            note_conjuncts(fact, &derivation, network, &mut self.used);
            if let Some(arguments) = &mut context.arguments {
                arguments.push(self.recorder.argue(fact, derivation, &scene, context.terms));
            }
        }
        Ok(true)
    }

    /// Records that the present box holds no model.
    fn rule_out(
        &self,
        lemmas: impl Iterator<Item = Vec<(Term, Rational)>>,
        context: &mut Context<'_>,
    ) {
        if let Some(arguments) = &mut context.arguments {
            let network = &context.problem.network;
            let scene = Scene { system: context.system, network, splits: &self.splits };
            let conflict = scene.decisions(self.splits.len(), context.terms);
            arguments.push(Argument { lemmas: lemmas.collect(), conflict, ..Argument::default() });
        }
    }

    /// Goes from a refuted box to the next that is open.
    fn backtrack(&mut self, context: &mut Context<'_>) -> Progress {
        while self.splits.pop_if(|split| split.is_second).is_some() {
            self.rule_out(std::iter::empty(), context);
        }
        let depth = self.splits.len();
        self.relaxations.truncate(depth);
        self.boxes.truncate(depth);
        self.prover.truncate(depth);
        let Some(split) = self.splits.last_mut() else { return Progress::Refuted };
        (split.side, split.is_second) = (1 - split.side, true);
        Progress::Paused
    }

    fn stuck(&self, Problem { network, inputs, .. }: &Problem) -> Progress {
        let middle =
            |input| self.relaxations[self.splits.len()].range(input).iter().sum::<f64>() / 2.0;
        Progress::Stuck(
            inputs.iter().map(|&input| (network.reals[input].0, middle(input))).collect(),
        )
    }
}

fn note_conjuncts(
    fact: Fact,
    derivation: &Derivation,
    network: &Network,
    used: &mut BTreeSet<usize>,
) {
    if let Subject::Line(slot) = fact.subject {
        used.extend(network.as_unit(slot).into_iter().flat_map(|unit| &unit.conjuncts));
    }
    for (premise, _) in derivation.lemmas.iter().flatten() {
        if let Premise::End(input, side) = *premise
            && let Real::Input(ends) = &network.reals[input].1
        {
            used.insert(ends[side].1);
        }
    }
}
