//! Adds the theory's cutting planes to a search that has not been easy.
//!
//! Each cut gets an atom and lemmas. The search then assumes the atom's negation for one conflict:
//! unit propagation through the lemmas refutes it, and the clause that is learnt asserts the cut.
//! So a cut depends on scopes and assumptions, and enters proofs, as any learnt clause does.

use super::Engine;
use crate::encode::Target;
use crate::limits::{Limits, UnknownReason};
use crate::sat::Lit;
use crate::term::Terms;

/// Each attempt waits for this many times the conflicts that the last one did.
const BACKOFF: u64 = 20;

impl Engine {
    pub(super) fn add_cutting_planes(
        &mut self,
        assumptions: &[Lit],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let first = self.options.search.schedules.simplex.cutting_planes_after;
        // The cuts start from all that holds once the assumptions have their levels.
        let assumed = (self.sat.selectors().count() + assumptions.len()) as u32;
        if self.conflicts() < first.max(BACKOFF * self.last_cuts_at)
            || self.sat.level() < assumed
            || self.backend.get().atoms().disjunctions().is_empty()
            || !self.options.adds_cutting_planes()
        {
            return Ok(());
        }
        self.last_cuts_at = self.conflicts();
        self.sat.backtrack(assumed, self.backend.get_mut());
        let cuts = self.backend.get_mut().cutting_planes(limits)?;
        if cuts.is_empty() {
            return Ok(());
        }
        self.rewind();
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        let mut literals = Vec::new();
        for cut in cuts {
            limits.check()?;
            literals.extend(self.encoder.add_cutting_plane(cut, &mut target));
        }
        self.encoder.run(&mut target, limits)?;
        self.backend.get_mut().prepare();
        for lit in literals {
            // Whatever else this search finds, the main one will find again.
            self.sat.search(&[assumptions, &[!lit]].concat(), 1, self.backend.get_mut(), limits)?;
            self.rewind();
        }
        Ok(())
    }
}
