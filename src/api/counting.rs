//! Cardinality and pseudo-Boolean constraints.

use num_rational::BigRational;

use super::expression::{Expression, Operator};
use super::typed::{Bool, Real};

impl Bool {
    /// True if at most `count` of the formulas hold.
    ///
    /// ```
    /// use smt_lra::{Answer, Bool, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let [a, b, c] = [(); 3].map(|()| solver.new_bool());
    /// solver.assert(Bool::at_most([&a, &b, &c], 2))?;
    /// solver.assert(Bool::pb_ge([(&a, 2), (&b, 3), (&c, 4)], 7))?;
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// assert!(solver.holds(&(!a & b & c))?);
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn at_most(formulas: impl IntoIterator<Item: Into<Self>>, count: usize) -> Self {
        Self::pb_le(formulas.into_iter().map(|formula| (formula, 1)), number(count))
    }

    /// True if at least `count` of the formulas hold.
    pub fn at_least(formulas: impl IntoIterator<Item: Into<Self>>, count: usize) -> Self {
        Self::pb_ge(formulas.into_iter().map(|formula| (formula, 1)), number(count))
    }

    /// True if exactly `count` of the formulas hold.
    pub fn exactly(formulas: impl IntoIterator<Item: Into<Self>>, count: usize) -> Self {
        Self::pb_eq(formulas.into_iter().map(|formula| (formula, 1)), number(count))
    }

    /// True if the weights of the formulas that hold add up to at most the bound. Weights may be
    /// negative, and need not be whole.
    pub fn pb_le<F: Into<Self>, W: Into<Real>>(
        weighted: impl IntoIterator<Item = (F, W)>,
        bound: impl Into<Real>,
    ) -> Self {
        pseudo_boolean(weighted, Operator::WeightAtMost, bound.into())
    }

    /// Like [`Bool::pb_le`], for at least the bound.
    pub fn pb_ge<F: Into<Self>, W: Into<Real>>(
        weighted: impl IntoIterator<Item = (F, W)>,
        bound: impl Into<Real>,
    ) -> Self {
        pseudo_boolean(weighted, Operator::WeightAtLeast, bound.into())
    }

    /// Like [`Bool::pb_le`], for exactly the bound.
    pub fn pb_eq<F: Into<Self>, W: Into<Real>>(
        weighted: impl IntoIterator<Item = (F, W)>,
        bound: impl Into<Real>,
    ) -> Self {
        pseudo_boolean(weighted, Operator::WeightEqual, bound.into())
    }
}

fn number(count: usize) -> Real {
    BigRational::from_integer(count.into()).into()
}

fn pseudo_boolean<F: Into<Bool>, W: Into<Real>>(
    weighted: impl IntoIterator<Item = (F, W)>,
    operator: Operator,
    bound: Real,
) -> Bool {
    let pairs: Vec<(Bool, Real)> =
        weighted.into_iter().map(|(formula, weight)| (formula.into(), weight.into())).collect();
    let mut arguments = vec![bound.0.clone()];
    arguments.extend(pairs.iter().flat_map(|pair| [pair.1.0.clone(), pair.0.0.clone()]));
    Bool(Expression::apply(operator, arguments).unwrap_or_else(|_| {
        // A weight or the bound is not a plain number.
        let total: Real = pairs.into_iter().map(|pair| Real::ite(pair.0, pair.1, 0)).sum();
        let comparison = operator.weight_comparison().expect("the operator weighs");
        Expression::node(comparison, [total.0, bound.0])
    }))
}
