//! How a proof spells the solver's terms.
//!
//! `form ≥ c` is `(<= c form)`, so that the halves of an equation are those of `la_disequality`. A
//! conjunction that is first met negated is an `or`, and an `xor` is then an `=`.

use super::Prover;
use crate::alethe::expr::{Expr, Head};
use crate::number::Rational;
use crate::term::{Node, Operator, Relation, Term};

impl Prover<'_> {
    pub(super) fn spell(&mut self, term: Term) -> Expr {
        if let Some(expr) = self.spelling(term) {
            return expr;
        }
        self.spellings.resize(self.terms.len(), None);
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            if self.spelling(next).is_some() {
                pending.pop();
                continue;
            }
            let is_or = next.is_negated() && matches!(self.terms.node(next), Node::And(_));
            let waiting = pending.len();
            let arguments = self.terms.arguments(next).iter().chain(self.switches.get(&next));
            let missing = arguments.filter(|&&argument| self.spelling(argument).is_none());
            pending.extend(missing.map(|argument| argument.negate_if(is_or)));
            if pending.len() == waiting {
                self.spellings[next.index()] = Some(self.spell_node(next));
            }
        }
        self.spelled(term)
    }

    /// The condition and the branches of a real `ite`, in the order in which they are spelled.
    /// The condition has no `not`, which is the form that `ite_simplify` leads to.
    pub(super) fn ite_parts(&mut self, ite: Term) -> Option<[Term; 3]> {
        let Node::Ite(condition, then, otherwise) = self.terms.node(ite) else { return None };
        Some(match self.spell(condition).is_negated() {
            false => [condition, then, otherwise],
            true => [!condition, otherwise, then],
        })
    }

    pub(super) fn number(&mut self, value: Rational) -> Expr {
        self.exprs.intern(Head::Number(self.terms.constant(value)), &[])
    }

    pub(super) fn value_of(&self, number: Expr) -> Option<Rational> {
        let Head::Number(constant) = self.exprs.head(number) else { return None };
        self.terms.as_constant(constant).cloned()
    }

    fn spelling(&self, term: Term) -> Option<Expr> {
        Some((*self.spellings.get(term.index())?)?.negate_if(term.is_negated()))
    }

    fn spelled(&self, term: Term) -> Expr {
        self.spelling(term).expect("arguments are spelled first")
    }

    /// The expression for a term without its negation, once its arguments have theirs.
    fn spell_node(&mut self, term: Term) -> Expr {
        let negated = term.is_negated();
        match self.terms.node(term) {
            Node::True => Expr::TRUE,
            Node::Variable(_) => match self.switches.get(&term) {
                Some(&switch) => {
                    let [on, off] = [Rational::ONE, Rational::ZERO].map(|value| self.number(value));
                    self.exprs.apply(Operator::Ite, &[self.spelled(switch), on, off])
                }
                None => {
                    self.exprs.intern(Head::Variable(term.positive(), self.terms.sort(term)), &[])
                }
            },
            Node::And(parts) => {
                let parts = parts.iter().map(|part| self.spelled(part.negate_if(negated)));
                let operator = if negated { Operator::Or } else { Operator::And };
                self.exprs.apply(operator, &parts.collect::<Vec<_>>()).negate_if(negated)
            }
            Node::Xor(a, b) => {
                let operator = if negated { Operator::Equal } else { Operator::Xor };
                self.exprs.apply(operator, &[self.spelled(a), self.spelled(b)]).negate_if(negated)
            }
            Node::Ite(..) => {
                let parts = self.ite_parts(term).expect("it is an ite");
                self.exprs.apply(Operator::Ite, &parts.map(|part| self.spelled(part)))
            }
            Node::Atom(atom) => {
                let (form, relation) = (self.spelled(atom.form), atom.relation);
                let bound = self.number(atom.bound.clone());
                match relation {
                    Relation::AtMost => self.exprs.at_most(form, bound),
                    Relation::AtLeast => self.exprs.at_most(bound, form),
                    Relation::Equal => self.exprs.equal(form, bound),
                }
            }
            Node::Sum(sum) => {
                let constant = sum.constant.clone();
                let monomials = sum.monomials().map(|(leaf, by)| (self.spelled(leaf), by.clone()));
                self.spell_sum(monomials.collect(), constant)
            }
            Node::Apply(..) => unreachable!("nonlinear terms have no refutation"),
            Node::Distinct(_) => unreachable!("under proofs, it is written pair by pair"),
        }
    }

    fn spell_sum(&mut self, monomials: Vec<(Expr, Rational)>, constant: Rational) -> Expr {
        let mut summands = Vec::with_capacity(monomials.len() + 1);
        for (leaf, coefficient) in monomials {
            summands.push(if coefficient.is_one() {
                leaf
            } else {
                let coefficient = self.number(coefficient);
                self.exprs.apply(Operator::Multiply, &[coefficient, leaf])
            });
        }
        if summands.is_empty() || !constant.is_zero() {
            summands.push(self.number(constant));
        }
        match summands[..] {
            [only] => only,
            _ => self.exprs.apply(Operator::Add, &summands),
        }
    }
}
