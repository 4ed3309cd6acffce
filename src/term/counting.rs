//! Cardinality and pseudo-Boolean constraints as shared formulas, on which unit propagation works.
//!
//! Equal weights give a sorting network that is cut off at the bound (Asín and others,
//! "Cardinality Networks"). Other weights give a decision diagram (Abío and others, "A New Look at
//! BDDs for Pseudo-Boolean Constraints"). What would be too large either way becomes a linear sum
//! of term `ite`, for the simplex.

use std::collections::BTreeMap;

use super::{Comparison, LinearForm, Relation, Term, TermError, Terms};
use crate::number::Rational;

/// The largest sorting network, as the number of inputs times the squared logarithm of the bound.
/// It has about half as many nodes.
const LARGEST_NETWORK: usize = 1 << 21;

/// The largest decision diagram, in nodes for each literal and in all. Wider ones come from large
/// weights, as in a knapsack, where the linear relaxation says more than propagation does.
const NODES_PER_LITERAL: usize = 128;
const LARGEST_DIAGRAM: usize = 1 << 18;

impl Terms {
    /// `Σ weight·[formula] relation bound`, where a formula counts as 1 if it holds. `pace` is
    /// called between the parts of the work.
    pub(crate) fn pseudo_boolean<E: From<TermError>>(
        &mut self,
        summands: &[(Term, Term)],
        relation: Relation,
        bound: Term,
        pace: &mut impl FnMut(&Terms) -> Result<(), E>,
    ) -> Result<Term, E> {
        if let Some(mut form) = self.difference(summands, bound) {
            let mut sides = Vec::new();
            for side in [Relation::AtLeast, Relation::AtMost] {
                if relation == side || relation == Relation::Equal {
                    sides.push(self.is_not_negative(&form, pace)?);
                }
                form.scale(&Rational::MINUS_ONE);
            }
            if let Some(sides) = sides.into_iter().collect::<Option<Vec<_>>>() {
                return Ok(self.and(sides));
            }
        }
        let zero = self.constant(Rational::ZERO);
        let parts: Vec<_> =
            summands.iter().map(|&(formula, weight)| self.ite(formula, weight, zero)).collect();
        let total = self.add(&parts)?;
        Ok(self.compare(total, Comparison::from(relation), bound)?)
    }

    /// The sum less the bound, over formulas without negation. `None` unless all numbers are
    /// constants.
    fn difference(&self, summands: &[(Term, Term)], bound: Term) -> Option<LinearForm> {
        let bound = self.as_constant(bound)?;
        let mut form = LinearForm { monomials: Vec::new(), constant: -bound };
        for &(formula, weight) in summands {
            let weight = self.as_constant(weight)?;
            if formula == Term::TRUE {
                form.constant += weight;
            } else if !formula.is_negated() {
                form.monomials.push((formula, weight.clone()));
            } else if formula != Term::FALSE {
                form.constant += weight;
                form.monomials.push((!formula, -weight));
            }
        }
        form.collect();
        Some(form)
    }

    /// A formula for `form ≥ 0`; `None` if it would be too large.
    fn is_not_negative<E>(
        &mut self,
        form: &LinearForm,
        pace: &mut impl FnMut(&Terms) -> Result<(), E>,
    ) -> Result<Option<Term>, E> {
        let Some((mut weighted, needed)) = normalize(form) else { return Ok(None) };
        let total: i64 = weighted.iter().map(|entry| entry.1).sum();
        if needed <= 0 || needed > total {
            return Ok(Some((needed <= 0).into()));
        }
        let weight = weighted[0].1;
        if weighted.iter().all(|entry| entry.1 == weight) {
            let literals = weighted.iter().map(|entry| entry.0).collect();
            return self.at_least(literals, (needed as usize).div_ceil(weight as usize), pace);
        }
        weighted.sort_by_key(|entry| -entry.1);
        let Some(nodes) = diagram(&weighted, needed) else { return Ok(None) };
        let mut built = vec![Term::FALSE, Term::TRUE];
        for Decision { literal, with, without } in nodes {
            // `without` implies `with`, so this is the `ite`, in a shape that propagates fully.
            let either = self.or([literal, built[without]]);
            built.push(self.and([built[with], either]));
            pace(self)?;
        }
        Ok(built.pop())
    }

    /// For a `count` from 1 to the number of literals.
    fn at_least<E>(
        &mut self,
        literals: Vec<Term>,
        count: usize,
        pace: &mut impl FnMut(&Terms) -> Result<(), E>,
    ) -> Result<Option<Term>, E> {
        // The network grows with the bound, so count the false literals if that bound is lower.
        let too_many_false = literals.len() - count + 1;
        let (negate, count) = (too_many_false < count, count.min(too_many_false));
        let inputs = literals.iter().map(|literal| literal.negate_if(negate));
        if count == 1 {
            return Ok(Some(self.or(inputs).negate_if(negate)));
        } else if literals.len() * (count.ilog2() as usize + 1).pow(2) > LARGEST_NETWORK {
            return Ok(None);
        }
        let mut runs: Vec<Vec<Term>> = inputs.map(|input| vec![input]).collect();
        while runs.len() > 1 {
            let merged = runs
                .chunks(2)
                .map(|pair| self.merge(&pair[0], pair.get(1).map_or(&[], |run| run), count, pace));
            runs = merged.collect::<Result<_, E>>()?;
        }
        Ok(Some(runs[0][count - 1].negate_if(negate)))
    }

    /// The first `length` outputs of Batcher's odd-even merge of two runs that have their true
    /// members first. The depth of the recursion is the logarithm of the length.
    fn merge<E>(
        &mut self,
        a: &[Term],
        b: &[Term],
        length: usize,
        pace: &mut impl FnMut(&Terms) -> Result<(), E>,
    ) -> Result<Vec<Term>, E> {
        let (a, b) = (&a[..a.len().min(length)], &b[..b.len().min(length)]);
        let (mut merged, left, right) = match (a, b) {
            ([], run) | (run, []) => return Ok(run.to_vec()),
            ([_], [_]) => (Vec::new(), a.to_vec(), b.to_vec()),
            _ => {
                let every_other =
                    |run: &[Term]| -> Vec<Term> { run.iter().step_by(2).copied().collect() };
                let even = self.merge(&every_other(a), &every_other(b), length / 2 + 1, pace)?;
                let odd =
                    self.merge(&every_other(&a[1..]), &every_other(&b[1..]), length / 2, pace)?;
                (vec![even[0]], even[1..].to_vec(), odd)
            }
        };
        let first = merged.len();
        for at in 0..length.min(a.len() + b.len()) - first {
            let pair = [&left, &right].map(|run| run.get(at / 2).copied().unwrap_or(Term::FALSE));
            merged.push(if at % 2 == 0 { self.or(pair) } else { self.and(pair) });
        }
        pace(self)?;
        Ok(merged)
    }
}

/// `form ≥ 0` as literals with positive whole weights, and the weight that the true ones need.
/// `None` if the numbers are too long for a machine word.
fn normalize(form: &LinearForm) -> Option<(Vec<(Term, i64)>, i64)> {
    let unit = if form.monomials.is_empty() { Rational::ONE } else { form.content() };
    let mut needed = (-(&form.constant / &unit).floor()).as_i64()?;
    let (mut weighted, mut total) = (Vec::new(), 0i64);
    for (formula, weight) in &form.monomials {
        let magnitude = (&weight.abs() / &unit).as_i64()?;
        total = total.checked_add(magnitude).filter(|&total| total < i64::MAX / 2)?;
        if weight.is_negative() {
            needed = needed.checked_add(magnitude)?;
        }
        weighted.push((formula.negate_if(weight.is_negative()), magnitude));
    }
    weighted.iter_mut().for_each(|entry| entry.1 = entry.1.min(needed.max(1)));
    Some((weighted, needed))
}

/// A node of a decision diagram. Children are numbered: false, true, and then the nodes in order.
struct Decision {
    literal: Term,
    with: usize,
    without: usize,
}

/// The nodes for "the true literals weigh at least `needed`", children first and the root last.
/// `None` if there are too many.
fn diagram(weighted: &[(Term, i64)], needed: i64) -> Option<Vec<Decision>> {
    // Each level maps intervals of the weight still needed, by their low end, to their high end
    // and the one node that serves them.
    let mut rest: i64 = weighted.iter().map(|entry| entry.1).sum();
    let mut levels = Vec::new();
    for weight in weighted.iter().map(|entry| entry.1).chain([0]) {
        levels.push(BTreeMap::from([(i64::MIN, (0, 1)), (rest + 1, (i64::MAX, 0))]));
        rest -= weight;
    }
    let most = LARGEST_DIAGRAM.min(NODES_PER_LITERAL * weighted.len());
    let (mut nodes, mut pending) = (Vec::new(), vec![(0, needed)]);
    while let Some(&(level, needed)) = pending.last() {
        let (literal, weight) = weighted[level];
        let find = |needed: i64| {
            let (&low, &(high, node)) = levels[level + 1].range(..=needed).next_back()?;
            (needed <= high).then_some((low, high, node))
        };
        match (find(needed - weight), find(needed)) {
            (None, _) => pending.push((level + 1, needed - weight)),
            (_, None) => pending.push((level + 1, needed)),
            _ if nodes.len() == most => return None,
            (Some(with), Some(without)) => {
                let low = without.0.max(with.0 + weight);
                let high = without.1.min(with.1.saturating_add(weight));
                levels[level].insert(low, (high, nodes.len() + 2));
                nodes.push(Decision { literal, with: with.2, without: without.2 });
                pending.pop();
            }
        }
    }
    Some(nodes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Model, Sort, Value};

    fn build(terms: &mut Terms, summands: &[(Term, i64)], relation: Relation, bound: i64) -> Term {
        let mut half = |number| terms.constant(Rational::new(number, 2));
        let summands: Vec<_> = summands.iter().map(|entry| (entry.0, half(entry.1))).collect();
        let (bound, mut pace) = (half(bound), |_: &Terms| Ok::<_, TermError>(()));
        terms.pseudo_boolean(&summands, relation, bound, &mut pace).unwrap()
    }

    #[test]
    fn every_encoding_agrees_with_adding_up() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..600 {
            let mut terms = Terms::default();
            let variables: Vec<_> = (0..24).map(|_| terms.fresh_variable(Sort::Bool)).collect();
            let weights = [2..=2, -4..=9, 1..=1 << 30][round % 3].clone();
            let summands: Vec<_> = (variables.iter().take(random.usize(1..=24)))
                .map(|&variable| match random.u8(..20) {
                    0 => Term::TRUE,
                    1 => variables[0],
                    _ => variable,
                })
                .collect();
            let summands: Vec<_> = (summands.into_iter())
                .map(|formula| (formula.negate_if(random.bool()), random.i64(weights.clone())))
                .collect();
            for _ in 0..4 {
                let (mut model, share) = (Model::default(), random.f64());
                variables.iter().for_each(|&x| model.set(x, Value::Bool(random.f64() < share)));
                let holding = summands.iter().filter(|entry| model.satisfies(&terms, &[entry.0]));
                let total: i64 = holding.map(|entry| entry.1).sum();
                let bound = total + random.i64(-2..=2);
                let relation =
                    [Relation::AtMost, Relation::AtLeast, Relation::Equal][random.usize(..3)];
                let formula = build(&mut terms, &summands, relation, bound);
                let expected = relation.accepts(total.cmp(&bound));
                assert_eq!(model.satisfies(&terms, &[formula]), expected, "{summands:?} {bound}");
            }
        }
    }

    #[test]
    fn counting_takes_few_nodes_and_no_arithmetic() {
        for (bound, most_nodes) in [(1, 10_000), (500, 60_000), (999, 3000)] {
            let mut terms = Terms::default();
            let summands: Vec<_> =
                (0..1000).map(|_| (terms.fresh_variable(Sort::Bool), 1)).collect();
            build(&mut terms, &summands, Relation::AtMost, bound);
            assert!(terms.len() < most_nodes && !terms.has_term_ites(), "{}", terms.len());
        }
    }
}
