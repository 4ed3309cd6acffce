//! The encoder, the SAT core and a theory, kept in step across searches and scopes. Conjuncts go
//! in, and a model of them or a refutation comes out.

mod backend;
mod cubes;
mod cutting_planes;
mod decompose;
mod exchange;
mod optimum;
mod readers;
mod turns;

use std::ops::ControlFlow;

use hashbrown::HashSet;

use crate::cells::Traversal;
use crate::encode::{Encoder, Target, Violation};
use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, SearchKind};
use crate::proof::{CertifyError, Detail, Proof};
use crate::sat::{Lit, Outcome, Sat};
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};
use crate::theory::Mark;
use backend::Backend;
pub(crate) use exchange::Exchange;
pub(crate) use optimum::OptimizeCounters;
use optimum::OptimizeReport;
use readers::Readers;
use turns::{InputSearch, Turns};

/// After so many refutations that used a guess, a search goes without guesses.
const FAILED_GUESSES: usize = 8;

/// Is told the statistics now and then during a long search.
pub(crate) type Progress = Box<dyn FnMut(&Statistics) + Send>;

/// What a search without a model found to contradict the conjuncts.
pub(crate) struct Refutation {
    pub(crate) assumptions: Vec<Term>,
    /// Their literals, and selectors of scopes.
    literals: Vec<Lit>,
}

pub(crate) struct Engine {
    /// Those under which it was made.
    options: Options,
    encoder: Encoder,
    sat: Sat,
    readers: Option<Readers>,
    /// While other workers search the same conjuncts.
    link: Option<Box<exchange::Link>>,
    /// A search ends as incomplete once the engine has had this many conflicts.
    pub(crate) most_conflicts: u64,
    /// Whether the point of a model will be moved within its literals, as an optimiser does.
    pub(crate) moves_models: bool,
    pub(crate) optimizing: OptimizeReport,
    backend: Backend,
    /// If there is one, it searches in place of the SAT core's own loop.
    traversal: Option<Traversal>,
    inputs: InputSearch,
    /// The table of atoms at the start of each open scope.
    marks: Vec<Mark>,
    /// The model of the last search, if that had to make it.
    checked_model: Option<Model>,
    /// The counters of the engines before this one.
    inherited: Statistics,
    /// The number of conflicts when cutting planes were last looked for.
    last_cuts_at: u64,
}

impl Engine {
    pub(crate) fn new(options: &Options) -> Self {
        let mut sat = Sat::new(options);
        sat.theory_conflicts = options.splits_conflicts().then(Vec::new);
        let mut engine = Self {
            options: options.clone(),
            encoder: Encoder::new(&options.search.schedules.encode),
            sat,
            readers: None,
            link: None,
            most_conflicts: u64::MAX,
            moves_models: false,
            optimizing: OptimizeReport::default(),
            backend: Backend::new(options),
            traversal: (options.search.kind == SearchKind::Cells).then(|| Traversal::new(options)),
            inputs: InputSearch::default(),
            marks: Vec::new(),
            checked_model: None,
            inherited: Statistics::default(),
            last_cuts_at: 0,
        };
        engine.keep_record(None);
        engine
    }

    /// An engine that knows nothing, and whose counters go on from those of this one.
    pub(crate) fn successor(&self) -> Self {
        Self { inherited: self.counters(), ..Self::new(&self.options) }
    }

    /// Has a resolution graph built of each refutation, or none. Nothing has been encoded yet.
    pub(crate) fn keep_record(&mut self, graph: Option<Detail>) {
        debug_assert_eq!(self.sat.variables(), 0);
        let is_read = graph.is_some() || self.options.run.certify;
        self.sat.proof = Proof::new(is_read);
        self.readers = is_read.then(|| Readers::new(&self.options, graph));
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn readers(&self) -> Option<&Readers> {
        self.readers.as_ref()
    }

    pub(crate) fn readers_mut(&mut self) -> Option<&mut Readers> {
        self.readers.as_mut()
    }

    /// The readers, if there are any, once they have taken the proof so far.
    fn feed_readers(&mut self, terms: &mut Terms) -> Option<&mut Readers> {
        let readers = self.readers.as_mut()?;
        readers.take(&mut self.sat.proof, terms);
        Some(readers)
    }

    /// Has the readers check what has piled up, if it is much, so that they can let go of it.
    fn bound_history(&mut self, terms: &mut Terms, limits: &Limits) -> Result<(), CertifyError> {
        let Some(readers) = self.feed_readers(terms) else { return Ok(()) };
        readers.replay(|replay, judge| replay.bound_history(judge, limits))
    }

    pub(crate) fn conflicts(&self) -> u64 {
        self.sat.counters.conflicts
    }

    pub(crate) fn depth(&self) -> usize {
        self.marks.len()
    }

    /// Undoes the decisions of the last search. Clauses can be added only after this.
    fn rewind(&mut self) {
        self.sat.backtrack(0, self.backend.get_mut());
    }

    /// This must succeed after a pop, before the variables that it freed get new meanings.
    pub(crate) fn begin_check(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        let Some(readers) = self.feed_readers(terms) else { return Ok(()) };
        readers.replay(|replay, judge| replay.catch_up(judge, limits))
    }

    pub(crate) fn push(&mut self) {
        self.rewind();
        self.marks.push(self.backend.get().atoms().mark());
        self.inputs.push();
        self.encoder.push();
        self.sat.push();
    }

    /// Closes the scopes beyond `depth`. Their terms still exist.
    pub(crate) fn pop_to(&mut self, depth: usize, terms: &mut Terms) {
        self.feed_readers(terms);
        while self.depth() > depth
            && let Some(mark) = self.marks.pop()
        {
            let theory = self.backend.get_mut();
            self.encoder.pop(theory.atoms(), mark);
            self.inputs.pop();
            self.sat.pop(theory);
            theory.forget(mark);
        }
    }

    /// Whether a limit has left some of the encoding undone.
    pub(crate) fn has_work(&self) -> bool {
        self.encoder.has_work()
    }

    /// Adds conjuncts to the innermost scope. After a limit, the next call finishes them.
    pub(crate) fn encode(
        &mut self,
        conjuncts: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.rewind();
        self.inputs.assert(conjuncts);
        self.encoder.assert(conjuncts);
        let atoms = self.backend.get_mut().atoms_mut();
        self.encoder.run(&mut Target { terms, sat: &mut self.sat, atoms }, limits)
    }

    /// Searches for a model of the conjuncts in which the `assumed` formulas hold. Returns nothing
    /// if there is one.
    pub(crate) fn search(
        &mut self,
        assumed: &[Term],
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Refutation>, CertifyError> {
        self.rewind();
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        let literals: Vec<Lit> =
            assumed.iter().map(|&formula| self.encoder.assumption(formula, &mut target)).collect();
        self.encoder.run(&mut target, limits)?;

        let turns = self.plan_turns(assumed, &literals);
        let Some(failed) = self.run(&literals, turns, terms, limits, progress)? else {
            return Ok(None);
        };
        let mut unnamed: HashSet<Lit> = failed.iter().copied().collect();
        let used = assumed.iter().zip(&literals).filter(|pair| unnamed.remove(pair.1));
        Ok(Some(Refutation { assumptions: used.map(|pair| *pair.0).collect(), literals: failed }))
    }

    /// Has the readers, if there are any, replay the refutation that the last search returned.
    pub(crate) fn confirm(
        &mut self,
        Refutation { assumptions, literals }: &Refutation,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        let Some(readers) = self.feed_readers(terms) else { return Ok(()) };
        readers.confirm(literals, assumptions, limits)
    }

    /// Searches in slices. Nothing if there is a model; else the literals that failed.
    fn run(
        &mut self,
        assumptions: &[Lit],
        mut turns: Turns<'_>,
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Vec<Lit>>, CertifyError> {
        // A limit may have ended the last search between two slices.
        self.sat.end_strategy();
        self.backend.get_mut().prepare();
        // The given assumptions, and then guesses, which are dropped when they fail.
        let (given, mut assumptions, mut failures) = (assumptions.len(), assumptions.to_vec(), 0);
        loop {
            if let ControlFlow::Break(failed) = self.take_turn(&mut turns, terms, limits)? {
                return Ok(failed);
            }
            self.decompose_conflicts(terms, limits)?;
            self.exchange_clauses(terms, limits)?;
            let (sat, conflicts) =
                (&mut self.sat, turns.slice(self.options.search.schedules.solver.slice_conflicts));
            let outcome = match (&mut self.traversal, &mut self.backend) {
                (Some(traversal), backend) => {
                    traversal.search(sat, &assumptions, backend.get_mut(), limits)
                }
                (None, Backend::Simplex(theory)) => {
                    sat.search(&assumptions, conflicts, &mut **theory, limits)
                }
                (None, Backend::Other(theory)) => {
                    sat.search(&assumptions, conflicts, &mut **theory, limits)
                }
            };
            match outcome? {
                Outcome::Sat => {
                    let violations = self.find_violations(terms);
                    if violations.is_empty() {
                        return Ok(None);
                    }
                    assumptions.splice(given.., self.repair(violations, terms, limits)?);
                }
                Outcome::Unsat(failed) if assumptions.len() > given => {
                    let failed: HashSet<Lit> = failed.into_iter().collect();
                    failures += 1;
                    let mut guesses = assumptions.split_off(given);
                    guesses.retain(|guess| failures < FAILED_GUESSES && !failed.contains(guess));
                    assumptions.extend(guesses);
                    self.rewind();
                }
                Outcome::Unsat(failed) => {
                    self.sat.proof.conclude(&failed);
                    return Ok(Some(failed));
                }
                Outcome::Paused if self.sat.counters.conflicts >= self.most_conflicts => {
                    return Err(UnknownReason::Incomplete.into());
                }
                Outcome::Paused => {
                    self.add_cutting_planes(&assumptions, terms, limits)?;
                    self.bound_history(terms, limits)?;
                    if let Some(report) = progress {
                        report(&self.statistics());
                    }
                }
            }
        }
    }

    /// What the model at hand violates of the formulas that are encoded lazily. If nothing, it is
    /// kept, since the theory need not give the same point twice.
    fn find_violations(&mut self, terms: &Terms) -> Vec<Violation> {
        self.checked_model = None;
        if !self.encoder.has_deferred() {
            return Vec::new();
        }
        let model = self.model();
        let violations =
            self.encoder.violations(&model, self.moves_models, self.sat.trail(), terms);
        self.checked_model = (violations.is_empty() && !self.moves_models).then_some(model);
        violations
    }

    /// Encodes what was violated. Returns literals that would meet it and keep near to the model.
    fn repair(
        &mut self,
        violations: Vec<Violation>,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Vec<Lit>, UnknownReason> {
        self.rewind();
        let atoms = self.backend.get_mut().atoms_mut();
        let (mut target, mut guesses) = (Target { terms, sat: &mut self.sat, atoms }, Vec::new());
        for violation in violations {
            guesses.extend(self.encoder.repair(violation, &mut target, limits)?);
        }
        self.encoder.run(&mut target, limits)?;
        self.backend.get_mut().prepare();
        // Joining a chain by halves moves each of its members only a few times.
        let mut guesses: Vec<(usize, Lit)> = (1..).zip(guesses).collect();
        guesses.sort_by_key(|(place, _)| place.trailing_zeros());
        Ok(guesses.into_iter().map(|pair| pair.1).collect())
    }

    /// After a search that found one.
    pub(crate) fn model(&self) -> Model {
        if let Some(model) = &self.checked_model {
            return model.clone();
        }
        let point = self.backend.get().model();
        self.encoder.model(self.sat.trail(), self.backend.get().atoms(), &point)
    }

    pub(crate) fn take_hardest(&mut self) -> Vec<String> {
        self.backend.get_mut().take_hardest()
    }

    /// The size of the arrangement. It takes a pass over the atoms, so progress goes without it.
    pub(crate) fn report_arrangement(&self, statistics: &mut Statistics) {
        let atoms = self.backend.get().atoms();
        let dimensions = atoms.columns().filter(|&column| atoms.is_variable(column)).count();
        statistics.add("predicates", self.encoder.hyperplanes(atoms) as f64);
        statistics.add("dimensions", dimensions as f64);
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.counters();
        statistics.add("boolean_variables", self.sat.variables() as f64);
        statistics.add("columns", self.backend.get().atoms().mark().columns as f64);
        statistics
    }

    /// The statistics that count work done, and so add up from engine to engine.
    fn counters(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.sat.counters.report(&mut statistics);
        self.encoder.distinct_counters.report(&mut statistics);
        self.encoder.decomposer.counters.report(&mut statistics);
        self.inputs.counters.report(&mut statistics);
        statistics.add("pivots", 0.0);
        self.backend.get().report(&mut statistics);
        self.optimizing.add_to(&mut statistics);
        self.traversal.iter().for_each(|traversal| traversal.report(&mut statistics));
        self.readers.iter().for_each(|readers| readers.report(&mut statistics));
        self.inherited.iter().for_each(|(name, amount)| statistics.add(name, amount));
        statistics
    }
}
