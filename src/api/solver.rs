//! The solver, as the library's users see it.

use std::cell::RefCell;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use num_rational::BigRational;

use super::expression::{Expression, Head, Identity};
use super::lower::Lowering;
use super::{Bool, Error, ErrorKind, Options, Real};
use crate::interpreter::Environment;
use crate::solver::{Answer, Context, NOT_LINEAR};
use crate::statistics::Statistics;
use crate::term::{Node, Sort, Term, Terms, Value};

/// The identity of the next solver, by which it knows its own variables.
static NEXT_IDENTITY: AtomicU64 = AtomicU64::new(0);

/// Interrupts a [`Solver`] from another thread or from a signal handler.
///
/// ```
/// use smt_lra::{Answer, Solver, UnknownReason};
///
/// let mut solver = Solver::new();
/// let interrupter = solver.interrupter();
/// std::thread::spawn(move || interrupter.interrupt()).join().unwrap();
/// assert_eq!(solver.check()?, Answer::Unknown(UnknownReason::Interrupted));
/// assert_eq!(solver.check()?, Answer::Sat);
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter {
    interrupt: Arc<AtomicBool>,
    stop: Arc<AtomicBool>,
}

impl Interrupter {
    /// Makes the check that is running answer unknown, or the next one if none is.
    pub fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    /// Interrupts, and also ends the script that is running, or the next one if none is. The
    /// script still answers the check that it has reached, and the queries that directly follow.
    pub fn stop(&self) {
        self.interrupt();
        self.stop.store(true, Ordering::Release);
    }

    /// Takes back an interruption that no check has used up.
    pub fn withdraw(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
    }
}

/// An incremental solver for linear real arithmetic. It is `Send`, and prints nothing.
///
/// A call that fails has no effect. Variables and terms stay usable after [`Solver::pop`], but only
/// with the solver that made the variables.
pub struct Solver {
    pub(super) context: Context,
    /// The symbols and settings that scripts have left.
    pub(super) environment: Environment,
    identity: u64,
    lowering: Lowering,
    /// The terms whose values have been read since the last check, folded to constants.
    folded: RefCell<(Terms, Lowering)>,
    /// Those of the last check.
    assumptions: Vec<(Bool, Term)>,
}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self::configured(Options::new())
    }

    /// Fails if an option cannot take effect with the others.
    pub fn with_options(options: Options) -> Result<Self, Error> {
        options.0.validate().map_err(bad_option)?;
        Ok(Self::configured(options))
    }

    fn configured(options: Options) -> Self {
        Self {
            context: Context::new(options.0),
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
            environment: Environment::default(),
            lowering: Lowering::default(),
            folded: RefCell::default(),
            assumptions: Vec::new(),
        }
    }

    /// A new real variable.
    pub fn new_real(&mut self) -> Real {
        Real(self.new_variable(Sort::Real))
    }

    /// A new Boolean variable.
    pub fn new_bool(&mut self) -> Bool {
        Bool(self.new_variable(Sort::Bool))
    }

    /// The real variable that a script has declared under this name.
    pub fn find_real(&self, name: &str) -> Option<Real> {
        self.variable(self.environment.find(name)?, Sort::Real).map(Real)
    }

    /// The Boolean variable that a script has declared under this name.
    pub fn find_bool(&self, name: &str) -> Option<Bool> {
        self.variable(self.environment.find(name)?, Sort::Bool).map(Bool)
    }

    /// Adds a formula to the innermost scope. Fails if it is not linear, divides by zero, or has a
    /// variable of another solver.
    pub fn assert(&mut self, formula: impl Into<Bool>) -> Result<(), Error> {
        let formula = self.lower(&formula.into())?;
        self.context.assert(formula);
        Ok(())
    }

    /// Like [`Solver::assert`], with a name for [`Solver::unsat_core`]. Checks take longer.
    pub fn assert_named(&mut self, name: &str, formula: impl Into<Bool>) -> Result<(), Error> {
        let formula = self.lower(&formula.into())?;
        self.context.assert_named(name.into(), formula, true);
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.context.push(1);
    }

    /// Closes the innermost scope and drops its assertions. Fails if none is open.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.context.pop(1).map_err(unavailable)?;
        self.environment.set_level(self.context.levels());
        self.forget_terms();
        Ok(())
    }

    /// Decides whether the assertions can hold together.
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.check_assuming(Vec::<Bool>::new())
    }

    /// Decides the assertions together with formulas that hold for this check only.
    ///
    /// ```
    /// use smt_lra::{Answer, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.new_real(), solver.new_real());
    /// solver.assert(x.greater_than(5))?;
    /// let (small, unrelated) = (x.at_most(3), y.equals(0));
    /// assert_eq!(solver.check_assuming([&unrelated, &small])?, Answer::Unsat);
    /// assert_eq!(solver.unsat_assumptions()?, [small]);
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn check_assuming(
        &mut self,
        assumptions: impl IntoIterator<Item: Into<Bool>>,
    ) -> Result<Answer, Error> {
        self.context.solver.options().validate().map_err(bad_option)?;
        let limits = self.context.fresh_limits();
        let formulas: Vec<Bool> = assumptions.into_iter().map(Into::into).collect();
        let terms = formulas.iter().map(|formula| self.lower(formula));
        let terms = terms.collect::<Result<Vec<_>, _>>()?;
        self.context.solver.expect_optimizable(&terms).map_err(bad_option)?;
        self.forget_values();
        let answer = self.context.check(&terms, limits, None);
        self.assumptions = formulas.into_iter().zip(terms).collect();
        answer.map_err(|failure| Error::new(ErrorKind::Certification, failure.0))
    }

    /// The value of a term in the model. Fails unless the last check answered sat and the
    /// assertions have not changed since.
    pub fn value(&self, term: &Real) -> Result<BigRational, Error> {
        Ok(self.fold(&term.0)?.as_real().expect("a real term has a real value").into())
    }

    /// Like [`Solver::value`], for a formula.
    pub fn holds(&self, formula: &Bool) -> Result<bool, Error> {
        Ok(self.fold(&formula.0)? == Value::Bool(true))
    }

    /// The names of assertions that cannot hold together with the unnamed ones and the
    /// assumptions. Fails unless the last check answered unsat and the assertions have not changed.
    ///
    /// ```
    /// use smt_lra::{Answer, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.new_real(), solver.new_real());
    /// solver.assert_named("positive", x.greater_than(0))?;
    /// solver.assert_named("unrelated", y.greater_than(0))?;
    /// solver.assert_named("negative", x.less_than(0))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// assert_eq!(solver.unsat_core()?, ["positive", "negative"]);
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn unsat_core(&self) -> Result<Vec<String>, Error> {
        let names = self.context.named_core().map_err(unavailable)?;
        Ok(names.into_iter().map(|name| String::from_utf8_lossy(name).into_owned()).collect())
    }

    /// Those assumptions of [`Solver::check_assuming`] that its answer unsat needed. Fails as
    /// [`Solver::unsat_core`] does.
    pub fn unsat_assumptions(&self) -> Result<Vec<Bool>, Error> {
        self.context.assumptions_in_core(self.assumptions.iter().cloned()).map_err(unavailable)
    }

    /// Changes an option, as [`Options::set`] does. Those that shape the search count only before
    /// the first check; limits may change at any time. The standard's switches for scripts, such
    /// as `produce-unsat-cores`, can be set here too.
    pub fn set_option(&mut self, name: &str, value: impl fmt::Display) -> Result<(), Error> {
        let value = value.to_string();
        let switch = self.environment.configure(name, &value);
        switch.unwrap_or_else(|| self.context.configure(name, &value)).map_err(bad_option)
    }

    /// A handle that interrupts this solver.
    pub fn interrupter(&self) -> Interrupter {
        let interrupt = self.context.solver.limits().interrupt.clone();
        Interrupter { interrupt, stop: self.environment.stop.clone() }
    }

    /// Has `report` called during long checks, about ten times a second or more often.
    pub fn on_progress(&mut self, report: impl FnMut(&Statistics) + Send + 'static) {
        self.context.observer = Some(Arc::new(Mutex::new(report)));
    }

    /// The figures of all checks so far.
    pub fn statistics(&self) -> Statistics {
        self.context.statistics()
    }

    /// A script may pop or reset.
    pub(super) fn context_for_script(&mut self) -> (&mut Context, &mut Environment) {
        self.forget_terms();
        self.forget_values();
        (&mut self.context, &mut self.environment)
    }

    fn forget_values(&mut self) {
        self.folded.take();
    }

    fn forget_terms(&mut self) {
        self.lowering = Lowering::default();
        self.assumptions.clear();
    }

    fn new_variable(&mut self, sort: Sort) -> Expression {
        let term = self.context.solver.terms_mut().fresh_variable(sort);
        self.variable(term, sort).expect("a fresh variable is one")
    }

    /// The user's term for a variable of the store, or for the negation of one.
    pub(super) fn variable(&self, term: Term, sort: Sort) -> Option<Expression> {
        let terms = self.context.solver.terms();
        let Node::Variable(number) = terms.node(term) else { return None };
        let identity = Identity::Owned { solver: self.identity, number };
        let variable = Expression::leaf(Head::Variable(sort, identity));
        let literal = if term.is_negated() { (!Bool(variable)).0 } else { variable };
        (terms.sort(term) == sort).then_some(literal)
    }

    fn lower(&mut self, formula: &Bool) -> Result<Term, Error> {
        self.lower_expression(&formula.0)
    }

    /// The store's term for one that the solver can take. Declares its named variables.
    pub(super) fn lower_expression(&mut self, expression: &Expression) -> Result<Term, Error> {
        let Self { context, environment, lowering, identity: own, .. } = self;
        let before = environment.begin_declarations(context.levels());
        let terms = context.solver.terms_mut();
        let lowered =
            lowering.lower(expression, terms, |terms, variable, identity| match identity {
                Identity::Named(name) => Ok(environment.use_variable(name, variable.sort(), terms)),
                &Identity::Owned { solver, number } => {
                    expect_own(*own, solver).map(|()| terms.variable(variable.sort(), number))
                }
            });
        let admitted = lowered.and_then(|term| match context.admits(term) {
            true => Ok(term),
            false => Err(Error::new(ErrorKind::Input, format!("the formula {NOT_LINEAR}"))),
        });
        admitted.inspect_err(|_| {
            environment.take_back_declarations(before);
            *lowering = Lowering::default();
        })
    }

    /// Builds the term in `self.folded`, with each variable's value in its place.
    fn fold(&self, expression: &Expression) -> Result<Value, Error> {
        let (model, store) =
            (self.context.model().map_err(unavailable)?, self.context.solver.terms());
        let irrational = || unavailable("the term has no rational value".into());
        let (terms, lowering) = &mut *self.folded.borrow_mut();
        let folded = lowering.lower(expression, terms, |terms, variable, identity| {
            let sort = variable.sort();
            let known = match identity {
                Identity::Named(name) => self.environment.find_variable(name, sort, store),
                &Identity::Owned { solver, number } => {
                    expect_own(self.identity, solver)?;
                    store.find_variable(sort, number)
                }
            };
            let value = match known {
                Some(term)
                    if !term.is_negated() && matches!(store.node(term), Node::Variable(_)) =>
                {
                    model.variable(store, term)
                }
                // A script has defined the name.
                Some(term) => model.evaluate(store, &[term]).remove(0).ok_or_else(irrational)?,
                None => Value::default_of(sort),
            };
            Ok(match value {
                Value::Bool(truth) => truth.into(),
                Value::Real(value) => terms.constant(value),
            })
        })?;
        match folded {
            Term::TRUE | Term::FALSE => Ok(Value::Bool(folded == Term::TRUE)),
            _ => terms.as_constant(folded).cloned().map(Value::Real).ok_or_else(irrational),
        }
    }
}

fn expect_own(own: u64, owner: u64) -> Result<(), Error> {
    if owner != own {
        return Err(Error::new(ErrorKind::Input, "the term has a variable of another solver"));
    }
    Ok(())
}

fn unavailable(cause: String) -> Error {
    Error::new(ErrorKind::Unavailable, cause)
}

fn bad_option(cause: String) -> Error {
    Error::new(ErrorKind::Option, cause)
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solver").field("scopes", &self.context.levels()).finish_non_exhaustive()
    }
}
