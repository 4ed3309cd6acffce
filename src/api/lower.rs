//! Turns the user's terms into those of a store, each shared node once.

use std::sync::Arc;

use hashbrown::HashMap;

use super::expression::{Expression, Head, Node, Variable};
use super::{Error, ErrorKind};
use crate::term::{Term, TermError, Terms};

/// The terms of the shared nodes met so far, by address. It keeps those nodes alive, so that no
/// address is reused, and must be dropped when the store is truncated.
#[derive(Default)]
pub(super) struct Lowering(HashMap<usize, (Arc<Node>, Term)>);

impl Lowering {
    pub(super) fn lower(
        &mut self,
        root: &Expression,
        terms: &mut Terms,
        mut variable: impl FnMut(&mut Terms, Variable) -> Result<Term, Error>,
    ) -> Result<Term, Error> {
        let mut done: Vec<Term> = Vec::new();
        let mut pending = vec![(root, false)];
        while let Some((expression, has_arguments)) = pending.pop() {
            let node = &expression.node;
            let address = Arc::as_ptr(node).addr();
            let term = match &node.head {
                Head::True => Term::TRUE,
                Head::Constant(value) => terms.constant(value.clone()),
                Head::Variable(leaf) => variable(terms, *leaf)?,
                Head::Apply(operator) if has_arguments => {
                    let first = done.len() - node.arguments.len();
                    let term = operator.apply(terms, &mut done[first..], |_| Ok(()));
                    let term = term.map_err(|error: TermError| {
                        Error::new(ErrorKind::Input, error.to_string())
                    })?;
                    done.truncate(first);
                    if Arc::strong_count(node) > 1 {
                        self.0.insert(address, (Arc::clone(node), term));
                    }
                    term
                }
                Head::Apply(_) => match self.0.get(&address) {
                    Some(known) => known.1,
                    None => {
                        pending.push((expression, true));
                        pending
                            .extend(node.arguments.iter().rev().map(|argument| (argument, false)));
                        continue;
                    }
                },
            };
            done.push(term.negate_if(expression.negated));
        }
        Ok(done[0])
    }
}
