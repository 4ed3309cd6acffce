//! Confirms that preprocessing has lost no model, by replaying its inferences.
//!
//! Invariant: if the assertions have a model, so have the known formulas. Most inferences add
//! consequences. Two, in `redefine`, change the model, and are refused when the assertions are
//! not all that the search was given.
//!
//! Formulas are compared by their handles, and built by the constructors that the readers use.

mod cases;
mod inference;
mod redefine;
mod rewrite;

use super::farkas::{Adder, Reader};
use super::{CertifyError, refuse};
use crate::limits::Limits;
use crate::term::{Node, Term, TermError, Terms};
pub(crate) use inference::{Branch, Deduction, Guarded, Inference, Reason, Replacement, Table};

/// Arguments and monomials visited between looks at the limits.
const WORK_BETWEEN_POLLS: usize = 1 << 12;

impl From<TermError> for CertifyError {
    fn from(error: TermError) -> Self {
        Self::Refused(error.to_string())
    }
}

pub(crate) struct Audit<'a> {
    limits: &'a Limits,
    since_poll: usize,
    /// Whether nothing else is asserted or assumed beside the assertions.
    is_alone: bool,
    /// For each node, whether it is known, and whether its negation is.
    known: Vec<[bool; 2]>,
    /// The known formulas, in order.
    trail: Vec<Term>,
    reader: Reader,
    adder: Adder,
}

impl<'a> Audit<'a> {
    pub(crate) fn new(
        assertions: &[Term],
        is_alone: bool,
        terms: &Terms,
        limits: &'a Limits,
    ) -> Result<Self, CertifyError> {
        let (known, trail) = (Vec::new(), Vec::new());
        let (reader, adder) = (Reader::new(), Adder::default());
        let mut audit = Self { limits, since_poll: 0, is_alone, known, trail, reader, adder };
        audit.learn(Term::TRUE, terms)?;
        assertions.iter().try_for_each(|&assertion| audit.learn(assertion, terms))?;
        Ok(audit)
    }

    /// Confirms an inference, and learns what it concludes.
    pub(crate) fn check(
        &mut self,
        inference: &Inference,
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        match inference {
            _ if self.knows(Term::FALSE) => Ok(()),
            Inference::Deduce(deduction) => self.deduce(deduction, terms),
            &Inference::Bound { premises, conclusion } => {
                self.confirm_within(premises, [Term::TRUE, conclusion], terms)?;
                self.learn(conclusion, terms)
            }
            Inference::Cases { branches, conclusions } => self.split(branches, conclusions, terms),
            Inference::Rewrite { formulas, replacements } => {
                self.rewrite(formulas, replacements, terms)
            }
            _ if !self.is_alone => refuse("preprocessing changed variables that are still in use"),
            Inference::Unguard { formulas, solutions } => self.unguard(formulas, solutions, terms),
            Inference::Linearize { indicators, tables } => {
                self.linearize(indicators, tables, terms)
            }
        }
    }

    /// Confirms that the formulas are known.
    pub(crate) fn require(&self, formulas: &[Term]) -> Result<(), CertifyError> {
        match formulas.iter().all(|&formula| self.knows(formula)) {
            true => Ok(()),
            false => refuse("preprocessing uses a formula that it has not derived"),
        }
    }

    /// From a contradiction, everything is known.
    fn knows(&self, formula: Term) -> bool {
        self.is_marked(formula) || self.is_marked(Term::FALSE)
    }

    fn is_marked(&self, formula: Term) -> bool {
        self.known.get(formula.index()).is_some_and(|pair| pair[usize::from(formula.is_negated())])
    }

    /// Takes a formula as known, and the parts of a conjunction with it.
    fn learn(&mut self, formula: Term, terms: &Terms) -> Result<(), CertifyError> {
        self.known.resize(terms.len(), [false; 2]);
        let mut next = self.trail.len();
        self.mark(formula);
        while let Some(&formula) = self.trail.get(next) {
            next += 1;
            if self.is_marked(!formula) {
                self.mark(Term::FALSE);
            } else if let (Node::And(parts), false) = (terms.node(formula), formula.is_negated()) {
                parts.iter().for_each(|&part| self.mark(part));
            }
            self.poll(1)?;
        }
        Ok(())
    }

    fn mark(&mut self, formula: Term) {
        let mark = &mut self.known[formula.index()][usize::from(formula.is_negated())];
        if !std::mem::replace(mark, true) {
            self.trail.push(formula);
        }
    }

    /// Keeps only the first so many known formulas.
    fn forget(&mut self, length: usize) {
        for formula in self.trail.drain(length..) {
            self.known[formula.index()][usize::from(formula.is_negated())] = false;
        }
    }

    fn deduce(&mut self, deduction: &Deduction, terms: &Terms) -> Result<(), CertifyError> {
        let Deduction { premises, conclusion } = deduction;
        if self.knows(*conclusion) {
            return Ok(());
        }
        let mut constraints = Vec::with_capacity(premises.len());
        for (premise, weight) in premises {
            self.require(&[*premise])?;
            let constraint = self.reader.read(terms, *premise)?;
            self.poll(constraint.width())?;
            constraints.push((constraint, weight));
        }
        let goal = (*conclusion != Term::FALSE).then(|| self.reader.read(terms, *conclusion));
        self.adder.confirm_sum(&constraints, goal.transpose()?)?;
        self.learn(*conclusion, terms)
    }

    fn poll(&mut self, work: usize) -> Result<(), CertifyError> {
        self.since_poll += work;
        if self.since_poll >= WORK_BETWEEN_POLLS {
            self.since_poll = 0;
            self.limits.check()?;
        }
        Ok(())
    }
}
