//! Under `--certify`, has the checker confirm that models reach an optimum. That none is better
//! was confirmed with each refutation, as the search found it.

use super::cost::Cost;
use super::search::Search;
use super::value::Extended;
use crate::certify::{Limit, confirm_line, confirm_model};
use crate::number::Rational;
use crate::proof::CertifyError;
use crate::term::{Comparison, Term};

/// Each attempt squares how far along a line its two models lie. After so many, that is 2^32768.
const MOST_ATTEMPTS: usize = 16;

/// Confirms a cost's witness, in which the `ceilings` on other costs must hold too.
pub(super) fn confirm_witness(
    search: &mut Search<'_>,
    cost: &Cost,
    ceilings: &[Term],
) -> Result<(), CertifyError> {
    if !search.is_certified() {
        return Ok(());
    }
    let Search { stages, terms, limits, .. } = search;
    let mut formulas = [&stages.formulas(), ceilings].concat();
    if let Some(value) = cost.known.upper.attained() {
        let value = terms.constant(value.clone());
        formulas.push(terms.compare(cost.term, Comparison::Equal, value)?);
    }
    confirm_model(terms, &stages.extend(cost.witness.model.clone(), terms), &formulas, limits)?;
    if cost.known.upper.attained().is_some() {
        return Ok(());
    }
    // The variables that simplification removed follow the others piece by piece, so the whole
    // models lie on one line only from some point on.
    let (two, mut far, mut attempts) = (Rational::from(2), Rational::from(2), 1);
    loop {
        let (steps, limit) = match &cost.known.upper {
            Extended::Finite(value, _) => {
                let short_by = |share: &Rational| Rational::ONE - share / &far;
                ([short_by(&two), short_by(&Rational::ONE)], Limit::Approaches(value))
            }
            _ => ([far.clone(), &far * &two], Limit::Falls),
        };
        let models = steps.map(|steps| stages.extend(cost.witness.after(&steps, terms), terms));
        match confirm_line(terms, &models, &formulas, (cost.term, limit), limits) {
            Err(CertifyError::Refused(_)) if attempts < MOST_ATTEMPTS => {}
            verdict => return verdict,
        }
        (far, attempts) = (&far * &far, attempts + 1);
    }
}
