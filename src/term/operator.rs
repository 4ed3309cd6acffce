//! SMT-LIB's predefined functions: their names, the arguments that they take, and their terms.

use super::{Comparison, Function, Relation, Sort, Term, TermError, Terms};
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Ite,
    Equal,
    Distinct,
    Compare(Comparison),
    Add,
    Subtract,
    Multiply,
    Divide,
    Function(Function),
    Power,
    ToReal,
    /// Takes the bound, and then the formulas to count.
    Cardinality(Relation),
    /// Takes the bound, the weights, and then as many formulas.
    PseudoBoolean(Relation),
    /// A function of the integers, known only so that it can be refused by name.
    Integer,
}

impl Operator {
    /// Those of QF_LRA.
    pub(crate) const STANDARD: &[(&str, Self)] = &[
        ("not", Self::Not),
        ("and", Self::And),
        ("or", Self::Or),
        ("xor", Self::Xor),
        ("=>", Self::Implies),
        ("ite", Self::Ite),
        ("=", Self::Equal),
        ("distinct", Self::Distinct),
        ("<", Self::Compare(Comparison::Less)),
        ("<=", Self::Compare(Comparison::AtMost)),
        (">=", Self::Compare(Comparison::AtLeast)),
        (">", Self::Compare(Comparison::Greater)),
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("/", Self::Divide),
    ];

    /// Those of other logics and of other solvers. A script may use their names for its own ends.
    pub(crate) const EXTENSIONS: &[(&str, Self)] = &[
        ("implies", Self::Implies),
        ("iff", Self::Equal),
        ("equiv", Self::Equal),
        ("equals", Self::Equal),
        ("if", Self::Ite),
        ("if_then_else", Self::Ite),
        ("&&", Self::And),
        ("~", Self::Subtract),
        ("^", Self::Power),
        ("pow", Self::Power),
        ("to_real", Self::ToReal),
        ("to_int", Self::Integer),
        ("is_int", Self::Integer),
        ("div", Self::Integer),
        ("mod", Self::Integer),
    ];

    /// Those that are written as `((_ name number…) formula…)`.
    pub(crate) const INDEXED: &[(&str, Self)] = &[
        ("at-most", Self::Cardinality(Relation::AtMost)),
        ("at-least", Self::Cardinality(Relation::AtLeast)),
        ("pble", Self::PseudoBoolean(Relation::AtMost)),
        ("pbge", Self::PseudoBoolean(Relation::AtLeast)),
        ("pbeq", Self::PseudoBoolean(Relation::Equal)),
    ];

    /// The value for no arguments at all, if there is one.
    pub(crate) fn neutral(self, terms: &mut Terms) -> Option<Term> {
        match self {
            Self::And => Some(Term::TRUE),
            Self::Or | Self::Xor => Some(Term::FALSE),
            Self::Add => Some(terms.constant(Rational::ZERO)),
            Self::Multiply => Some(terms.constant(Rational::ONE)),
            _ => None,
        }
    }

    /// How many of so many arguments are indices.
    pub(crate) fn indices(self, arguments: usize) -> usize {
        match self {
            Self::Cardinality(_) => 1,
            Self::PseudoBoolean(_) => arguments.div_ceil(2),
            _ => 0,
        }
    }

    /// The least and the most arguments.
    pub(crate) fn arity(self) -> (usize, usize) {
        match self {
            Self::Not | Self::ToReal => (1, 1),
            Self::Function(function) => (function.arity(), function.arity()),
            Self::Power => (2, 2),
            Self::Ite => (3, 3),
            Self::Implies | Self::Equal | Self::Compare(_) | Self::Divide => (2, usize::MAX),
            _ => (1, usize::MAX),
        }
    }

    /// The position of the first argument of a wrong sort, and the sort that it should have.
    #[inline]
    pub(crate) fn first_ill_sorted(
        self,
        terms: &Terms,
        arguments: &[Term],
    ) -> Option<(usize, Sort)> {
        let (first, sort) = match self {
            Self::Not | Self::And | Self::Or | Self::Xor | Self::Implies => (0, Sort::Bool),
            Self::Equal | Self::Distinct => (1, terms.sort(arguments[0])),
            Self::Ite if terms.sort(arguments[0]) != Sort::Bool => return Some((0, Sort::Bool)),
            Self::Ite => (2, terms.sort(arguments[1])),
            Self::Cardinality(_) | Self::PseudoBoolean(_) => {
                (self.indices(arguments.len()), Sort::Bool)
            }
            _ => (0, Sort::Real),
        };
        (first..arguments.len()).find(|&at| terms.sort(arguments[at]) != sort).map(|at| (at, sort))
    }

    /// The term for arguments that fit, which it may overwrite. `pace` is called between the
    /// parts of a term that may take long.
    #[inline]
    pub(crate) fn apply<E: From<TermError>>(
        self,
        terms: &mut Terms,
        arguments: &mut [Term],
        mut pace: impl FnMut(&Terms) -> Result<(), E>,
    ) -> Result<Term, E> {
        let (first, last) = (arguments[0], arguments.len() - 1);
        let rest = arguments[1..].iter().copied();
        Ok(match self {
            Self::Not => !first,
            Self::And => terms.and(arguments.iter().copied()),
            Self::Or => terms.or(arguments.iter().copied()),
            Self::Xor => rest.fold(first, |left, right| terms.xor(left, right)),
            Self::Implies => terms.or((0..=last).map(|at| arguments[at].negate_if(at < last))),
            Self::Ite => terms.ite(first, arguments[1], arguments[2]),
            Self::Equal | Self::Compare(_) => {
                for at in 0..last {
                    arguments[at] = self.link(terms, arguments[at], arguments[at + 1])?;
                    pace(terms)?;
                }
                if last == 1 { arguments[0] } else { terms.and(arguments[..last].iter().copied()) }
            }
            Self::Distinct if last > 1 && terms.sort(first) == Sort::Bool => Term::FALSE,
            Self::Distinct if terms.sort(first) == Sort::Real => terms.distinct(arguments, pace)?,
            Self::Distinct if last == 0 => Term::TRUE,
            Self::Distinct => terms.xor(first, arguments[1]),
            Self::Add => terms.add(arguments)?,
            Self::Subtract if last == 0 => terms.scale(Rational::MINUS_ONE, first)?,
            Self::Subtract => {
                let subtracted = rest.map(|term| (term, Rational::MINUS_ONE));
                terms.weighted_sum([(first, Rational::ONE)].into_iter().chain(subtracted))?
            }
            Self::Multiply | Self::Divide => {
                let mut result = first;
                for next in rest {
                    result = match self {
                        Self::Multiply => terms.multiply(result, next)?,
                        _ => terms.quotient(result, next)?,
                    };
                    pace(terms)?;
                }
                result
            }
            Self::Function(function) => terms.apply(function, arguments)?,
            Self::Power => terms.power(first, arguments[1])?,
            Self::ToReal => first,
            Self::Cardinality(relation) => {
                let one = terms.constant(Rational::ONE);
                let summands: Vec<_> = rest.map(|formula| (formula, one)).collect();
                terms.pseudo_boolean(&summands, relation, first, &mut pace)?
            }
            Self::PseudoBoolean(relation) => {
                let formulas = arguments[1 + last / 2..].iter().copied();
                let summands: Vec<_> = formulas.zip(rest).collect();
                terms.pseudo_boolean(&summands, relation, first, &mut pace)?
            }
            Self::Integer => unreachable!("integer functions are refused before they are applied"),
        })
    }

    /// The comparison of two neighbours in a chain; equality unless the operator names another.
    fn link(self, terms: &mut Terms, left: Term, right: Term) -> Result<Term, TermError> {
        match self {
            Self::Compare(comparison) => terms.compare(left, comparison, right),
            _ if terms.sort(left) == Sort::Bool => Ok(terms.iff(left, right)),
            _ => terms.compare(left, Comparison::Equal, right),
        }
    }
}
