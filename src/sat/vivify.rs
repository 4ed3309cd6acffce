//! Shortens the best learnt clauses: assumes their literals false one by one, and keeps only those
//! that unit propagation needs for a conflict (Luo et al., "An Effective Learnt Clause
//! Minimization Approach for CDCL SAT Solvers").

use super::analyze::Mark;
use super::clauses::ClauseRef;
use super::trail::Reason;
use super::{Lit, Sat, Step};

/// Clauses of higher glue are mostly deleted before shortening them would pay.
const MOST_GLUE: u32 = 6;

/// Propagations spent here for each hundred in the search.
const EFFORT: u64 = 20;

impl Sat {
    /// Works at the root level, where propagation is complete. The theory hears nothing of it.
    pub(super) fn vivify(&mut self) {
        let searched = self.counters.propagations - self.vivified_at;
        let stop_at = self.counters.propagations + searched * EFFORT / 100;
        let mut candidates: Vec<_> = (self.clauses.live())
            .filter_map(|clause| {
                let status = self.clauses.status(clause);
                let glue = status.glue.filter(|&glue| glue <= MOST_GLUE && !status.vivified)?;
                Some((glue, self.clauses.literals(clause).len(), clause))
            })
            .collect();
        candidates.sort_unstable();
        for (glue, _, clause) in candidates {
            if self.counters.propagations >= stop_at {
                break;
            }
            self.clauses.update(clause, |status| status.vivified = true);
            let Some(shorter) = self.shorten(clause) else { continue };
            self.counters.vivified_clauses += 1;
            self.proof.log(|| Step::Learnt(shorter.clone()));
            self.log_root_units();
            self.delete(clause);
            if let [unit] = shorter[..] {
                // The search propagates it.
                self.trail.assign(unit, Reason::None);
                break;
            }
            let glue = glue.min(shorter.len() as u32 - 1);
            if let Reason::Clause(new) = self.attach(&shorter, Some(glue)) {
                self.clauses.update(new, |status| (status.vivified, status.grace) = (true, 2));
            }
        }
        self.collect_garbage();
        self.vivified_at = self.counters.propagations;
    }

    /// A proper part of the clause that unit propagation implies, without literals fixed at the root.
    fn shorten(&mut self, clause: ClauseRef) -> Option<Vec<Lit>> {
        let mut literals = self.clauses.literals(clause).to_vec();
        if literals.iter().any(|&lit| self.trail.is_true(lit)) {
            return None;
        }
        literals
            .sort_by(|a, b| self.order.activity(b.var()).total_cmp(&self.order.activity(a.var())));
        let mut shorter = Vec::new();
        self.conflict.clear();
        for &lit in &literals {
            if self.trail.is_true(lit) {
                shorter.push(lit);
                self.conflict.push(lit);
                break;
            }
            if !self.trail.is_false(lit) {
                self.trail.open_probe();
                self.trail.assign(!lit, Reason::None);
                if self.propagate_clauses().is_err() {
                    break;
                }
            }
        }
        if self.conflict.is_empty() {
            self.conflict.extend(&literals);
        }
        self.conflict.iter().for_each(|lit| self.analysis.mark(lit.var(), Mark::Seen));
        for &lit in self.trail.literals[self.trail.end_of(0)..].iter().rev() {
            if self.analysis.marks[lit.var()] == Mark::Seen {
                let reason = self.trail.reason(lit.var());
                shorter.extend((reason == Reason::None).then_some(!lit));
                reason
                    .antecedents(&self.clauses)
                    .iter()
                    .for_each(|a| self.analysis.mark(a.var(), Mark::Seen));
            }
        }
        self.analysis.clear_marks();
        if self.trail.level() > 0 {
            self.trail.backtrack(0, |_| {});
        }
        (1..literals.len()).contains(&shorter.len()).then_some(shorter)
    }
}
