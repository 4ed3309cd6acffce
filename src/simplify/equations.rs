//! Solves the conjuncts that are linear equations, and substitutes the solutions.

use hashbrown::{HashMap, HashSet};

use super::batch::{Batch, Frozen};
use super::conjuncts;
use super::pace::{Pace, PassError, words};
use super::removals::Definition;
use crate::number::Rational;
use crate::proof::{Deduction, Inference};
use crate::term::{Comparison, LinearForm, Node, Relation, Term, TermError, Terms};

/// Monomials that one substitution may add to the formula. More leaves fewer variables, but
/// longer forms.
const MOST_GROWTH: usize = 8;

/// Machine words by which a solution of three or more variables may be longer than its equation
/// would be with short coefficients. Along a chain, each solution holds all the inputs before it,
/// with ever longer coefficients.
const MOST_EXTRA_WORDS: usize = 64;

/// A walk along a chain of solutions may be too long to finish, so it is charged in such parts.
const WORK_BETWEEN_CHARGES: usize = 1 << 12;

/// Multiples of equations, each of which is read as `form - bound = 0`.
type Premises = Vec<(Term, Rational)>;

/// Solutions, each over variables that were unsolved when it was found.
#[derive(Default)]
struct Solutions {
    forms: HashMap<Term, LinearForm>,
    order: Vec<Term>,
    /// The variables that occur in solutions. Only short equations are solved for these, so
    /// that no solution grows.
    mentioned: HashSet<Term>,
    /// If a proof is kept: each solved variable minus its solution, as a multiple of an equation.
    equations: HashMap<Term, (Term, Rational)>,
    proof: Option<Vec<Inference>>,
    /// Whether only equations of one or two variables are solved. In an integer program, a longer
    /// substitution would hide the rows that cutting planes are made from.
    keeps_rows: bool,
}

impl Solutions {
    /// Replaces solved variables until none is left. Returns what that has added to the form.
    fn reduce(&self, form: &mut LinearForm, pace: &mut Pace<'_>) -> Result<Premises, PassError> {
        let (mut index, mut work, mut added) = (0, 0, Premises::new());
        while let Some((variable, _)) = form.monomials.get(index) {
            let Some(solution) = self.forms.get(variable) else {
                index += 1;
                continue;
            };
            let (variable, factor) = form.monomials.swap_remove(index);
            form.monomials.extend(solution.monomials.iter().map(|(x, c)| (*x, c * &factor)));
            form.constant.add_product(&solution.constant, &factor);
            if let Some((equation, multiple)) = self.equations.get(&variable) {
                added.push((*equation, -(multiple * &factor)));
            }
            work += words(solution) * (1 + factor.bits() / 64) + form.constant.bits() / 64;
            if work >= WORK_BETWEEN_CHARGES {
                pace.spend(std::mem::take(&mut work))?;
            }
        }
        form.collect();
        pace.spend(work + form.monomials.len())?;
        Ok(added)
    }

    /// Solves the equation for the variable that adds the fewest monomials, if few enough.
    fn solve(
        &mut self,
        (equation, mut form): (Term, LinearForm),
        uses: &mut [u32],
        frozen: &Frozen,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<(), PassError> {
        let written = form.monomials.len();
        let mut premises = self.reduce(&mut form, pace)?;
        let length = form.monomials.len();
        let is_heavy = words(&form) > written.min(length) + MOST_EXTRA_WORDS;
        if length > 2 && (self.keeps_rows || is_heavy) {
            return Ok(());
        }
        let eligible =
            form.monomials.iter().enumerate().filter_map(|(position, (variable, coefficient))| {
                let others = uses[variable.index()].saturating_sub(1) as usize;
                let growth = (others * length.saturating_sub(2)).saturating_sub(length);
                let is_unit = coefficient.abs().is_one();
                let is_cheap =
                    length <= 2 || growth <= MOST_GROWTH && !self.mentioned.contains(variable);
                (is_cheap && !frozen.contains(*variable))
                    .then_some((growth, !is_unit, others, position))
            });
        let Some((_, _, others, position)) = eligible.min() else { return Ok(()) };
        if self.proof.is_some() {
            premises.push((equation, Rational::ONE));
            premises.iter_mut().for_each(|premise| premise.1 /= &form.monomials[position].1);
        }
        let variable = form.solve_for(position);
        for (other, _) in &form.monomials {
            self.mentioned.insert(*other);
            uses[other.index()] = uses[other.index()].saturating_add(others as u32);
        }
        self.order.push(variable);
        self.define(variable, form, premises, terms);
        Ok(())
    }

    /// Takes a solution. If a proof is kept, the premises add up to the variable minus it.
    fn define(
        &mut self,
        variable: Term,
        solution: LinearForm,
        mut premises: Premises,
        terms: &mut Terms,
    ) {
        if let Some(proof) = &mut self.proof {
            let mut difference = solution.clone();
            difference.scale(&Rational::MINUS_ONE);
            difference.monomials.push((variable, Rational::ONE));
            difference.collect();
            let multiple = difference.divisor();
            premises.iter_mut().for_each(|premise| premise.1 /= &multiple);
            let conclusion = terms.compare_with_zero(&mut difference, Comparison::Equal);
            proof.push(Inference::Deduce(Deduction { premises, conclusion }));
            self.equations.insert(variable, (conclusion, multiple));
        }
        self.forms.insert(variable, solution);
    }

    /// Each solved variable as a term over unsolved ones.
    fn finish(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<Vec<Definition>, PassError> {
        let mut definitions = Vec::new();
        for variable in std::mem::take(&mut self.order).into_iter().rev() {
            let mut form = self.forms.remove(&variable).unwrap_or_default();
            let mut premises = self.reduce(&mut form, pace)?;
            premises.iter_mut().for_each(|premise| premise.1 = -&premise.1);
            premises.extend(self.equations.get(&variable).cloned());
            definitions.push(Definition::new(variable, terms.sum_of(&form)));
            pace.spend(words(&form))?;
            self.define(variable, form, premises, terms);
        }
        Ok(definitions)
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
            Ok(Some(LinearForm { constant: -atom.bound, ..terms.flatten(atom.form)? }))
        }
        _ => Ok(None),
    }
}

impl Batch {
    /// Returns whether any variable was solved.
    pub(super) fn solve_equations(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let mut equations = Vec::new();
        for &conjunct in &self.conjuncts {
            if let Some(form) = as_equation(conjunct, terms)? {
                pace.spend(form.monomials.len())?;
                equations.push((conjunct, form));
            }
        }
        if equations.is_empty() {
            return Ok(false);
        }
        equations.sort_by_key(|equation| equation.1.monomials.len());
        let mut uses = conjuncts::count_uses(&self.conjuncts, terms);
        let mut solutions = Solutions {
            proof: self.proof.as_ref().map(|_| Vec::new()),
            keeps_rows: self.counters.linearized_switches > 0,
            ..Solutions::default()
        };
        for equation in equations {
            solutions.solve(equation, &mut uses, &self.frozen, terms, pace)?;
        }
        let definitions = solutions.finish(terms, pace)?;
        if definitions.is_empty() {
            return Ok(false);
        }
        solutions.proof.into_iter().flatten().for_each(|inference| self.record(|| inference));
        let solved = definitions.len() as u64;
        self.substitute(&self.conjuncts.clone(), definitions, terms, pace)?;
        self.counters.solved_variables += solved;
        Ok(true)
    }
}
