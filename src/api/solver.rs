//! The solver, as the library's users see it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::{Error, ErrorKind, Options};
use crate::interpreter::Context;
use crate::statistics::Statistics;

/// Interrupts a [`Solver`] from another thread or from a signal handler.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the check that is running answer unknown, or the next one if none is.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// An incremental solver for linear real arithmetic.
pub struct Solver {
    context: Context,
}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self { context: Context::new(Default::default()) }
    }

    /// Fails if an option cannot take effect with the others.
    pub fn with_options(options: Options) -> Result<Self, Error> {
        options.0.validate().map_err(|cause| Error::new(ErrorKind::Option, cause))?;
        Ok(Self { context: Context::new(options.0) })
    }

    /// A handle that interrupts this solver.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.context.solver.limits.interrupt.clone())
    }

    /// Has `report` called during checks, about every thousand conflicts or decisions.
    pub fn on_progress(&mut self, report: impl FnMut(&Statistics) + Send + 'static) {
        self.context.observer = Some(Arc::new(Mutex::new(report)));
    }

    /// The figures of all checks so far.
    pub fn statistics(&self) -> Statistics {
        self.context.statistics()
    }

    pub(super) fn context_for_script(&mut self) -> &mut Context {
        &mut self.context
    }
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
