//! [`Real`] and [`Bool`]: the users' terms, with their sort in their type.

use std::str::FromStr;

use super::error::{Error, ErrorKind};
use super::expression::{Expression, Head, Operator, parse_numeral};
use crate::term::Sort;

/// A term with a real value. Cloning is cheap.
///
/// Terms combine with `+`, `-`, `*`, `/` and [`Iterator::sum`], by value or by reference, with each
/// other, with integers and with [`BigRational`](crate::BigRational). Building never fails: a
/// product of variables, or a division by zero, is refused when a solver is given the term.
///
/// ```
/// use smt_lra::{Real, Solver};
///
/// let mut solver = Solver::new();
/// let (x, y) = (solver.new_real(), solver.new_real());
/// let total: Real = [2 * &x, &y / 3, Real::from(1)].into_iter().sum();
/// solver.assert(total.at_most(&x - &y))?;
/// assert!(solver.assert((&x * &y).equals(1)).is_err());
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Real(pub(super) Expression);

impl Real {
    /// The variable with this name. It belongs to no solver: each declares it on first use, unless
    /// a script has already given the name to a real constant.
    ///
    /// ```
    /// use smt_lra::{Real, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.assert((2 * Real::variable("x")).equals(1))?;
    /// assert_eq!(solver.run_str("(check-sat) (get-value (x))")?, "sat\n((x (/ 1.0 2.0)))\n");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn variable(name: &str) -> Self {
        Self(Expression::named(Sort::Real, name.as_bytes()))
    }

    /// `self < other`.
    pub fn less_than(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Less, other.into())
    }

    /// `self ≤ other`.
    pub fn at_most(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::AtMost, other.into())
    }

    /// `self = other`.
    pub fn equals(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Equal, other.into())
    }

    /// `self ≥ other`.
    pub fn at_least(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::AtLeast, other.into())
    }

    /// `self > other`.
    pub fn greater_than(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Greater, other.into())
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn ite(
        condition: impl Into<Bool>,
        then: impl Into<Self>,
        otherwise: impl Into<Self>,
    ) -> Self {
        let arguments = [condition.into().0, then.into().0, otherwise.into().0];
        Self(Expression::node(Operator::Ite, arguments))
    }

    fn relate(&self, operator: Operator, other: Self) -> Bool {
        Bool(Expression::node(operator, [self.0.clone(), other.0]))
    }
}

/// A formula. Cloning is cheap.
///
/// Formulas combine with `!`, `&`, `|` and `^`, by value or by reference. `==` tells whether two are
/// the same variable, or clones of one formula, negated alike; it is not logical equivalence.
///
/// ```
/// use smt_lra::{Answer, Bool, Solver};
///
/// let mut solver = Solver::new();
/// let (a, x) = (solver.new_bool(), solver.new_real());
/// solver.assert(a.implies(x.less_than(0)) & (&a | x.less_than(1)))?;
/// solver.assert(Bool::any((1..4).map(|value| x.equals(value))))?;
/// assert_eq!(solver.check()?, Answer::Unsat);
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bool(pub(super) Expression);

impl Bool {
    /// Like [`Real::variable`]. A real and a Boolean of one name are two variables.
    pub fn variable(name: &str) -> Self {
        Self(Expression::named(Sort::Bool, name.as_bytes()))
    }

    /// The conjunction, which is true if there are no formulas.
    pub fn all(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Operator::And, formulas)
    }

    /// The disjunction, which is false if there are no formulas.
    pub fn any(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Operator::Or, formulas)
    }

    /// True unless `self` holds and `conclusion` does not.
    #[must_use]
    pub fn implies(&self, conclusion: impl Into<Self>) -> Self {
        !self | conclusion
    }

    /// True if both hold or neither does.
    #[must_use]
    pub fn iff(&self, other: impl Into<Self>) -> Self {
        !(self ^ other)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn ite(
        condition: impl Into<Self>,
        then: impl Into<Self>,
        otherwise: impl Into<Self>,
    ) -> Self {
        let arguments = [condition.into().0, then.into().0, otherwise.into().0];
        Self(Expression::node(Operator::Ite, arguments))
    }

    fn join(operator: Operator, formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        let arguments: Vec<_> = formulas.into_iter().map(|formula| formula.into().0).collect();
        Self(Expression::node(operator, arguments))
    }

    /// The formula below any negations, and whether their number is odd.
    fn literal(&self) -> (&Expression, bool) {
        let (mut formula, mut negated) = (&self.0, false);
        while *formula.head() == Head::Apply(Operator::Not) {
            (formula, negated) = (&formula.arguments()[0], !negated);
        }
        (formula, negated)
    }
}

impl PartialEq for Bool {
    fn eq(&self, other: &Self) -> bool {
        let ((a, a_negated), (b, b_negated)) = (self.literal(), other.literal());
        let is_same_variable = matches!(a.head(), Head::Variable(..)) && a.head() == b.head();
        (is_same_variable || a.address() == b.address()) && a_negated == b_negated
    }
}

impl Eq for Bool {}

/// Reads a constant exactly: an integer, a decimal such as `-0.1` or `1e-6`, or a fraction.
///
/// ```
/// use smt_lra::{Expression, Real};
///
/// let tenth: Real = "1e-1".parse()?;
/// assert_eq!(Expression::from(tenth), "1/10".parse::<Real>()?.into());
/// # Ok::<(), smt_lra::Error>(())
/// ```
impl FromStr for Real {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let value = parse_numeral(text).ok_or_else(|| {
            let cause = format!("expected a number such as -3, 0.25, 1e-6 or 2/3, found {text:?}");
            Error::new(ErrorKind::Input, cause)
        })?;
        Ok(Self(Expression::leaf(Head::Number(value))))
    }
}

/// Implements the conversions between a sort's type and [`Expression`].
macro_rules! conversions {
    ($type:ident, $misfit:literal) => {
        impl From<$type> for Expression {
            fn from(term: $type) -> Self {
                term.0
            }
        }

        impl TryFrom<Expression> for $type {
            type Error = Error;

            fn try_from(term: Expression) -> Result<Self, Error> {
                match term.sort() {
                    Sort::$type => Ok(Self(term)),
                    _ => Err(Error::new(ErrorKind::Input, $misfit)),
                }
            }
        }
    };
}

conversions!(Real, "expected a real term, found a formula");
conversions!(Bool, "expected a formula, found a real term");
