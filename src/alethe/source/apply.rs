//! Applies operators and defined functions to expressions of the script.
//!
//! Chains and the n-ary `xor`, `=>` and `/` are spelled with binary operators, as SMT-LIB defines
//! them; a checker accepts that spelling in `assume`.

use hashbrown::{HashMap, HashSet};

use super::{Source, is_number};
use crate::alethe::error::Obstacle;
use crate::alethe::expr::{Expr, Head};
use crate::number::Rational;
use crate::term::{Operator, Sort, Term, TermError, Terms};

/// The most nodes in a sum that `la_generic` is left to read. A checker reads it as a tree, which
/// sharing can make exponentially larger than the script.
const LARGEST_READABLE: u32 = 1 << 12;

/// The most nodes that the applications of functions may expand to, in all.
const LARGEST_EXPANSION: usize = 1 << 24;

impl Source {
    /// Applies an operator. `None` if checkers cannot read that.
    pub(crate) fn apply(
        &mut self,
        operator: Operator,
        arguments: &[Expr],
        terms: &mut Terms,
    ) -> Result<Option<Expr>, TermError> {
        use Operator::*;
        // Z3's dialect takes a formula for a number, and lets arguments be left out.
        let normals: Vec<Term> = arguments.iter().map(|&argument| self.normal(argument)).collect();
        if normals.len() < operator.arity().0.max(1)
            || operator.first_ill_sorted(terms, &normals).is_some()
        {
            return Ok(None);
        }
        let mut binary = |left, right| self.node(operator, &[left, right], terms);
        Ok(Some(match (operator, arguments) {
            (Not, &[formula]) if !formula.is_negated() => !formula,
            (Xor, &[first, ref rest @ ..]) => rest.iter().copied().try_fold(first, binary)?,
            (Implies, &[ref rest @ .., last]) => {
                rest.iter().try_rfold(last, |right, &left| binary(left, right))?
            }
            (Equal | Compare(_), [_, _, _, ..]) => {
                let links = arguments.windows(2).map(|pair| binary(pair[0], pair[1]));
                let links = links.collect::<Result<Vec<_>, _>>()?;
                self.node(And, &links, terms)?
            }
            (Distinct, [_, _, ..]) => self.distinct(arguments, terms)?,
            // Carcara drops the third argument of `(/ 1 2 3)`.
            (Divide, &[a, b, _, ..]) if self.as_fraction(a, b, terms).is_some() => return Ok(None),
            (Divide, &[first, ref rest @ ..]) => {
                rest.iter().try_fold(first, |a, &b| match self.as_fraction(a, b, terms) {
                    Some(value) => Ok(self.number(value, terms)),
                    None => self.node(Divide, &[a, b], terms),
                })?
            }
            (Subtract, &[only]) => match self.as_number(only, terms).filter(|n| n.is_positive()) {
                Some(value) => self.number(-value, terms),
                None => self.node(Subtract, arguments, terms)?,
            },
            (Not | And | Or | Subtract, [_, ..])
            | (Ite | Equal | Compare(_) | Add | Multiply, [_, _, ..]) => {
                self.node(operator, arguments, terms)?
            }
            _ => return Ok(None),
        }))
    }

    /// The body of a function, with arguments in place of its parameters. `None` if their sorts differ.
    pub(crate) fn expand(
        &mut self,
        body: Expr,
        mut images: HashMap<Expr, Expr>,
        terms: &mut Terms,
    ) -> Result<Option<Expr>, Obstacle> {
        if images
            .iter()
            .any(|(&parameter, &image)| self.exprs.sort(parameter) != self.exprs.sort(image))
        {
            return Ok(None);
        }
        // An expression older than every parameter cannot contain one.
        let Some(&oldest) = images.keys().min() else { return Ok(Some(body)) };
        let (mut seen, mut pending) = (HashSet::new(), vec![body]);
        while let Some(expr) = pending.pop().map(Expr::positive) {
            if expr > oldest && !self.exprs.arguments(expr).is_empty() && seen.insert(expr) {
                pending.extend(self.exprs.arguments(expr));
            }
        }
        self.expanded += 1 + seen.len();
        if self.expanded > LARGEST_EXPANSION {
            return Err(Obstacle::TooLarge);
        }
        let mut nodes = Vec::from_iter(seen);
        nodes.sort_unstable();
        let image =
            |source: &mut Self, terms: &mut Terms, images: &HashMap<_, _>, expr: Expr| match images
                .get(&expr.positive())
                .copied()
                .unwrap_or(expr.positive())
            {
                image if !expr.is_negated() => Ok(image),
                image if !image.is_negated() => Ok(!image),
                image => source.node(Operator::Not, &[image], terms),
            };
        for node in nodes {
            let Head::Apply(operator) = self.exprs.head(node) else { continue };
            let mut arguments = self.exprs.arguments(node).to_vec();
            for argument in &mut arguments {
                *argument = image(self, terms, &images, *argument)?;
            }
            if operator == Operator::Distinct {
                arguments.pop();
            }
            let expr = self.apply(operator, &arguments, terms)?;
            let Some(expr) = expr else { return Ok(None) };
            images.insert(node, expr);
        }
        Ok(Some(image(self, terms, &images, body)?))
    }

    fn distinct(&mut self, arguments: &[Expr], terms: &mut Terms) -> Result<Expr, TermError> {
        let mut pairs = Vec::new();
        if arguments.len() == 2 || self.exprs.sort(arguments[0]) == Sort::Real {
            for (at, &left) in arguments.iter().enumerate() {
                for &right in &arguments[at + 1..] {
                    pairs.push(!self.node(Operator::Equal, &[left, right], terms)?);
                }
            }
        }
        let expansion = match pairs[..] {
            [] => Expr::FALSE,
            [only] => only,
            _ => self.node(Operator::And, &pairs, terms)?,
        };
        let expr = self.exprs.apply(Operator::Distinct, &[arguments, &[expansion]].concat());
        Ok(self.note(expr, self.normal(expansion), None))
    }

    fn node(
        &mut self,
        operator: Operator,
        arguments: &[Expr],
        terms: &mut Terms,
    ) -> Result<Expr, TermError> {
        let expr = self.exprs.apply(operator, arguments);
        if expr.index() < self.readings.len() {
            return Ok(expr);
        }
        let mut normals: Vec<Term> = arguments.iter().map(|&expr| self.normal(expr)).collect();
        let normal = operator.apply(terms, &mut normals, |_| Ok::<_, TermError>(()));
        let normal = normal.inspect_err(|_| self.exprs.truncate(expr.index()))?;
        let is_linear = match (operator, arguments) {
            (Operator::Add | Operator::Subtract, _) => true,
            (Operator::Multiply, &[a, b]) => is_number(&self.exprs, a) || is_number(&self.exprs, b),
            _ => false,
        };
        let readable = arguments.iter().try_fold(1, |size, argument| {
            let size = size + self.readings[argument.index()].readable?;
            (is_linear && size <= LARGEST_READABLE).then_some(size)
        });
        self.note(expr, normal, readable);
        let varies = |expr: &&Expr| terms.as_constant(self.normal(**expr)).is_none();
        let is_product = match operator {
            Operator::Multiply => arguments.iter().filter(varies).count() > 1,
            Operator::Divide => arguments[1..].iter().filter(varies).count() > 0,
            _ => false,
        };
        self.readings[expr.index()].has_product |= is_product;
        Ok(expr)
    }

    fn as_number<'a>(&self, expr: Expr, terms: &'a Terms) -> Option<&'a Rational> {
        is_number(&self.exprs, expr).then(|| terms.as_constant(self.normal(expr))).flatten()
    }

    /// A quotient of positive integers in lowest terms, which a checker reads as one number.
    fn as_fraction(&self, a: Expr, b: Expr, terms: &Terms) -> Option<Rational> {
        let (a, b) = (self.as_number(a, terms)?, self.as_number(b, terms)?);
        let are_whole = [a, b].iter().all(|number| number.is_positive() && number.is_integer());
        (are_whole && a != b && a.gcd(b).is_one()).then(|| a / b)
    }
}
