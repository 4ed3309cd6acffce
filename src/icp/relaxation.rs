//! A linear formula that every model of a nonlinear one satisfies.
//!
//! Intervals cannot tell `x < y` from `y < x` on a box that the diagonal crosses, however small it
//! is. The simplex can, once each monomial is taken for a variable. Lemmas on the signs of products
//! give back some of what that forgets.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::Task;
use super::linear::{LinearAnswer, Linearization};
use super::polynomial::{self, Polynomial};
use crate::limits::UnknownReason;
use crate::term::{Comparison, Function, Node, Sort, Term};

/// The pairs of factors tried, and the lemmas kept. More would slow the simplex more than they help.
const MOST_PAIRS: usize = 20_000;
const MOST_LEMMAS: usize = 400;

/// The conflicts allowed to the exact solver.
const CONFLICTS: u64 = 2000;

#[derive(Default)]
struct Relaxation {
    linear: Linearization,
    formulas: Vec<Term>,
    /// The polynomials whose signs the formula speaks of, each with a last coefficient of 1.
    factors: BTreeSet<Polynomial>,
}

/// Whether the relaxation has no model. A lemma may bring in up to `novelty` new monomials.
pub(super) fn refutes(task: &Task<'_>, novelty: usize) -> Result<bool, UnknownReason> {
    let mut relaxation = Relaxation::default();
    relaxation.translate(task)?;
    relaxation.multiply(task, novelty)?;
    let answer = (task.linear)(&mut relaxation.linear.terms, &relaxation.formulas, CONFLICTS)?;
    Ok(matches!(answer, LinearAnswer::Unsat))
}

impl Relaxation {
    fn translate(&mut self, task: &Task<'_>) -> Result<(), UnknownReason> {
        let mut truths = HashMap::<Term, Term>::new();
        let mut reals = HashMap::<Term, Polynomial>::new();
        let image = |truths: &HashMap<_, Term>, formula: Term| {
            truths[&formula.positive()].negate_if(formula.is_negated())
        };
        for &term in &task.subterms {
            task.limits.check()?;
            let (node, terms) = (task.terms.node(term), &mut self.linear.terms);
            let truth = |formula| image(&truths, formula);
            if task.terms.sort(term) == Sort::Real {
                let expanded = Polynomial::expand(node, |argument| &reals[&argument]);
                let real = expanded.unwrap_or_else(|| Polynomial::unknown(term));
                if let Node::Ite(condition, a, b) = node {
                    let [a, b] = [a, b].map(|branch| {
                        self.atom(&real.clone().minus(&reals[&branch]), Comparison::Equal)
                    });
                    self.formulas.push(self.linear.terms.ite(truth(condition), a, b));
                }
                if let Node::Apply(function, of) = node {
                    let definition =
                        self.define(function, &real, &reals[&of[0]], &reals[&of[of.len() - 1]]);
                    self.formulas.extend(definition);
                }
                reals.insert(term, real);
                continue;
            }
            let formula = match node {
                Node::True => Term::TRUE,
                Node::And(conjuncts) => terms.and(conjuncts.iter().copied().map(truth)),
                Node::Xor(a, b) => terms.xor(truth(a), truth(b)),
                Node::Ite(condition, a, b) => terms.ite(truth(condition), truth(a), truth(b)),
                Node::Atom(atom) => {
                    let difference = reals[&atom.form].clone().minus(&atom.bound.clone().into());
                    self.atom(&difference, atom.relation.into())
                }
                _ => terms.fresh_variable(Sort::Bool),
            };
            truths.insert(term, formula);
        }
        self.formulas.extend(task.formulas.iter().map(|&formula| image(&truths, formula)));
        Ok(())
    }

    /// `polynomial comparison 0`.
    fn atom(&mut self, polynomial: &Polynomial, comparison: Comparison) -> Term {
        if let Some((_, last)) = polynomial.monomials().last() {
            self.factors.insert(polynomial.scaled(&last.recip()));
        }
        self.linear.compare(polynomial, comparison)
    }

    /// What polynomials can say of the `result` of a function.
    fn define(
        &mut self,
        function: Function,
        result: &Polynomial,
        x: &Polynomial,
        y: &Polynomial,
    ) -> Option<Term> {
        use Comparison::{AtLeast, AtMost, Equal, Less};
        let mut case_split = |way, y: &Polynomial| {
            let is_first = self.atom(&x.clone().minus(y), way);
            [
                is_first,
                self.atom(&result.clone().minus(x), Equal),
                self.atom(&result.clone().minus(y), Equal),
            ]
        };
        let [condition, then, otherwise] = match function {
            Function::Abs => case_split(AtLeast, &Polynomial::default().minus(x)),
            Function::Min => case_split(AtMost, y),
            Function::Max => case_split(AtLeast, y),
            Function::Divide => {
                [self.atom(y, Equal), Term::TRUE, self.atom(&result.times(y)?.minus(x), Equal)]
            }
            Function::Root(degree) => {
                let is_root = self.atom(&result.power(degree.into())?.minus(x), Equal);
                if degree % 2 == 1 {
                    return Some(is_root);
                }
                let sign = self.atom(result, AtLeast);
                [self.atom(x, Less), Term::TRUE, self.linear.terms.and([is_root, sign])]
            }
            _ => return None,
        };
        Some(self.linear.terms.ite(condition, then, otherwise))
    }

    /// Adds lemmas for products of the atoms' polynomials and of unknowns, the least novel first.
    fn multiply(&mut self, task: &Task<'_>, novelty: usize) -> Result<(), UnknownReason> {
        let known: BTreeSet<_> = self.linear.variables.keys().cloned().collect();
        for monomial in &known {
            task.limits.check()?;
            self.factors.extend(monomial.iter().map(|power| Polynomial::unknown(power.0)));
            if monomial.iter().all(|power| power.1 % 2 == 0) {
                let square = self.linear.compare(&monomial.clone().into(), Comparison::AtLeast);
                self.formulas.push(square);
            }
        }
        let factors: Vec<_> = std::mem::take(&mut self.factors).into_iter().collect();
        let pairs = (0..factors.len()).flat_map(|second| (0..=second).map(move |at| (at, second)));
        let mut products = Vec::new();
        for (a, b) in pairs.take(MOST_PAIRS) {
            task.limits.check()?;
            let Some(product) = factors[a].times(&factors[b]) else { continue };
            let nonlinear = || product.monomials().filter(|entry| polynomial::degree(entry.0) > 1);
            let new = nonlinear().filter(|entry| !known.contains(entry.0)).count();
            if new <= novelty && new < nonlinear().count() + usize::from(novelty > 1) {
                products.push((new, product.degree(), a, b, product));
            }
        }
        products.sort_by_key(|entry| (entry.0, entry.1));
        for (_, _, a, b, product) in products.iter().take(MOST_LEMMAS) {
            task.limits.check()?;
            self.rule_of_signs(&factors[*a], &factors[*b], product);
        }
        Ok(())
    }

    fn rule_of_signs(&mut self, a: &Polynomial, b: &Polynomial, product: &Polynomial) {
        let [a, b, product] = [a, b, product].map(|polynomial| {
            [Comparison::AtLeast, Comparison::AtMost]
                .map(|way| self.linear.compare(polynomial, way))
        });
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let terms = &mut self.linear.terms;
            // Once for signs that may be zero, and once for strict ones.
            self.formulas.push(terms.or([!a[i], !b[j], product[i ^ j]]));
            self.formulas.push(terms.or([a[i], b[j], !product[i ^ j ^ 1]]));
        }
    }
}
