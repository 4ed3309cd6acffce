//! Rust's operators and conversions for [`Real`] and [`Bool`].

use std::iter::Sum;
use std::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub, SubAssign};

use num_rational::BigRational;

use super::expression::{Expression, Head, Operator};
use super::typed::{Bool, Real};
use crate::number::Rational;

impl From<&Real> for Real {
    fn from(term: &Real) -> Self {
        term.clone()
    }
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Self(Expression::leaf(Head::Number(value.into())))
    }
}

impl From<i32> for Real {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}

impl From<u32> for Real {
    fn from(value: u32) -> Self {
        i64::from(value).into()
    }
}

impl From<&BigRational> for Real {
    fn from(value: &BigRational) -> Self {
        Self(Expression::leaf(Head::Number(Rational::from(value))))
    }
}

impl From<BigRational> for Real {
    fn from(value: BigRational) -> Self {
        Self::from(&value)
    }
}

impl From<&Bool> for Bool {
    fn from(formula: &Bool) -> Self {
        formula.clone()
    }
}

impl From<bool> for Bool {
    fn from(value: bool) -> Self {
        Self(Expression::leaf(Head::Truth(value)))
    }
}

/// Implements an operator for each left operand, whose right one is what the header says.
macro_rules! binary {
    ($result:ident $trait:ident $method:ident $operator:ident, $($constant:ty),*) => {
        binary!(@impl [T: Into<$result>] $result, T, $result $trait $method $operator);
        binary!(@impl [T: Into<$result>] &$result, T, $result $trait $method $operator);
        $(
            binary!(@impl [] $constant, $result, $result $trait $method $operator);
            binary!(@impl [] $constant, &$result, $result $trait $method $operator);
        )*
    };
    (@impl [$($generics:tt)*] $left:ty, $right:ty,
     $result:ident $trait:ident $method:ident $operator:ident) => {
        impl<$($generics)*> $trait<$right> for $left {
            type Output = $result;
            fn $method(self, right: $right) -> $result {
                let operands: [$result; 2] = [self.into(), right.into()];
                $result(Expression::node(Operator::$operator, operands.map(|operand| operand.0)))
            }
        }
    };
}

// Only one type of integer stands on the left, so that `2 * x` needs no annotation.
binary!(Real Add add Add, i64, BigRational, &BigRational);
binary!(Real Sub sub Subtract, i64, BigRational, &BigRational);
binary!(Real Mul mul Multiply, i64, BigRational, &BigRational);
binary!(Real Div div Divide,);
binary!(Bool BitAnd bitand And,);
binary!(Bool BitOr bitor Or,);
binary!(Bool BitXor bitxor Xor,);

impl<T: Into<Real>> AddAssign<T> for Real {
    fn add_assign(&mut self, right: T) {
        *self = &*self + right;
    }
}

impl<T: Into<Real>> SubAssign<T> for Real {
    fn sub_assign(&mut self, right: T) {
        *self = &*self - right;
    }
}

impl<T: Into<Real>> Sum<T> for Real {
    fn sum<I: Iterator<Item = T>>(summands: I) -> Self {
        let summands: Vec<_> = summands.map(|summand| summand.into().0).collect();
        Self(Expression::node(Operator::Add, summands))
    }
}

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        Self(Expression::node(Operator::Subtract, [self.0]))
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        -self.clone()
    }
}

impl Not for Bool {
    type Output = Bool;
    fn not(self) -> Bool {
        match (self.0.head(), self.0.arguments()) {
            (Head::Apply(Operator::Not), [formula]) => Self(formula.clone()),
            _ => Self(Expression::node(Operator::Not, [self.0])),
        }
    }
}

impl Not for &Bool {
    type Output = Bool;
    fn not(self) -> Bool {
        !self.clone()
    }
}
