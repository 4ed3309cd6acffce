//! Hands the SAT core's proof to those who read it, as the search writes it.

use std::time::{Duration, Instant};

use hashbrown::HashSet;

use crate::certify::{InputChecker, LemmaChecker};
use crate::limits::Limits;
use crate::options::Options;
use crate::proof::{CertifyError, Detail, Graph, LemmaJudge, NodeId, Proof, Replay, Trusting};
use crate::sat::Lit;
use crate::statistics::Statistics;
use crate::term::{Term, Terms};

pub(crate) struct Readers {
    replay: Replay,
    /// Under `--certify`.
    checkers: Option<(InputChecker, LemmaChecker)>,
    /// The steps that a checker refused are gone, so no later answer can be confirmed.
    refusal: Result<(), CertifyError>,
    /// The clause of the graph that the last confirmed refutation ended in.
    root: Option<NodeId>,
    spent: Duration,
}

impl Readers {
    pub(super) fn new(options: &Options, graph: Option<Detail>) -> Self {
        Self {
            replay: Replay::new(graph, &options.search.schedules.proof),
            checkers: options.run.certify.then(Default::default),
            refusal: Ok(()),
            root: None,
            spent: Duration::ZERO,
        }
    }

    /// Takes the steps so far. This must be done before the terms that they mention are dropped.
    pub(super) fn take(&mut self, proof: &mut Proof, terms: &mut Terms) {
        let (start, steps) = (Instant::now(), proof.take());
        if let (Some((inputs, lemmas)), Ok(())) = (&mut self.checkers, &self.refusal) {
            self.refusal = inputs.read(&steps, terms).and_then(|()| lemmas.read(&steps, terms));
        }
        self.replay.record(steps);
        self.spent += start.elapsed();
    }

    /// Lets the replay do some `work` on the steps that have been taken.
    pub(super) fn replay(
        &mut self,
        work: impl FnOnce(&mut Replay, &mut dyn LemmaJudge) -> Result<(), CertifyError>,
    ) -> Result<(), CertifyError> {
        self.refusal.clone()?;
        let start = Instant::now();
        let verdict = match &mut self.checkers {
            Some((_, lemmas)) => work(&mut self.replay, lemmas),
            None => work(&mut self.replay, &mut Trusting),
        };
        self.spent += start.elapsed();
        verdict
    }

    /// Replays the refutation that ended in these `failed` literals. Under `--certify`, each must
    /// be the selector of an open scope, or stand for a formula of the `core`.
    pub(super) fn confirm(
        &mut self,
        failed: &[Lit],
        core: &[Term],
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        let mut allowed = failed.to_vec();
        if let Some((inputs, _)) = &self.checkers {
            let core: HashSet<Term> = core.iter().copied().collect();
            allowed.retain(|&lit| inputs.may_assume(lit, &core));
        }
        self.replay(|replay, judge| replay.confirm(&allowed, judge, limits))?;
        self.root = self.replay.root();
        Ok(())
    }

    /// The resolution graph, and the clause of it that denies the last confirmed core.
    pub(crate) fn refutation(&self) -> Option<(&Graph, NodeId)> {
        self.replay.graph().zip(self.root)
    }

    /// Under `--certify`: the conjuncts that the clauses came from, each with the number of the
    /// engine's scopes that were open. Whoever confirms one takes it out.
    pub(crate) fn claims(&mut self) -> Option<&mut Vec<(Term, usize)>> {
        self.checkers.as_mut().map(|(inputs, _)| inputs.claims())
    }

    pub(super) fn report(&self, statistics: &mut Statistics) {
        if self.checkers.is_some() {
            self.replay.report(statistics);
            statistics.add("certify_seconds", self.spent.as_secs_f64());
        }
    }
}
