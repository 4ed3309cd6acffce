use super::*;
use crate::number::Rational;

fn reals<const N: usize>(terms: &mut Terms) -> [Term; N] {
    [(); N].map(|()| terms.fresh_variable(Sort::Real))
}

#[test]
fn multiples_of_one_comparison_are_one_atom() {
    let mut terms = Terms::default();
    let [x, y] = reals(&mut terms);
    let [one, minus_half] = [Rational::ONE, Rational::new(-1, 2)].map(|c| terms.constant(c));
    let sum = terms.weighted_sum([(x, 2.into()), (y, 4.into())]).unwrap();
    let scaled = terms.weighted_sum([(y, (-2).into()), (x, (-1).into())]).unwrap();
    let at_most = terms.compare(sum, Comparison::AtMost, one).unwrap();
    assert_eq!(terms.compare(scaled, Comparison::Less, minus_half).unwrap(), !at_most);
}

#[test]
fn shared_long_sums_are_opened_once() {
    let mut terms = Terms::default();
    let leaves: [Term; 20] = reals(&mut terms);
    let mut sum = terms.add(&leaves).unwrap();
    for _ in 0..200 {
        let longer = terms.add(&[&leaves[..], &[sum]].concat()).unwrap();
        sum = terms.add(&[&leaves[..], &[sum, longer]].concat()).unwrap();
    }
    let form = terms.flatten(sum).unwrap();
    assert_eq!(form.monomials.len(), 20);
    assert_eq!(form.monomials[0].1.bits(), 202);
}

#[test]
fn product_is_linear_once_a_factor_is_constant() {
    let mut terms = Terms::default();
    let [x, y] = reals(&mut terms);
    let product = terms.multiply(x, y).unwrap();
    assert!(!terms.is_linear(product));
    let three = terms.constant(3.into());
    let (applied, _) = terms.substitute(product, &[(y, three)]).unwrap();
    assert_eq!(applied, terms.scale(3.into(), x).unwrap());
}

#[test]
fn repeated_squaring_is_refused() {
    let mut terms = Terms::default();
    let start = terms.constant(10.into());
    let squared = (0..40).try_fold(start, |value, _| terms.multiply(value, value));
    assert_eq!(squared, Err(TermError::ConstantTooLarge));
}

#[test]
fn long_sums_of_fractions_are_exact() {
    let mut terms = Terms::default();
    let [x] = reals(&mut terms);
    let one = terms.constant(Rational::ONE);
    let fractions = || (1..300).map(|denominator| Rational::new(1, denominator));
    let total = fractions().fold(Rational::ZERO, |total, next| total + next);
    let sum = terms.weighted_sum(fractions().flat_map(|c| [(one, c.clone()), (x, c)])).unwrap();
    let expected = LinearForm { monomials: vec![(x, total.clone())], constant: total };
    assert_eq!(terms.flatten(sum), Ok(expected));
}

#[test]
fn comparison_with_too_many_denominators_is_refused() {
    let mut terms = Terms::default();
    let monomials: Vec<_> =
        (1..40_000).map(|n| (terms.fresh_variable(Sort::Real), Rational::new(1, n))).collect();
    let (sum, zero) = (terms.weighted_sum(monomials).unwrap(), terms.constant(Rational::ZERO));
    assert_eq!(terms.compare(sum, Comparison::Less, zero), Err(TermError::ComparisonTooLarge));
}

#[test]
fn truncation_forgets_only_newer_terms() {
    let mut terms = Terms::default();
    let [x, y] = reals(&mut terms);
    let sum = terms.add(&[x, y]).unwrap();
    let length = terms.len();
    terms.compare(sum, Comparison::Equal, x).unwrap();
    terms.truncate(length);
    assert_eq!((terms.add(&[y, x]), terms.len()), (Ok(sum), length));
}

#[test]
fn ite_agrees_with_its_truth_table() {
    let mut terms = Terms::default();
    let variables = [(); 3].map(|()| terms.fresh_variable(Sort::Bool));
    let operands: Vec<Term> =
        variables.iter().chain(&[Term::TRUE]).flat_map(|&t| [t, !t]).collect();
    for case in 0..1 << 12 {
        let [c, t, e] = [0, 3, 6].map(|shift| operands[case >> shift & 7]);
        let mut model = Model::default();
        for (bit, &variable) in variables.iter().enumerate() {
            model.set(variable, Value::Bool(case >> (9 + bit) & 1 == 1));
        }
        let ite = terms.ite(c, t, e);
        let holds = |term| model.satisfies(&terms, &[term]);
        assert_eq!(holds(ite), if holds(c) { holds(t) } else { holds(e) });
    }
}
