//! The replay's own unit propagation, with two watched literals.
//!
//! Clauses that the refutation is known to use, the core, propagate before all others, which keeps
//! the core small (Heule, Hunt and Wetzler, "Trimming while Checking Clausal Proofs").
//!
//! Invariant: a literal is assigned only as an assumption, or by an attached clause whose other
//! literals are false. Soundness rests on that alone: a stale watch is dropped when it is met, and
//! a lost one could only make a check fail.

use crate::index::{Id, IdVec, id_type};
use crate::literal::{Lit, Var};

id_type! {
    /// Clauses are numbered in the order of the proof.
    ClauseId
}

struct Header {
    start: usize,
    length: u32,
    attached: bool,
    core: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Some literal of the clause. While it is true the clause needs no visit.
    blocker: Lit,
}

/// What ended a propagation.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// This clause became false.
    Clause(ClauseId),
    /// This literal was to be denied, and is already true.
    Fixed(Lit),
}

/// A conflict, and the literals behind it with their reasons.
pub(super) type Causes = (Option<Cause>, Vec<(Lit, ClauseId)>);

#[derive(Default)]
pub(super) struct Propagator {
    headers: IdVec<ClauseId, Header>,
    literals: Vec<Lit>,
    /// The watches of other clauses, and of the core.
    watches: [IdVec<Lit, Vec<Watch>>; 2],
    /// How much of the trail each of the two kinds has seen.
    heads: [usize; 2],
    trail: Vec<Lit>,
    is_true: IdVec<Lit, bool>,
    positions: IdVec<Var, u32>,
    /// The clause that assigned a variable, until it has been put in the core.
    reasons: IdVec<Var, Option<ClauseId>>,
    /// The clauses that have entered the core since this was last emptied.
    pub(super) recruits: Vec<ClauseId>,
    pending: Vec<Lit>,
    /// If the owner puts an empty one here: what has been followed since it was last taken.
    pub(super) causes: Option<Causes>,
}

impl Propagator {
    pub(super) fn variables(&self) -> usize {
        self.reasons.len()
    }

    /// The causes, with the literals in the order in which they were assigned.
    pub(super) fn take_causes(&mut self) -> Option<Causes> {
        let (conflict, mut implied) = std::mem::take(self.causes.as_mut()?);
        implied.sort_unstable_by_key(|&(lit, _)| self.positions[lit.var()]);
        Some((conflict, implied))
    }

    pub(super) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit]
    }

    pub(super) fn literals(&self, clause: ClauseId) -> &[Lit] {
        let header = &self.headers[clause];
        &self.literals[header.start..][..header.length as usize]
    }

    pub(super) fn is_core(&self, clause: ClauseId) -> bool {
        self.headers[clause].core
    }

    /// Stores a clause over the first so many `variables`, detached.
    pub(super) fn store(&mut self, literals: &[Lit], variables: usize) -> ClauseId {
        if self.reasons.len() < variables {
            self.resize(variables);
        }
        let (start, length) = (self.literals.len(), literals.len() as u32);
        self.literals.extend_from_slice(literals);
        self.headers.add(Header { start, length, attached: false, core: false })
    }

    /// Drops the clauses from `first` on. None of them is a reason.
    pub(super) fn truncate(&mut self, first: ClauseId) {
        let Some(header) = self.headers.get(first.index()) else { return };
        let mut touched = self.literals.split_off(header.start);
        touched.sort_unstable();
        touched.dedup();
        for lit in touched {
            self.watches
                .iter_mut()
                .for_each(|lists| lists[lit].retain(|watch| watch.clause < first));
        }
        self.headers.truncate(first.index());
    }

    fn resize(&mut self, variables: usize) {
        self.watches.iter_mut().for_each(|lists| lists.resize_with(2 * variables, Vec::new));
        self.is_true.resize(2 * variables, false);
        self.positions.resize(variables, 0);
        self.reasons.resize(variables, None);
    }

    /// Attaches a clause and propagates. On a conflict, puts its causes in the core.
    pub(super) fn add(&mut self, clause: ClauseId) -> Result<(), Conflict> {
        self.attach(clause);
        let mut open = self.literals(clause).iter().take(2).filter(|&&lit| !self.is_true[!lit]);
        match (open.next().copied(), open.next()) {
            (None, _) => return Err(self.blame(clause)),
            (Some(unit), None) if !self.is_true[unit] => self.assign(unit, Some(clause)),
            _ => {}
        }
        self.propagate()
    }

    /// Watches two literals that are not false, or else those that became false last.
    pub(super) fn attach(&mut self, clause: ClauseId) {
        let header = &mut self.headers[clause];
        header.attached = true;
        let literals = &mut self.literals[header.start..][..header.length as usize];
        for slot in 0..literals.len().min(2) {
            let open = (slot..literals.len()).find(|&at| !self.is_true[!literals[at]]);
            let latest =
                || (slot..literals.len()).max_by_key(|&at| self.positions[literals[at].var()]);
            let best = open.or_else(latest).unwrap_or(slot);
            literals.swap(slot, best);
        }
        self.watch(clause);
    }

    pub(super) fn detach(&mut self, clause: ClauseId) {
        self.headers[clause].attached = false;
    }

    fn watch(&mut self, clause: ClauseId) {
        if let [first, second, ..] = *self.literals(clause) {
            let lists = &mut self.watches[usize::from(self.headers[clause].core)];
            lists[first].push(Watch { clause, blocker: second });
            lists[second].push(Watch { clause, blocker: first });
        }
    }

    /// Keeps only so much of the trail, which was then fully propagated.
    pub(super) fn undo(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.is_true[lit] = false;
        }
        self.heads = [length; 2];
    }

    /// Whether denying a detached clause leads to a conflict. If so, its causes enter the core.
    pub(super) fn implies(&mut self, clause: ClauseId) -> bool {
        let length = self.trail.len();
        let implied = self.deny(clause).and_then(|()| self.propagate()).is_err();
        self.undo(length);
        implied
    }

    fn deny(&mut self, clause: ClauseId) -> Result<(), Conflict> {
        for at in 0..self.literals(clause).len() {
            let lit = self.literals(clause)[at];
            if self.is_true[lit] {
                self.causes.iter_mut().for_each(|causes| causes.0 = Some(Cause::Fixed(lit)));
                self.justify(lit);
                return Err(Conflict);
            } else if !self.is_true[!lit] {
                self.assign(!lit, None);
            }
        }
        Ok(())
    }

    fn assign(&mut self, lit: Lit, reason: Option<ClauseId>) {
        self.is_true[lit] = true;
        self.positions[lit.var()] = self.trail.len() as u32;
        self.reasons[lit.var()] = reason;
        self.trail.push(lit);
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            let core = self.heads[1] < self.trail.len();
            let kind = usize::from(core);
            let Some(&lit) = self.trail.get(self.heads[kind]) else { return Ok(()) };
            self.heads[kind] += 1;
            if self.watches[kind][!lit].is_empty() {
                continue;
            }
            let mut watches = std::mem::take(&mut self.watches[kind][!lit]);
            let falsified = self.visit(!lit, core, &mut watches);
            self.watches[kind][!lit] = watches;
            if let Some(clause) = falsified {
                return Err(self.blame(clause));
            }
        }
    }

    /// Visits the clauses that watch a literal that has become false. Stops at a false clause.
    fn visit(&mut self, lit: Lit, core: bool, watches: &mut Vec<Watch>) -> Option<ClauseId> {
        let mut at = 0;
        while let Some(&Watch { clause, blocker }) = watches.get(at) {
            if self.is_true[blocker] {
                at += 1;
                continue;
            }
            let header = &self.headers[clause];
            let literals = &mut self.literals[header.start..][..header.length as usize];
            if !header.attached || header.core != core || !literals[..2].contains(&lit) {
                watches.swap_remove(at);
                continue;
            }
            if literals[0] == lit {
                literals.swap(0, 1);
            }
            let other = literals[0];
            if self.is_true[other] {
                watches[at].blocker = other;
            } else if let Some(open) = literals[2..].iter().position(|&lit| !self.is_true[!lit]) {
                literals.swap(1, open + 2);
                self.watches[usize::from(core)][literals[1]].push(Watch { clause, blocker: other });
                watches.swap_remove(at);
                continue;
            } else if self.is_true[!other] {
                return Some(clause);
            } else {
                self.assign(other, Some(clause));
            }
            at += 1;
        }
        None
    }

    /// Puts a false clause in the core, with all that made it false.
    fn blame(&mut self, clause: ClauseId) -> Conflict {
        self.causes.iter_mut().for_each(|causes| causes.0 = Some(Cause::Clause(clause)));
        self.follow(clause);
        self.follow_pending();
        Conflict
    }

    /// Puts all that made a literal true in the core.
    pub(super) fn justify(&mut self, lit: Lit) {
        self.pending.push(lit);
        self.follow_pending();
    }

    fn follow_pending(&mut self) {
        while let Some(lit) = self.pending.pop() {
            if let Some(reason) = self.reasons[lit.var()].take() {
                if let Some((_, implied)) = &mut self.causes {
                    implied.push((lit.negate_if(!self.is_true[lit]), reason));
                }
                self.follow(reason);
            }
        }
    }

    fn follow(&mut self, clause: ClauseId) {
        self.recruit(clause);
        let header = &self.headers[clause];
        let literals = &self.literals[header.start..][..header.length as usize];
        self.pending.extend(literals);
    }

    /// Puts a clause in the core.
    pub(super) fn recruit(&mut self, clause: ClauseId) {
        if !std::mem::replace(&mut self.headers[clause].core, true) {
            self.recruits.push(clause);
            if self.headers[clause].attached {
                self.watch(clause);
            }
        }
    }
}

/// Propagation made a clause false.
pub(super) struct Conflict;
