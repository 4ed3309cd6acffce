//! Rewrites a set of assertions into a simpler one with the same satisfiability, and extends a
//! model of the result to the original.
//!
//! The rewrites remove variables, so the result is good only while nothing more is asserted.

mod choices;
mod conjuncts;
mod equations;
mod facts;
mod guarded;
mod project;
mod rewrite;
mod tables;

use crate::limits::{Limits, UnknownReason};
use crate::options::Techniques;
use crate::statistics::counters;
use crate::term::{Model, Term, TermError, Terms, Value};

/// Rounds of substitution. Each costs a pass over the formula, and finds less than the last.
const ROUNDS: usize = 8;

counters! {
    SimplifyCounters {
        solved_variables,
        projected_variables,
        lifted_choices,
        linearized_switches,
    }
}

/// How to give removed variables their values, once the variables left have theirs.
enum Undo {
    /// The variable equals the term.
    Define(Term, Term),
    Project(project::Projection),
}

/// Why the rewriting stopped early.
enum Halt {
    Limit(UnknownReason),
    /// A constant outgrew the limit on terms. The rewrites before the current one stand.
    TooLarge,
}

impl From<UnknownReason> for Halt {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<TermError> for Halt {
    fn from(_: TermError) -> Self {
        Self::TooLarge
    }
}

#[derive(Default)]
pub(crate) struct Simplified {
    /// None of these is itself a conjunction.
    pub(crate) conjuncts: Vec<Term>,
    pub(crate) counters: SimplifyCounters,
    undo: Vec<Undo>,
    cones: project::Cones,
}

impl Simplified {
    pub(crate) fn new(
        assertions: &[Term],
        terms: &mut Terms,
        techniques: &Techniques,
        limits: &Limits,
    ) -> Result<Self, UnknownReason> {
        let mut simplified = Self::default();
        simplified.conjuncts = conjuncts::split(assertions, terms);
        match simplified.run(terms, techniques, limits) {
            Ok(()) | Err(Halt::TooLarge) => Ok(simplified),
            Err(Halt::Limit(reason)) => Err(reason),
        }
    }

    fn run(
        &mut self,
        terms: &mut Terms,
        techniques: &Techniques,
        limits: &Limits,
    ) -> Result<(), Halt> {
        if techniques.project {
            self.project(terms, limits)?;
        }
        if techniques.solve_guarded {
            self.solve_guarded(terms, limits)?;
        }
        if techniques.lift_ite {
            self.lift_choices(terms, limits)?;
        }
        if techniques.linearize {
            self.linearize_tables(terms, limits)?;
        }
        for _ in 0..ROUNDS {
            let mut changed = techniques.propagate_facts && self.propagate_facts(terms, limits)?;
            changed |= techniques.solve_equations && self.solve_equations(terms, limits)?;
            if !changed {
                break;
            }
        }
        Ok(())
    }

    /// Whether the result is equivalent to the assertions, so that more may be added to it.
    pub(crate) fn is_equivalent(&self) -> bool {
        self.undo.is_empty()
    }

    /// Turns a model of the conjuncts into one of the assertions.
    pub(crate) fn extend(&self, model: &mut Model, terms: &Terms) {
        for undo in self.undo.iter().rev() {
            match undo {
                Undo::Define(variable, term) => {
                    let value: Option<Value> = model.evaluate(terms, &[*term]).pop().flatten();
                    model.set(*variable, value.expect("a linear term has a value"));
                }
                Undo::Project(projection) => projection.extend(model, terms, &self.cones),
            }
        }
    }
}
