//! Confirms that simplification has lost no model, by replaying its inferences.
//!
//! Invariant: every known formula is true in each model of the assertions that were made before it,
//! once the indicators have the values of their switches.
//!
//! Formulas are compared by their handles, and built by the constructors that the readers use.

mod cases;
mod guarded;
mod rewrite;
mod tables;
mod values;

use super::farkas::{Adder, Reader};
use crate::limits::Limits;
use crate::proof::{CertifyError, Deduction, Inference, refuse};
use crate::term::{Node, Term, Terms};

/// Arguments and monomials visited between looks at the limits.
const WORK_BETWEEN_POLLS: usize = 1 << 12;

/// In place of a position in the trail.
const UNKNOWN: u32 = u32::MAX;

pub(crate) struct Audit {
    limits: Limits,
    since_poll: usize,
    /// For each node and for its negation, where it is in the trail.
    positions: Vec<[u32; 2]>,
    /// The known formulas, in order.
    trail: Vec<Term>,
    /// The length of the trail at each push.
    scopes: Vec<usize>,
    reader: Reader,
    adder: Adder,
}

impl Default for Audit {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            since_poll: 0,
            positions: vec![[0, UNKNOWN]],
            trail: vec![Term::TRUE],
            scopes: Vec::new(),
            reader: Reader::new(),
            adder: Adder::default(),
        }
    }
}

impl Audit {
    /// Takes the limits of a new check, and drops the copies of atoms, which may have ended.
    pub(crate) fn resume(&mut self, limits: &Limits) {
        (self.limits, self.reader) = (limits.clone(), Reader::new());
    }

    pub(crate) fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub(crate) fn push(&mut self) {
        self.scopes.push(self.trail.len());
    }

    pub(crate) fn pop(&mut self) {
        if let Some(length) = self.scopes.pop() {
            self.forget(length);
        }
    }

    /// Takes the assertions as known in the innermost scope.
    pub(crate) fn assert(&mut self, assertions: &[Term], terms: &Terms) {
        assertions.iter().for_each(|&assertion| self.learn(assertion, terms));
    }

    /// Confirms an inference, and learns what it concludes. After an error nothing is learnt.
    pub(crate) fn check(
        &mut self,
        inference: &Inference,
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        let length = self.trail.len();
        let verdict = match inference {
            _ if self.knows(Term::FALSE) => Ok(()),
            Inference::Deduce(deduction) => self.deduce(deduction, terms),
            &Inference::Bound { premises, conclusion } => self
                .confirm_within(premises, [Term::TRUE, conclusion], terms)
                .map(|()| self.learn(conclusion, terms)),
            Inference::Cases { branches, conclusions, .. } => {
                self.split(branches, conclusions, terms)
            }
            Inference::Rewrite { formulas, replacements, .. } => {
                self.rewrite(formulas, replacements, terms)
            }
            Inference::Unguard { formulas, solutions, .. } => {
                self.unguard(formulas, solutions, terms)
            }
            Inference::Linearize { indicators, tables, .. } => {
                self.linearize(indicators, tables, terms)
            }
        };
        verdict.and_then(|()| self.poll(1)).inspect_err(|_| self.forget(length))
    }

    /// Confirms that the formulas are known.
    pub(crate) fn require(&self, formulas: &[Term]) -> Result<(), CertifyError> {
        formulas.iter().try_for_each(|&formula| self.require_within(formula, usize::MAX))
    }

    /// Confirms that a formula is known from the outermost level and so many scopes.
    pub(crate) fn require_within(&self, formula: Term, scopes: usize) -> Result<(), CertifyError> {
        let end = self.scopes.get(scopes).copied().unwrap_or(self.trail.len());
        match (self.position(formula).min(self.position(Term::FALSE)) as usize) < end {
            true => Ok(()),
            false => refuse("preprocessing uses a formula that it has not derived"),
        }
    }

    /// From a contradiction, everything is known.
    fn knows(&self, formula: Term) -> bool {
        self.position(formula).min(self.position(Term::FALSE)) != UNKNOWN
    }

    fn position(&self, formula: Term) -> u32 {
        let sign = usize::from(formula.is_negated());
        self.positions.get(formula.index()).map_or(UNKNOWN, |pair| pair[sign])
    }

    /// Takes a formula as known, and the parts of a conjunction with it.
    fn learn(&mut self, formula: Term, terms: &Terms) {
        self.positions.resize(self.positions.len().max(terms.len()), [UNKNOWN; 2]);
        let mut next = self.trail.len();
        self.mark(formula);
        while let Some(&formula) = self.trail.get(next) {
            next += 1;
            if self.position(!formula) != UNKNOWN {
                self.mark(Term::FALSE);
            } else if let (Node::And(parts), false) = (terms.node(formula), formula.is_negated()) {
                parts.iter().for_each(|&part| self.mark(part));
            }
            self.since_poll += 1;
        }
    }

    fn mark(&mut self, formula: Term) {
        let position = &mut self.positions[formula.index()][usize::from(formula.is_negated())];
        if *position == UNKNOWN {
            *position = self.trail.len() as u32;
            self.trail.push(formula);
        }
    }

    /// Keeps only the first so many known formulas.
    fn forget(&mut self, length: usize) {
        for formula in self.trail.drain(length..) {
            self.positions[formula.index()][usize::from(formula.is_negated())] = UNKNOWN;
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
        self.learn(*conclusion, terms);
        Ok(())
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
