//! Bound propagation through the definitions of short forms.
//!
//! A definition is an equation `Σ aᵢxᵢ - form = 0`. Where all its columns but one are bounded on
//! the right side, that one is too, which may decide some of its atoms. Floating point finds the
//! candidates, and exact arithmetic confirms each.

use super::bounds::Bounds;
use super::worklist::Worklist;
use crate::index::{Id, IdVec};
use crate::number::{DeltaRational, Rational};
use crate::sat::{Lemma, Lit, Trail, Var};
use crate::theory::{Atoms, Column, Mark, Side};

/// Longer forms imply little, and cost more to look at.
const LONGEST_FORM: usize = 3;

/// Candidates may miss by this share of the magnitudes summed.
const TOLERANCE: f64 = 1e-12;

/// Why a literal was propagated: the form, and where its premises start.
#[derive(Clone, Copy, Default)]
struct Cause {
    form: Column,
    premises: u32,
}

#[derive(Default)]
pub(super) struct Propagator {
    /// The equation of each short form, the form itself last.
    equations: IdVec<Column, Vec<(Column, f64)>>,
    /// The short forms in whose equations each column occurs.
    forms: IdVec<Column, Vec<Column>>,
    /// Each column's atoms in rising order of their bounds.
    ladders: IdVec<Column, Vec<(f64, Var)>>,
    known_vars: usize,
    /// Columns with a new bound.
    pub(super) tightened: Worklist,
    due: Worklist,
    causes: IdVec<Lit, Cause>,
    /// The literals of each propagation's lemma, in the order of the equation.
    premises: Vec<Lit>,
    /// The number of asserted literals, and of premises, before each round.
    rounds: Vec<(usize, usize)>,
}

impl Propagator {
    pub(super) fn prepare(&mut self, atoms: &Atoms) {
        let mark = atoms.mark();
        let first = self.equations.len();
        self.resize(mark);
        for form in (first..mark.columns).map(Column::from_index) {
            let definition = atoms.definition(form);
            if (1..=LONGEST_FORM).contains(&definition.len()) {
                let monomials = definition.iter().map(|(x, c)| (*x, c.to_f64()));
                self.equations[form] = monomials.chain([(form, -1.0)]).collect();
                self.equations[form].iter().for_each(|&(column, _)| self.forms[column].push(form));
            }
        }
        for var in
            (std::mem::replace(&mut self.known_vars, mark.vars)..mark.vars).map(Var::from_index)
        {
            if let Some(column) = atoms
                .column_of(var)
                .filter(|&column| !self.forms[column].is_empty() || atoms.is_variable(column))
            {
                self.ladders[column].push((atoms.bound(var.positive()).value.real.to_f64(), var));
                self.due.insert(column);
            }
        }
        while let Some(column) = self.due.pop() {
            self.ladders[column].sort_by_key(|rung| atoms.bound(rung.1.positive()).value);
        }
    }

    pub(super) fn forget(&mut self, atoms: &Atoms, mark: Mark) {
        for form in (mark.columns..self.equations.len()).map(Column::from_index) {
            self.equations[form].iter().for_each(|&(column, _)| drop(self.forms[column].pop()));
        }
        for var in (mark.vars..self.known_vars).map(Var::from_index) {
            atoms.column_of(var).into_iter().for_each(|column| self.due.insert(column));
        }
        while let Some(column) = self.due.pop() {
            self.ladders[column].retain(|rung| rung.1.index() < mark.vars);
        }
        self.known_vars = self.known_vars.min(mark.vars);
        self.resize(Mark { columns: mark.columns.min(self.equations.len()), ..mark });
    }

    fn resize(&mut self, mark: Mark) {
        self.equations.resize_with(mark.columns, Vec::new);
        self.forms.resize_with(mark.columns, Vec::new);
        self.ladders.resize_with(mark.columns, Vec::new);
        self.tightened.resize(mark.columns);
        self.due.resize(mark.columns);
        self.causes.resize(2 * mark.vars, Cause::default());
    }

    pub(super) fn backtrack(&mut self, kept: usize) {
        while self.tightened.pop().is_some() {}
        while let Some((_, premises)) = self.rounds.pop_if(|round| round.0 > kept) {
            self.premises.truncate(premises);
        }
    }

    pub(super) fn propagate(
        &mut self,
        atoms: &Atoms,
        bounds: &Bounds,
        trail: &Trail,
        implied: &mut Vec<Lit>,
    ) {
        while let Some(column) = self.tightened.pop() {
            self.forms[column].iter().for_each(|&form| self.due.insert(form));
        }
        let premises = self.premises.len();
        while let Some(form) = self.due.pop() {
            for side in [Side::Lower, Side::Upper] {
                self.propagate_form(form, side, atoms, bounds, trail, implied);
            }
        }
        if self.premises.len() > premises {
            self.rounds.push((bounds.asserted(), premises));
        }
    }

    /// Bounds each product `aᵢxᵢ` on `side`, and so the product left out on the other.
    #[inline]
    fn propagate_form(
        &mut self,
        form: Column,
        side: Side,
        atoms: &Atoms,
        bounds: &Bounds,
        trail: &Trail,
        implied: &mut Vec<Lit>,
    ) {
        let equation = &self.equations[form];
        let bound_of = |(column, coefficient): (Column, f64)| {
            bounds.get(column, side.flip_if(coefficient < 0.0))
        };
        let (mut total, mut magnitude, mut unbounded) = (0.0, 0.0, None);
        for (position, &entry) in equation.iter().enumerate() {
            match bound_of(entry) {
                Some(lit) => {
                    let product = entry.1 * bounds.approximate(lit);
                    (total, magnitude) = (total + product, magnitude + product.abs());
                }
                None if unbounded.replace(position).is_some() => return,
                None => {}
            }
        }
        for position in unbounded.map_or(0..equation.len(), |only| only..only + 1) {
            let (column, coefficient) = equation[position];
            let own = bound_of(equation[position]).map_or(0.0, |lit| bounds.approximate(lit));
            let (limit, slack) =
                (own - total / coefficient, TOLERANCE * magnitude / coefficient.abs());
            let is_upper = side.flip_if(coefficient > 0.0) == Side::Upper;
            let ladder = &self.ladders[column];
            // The tightest atom that may be implied, and the next, which differs in strictness
            // if the first just fails.
            let start = match is_upper {
                true => ladder.partition_point(|rung| rung.0 < limit - slack),
                false => ladder.partition_point(|rung| rung.0 <= limit + slack).wrapping_sub(1),
            };
            for index in [start, start.wrapping_add_signed(if is_upper { 1 } else { -1 })] {
                let Some(&(_, var)) = ladder.get(index) else { break };
                let lit = var.with_value(is_upper);
                if trail.is_true(lit) {
                    break;
                }
                if trail.is_false(lit) {
                    continue;
                }
                let first = self.premises.len();
                let premise =
                    |(at, &entry)| if at == position { Some(!lit) } else { bound_of(entry) };
                self.premises.extend(equation.iter().enumerate().filter_map(premise));
                if is_contradiction(&self.premises[first..], form, side, atoms) {
                    self.causes[lit] = Cause { form, premises: first as u32 };
                    implied.push(lit);
                    break;
                }
                self.premises.truncate(first);
            }
        }
    }

    pub(super) fn explain(
        &self,
        implied: Lit,
        atoms: &Atoms,
        with_weights: bool,
        lemma: &mut Lemma,
    ) {
        let Cause { form, premises } = self.causes[implied];
        lemma.clear();
        lemma.literals.extend(&self.premises[premises as usize..][..self.equations[form].len()]);
        let own =
            lemma.literals.iter().position(|&lit| lit == !implied).expect("it was propagated");
        lemma.literals.swap(0, own);
        if with_weights {
            lemma
                .weights
                .extend(atoms.definition(form).iter().map(|(_, c)| c.abs()).chain([Rational::ONE]));
            lemma.weights.swap(0, own);
        }
    }
}

/// Whether bounds on `side` of all the products in a form's equation keep their sum from zero.
fn is_contradiction(premises: &[Lit], form: Column, side: Side, atoms: &Atoms) -> bool {
    let mut total = -atoms.bound(premises[premises.len() - 1]).value;
    for (&lit, (_, coefficient)) in premises.iter().zip(atoms.definition(form)) {
        total.add_product(coefficient, atoms.bound(lit).value);
    }
    match side {
        Side::Lower => total > DeltaRational::ZERO,
        Side::Upper => total < DeltaRational::ZERO,
    }
}
