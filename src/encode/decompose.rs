//! Decomposes the theory's conflicts into partial sums, through atoms that the input does not have.
//!
//! A conflict is a weighted sum of comparisons. Added up in the order of the input, a partial sum
//! often has only one or two variables: `x₀ ≤ 1`, `x₁ ≤ x₀ + 1` and `x₂ ≤ x₁` give `x₂ ≤ 2`. It is
//! the Farkas interpolant between the premises before it and those after. If a partial sum keeps
//! coming up it becomes an atom, and the conflict a chain of short lemmas, its *steps*. The search
//! then learns about the partial sum once, and not about each of the ways to reach it.

use hashbrown::{HashMap, HashSet};

use super::{Encoder, Target};
use crate::index::Id;
use crate::number::Rational;
use crate::sat::{Conflict, Lit, Var};
use crate::statistics::counters;
use crate::term::{Comparison, LinearForm, Node, Relation, Term, Terms};

/// The most variables in a partial sum. Wider ones come up again too seldom to pay.
const WIDEST_SUM: usize = 2;
/// The most literals in a step that is kept as a clause.
const LONGEST_STEP: usize = 12;
/// New atoms beyond one for each of the input, after which no more are made.
const ALLOWANCE: usize = 2000;
/// Partial sums or steps remembered before all are forgotten.
const MEMORY: usize = 1 << 17;

counters! {
    DecomposeCounters {
        /// Partial sums that became atoms.
        cut_atoms,
        /// Steps that became clauses.
        cut_lemmas,
    }
}

#[derive(Default)]
pub(crate) struct Decomposer {
    sightings: HashMap<(LinearForm, bool), u8>,
    /// The literals of the steps that are clauses already, sorted.
    steps: HashSet<Vec<Lit>>,
    /// Where each atom that was made here stands in the order of the input.
    ranks: HashMap<Var, usize>,
    pub(crate) counters: DecomposeCounters,
}

impl Decomposer {
    /// Forgets what may mention a scope that began with this many variables.
    pub(super) fn pop(&mut self, variables: usize) {
        (self.sightings, self.steps) = Default::default();
        self.ranks.retain(|var, _| var.index() < variables);
    }
}

/// A literal of a conflict, with its weight, as `form ≤ 0` or `form < 0`.
struct Premise {
    lit: Lit,
    weight: Rational,
    form: LinearForm,
    strict: bool,
    rank: usize,
}

/// The sum of the first so many premises is `weight` times the comparison `atom`.
struct PartialSum {
    premises: usize,
    atom: Term,
    weight: Rational,
}

/// A conflict in the order of the input, and its partial sums.
pub(crate) struct Decomposition {
    premises: Vec<Premise>,
    partial_sums: Vec<PartialSum>,
}

impl Encoder {
    /// Finds the partial sums of a conflict that are atoms, or should be. Changes no clause.
    pub(crate) fn decompose(
        &mut self,
        conflict: &Conflict,
        terms: &mut Terms,
    ) -> Option<Decomposition> {
        let premises = self.premises(conflict, terms);
        let mut partial_sums: Vec<PartialSum> = Vec::new();
        let (mut sum, mut strict, mut summed) = (LinearForm::default(), false, 0);
        for count in narrow_places(&premises) {
            for Premise { form, weight, .. } in &premises[summed..count] {
                sum.monomials.extend(form.monomials.iter().map(|(leaf, c)| (*leaf, c * weight)));
                sum.constant.add_product(&form.constant, weight);
            }
            strict |= premises[summed..count].iter().any(|premise| premise.strict);
            summed = count;
            sum.collect();
            if let Some(atom) = self.atom_for(&sum, strict, terms) {
                partial_sums.push(PartialSum { premises: count, atom, weight: sum.content() });
            }
        }
        (!partial_sums.is_empty()).then_some(Decomposition { premises, partial_sums })
    }

    /// Makes the decomposition's atoms and adds its steps. [`Encoder::run`] must follow.
    pub(crate) fn add_decomposition(
        &mut self,
        decomposition: Decomposition,
        target: &mut Target<'_>,
    ) {
        let mut partial_sums = decomposition.partial_sums.into_iter().peekable();
        let mut step = Conflict::default();
        for (index, premise) in decomposition.premises.into_iter().enumerate() {
            step.add(premise.lit, premise.weight);
            let Some(partial) = partial_sums.next_if(|partial| partial.premises == index + 1)
            else {
                continue;
            };
            let is_new = self.table.get(partial.atom).literal.is_none();
            let lit = self.literal(partial.atom, target);
            if is_new {
                self.decomposer.counters.cut_atoms += 1;
                self.decomposer.ranks.insert(lit.var(), premise.rank + 1);
            }
            step.add(!lit, partial.weight.clone());
            self.add_step(&step, target);
            step.clear();
            step.add(lit, partial.weight);
        }
        self.add_step(&step, target);
    }

    fn add_step(&mut self, step: &Conflict, target: &mut Target<'_>) {
        let Decomposer { steps, counters, .. } = &mut self.decomposer;
        if steps.len() >= MEMORY {
            steps.clear();
        }
        let mut literals = step.literals.clone();
        literals.sort_unstable();
        if literals.len() <= LONGEST_STEP && steps.insert(literals) {
            counters.cut_lemmas += 1;
            target.sat.add_lemma(step);
        }
    }

    /// In the order of the input, except that a bound on one variable follows its last other use.
    fn premises(&self, conflict: &Conflict, terms: &Terms) -> Vec<Premise> {
        let premise = |(&lit, weight): (&Lit, &Rational)| {
            let (form, strict) = as_form(self.meaning(lit), terms);
            let rank = self.decomposer.ranks.get(&lit.var()).copied();
            let rank = rank.unwrap_or(2 * lit.var().index());
            Premise { lit, weight: weight.clone(), form, strict, rank }
        };
        let mut premises: Vec<_> =
            conflict.literals.iter().zip(&conflict.weights).map(premise).collect();
        let mut last_uses: HashMap<Term, usize> = HashMap::new();
        for premise in premises.iter().filter(|premise| premise.form.monomials.len() > 1) {
            for (leaf, _) in &premise.form.monomials {
                let last = last_uses.entry(*leaf).or_default();
                *last = premise.rank.max(*last);
            }
        }
        for premise in &mut premises {
            if let [(leaf, _)] = premise.form.monomials[..] {
                premise.rank = last_uses.get(&leaf).copied().unwrap_or(premise.rank);
            }
        }
        premises.sort_by_key(|premise| premise.rank);
        premises
    }

    /// The comparison of a sum with zero, if that has a literal or has come up often enough.
    fn atom_for(&mut self, sum: &LinearForm, strict: bool, terms: &mut Terms) -> Option<Term> {
        if sum.monomials.is_empty() {
            return None;
        }
        let mut form = sum.clone();
        form.scale(&sum.content().recip());
        let length = terms.len();
        let comparison = if strict { Comparison::Less } else { Comparison::AtMost };
        let atom = terms.compare_with_zero(&mut form.clone(), comparison);
        if self.table.get(atom).literal.is_some() {
            return Some(atom);
        }
        let Decomposer { sightings, ranks, .. } = &mut self.decomposer;
        if sightings.len() >= MEMORY {
            sightings.clear();
        }
        let seen = sightings.entry((form, strict)).or_default();
        *seen = seen.saturating_add(1);
        if u64::from(*seen) >= self.schedules.split_sightings
            && 2 * ranks.len() < ALLOWANCE + self.atoms.len()
        {
            return Some(atom);
        }
        terms.truncate(length);
        None
    }
}

/// An inequality as a form that is at most zero, and whether it is below zero.
pub(super) fn as_form(inequality: Term, terms: &Terms) -> (LinearForm, bool) {
    let Node::Atom(atom) = terms.node(inequality) else { unreachable!("conflicts are over atoms") };
    let monomials = match terms.node(atom.form) {
        Node::Sum(sum) => sum.monomials().map(|(leaf, c)| (leaf, c.clone())).collect(),
        _ => vec![(atom.form, Rational::ONE)],
    };
    let mut form = LinearForm { monomials, constant: -atom.bound };
    if (atom.relation == Relation::AtLeast) != inequality.is_negated() {
        form.scale(&Rational::MINUS_ONE);
    }
    (form, inequality.is_negated())
}

/// The numbers of premises whose sum shares few variables with the rest, and no more than the next
/// sum does. Each side has at least two premises, and premises of one rank stay together.
fn narrow_places(premises: &[Premise]) -> Vec<usize> {
    let mut spans: HashMap<Term, (usize, usize)> = HashMap::new();
    for (index, premise) in premises.iter().enumerate() {
        for (leaf, _) in &premise.form.monomials {
            spans.entry(*leaf).or_insert((index, index)).1 = index;
        }
    }
    let mut widths = vec![0; premises.len() + 1];
    for (first, last) in spans.into_values() {
        widths[first + 1..=last].iter_mut().for_each(|width| *width += 1);
    }
    let is_narrow = |&count: &usize| {
        widths[count] <= WIDEST_SUM.min(widths[count + 1])
            && premises[count - 1].rank != premises[count].rank
    };
    (2..premises.len().saturating_sub(1)).filter(is_narrow).collect()
}
