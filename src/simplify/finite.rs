//! Uses the values of a real that is asserted to have one of a few: `x = 1 ∨ x = 2 ∨ x = 5`.
//!
//! An equation between two such reals, or a `distinct` of many, becomes a formula over the atoms
//! `x = k`, so that unit propagation does the work of the simplex. A real with two values that
//! stands in sums becomes a bounded one with a gap, on which the search branches as on an integer.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use crate::number::Rational;
use crate::proof::{Branch, Deduction, Inference, Reason};
use crate::term::{Atom, Node, Relation, Term, Terms};

/// The most atoms that the equations of one batch may become.
const MOST_CASES: usize = 1 << 20;

/// The values of a variable.
struct Domain {
    conjunct: Term,
    /// Each value, with the atom that says that the variable has it; in the conjunct's order.
    values: Vec<(Rational, Term)>,
    /// The same atoms, sorted.
    atoms: Vec<Term>,
}

/// A conjunct that is a disjunction of values of one variable.
fn as_domain(conjunct: Term, terms: &Terms) -> Option<(Term, Domain)> {
    let (Node::And(parts), true) = (terms.node(conjunct), conjunct.is_negated()) else {
        return None;
    };
    let (mut variable, mut values) = (None, Vec::new());
    for &part in parts {
        match terms.node(part) {
            Node::Atom(Atom { form, relation: Relation::Equal, bound })
                if part.is_negated()
                    && *variable.get_or_insert(form) == form
                    && matches!(terms.node(form), Node::Variable(_)) =>
            {
                values.push((bound.clone(), !part));
            }
            _ => return None,
        }
    }
    let atoms = values.iter().map(|value| value.1).collect();
    Some((variable?, Domain { conjunct, values, atoms }))
}

/// The one variable of `factor·x + offset`, with those two numbers.
fn as_scaled(term: Term, terms: &Terms) -> Option<(Term, Rational, Rational)> {
    match terms.node(term) {
        Node::Variable(_) => Some((term, Rational::ONE, Rational::ZERO)),
        Node::Sum(sum) if sum.terms.len() == 1 => {
            Some((sum.terms[0], sum.coefficients[0].clone(), sum.constant.clone()))
        }
        _ => None,
    }
}

type Domains = HashMap<Term, Domain>;

/// An equation of two variables, as the pairs of values that meet it.
fn expand_equation(atom: Term, domains: &Domains, terms: &mut Terms) -> Option<(Term, Vec<Term>)> {
    let Node::Atom(Atom { form, relation: Relation::Equal, bound }) = terms.node(atom) else {
        return None;
    };
    let (Node::Sum(sum), &[x, y]) = (terms.node(form), terms.arguments(form)) else { return None };
    let (left, right) = domains.get(&x).zip(domains.get(&y))?;
    if left.values.len().min(right.values.len()) <= 2 {
        return None;
    }
    let (a, b, bound) = (sum.coefficients[0].clone(), sum.coefficients[1].clone(), bound.clone());
    let mut pairs = Vec::new();
    for (value, has_value) in &left.values {
        let partner = terms.atom(y, Relation::Equal, (&bound - &(&a * value)) / &b);
        if right.atoms.binary_search(&partner).is_ok() {
            pairs.push(terms.and([*has_value, partner]));
        }
    }
    Some((terms.or(pairs).negate_if(atom.is_negated()), vec![left.conjunct, right.conjunct]))
}

/// A `distinct`, as "at most one term has this value" for each value.
fn expand_distinct(node: Term, domains: &Domains, terms: &mut Terms) -> Option<(Term, Vec<Term>)> {
    let Node::Distinct(arguments) = terms.node(node) else { return None };
    let (mut holders, mut premises) = (BTreeMap::<Rational, Vec<Term>>::new(), Vec::new());
    for &argument in arguments {
        let (variable, factor, offset) = as_scaled(argument, terms)?;
        let domain = domains.get(&variable)?;
        for (value, atom) in &domain.values {
            holders.entry(&factor * value + &offset).or_default().push(*atom);
        }
        premises.push(domain.conjunct);
    }
    let mut parts = Vec::new();
    holders.values().for_each(|atoms| terms.at_most_one(atoms, &mut parts));
    Some((terms.and(parts).negate_if(node.is_negated()), premises))
}

/// From `x = a ∨ x = b` with `a < b`: `x ≥ a`, `x ≤ b` and `x ≤ a ∨ x ≥ b`, which say the same.
fn as_gap(variable: Term, domain: &Domain, terms: &mut Terms) -> Inference {
    let (a, b) = (&domain.values[0].0, &domain.values[1].0);
    let mut atom = |relation, bound: &Rational| terms.atom(variable, relation, bound.clone());
    let (least, most) = (atom(Relation::AtLeast, a.min(b)), atom(Relation::AtMost, a.max(b)));
    let (low, high) = (atom(Relation::AtMost, a.min(b)), atom(Relation::AtLeast, a.max(b)));
    let branch = |(at, (value, equation)): (usize, &(Rational, Term))| {
        let side = if value == a.min(b) { (low, 1) } else { (high, -1) };
        let deduce = |(conclusion, weight): (Term, i64)| Deduction {
            premises: vec![(*equation, weight.into())],
            conclusion,
        };
        Branch {
            entered: if at == 0 { vec![domain.conjunct] } else { Vec::new() },
            deductions: [(least, -1), (most, 1), side].map(deduce).into(),
        }
    };
    Inference::Cases {
        premises: vec![domain.conjunct],
        branches: domain.values.iter().enumerate().map(branch).collect(),
        conclusions: vec![least, most, terms.or([low, high])],
    }
}

impl Batch {
    pub(super) fn use_finite_values(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let found: Vec<_> = self.conjuncts.iter().filter_map(|&c| as_domain(c, terms)).collect();
        if found.is_empty() {
            return Ok(false);
        }
        pace.poll(self.conjuncts.len())?;
        let gaps = self.find_gaps(&found, terms);
        let domains: Domains = found.into_iter().collect();
        let (mut count, mut cases) = (0, 0);
        let mut formulas =
            self.rewrite(&self.conjuncts.clone(), terms, pace, |terms, _, node| {
                let expanded = match cases < MOST_CASES {
                    true => expand_equation(node, &domains, terms),
                    false => None,
                };
                let expanded = expanded.or_else(|| expand_distinct(node, &domains, terms));
                Ok(expanded.map(|(image, premises)| {
                    (count, cases) = (count + 1, cases + terms.arguments(premises[0]).len());
                    (image, Reason::Values(premises))
                }))
            })?;
        formulas.retain(|conjunct| !gaps.contains_key(conjunct));
        self.counters.two_valued_variables += gaps.len() as u64;
        for inference in gaps.into_values() {
            formulas.extend(inference.conclusions());
            self.record(|| inference);
        }
        self.conjuncts = formulas;
        self.counters.enumerated_comparisons += count;
        Ok(count > 0)
    }

    /// The domains of two values that are worth turning into gaps, by their conjuncts. As with
    /// tables, a relaxation pays only where it covers most of the Boolean structure.
    fn find_gaps(&self, found: &[(Term, Domain)], terms: &mut Terms) -> BTreeMap<Term, Inference> {
        let is_atom = |conjunct: &&Term| matches!(terms.node(**conjunct), Node::Atom(_));
        let structured = self.conjuncts.len() - self.conjuncts.iter().filter(is_atom).count();
        if 2 * found.len() < structured {
            return BTreeMap::new();
        }
        let in_sum = conjuncts::in_long_sums(&self.conjuncts, terms);
        let pairs: Vec<_> = found
            .iter()
            .filter(|(x, domain)| domain.values.len() == 2 && in_sum.contains(x))
            .collect();
        if 2 * pairs.len() < structured {
            return BTreeMap::new();
        }
        pairs.into_iter().map(|(x, domain)| (domain.conjunct, as_gap(*x, domain, terms))).collect()
    }
}
