//! Divides a search into *cubes*: conjunctions of literals, of which every model satisfies one.
//!
//! Invariant: the cubes are the leaves of a binary tree, and no leaf is ever dropped.

use hashbrown::HashMap;

use super::Engine;
use crate::encode::Target;
use crate::limits::{Limits, UnknownReason};
use crate::sat::{Lit, Lookahead};
use crate::term::{Term, Terms};

struct Leaf {
    /// The assumptions, and then the cube.
    decisions: Vec<Lit>,
    /// The weight of what they settle; infinite if they are refuted.
    settled: f64,
    can_split: bool,
}

impl Engine {
    /// Splits the cube that settles least, until `wanted` are open or none can be split. Returns
    /// all of them, those that look hardest first.
    pub(crate) fn cubes(
        &mut self,
        wanted: usize,
        assumed: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Vec<Vec<Term>>, UnknownReason> {
        self.rewind();
        let mut root: Vec<Lit> = self.sat.selectors().collect();
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        root.extend(assumed.iter().map(|&formula| self.encoder.assumption(formula, &mut target)));
        self.encoder.run(&mut target, limits)?;
        let meanings: HashMap<_, _> =
            self.encoder.meanings(terms).map(|pair| (pair.0.var(), pair)).collect();

        let (sat, theory) = (&mut self.sat, self.backend.get_mut());
        theory.prepare();
        let candidates = self.options.search.schedules.parallel.lookahead_candidates;
        let lookahead = Lookahead::new(sat, candidates as usize);
        let mut leaves = vec![Leaf { decisions: root.clone(), settled: 0.0, can_split: true }];
        // Refuted leaves do not count, but they must not pile up for ever.
        while leaves.iter().filter(|leaf| leaf.settled.is_finite()).count() < wanted
            && leaves.len() < 2 * wanted
            && let Some(at) = leaves.iter().position(|leaf| leaf.can_split)
        {
            let Some(var) = lookahead.best_split(&leaves[at].decisions, sat, theory, limits)?
            else {
                let settled = lookahead.settled(&leaves[at].decisions, sat, theory, limits)?;
                (leaves[at].settled, leaves[at].can_split) =
                    (settled.unwrap_or(f64::INFINITY), false);
                continue;
            };
            let parent = leaves.remove(at).decisions;
            for value in [true, false] {
                let decisions = [&parent[..], &[var.with_value(value)]].concat();
                let settled = lookahead.settled(&decisions, sat, theory, limits)?;
                let can_split = settled.is_some();
                leaves.push(Leaf {
                    decisions,
                    settled: settled.unwrap_or(f64::INFINITY),
                    can_split,
                });
            }
            leaves.sort_by(|a, b| a.settled.total_cmp(&b.settled));
        }
        // Only selectors stand for no formula, and they are never open.
        let formula = |&lit: &Lit| {
            let (positive, formula) = meanings[&lit.var()];
            formula.negate_if(lit != positive)
        };
        let cube = |leaf: &Leaf| leaf.decisions[root.len()..].iter().map(formula).collect();
        Ok(leaves.iter().map(cube).collect())
    }
}
