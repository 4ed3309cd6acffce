//! The encoder, the SAT core and a theory, kept in step across checks and scopes.

use super::Progress;
use super::backend::Backend;
use super::certification::Certifier;
use crate::cells::Traversal;
use crate::encode::{Encoder, Target};
use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, SearchKind};
use crate::sat::{Lit, Outcome, Sat};
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};
use crate::theory::Mark;

/// Conflicts of the theory that are split at once. Each batch may cost a restart.
const SPLIT_BATCH: usize = if cfg!(test) { 2 } else { 200 };

pub(super) struct Engine {
    /// Those under which it was made.
    pub(super) options: Options,
    pub(super) encoder: Encoder,
    pub(super) sat: Sat,
    pub(super) certifier: Option<Certifier>,
    /// A search that has had this many conflicts ends as incomplete.
    pub(super) most_conflicts: u64,
    backend: Backend,
    /// If there is one, it searches in place of the SAT core's own loop.
    traversal: Option<Traversal>,
    /// The table of atoms at the start of each open scope.
    marks: Vec<Mark>,
    /// How many of the assertions the encoder has been given.
    given: usize,
}

impl Engine {
    pub(super) fn new(options: &Options) -> Self {
        let mut sat = Sat::new(options);
        sat.theory_conflicts = options.splits_conflicts().then(Vec::new);
        Self {
            options: options.clone(),
            encoder: Encoder::default(),
            sat,
            certifier: options.run.certify.then(Certifier::default),
            most_conflicts: u64::MAX,
            backend: Backend::new(options),
            traversal: (options.search.kind == SearchKind::Cells).then(|| Traversal::new(options)),
            marks: Vec::new(),
            given: 0,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.marks.len()
    }

    /// Undoes the decisions of the last search. Clauses can be added only after this.
    pub(super) fn rewind(&mut self) {
        self.sat.backtrack(0, self.backend.get_mut());
    }

    pub(super) fn push(&mut self) {
        self.marks.push(self.backend.get().atoms().mark());
        self.encoder.push();
        self.sat.push();
    }

    /// Closes the scopes beyond `depth`, after which there are only so many `assertions`.
    pub(super) fn pop_to(&mut self, depth: usize, assertions: usize) {
        while self.depth() > depth
            && let Some(mark) = self.marks.pop()
        {
            let theory = self.backend.get_mut();
            self.encoder.pop(theory.atoms(), mark);
            self.sat.pop(theory);
            theory.forget(mark);
        }
        self.given = self.given.min(assertions);
    }

    /// Has these formulas encoded in place of the first `count` assertions.
    pub(super) fn replace(&mut self, count: usize, formulas: &[Term]) {
        self.encoder.assert(formulas);
        self.given = count;
    }

    /// Whether some of the first so many assertions are still to be encoded.
    pub(super) fn is_behind(&self, assertions: usize) -> bool {
        self.given < assertions || self.encoder.has_work()
    }

    /// Encodes those of the assertions that are new, into the innermost scope.
    pub(super) fn encode(
        &mut self,
        assertions: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.encoder.assert(&assertions[self.given..]);
        self.given = assertions.len();
        let atoms = self.backend.get_mut().atoms_mut();
        self.encoder.run(&mut Target { terms, sat: &mut self.sat, atoms }, limits)
    }

    pub(super) fn encode_assumptions(
        &mut self,
        formulas: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Vec<Lit>, UnknownReason> {
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        let literals: Vec<Lit> =
            formulas.iter().map(|&f| self.encoder.assumption(f, &mut target)).collect();
        self.encoder.run(&mut target, limits)?;
        self.note_assumptions(formulas, &literals);
        Ok(literals)
    }

    /// Nothing if there is a model; else the assumptions and scope selectors that failed.
    pub(super) fn search(
        &mut self,
        assumptions: &[Lit],
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Vec<Lit>>, UnknownReason> {
        self.rewind();
        self.backend.get_mut().prepare();
        loop {
            self.split_conflicts(terms, limits)?;
            let (sat, conflicts) =
                (&mut self.sat, self.options.search.schedules.solver.slice_conflicts);
            let outcome = match (&mut self.traversal, &mut self.backend) {
                (Some(traversal), backend) => {
                    traversal.search(sat, assumptions, backend.get_mut(), limits)
                }
                (None, Backend::Simplex(theory)) => {
                    sat.search(assumptions, conflicts, &mut **theory, limits)
                }
                (None, Backend::Other(theory)) => {
                    sat.search(assumptions, conflicts, &mut **theory, limits)
                }
            };
            match outcome? {
                Outcome::Sat => return Ok(None),
                Outcome::Unsat(failed) => {
                    self.sat.proof.conclude(&failed);
                    return Ok(Some(failed));
                }
                Outcome::Paused if self.sat.counters.conflicts >= self.most_conflicts => {
                    return Err(UnknownReason::Incomplete);
                }
                Outcome::Paused => {
                    if let Some(report) = progress {
                        report(&self.statistics());
                    }
                }
            }
        }
    }

    /// Once there is a batch of the theory's conflicts, adds the atoms and lemmas that split them.
    fn split_conflicts(&mut self, terms: &mut Terms, limits: &Limits) -> Result<(), UnknownReason> {
        let batch = self.sat.theory_conflicts.as_mut().filter(|batch| batch.len() >= SPLIT_BATCH);
        let mut chains = Vec::new();
        for conflict in batch.map(std::mem::take).unwrap_or_default() {
            chains.extend(self.encoder.find_cuts(&conflict, terms));
            limits.check()?;
        }
        if !chains.is_empty() {
            self.rewind();
            let atoms = self.backend.get_mut().atoms_mut();
            let mut target = Target { terms, sat: &mut self.sat, atoms };
            chains.into_iter().for_each(|chain| self.encoder.add_chain(chain, &mut target));
            self.encoder.run(&mut target, limits)?;
            self.backend.get_mut().prepare();
        }
        Ok(())
    }

    /// After a search that found one.
    pub(super) fn model(&mut self) -> Model {
        let point = self.backend.get_mut().model();
        self.encoder.model(self.sat.trail(), self.backend.get().atoms(), &point)
    }

    pub(super) fn take_hardest(&mut self) -> Vec<String> {
        self.backend.get_mut().take_hardest()
    }

    /// The size of the arrangement. It takes a pass over the atoms, so progress goes without it.
    pub(super) fn report_arrangement(&self, statistics: &mut Statistics) {
        let atoms = self.backend.get().atoms();
        let dimensions = atoms.columns().filter(|&column| atoms.is_variable(column)).count();
        statistics.add("predicates", self.encoder.hyperplanes(atoms) as f64);
        statistics.add("dimensions", dimensions as f64);
    }

    pub(super) fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.sat.counters.report(&mut statistics);
        self.encoder.splitter.counters.report(&mut statistics);
        statistics.add("pivots", 0.0);
        self.backend.get().report(&mut statistics);
        self.traversal.iter().for_each(|traversal| traversal.report(&mut statistics));
        self.certifier.iter().for_each(|certifier| certifier.report(&mut statistics));
        statistics.add("boolean_variables", self.sat.variables() as f64);
        statistics.add("columns", self.backend.get().atoms().mark().columns as f64);
        statistics
    }
}
