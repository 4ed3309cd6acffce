//! The part of a model that the formula needs: one true literal of each asserted clause, and of each
//! clause that defines a needed gate. Any point that satisfies those atoms is a model too, so an
//! optimiser is free to move among them.

use super::{Lit, Sat};
use crate::index::IdVec;

pub(crate) struct Implicant {
    /// True literals over atoms.
    pub(crate) literals: Vec<Lit>,
    /// So many of the first hold in every model. The others are choices.
    pub(crate) forced: usize,
}

impl Sat {
    /// After a search has found a model: what the formula and the first so many of the search's
    /// assumptions need of it.
    pub(crate) fn implicant(&self, assumptions: usize) -> Implicant {
        let forced = self.trail.end_of((self.scopes.len() + assumptions) as u32);
        let mut needed = self.trail.literals[..forced].to_vec();
        let mut is_needed: IdVec<Lit, bool> = (0..2 * self.variables()).map(|_| false).collect();
        needed.iter().for_each(|&lit| is_needed[lit] = true);
        let mut due: Vec<&[Lit]> = self.goals.asserted().collect();
        // A clause with several true literals waits, since another may yet need one of them.
        let (mut waiting, mut expanded) = (Vec::new(), 0);
        loop {
            due.extend(needed[expanded..].iter().flat_map(|&gate| self.goals.defining(gate)));
            expanded = needed.len();
            let is_last_call = due.is_empty();
            let Some(clause) = due.pop().or_else(|| waiting.pop()) else { break };
            if clause.iter().any(|&lit| is_needed[lit]) {
                continue;
            }
            let candidates = clause.iter().copied().filter(|&lit| self.trail.is_true(lit));
            if !is_last_call && candidates.clone().nth(1).is_some() {
                waiting.push(clause);
                continue;
            }
            // A free Boolean constrains no point, and an atom less than a gate may.
            let burden =
                |&lit: &Lit| (self.goals.defining(lit).next().is_some(), self.is_atom[lit.var()]);
            let chosen = candidates.min_by_key(burden).expect("a model satisfies every goal");
            is_needed[chosen] = true;
            needed.push(chosen);
        }
        let is_atom = |lit: &Lit| self.is_atom[lit.var()];
        let forced = needed[..forced].iter().filter(|lit| is_atom(lit)).count();
        needed.retain(is_atom);
        Implicant { literals: needed, forced }
    }
}
