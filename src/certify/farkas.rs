//! Confirms that linear constraints contradict each other: in their weighted sum every variable
//! cancels, and what is left is false.
//!
//! Any real term other than a sum counts as a variable, which can only make fewer lemmas pass.

use std::sync::Arc;

use hashbrown::HashMap;
use num_bigint::BigInt;

use super::fraction::{Abort, Fraction, Whole, widening};
use super::{Doubt, refuse};
use crate::number::Rational;
use crate::term::{Node, Relation, Term, Terms};

/// Confirms that these atoms, each perhaps negated, cannot all hold.
///
/// An inequality is read as `form - bound <= 0` or as `bound - form <= 0`, whichever it says (`<`
/// if it is strict), with the form and bound of its [`Node::Atom`]. Its weight is not negative. An
/// equation is read as `form - bound = 0`, and its weight has any sign.
#[cfg_attr(not(test), allow(dead_code))]
pub(crate) fn confirm_lemma(terms: &Terms, lemma: &[(Term, Rational)]) -> Result<(), Doubt> {
    let mut reader = Reader::new(terms);
    let constraints: Result<Vec<_>, _> = lemma.iter().map(|part| reader.read(part.0)).collect();
    let constraints = constraints?;
    let weights = lemma.iter().map(|part| &part.1);
    let premises = constraints.iter().zip(weights);
    let premises: Vec<_> =
        premises.map(|(constraint, weight)| Premise { constraint, holds: true, weight }).collect();
    Adder::default().confirm(&premises)
}

/// Coefficients of variables, numbered by the reader.
type Form = Arc<[(usize, Rational)]>;

/// A copy of an atom that outlives the term.
#[derive(Clone)]
pub(super) struct Constraint {
    form: Form,
    relation: Relation,
    bound: Rational,
    negated: bool,
}

/// Copies atoms out of the store. Those with one form share the copy of it.
pub(super) struct Reader<'a> {
    terms: &'a Terms,
    forms: HashMap<Term, Form>,
    /// Small numbers for the variables, if the constraints meet only each other.
    numbers: Option<HashMap<Term, usize>>,
}

impl<'a> Reader<'a> {
    fn new(terms: &'a Terms) -> Self {
        Self { terms, forms: HashMap::new(), numbers: Some(HashMap::new()) }
    }

    /// A reader whose constraints can be added to those of other such readers.
    pub(super) fn lasting(terms: &'a Terms) -> Self {
        Self { numbers: None, ..Self::new(terms) }
    }

    pub(super) fn read(&mut self, formula: Term) -> Result<Constraint, Doubt> {
        let Node::Atom(atom) = self.terms.node(formula) else {
            return refuse("a lemma has a premise that is no comparison");
        };
        let mut number = |variable: Term| match &mut self.numbers {
            None => variable.index(),
            Some(numbers) => {
                let next = numbers.len();
                *numbers.entry(variable).or_insert(next)
            }
        };
        let form =
            self.forms.entry(atom.form).or_insert_with(|| match self.terms.node(atom.form) {
                Node::Sum(sum) if sum.constant.is_zero() => {
                    sum.monomials().map(|(variable, by)| (number(variable), by.clone())).collect()
                }
                _ => Arc::from([(number(atom.form), Rational::ONE)]),
            });
        let (relation, bound) = (atom.relation, atom.bound.clone());
        Ok(Constraint { form: form.clone(), relation, bound, negated: formula.is_negated() })
    }
}

/// A constraint, or its negation, with a weight.
pub(super) struct Premise<'a> {
    pub(super) constraint: &'a Constraint,
    pub(super) holds: bool,
    pub(super) weight: &'a Rational,
}

/// The coefficient of each variable in a sum. All are zero between lemmas.
#[derive(Default)]
pub(super) struct Adder {
    narrow: Vec<i128>,
    wide: Vec<BigInt>,
}

impl Adder {
    pub(super) fn confirm(&mut self, premises: &[Premise<'_>]) -> Result<(), Doubt> {
        widening(confirm(premises, &mut self.narrow), || confirm(premises, &mut self.wide))
    }
}

fn confirm<N: Whole>(premises: &[Premise<'_>], coefficients: &mut Vec<N>) -> Result<(), Abort> {
    let verdict = add_up(premises, coefficients);
    let mut cancels = true;
    for (variable, _) in premises.iter().flat_map(|premise| premise.constraint.form.iter()) {
        if let Some(coefficient) = coefficients.get_mut(*variable).filter(|sum| !sum.is_zero()) {
            *coefficient = N::zero();
            cancels = false;
        }
    }
    match (verdict?, cancels) {
        (true, true) => Ok(()),
        (_, false) => Ok(refuse("a variable is left in the weighted sum of a lemma")?),
        (false, _) => Ok(refuse("the weighted sum of a lemma is no contradiction")?),
    }
}

/// Adds the premises into `Σ coefficient·variable <= bound`, or `<`. Returns whether that is false
/// if the coefficients are zero.
fn add_up<N: Whole>(premises: &[Premise<'_>], coefficients: &mut Vec<N>) -> Result<bool, Abort> {
    let scale = common_denominator::<N>(premises)?;
    let (mut bound, mut strict) = (Fraction::whole(N::zero()), false);
    for &Premise { constraint, holds, weight } in premises {
        let Fraction { numerator: mut weight, denominator } = N::read(weight)?;
        if !scale.is_one() {
            weight = weight.times(&(scale.clone() / denominator))?;
        }
        let negated = constraint.negated == holds;
        match constraint.relation {
            Relation::Equal if negated => refuse("a lemma has a disequation as a premise")?,
            Relation::Equal => {}
            _ if weight.is_negative() => refuse("a lemma has a negative weight")?,
            relation => {
                strict |= negated && weight.is_positive();
                if (relation == Relation::AtLeast) != negated {
                    weight = -weight;
                }
            }
        }
        for (variable, coefficient) in constraint.form.iter() {
            let coefficient = N::read(coefficient)?;
            if !coefficient.denominator.is_one() {
                refuse("an atom has a fractional coefficient")?;
            }
            if coefficients.len() <= *variable {
                coefficients.resize(variable + 1, N::zero());
            }
            let sum = &mut coefficients[*variable];
            *sum = sum.plus(&weight.times(&coefficient.numerator)?)?;
        }
        bound.add(&N::read(&constraint.bound)?.scaled(&Fraction::whole(weight))?)?;
    }
    Ok(bound.numerator.is_negative() || strict && bound.numerator.is_zero())
}

/// The least number that makes every weight whole.
fn common_denominator<N: Whole>(premises: &[Premise<'_>]) -> Result<N, Abort> {
    let mut multiple = N::one();
    // Skipping a weight wrongly would only make the sum use another weight, of the same sign.
    for premise in premises.iter().filter(|premise| !premise.weight.is_integer()) {
        let denominator = N::read(premise.weight)?.denominator;
        let common = multiple.common_divisor(&denominator);
        multiple = multiple.times(&(denominator / common))?;
    }
    Ok(multiple)
}
