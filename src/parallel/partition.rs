//! One part of a search. Every process searches the whole formula for a while, divides it into
//! cubes by lookahead, and takes its share of them.
//!
//! Invariant: nothing here depends on the clock or on threads, and only the dealing depends on the
//! part. So processes with the same input and options find the same cubes.

use crate::engine::Engine;
use crate::hash::mix;
use crate::limits::{Cutoff, Limits};
use crate::options::Part;
use crate::proof::CertifyError;
use crate::term::{Term, Terms};

pub(crate) struct Split {
    /// Those of the part.
    pub(crate) cubes: Vec<Vec<Term>>,
    /// A hash of the cubes of all parts. Answers add up only if it is the same for each.
    pub(crate) fingerprint: u64,
}

impl Split {
    pub(crate) fn find(
        part: Part,
        engine: &mut Engine,
        assumed: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Self, CertifyError> {
        let schedules = engine.options().search.schedules.parallel.clone();
        let scouting = limits.with_cutoff(Cutoff::Polls(schedules.scouting_polls.into()));
        let wanted = match engine.search(assumed, terms, &scouting, &mut None) {
            Err(CertifyError::Limit(_)) if scouting.is_cut_off() => {
                part.parts * schedules.cubes_per_part
            }
            // So easy a formula is not divided. Each part finds the answer again.
            outcome => return outcome.map(|_| Self { cubes: vec![Vec::new()], fingerprint: 0 }),
        };
        let cubes = engine.cubes(wanted as usize, assumed, terms, limits)?;
        log::info!("lookahead has divided the search into {} cubes", cubes.len());
        let code = |literal: &Term| 2 * literal.index() as u64 + u64::from(literal.is_negated());
        let words = cubes.iter().flat_map(|cube| cube.iter().map(code).chain([u64::MAX]));
        let fingerprint = words.fold(part.parts, mix);
        let own =
            cubes.into_iter().zip(0..).filter(|pair| owner(pair.1, part.parts) == part.number);
        Ok(Self { cubes: own.map(|pair| pair.0).collect(), fingerprint })
    }
}

/// The part that gets a cube. They are dealt back and forth, since the hardest come first.
fn owner(cube: u64, parts: u64) -> u64 {
    let seat = cube % (2 * parts);
    if seat < parts { seat + 1 } else { 2 * parts - seat }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cubes_are_dealt_back_and_forth() {
        assert_eq!((0..8).map(|cube| owner(cube, 3)).collect::<Vec<_>>(), [1, 2, 3, 3, 2, 1, 1, 2]);
        assert_eq!((0..3).map(|cube| owner(cube, 1)).collect::<Vec<_>>(), [1, 1, 1]);
    }
}
