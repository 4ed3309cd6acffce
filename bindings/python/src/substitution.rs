//! A map from terms to terms. A model is one, from variables to constants.

use std::collections::HashMap;

use pyo3::prelude::*;
use smt_lra::Expression;

use crate::error::exception;
use crate::term::Term;

#[pyclass(module = "smt_lra._native", frozen)]
pub(crate) struct Substitution {
    /// In the order in which they were given.
    keys: Vec<Expression>,
    images: HashMap<Expression, Expression>,
}

/// Of two pairs for one term, the first counts.
impl FromIterator<(Expression, Expression)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Expression, Expression)>>(pairs: I) -> Self {
        let (mut keys, mut images) = (Vec::new(), HashMap::new());
        for (key, image) in pairs {
            images.entry(key).or_insert_with_key(|key| {
                keys.push(key.clone());
                image
            });
        }
        Self { keys, images }
    }
}

#[pymethods]
impl Substitution {
    #[new]
    fn new(pairs: Vec<(Term, Term)>) -> Self {
        pairs.into_iter().map(|(key, image)| (key.0, image.0)).collect()
    }

    fn keys(&self) -> Vec<Term> {
        self.keys.iter().cloned().map(Term).collect()
    }

    fn get(&self, key: &Term) -> Option<Term> {
        self.images.get(&key.0).cloned().map(Term)
    }

    fn apply(&self, term: &Term) -> PyResult<Term> {
        term.0.substitute(|term| self.images.get(term).cloned()).map(Term).map_err(exception)
    }
}
