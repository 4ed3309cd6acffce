//! Terms: how they are built, and how they are taken apart.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_bigint::BigInt;
use pyo3::prelude::*;
use smt_lra::{BigRational, Bool, Expression, Operator, Real, Shape};

use crate::error::exception;

#[pyclass(module = "smt_lra._native", frozen, eq, hash, from_py_object)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Term(pub(crate) Expression);

impl Term {
    pub(crate) fn new(term: impl Into<Expression>) -> Self {
        Self(term.into())
    }

    pub(crate) fn number(value: BigRational) -> Self {
        Self::new(Real::from(value))
    }

    pub(crate) fn real(self) -> PyResult<Real> {
        self.0.try_into().map_err(exception)
    }

    pub(crate) fn formula(self) -> PyResult<Bool> {
        self.0.try_into().map_err(exception)
    }
}

#[pymethods]
impl Term {
    #[staticmethod]
    fn variable(name: &str, is_bool: bool) -> Self {
        if is_bool { Self::new(Bool::variable(name)) } else { Self::new(Real::variable(name)) }
    }

    #[staticmethod]
    fn truth(value: bool) -> Self {
        Self::new(Bool::from(value))
    }

    #[staticmethod]
    fn integer(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self::new(match value.extract::<i64>() {
            Ok(small) => Real::from(small),
            Err(_) => BigRational::from_integer(value.extract()?).into(),
        }))
    }

    #[staticmethod]
    fn fraction(numerator: BigInt, denominator: BigInt) -> PyResult<Self> {
        if denominator == BigInt::ZERO {
            return Err(exception("the denominator is zero"));
        }
        // The library reduces it, and faster.
        Ok(Self::number(BigRational::new_raw(numerator, denominator)))
    }

    #[staticmethod]
    fn numeral(text: &str) -> PyResult<Self> {
        text.parse::<Real>().map(Self::new).map_err(exception)
    }

    #[staticmethod]
    #[pyo3(signature = (operator, *arguments))]
    fn apply(operator: &str, arguments: Vec<Self>) -> PyResult<Self> {
        let operator = Operator::from_name(operator)
            .ok_or_else(|| exception(format!("there is no operator {operator}")))?;
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.0).collect();
        Expression::apply(operator, arguments).map(Self).map_err(exception)
    }

    fn is_bool(&self) -> bool {
        self.0.is_bool()
    }

    fn head(&self) -> &'static str {
        match self.0.shape() {
            Shape::Truth(true) => "true",
            Shape::Truth(false) => "false",
            Shape::Number(_) => "number",
            Shape::Application(operator, _) => operator.name(),
            _ => "variable",
        }
    }

    fn arguments(&self) -> Vec<Self> {
        match self.0.shape() {
            Shape::Application(_, arguments) => arguments.iter().cloned().map(Self).collect(),
            _ => Vec::new(),
        }
    }

    fn name(&self) -> String {
        match self.0.shape() {
            Shape::Variable(Some(name)) => name.into_owned(),
            Shape::Number(value) => value.to_string(),
            _ => self.head().into(),
        }
    }

    fn ratio(&self) -> PyResult<(BigInt, BigInt)> {
        match self.0.shape() {
            Shape::Number(value) => Ok(value.into_raw()),
            _ => Err(exception("the term is not a number")),
        }
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }

    fn variables(&self) -> Vec<Self> {
        self.0.variables().into_iter().map(Self).collect()
    }

    fn simplify(&self) -> PyResult<Self> {
        self.0.simplify().map(Self).map_err(exception)
    }

    fn is_linear(&self) -> PyResult<bool> {
        self.0.is_linear().map_err(exception)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
