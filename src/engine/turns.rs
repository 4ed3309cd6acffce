//! Gives the searches over inputs (`piecewise/`) their turns, and the SAT core their conclusions.
//!
//! They spend ticks in step with the SAT core and the simplex. Reading a formula takes time
//! in its size, so they start only once the SAT core has spent much more; except on dense formulas,
//! where even its first slice can take seconds.

use std::ops::ControlFlow;

use super::Engine;
use crate::encode::Target;
use crate::limits::{Limits, UnknownReason};
use crate::piecewise::{Argument, Piecewise, PiecewiseCounters, Verdict};
use crate::proof::{CertifyError, Conflict};
use crate::sat::Lit;
use crate::term::{Term, Terms};

/// The ticks that a propagation stands for, with its share of the rest of the SAT core's work,
/// and those of an entry that a pivot goes through.
const PROPAGATION_TICKS: u64 = 100;
const SIMPLEX_TICKS: u64 = 8;

/// The first turn grows with the square of the formula's monomials, as one pass of pivots through
/// a dense tableau does, up to so many ticks.
const LONGEST_FIRST_TURN: u64 = 1 << 30;

/// On a dense formula the searches get so many times the SAT core's ticks, and it pauses after
/// every few conflicts, since each takes long.
const DENSE_SHARE: u64 = 4;
const DENSE_SLICE: u64 = 8;

/// If it breaks, the search has ended: with a model, or with the literals that failed.
type Flow = ControlFlow<Option<Vec<Lit>>>;

/// What lasts from one search to the next.
#[derive(Default)]
pub(super) struct InputSearch {
    /// The conjuncts, and how many there were at the start of each scope.
    conjuncts: Vec<Term>,
    scopes: Vec<usize>,
    /// Starts in a row that gave no answer, and searches that are still to go without an early one.
    failures: u32,
    skips: u64,
    pub(super) counters: PiecewiseCounters,
}

impl InputSearch {
    pub(super) fn assert(&mut self, conjuncts: &[Term]) {
        self.conjuncts.extend(conjuncts);
    }

    pub(super) fn push(&mut self) {
        self.scopes.push(self.conjuncts.len());
    }

    pub(super) fn pop(&mut self) {
        self.conjuncts.truncate(self.scopes.pop().unwrap_or(0));
    }
}

/// What lasts for one search.
pub(super) struct Turns<'a> {
    assumed: &'a [Term],
    assumptions: &'a [Lit],
    is_dense: bool,
    searches: Option<Piecewise>,
    /// The SAT core's ticks at which the searches start; then those that they have been paid for.
    ticks: u64,
}

impl Turns<'_> {
    /// The conflicts of the SAT core's next slice.
    pub(super) fn slice(&self, usual: u64) -> u64 {
        if self.is_dense && self.searches.is_some() { usual.min(DENSE_SLICE) } else { usual }
    }
}

impl Engine {
    fn ticks(&self) -> u64 {
        PROPAGATION_TICKS * self.sat.counters.propagations + SIMPLEX_TICKS * self.backend.work()
    }

    /// At the start of a search. It costs nothing in the size of the formula.
    pub(super) fn plan_turns<'a>(
        &mut self,
        assumed: &'a [Term],
        assumptions: &'a [Lit],
    ) -> Turns<'a> {
        let (schedules, atoms) =
            (&self.options.search.schedules.piecewise, self.backend.get().atoms());
        let is_dense =
            atoms.size() as u64 >= (1 + schedules.dense_monomials) * atoms.mark().columns as u64;
        let ticks = if self.sat.is_refuted()
            || !self.options.searches_inputs()
            || !self.backend.is_plain_simplex()
        {
            u64::MAX
        } else if is_dense && self.inputs.skips == 0 {
            0
        } else {
            self.ticks() + schedules.waiting_ticks * (self.sat.variables() + atoms.size()) as u64
        };
        self.inputs.skips = self.inputs.skips.saturating_sub(1);
        Turns { assumed, assumptions, is_dense, searches: None, ticks }
    }

    /// Lets the searches spend what the SAT core has since their last turn.
    pub(super) fn take_turn(
        &mut self,
        turns: &mut Turns<'_>,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Flow, CertifyError> {
        let Some(earned) = self.ticks().checked_sub(turns.ticks) else {
            return Ok(Flow::Continue(()));
        };
        turns.ticks += earned;
        if let Some(searches) = &mut turns.searches {
            let earned = if turns.is_dense { DENSE_SHARE * earned } else { earned };
            return self.run_searches(searches, earned, turns.assumptions, terms, limits);
        }
        // Many small checks on one base must not each pay for reading it.
        self.inputs.skips = (1 << self.inputs.failures.min(32)) - 1;
        self.inputs.failures += 1;
        let formulas = [&self.inputs.conjuncts, turns.assumed].concat();
        let found = Piecewise::read(&formulas, !self.moves_models, terms, &self.options, limits)?;
        let Some(searches) = found.map(|searches| turns.searches.insert(searches)) else {
            turns.ticks = u64::MAX;
            return Ok(Flow::Continue(()));
        };
        self.inputs.counters.piecewise_systems += 1;
        let ticks = (self.backend.get().atoms().size() as u64).saturating_pow(2);
        let ticks =
            ticks.min(LONGEST_FIRST_TURN).max(self.options.search.schedules.piecewise.first_ticks);
        let flow = self.run_searches(searches, ticks, turns.assumptions, terms, limits)?;
        if flow.is_continue() {
            self.add_lines(searches, turns.assumptions, terms, limits)?;
        }
        Ok(flow)
    }

    fn run_searches(
        &mut self,
        searches: &mut Piecewise,
        ticks: u64,
        assumptions: &[Lit],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Flow, CertifyError> {
        let failed = match searches.run(ticks, terms, limits, &mut self.inputs.counters)? {
            Verdict::Open => return Ok(Flow::Continue(())),
            Verdict::Model(model) => {
                self.checked_model = Some(model);
                None
            }
            Verdict::Refuted(sources) => {
                let premises = self.premises(&sources, assumptions);
                self.rewind();
                if self.sat.proof.is_on() {
                    searches.replay(terms, limits, |arguments, terms| {
                        self.record(&arguments, &premises, terms, limits)?;
                        self.bound_history(terms, limits)
                    })?;
                }
                self.sat.add_consequence(&premises);
                self.sat.proof.conclude(&premises);
                Some(premises)
            }
        };
        (self.inputs.failures, self.inputs.skips) = (0, 0);
        Ok(Flow::Break(failed))
    }

    /// Gives the SAT core the bounds that hold for all inputs. They decide some pieces, and show
    /// the simplex the hull of the others.
    fn add_lines(
        &mut self,
        searches: &Piecewise,
        assumptions: &[Lit],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let (lines, sources) = searches.lines(terms, limits, &mut self.inputs.counters)?;
        if !lines.is_empty() {
            let premises = self.premises(&sources, assumptions);
            self.rewind();
            for conflict in self.record(&lines, &premises, terms, limits)? {
                self.sat.add_consequence(&conflict);
            }
            self.backend.get_mut().prepare();
        }
        Ok(())
    }

    /// Literals under which the formulas at these positions are true.
    fn premises(&self, sources: &[usize], assumptions: &[Lit]) -> Vec<Lit> {
        let assumed = sources.iter().filter_map(|at| at.checked_sub(self.inputs.conjuncts.len()));
        self.sat.selectors().chain(assumed.map(|index| assumptions[index])).collect()
    }

    /// Makes the arguments' atoms and logs their steps. Returns the literals that each refutes.
    fn record(
        &mut self,
        arguments: &[Argument],
        premises: &[Lit],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Vec<Vec<Lit>>, UnknownReason> {
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        let mut translated = Vec::new();
        for Argument { ite, lemmas, cases, conflict } in arguments {
            limits.check()?;
            ite.iter().for_each(|&ite| self.encoder.tie_to_branches(ite, &mut target));
            let mut literal = |term: &Term| self.encoder.literal(*term, &mut target);
            let lemmas = lemmas
                .iter()
                .map(|lemma| lemma.iter().map(|(l, w)| (literal(l), w.clone())).collect());
            let lemmas: Vec<Conflict> = lemmas.collect();
            let mut beside = |formulas: &[Term], others: &[Lit]| -> Vec<Lit> {
                formulas.iter().map(&mut literal).chain(others.iter().copied()).collect()
            };
            let conflict = beside(conflict, premises);
            let cases: Vec<_> = cases.iter().map(|case| beside(case, &conflict)).collect();
            translated.push((lemmas, cases, conflict));
        }
        self.encoder.run(&mut target, limits)?;
        let log = |(lemmas, cases, conflict): (_, _, Vec<Lit>)| {
            self.sat.log_by_cases(lemmas, cases, &conflict);
            conflict
        };
        Ok(translated.into_iter().map(log).collect())
    }
}
