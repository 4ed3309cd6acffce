//! Named variables, which calls share with scripts through the table of symbols.

use hashbrown::HashMap;

use super::error::{Error, ErrorKind};
use super::expression::Expression;
use super::raise::raise;
use super::solver::Solver;
use crate::term::Term;

impl Solver {
    /// Each variable that has a name in this solver, oldest first, with its value in the model.
    /// Fails as [`Solver::value`] does.
    pub fn named_values(&self) -> Result<Vec<(Expression, Expression)>, Error> {
        let model = self.context.model().map_err(|why| Error::new(ErrorKind::Unavailable, why))?;
        let terms = self.context.solver.terms();
        let values = self.environment.variables().map(|(name, variable)| {
            let value = Expression::constant(model.variable(terms, variable));
            (Expression::named(terms.sort(variable), name), value)
        });
        Ok(values.collect())
    }

    /// The user's terms for some of the store's. A variable comes back by name if it has one.
    pub(super) fn raise(&self, roots: &[Term]) -> Result<Vec<Expression>, Error> {
        let terms = self.context.solver.terms();
        let names: HashMap<_, _> =
            self.environment.variables().map(|(name, term)| (term, name)).collect();
        raise(terms, roots, |variable| {
            let named =
                names.get(&variable).map(|name| Expression::named(terms.sort(variable), name));
            let found = named.or_else(|| self.variable(variable, terms.sort(variable)));
            Ok(found.expect("only variables are asked for"))
        })
    }
}
