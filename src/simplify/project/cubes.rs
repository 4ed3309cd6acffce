//! A block as a disjunction of cubes.

use super::blocks::Block;
use crate::simplify::pace::{Pace, PassError};
use crate::term::{Node, Relation, Term, Terms};

/// Cubes times their length that a block may expand to, for each of its nodes.
const MOST_EXPANSION: usize = 40;

/// The most constraints in a cube. Elimination takes time cubic in it.
const MOST_CONSTRAINTS: usize = 1000;

/// The most cubes in a block. Dropping those that imply another takes time quadratic in it.
const MOST_CUBES: usize = 4096;

/// Conjuncts of a block, with no choice left among those that have a local.
#[derive(Clone, Default)]
pub(super) struct Cube {
    /// Inequalities and equations with a local.
    pub(super) literals: Vec<Term>,
    /// Formulas without one.
    pub(super) others: Vec<Term>,
    /// The disjunctions that were entered between the cube before and this one.
    pub(super) entered: Vec<Term>,
}

/// The cases of a disjunction or of a disequality.
fn alternatives(formula: Term, terms: &mut Terms) -> Vec<Term> {
    let Node::Atom(atom) = terms.node(formula) else {
        return terms.arguments(formula).iter().map(|&part| !part).collect();
    };
    let (form, bound) = (atom.form, atom.bound.clone());
    [Relation::AtMost, Relation::AtLeast].map(|side| !terms.atom(form, side, bound.clone())).into()
}

/// The disjunctive normal form, depth first, unless it is large.
pub(super) fn expand(
    block: &Block,
    has_local: &[bool],
    terms: &mut Terms,
    pace: &mut Pace<'_>,
) -> Result<Option<Vec<Cube>>, PassError> {
    let (mut work, most_work) = (0, MOST_EXPANSION * block.nodes);
    let (mut cubes, mut entered) = (Vec::new(), Vec::new());
    // Each partial cube has formulas still to open, and disjunctions put off until those are done,
    // with the number of their cases.
    let mut partial = vec![(Cube::default(), block.conjuncts.clone(), Vec::<(Term, usize)>::new())];
    while let Some((mut cube, mut open, mut put_off)) = partial.pop() {
        while let Some(formula) = open.pop() {
            work += 1;
            if work > most_work || cube.literals.len() > MOST_CONSTRAINTS {
                return Ok(None);
            }
            match terms.node(formula) {
                _ if has_local.get(formula.index()) == Some(&false)
                    && !mentions(block, formula, terms) =>
                {
                    cube.others.push(formula);
                }
                Node::And(parts) if formula.is_negated() => put_off.push((formula, parts.len())),
                Node::And(parts) => open.extend(parts),
                Node::Atom(atom) if formula.is_negated() && atom.relation == Relation::Equal => {
                    put_off.push((formula, alternatives(formula, terms).len()));
                }
                _ => cube.literals.push(formula),
            }
            pace.poll(1)?;
        }
        let size =
            cube.literals.len() + cube.others.len() + put_off.iter().map(|p| p.1).sum::<usize>();
        if cube.literals.len() > MOST_CONSTRAINTS || cubes.len() >= MOST_CUBES {
            return Ok(None);
        }
        let Some((disjunction, width)) = put_off.pop() else {
            cubes.push(Cube { entered: std::mem::take(&mut entered), ..cube });
            continue;
        };
        work += size * width;
        if work > most_work {
            return Ok(None);
        }
        entered.push(disjunction);
        for case in alternatives(disjunction, terms).into_iter().rev() {
            partial.push((cube.clone(), vec![case], put_off.clone()));
            pace.poll(size)?;
        }
    }
    Ok(Some(cubes))
}

/// Whether a formula is an atom over a local. This covers the halves of a disequality, which
/// may not have been in the formula.
fn mentions(block: &Block, formula: Term, terms: &Terms) -> bool {
    let Node::Atom(atom) = terms.node(formula) else { return false };
    let is_local = |term| block.locals.binary_search(term).is_ok();
    is_local(&atom.form) || terms.arguments(atom.form).iter().any(is_local)
}
