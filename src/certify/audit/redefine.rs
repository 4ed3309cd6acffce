//! Confirms the inferences that turn a model into another: by giving variables new values where
//! they do not matter, and by giving values to new variables.

use hashbrown::{HashMap, HashSet};

use super::rewrite::equality;
use super::{Audit, CertifyError, Guarded, Table, refuse};
use crate::certify::model::arguments_first;
use crate::term::{Node, Relation, Sort, Term, Terms};

impl Audit<'_> {
    /// Take a model, and give each variable its value. A variable changes only if its condition is
    /// false, and a conjunction with that condition in it then stays false.
    pub(super) fn unguard(
        &mut self,
        formulas: &[Term],
        solutions: &[Guarded],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        self.require(formulas)?;
        // The nodes that may change, each with conditions under which it does not.
        let mut unless = HashMap::<Term, Vec<Term>>::new();
        let (mut equations, mut steady) = (Vec::new(), formulas.to_vec());
        for &Guarded { condition, variable, value } in solutions {
            let equation = equality(variable, value, terms)?;
            self.require(&[terms.implies(condition, equation)])?;
            if !matches!(terms.node(variable), Node::Variable(_))
                || unless.insert(variable.positive(), vec![condition]).is_some()
            {
                return refuse("preprocessing solves for what is no free variable");
            }
            equations.push(equation);
            steady.push(value);
            self.poll(1)?;
        }
        for node in arguments_first(terms, &steady) {
            let arguments = terms.arguments(node);
            let changing = arguments.iter().filter_map(|argument| unless.get(&argument.positive()));
            let mut conditions: Vec<Term> = changing.flatten().copied().collect();
            self.poll(1 + arguments.len() + conditions.len())?;
            if let Node::And(_) = terms.node(node) {
                conditions.retain(|condition| {
                    unless.contains_key(&condition.positive())
                        || arguments.binary_search(condition).is_err()
                });
            }
            if !conditions.is_empty() {
                conditions.sort_unstable();
                conditions.dedup();
                unless.insert(node, conditions);
            }
        }
        if steady.iter().any(|term| unless.contains_key(&term.positive())) {
            return refuse("preprocessing changes a variable where it matters");
        }
        self.forget(1);
        formulas.iter().chain(&equations).try_for_each(|&formula| self.learn(formula, terms))
    }

    pub(super) fn linearize(
        &mut self,
        indicators: &HashMap<Term, Term>,
        tables: &[Table],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        // A term is younger than its arguments, so it occurs in no older one.
        let youngest = self.trail.iter().chain(indicators.keys()).map(|term| term.index()).max();
        let mut seen = HashSet::new();
        for (&switch, &indicator) in indicators {
            let is_new = Some(indicator.index()) > youngest && seen.insert(indicator.index());
            let is_variable = |term: Term, sort| {
                matches!(terms.node(term), Node::Variable(_))
                    && terms.sort(term) == sort
                    && !term.is_negated()
            };
            if !is_new || !is_variable(indicator, Sort::Real) || !is_variable(switch, Sort::Bool) {
                return refuse("preprocessing gives a switch an indicator that is not new");
            }
            let mut atom = |relation, bound: i64| terms.atom(indicator, relation, bound.into());
            let (off, on) = (atom(Relation::AtMost, 0), atom(Relation::AtLeast, 1));
            let range = [atom(Relation::AtLeast, 0), atom(Relation::AtMost, 1)];
            for formula in range.into_iter().chain([terms.or([off, on]), terms.iff(switch, on)]) {
                self.learn(formula, terms)?;
            }
        }
        tables.iter().try_for_each(|table| self.confirm_table(table, indicators, terms))
    }

    /// Under each assignment of the switches, the equation must be what a known line says.
    fn confirm_table(
        &mut self,
        Table { variable, value, switches, lines }: &Table,
        indicators: &HashMap<Term, Term>,
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        self.require(lines)?;
        if !lines.len().is_power_of_two() || lines.len().ilog2() as usize != switches.len() {
            return refuse("preprocessing uses a table that is not complete");
        }
        let equation = equality(*variable, *value, terms)?;
        for (case, &line) in lines.iter().enumerate() {
            let mut assignment = Vec::new();
            for (bit, switch) in switches.iter().enumerate() {
                let Some(&indicator) = indicators.get(switch) else {
                    return refuse("preprocessing uses a switch without an indicator");
                };
                let is_on = case >> bit & 1 == 1;
                let number = terms.constant(i64::from(is_on).into());
                assignment.extend([(*switch, is_on.into()), (indicator, number)]);
            }
            let (said, visited) = terms.substitute(line, &assignment)?;
            if said != terms.substitute(equation, &assignment)?.0 {
                return refuse("preprocessing misreads a table");
            }
            self.poll(1 + visited)?;
        }
        self.learn(equation, terms)
    }
}
