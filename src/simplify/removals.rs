//! The variables that passes have removed: how each gets its value in a model, and how it comes
//! back when something mentions it.
//!
//! Invariant: apart from those that have come back, no removal's variables occur in a later
//! assertion. So undoing the removals from the newest to the oldest keeps all assertions true.

use hashbrown::HashMap;

use super::project::Projections;
use crate::term::{Comparison, Evaluator, Model, Sort, Term, TermError, Terms, Value};

/// A removed variable, and a term over variables that were then left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Definition {
    pub(super) variable: Term,
    pub(super) value: Term,
    /// The conjunct that was dropped, if it said less than that the two are equal.
    pub(super) premise: Option<Term>,
}

impl Definition {
    pub(super) fn new(variable: Term, value: Term) -> Self {
        Self { variable, value, premise: None }
    }

    /// What the assertions say of the variable.
    pub(super) fn formula(&self, terms: &mut Terms) -> Result<Term, TermError> {
        match (self.premise, terms.sort(self.variable)) {
            (Some(premise), _) => Ok(premise),
            (None, Sort::Bool) => Ok(terms.iff(self.variable, self.value)),
            (None, Sort::Real) => terms.compare(self.variable, Comparison::Equal, self.value),
        }
    }
}

#[derive(Clone, Copy)]
enum Removal {
    Definition(Definition),
    /// One block of one of the [`Removals::projections`].
    Projection {
        batch: u32,
        block: u32,
    },
}

/// The lengths of the lists at a push.
struct Scope {
    removals: usize,
    projections: usize,
    returns: usize,
}

#[derive(Default)]
pub(super) struct Removals {
    removals: Vec<Removal>,
    is_back: Vec<bool>,
    projections: Vec<Projections>,
    /// The removals that have come back, in order.
    returns: Vec<usize>,
    /// Where each variable is among the first `indexed` removals. A single check needs no index.
    index: HashMap<Term, Vec<usize>>,
    indexed: usize,
    /// For each node, whether it is known to have no removed variable below it.
    is_clean: Vec<bool>,
    scopes: Vec<Scope>,
}

impl Removals {
    pub(super) fn extend_with(&mut self, projections: Projections, definitions: Vec<Definition>) {
        let (batch, blocks) = (self.projections.len() as u32, projections.blocks() as u32);
        if blocks > 0 {
            self.removals.extend((0..blocks).map(|block| Removal::Projection { batch, block }));
            self.projections.push(projections);
        }
        self.removals.extend(definitions.into_iter().map(Removal::Definition));
        if self.is_back.len() < self.removals.len() {
            self.is_back.resize(self.removals.len(), false);
            self.is_clean.clear();
        }
    }

    pub(super) fn push(&mut self) {
        let (removals, projections) = (self.removals.len(), self.projections.len());
        self.scopes.push(Scope { removals, projections, returns: self.returns.len() });
    }

    pub(super) fn pop(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        for removal in self.returns.drain(scope.returns..) {
            self.is_back[removal] = false;
            if removal < scope.removals {
                self.is_clean.clear();
            }
        }
        while self.indexed > scope.removals {
            self.indexed -= 1;
            for variable in variables(&self.removals[self.indexed], &self.projections) {
                if self
                    .index
                    .get_mut(variable)
                    .is_some_and(|list| list.pop().is_some() && list.is_empty())
                {
                    self.index.remove(variable);
                }
            }
        }
        self.removals.truncate(scope.removals);
        self.is_back.truncate(scope.removals);
        self.projections.truncate(scope.projections);
    }

    pub(super) fn forget_terms(&mut self, terms: usize) {
        self.is_clean.truncate(terms);
    }

    /// Undoes the removal of each variable below the `mentions`, and adds the formulas that went
    /// with it to `formulas`. Those may mention further removed variables, which come back too.
    pub(super) fn restore(
        &mut self,
        mentions: impl Iterator<Item = Term>,
        formulas: &mut Vec<Term>,
        terms: &mut Terms,
    ) -> Result<(), TermError> {
        if self.returns.len() == self.removals.len() {
            return Ok(());
        }
        for (at, removal) in self.removals.iter().enumerate().skip(self.indexed) {
            for &variable in variables(removal, &self.projections) {
                self.index.entry(variable).or_default().push(at);
            }
        }
        self.indexed = self.removals.len();

        // Formulas that are waiting come from a call that may have failed half way.
        let mut pending: Vec<Term> = mentions.chain(formulas.iter().copied()).collect();
        while let Some(term) = pending.pop() {
            self.is_clean.resize(self.is_clean.len().max(term.index() + 1), false);
            if std::mem::replace(&mut self.is_clean[term.index()], true) {
                continue;
            }
            pending.extend(terms.arguments(term));
            let is_leaf = terms.arguments(term).is_empty();
            for &at in
                is_leaf.then(|| self.index.get(&term.positive())).flatten().into_iter().flatten()
            {
                if self.is_back[at] {
                    continue;
                }
                let before = formulas.len();
                match self.removals[at] {
                    Removal::Definition(definition) => {
                        formulas.push(
                            definition.formula(terms).inspect_err(|_| self.is_clean.clear())?,
                        );
                    }
                    Removal::Projection { batch, block } => {
                        formulas.extend(self.projections[batch as usize].conjuncts(block as usize));
                    }
                }
                pending.extend(&formulas[before..]);
                self.is_back[at] = true;
                self.returns.push(at);
            }
        }
        Ok(())
    }

    /// Gives the removed variables their values. `pace` is shown each, and may end the work.
    pub(super) fn extend<E>(
        &self,
        model: &mut Model,
        terms: &Terms,
        mut pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        // What the blocks of one batch share has no local below it, so its values stay good from
        // block to block.
        let mut shared = (None, Evaluator::default());
        let removals = self.removals.iter().zip(&self.is_back).rev();
        for (&removal, _) in removals.filter(|(_, is_back)| !**is_back) {
            match removal {
                Removal::Definition(Definition { variable, value, .. }) => {
                    let value = Evaluator::default().value(model, terms, value);
                    let value = value.expect("a linear term has a value");
                    pace(&value)?;
                    model.set(variable, value);
                }
                Removal::Projection { batch, block } => {
                    if shared.0 != Some(batch) {
                        shared = (Some(batch), Evaluator::default());
                    }
                    self.projections[batch as usize].extend(
                        block as usize,
                        model,
                        &mut shared.1,
                        terms,
                        &mut pace,
                    )?;
                }
            }
        }
        Ok(())
    }
}

fn variables<'a>(removal: &'a Removal, projections: &'a [Projections]) -> &'a [Term] {
    match removal {
        Removal::Definition(definition) => std::slice::from_ref(&definition.variable),
        &Removal::Projection { batch, block } => projections[batch as usize].locals(block as usize),
    }
}
