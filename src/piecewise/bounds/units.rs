//! Reads a unit of the network from the formulas that define it.
//!
//! Invariant: the pieces are read from the cubes of the conjuncts that define the unit, so those
//! conjuncts imply that some piece holds, whatever the system guessed.

use super::cubes::{self, Cubes};
use super::network::{FormId, Network, Number, Piece, Slot, Unit, add_multiple, as_inequality};
use crate::index::Id;
use crate::number::Rational;
use crate::piecewise::system::{System, leaves};
use crate::term::{Comparison, LinearForm, Node, Term, Terms};

impl Network {
    /// Formulas that define the term, and the conjuncts that they are.
    fn defining(
        &self,
        term: Term,
        system: &System,
        terms: &mut Terms,
    ) -> Option<(Vec<Term>, Vec<usize>)> {
        let is_known = |value: Term| {
            let form = terms.flatten(value);
            form.is_ok_and(|form| form.monomials.iter().all(|m| self.slots.contains_key(&m.0)))
        };
        let (mut formulas, mut conjuncts) = (Vec::new(), Vec::new());
        if let Node::Ite(condition, then, otherwise) = terms.node(term) {
            (is_known(then) && is_known(otherwise)).then_some(())?;
            for (unless, branch) in [(!condition, then), (condition, otherwise)] {
                let equation = terms.compare(term, Comparison::Equal, branch).ok()?;
                formulas.push(terms.or([unless, equation]));
            }
        } else {
            let definition = system.definitions.get(&term)?;
            definition.cases.iter().all(|case| is_known(case.value)).then_some(())?;
            conjuncts.clone_from(&definition.conjuncts);
            formulas.extend(conjuncts.iter().map(|&index| system.conjuncts[index].formula));
        }
        // A guard may be a Boolean variable that stands for a comparison.
        for part in cubes::subformulas(&formulas, terms)? {
            for &index in system.definitions.get(&part).into_iter().flat_map(|d| &d.conjuncts) {
                conjuncts.push(index);
                formulas.push(system.conjuncts[index].formula);
            }
        }
        Some((formulas, conjuncts))
    }

    /// Nothing unless the term is a unit over the reals so far. It then has the next slot.
    pub(super) fn unit(&mut self, term: Term, system: &System, terms: &mut Terms) -> Option<Unit> {
        let (formulas, conjuncts) = self.defining(term, system, terms)?;
        let cubes = Cubes::new(&formulas, term, terms)?;
        let read = cubes.cubes.iter().map(|cube| self.read_cube(cube, term, terms));
        let (values, mut pieces): (Vec<LinearForm>, Vec<Piece>) = read.collect::<Option<_>>()?;
        let mut base = values.iter().min_by_key(|value| value.monomials.len())?.clone();
        base.constant = Rational::ZERO;
        let mut argument = None;
        for (mut value, piece) in values.into_iter().zip(&mut pieces) {
            add_multiple(&mut value, &base, &Rational::MINUS_ONE);
            if !value.monomials.is_empty() {
                let (form, slope) = self.form_of(&value)?;
                (*argument.get_or_insert(form) == form).then_some(())?;
                piece.slope = slope.into();
            }
            piece.offset = value.constant.into();
        }
        let guards = pieces.iter().flat_map(|piece| &piece.guards).map(|guard| guard.form);
        let mut forms: Vec<FormId> = guards.chain(argument).collect();
        forms.sort_unstable();
        forms.dedup();
        let base = self.form(base)?;
        self.slots.insert(term, Slot::from_index(self.reals.len()));
        let alone = LinearForm { monomials: vec![(term, Rational::ONE)], constant: Rational::ZERO };
        let (itself, _) = self.form_of(&alone)?;
        Some(Unit { base, argument, pieces, forms, itself, cubes, conjuncts })
    }

    /// The value that a cube gives the term, and its piece without a slope or an offset.
    fn read_cube(
        &mut self,
        cube: &[Term],
        term: Term,
        terms: &Terms,
    ) -> Option<(LinearForm, Piece)> {
        let literals = cube.iter().filter_map(|&l| Some((l, as_inequality(l, terms)?)));
        let literals: Vec<(Term, LinearForm)> = literals.collect();
        let coefficient = |form: &LinearForm| {
            form.monomials.iter().find(|m| m.0 == term).map_or(Rational::ZERO, |m| m.1.clone())
        };
        let is_known = |leaf: &Term| *leaf == term || self.slots.contains_key(leaf);
        let (upper, lower) = literals.iter().find_map(|upper| {
            let fits =
                coefficient(&upper.1).is_positive() && leaves(upper.0, terms).iter().all(is_known);
            let mut opposite = fits.then(|| upper.1.clone())?;
            opposite.scale(&Rational::MINUS_ONE);
            Some((upper, literals.iter().find(|lower| lower.1 == opposite)?))
        })?;
        let (weight, halves) = (coefficient(&upper.1).recip(), [lower, upper]);
        let mut guards = Vec::new();
        for (literal, form) in &literals {
            // Adding a half of the equation cancels the term.
            let (mut form, mut because) = (form.clone(), vec![(*literal, Rational::ONE)]);
            let multiple = coefficient(&form) * &weight;
            if !multiple.is_zero() {
                let half = halves[usize::from(multiple.is_negative())];
                add_multiple(&mut form, &half.1, &multiple.abs());
                because.push((half.0, multiple.abs()));
            }
            guards.extend(self.limit(&form, because));
        }
        let mut value = upper.1.clone();
        value.solve_for(value.monomials.iter().position(|monomial| monomial.0 == term)?);
        let halves = halves.map(|half| (half.0, weight.clone()));
        Some((value, Piece { slope: Number::default(), offset: Number::default(), halves, guards }))
    }
}
