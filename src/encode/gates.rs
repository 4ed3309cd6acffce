//! The clauses of the Boolean connectives. An `and` or `or` with one parent gets no variable.

use super::distinct::Deferred;
use super::{Encoder, Target, Task};
use crate::proof::{Origin, Step};
use crate::sat::Lit;
use crate::term::{Node, Relation, Term, Terms};

/// The two inequalities of an equation; nothing for any other term.
fn halves(term: Term, terms: &mut Terms) -> Option<[Term; 2]> {
    let Node::Atom(atom) = terms.node(term) else { return None };
    let (form, bound) =
        (atom.relation == Relation::Equal).then(|| (atom.form, atom.bound.clone()))?;
    Some([Relation::AtMost, Relation::AtLeast].map(|half| terms.atom(form, half, bound.clone())))
}

impl Encoder {
    /// A literal that will imply the formula.
    pub(crate) fn literal(&mut self, formula: Term, target: &mut Target<'_>) -> Lit {
        let entry = self.table.get(formula);
        let direction = usize::from(formula.is_negated());
        let lit = entry.literal.unwrap_or_else(|| self.new_literal(formula.positive(), target));
        if !self.table.get(formula).defined[direction] {
            self.table.edit(formula).defined[direction] = true;
            self.tasks.push(Task::Define(formula));
        }
        lit.negate_if(formula.is_negated())
    }

    fn new_literal(&mut self, formula: Term, target: &mut Target<'_>) -> Lit {
        let (lit, is_leaf) = match target.terms.node(formula) {
            Node::Atom(atom) if atom.relation != Relation::Equal => {
                let (form, relation, bound) = (atom.form, atom.relation, atom.bound.clone());
                let lit = self.new_atom(form, relation, bound, target);
                self.atoms.push((lit, formula));
                (lit, true)
            }
            Node::Variable(_) => {
                self.table.variables.push(formula);
                (target.sat.new_var(false).positive(), true)
            }
            _ => (target.sat.new_var(false).positive(), false),
        };
        target.sat.proof.log(|| Step::Meaning(lit, formula));
        let entry = self.table.edit(formula);
        (entry.literal, entry.defined) = (Some(lit), [is_leaf; 2]);
        lit
    }

    pub(super) fn define(&mut self, formula: Term, target: &mut Target<'_>) {
        let lit = self.literal(formula, target);
        match target.terms.node(formula) {
            Node::Distinct(_) => self.deferred.push(Deferred { gate: lit, formula }),
            _ => self.require(Some(lit), formula, target),
        }
    }

    /// Makes a formula true: where the `premise` is, as a definition, or else as an assertion.
    pub(super) fn require(&mut self, premise: Option<Lit>, formula: Term, target: &mut Target<'_>) {
        let mut conjuncts = vec![formula];
        while let Some(conjunct) = conjuncts.pop() {
            let negated = conjunct.is_negated();
            let origin = match premise {
                Some(_) => Origin::Gate { gate: formula, part: conjunct },
                None => Origin::Conjunct(conjunct),
            };
            if conjunct != formula && self.is_shared(conjunct) {
                self.add_clause(premise, &[conjunct], origin, target);
                continue;
            }
            match target.terms.node(conjunct) {
                Node::True if negated => self.add_clause(premise, &[], origin, target),
                Node::True => {}
                Node::And(arguments) if negated => {
                    let disjuncts: Vec<Term> =
                        arguments.iter().map(|&argument| !argument).collect();
                    self.add_clause(premise, &disjuncts, origin, target);
                }
                // At the top, each conjunct is a task, so that limits are polled between them.
                Node::And(arguments) if premise.is_none() => {
                    for &argument in arguments.iter().rev() {
                        match self.is_shared(argument) {
                            true => conjuncts.push(argument),
                            false => self.tasks.push(Task::Assert(argument)),
                        }
                    }
                }
                Node::And(arguments) => conjuncts.extend(arguments.iter().rev()),
                Node::Xor(a, b) => {
                    let b = b.negate_if(negated);
                    self.add_clause(premise, &[a, b], origin, target);
                    self.add_clause(premise, &[!a, !b], origin, target);
                }
                Node::Ite(condition, then, otherwise) => {
                    self.add_clause(
                        premise,
                        &[!condition, then.negate_if(negated)],
                        origin,
                        target,
                    );
                    self.add_clause(
                        premise,
                        &[condition, otherwise.negate_if(negated)],
                        origin,
                        target,
                    );
                }
                _ => match halves(conjunct, target.terms) {
                    Some([a, b]) if negated => self.add_clause(premise, &[!a, !b], origin, target),
                    Some(both) => both
                        .iter()
                        .for_each(|&half| self.add_clause(premise, &[half], origin, target)),
                    None => self.add_clause(premise, &[conjunct], origin, target),
                },
            }
        }
    }

    fn is_shared(&self, term: Term) -> bool {
        let entry = self.table.get(term);
        entry.uses > 1 || entry.literal.is_some()
    }

    /// Adds the clause `premise → disjuncts`, opening the disjunctions among them.
    pub(super) fn add_clause(
        &mut self,
        premise: Option<Lit>,
        disjuncts: &[Term],
        origin: Origin,
        target: &mut Target<'_>,
    ) {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        self.pending.extend(disjuncts.iter().rev());
        while let Some(disjunct) = self.pending.pop() {
            if disjunct.is_negated() && !self.is_shared(disjunct) {
                if let Node::And(arguments) = target.terms.node(disjunct) {
                    self.pending.extend(arguments.iter().rev().map(|&argument| !argument));
                    continue;
                }
                if let Some([a, b]) = halves(disjunct, target.terms) {
                    self.pending.extend([!a, !b]);
                    continue;
                }
            }
            clause.push(self.literal(disjunct, target));
        }
        match premise {
            Some(premise) => {
                clause.push(!premise);
                target.sat.define_clause(Some(premise), &clause, origin);
            }
            None => {
                target.atoms.note_clause(&clause);
                target.sat.assert_clause(&clause, origin);
            }
        }
        self.clause = clause;
    }
}
