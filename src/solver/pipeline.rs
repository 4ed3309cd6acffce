//! The stages of a linear check, kept in step with the stack: simplify, encode, search.
//!
//! Each stage remembers how far into the stack it has got, and catches up at the next check.

use hashbrown::HashSet;

use super::audit::Auditor;
use super::stack::{Mark, Stack};
use crate::engine::{Engine, Progress};
use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, SearchKind};
use crate::parallel::{Helper, Question, Refuted, Team};
use crate::proof::{CertifyError, Detail, Graph, NodeId};
use crate::simplify::Simplifier;
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};

/// A scope dominates if the store has this many times the terms that it had before the scope.
const DOMINANCE: usize = 4;

/// What a check works on and with.
pub(super) struct Work<'a> {
    pub(super) stack: &'a mut Stack,
    pub(super) terms: &'a mut Terms,
    pub(super) limits: &'a Limits,
    pub(super) progress: &'a mut Option<Progress>,
}

pub(super) struct Pipeline {
    /// Those under which it was made.
    options: Options,
    pub(super) simplifier: Simplifier,
    /// How far the simplifier has got.
    taken: Mark,
    /// For each tracked assertion that has been taken: whether it went through the simplifier, and
    /// cores find it in the record. Otherwise each check assumes it.
    is_asserted: Vec<bool>,
    /// How many of those are true.
    asserted: usize,
    pub(super) engine: Engine,
    pub(super) team: Team,
    /// The scopes whose conjuncts the engine holds at its root, without selectors. A search is
    /// faster so, but popping one of them ends the engine. Nothing while the engine is new.
    merged: Option<usize>,
    /// How many of the conjuncts the engine has been given.
    encoded: usize,
    /// The detail in which the engine builds a resolution graph.
    graph: Option<Detail>,
    /// Under `--certify`.
    auditor: Option<Auditor>,
}

impl Pipeline {
    pub(super) fn new(options: &Options) -> Self {
        let mut simplifier = Simplifier::new(options);
        if options.run.certify || options.keeps_resolution() {
            simplifier.keep_record(Detail::Resolution);
        }
        Self {
            options: options.clone(),
            simplifier,
            taken: Mark::default(),
            is_asserted: Vec::new(),
            asserted: 0,
            engine: Engine::new(options),
            team: Team::default(),
            merged: None,
            encoded: 0,
            graph: None,
            auditor: options.run.certify.then(Auditor::default),
        }
    }

    /// Whether it can go on under these options. Only assumptions can be dropped from a core.
    pub(super) fn suits(&self, options: &Options) -> bool {
        options.searches_like(&self.options) && !(options.run.minimal_cores && self.asserted > 0)
    }

    /// Whether each conjunct comes from one assertion, as interpolants need.
    pub(super) fn simplifies_apart(&self) -> bool {
        self.options.interpolation.produce
    }

    /// Follows a pop, after which `depth` scopes are open and the stack ends at `end`. The terms
    /// of the scope still exist.
    pub(super) fn pop_to(&mut self, depth: usize, end: Mark, terms: &mut Terms) {
        if self.simplifier.depth() > depth {
            self.simplifier.pop();
        }
        self.simplifier.forget_terms(end.terms);
        self.taken.retreat_to(end);
        self.asserted -= self.is_asserted.drain(self.taken.tracked..).filter(|&is| is).count();
        match self.merged {
            Some(merged) if merged > depth => self.renew_engine(),
            Some(merged) => self.engine.pop_to(depth - merged, terms),
            None => {}
        }
        self.encoded = self.encoded.min(self.simplifier.conjuncts_within(depth).len());
        if let Some(auditor) = &mut self.auditor {
            auditor.pop_to(depth, end, self.simplifier.derivation());
        }
    }

    pub(super) fn renew_engine(&mut self) {
        self.engine = self.engine.successor();
        (self.merged, self.encoded, self.graph) = (None, 0, None);
    }

    /// Simplifies and encodes what is new. The variables of the `assumptions` and of the `kept`
    /// terms stay. Returns the tracked assertions that a search must assume.
    pub(super) fn catch_up(
        &mut self,
        assumptions: &[Term],
        kept: &[Term],
        wants_minimal_core: bool,
        work: &mut Work<'_>,
    ) -> Result<Vec<Term>, CertifyError> {
        let (depth, terms) = (self.simplifier.depth(), work.terms.len());
        if self.merged.is_some() && self.dominating_scopes(work.stack, terms) > depth {
            self.renew_engine();
        }
        let asserts_tracked = self.merged.is_none()
            && self.simplifier.is_on()
            && !wants_minimal_core
            && terms as u64 >= self.options.search.schedules.solver.named_terms;
        let known = work.stack.tracked.iter().zip(&self.is_asserted);
        let mut assumed: Vec<Term> = known.filter(|pair| !pair.1).map(|pair| *pair.0).collect();
        if !asserts_tracked {
            assumed.extend(&work.stack.tracked[self.taken.tracked..]);
        }
        self.simplify(&[&assumed, assumptions, kept].concat(), asserts_tracked, work)?;

        let formulas = work.stack.assertions.len() + work.stack.tracked.len() + assumptions.len();
        let graph = self.needed_graph(formulas);
        if self.merged.is_some() && graph > self.graph {
            self.renew_engine();
        }
        if self.merged.is_none() {
            self.graph = graph;
            self.engine.keep_record(graph);
            self.merged = Some(self.dominating_scopes(work.stack, terms));
        }
        self.encode(work)?;
        Ok(assumed)
    }

    /// How many of the outer scopes are worth merging: those before which there is so little that
    /// encoding it again after a pop costs next to nothing.
    fn dominating_scopes(&self, stack: &Stack, terms: usize) -> usize {
        // The figures of the laboratory are those of one engine.
        if !self.simplifier.is_on() || self.options.search.kind == SearchKind::Cells {
            return 0;
        }
        stack.scopes.partition_point(|scope| {
            scope.assertions + scope.tracked == 0 || DOMINANCE * scope.terms <= terms
        })
    }

    /// The graph that a check of so many formulas needs. A lone formula is its own core.
    fn needed_graph(&self, formulas: usize) -> Option<Detail> {
        let needs_core = self.asserted > 0 && formulas > 1;
        match self.options.keeps_resolution() {
            true => Some(Detail::Resolution),
            false => needs_core.then_some(Detail::Conjuncts),
        }
    }

    fn simplify(
        &mut self,
        frozen: &[Term],
        asserts_tracked: bool,
        Work { stack, terms, limits, .. }: &mut Work<'_>,
    ) -> Result<(), UnknownReason> {
        let length = terms.len();
        if asserts_tracked && self.taken.tracked < stack.tracked.len() {
            self.simplifier.keep_record(Detail::Conjuncts);
        }
        // The formulas that come back are made of terms that must last as long as they do.
        let restored =
            self.simplifier.restore(stack.since(self.taken).chain(frozen.iter().copied()), terms);
        if self.simplifier.has_restored() {
            stack.protect(self.simplifier.depth(), terms.len());
        }
        restored?;
        loop {
            let depth = self.simplifier.depth();
            let end = stack.end(depth, length);
            let mut batch = stack.assertions[self.taken.assertions..end.assertions].to_vec();
            let tracked = &stack.tracked[self.taken.tracked..end.tracked];
            batch.extend(tracked.iter().filter(|_| asserts_tracked));
            let (new_terms, tracked) = (end.terms.saturating_sub(self.taken.terms), tracked.len());
            let later = stack.since(end).chain(frozen.iter().copied());
            let has_work = !batch.is_empty() || self.simplifier.has_restored();
            let added = match self.simplifies_apart() {
                true => self.simplifier.add_apart(&batch, new_terms, later, terms, limits),
                false => self.simplifier.add(&batch, new_terms, later, terms, limits),
            };
            if has_work {
                stack.protect(depth, terms.len());
            }
            added?;
            self.is_asserted.resize(end.tracked, asserts_tracked);
            self.asserted += if asserts_tracked { tracked } else { 0 };
            self.taken = end;
            if depth == stack.scopes.len() {
                return Ok(());
            }
            self.simplifier.push();
        }
    }

    fn encode(
        &mut self,
        Work { stack, terms, limits, .. }: &mut Work<'_>,
    ) -> Result<(), CertifyError> {
        self.engine.begin_check(terms, limits)?;
        loop {
            let depth = self.merged.unwrap_or(0) + self.engine.depth();
            let conjuncts = &self.simplifier.conjuncts_within(depth)[self.encoded..];
            self.encoded += conjuncts.len();
            if !conjuncts.is_empty() || self.engine.has_work() {
                let encoded = self.engine.encode(conjuncts, terms, limits);
                stack.protect(depth, terms.len());
                encoded?;
            }
            if depth == stack.scopes.len() {
                return Ok(());
            }
            self.engine.push();
        }
    }

    /// Searches under the `assumed` formulas, in which no removed variable occurs. Returns nothing
    /// if there is a model; else a core, which has been confirmed if the options ask for it.
    pub(super) fn search(
        &mut self,
        assumed: &[Term],
        work: &mut Work<'_>,
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        let conflicts = self.engine.conflicts();
        let conjuncts = self.simplifier.conjuncts_within(work.stack.scopes.len());
        let question = Question { conjuncts, assumed, graph: self.graph };
        let outcome =
            self.team.search(&mut self.engine, question, work.terms, work.limits, work.progress);
        self.simplifier.earn(self.engine.conflicts() - conflicts);
        let Some(Refuted { refutation: failure, mut helper }) = outcome? else { return Ok(None) };

        let confirmed = match helper.as_deref_mut() {
            Some(Helper { engine, terms }) => engine.confirm(&failure, terms, work.limits),
            None => self.engine.confirm(&failure, work.terms, work.limits),
        };
        let is_needed = self.auditor.is_some() || self.graph == Some(Detail::Resolution);
        let conjuncts = match confirmed {
            Ok(()) => self.needed_conjuncts(helper.as_ref().map_or(&self.engine, |h| &h.engine)),
            // The answer stands without the replay, which would only have made the core smaller.
            Err(CertifyError::Limit(reason)) if !is_needed => {
                work.limits.acknowledge(reason);
                None
            }
            Err(error) => return Err(error),
        };
        let derivation = self.simplifier.derivation();
        let support = conjuncts.as_ref().map(|conjuncts| derivation.support(conjuncts, work.terms));
        let needed: Option<HashSet<Term>> =
            support.as_ref().map(|support| support.assertions.iter().copied().collect());
        let tracked = work.stack.tracked.iter().zip(&self.is_asserted).take(if self.asserted > 0 {
            usize::MAX
        } else {
            0
        });
        let is_used =
            |formula: &Term| needed.as_ref().is_none_or(|needed| needed.contains(formula));
        let mut core: Vec<Term> =
            tracked.filter(|pair| *pair.1).map(|pair| *pair.0).filter(is_used).collect();

        if let Some(auditor) = &mut self.auditor {
            auditor.catch_up(derivation, &self.is_asserted, work.stack, work.terms, work.limits)?;
            let (engine, merged) = match &mut helper {
                Some(helper) => (&mut helper.engine, work.stack.scopes.len()),
                None => (&mut self.engine, self.merged.unwrap_or(0)),
            };
            let claims = engine.readers_mut().and_then(|readers| readers.claims());
            auditor.confirm_claims(claims.expect("the engine certifies too"), merged)?;
            if let Some((conjuncts, support)) = conjuncts.zip(support) {
                let assertions = [&work.stack.assertions[..], &core].concat();
                let inferences = derivation.slice(&support, work.terms);
                auditor.confirm_core(
                    &assertions,
                    &inferences,
                    &conjuncts,
                    work.terms,
                    work.limits,
                )?;
            }
        }
        core.extend(failure.assumptions);
        Ok(Some(core))
    }

    /// The conjuncts that the last refutation used, if a core must be read from them.
    fn needed_conjuncts(&self, engine: &Engine) -> Option<Vec<Term>> {
        let (graph, root) = engine.readers().filter(|_| self.asserted > 0)?.refutation()?;
        let mut conjuncts = graph.conjuncts(root);
        if graph.is_collapsed {
            conjuncts.retain(|&conjunct| self.simplifier.derivation().source(conjunct).is_some());
        }
        Some(conjuncts)
    }

    /// The graph of the last refutation and its root, if every clause has been kept.
    pub(super) fn resolution(&self) -> Option<(&Graph, NodeId)> {
        self.engine.readers().filter(|_| self.graph == Some(Detail::Resolution))?.refutation()
    }

    /// After a search that found one: a model of the conjuncts and the assumptions.
    pub(super) fn model(&self) -> Model {
        self.engine.model()
    }

    pub(super) fn statistics(&self) -> Statistics {
        let mut statistics = self.engine.statistics();
        self.engine.report_arrangement(&mut statistics);
        self.simplifier.report(&mut statistics);
        self.team.report(&mut statistics);
        self.auditor.iter().for_each(|auditor| auditor.report(&mut statistics));
        statistics
    }
}
