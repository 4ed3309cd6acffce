//! Replays the SAT core's proof by unit propagation, backwards from its conclusion. That confirms
//! the learnt clauses that a refutation needs, and finds what each is resolved from. It shares no
//! code with the SAT core.
//!
//! Steps that nothing has needed yet stay unchecked, so their history must be kept. To bound it,
//! the replay *settles*: it checks every clause that is still alive and drops the rest. It must
//! at a pop, after which variables change their meanings.

mod propagation;
mod timeline;
mod trace;

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet, HashTable};

use super::{CertifyError, Conflict, Detail, Graph, NodeId, Step, refuse};
use crate::hash::mix;
use crate::index::{Id, IdVec};
use crate::limits::Limits;
use crate::literal::{Lit, Var};
use crate::options::ProofSchedules;
use crate::statistics::Statistics;
use propagation::ClauseId;
use timeline::Timeline;
pub(crate) use timeline::{LemmaJudge, Trusting};
use trace::Basis;

/// Steps read between looks at the limits.
const STEPS_BETWEEN_POLLS: usize = 1024;

/// Settle after so many passes over the same history, which would otherwise add up to a square.
const PASSES_BEFORE_SETTLING: usize = 3;

/// A purpose for which the core holds one clause at a time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Conflict,
    Reason(Var),
    Conclusion,
}

/// A clause that outlives a settling.
struct Survivor {
    literals: Vec<Lit>,
    role: Option<Role>,
    node: Option<NodeId>,
}

pub(crate) struct Replay {
    schedules: ProofSchedules,
    unread: VecDeque<Step>,
    /// About how many bytes the steps since the last settling take.
    history: usize,
    timeline: Timeline,
    /// The clauses before this one have been checked.
    settled: ClauseId,
    is_deleted: IdVec<ClauseId, bool>,
    deleted: usize,
    /// The live clauses without a role, by fingerprint.
    index: HashTable<(u64, ClauseId)>,
    roles: HashMap<Role, ClauseId>,
}

impl Replay {
    /// A replay that builds a resolution graph, if it is told in what detail.
    pub(crate) fn new(graph: Option<Detail>, schedules: &ProofSchedules) -> Self {
        Self {
            schedules: schedules.clone(),
            unread: VecDeque::new(),
            history: 0,
            timeline: Timeline::new(graph),
            settled: ClauseId::default(),
            is_deleted: IdVec::default(),
            deleted: 0,
            index: HashTable::new(),
            roles: HashMap::new(),
        }
    }

    /// Takes the next steps of the proof, to be read later.
    pub(crate) fn record(&mut self, steps: Vec<Step>) {
        self.history += steps.iter().map(Step::bytes).sum::<usize>();
        if self.unread.is_empty() {
            self.unread = steps.into();
        } else {
            self.unread.extend(steps);
        }
    }

    /// Between checks: reads the steps so far, and frees what is no longer needed.
    pub(crate) fn catch_up(
        &mut self,
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        self.read(judge, limits)?;
        if self.is_mostly_deleted() || self.timeline.passes() >= PASSES_BEFORE_SETTLING {
            self.drop_roles();
            self.settle(usize::MAX, judge, limits)?;
        }
        Ok(())
    }

    /// During a search: settles if the history has outgrown its room.
    pub(crate) fn bound_history(
        &mut self,
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        if self.history as u64 > self.schedules.history_bytes {
            log::debug!("checking the live clauses, to free {} MB of proof", self.history >> 20);
            self.read(judge, limits)?;
            self.settle(usize::MAX, judge, limits)?;
        }
        Ok(())
    }

    /// Confirms that the input clauses contradict the `assumptions`, as the last
    /// [`Step::Conclusion`] says of some of them.
    pub(crate) fn confirm(
        &mut self,
        assumptions: &[Lit],
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        self.read(judge, limits)?;
        self.timeline.advance(limits)?;
        if !self.timeline.contradictory {
            let Some(&conclusion) = self.roles.get(&Role::Conclusion) else {
                return refuse("the proof has no conclusion");
            };
            let denied: HashSet<Lit> = assumptions.iter().map(|&lit| !lit).collect();
            if !self.timeline.clauses.literals(conclusion).iter().all(|lit| denied.contains(lit)) {
                return refuse("the refutation assumes more than the open scopes and the core");
            }
            self.timeline.clauses.recruit(conclusion);
        }
        self.timeline.check_core(judge, limits)
    }

    pub(crate) fn graph(&self) -> Option<&Graph> {
        self.timeline.tracer.as_ref().map(|tracer| &tracer.graph)
    }

    /// Right after [`Replay::confirm`]: the clause of the graph that denies the failed assumptions.
    pub(crate) fn root(&self) -> Option<NodeId> {
        let tracer = self.timeline.tracer.as_ref()?;
        let root = tracer.contradiction.or_else(|| tracer.nodes[self.roles[&Role::Conclusion]])?;
        // Tests and fuzzers, which have the short schedules, can afford to resolve it all again.
        debug_assert!(
            tracer.detail == Detail::Conjuncts
                || self.schedules == ProofSchedules::default()
                || tracer.graph.is_well_formed(root)
        );
        Some(root)
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        self.timeline.counters.report(statistics);
    }

    fn read(&mut self, judge: &mut dyn LemmaJudge, limits: &Limits) -> Result<(), CertifyError> {
        while let Some(step) = self.unread.pop_front() {
            match step {
                Step::Forget { variables } => {
                    self.drop_roles();
                    self.settle(variables, judge, limits)
                        .inspect_err(|_| self.unread.push_front(step))?;
                    judge.forget(variables);
                }
                _ if self.timeline.contradictory => {}
                Step::Meaning(lit, term) => {
                    self.timeline.tracer.iter_mut().for_each(|tracer| tracer.name(lit, Some(term)));
                }
                Step::Selector(lit) => {
                    self.timeline.tracer.iter_mut().for_each(|tracer| tracer.name(lit, None));
                }
                Step::Fork(_) => {}
                Step::Input(clause, origin) => self.add(&clause, Basis::Input(origin), None),
                Step::Learnt(clause) => self.add(&clause, Basis::Propagation, None),
                Step::Lemma(conflict) => self.add_lemma(conflict, None),
                Step::Conflict(conflict) => self.add_lemma(conflict, Some(Role::Conflict)),
                Step::Explanation(conflict) => {
                    let role = conflict.literals.first().map(|lit| Role::Reason(lit.var()));
                    self.add_lemma(conflict, role);
                }
                Step::Conclusion(failed) => {
                    self.add(&denial(&failed), Basis::Propagation, Some(Role::Conclusion));
                }
                Step::Deleted(clause) => {
                    if let Some(clause) = self.unindex(fingerprint_of(&clause), None) {
                        self.delete(clause);
                    }
                }
            }
            if self.unread.len() % STEPS_BETWEEN_POLLS == STEPS_BETWEEN_POLLS - 1 {
                limits.check()?;
            }
        }
        Ok(())
    }

    fn add_lemma(&mut self, conflict: Conflict, role: Option<Role>) {
        self.add(&denial(&conflict.literals), Basis::Farkas(Box::new(conflict)), role);
    }

    fn add(&mut self, literals: &[Lit], basis: Basis, role: Option<Role>) {
        let clause = self.timeline.add(literals, basis);
        self.is_deleted.push(false);
        if let Some(role) = role {
            if let Some(previous) = self.roles.insert(role, clause) {
                self.delete(previous);
            }
        } else {
            let fingerprint = fingerprint_of(literals);
            self.index.insert_unique(fingerprint, (fingerprint, clause), |entry| entry.0);
        }
    }

    fn delete(&mut self, clause: ClauseId) {
        self.is_deleted[clause] = true;
        self.deleted += 1;
        self.timeline.delete(clause);
    }

    /// Takes a clause with this fingerprint out of the index: the one given, or else any.
    fn unindex(&mut self, fingerprint: u64, clause: Option<ClauseId>) -> Option<ClauseId> {
        let matches =
            |entry: &(u64, _)| entry.0 == fingerprint && clause.is_none_or(|id| id == entry.1);
        Some(self.index.find_entry(fingerprint, matches).ok()?.remove().0.1)
    }

    fn is_mostly_deleted(&self) -> bool {
        2 * self.deleted > self.is_deleted.len() + self.schedules.deleted_slack as usize
    }

    /// Between checks the SAT core has no decisions, so it needs no clause for a role.
    fn drop_roles(&mut self) {
        let mut clauses: Vec<ClauseId> = std::mem::take(&mut self.roles).into_values().collect();
        clauses.sort_unstable();
        clauses.into_iter().for_each(|clause| self.delete(clause));
    }

    /// Checks the live clauses and fixed literals over the first so many `variables`, and keeps
    /// only those.
    fn settle(
        &mut self,
        variables: usize,
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        self.timeline.advance(limits)?;
        if self.timeline.contradictory {
            return self.timeline.check_core(judge, limits);
        }
        let first = match self.is_mostly_deleted() {
            true => ClauseId::from_index(0),
            false => self.timeline.first_beyond(variables).min(self.settled),
        };
        let survivors = self.recruit_survivors(first, variables);
        self.timeline.check_core(judge, limits)?;
        self.timeline.advance(limits)?;
        if self.timeline.contradictory {
            return self.timeline.check_core(judge, limits);
        }

        for clause in (first.index()..self.is_deleted.len()).map(ClauseId::from_index) {
            if self.is_deleted[clause] {
                self.deleted -= 1;
            } else {
                self.unindex(fingerprint_of(self.timeline.clauses.literals(clause)), Some(clause));
            }
        }
        self.is_deleted.truncate(first.index());
        self.timeline.truncate(first);
        self.settled = first;
        self.roles.retain(|_, clause| *clause < first);
        for Survivor { literals, role, node } in survivors {
            let clause = self.timeline.end();
            self.add(&literals, Basis::Confirmed, role);
            self.timeline.tracer.iter_mut().for_each(|tracer| tracer.nodes[clause] = node);
        }
        self.timeline.advance(limits)?;
        self.timeline.forget_events();
        (self.settled, self.history) = (self.timeline.end(), 0);
        if let Some(tracer) = &mut self.timeline.tracer
            && tracer.detail == Detail::Conjuncts
            && (tracer.edges * size_of::<NodeId>()) as u64 > self.schedules.history_bytes
        {
            tracer.collapse();
        }
        Ok(())
    }

    /// Puts in the core what is to be kept of the clauses from `first` on, and returns a copy.
    fn recruit_survivors(&mut self, first: ClauseId, variables: usize) -> Vec<Survivor> {
        let stays = |lit: &Lit| lit.var().index() < variables;
        let fixed = self.timeline.trail_before(first);
        let clauses = &mut self.timeline.clauses;
        let units: Vec<Lit> = clauses.trail()[fixed..].iter().copied().filter(stays).collect();
        let is_alive = |&clause: &ClauseId| {
            !self.is_deleted[clause]
                && clauses.literals(clause).iter().all(|lit| stays(lit) && !clauses.is_true(*lit))
        };
        let all = (first.index()..self.is_deleted.len()).map(ClauseId::from_index);
        let alive: Vec<ClauseId> = all.filter(is_alive).collect();
        units.iter().for_each(|&unit| clauses.justify(unit));
        alive.iter().for_each(|&clause| clauses.recruit(clause));
        self.timeline.enlist(None);

        let (clauses, tracer) = (&self.timeline.clauses, self.timeline.tracer.as_ref());
        let roles: HashMap<_, _> = self.roles.iter().map(|(&role, &id)| (id, role)).collect();
        let units = units.into_iter().map(|lit| Survivor {
            literals: vec![lit],
            role: None,
            node: tracer.and_then(|tracer| tracer.unit(lit)),
        });
        let longer = alive.into_iter().map(|clause| Survivor {
            literals: clauses.literals(clause).to_vec(),
            role: roles.get(&clause).copied(),
            node: tracer.and_then(|tracer| tracer.nodes[clause]),
        });
        units.chain(longer).collect()
    }
}

/// The same for any order of the literals, and in every run, so that proofs repeat. After a collision
/// the wrong clause is deleted, which cannot make a wrong proof pass.
fn fingerprint_of(literals: &[Lit]) -> u64 {
    let scramble = |lit: &Lit| mix(mix(u64::MAX, lit.index() as u64), 1);
    literals.iter().map(scramble).fold(0, u64::wrapping_add)
}

/// The clause that forbids these literals together.
fn denial(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().map(|&lit| !lit).collect()
}
