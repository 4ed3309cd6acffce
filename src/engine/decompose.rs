//! Has the theory's conflicts decomposed into partial sums, in batches (`encode/decompose.rs`).

use super::Engine;
use crate::encode::Target;
use crate::limits::{Limits, UnknownReason};
use crate::term::Terms;

impl Engine {
    /// Once there is a batch of the theory's conflicts, adds the atoms and lemmas that decompose them.
    pub(super) fn decompose_conflicts(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let size = self.options.search.schedules.solver.split_batch as usize;
        let batch = self.sat.theory_conflicts.as_mut().filter(|batch| batch.len() >= size);
        let mut decompositions = Vec::new();
        for conflict in batch.map(std::mem::take).unwrap_or_default() {
            decompositions.extend(self.encoder.decompose(&conflict, terms));
            limits.check()?;
        }
        if !decompositions.is_empty() {
            self.rewind();
            let atoms = self.backend.get_mut().atoms_mut();
            let mut target = Target { terms, sat: &mut self.sat, atoms };
            decompositions
                .into_iter()
                .for_each(|found| self.encoder.add_decomposition(found, &mut target));
            self.encoder.run(&mut target, limits)?;
            self.backend.get_mut().prepare();
        }
        Ok(())
    }

    /// Makes a batch of theory conflicts out of atoms whose plain sum is a contradiction.
    #[cfg(test)]
    pub(crate) fn plant_conflicts(&mut self, atoms: &[crate::term::Term], terms: &mut Terms) {
        self.rewind();
        let mut target =
            Target { terms, sat: &mut self.sat, atoms: self.backend.get_mut().atoms_mut() };
        let literals =
            atoms.iter().map(|&atom| self.encoder.assumption(atom, &mut target)).collect();
        let conflict = crate::proof::Conflict { literals, weights: vec![1.into(); atoms.len()] };
        self.sat.theory_conflicts = Some(vec![conflict; 2]);
    }
}
