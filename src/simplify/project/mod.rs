//! Projects away real variables that are local to one disjunction.
//!
//! `∃x. A ∨ B` is `(∃x. A) ∨ (∃x. B)`, and a cube loses `x` by Fourier–Motzkin elimination. The
//! multipliers in encodings by Farkas's lemma go this way. What is left speaks of far fewer
//! variables, and blocks that had no atom in common now share many.

mod blocks;
mod cone;
mod cubes;
mod extend;
mod justify;
mod shapes;

use hashbrown::{HashMap, HashSet};

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError, words};
use crate::term::{Comparison, LinearForm, Term, Terms};
use blocks::{Block, Blocks};
use cone::{Constraint, Sense};
use cubes::Cube;
use shapes::{Cones, Split};

/// How many times more atoms a block may have after projection.
const MOST_GROWTH: usize = 3;

/// The effort allowed for elimination, in comparisons of constraints, whatever the formula's size.
const LEAST_EFFORT: usize = 1_000_000;

/// The effort allowed besides for each node. Once it is spent, cubes keep their locals.
const EFFORT_PER_NODE: usize = 300;

/// A cube after projection.
struct Case {
    /// Where the cube's literals are among the block's splits, in the order of its cone.
    system: Vec<u32>,
    cone: usize,
    /// Sorted. Holds exactly when some values of the eliminated locals satisfy the cube.
    conjuncts: Vec<Term>,
    /// See [`Cube::entered`].
    entered: Vec<Term>,
}

/// A block, and what may replace it.
struct Projection {
    block: Block,
    splits: Vec<Split>,
    cases: Vec<Case>,
    replacement: Vec<Term>,
}

/// The blocks that have been replaced.
#[derive(Default)]
pub(super) struct Projections {
    replaced: Vec<Projection>,
    cones: Cones,
}

impl From<Sense> for Comparison {
    fn from(sense: Sense) -> Self {
        match sense {
            Sense::Equal => Self::Equal,
            Sense::AtMost => Self::AtMost,
            Sense::Less => Self::Less,
        }
    }
}

impl Projection {
    /// The left side of a constraint of a cone, with the parameters of this system filled in.
    fn instantiate(&self, constraint: &Constraint, system: &[u32], form: &mut LinearForm) {
        form.clear();
        form.constant = constraint.constant.clone();
        let locals = constraint.locals.iter();
        form.monomials.extend(locals.map(|(x, c)| (self.block.locals[*x as usize], c.clone())));
        for (index, factor) in &constraint.parameters {
            let rest = &self.splits[system[*index as usize] as usize].rest;
            form.monomials.extend(rest.monomials.iter().map(|(x, c)| (*x, c * factor)));
            form.constant.add_product(&rest.constant, factor);
        }
        form.collect();
    }

    fn has_grown_too_much(&self) -> bool {
        let atoms: HashSet<&Term> = self.cases.iter().flat_map(|case| &case.conjuncts).collect();
        atoms.len() > MOST_GROWTH * self.splits.len()
    }
}

impl Projections {
    pub(super) fn blocks(&self) -> usize {
        self.replaced.len()
    }

    pub(super) fn locals(&self, block: usize) -> &[Term] {
        &self.replaced[block].block.locals
    }

    /// Those that were replaced.
    pub(super) fn conjuncts(&self, block: usize) -> &[Term] {
        &self.replaced[block].block.conjuncts
    }

    /// Eliminates the locals from each cube of a block.
    fn eliminate(
        &mut self,
        block: Block,
        cubes: Vec<Cube>,
        effort: &mut usize,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<Projection, PassError> {
        let (mut splits, mut places) = (Vec::new(), HashMap::new());
        for &literal in cubes.iter().flat_map(|cube| &cube.literals) {
            let mut work = 0;
            places.entry(literal).or_insert_with(|| {
                splits.push(self.cones.split(literal, &block, terms));
                work = terms.arguments(terms.arguments(literal)[0]).len();
                splits.len() as u32 - 1
            });
            pace.spend(work)?;
        }
        let mut projection =
            Projection { block, splits, cases: Vec::new(), replacement: Vec::new() };
        let mut form = LinearForm::default();
        for Cube { literals, others: mut conjuncts, entered } in cubes {
            let mut system: Vec<u32> = literals.iter().map(|literal| places[literal]).collect();
            let cone = self.cones.eliminate(&mut system, &projection.splits, effort, pace)?;
            for constraint in &self.cones.cones[cone].constraints {
                projection.instantiate(constraint, &system, &mut form);
                conjuncts.push(terms.compare_with_zero(&mut form, constraint.sense.into()));
                pace.spend(words(&form))?;
            }
            pace.poll(system.len() + conjuncts.len())?;
            projection.cases.push(Case { system, cone, conjuncts: tidy(conjuncts), entered });
        }
        Ok(projection)
    }
}

/// Sorts conjuncts, and drops repeats and `true`. A contradiction leaves only `false`.
fn tidy(mut conjuncts: Vec<Term>) -> Vec<Term> {
    conjuncts.sort_unstable();
    conjuncts.dedup();
    conjuncts.retain(|&part| part != Term::TRUE);
    let is_false =
        conjuncts.first() == Some(&Term::FALSE) || conjuncts.windows(2).any(|p| p[0] == !p[1]);
    if is_false { vec![Term::FALSE] } else { conjuncts }
}

/// The disjunction of the cases, without those that imply another, and with what all of them
/// share taken out.
fn disjunction(
    cases: &[Case],
    terms: &mut Terms,
    pace: &mut Pace<'_>,
) -> Result<Vec<Term>, PassError> {
    let mut sorted: Vec<&[Term]> = cases.iter().map(|case| &case.conjuncts[..]).collect();
    sorted.retain(|cube| *cube != [Term::FALSE]);
    sorted.sort_by_key(|cube| cube.len());
    let mut kept: Vec<&[Term]> = Vec::new();
    for cube in sorted {
        if !kept.iter().any(|weaker| weaker.iter().all(|part| cube.binary_search(part).is_ok())) {
            kept.push(cube);
        }
        pace.poll(kept.len() * cube.len())?;
    }
    let mut common = kept.first().map_or(Vec::new(), |cube| cube.to_vec());
    common.retain(|part| kept.iter().all(|cube| cube.binary_search(part).is_ok()));
    let own = |cube: &&[Term]| {
        terms.and(cube.iter().copied().filter(|p| common.binary_search(p).is_err()))
    };
    let alternatives: Vec<Term> = kept.iter().map(own).collect();
    common.push(terms.or(alternatives));
    Ok(common)
}

impl Batch {
    pub(super) fn project(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let Blocks { blocks, outside: mut result, has_local } =
            blocks::find(&self.conjuncts, &self.frozen, terms, pace)?;
        if blocks.is_empty() {
            return Ok(false);
        }
        let mut effort = LEAST_EFFORT + EFFORT_PER_NODE * terms.len();
        let mut projections = Projections::default();
        for block in blocks {
            let Some(cubes) = cubes::expand(&block, &has_local, terms, pace)? else {
                result.extend(block.conjuncts);
                continue;
            };
            let mut projection = projections.eliminate(block, cubes, &mut effort, terms, pace)?;
            if projection.has_grown_too_much() {
                result.extend(projection.block.conjuncts);
                continue;
            }
            projection.replacement = disjunction(&projection.cases, terms, pace)?;
            result.extend(&projection.replacement);
            projections.replaced.push(projection);
        }
        if let Some((proof, detail)) = self.proof.as_mut().zip(self.detail) {
            projections.justify(proof, detail, terms, pace)?;
        }
        let locals = projections.replaced.iter().map(|replaced| replaced.block.locals.len() as u64);
        self.counters.projected_variables += locals.sum::<u64>();
        self.conjuncts = conjuncts::split(&result, terms);
        self.projections = projections;
        Ok(self.projections.blocks() > 0)
    }
}
