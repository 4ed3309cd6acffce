//! The atoms of each column in order of their bounds. A binary clause between neighbours lets
//! unit propagation find every bound that a tighter one implies.

use super::{Encoder, Target};
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::sat::{Conflict, Var};
use crate::theory::{Atoms, Column, Mark};

/// Atoms that are sorted, or linked, between looks at the limits: a few milliseconds.
const ATOMS_BETWEEN_POLLS: usize = if cfg!(test) { 2 } else { 1 << 13 };

/// Sorts ever longer pieces, each of which then takes only one merge.
fn sort(ladder: &mut [Var], atoms: &Atoms, limits: &Limits) -> Result<(), UnknownReason> {
    let mut length = ATOMS_BETWEEN_POLLS;
    loop {
        for piece in ladder.chunks_mut(length) {
            limits.check()?;
            piece.sort_by_key(|atom| atoms.bound(atom.positive()).value);
        }
        if length >= ladder.len() {
            return Ok(());
        }
        length *= 2;
    }
}

#[derive(Default)]
pub(super) struct Ladders {
    ladders: IdVec<Column, Vec<Var>>,
    /// The columns with atoms that are not linked yet.
    unlinked: Vec<Column>,
    /// The atoms from this variable on are new.
    first_new: usize,
}

impl Ladders {
    pub(super) fn add(&mut self, column: Column, atom: Var) {
        if self.ladders.len() <= column.index() {
            self.ladders.resize_with(column.index() + 1, Vec::new);
        }
        let ladder = &mut self.ladders[column];
        let is_new = |var: &Var| var.index() >= self.first_new;
        if !ladder.is_empty() && (ladder.len() == 1 || !ladder.last().is_some_and(is_new)) {
            self.unlinked.push(column);
        }
        ladder.push(atom);
    }

    pub(super) fn link(
        &mut self,
        target: &mut Target<'_>,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut lemma = Conflict { literals: Vec::new(), weights: vec![Rational::ONE; 2] };
        // A column that a limit interrupts stays listed, and is linked again from its start.
        while let Some(&column) = self.unlinked.last() {
            let ladder = &mut self.ladders[column];
            sort(ladder, target.atoms, limits)?;
            let is_new = |pair: &&[Var]| pair[0].max(pair[1]).index() >= self.first_new;
            for (pair, linked) in ladder.windows(2).filter(is_new).zip(1usize..) {
                lemma.literals.splice(.., [pair[0].positive(), !pair[1].positive()]);
                target.sat.add_lemma(&lemma);
                if linked % ATOMS_BETWEEN_POLLS == 0 {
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
            self.ladders[column].retain(|atom| atom.index() < mark.vars);
        }
        self.ladders.truncate(mark.columns);
        self.unlinked.clear();
        self.first_new = mark.vars;
    }
}

impl Encoder {
    /// How many hyperplanes the atoms lie on. The two halves of an equation share one.
    pub(crate) fn hyperplanes(&self, atoms: &Atoms) -> usize {
        let offset = |atom: &Var| &atoms.bound(atom.positive()).value.real;
        let distinct = |ladder: &Vec<Var>| ladder.chunk_by(|a, b| offset(a) == offset(b)).count();
        self.ladders.ladders.iter().map(distinct).sum()
    }
}
