//! Products and quotients with a piecewise constant term, such as `(ite night 1.5 1.0)`. They are
//! linear case by case.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::{Node, Sort, Term, TermError, Terms};
use crate::number::Rational;

/// The most work, in cases combined, to list the values of a divisor. A sum of `ite` can have
/// exponentially many.
const CASE_WORK: usize = 1 << 16;

/// Each value of a term, with the condition under which it has that value.
type Cases = BTreeMap<Rational, Term>;

impl Terms {
    /// `factor·other`, with the multiplication moved into the branches of the piecewise constant
    /// factor. The result has no more nodes than a few times the factor.
    pub(super) fn distribute(&mut self, factor: Term, other: Term) -> Result<Term, TermError> {
        let mut products = HashMap::<Term, Term>::new();
        for term in self.real_subterms(factor) {
            let product = match self.node(term) {
                Node::Ite(condition, a, b) => self.ite(condition, products[&a], products[&b]),
                Node::Sum(sum) => {
                    let parts = sum.monomials().map(|(part, c)| (products[&part], c.clone()));
                    let parts: Vec<_> = parts.chain([(other, sum.constant.clone())]).collect();
                    self.weighted_sum(parts)?
                }
                _ => unreachable!("a piecewise constant term has only sums and ite"),
            };
            products.insert(term, product);
        }
        Ok(products[&factor])
    }

    /// The quotient by a piecewise constant divisor. `None` if that has too many values, or if it
    /// can be zero and the caller has not found that case `is_guarded`.
    pub(super) fn divide_by_cases(
        &mut self,
        dividend: Term,
        divisor: Term,
        is_guarded: bool,
    ) -> Result<Option<Term>, TermError> {
        let Some(mut cases) = self.cases(divisor) else { return Ok(None) };
        if cases.remove(&Rational::ZERO).is_some() && !is_guarded {
            return Ok(None);
        }
        let mut quotient = None;
        for (value, condition) in cases {
            let case = self.scale(value.recip(), dividend)?;
            quotient = Some(quotient.map_or(case, |others| self.ite(condition, case, others)));
        }
        Ok(quotient)
    }

    fn real_subterms(&self, root: Term) -> Vec<Term> {
        self.subterms(&[root], |term| self.sort(term) == Sort::Real)
    }

    fn cases(&mut self, root: Term) -> Option<Cases> {
        let (mut known, mut work) = (HashMap::<Term, Cases>::new(), CASE_WORK);
        for term in self.real_subterms(root) {
            let mut cases = Cases::new();
            match self.node(term) {
                Node::Ite(condition, a, b) => {
                    for (branch, taken) in [(a, condition), (b, !condition)] {
                        for (value, &within) in &known[&branch] {
                            work = work.checked_sub(1 + value.bits() / 64)?;
                            self.add_case(&mut cases, value.clone(), [taken, within]);
                        }
                    }
                }
                Node::Sum(sum) => {
                    cases.insert(sum.constant.clone(), Term::TRUE);
                    let parts: Vec<_> = sum.monomials().map(|(a, c)| (a, c.clone())).collect();
                    for (part, coefficient) in parts {
                        for (total, before) in std::mem::take(&mut cases) {
                            for (value, &within) in &known[&part] {
                                let total = &total + &(&coefficient * value);
                                work = work.checked_sub(1 + total.bits() / 64)?;
                                self.add_case(&mut cases, total, [before, within]);
                            }
                        }
                    }
                }
                _ => unreachable!("a piecewise constant term has only sums and ite"),
            }
            known.insert(term, cases);
        }
        known.remove(&root)
    }

    fn add_case(&mut self, cases: &mut Cases, value: Rational, conditions: [Term; 2]) {
        let condition = self.and(conditions);
        if condition != Term::FALSE {
            let known = cases.entry(value).or_insert(Term::FALSE);
            *known = self.or([*known, condition]);
        }
    }
}
