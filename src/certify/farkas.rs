//! Confirms that linear constraints contradict each other: in their weighted sum every variable
//! cancels, and what is left is false.
//!
//! Any real term other than a sum counts as a variable, which can only make fewer lemmas pass.
//!
//! An inequality is read as `form - bound <= 0` or as `bound - form <= 0`, whichever it says (`<`
//! if it is strict), with the form and bound of its [`Node::Atom`]. Its weight is not negative. An
//! equation is read as `form - bound = 0`, and its weight has any sign.

use std::sync::Arc;

use hashbrown::HashMap;
use num_bigint::BigInt;

use super::fraction::{Abort, Fraction, Whole, widening};
use super::{CertifyError, refuse};
use crate::number::Rational;
use crate::term::{Node, Relation, Term, Terms};

/// Confirms that these atoms, each perhaps negated, cannot all hold.
#[cfg(test)]
pub(crate) fn confirm_lemma(terms: &Terms, lemma: &[(Term, Rational)]) -> Result<(), CertifyError> {
    let mut reader = Reader::new();
    let premises = lemma.iter().map(|(atom, weight)| Ok((reader.read(terms, *atom)?, weight)));
    Adder::default().confirm_sum(&premises.collect::<Result<Vec<_>, CertifyError>>()?, None)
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

impl Constraint {
    pub(super) fn width(&self) -> usize {
        self.form.len()
    }
}

/// Copies atoms out of the store. Those with one form share the copy of it.
pub(super) struct Reader {
    forms: HashMap<Term, Form>,
    /// Small numbers for the variables, if the constraints meet only each other.
    numbers: Option<HashMap<Term, usize>>,
}

impl Reader {
    pub(super) fn new() -> Self {
        Self { forms: HashMap::new(), numbers: Some(HashMap::new()) }
    }

    /// A reader whose constraints can be added to those of other such readers.
    pub(super) fn lasting() -> Self {
        Self { numbers: None, ..Self::new() }
    }

    pub(super) fn read(
        &mut self,
        terms: &Terms,
        formula: Term,
    ) -> Result<Constraint, CertifyError> {
        let Node::Atom(atom) = terms.node(formula) else {
            return refuse("a lemma has a premise that is no comparison");
        };
        let mut number = |variable: Term| match &mut self.numbers {
            None => variable.index(),
            Some(numbers) => {
                let next = numbers.len();
                *numbers.entry(variable).or_insert(next)
            }
        };
        let form = self.forms.entry(atom.form).or_insert_with(|| match terms.node(atom.form) {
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
    pub(super) fn confirm(&mut self, premises: &[Premise<'_>]) -> Result<(), CertifyError> {
        widening(confirm(premises, &mut self.narrow), || confirm(premises, &mut self.wide))
    }

    /// Confirms that the weighted constraints add up to the conclusion, or, if there is none, to a
    /// contradiction.
    pub(super) fn confirm_sum(
        &mut self,
        constraints: &[(Constraint, &Rational)],
        conclusion: Option<Constraint>,
    ) -> Result<(), CertifyError> {
        let mut refute = |weights: &[&Rational], denied: Option<&Constraint>| {
            let given = constraints.iter().zip(weights);
            let mut premises: Vec<_> = given
                .map(|((constraint, _), weight)| Premise { constraint, holds: true, weight })
                .collect();
            let weight = &Rational::ONE;
            premises.extend(denied.map(|constraint| Premise { constraint, holds: false, weight }));
            self.confirm(&premises)
        };
        let weights: Vec<&Rational> = constraints.iter().map(|premise| premise.1).collect();
        match conclusion {
            // An equation is two inequalities, whose weights are opposite.
            Some(mut half) if half.relation == Relation::Equal && !half.negated => {
                half.relation = Relation::AtMost;
                refute(&weights, Some(&half))?;
                half.relation = Relation::AtLeast;
                let opposite: Vec<Rational> = weights.iter().map(|&weight| -weight).collect();
                refute(&opposite.iter().collect::<Vec<_>>(), Some(&half))
            }
            _ => refute(&weights, conclusion.as_ref()),
        }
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
