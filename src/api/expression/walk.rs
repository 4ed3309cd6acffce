//! The one traversal of the users' terms, and what needs nothing more than that.

use std::convert::Infallible;

use hashbrown::{HashMap, HashSet};

use super::{Expression, Head};
use crate::api::error::{Error, ErrorKind};

/// The least size at which a memo looks for entries that it alone keeps alive.
const FIRST_SWEEP: usize = 1024;

/// The results for the shared applications met so far, by address. It keeps those terms alive, so
/// that no address is reused.
pub(crate) struct Memo<T> {
    known: HashMap<usize, (Expression, T)>,
    next_sweep: usize,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { known: HashMap::new(), next_sweep: FIRST_SWEEP }
    }
}

impl<T: Clone> Memo<T> {
    /// Calls `combine` on each term with the results for its arguments, from left to right, and on
    /// each application only once.
    pub(crate) fn fold<E>(
        &mut self,
        root: &Expression,
        mut combine: impl FnMut(&Expression, &mut [T]) -> Result<T, E>,
    ) -> Result<T, E> {
        self.sweep();
        let mut done: Vec<T> = Vec::new();
        let mut pending = vec![(root, false)];
        while let Some((term, is_open)) = pending.pop() {
            let arguments = term.arguments();
            if is_open || arguments.is_empty() {
                let (first, is_shared) = (done.len() - arguments.len(), term.is_shared());
                let result = combine(term, &mut done[first..])?;
                done.truncate(first);
                if is_open && is_shared {
                    self.known.insert(term.address(), (term.clone(), result.clone()));
                }
                done.push(result);
            } else if let Some((_, result)) = self.known.get(&term.address()) {
                done.push(result.clone());
            } else {
                pending.push((term, true));
                pending.extend(arguments.iter().rev().map(|argument| (argument, false)));
            }
        }
        Ok(done.pop().expect("the root leaves its result"))
    }

    /// Lets go of the terms that nobody else holds, each time that the memo has doubled.
    fn sweep(&mut self) {
        if self.known.len() < self.next_sweep {
            return;
        }
        let unheld = self.known.extract_if(|_, entry| !entry.0.is_shared());
        let mut unheld: Vec<_> = unheld.map(|(_, entry)| entry.0).collect();
        while let Some(term) = unheld.pop() {
            let arguments = term.arguments().to_vec();
            drop(term);
            for argument in arguments {
                // One owner is this loop's copy, and one may be the memo.
                let is_known = self.known.contains_key(&argument.address());
                if std::sync::Arc::strong_count(&argument.0) == 1 + usize::from(is_known) {
                    self.known.remove(&argument.address());
                    unheld.push(argument);
                }
            }
        }
        self.next_sweep = FIRST_SWEEP.max(2 * self.known.len());
    }
}

impl Expression {
    /// Replaces each subterm for which `image` gives a term, the outermost where they nest. The
    /// replacements are not searched in turn. Fails if one does not suit its place.
    ///
    /// ```
    /// use smt_lra::{Expression, Real};
    ///
    /// let (x, y) = (Real::variable("x"), Real::variable("y"));
    /// let (from, to) = (Expression::from(x.clone()), Expression::from(&y + 1));
    /// let term = Expression::from(2 * x).substitute(|term| (*term == from).then(|| to.clone()))?;
    /// assert_eq!(term.to_string(), "(* 2.0 (+ y 1.0))");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn substitute(&self, mut image: impl FnMut(&Self) -> Option<Self>) -> Result<Self, Error> {
        Memo::default().fold(self, |term, arguments: &mut [Self]| {
            let is_unchanged = || {
                arguments.iter().map(Self::address).eq(term.arguments().iter().map(Self::address))
            };
            match (image(term), term.head()) {
                (Some(image), _) if image.sort() == term.sort() => Ok(image),
                (Some(_), _) => {
                    Err(Error::new(ErrorKind::Input, "a term and its replacement differ in sort"))
                }
                (None, Head::Apply(operator)) if !is_unchanged() => {
                    Self::apply(*operator, &*arguments)
                }
                (None, _) => Ok(term.clone()),
            }
        })
    }

    /// Each variable once, in the order in which they first occur.
    pub fn variables(&self) -> Vec<Self> {
        let (mut seen, mut variables) = (HashSet::new(), Vec::new());
        self.visit(|term| {
            if matches!(term.head(), Head::Variable(..)) && seen.insert(term.clone()) {
                variables.push(term.clone());
            }
        });
        variables
    }

    /// Calls `look` on each application once, after its arguments, and on each leaf where it occurs.
    pub(super) fn visit(&self, mut look: impl FnMut(&Self)) {
        let Ok(()) = Memo::default().fold(self, |term, _| {
            look(term);
            Ok::<_, Infallible>(())
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::expression::Operator;
    use crate::term::Sort;

    #[test]
    fn memo_lets_go_of_chains_that_nobody_holds() {
        let mut memo = Memo::default();
        let mut walk = |term: &Expression| {
            let Ok(()) = memo.fold(term, |_, _| Ok::<_, Infallible>(()));
            memo.known.len()
        };
        let mut largest = 0;
        for _ in 0..100 {
            let mut term = Expression::named(Sort::Real, b"x");
            for _ in 0..200 {
                term = Expression::node(Operator::Add, [term.clone(), term]);
            }
            largest = largest.max(walk(&term));
        }
        assert!((200..2 * FIRST_SWEEP).contains(&largest), "{largest}");
    }
}
