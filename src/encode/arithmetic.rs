//! Columns for real terms, and variables of the SAT core for bounds on them.

use super::{Encoder, Target, Task};
use crate::number::Rational;
use crate::sat::Lit;
use crate::term::{Comparison, Node, Relation, Term, TermError};
use crate::theory::Column;

/// The depth in a nest of `ite` from which each path gets a variable. Above it, clauses spell their
/// paths out, which propagates faster but takes space that is quadratic in the depth.
const LONGEST_OPEN_PATH: u32 = 128;

/// An `ite` at or below `choice`, and the condition under which it gives `choice` its value.
#[derive(Clone, Copy)]
pub(super) struct Branching {
    choice: Term,
    node: Term,
    path: Term,
    depth: u32,
}

impl Encoder {
    /// The literal for `form <= bound` or `form >= bound`.
    pub(super) fn new_atom(
        &mut self,
        form: Term,
        relation: Relation,
        bound: Rational,
        target: &mut Target<'_>,
    ) -> Lit {
        let column = self.column(form, target);
        let var = target.sat.new_var(true);
        // `form >= bound` is the negation of `form < bound`.
        let strict = relation == Relation::AtLeast;
        target.atoms.add_atom(var, column, bound, strict);
        self.ladders.add(column, var);
        var.with_value(!strict)
    }

    fn column(&mut self, form: Term, target: &mut Target<'_>) -> Column {
        if let Some(column) = self.table.get(form).column {
            return column;
        }
        let Node::Sum(sum) = target.terms.node(form) else { return self.leaf_column(form, target) };
        let (leaves, coefficients) = (sum.terms.to_vec(), sum.coefficients.to_vec());
        let columns: Vec<_> = leaves.iter().map(|&leaf| self.leaf_column(leaf, target)).collect();
        let column = target.atoms.add_slack(columns.into_iter().zip(coefficients));
        *self.table.edit(form).column.insert(column)
    }

    fn leaf_column(&mut self, leaf: Term, target: &mut Target<'_>) -> Column {
        self.table.get(leaf).column.unwrap_or_else(|| {
            match target.terms.node(leaf) {
                Node::Variable(_) => self.table.variables.push(leaf),
                Node::Ite(..) => self.tasks.push(Task::DefineChoice(Branching {
                    choice: leaf,
                    node: leaf,
                    path: Term::TRUE,
                    depth: 0,
                })),
                other => unreachable!("{other:?} is refused before it is asserted"),
            }
            *self.table.edit(leaf).column.insert(target.atoms.add_variable())
        })
    }

    /// A real `ite` is a variable that equals one branch or the other. An `ite` that is only a
    /// branch of another gets no variable: `choice` equals its branches where `path` holds.
    pub(super) fn define_choice(
        &mut self,
        Branching { choice, node, path, depth }: Branching,
        target: &mut Target<'_>,
    ) -> Result<(), TermError> {
        let Node::Ite(condition, then, otherwise) = target.terms.node(node) else { return Ok(()) };
        if depth >= LONGEST_OPEN_PATH {
            self.literal(!path, target);
        }
        for (condition, branch) in [(condition, then), (!condition, otherwise)] {
            let path = target.terms.and([path, condition]);
            let entry = self.table.get(branch);
            if matches!(target.terms.node(branch), Node::Ite(..))
                && entry.uses < 2
                && entry.column.is_none()
            {
                let below = Branching { choice, node: branch, path, depth: depth + 1 };
                self.tasks.push(Task::DefineChoice(below));
                continue;
            }
            for comparison in [Comparison::AtMost, Comparison::AtLeast] {
                let half = target.terms.compare(choice, comparison, branch)?;
                let clause = [self.literal(!path, target), self.literal(half, target)];
                target.sat.define_clause(None, &clause);
            }
        }
        if node == choice {
            self.bound_choice(choice, [then, otherwise], target);
        }
        Ok(())
    }

    /// A choice between constants lies between them, also before its condition has a value.
    fn bound_choice(&mut self, choice: Term, branches: [Term; 2], target: &mut Target<'_>) {
        if let [Some(a), Some(b)] = branches.map(|branch| target.terms.as_constant(branch).cloned())
        {
            let (least, most) = if a < b { (a, b) } else { (b, a) };
            for (relation, bound) in [(Relation::AtLeast, least), (Relation::AtMost, most)] {
                let atom = target.terms.atom(choice, relation, bound);
                let lit = self.literal(atom, target);
                target.sat.define_clause(None, &[lit]);
            }
        }
    }
}
