//! The polynomial constraints that would make the formulas true, by the Boolean values of a box.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;

use super::WitnessError;
use super::check::Real;
use super::system::{System, WORK_PER_MONOMIAL};
use crate::icp::interval::exact;
use crate::icp::polynomial::Polynomial;
use crate::number::Rational;
use crate::term::{Comparison, Function, Node, Relation, Sort, Term};

impl System<'_> {
    pub(super) fn select(&mut self) -> Result<(), WitnessError> {
        let (terms, needed) = (self.task.terms, self.needed()?);
        let mut reals = HashMap::<Term, Polynomial>::new();
        let mut atoms = BTreeMap::new();
        for term in needed {
            self.task.limits.check()?;
            if let Node::Atom(atom) = terms.node(term) {
                let comparison = self.comparison(term, atom.relation);
                let known = atoms.entry((atom.form, atom.bound)).or_insert(comparison);
                *known = both(*known, comparison);
            } else if terms.sort(term) == Sort::Real {
                let polynomial = self.expand(term, &reals)?;
                self.work += WORK_PER_MONOMIAL * polynomial.size();
                reals.insert(term, polynomial);
            }
        }
        for ((form, bound), comparison) in atoms {
            self.task.limits.check()?;
            self.constraints.push((reals[&form].clone().minus(&bound.clone().into()), comparison));
        }
        Ok(())
    }

    fn is_true(&self, formula: Term) -> bool {
        self.ends.entails(self.images.literal(formula))
    }

    /// The subterms that the formulas' values depend on: one false conjunct, one branch.
    fn needed(&mut self) -> Result<BTreeSet<Term>, WitnessError> {
        let (terms, mut pending) = (self.task.terms, self.task.formulas.to_vec());
        let mut needed = BTreeSet::new();
        while let Some(term) = pending.pop().map(Term::positive) {
            self.task.limits.check()?;
            if !needed.insert(term) {
                continue;
            }
            match terms.node(term) {
                Node::And(parts) if !self.is_true(term) => {
                    let parts: Vec<_> = parts.iter().filter(|&&part| !self.is_true(part)).collect();
                    pending.extend(self.random.choice(parts));
                }
                Node::Ite(condition, a, b) => {
                    pending.extend([condition, if self.is_true(condition) { a } else { b }]);
                }
                _ => pending.extend(terms.arguments(term)),
            }
        }
        self.work += WORK_PER_MONOMIAL * needed.len() as u64;
        Ok(needed)
    }

    fn comparison(&self, atom: Term, relation: Relation) -> Comparison {
        match relation {
            _ if self.is_true(atom) => relation.into(),
            Relation::AtMost => Comparison::Greater,
            Relation::Equal if !self.ends.entails(self.images.at_most[&atom]) => {
                Comparison::Greater
            }
            _ => Comparison::Less,
        }
    }

    fn expand(
        &mut self,
        term: Term,
        reals: &HashMap<Term, Polynomial>,
    ) -> Result<Polynomial, WitnessError> {
        let node = self.task.terms.node(term);
        if let Some(expanded) = Polynomial::expand(node, |argument| &reals[&argument]) {
            return Ok(expanded);
        }
        match node {
            Node::Ite(condition, a, b) => {
                Ok(reals[if self.is_true(condition) { &a } else { &b }].clone())
            }
            Node::Apply(function, arguments) => {
                let (x, y) = (&reals[&arguments[0]], &reals[&arguments[arguments.len() - 1]]);
                let defined =
                    if self.random.u8(..4) > 0 { self.define(term, function, x, y) } else { None };
                defined.map_or_else(|| self.freeze(function, x, y), Ok)
            }
            Node::Sum(sum) => {
                let mut total = sum.constant.clone();
                for (summand, coefficient) in sum.monomials() {
                    total.add_product(coefficient, &self.evaluate(&reals[&summand])?);
                }
                Ok(total.into())
            }
            _ => Ok(Polynomial::unknown(term)),
        }
    }

    /// A new unknown for an algebraic function, with the constraints that define it.
    fn define(
        &mut self,
        term: Term,
        function: Function,
        x: &Polynomial,
        y: &Polynomial,
    ) -> Option<Polynomial> {
        let result = Polynomial::unknown(term);
        let negated;
        let (x, y, way) = match function {
            Function::Divide => {
                self.constraints.push((result.times(y)?.minus(x), Comparison::Equal));
                let is_negative = self.ends.entails(self.images.at_most[&term]);
                let sign = if is_negative { Comparison::Less } else { Comparison::Greater };
                self.constraints.push((y.clone(), sign));
                return Some(result);
            }
            Function::Root(degree) => {
                self.constraints.push((result.power(degree.into())?.minus(x), Comparison::Equal));
                if degree % 2 == 0 {
                    self.constraints.push((result.clone(), Comparison::AtLeast));
                }
                return Some(result);
            }
            Function::Abs => {
                negated = x.scaled(&Rational::MINUS_ONE);
                (x, &negated, Comparison::AtLeast)
            }
            Function::Min => (x, y, Comparison::AtMost),
            Function::Max => (x, y, Comparison::AtLeast),
            _ => return None,
        };
        let is_first = (self.estimate(x) >= self.estimate(y)) == (way == Comparison::AtLeast);
        let (chosen, other) = if is_first { (x, y) } else { (y, x) };
        self.constraints.push((chosen.clone().minus(other), way));
        Some(chosen.clone())
    }

    /// Fixes every unknown of the arguments. The value may be only nearly right.
    fn freeze(
        &mut self,
        function: Function,
        x: &Polynomial,
        y: &Polynomial,
    ) -> Result<Polynomial, WitnessError> {
        let [x, y] = [self.evaluate(x)?, self.evaluate(y)?].map(Real::Exact);
        Ok(match Real::apply(function, &x, &y) {
            Real::Exact(value) => value.into(),
            Real::Within(interval) => exact(interval.middle()).into(),
        })
    }
}

/// The conjunction of two comparisons that can hold together.
fn both(a: Comparison, b: Comparison) -> Comparison {
    match (a, b) {
        _ if a == b => a,
        (strict @ (Comparison::Less | Comparison::Greater), _)
        | (_, strict @ (Comparison::Less | Comparison::Greater)) => strict,
        _ => Comparison::Equal,
    }
}
