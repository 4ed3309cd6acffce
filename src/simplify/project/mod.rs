//! Projects away real variables that are local to one disjunction.
//!
//! `∃x. A ∨ B` is `(∃x. A) ∨ (∃x. B)`, and a cube loses `x` by Fourier–Motzkin elimination. The
//! multipliers in encodings by Farkas's lemma go this way. What is left speaks of far fewer
//! variables, and blocks that had no atom in common now share many.

mod blocks;
mod cone;
mod cubes;
mod extend;

use hashbrown::{HashMap, HashSet};

use super::{Halt, Simplified, Undo, conjuncts};
use crate::limits::Limits;
use crate::term::{Comparison, LinearForm, Term, Terms};
use blocks::Block;
use cone::{Constraint, Sense};
pub(super) use cubes::Cones;
use cubes::Split;

/// How many times more atoms a block may have after projection.
const MOST_GROWTH: usize = 3;

/// The effort allowed for elimination: this much, and this much again for each node.
const EFFORT: (usize, usize) = (1_000_000, 300);

/// A cube after projection.
struct Case {
    /// The cube's literals with a local, in the order that its cone refers to.
    literals: Vec<Term>,
    cone: usize,
    /// Sorted. Holds exactly when some values of the eliminated locals satisfy the cube.
    conjuncts: Vec<Term>,
}

/// A block that has been replaced.
pub(super) struct Projection {
    block: Block,
    splits: HashMap<Term, Split>,
    cases: Vec<Case>,
}

/// A constraint of a cone, with its parameters filled in.
fn instantiate(
    constraint: &Constraint,
    system: &[(Term, &Split)],
    block: &Block,
    form: &mut LinearForm,
) {
    form.clear();
    form.constant = constraint.constant.clone();
    form.monomials
        .extend(constraint.locals.iter().map(|(x, c)| (block.locals[*x as usize], c.clone())));
    for (index, factor) in &constraint.parameters {
        let rest = &system[*index as usize].1.rest;
        form.monomials.extend(rest.monomials.iter().map(|(x, c)| (*x, c * factor)));
        form.constant.add_product(&rest.constant, factor);
    }
    form.collect();
}

/// The disjunction of the cases, without those that imply another, and with what all of them
/// share taken out.
fn disjunction(cases: &[Case], terms: &mut Terms) -> Vec<Term> {
    let mut sorted: Vec<&[Term]> = cases.iter().map(|case| &case.conjuncts[..]).collect();
    sorted.retain(|cube| *cube != [Term::FALSE]);
    sorted.sort_by_key(|cube| cube.len());
    let mut kept: Vec<&[Term]> = Vec::new();
    for cube in sorted {
        if !kept.iter().any(|weaker| weaker.iter().all(|part| cube.binary_search(part).is_ok())) {
            kept.push(cube);
        }
    }
    let mut common = kept.first().map_or(Vec::new(), |cube| cube.to_vec());
    common.retain(|part| kept.iter().all(|cube| cube.binary_search(part).is_ok()));
    let own = |cube: &&[Term]| {
        terms.and(cube.iter().copied().filter(|p| common.binary_search(p).is_err()))
    };
    let alternatives: Vec<Term> = kept.iter().map(own).collect();
    common.push(terms.or(alternatives));
    common
}

impl Simplified {
    pub(super) fn project(&mut self, terms: &mut Terms, limits: &Limits) -> Result<(), Halt> {
        let (blocks, mut result, has_local) = blocks::find(&self.conjuncts, terms);
        let mut effort = EFFORT.0 + EFFORT.1 * terms.len();
        for block in blocks {
            limits.check()?;
            let Some(cubes) = cubes::expand(&block, &has_local, terms) else {
                log::trace!("too large: {} locals", block.locals.len());
                result.extend(block.conjuncts);
                continue;
            };
            let mut splits = HashMap::new();
            for &literal in cubes.iter().flat_map(|cube| &cube.literals) {
                splits.entry(literal).or_insert_with(|| self.cones.split(literal, &block, terms));
            }
            let mut cases = Vec::new();
            let mut form = LinearForm::default();
            let mut left = 0;
            for cube in cubes {
                let mut system: Vec<_> = cube.literals.iter().map(|&l| (l, &splits[&l])).collect();
                let cone = self.cones.eliminate(&mut system, block.locals.len(), &mut effort);
                let mut conjuncts = cube.others;
                for constraint in &self.cones.cones[cone].constraints {
                    instantiate(constraint, &system, &block, &mut form);
                    let comparison = match constraint.sense {
                        Sense::Equal => Comparison::Equal,
                        Sense::AtMost => Comparison::AtMost,
                        Sense::Less => Comparison::Less,
                    };
                    conjuncts.push(terms.compare_with_zero(&mut form, comparison));
                    left += usize::from(!constraint.locals.is_empty());
                }
                conjuncts.sort_unstable();
                conjuncts.dedup();
                conjuncts.retain(|&part| part != Term::TRUE);
                if conjuncts.first() == Some(&Term::FALSE)
                    || conjuncts.windows(2).any(|p| p[0] == !p[1])
                {
                    conjuncts = vec![Term::FALSE];
                }
                cases.push(Case {
                    literals: system.iter().map(|entry| entry.0).collect(),
                    cone,
                    conjuncts,
                });
                limits.check()?;
            }
            let atoms: HashSet<Term> =
                cases.iter().flat_map(|case| &case.conjuncts).copied().collect();
            log::trace!(
                "{} locals, {} cubes, {} atoms -> {}, {left} with locals",
                block.locals.len(),
                cases.len(),
                splits.len(),
                atoms.len()
            );
            if atoms.len() > MOST_GROWTH * splits.len() {
                result.extend(block.conjuncts);
                continue;
            }
            result.extend(disjunction(&cases, terms));
            self.counters.projected_variables += block.locals.len() as u64;
            self.undo.push(Undo::Project(Projection { block, splits, cases }));
        }
        self.conjuncts = conjuncts::split(&result, terms);
        Ok(())
    }
}
