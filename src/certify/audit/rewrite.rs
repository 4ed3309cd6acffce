//! Confirms that equals are replaced by equals.

use std::cmp::Ordering;

use hashbrown::{HashMap, HashSet};
use num_rational::BigRational;

use super::Audit;
use super::values::enumerate;
use crate::certify::model::arguments_first;
use crate::proof::{CertifyError, Reason, Replacement, refuse};
use crate::term::{Atom, Comparison, Node, Relation, Sort, Term, Terms};

/// The formula that says that two terms have the same value.
pub(super) fn equality(a: Term, b: Term, terms: &mut Terms) -> Result<Term, CertifyError> {
    match (terms.sort(a), terms.sort(b)) {
        (Sort::Bool, Sort::Bool) => Ok(terms.iff(a, b)),
        (Sort::Real, Sort::Real) => Ok(terms.compare(a, Comparison::Equal, b)?),
        _ => refuse("preprocessing replaces a term by one of another sort"),
    }
}

/// A formula equivalent to the atom. For each of the nodes in turn it builds one that says what the
/// atom would, with that node in place of the last. The first so many `cases` become implications.
fn lift(atom: Term, nodes: &[Term], cases: usize, terms: &mut Terms) -> Result<Term, CertifyError> {
    let (Node::Atom(parts), Some(&ite)) = (terms.node(atom), nodes.last()) else {
        return Ok(atom);
    };
    let (form, mut lifted) = (parts.form, HashMap::new());
    for &node in nodes {
        let formula = if let Node::Ite(condition, then, otherwise) = terms.node(node)
            && let (Some(&then), Some(&otherwise)) = (lifted.get(&then), lifted.get(&otherwise))
        {
            terms.ite(condition, then, otherwise)
        } else if form == ite {
            terms.rebuild(atom, |_| node)?
        } else {
            let form = terms.rebuild(form, |leaf| if leaf == ite { node } else { leaf })?;
            terms.rebuild(atom, |_| form)?
        };
        lifted.insert(node, formula);
    }
    // Equations of one form that are different terms have different constants.
    let (mut rest, mut tests, mut tested, mut parts) = (ite, HashSet::new(), None, Vec::new());
    for _ in 0..cases {
        if let Node::Ite(test, then, otherwise) = terms.node(rest)
            && let Node::Atom(Atom { form, relation: Relation::Equal, .. }) = terms.node(test)
            && let (Some(&then), true) = (lifted.get(&then), lifted.contains_key(&otherwise))
            && !test.is_negated()
            && tests.insert(test)
            && *tested.get_or_insert(form) == form
        {
            parts.push(terms.implies(test, then));
            rest = otherwise;
        } else {
            return refuse("preprocessing takes tests for exclusive that are not");
        }
    }
    parts.push(terms.or(tests.into_iter().chain([lifted[&rest]])));
    Ok(terms.and(parts).negate_if(atom.is_negated()))
}

impl Audit {
    pub(super) fn rewrite(
        &mut self,
        formulas: &[Term],
        replacements: &[Replacement],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        self.require(formulas)?;
        let mut replacements = replacements.iter().peekable();
        self.learn_images(formulas, terms, |audit, node, rebuilt, terms| {
            let Some(replacement) = replacements.next_if(|next| next.node == node) else {
                return Ok(rebuilt);
            };
            audit.confirm_equal(rebuilt, replacement, terms).map(|()| replacement.image)
        })
    }

    /// Rebuilds the formulas from the leaves up, and learns the results. `replace` gets each node
    /// as it was and as it has been rebuilt, and returns what is to stand for it.
    pub(super) fn learn_images(
        &mut self,
        formulas: &[Term],
        terms: &mut Terms,
        mut replace: impl FnMut(&Self, Term, Term, &mut Terms) -> Result<Term, CertifyError>,
    ) -> Result<(), CertifyError> {
        let mut images = vec![Term::TRUE; terms.len()];
        for node in arguments_first(terms, formulas) {
            let work = terms.work();
            let rebuilt = terms.rebuild(node, |argument| images[argument.index()])?;
            images[node.index()] = replace(self, node, rebuilt, terms)?;
            self.poll(1 + (terms.work() - work) as usize)?;
        }
        for formula in formulas {
            self.learn(images[formula.index()].negate_if(formula.is_negated()), terms);
        }
        Ok(())
    }

    fn confirm_equal(
        &self,
        term: Term,
        Replacement { node, image, reason }: &Replacement,
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        match reason {
            Reason::Known(_) if self.knows(equality(*node, *image, terms)?) => Ok(()),
            Reason::Known(_) => self.require(&[equality(term, *image, terms)?]),
            Reason::Values(domains) if enumerate(term, domains, terms)? == *image => {
                self.require(domains)
            }
            Reason::Values(_) => refuse("preprocessing enumerates values wrongly"),
            Reason::Bounds(premises) => self.confirm_within(*premises, [term, *image], terms),
            Reason::Lifted(nodes) if lift(term, nodes, 0, terms)? == *image => Ok(()),
            Reason::CaseTable(nodes, cases) if lift(term, nodes, *cases, terms)? == *image => {
                Ok(())
            }
            Reason::Lifted(_) | Reason::CaseTable(..) => {
                refuse("preprocessing lifts an ite wrongly")
            }
        }
    }

    /// Confirms that two literals agree wherever the premises hold. All four compare one form, so
    /// it is enough to try that form at, just below and just above each of their bounds.
    pub(super) fn confirm_within(
        &self,
        premises: [Term; 2],
        [a, b]: [Term; 2],
        terms: &Terms,
    ) -> Result<(), CertifyError> {
        self.require(&premises)?;
        let literals = [premises[0], premises[1], a, b];
        let (mut atoms, mut common) = ([const { None }; 4], None);
        for (literal, place) in literals.into_iter().zip(&mut atoms) {
            match terms.node(literal) {
                Node::True => {}
                Node::Atom(atom) if *common.get_or_insert(atom.form) == atom.form => {
                    *place = Some((atom.relation, BigRational::from(atom.bound)));
                }
                _ => refuse("preprocessing applies a bound to another form")?,
            }
        }
        let zero = BigRational::default();
        for point in atoms.iter().map(|atom| atom.as_ref().map_or(&zero, |atom| &atom.1)) {
            let orders = [0, 1, 2, 3].map(|at| atoms[at].as_ref().map(|a| (a.0, point.cmp(&a.1))));
            for side in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
                let holds = |at: usize| {
                    let value = orders[at].is_none_or(|(relation, order)| match relation {
                        Relation::AtMost => order.then(side).is_le(),
                        Relation::AtLeast => order.then(side).is_ge(),
                        Relation::Equal => order.then(side).is_eq(),
                    });
                    value != literals[at].is_negated()
                };
                if holds(0) && holds(1) && holds(2) != holds(3) {
                    return refuse("preprocessing draws more from a bound than it says");
                }
            }
        }
        Ok(())
    }
}
