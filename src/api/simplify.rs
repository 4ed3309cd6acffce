//! What can be told of a term without a solver, by building it in a store of its own.

use hashbrown::HashMap;

use super::error::Error;
use super::expression::Expression;
use super::lower::Lowering;
use super::raise::raise;
use crate::term::{Term, Terms};

impl Expression {
    /// An equal term with its constants folded, its sums collected, and the variables of each
    /// comparison on the left. Fails where a solver would for a reason other than a product of
    /// variables, as on a division by zero. Versions may differ in the form that they choose.
    ///
    /// ```
    /// use smt_lra::{Expression, Real};
    ///
    /// let x = Real::variable("x");
    /// let atom = Expression::from((&x + 2 * &x + 1).at_most(7));
    /// assert_eq!(atom.simplify()?.to_string(), "(<= x 2.0)");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn simplify(&self) -> Result<Self, Error> {
        let (terms, term, variables) = self.build_alone()?;
        Ok(raise(&terms, &[term], |variable| Ok(variables[&variable].clone()))?.remove(0))
    }

    /// Whether the term stays within linear arithmetic. Fails as [`Expression::simplify`] does.
    pub fn is_linear(&self) -> Result<bool, Error> {
        let (terms, term, _) = self.build_alone()?;
        Ok(terms.is_linear(term))
    }

    fn build_alone(&self) -> Result<(Terms, Term, HashMap<Term, Self>), Error> {
        let (mut terms, mut variables) = (Terms::default(), HashMap::new());
        let term = Lowering::default().lower(self, &mut terms, |terms, variable, _| {
            let fresh = || terms.fresh_variable(variable.sort());
            Ok(*variables.entry(variable.clone()).or_insert_with(fresh))
        })?;
        Ok((terms, term, variables.into_iter().map(|(variable, term)| (term, variable)).collect()))
    }
}
