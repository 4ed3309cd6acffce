//! Craig interpolants.

use super::{Bool, Error, ErrorKind, Solver};
use crate::solver::InterpolantsError;

impl Solver {
    /// An interpolant for each cut between two or more parts. A part lists names given to
    /// [`Solver::assert_named`]; the last one also has all other assertions, and the assumptions.
    ///
    /// Each interpolant follows from the one before it and the part between them, has only
    /// variables that occur on both sides of its cut, and contradicts the parts after it. Fails
    /// unless the option `produce-interpolants` was on at the last check, the check answered unsat,
    /// and the assertions have not changed since.
    ///
    /// ```
    /// use smt_lra::{Expression, Real, Solver};
    ///
    /// let mut solver = Solver::new();
    /// solver.set_option("produce-interpolants", true)?;
    /// let [x, y, z] = ["x", "y", "z"].map(Real::variable);
    /// solver.assert_named("A", x.at_least(1) & y.at_least(&x))?;
    /// solver.assert_named("B", z.at_least(&y) & z.less_than(0))?;
    /// solver.check()?;
    /// let interpolant = solver.interpolants([["A"], ["B"]])?.remove(0);
    /// assert_eq!(Expression::from(interpolant).to_string(), "(>= y 1.0)");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn interpolants(
        &mut self,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    ) -> Result<Vec<Bool>, Error> {
        let names: Vec<Vec<_>> = parts.into_iter().map(|part| part.into_iter().collect()).collect();
        let parts: Vec<Vec<&[u8]>> = names
            .iter()
            .map(|part| part.iter().map(|name| name.as_ref().as_bytes()).collect())
            .collect();
        let interpolants = self.context.interpolants(&parts).map_err(|error| match error {
            InterpolantsError::Unavailable(cause) => Error::new(ErrorKind::Unavailable, cause),
            InterpolantsError::Refused(cause) => Error::new(ErrorKind::Certification, cause),
        })?;
        Ok(self.raise(&interpolants)?.into_iter().map(Bool).collect())
    }
}
