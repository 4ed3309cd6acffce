//! What the grammar's rules mean: looks up names, checks sorts, and builds terms.

use hashbrown::HashMap;

use crate::input::smt2::{Span, show};
use crate::input::{Problem, ReadError};
use crate::number::{Integer, Rational};
use crate::term::{Comparison, Function, Sort, Term, TermError, Terms};

/// Beyond every floating-point format in use, yet a few bytes cannot ask for a gigabyte of digits.
const LARGEST_EXPONENT: u16 = 9999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    And,
    Nand,
    Or,
    Nor,
    Xor,
    Iff,
    Implies,
    Compare(Comparison),
    Differs,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Boolean,
    Integer,
    Real,
}

/// A term, and the offset at which its text starts.
#[derive(Clone, Copy)]
pub(crate) struct Expression {
    term: Term,
    at: u32,
}

/// The least and the greatest value of a variable.
pub(crate) type Range = [Expression; 2];

pub(crate) struct Builder<'a> {
    text: &'a [u8],
    terms: &'a mut Terms,
    names: HashMap<&'a [u8], Term>,
    pub(super) problem: Problem,
}

fn refusal(at: u32) -> impl Fn(TermError) -> ReadError {
    move |error| ReadError::refuse(at, error.to_string())
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a [u8], terms: &'a mut Terms) -> Self {
        let names = [(&b"true"[..], Term::TRUE), (b"false", Term::FALSE)].into();
        Self { text, terms, names, problem: Problem::default() }
    }

    pub(super) fn declare(
        &mut self,
        kind: Kind,
        range: Option<Range>,
        names: &[Span],
    ) -> Result<(), ReadError> {
        if let Some(end) =
            range.iter().flatten().find(|end| self.terms.as_constant(end.term).is_none())
        {
            return Err(ReadError::refuse(
                end.at,
                "the end of a range must be a rational constant",
            ));
        }
        for &name in names {
            let term = match kind {
                Kind::Boolean => self.terms.fresh_variable(Sort::Bool),
                Kind::Integer => self.terms.fresh_integer(),
                Kind::Real => self.terms.fresh_variable(Sort::Real),
            };
            self.define(name, Expression { term, at: name.start })?;
            self.problem.variables.push((name.of(self.text).to_vec(), term));
            for (end, way) in range.iter().flatten().zip([Comparison::AtLeast, Comparison::AtMost])
            {
                let bound = self.terms.compare(term, way, end.term).map_err(refusal(end.at))?;
                self.problem.assertions.push((bound, name.start));
            }
        }
        Ok(())
    }

    pub(super) fn define(&mut self, name: Span, value: Expression) -> Result<(), ReadError> {
        match self.names.insert(name.of(self.text), value.term) {
            Some(_) => Err(self.refuse(name, "is already declared")),
            None => Ok(()),
        }
    }

    pub(super) fn assert(&mut self, constraint: Expression) -> Result<(), ReadError> {
        let formula = self.formula(constraint)?;
        self.problem.assertions.push((formula, constraint.at));
        Ok(())
    }

    pub(super) fn look_up(&self, name: Span) -> Result<Expression, ReadError> {
        let term = self
            .names
            .get(name.of(self.text))
            .ok_or_else(|| self.refuse(name, "is not declared"))?;
        Ok(Expression { term: *term, at: name.start })
    }

    pub(super) fn number(&mut self, span: Span) -> Result<Expression, ReadError> {
        let mut parts = span.of(self.text).splitn(2, |byte| matches!(byte, b'e' | b'E'));
        let digits = parts.next().and_then(Rational::from_decimal);
        let exponent = str::from_utf8(parts.next().unwrap_or(b"0")).ok();
        let exponent = exponent.and_then(|exponent| exponent.parse::<i16>().ok());
        let Some((digits, exponent)) =
            digits.zip(exponent.filter(|e| e.unsigned_abs() <= LARGEST_EXPONENT))
        else {
            let cause =
                format!("is not a number such as 12, 0.5 or 1e-3, up to e{LARGEST_EXPONENT}");
            return Err(self.refuse(span, &cause));
        };
        let scale = Rational::from(Integer::from(10).pow(exponent.unsigned_abs().into()));
        let value = if exponent < 0 { &digits / &scale } else { &digits * &scale };
        Ok(Expression { term: self.terms.constant(value), at: span.start })
    }

    pub(super) fn not(&self, at: u32, operand: Expression) -> Result<Expression, ReadError> {
        Ok(Expression { term: !self.formula(operand)?, at })
    }

    pub(super) fn signed(
        &mut self,
        at: u32,
        sign: Binary,
        operand: Expression,
    ) -> Result<Expression, ReadError> {
        let zero = Expression { term: self.terms.constant(Rational::ZERO), at };
        self.binary(zero, sign, at, operand)
    }

    pub(super) fn binary(
        &mut self,
        left: Expression,
        operator: Binary,
        at: u32,
        right: Expression,
    ) -> Result<Expression, ReadError> {
        use Binary::{And, Iff, Implies, Nand, Nor, Or, Xor};
        let (a, b) = match operator {
            And | Nand | Or | Nor | Xor | Iff | Implies => {
                (self.formula(left)?, self.formula(right)?)
            }
            _ => (self.real(left), self.real(right)),
        };
        let terms = &mut *self.terms;
        let term = match operator {
            And | Nand => Ok(terms.and([a, b]).negate_if(operator == Nand)),
            Or | Nor => Ok(terms.or([a, b]).negate_if(operator == Nor)),
            Xor | Iff => Ok(terms.xor(a, b).negate_if(operator == Iff)),
            Implies => Ok(terms.implies(a, b)),
            Binary::Compare(comparison) => terms.compare(a, comparison, b),
            Binary::Differs => terms.compare(a, Comparison::Equal, b).map(|equal| !equal),
            Binary::Add => terms.add(&[a, b]),
            Binary::Subtract => terms.weighted_sum([(a, Rational::ONE), (b, Rational::MINUS_ONE)]),
            Binary::Multiply => terms.multiply(a, b),
            Binary::Divide => terms.divide(a, b),
            Binary::Power => terms.power(a, b),
        };
        Ok(Expression { term: term.map_err(refusal(at))?, at: left.at })
    }

    pub(super) fn call(
        &mut self,
        name: Span,
        arguments: &[Expression],
    ) -> Result<Expression, ReadError> {
        let spelling = name.of(self.text);
        let function =
            Function::NAMED.iter().find(|row| row.0.as_bytes() == spelling).map(|row| row.1);
        let arity = match (function, spelling) {
            (Some(function), _) => function.arity(),
            (_, b"pow" | b"nrt") => 2,
            (_, b"ite") => 3,
            _ => return Err(self.refuse(name, "is not a supported function")),
        };
        if arguments.len() != arity {
            let plural = if arity == 1 { "" } else { "s" };
            return Err(self.refuse(
                name,
                &format!("takes {arity} argument{plural}, not {}", arguments.len()),
            ));
        }
        let reals: Vec<Term> = arguments.iter().map(|&argument| self.real(argument)).collect();
        let term = match (function, arguments) {
            (Some(function), _) => self.terms.apply(function, &reals),
            (_, &[condition, a, b]) => {
                let are_formulas = [a, b].iter().all(|branch| self.formula(*branch).is_ok());
                let (a, b) = if are_formulas { (a.term, b.term) } else { (reals[1], reals[2]) };
                let condition = self.formula(condition)?;
                Ok(self.terms.ite(condition, a, b))
            }
            _ if spelling == b"pow" => self.terms.power(reals[0], reals[1]),
            _ => self.terms.root(reals[0], reals[1]),
        };
        Ok(Expression { term: term.map_err(refusal(name.start))?, at: name.start })
    }

    fn formula(&self, expression: Expression) -> Result<Term, ReadError> {
        match self.terms.sort(expression.term) {
            Sort::Bool => Ok(expression.term),
            Sort::Real => {
                Err(ReadError::refuse(expression.at, "expected a formula, but this is a number"))
            }
        }
    }

    /// In arithmetic, a formula counts as 1 or 0.
    fn real(&mut self, expression: Expression) -> Term {
        if self.terms.sort(expression.term) == Sort::Real {
            return expression.term;
        }
        let [one, zero] = [Rational::ONE, Rational::ZERO].map(|value| self.terms.constant(value));
        self.terms.ite(expression.term, one, zero)
    }

    fn refuse(&self, piece: Span, predicate: &str) -> ReadError {
        ReadError::refuse(piece.start, format!("{} {predicate}", show(piece.of(self.text))))
    }
}
