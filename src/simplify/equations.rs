//! Solves the conjuncts that are linear equations, and substitutes the solutions.

use hashbrown::{HashMap, HashSet};

use super::{Halt, Simplified, conjuncts};
use crate::limits::Limits;
use crate::number::Rational;
use crate::term::{LinearForm, Node, Relation, Term, TermError, Terms};

/// Monomials that one substitution may add to the formula. More leaves fewer variables, but
/// longer forms.
const MOST_GROWTH: usize = 8;

/// Solutions, each over variables that were unsolved when it was found.
#[derive(Default)]
struct Solutions {
    forms: HashMap<Term, LinearForm>,
    order: Vec<Term>,
    /// The variables that occur in solutions. Only short equations are solved for these, so
    /// that no solution grows.
    mentioned: HashSet<Term>,
}

impl Solutions {
    /// Replaces solved variables until none is left.
    fn reduce(&self, form: &mut LinearForm) {
        let mut index = 0;
        while let Some((variable, _)) = form.monomials.get(index) {
            let Some(solution) = self.forms.get(variable) else {
                index += 1;
                continue;
            };
            let factor = form.monomials.swap_remove(index).1;
            form.monomials.extend(solution.monomials.iter().map(|(x, c)| (*x, c * &factor)));
            form.constant.add_product(&solution.constant, &factor);
        }
        form.collect();
    }

    /// Solves `form = 0` for the variable that adds the fewest monomials, if few enough.
    fn solve(&mut self, mut form: LinearForm, uses: &mut [u32]) {
        self.reduce(&mut form);
        let length = form.monomials.len();
        let eligible =
            form.monomials.iter().enumerate().filter_map(|(position, (variable, coefficient))| {
                let others = uses[variable.index()].saturating_sub(1) as usize;
                let growth = (others * length.saturating_sub(2)).saturating_sub(length);
                let is_unit = coefficient.abs().is_one();
                (length <= 2 || growth <= MOST_GROWTH && !self.mentioned.contains(variable))
                    .then_some((growth, !is_unit, others, position))
            });
        let Some((_, _, others, position)) = eligible.min() else { return };
        let variable = form.solve_for(position);
        for (other, _) in &form.monomials {
            self.mentioned.insert(*other);
            uses[other.index()] = uses[other.index()].saturating_add(others as u32);
        }
        self.order.push(variable);
        self.forms.insert(variable, form);
    }

    /// Each solved variable as a term over unsolved ones.
    fn into_terms(mut self, terms: &mut Terms) -> Vec<(Term, Term)> {
        let mut definitions = Vec::new();
        for variable in std::mem::take(&mut self.order).into_iter().rev() {
            let mut form = self.forms[&variable].clone();
            self.reduce(&mut form);
            definitions.push((variable, terms.sum_of(&form)));
            self.forms.insert(variable, form);
        }
        definitions
    }
}

/// A true equation over variables, as `form = 0`.
fn as_equation(conjunct: Term, terms: &Terms) -> Result<Option<LinearForm>, TermError> {
    match terms.node(conjunct) {
        Node::Atom(atom)
            if atom.relation == Relation::Equal
                && !conjunct.is_negated()
                && conjuncts::is_plain(atom.form, terms) =>
        {
            let constant: Rational = -atom.bound;
            Ok(Some(LinearForm { constant, ..terms.flatten(atom.form)? }))
        }
        _ => Ok(None),
    }
}

impl Simplified {
    /// Returns whether any variable was solved.
    pub(super) fn solve_equations(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<bool, Halt> {
        let mut equations = Vec::new();
        for &conjunct in &self.conjuncts {
            equations.extend(as_equation(conjunct, terms)?);
        }
        if equations.is_empty() {
            return Ok(false);
        }
        equations.sort_by_key(|form| form.monomials.len());
        let mut uses = conjuncts::count_uses(&self.conjuncts, terms);
        let mut solutions = Solutions::default();
        for form in equations {
            solutions.solve(form, &mut uses);
            limits.check()?;
        }
        let definitions = solutions.into_terms(terms);
        if definitions.is_empty() {
            return Ok(false);
        }
        let solved = definitions.len() as u64;
        self.substitute(&self.conjuncts.clone(), definitions, terms, limits)?;
        self.counters.solved_variables += solved;
        Ok(true)
    }
}
