//! Each cube as a system for [`Cone`], and the cones of the systems met so far.

use hashbrown::HashMap;

use super::blocks::Block;
use super::cone::{Cone, Constraint, Counts, Sense, Vector};
use crate::number::Rational;
use crate::simplify::pace::{Pace, PassError};
use crate::term::{LinearForm, Node, Relation, Term, Terms, content};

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
    pub(super) literal: Term,
    shape: u32,
    pub(super) rest: LinearForm,
    pub(super) factor: Rational,
}

/// Every system that has been eliminated, by the shapes of its constraints.
#[derive(Default)]
pub(super) struct Cones {
    shapes: Vec<Shape>,
    shape_numbers: HashMap<Shape, u32>,
    cone_numbers: HashMap<Vec<u32>, usize>,
    counts: Counts,
    pub(super) cones: Vec<Cone>,
}

impl Cones {
    pub(super) fn split(&mut self, literal: Term, block: &Block, terms: &Terms) -> Split {
        let Node::Atom(atom) = terms.node(literal) else {
            unreachable!("a cube's literals are atoms")
        };
        let monomials = Vec::with_capacity(terms.arguments(atom.form).len().saturating_sub(1));
        let mut rest = LinearForm { monomials, constant: -atom.bound };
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
        let content = content(locals.iter().map(|entry| &entry.1));
        let factor = if flip { -content.recip() } else { content.recip() };
        locals.iter_mut().for_each(|entry| entry.1 *= &factor);
        rest.scale(&factor);
        self.counts.resize(self.counts.len().max(block.locals.len()), [0; 2]);
        let constant = rest.monomials.is_empty().then(|| rest.constant.clone());
        let shape = *self
            .shape_numbers
            .entry(Shape { locals, sense, constant })
            .or_insert_with_key(|shape| {
                self.shapes.push(shape.clone());
                self.shapes.len() as u32 - 1
            });
        Split { literal, shape, rest, factor }
    }

    /// Puts these indices of splits in the order that the cone refers to, and returns its number.
    pub(super) fn eliminate(
        &mut self,
        system: &mut [u32],
        splits: &[Split],
        effort: &mut usize,
        pace: &mut Pace<'_>,
    ) -> Result<usize, PassError> {
        system.sort_by_key(|&split| splits[split as usize].shape);
        let key: Vec<u32> = system.iter().map(|&split| splits[split as usize].shape).collect();
        if let Some(&number) = self.cone_numbers.get(&key) {
            return Ok(number);
        }
        let mut constraints = Vec::new();
        for (&shape, index) in key.iter().zip(0..) {
            let Shape { locals, sense, constant } = self.shapes[shape as usize].clone();
            pace.spend(locals.len())?;
            let weights = vec![(index, Rational::ONE)];
            let parameters = if constant.is_none() { weights.clone() } else { Vec::new() };
            let constant = constant.unwrap_or_default();
            constraints.push(Constraint { locals, parameters, constant, sense, weights });
        }
        self.cones.push(Cone::new(constraints, &mut self.counts, effort, pace)?);
        self.cone_numbers.insert(key, self.cones.len() - 1);
        Ok(self.cones.len() - 1)
    }
}
