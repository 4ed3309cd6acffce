//! Columns for real terms, and variables of the SAT core for bounds on them.

use super::{Encoder, Target, Task};
use crate::number::Rational;
use crate::proof::{Origin, Path, Step};
use crate::sat::Lit;
use crate::term::{Comparison, Node, Relation, Term, TermError};
use crate::theory::Column;

/// The depth in a nest of `ite` from which each path gets a variable. Above it, clauses spell their
/// paths out, which propagates faster but takes space that is quadratic in the depth.
const LONGEST_OPEN_PATH: u32 = 128;

/// A path that ends at an `ite`, and how many it has passed.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    path: Path,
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
        self.bound_axioms.add(column, var);
        var.with_value(!strict)
    }

    /// The column of a form that no atom need mention. [`Encoder::run`] defines its `ite`s.
    pub(crate) fn objective(&mut self, form: Term, target: &mut Target<'_>) -> Column {
        self.uncounted.push(form);
        self.column(form, target)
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
                Node::Ite(..) => {
                    let path = Path { ite: leaf, condition: Term::TRUE, value: leaf };
                    self.tasks.push(Task::DefineIte(Fork { path, depth: 0 }));
                }
                other => unreachable!("{other:?} is refused before it is asserted"),
            }
            *self.table.edit(leaf).column.insert(target.atoms.add_variable())
        })
    }

    /// A real `ite` is a variable that equals one branch or the other. An `ite` that is only a
    /// branch of another gets no variable: the outer one equals its branches along longer paths.
    pub(super) fn define_ite(
        &mut self,
        Fork { path, depth }: Fork,
        target: &mut Target<'_>,
    ) -> Result<(), TermError> {
        let Node::Ite(test, then, otherwise) = target.terms.node(path.value) else { return Ok(()) };
        target.sat.proof.log(|| Step::Fork(path));
        if depth >= LONGEST_OPEN_PATH {
            self.literal(!path.condition, target);
        }
        for (test, value) in [(test, then), (!test, otherwise)] {
            let path = Path { condition: target.terms.and([path.condition, test]), value, ..path };
            let entry = self.table.get(value);
            if matches!(target.terms.node(value), Node::Ite(..))
                && entry.uses < 2
                && entry.column.is_none()
            {
                self.tasks.push(Task::DefineIte(Fork { path, depth: depth + 1 }));
                continue;
            }
            for comparison in [Comparison::AtMost, Comparison::AtLeast] {
                let half = target.terms.compare(path.ite, comparison, value)?;
                let clause = [self.literal(!path.condition, target), self.literal(half, target)];
                target.sat.define_clause(None, &clause, Origin::Branch(path));
            }
        }
        if depth == 0 {
            self.bound_ite(path.ite, [then, otherwise], target);
        }
        Ok(())
    }

    /// Ties an `ite` to its own two branches, also where it was tied to theirs instead.
    pub(crate) fn tie_to_branches(&mut self, ite: Term, target: &mut Target<'_>) {
        let Node::Ite(_, then, otherwise) = target.terms.node(ite) else { return };
        let mut inner = vec![then, otherwise];
        inner.retain(|&branch| matches!(target.terms.node(branch), Node::Ite(..)));
        if !inner.is_empty() {
            let path = Path { ite, condition: Term::TRUE, value: ite };
            self.tasks.push(Task::DefineIte(Fork { path, depth: 0 }));
        }
        for branch in inner {
            self.leaf_column(branch, target);
        }
    }

    /// An `ite` of constants lies between them, also before its condition has a value.
    fn bound_ite(&mut self, ite: Term, branches: [Term; 2], target: &mut Target<'_>) {
        if let [Some(a), Some(b)] = branches.map(|branch| target.terms.as_constant(branch).cloned())
        {
            let (least, most) = if a < b { (a, b) } else { (b, a) };
            for (relation, bound) in [(Relation::AtLeast, least), (Relation::AtMost, most)] {
                let atom = target.terms.atom(ite, relation, bound);
                let lit = self.literal(atom, target);
                target.sat.define_clause(None, &[lit], Origin::Range(ite));
            }
        }
    }
}
