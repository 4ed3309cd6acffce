//! Real terms to three-address constraints.
//!
//! A product is collected before it gets a variable, so `x·y·x` becomes `x²·y`: a square is never
//! negative, while the product of an interval with itself may be.

use super::Translator;
use crate::icp::contract::Operation;
use crate::icp::interval::{End, Interval};
use crate::icp::network::{Bound, Domain, Primitive};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::sat::{Lit, Var};
use crate::term::{Function, Node, Sum, Term, Terms};

/// The most factors, and bits of coefficient, that a product collects. Each step copies them.
const COLLECTED_FACTORS: usize = 16;
const COLLECTED_BITS: usize = 1 << 12;

/// `coefficient · Π var^exponent`, sorted by variable. Only a constant has a zero coefficient.
#[derive(Clone)]
pub(super) struct Product {
    pub(super) coefficient: Rational,
    powers: Vec<(Var, u16)>,
}

impl From<Lit> for Product {
    fn from(side: Lit) -> Self {
        let coefficient = if side.is_positive() { Rational::ONE } else { Rational::MINUS_ONE };
        Self { coefficient, powers: vec![(side.var(), 1)] }
    }
}

impl Product {
    fn times(&self, other: &Self) -> Option<Self> {
        let mut powers = self.powers.clone();
        for &(var, exponent) in &other.powers {
            match powers.binary_search_by_key(&var, |power| power.0) {
                Ok(at) => powers[at].1 = powers[at].1.checked_add(exponent)?,
                Err(at) => powers.insert(at, (var, exponent)),
            }
        }
        let bits = self.coefficient.bits() + other.coefficient.bits();
        (powers.len() <= COLLECTED_FACTORS && bits <= COLLECTED_BITS)
            .then(|| Self { coefficient: &self.coefficient * &other.coefficient, powers })
    }
}

impl Translator {
    pub(super) fn real(
        &mut self,
        terms: &Terms,
        term: Term,
        limits: &Limits,
    ) -> Result<Product, UnknownReason> {
        let side = match terms.node(term) {
            Node::Sum(sum) => return self.sum(sum, limits),
            Node::Apply(Function::Multiply, &[a, b]) => {
                match self.products[&a].times(&self.products[&b]) {
                    Some(product) => return Ok(product),
                    None => self.apply(Function::Multiply, &[a, b]),
                }
            }
            Node::Apply(Function::Divide, arguments) => {
                let divisor = self.side(arguments[1]);
                let sign = self.at_most(divisor, Rational::ZERO);
                self.images.at_most.insert(term, sign);
                self.apply(Function::Divide, arguments)
            }
            Node::Apply(function, arguments) => self.apply(function, arguments),
            Node::Ite(condition, then, otherwise) => self.term_ite(condition, then, otherwise),
            _ => {
                let domain = if terms.is_integer(term) { Domain::Integer } else { Domain::Real };
                let var = self.network.variable(domain, Interval::ALL);
                self.network.inputs.push(var);
                var.positive()
            }
        };
        self.images.reals.insert(term, side);
        Ok(side.into())
    }

    /// The variable for a product without its coefficient.
    pub(super) fn factors(&mut self, product: &Product) -> Lit {
        let mut all = None;
        for &(var, exponent) in &product.powers {
            let base = var.positive();
            let power = match exponent {
                1 => base,
                _ => self.result(Operation::Apply(Function::Power(exponent)), base, base),
            };
            all = Some(all.map_or(power, |all| self.multiply(all, power)));
        }
        all.unwrap_or_else(|| self.constant(&Rational::ONE))
    }

    fn side_of(&mut self, product: &Product) -> Lit {
        if product.powers.is_empty() {
            return self.constant(&product.coefficient);
        }
        let (mut side, scale) = (self.factors(product), product.coefficient.abs());
        if !scale.is_one() {
            let scale = self.constant(&scale);
            side = self.multiply(scale, side);
        }
        side.negate_if(product.coefficient.is_negative())
    }

    fn side(&mut self, term: Term) -> Lit {
        self.side_of(&self.products[&term].clone())
    }

    fn sum(&mut self, sum: Sum<'_>, limits: &Limits) -> Result<Product, UnknownReason> {
        let mut summands = Vec::new();
        for (term, coefficient) in sum.monomials() {
            let mut summand = self.products[&term].clone();
            summand.coefficient *= coefficient;
            summands.push(summand);
        }
        if summands.is_empty() || !sum.constant.is_zero() {
            summands.push(Product { coefficient: sum.constant.clone(), powers: Vec::new() });
        }
        if summands.len() == 1 {
            return Ok(summands.remove(0));
        }
        let mut sides = std::collections::VecDeque::new();
        for summand in &summands {
            limits.check()?;
            sides.push_back(self.side_of(summand));
        }
        // A balanced tree, so that a change reaches every summand in few steps.
        while sides.len() > 1 {
            limits.check()?;
            let total = self.result(Operation::Add, sides[0], sides[1]);
            sides.drain(..2);
            sides.push_back(total);
        }
        Ok(sides[0].into())
    }

    fn apply(&mut self, function: Function, arguments: &[Term]) -> Lit {
        let (x, y) = (self.side(arguments[0]), self.side(arguments[arguments.len() - 1]));
        // A partial function says nothing until its argument is known to be in the domain. These
        // literals make the search decide that.
        let guards: &[Lit] = match function {
            Function::Divide => &[y, !y],
            Function::Log => &[x],
            Function::Root(degree) if degree % 2 == 0 => &[!x],
            _ => &[],
        };
        for &side in guards {
            self.at_most(side, Rational::ZERO);
        }
        self.result(Operation::Apply(function), x, y)
    }

    /// A variable whose distance from the chosen branch is zero.
    fn term_ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Lit {
        let condition = self.images.literal(condition);
        let chosen = self.network.variable(Domain::Real, Interval::ALL).positive();
        for (case, branch) in [(condition, then), (!condition, otherwise)] {
            let branch = self.side(branch);
            let distance = self.result(Operation::Add, chosen, !branch);
            let zero = [distance, !distance].map(|side| Bound::new(side, End::closed(0.0)));
            self.network.clauses.extend(zero.map(|bound| vec![!case, bound]));
        }
        chosen
    }

    fn constant(&mut self, number: &Rational) -> Lit {
        *self.constants.entry(number.clone()).or_insert_with(|| {
            let domain = if number.is_integer() { Domain::Integer } else { Domain::Real };
            self.network.variable(domain, Interval::enclosing(number)).positive()
        })
    }

    fn multiply(&mut self, x: Lit, y: Lit) -> Lit {
        self.result(Operation::Apply(Function::Multiply), x, y)
    }

    /// The variable that the operation defines; the same one for the same arguments.
    fn result(&mut self, operation: Operation, x: Lit, y: Lit) -> Lit {
        use Function::{Abs, Max, Min, Multiply, Power};
        let network = &mut self.network;
        *self.results.entry((operation, x, y)).or_insert_with(|| {
            let is_integer =
                [x, y].iter().all(|side| network.domains[side.var()] == Domain::Integer)
                    && matches!(
                        operation,
                        Operation::Add | Operation::Apply(Multiply | Power(_) | Abs | Min | Max)
                    );
            let domain = if is_integer { Domain::Integer } else { Domain::Real };
            let result = network.variable(domain, Interval::ALL).positive();
            network.primitives.push(Primitive { operation, places: [result, x, y] });
            result
        })
    }
}
