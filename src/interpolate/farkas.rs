//! The interpolants of one lemma of arithmetic.
//!
//! The weighted sum of the comparisons of side A is one, since whatever side B lacks must cancel
//! in it. Often the sum falls into independent parts in which the same happens, and their
//! conjunction is a stronger one (Blicha, Hyvärinen, Kofroň and Sharygina, "Decomposing Farkas
//! Interpolants"). Each cut starts from the parts of the cut before, which makes a sequence.

use hashbrown::HashMap;

use super::connect::conjoin;
use super::parts::Parts;
use crate::number::Rational;
use crate::options::Summation;
use crate::term::{Comparison, LinearForm, Node, Relation, Term, TermError, Terms};

/// More comparisons are summed without decomposition, which takes cubic time.
const MOST_DECOMPOSED: usize = 128;

/// `form ≤ 0`, or `form < 0`.
#[derive(Clone, Default)]
struct Inequality {
    form: LinearForm,
    strict: bool,
}

impl Inequality {
    fn of(literal: Term, weight: &Rational, terms: &Terms) -> Result<Self, TermError> {
        let Node::Atom(atom) = terms.node(literal) else { unreachable!("lemmas are over atoms") };
        let mut form = LinearForm { constant: -atom.bound, ..terms.flatten(atom.form)? };
        let is_lower = (atom.relation == Relation::AtLeast) != literal.is_negated();
        form.scale(&if is_lower { -weight } else { weight.clone() });
        Ok(Self { form, strict: literal.is_negated() })
    }

    /// The factors are not negative.
    fn sum(summands: &[Self], factors: &[Rational]) -> Self {
        let mut sum = Self::default();
        for (Self { form, strict }, factor) in
            summands.iter().zip(factors).filter(|pair| !pair.1.is_zero())
        {
            sum.form.monomials.extend(form.monomials.iter().map(|(leaf, c)| (*leaf, c * factor)));
            sum.form.constant.add_product(&form.constant, factor);
            sum.strict |= strict;
        }
        sum.form.collect();
        sum
    }

    fn atom(&self, terms: &mut Terms) -> Term {
        let comparison = if self.strict { Comparison::Less } else { Comparison::AtMost };
        terms.compare_with_zero(&mut self.form.clone(), comparison)
    }
}

/// One interpolant for each cut. The `premises` contradict each other; each has its Farkas
/// coefficient and its part.
pub(super) fn interpolate(
    premises: &[(Term, &Rational, usize)],
    cuts: usize,
    summation: Summation,
    parts: &mut Parts,
    terms: &mut Terms,
) -> Result<Vec<Term>, TermError> {
    let is_dual = matches!(summation, Summation::DualFarkas | Summation::DualDecomposed);
    let decomposes = matches!(summation, Summation::Decomposed | Summation::DualDecomposed);
    let (mut interpolants, mut sums) = (vec![Term::TRUE; cuts], Vec::new());
    let mut remaining = premises.iter().filter(|premise| !premise.1.is_zero()).count();
    // The dual goes over the parts from the last, and negates what it finds.
    for step in 0..cuts {
        let (cut, part) = if is_dual { (cuts - 1 - step, cuts - step) } else { (step, step) };
        for &(literal, weight, _) in premises.iter().filter(|p| p.2 == part && !p.1.is_zero()) {
            sums.push(Inequality::of(literal, weight, terms)?);
            remaining -= 1;
        }
        // With all premises on one side the sum is `false`, and nothing is stronger.
        sums = match decomposes && remaining > 0 && sums.len() <= MOST_DECOMPOSED {
            true => decompose(&sums, |leaf| !parts.vocabulary(leaf, terms).is_shared_at(cut)),
            false => vec![Inequality::sum(&sums, &vec![Rational::ONE; sums.len()])],
        };
        let atoms = sums.iter().map(|sum| sum.atom(terms)).collect();
        interpolants[cut] = conjoin(atoms, terms).negate_if(is_dual);
    }
    Ok(interpolants)
}

/// Sums of the inequalities, without local leaves, that add up to the sum of them all. The local
/// leaves cancel in that.
fn decompose(summands: &[Inequality], mut is_local: impl FnMut(Term) -> bool) -> Vec<Inequality> {
    let (mut rows, mut row_of) = (Vec::new(), HashMap::new());
    for (column, summand) in summands.iter().enumerate() {
        for (leaf, coefficient) in summand.form.monomials.iter().filter(|m| is_local(m.0)) {
            let row = *row_of.entry(*leaf).or_insert_with(|| {
                rows.push(vec![Rational::ZERO; summands.len()]);
                rows.len() - 1
            });
            rows[row][column] = coefficient.clone();
        }
    }
    // The basis adds up to the vector of ones. Adding that to a member until none of its entries is
    // negative makes the total a multiple of what it was.
    let (mut basis, mut multiple) = (kernel(rows, summands.len()), Rational::ONE);
    for vector in &mut basis {
        if let Some(shift) =
            vector.iter().min().filter(|least| least.is_negative()).map(|least| -least)
        {
            vector.iter_mut().for_each(|entry| *entry += &shift);
            multiple += &shift;
        }
    }
    basis.iter_mut().flatten().for_each(|entry| *entry /= &multiple);
    basis.iter().map(|factors| Inequality::sum(summands, factors)).collect()
}

/// A basis of the vectors that every row maps to zero: for each free column of the reduced rows,
/// the one that is 1 there and 0 at the others.
fn kernel(mut rows: Vec<Vec<Rational>>, columns: usize) -> Vec<Vec<Rational>> {
    let (mut pivots, mut free) = (Vec::new(), Vec::new());
    for column in 0..columns {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            free.push(column);
            continue;
        };
        rows.swap(rank, found);
        let mut pivot = std::mem::take(&mut rows[rank]);
        let inverse = pivot[column].recip();
        pivot.iter_mut().for_each(|entry| *entry *= &inverse);
        for row in
            rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !entry.is_zero()))
        {
            let factor = -&row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| entry.add_product(other, &factor));
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    let vector = |column: usize| {
        let mut vector = vec![Rational::ZERO; columns];
        vector[column] = Rational::ONE;
        pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = -&row[column]);
        vector
    };
    free.into_iter().map(vector).collect()
}
