//! Values of variables, and of terms under them.

use std::convert::Infallible;

use hashbrown::{HashMap, HashSet};

use super::{Node, Sort, Term, Terms};
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Bool(bool),
    Real(Rational),
}

impl Value {
    pub(crate) fn default_of(sort: Sort) -> Self {
        match sort {
            Sort::Bool => Self::Bool(false),
            Sort::Real => Self::Real(Rational::ZERO),
        }
    }

    pub(crate) fn as_real(&self) -> Option<&Rational> {
        match self {
            Self::Real(value) => Some(value),
            Self::Bool(_) => None,
        }
    }
}

/// A value for every variable: false or zero unless one was set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    values: HashMap<Term, Value>,
}

impl Model {
    pub(crate) fn set(&mut self, variable: Term, value: Value) {
        self.values.insert(variable, value);
    }

    pub(crate) fn variable(&self, terms: &Terms, variable: Term) -> Value {
        let value = self.values.get(&variable).cloned();
        value.unwrap_or_else(|| Value::default_of(terms.sort(variable)))
    }

    /// The value of each root; `None` where an operator has no rational value.
    pub(crate) fn evaluate(&self, terms: &Terms, roots: &[Term]) -> Vec<Option<Value>> {
        let Ok(values) = Evaluator::default().values(self, terms, roots, unpaced);
        values
    }

    /// Whether every formula is true.
    pub(crate) fn satisfies(&self, terms: &Terms, formulas: &[Term]) -> bool {
        self.evaluate(terms, formulas).iter().all(|value| *value == Some(Value::Bool(true)))
    }
}

/// The values found so far, by term without negation. They go stale if the model changes below
/// them.
#[derive(Default)]
pub(crate) struct Evaluator(HashMap<Term, Value>);

impl Evaluator {
    /// Like [`Model::evaluate`], without going again into what earlier calls have evaluated.
    pub(crate) fn value(&mut self, model: &Model, terms: &Terms, term: Term) -> Option<Value> {
        if !self.0.contains_key(&term.positive()) {
            let Ok(()) = self.learn(model, terms, &[term], unpaced);
        }
        self.known(term)
    }

    /// The same for many terms. `pace` is shown each value that is computed, and may end the work.
    pub(crate) fn values<E>(
        &mut self,
        model: &Model,
        terms: &Terms,
        roots: &[Term],
        pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<Vec<Option<Value>>, E> {
        self.learn(model, terms, roots, pace)?;
        Ok(roots.iter().map(|&root| self.known(root)).collect())
    }

    /// Forgets the terms that [`Terms::truncate`] is about to drop.
    pub(crate) fn truncate(&mut self, terms: &Terms, length: usize) {
        (length..terms.len()).for_each(|index| _ = self.0.remove(&Term::from_index(index)));
    }

    fn learn<E>(
        &mut self,
        model: &Model,
        terms: &Terms,
        roots: &[Term],
        mut pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        for term in terms.subterms(roots, |term| !self.0.contains_key(&term)) {
            let value = match terms.node(term) {
                Node::Variable(_) => Some(model.variable(terms, term)),
                node => self.combine(node),
            };
            if let Some(value) = value {
                pace(&value)?;
                self.0.insert(term, value);
            }
        }
        Ok(())
    }

    fn known(&self, term: Term) -> Option<Value> {
        Some(match self.0.get(&term.positive())? {
            Value::Bool(value) => Value::Bool(*value != term.is_negated()),
            real => real.clone(),
        })
    }

    fn truth(&self, term: Term) -> Option<bool> {
        Some(self.known(term)? == Value::Bool(true))
    }

    fn real(&self, term: Term) -> Option<&Rational> {
        self.0.get(&term)?.as_real()
    }

    fn combine(&self, node: Node<'_>) -> Option<Value> {
        Some(match node {
            Node::True => Value::Bool(true),
            Node::Variable(_) => return None,
            Node::And(conjuncts) => {
                if conjuncts.iter().any(|&conjunct| self.truth(conjunct) == Some(false)) {
                    Value::Bool(false)
                } else {
                    conjuncts.iter().try_for_each(|&conjunct| self.truth(conjunct).map(drop))?;
                    Value::Bool(true)
                }
            }
            Node::Distinct(arguments) => {
                let values: Option<HashSet<_>> = arguments.iter().map(|&a| self.real(a)).collect();
                Value::Bool(values?.len() == arguments.len())
            }
            Node::Xor(a, b) => Value::Bool(self.truth(a)? != self.truth(b)?),
            Node::Ite(condition, then, otherwise) => {
                self.known(if self.truth(condition)? { then } else { otherwise })?
            }
            Node::Atom(atom) => {
                Value::Bool(atom.relation.accepts(self.real(atom.form)?.cmp(atom.bound)))
            }
            Node::Sum(sum) => {
                let products = sum.monomials().map(|(term, c)| Some((c, self.real(term)?)));
                let mut is_rational = true;
                let products = products.inspect(|product| is_rational &= product.is_some());
                let total = &Rational::dot(products.flatten()) + sum.constant;
                is_rational.then_some(Value::Real(total))?
            }
            Node::Apply(function, arguments) => {
                let values: Option<Vec<_>> = arguments.iter().map(|&a| self.real(a)).collect();
                Value::Real(function.evaluate(&values?)?)
            }
        })
    }
}

fn unpaced(_: &Value) -> Result<(), Infallible> {
    Ok(())
}
