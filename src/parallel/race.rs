//! A search on several threads. The first worker is the check's own engine, on the caller's
//! thread. If it does not end soon, *helpers* join it: each encodes the conjuncts anew, from a copy
//! of the terms. They exchange clauses, and the first answer stops them all.
//!
//! Invariant: no helper outlives the search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{Builder, ScopedJoinHandle};

use super::portfolio;
use crate::engine::{Engine, Exchange, Progress, Refutation};
use crate::limits::{Cutoff, Limits};
use crate::options::{Options, ParallelOptions};
use crate::proof::{CertifyError, Detail, refuse};
use crate::statistics::{Statistics, counters};
use crate::term::{Model, Term, Terms};

counters! {
    RaceCounters {
        /// Searches that brought in helpers.
        races,
        /// Those that a helper ended.
        helper_wins,
        helper_conflicts,
        /// Clauses that a worker took from another.
        imported_clauses,
    }
}

/// What every worker is asked.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    /// Those of all open scopes.
    pub(crate) conjuncts: &'a [Term],
    pub(crate) assumed: &'a [Term],
    /// The detail in which a refutation must have a resolution graph.
    pub(crate) graph: Option<Detail>,
}

/// A helper's engine has no scopes: it holds all conjuncts at its root.
pub(crate) struct Helper {
    pub(crate) engine: Engine,
    pub(crate) terms: Terms,
}

pub(crate) struct Refuted {
    pub(crate) refutation: Refutation,
    /// Who found it, and so has its record, unless the first worker did.
    pub(crate) helper: Option<Box<Helper>>,
}

enum Finding {
    Model(Model),
    Refuted(Refuted),
    /// The checker has refused a step.
    Refusal(CertifyError),
}

#[derive(Default)]
struct Report {
    finding: Option<Finding>,
    conflicts: u64,
    imported: u64,
}

/// Stops all workers when it is dropped, as it is in a panic too.
struct StopSignal(Arc<AtomicBool>);

impl Drop for StopSignal {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[derive(Default)]
pub(crate) struct Team {
    /// What the option says, and how many workers that makes.
    threads: Option<u64>,
    workers: usize,
    counters: RaceCounters,
}

impl Team {
    /// Follows the options. The cores are counted only once, since that reads files.
    pub(crate) fn resize(&mut self, options: &ParallelOptions) {
        if self.threads.replace(options.threads) != Some(options.threads) {
            self.workers = options.workers();
        }
    }

    /// Like [`Engine::search`]. A model is left in the `engine`, whoever found it.
    pub(crate) fn search(
        &mut self,
        engine: &mut Engine,
        question: Question<'_>,
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Refuted>, CertifyError> {
        let own = |found: Option<Refutation>| {
            found.map(|refutation| Refuted { refutation, helper: None })
        };
        if self.workers < 2 || question.graph == Some(Detail::Resolution) {
            return engine.search(question.assumed, terms, limits, progress).map(own);
        }
        let polls = engine.options().search.schedules.parallel.solo_polls;
        let solo = limits.with_cutoff(Cutoff::Polls(polls.into()));
        match engine.search(question.assumed, terms, &solo, progress) {
            Err(CertifyError::Limit(_)) if solo.is_cut_off() => limits.check()?,
            outcome => return outcome.map(own),
        }

        let (outcome, finding) = self.race(engine, question, terms, limits, progress);
        if let Some(Finding::Refuted(refuted)) = &finding {
            engine.adopt_core(&refuted.refutation.assumptions);
        }
        self.counters.imported_clauses += engine.unlink();
        self.counters.helper_wins += u64::from(finding.is_some());
        match finding {
            None => outcome.map(own),
            Some(Finding::Refusal(refusal)) => Err(refusal),
            Some(Finding::Refuted(refuted)) => Ok(Some(refuted)),
            // An optimiser goes on from the engine's own trail, so that must be led to the model.
            Some(Finding::Model(model)) if engine.moves_models => {
                let guided = [question.assumed, &engine.leaves_true_in(&model, terms)].concat();
                match engine.search(&guided, terms, limits, progress)? {
                    None => Ok(None),
                    Some(_) => refuse("one worker refutes the model of another"),
                }
            }
            Some(Finding::Model(model)) => {
                engine.adopt_model(model);
                Ok(None)
            }
        }
    }

    /// Returns how the first worker ended, and a helper's finding if that is to count instead.
    /// The `engine` is left linked.
    fn race(
        &mut self,
        engine: &mut Engine,
        question: Question<'_>,
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> (Result<Option<Refutation>, CertifyError>, Option<Finding>) {
        log::info!("after {} conflicts, {} workers race", engine.conflicts(), self.workers);
        self.counters.races += 1;
        let wait_every = engine.options().search.schedules.parallel.wait_every;
        let waits = self.counters.races.is_multiple_of(wait_every);
        let (exchange, stop) =
            (Exchange::new(self.workers, terms), Arc::new(AtomicBool::new(false)));
        engine.link(&exchange, 0, terms);
        let limits = limits.with_cutoff(Cutoff::Signal(Arc::clone(&stop)));
        let (outcome, reports) = std::thread::scope(|scope| {
            let signal = StopSignal(Arc::clone(&stop));
            let copy = Arc::new(terms.clone());
            // If the system refuses a thread, the race goes on with fewer.
            let start = |worker| {
                let options = portfolio::options_of(worker, engine.options());
                let (copy, limits) = (Arc::clone(&copy), limits.without_heartbeat());
                let (exchange, stop) = (&exchange, &*stop);
                let work = move || help(worker, &options, question, copy, exchange, &limits, stop);
                Builder::new().name(format!("worker {worker}")).spawn_scoped(scope, work).ok()
            };
            let mut helpers: Vec<_> = (1..self.workers).map_while(start).collect();
            drop(copy);
            let mut reports: Vec<Report> = match waits {
                true => helpers.drain(..).map(join).collect(),
                false => Vec::new(),
            };
            let outcome = engine.search(question.assumed, terms, &limits, progress);
            drop(signal);
            reports.extend(helpers.into_iter().map(join));
            (outcome, reports)
        });

        let mut findings = Vec::new();
        for Report { finding, conflicts, imported } in reports {
            self.counters.helper_conflicts += conflicts;
            self.counters.imported_clauses += imported;
            findings.extend(finding);
        }
        // A refusal is never passed over. An answer counts only if the first worker has none.
        let refusal = findings.iter().position(|finding| matches!(finding, Finding::Refusal(_)));
        let answer = matches!(outcome, Err(CertifyError::Limit(_))).then_some(0);
        (outcome, refusal.or(answer).and_then(|at| findings.into_iter().nth(at)))
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        if self.workers > 1 || self.counters.races > 0 {
            self.counters.report(statistics);
        }
    }
}

fn join(helper: ScopedJoinHandle<'_, Report>) -> Report {
    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The whole life of a helper. One that meets a limit just leaves, which frees its memory.
fn help(
    worker: usize,
    options: &Options,
    question: Question<'_>,
    terms: Arc<Terms>,
    exchange: &Arc<Exchange>,
    limits: &Limits,
    stop: &AtomicBool,
) -> Report {
    if limits.check().is_err() {
        return Report::default();
    }
    let (mut engine, mut terms) = (Engine::new(options), Arc::unwrap_or_clone(terms));
    engine.keep_record(question.graph);
    if engine.encode(question.conjuncts, &mut terms, limits).is_err() {
        return Report::default();
    }
    engine.link(exchange, worker, &terms);
    let outcome = engine.search(question.assumed, &mut terms, limits, &mut None);
    let (conflicts, imported) = (engine.conflicts(), engine.unlink());
    let finding = match outcome {
        Err(CertifyError::Limit(_)) => return Report { finding: None, conflicts, imported },
        Err(refusal) => Finding::Refusal(refusal),
        Ok(None) => Finding::Model(engine.model()),
        Ok(Some(refutation)) => {
            let helper = Some(Box::new(Helper { engine, terms }));
            Finding::Refuted(Refuted { refutation, helper })
        }
    };
    stop.store(true, Ordering::Relaxed);
    log::info!("worker {worker} has ended the search after {conflicts} conflicts");
    Report { finding: Some(finding), conflicts, imported }
}
