//! Confirms that tables of implications are linear terms over new 0/1 variables.

use hashbrown::{HashMap, HashSet};

use super::Audit;
use super::rewrite::equality;
use crate::certify::model::arguments_first;
use crate::proof::{CertifyError, Table, refuse};
use crate::term::{Node, Relation, Sort, Term, Terms};

impl Audit {
    pub(super) fn linearize(
        &mut self,
        indicators: &HashMap<Term, Term>,
        tables: &[Table],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        let known: Vec<Term> = self.trail.iter().chain(indicators.keys()).copied().collect();
        let mut seen: HashSet<Term> = arguments_first(terms, &known).into_iter().collect();
        for (&switch, &indicator) in indicators {
            let is_new = seen.insert(indicator)
                && matches!(terms.node(indicator), Node::Variable(_))
                && (terms.sort(switch), terms.sort(indicator)) == (Sort::Bool, Sort::Real);
            if !is_new || switch.is_negated() || indicator.is_negated() {
                return refuse("preprocessing gives a switch an indicator that is not new");
            }
            let mut atom = |relation, bound: i64| terms.atom(indicator, relation, bound.into());
            let (off, on) = (atom(Relation::AtMost, 0), atom(Relation::AtLeast, 1));
            let range = [atom(Relation::AtLeast, 0), atom(Relation::AtMost, 1)];
            for formula in range.into_iter().chain([terms.or([off, on]), terms.iff(switch, on)]) {
                self.learn(formula, terms);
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
        self.learn(equation, terms);
        Ok(())
    }
}
