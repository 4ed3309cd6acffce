//! Turns the pins of a variable into a rule for its value.

use hashbrown::HashMap;

use super::pins::{Alternative, Halves, Pin};
use super::{Case, Conjunct, Definition, Rule};
use crate::term::{LinearForm, Node, Relation, Term, Terms};

pub(super) struct Definer<'a> {
    conjuncts: &'a [Conjunct],
    halves: &'a Halves,
    /// For each inequality, the conjuncts other than pins that are it, or a clause with it.
    clauses: HashMap<Term, Vec<usize>>,
}

impl<'a> Definer<'a> {
    pub(super) fn new(
        conjuncts: &'a [Conjunct],
        pins: &[Pin],
        halves: &'a Halves,
        terms: &Terms,
    ) -> Self {
        let mut clauses: HashMap<Term, Vec<usize>> = HashMap::new();
        for (index, &Conjunct { formula, .. }) in conjuncts.iter().enumerate() {
            if pins.binary_search_by_key(&index, |pin| pin.conjunct).is_ok() {
                continue;
            }
            let disjuncts = match terms.node(formula) {
                Node::And(parts) => parts.iter().map(|&part| !part).collect(),
                _ => vec![formula],
            };
            for atom in disjuncts.into_iter().filter(|&d| matches!(terms.node(d), Node::Atom(_))) {
                clauses.entry(atom).or_default().push(index);
            }
        }
        Self { conjuncts, halves, clauses }
    }

    /// Nothing if the pins leave the variable a free choice among values.
    pub(super) fn define(
        &self,
        variable: Term,
        pins: &[&Pin],
        terms: &mut Terms,
    ) -> Option<Definition> {
        let mut conjuncts: Vec<usize> = pins.iter().map(|pin| pin.conjunct).collect();
        let formula = self.conjuncts[conjuncts[0]].formula;
        if let Node::Xor(a, b) = terms.node(formula) {
            let value = if a == variable { b } else { a }.negate_if(!formula.is_negated());
            let cases = vec![Case { guard: Term::TRUE, value }];
            return Some(Definition { cases, rule: Rule::First, conjuncts });
        }
        let mut cases = Vec::new();
        // The clauses that put the variable below each value, and those that put it above.
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for Alternative { equation, allowed, needed } in pins.iter().flat_map(|p| &p.alternatives) {
            let Node::Atom(atom) = terms.node(*equation) else { return None };
            let mut form = LinearForm { constant: -atom.bound, ..terms.flatten(atom.form).ok()? };
            let position = form.monomials.iter().position(|monomial| monomial.0 == variable)?;
            let is_negative = form.monomials[position].1.is_negative();
            let at_most = if is_negative { Relation::AtLeast } else { Relation::AtMost };
            below.push(self.clauses_with(self.halves.get(*equation, at_most, terms)));
            above.push(self.clauses_with(self.halves.get(*equation, at_most.mirrored(), terms)));
            conjuncts.extend(self.clauses_with(self.halves.converse(*equation, terms)));
            form.solve_for(position);
            let value = terms.sum_of(&form);
            // Where a lone pin is not needed, any value does.
            let needed = if pins.len() > 1 { &needed[..] } else { &[] };
            let guard = terms.and(allowed.iter().chain(needed).copied());
            let (guard, _) = terms.substitute(guard, &[(variable, value)]).ok()?;
            cases.push(Case { guard, value });
        }
        let bounds = [(Rule::Least, below), (Rule::Greatest, above)]
            .into_iter()
            .find(|side| cases.len() > 1 && side.1.iter().all(|clauses| !clauses.is_empty()));
        let (rule, clauses) = bounds.unwrap_or((Rule::First, Vec::new()));
        if rule == Rule::First && cases.iter().filter(|case| case.guard == Term::TRUE).count() > 1 {
            return None;
        }
        conjuncts.extend(clauses.into_iter().flatten());
        conjuncts.sort_unstable();
        conjuncts.dedup();
        Some(Definition { cases, rule, conjuncts })
    }

    fn clauses_with(&self, atom: Option<Term>) -> &[usize] {
        atom.and_then(|atom| self.clauses.get(&atom)).map_or(&[], Vec::as_slice)
    }
}
