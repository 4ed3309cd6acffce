//! Bound axioms: `x ≤ 1 → x ≤ 2`. The atoms of each column are sorted by their bounds, and a binary
//! clause between neighbours lets unit propagation find every bound that a tighter one implies.

use super::{Encoder, Target};
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::sat::{Conflict, Var};
use crate::theory::{Atoms, Column, Mark};

/// Sorts pieces of this length and then ever longer ones, so that limits are polled in between.
fn sort(
    list: &mut [Var],
    atoms: &Atoms,
    mut length: usize,
    limits: &Limits,
) -> Result<(), UnknownReason> {
    loop {
        for piece in list.chunks_mut(length) {
            limits.check()?;
            piece.sort_by_key(|atom| atoms.bound(atom.positive()).value);
        }
        if length >= list.len() {
            return Ok(());
        }
        length *= 2;
    }
}

#[derive(Default)]
pub(super) struct BoundAxioms {
    sorted: IdVec<Column, Vec<Var>>,
    /// The columns with atoms that are not linked yet.
    unlinked: Vec<Column>,
    /// The atoms from this variable on are new.
    first_new: usize,
}

impl BoundAxioms {
    pub(super) fn add(&mut self, column: Column, atom: Var) {
        if self.sorted.len() <= column.index() {
            self.sorted.resize_with(column.index() + 1, Vec::new);
        }
        let list = &mut self.sorted[column];
        let is_new = |var: &Var| var.index() >= self.first_new;
        if !list.is_empty() && (list.len() == 1 || !list.last().is_some_and(is_new)) {
            self.unlinked.push(column);
        }
        list.push(atom);
    }

    pub(super) fn are_linked(&self) -> bool {
        self.unlinked.is_empty()
    }

    pub(super) fn link(
        &mut self,
        target: &mut Target<'_>,
        between_polls: usize,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut conflict = Conflict { literals: Vec::new(), weights: vec![Rational::ONE; 2] };
        // A column that a limit interrupts stays listed, and is linked again from its start.
        while let Some(&column) = self.unlinked.last() {
            let list = &mut self.sorted[column];
            sort(list, target.atoms, between_polls, limits)?;
            let is_new = |pair: &&[Var]| pair[0].max(pair[1]).index() >= self.first_new;
            for (pair, linked) in list.windows(2).filter(is_new).zip(1usize..) {
                conflict.literals.splice(.., [pair[0].positive(), !pair[1].positive()]);
                target.sat.add_lemma(&conflict);
                if linked % between_polls == 0 {
                    limits.check()?;
                }
            }
            self.unlinked.pop();
        }
        self.first_new = target.atoms.mark().vars;
        Ok(())
    }

    pub(super) fn truncate(&mut self, atoms: &Atoms, mark: Mark) {
        let gone = (mark.vars..atoms.mark().vars).map(Var::from_index);
        let mut shortened: Vec<Column> = gone.filter_map(|var| atoms.column_of(var)).collect();
        shortened.sort_unstable();
        shortened.dedup();
        for column in shortened {
            self.sorted[column].retain(|atom| atom.index() < mark.vars);
        }
        self.sorted.truncate(mark.columns);
        self.unlinked.clear();
        self.first_new = mark.vars;
    }
}

impl Encoder {
    /// How many hyperplanes the atoms lie on. The two halves of an equation share one.
    pub(crate) fn hyperplanes(&self, atoms: &Atoms) -> usize {
        let offset = |atom: &Var| &atoms.bound(atom.positive()).value.real;
        let distinct = |list: &Vec<Var>| list.chunk_by(|a, b| offset(a) == offset(b)).count();
        self.bound_axioms.sorted.iter().map(distinct).sum()
    }
}
