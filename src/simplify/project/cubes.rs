//! A block as a disjunction of cubes, and each cube as a system for [`Cone`].

use hashbrown::HashMap;

use super::blocks::Block;
use super::cone::{Cone, Constraint, Sense, Vector};
use crate::number::Rational;
use crate::term::{LinearForm, Node, Relation, Term, Terms};

/// Cubes times their length that a block may expand to, for each of its nodes.
const MOST_EXPANSION: usize = 40;

/// The most constraints in a cube. Elimination takes time cubic in it.
const MOST_CONSTRAINTS: usize = 1000;

/// Conjuncts of a block, with no choice left among those that have a local.
#[derive(Clone, Default)]
pub(super) struct Cube {
    /// Inequalities and equations with a local.
    pub(super) literals: Vec<Term>,
    /// Formulas without one.
    pub(super) others: Vec<Term>,
}

/// The disjunctive normal form, unless it is large.
pub(super) fn expand(block: &Block, has_local: &[bool], terms: &mut Terms) -> Option<Vec<Cube>> {
    let nodes = terms.subterms(&block.conjuncts, |term| has_local[term.index()]).len();
    let mut budget = MOST_EXPANSION * nodes;
    let mut cubes = Vec::new();
    // Each partial cube has formulas still to open, and disjunctions put off until those are done.
    let mut partial = vec![(Cube::default(), block.conjuncts.clone(), Vec::<Vec<Term>>::new())];
    while let Some((mut cube, mut open, mut splits)) = partial.pop() {
        while let Some(formula) = open.pop() {
            budget = budget.checked_sub(1)?;
            match terms.node(formula) {
                _ if has_local.get(formula.index()) == Some(&false)
                    && !mentions(block, formula, terms) =>
                {
                    cube.others.push(formula);
                }
                Node::And(parts) if formula.is_negated() => {
                    splits.push(parts.iter().map(|&p| !p).collect())
                }
                Node::And(parts) => open.extend(parts),
                Node::Atom(atom) if formula.is_negated() && atom.relation == Relation::Equal => {
                    let (form, bound) = (atom.form, atom.bound.clone());
                    let sides = [Relation::AtMost, Relation::AtLeast];
                    splits.push(sides.map(|side| !terms.atom(form, side, bound.clone())).into());
                }
                _ => cube.literals.push(formula),
            }
        }
        let size =
            cube.literals.len() + cube.others.len() + splits.iter().map(Vec::len).sum::<usize>();
        if cube.literals.len() > MOST_CONSTRAINTS {
            return None;
        }
        let Some(split) = splits.pop() else {
            cubes.push(cube);
            continue;
        };
        budget = budget.checked_sub(size * split.len())?;
        partial
            .extend(split.into_iter().rev().map(|case| (cube.clone(), vec![case], splits.clone())));
    }
    Some(cubes)
}

/// Whether a formula is an atom over a local. This covers the halves of a disequality, which
/// may not have been in the formula.
fn mentions(block: &Block, formula: Term, terms: &Terms) -> bool {
    let Node::Atom(atom) = terms.node(formula) else { return false };
    let is_local = |term| block.locals.binary_search(term).is_ok();
    is_local(&atom.form) || terms.arguments(atom.form).iter().any(is_local)
}

/// What a literal says of the locals, up to a positive factor.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    locals: Vector,
    sense: Sense,
    /// The rest of the literal if it is a constant; otherwise the rest is a parameter.
    constant: Option<Rational>,
}

/// A literal as `shape + rest`, which is `factor` times its atom's `form - bound`.
pub(super) struct Split {
    shape: u32,
    pub(super) rest: LinearForm,
    pub(super) factor: Rational,
}

/// Every system that has been eliminated, by the shapes of its constraints.
#[derive(Default)]
pub(in crate::simplify) struct Cones {
    shapes: Vec<Shape>,
    shape_numbers: HashMap<Shape, u32>,
    cone_numbers: HashMap<Vec<u32>, usize>,
    pub(super) cones: Vec<Cone>,
}

impl Cones {
    pub(super) fn split(&mut self, literal: Term, block: &Block, terms: &Terms) -> Split {
        let Node::Atom(atom) = terms.node(literal) else {
            unreachable!("a cube's literals are atoms")
        };
        let mut rest = LinearForm { monomials: Vec::new(), constant: -atom.bound };
        let mut locals = Vector::new();
        let mut place = |leaf: Term, coefficient: Rational| match block.locals.binary_search(&leaf)
        {
            Ok(local) => locals.push((local as u32, coefficient)),
            Err(_) => rest.monomials.push((leaf, coefficient)),
        };
        match terms.node(atom.form) {
            Node::Sum(sum) => sum.monomials().for_each(|(leaf, c)| place(leaf, c.clone())),
            _ => place(atom.form, Rational::ONE),
        }
        let (sense, flip) = match (atom.relation, literal.is_negated()) {
            (Relation::Equal, _) => (Sense::Equal, locals[0].1.is_negative()),
            (relation, false) => (Sense::AtMost, relation == Relation::AtLeast),
            (relation, true) => (Sense::Less, relation == Relation::AtMost),
        };
        let content = locals.iter().fold(Rational::ZERO, |common, entry| common.gcd(&entry.1));
        let factor = if flip { -content.recip() } else { content.recip() };
        locals.iter_mut().for_each(|entry| entry.1 *= &factor);
        rest.scale(&factor);
        let constant = rest.monomials.is_empty().then(|| rest.constant.clone());
        let shape = *self
            .shape_numbers
            .entry(Shape { locals, sense, constant })
            .or_insert_with_key(|shape| {
                self.shapes.push(shape.clone());
                self.shapes.len() as u32 - 1
            });
        Split { shape, rest, factor }
    }

    /// Puts the splits in the order that the cone's indices refer to, and returns its number.
    pub(super) fn eliminate<T>(
        &mut self,
        system: &mut [(T, &Split)],
        locals: usize,
        effort: &mut usize,
    ) -> usize {
        system.sort_by_key(|entry| entry.1.shape);
        let key: Vec<u32> = system.iter().map(|entry| entry.1.shape).collect();
        *self.cone_numbers.entry(key).or_insert_with_key(|key| {
            let constraints = key.iter().zip(0..).map(|(&shape, index)| {
                let Shape { locals, sense, constant } = self.shapes[shape as usize].clone();
                let weights = vec![(index, Rational::ONE)];
                let parameters = if constant.is_none() { weights.clone() } else { Vec::new() };
                Constraint {
                    locals,
                    parameters,
                    constant: constant.unwrap_or_default(),
                    sense,
                    weights,
                }
            });
            self.cones.push(Cone::new(constraints.collect(), locals, effort));
            self.cones.len() - 1
        })
    }
}
