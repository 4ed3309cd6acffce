//! Proves what is said of a real `ite` by the cases of its condition: atoms that it was lifted
//! out of, the bounds of an `ite` of constants, and the encoder's clauses for its branches.

use hashbrown::{HashMap, HashSet};

use super::comparisons::{Comparand, Equation};
use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::StepId;
use crate::number::Rational;
use crate::proof::Path;
use crate::term::{LinearForm, Node, Term};

impl Prover<'_> {
    /// `ite = branch`, as the definitions of the `ite` spell it.
    pub(super) fn branch_equation(&mut self, ite: Term, branch: Term) -> Equation {
        let (left, right) = (self.spell(ite), self.spell(branch));
        let expr = self.exprs.equal(left, right);
        Equation { expr, leaf: ite, value: branch, multiple: Rational::ONE }
    }

    /// Proves that a literal implies what it became when the last of these nodes was lifted out of
    /// it. The others are the `ite`s and branches below that one, oldest first.
    pub(super) fn prove_lifted(
        &mut self,
        literal: Term,
        nodes: &[Term],
    ) -> Result<StepId, ProofError> {
        const GAP: ProofError = ProofError::Gap("an ite is lifted out of what does not have it");
        let (Node::Atom(atom), Some(&outer)) = (self.terms.node(literal), nodes.last()) else {
            return Err(GAP);
        };
        let (form, negated) = (atom.form, literal.is_negated());
        // For each node: the atom with it in place of the last, what that is lifted to, and why.
        let mut done: HashMap<Term, (Term, Term, Option<StepId>)> = HashMap::new();
        for &node in nodes {
            let replaced = |leaf| if leaf == outer { node } else { leaf };
            let form = if form == outer { node } else { self.terms.rebuild(form, replaced)? };
            let atom = self.terms.rebuild(literal, |_| form)?;
            let Node::Ite(condition, then, otherwise) = self.terms.node(node) else {
                done.insert(node, (atom, atom, None));
                continue;
            };
            let branches = [then, otherwise].map(|branch| (branch, done[&branch]));
            let lifted = self.terms.ite(condition, branches[0].1.1, branches[1].1.1);
            let (ite, spelled) = (self.spell(node), self.spell(atom));
            self.offer_definitions(ite);
            self.offer_gate(lifted);
            for (branch, (specialised, _, lemma)) in branches {
                let equation = self.branch_equation(node, branch);
                let before = self.substituted(spelled, self.form_of(atom)?, &[equation])?;
                let after = self.comparand(specialised);
                self.offer_conflicts([Some(&before), after.as_ref()].into_iter().flatten());
                lemma.into_iter().for_each(|lemma| self.offer_step(lemma));
            }
            let goal = [!atom, lifted].map(|formula| self.spell(formula.negate_if(negated)));
            let splits =
                [condition, branches[0].1.0, branches[1].1.0].map(|split| self.spell(split));
            done.insert(node, (atom, lifted, Some(self.conclude(&goal, &splits)?)));
        }
        done[&outer].2.ok_or(GAP)
    }

    /// Proves a clause from what an `ite` of two constants makes of atoms that bound it.
    pub(super) fn prove_by_values(
        &mut self,
        term: Term,
        atoms: &[Term],
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let ite = self.spell(term);
        let &[condition, then, otherwise] = self.exprs.arguments(ite) else {
            return Err(ProofError::Gap("a term is no ite"));
        };
        self.offer_definitions(ite);
        let mut comparands: Vec<_> =
            atoms.iter().filter_map(|&atom| self.comparand(atom)).collect();
        for branch in [then, otherwise] {
            let value = self.value_of(branch).ok_or(ProofError::Gap("a branch is no constant"))?;
            let form = LinearForm { monomials: vec![(term, Rational::ONE)], constant: -value };
            comparands.push(Comparand::new(self.exprs.equal(ite, branch), form, Vec::new()));
        }
        self.offer_conflicts(&comparands);
        self.conclude(goal, &[condition])
    }

    /// Proves that where the condition of a path holds, so does a half of its equation.
    pub(super) fn prove_branch(
        &mut self,
        Path { ite: outer, condition: path, value: branch }: Path,
        literals: &[Term],
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let half = literals.iter().copied().find(|&literal| literal != !path).unwrap_or(!path);
        let (mut conditions, mut pending) = (HashSet::new(), vec![path]);
        while let Some(part) = pending.pop() {
            if conditions.insert(part) && self.is_conjunction(part) {
                self.offer_gate(part);
                pending.extend(self.terms.arguments(part));
            }
        }
        let (multiple, mut equations) = (self.coefficient(half, outer)?, Vec::new());
        let mut node = outer;
        while let Node::Ite(condition, then, otherwise) = self.terms.node(node)
            && node != branch
        {
            let next = if conditions.contains(&condition) { then } else { otherwise };
            let ite = self.spell(node);
            self.offer_definitions(ite);
            equations.push((self.branch_equation(node, next).expr, -&multiple));
            node = next;
        }
        if node == branch {
            let half = Comparand::new(self.spell(half), LinearForm::default(), equations);
            self.offer_conflicts([&half]);
        }
        self.conclude(goal, &[])
    }
}
