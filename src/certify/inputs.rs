//! Confirms the encoding: each input clause is true when its literals are read as the terms that
//! they stand for, and each selector as "this scope is open".
//!
//! A definition must be true in every model. A conjunct's clause must follow from the conjunct and
//! carry the selector of its scope, and the audit must then find the conjunct in that scope.

use hashbrown::HashSet;

use crate::index::{Id, IdVec};
use crate::literal::{Lit, Var};
use crate::proof::{CertifyError, Origin, Path, Step, refuse};
use crate::term::{Comparison, Node, Relation, Term, TermError, Terms};

#[derive(Default)]
pub(crate) struct InputChecker {
    /// What the positive literal of each variable stands for; nothing for a selector.
    meanings: IdVec<Var, Option<Term>>,
    /// The terms among the meanings, without negations.
    named: HashSet<Term>,
    selectors: Vec<Lit>,
    /// The conjuncts that clauses came from, each with how many scopes were open.
    claims: Vec<(Term, usize)>,
    /// The paths whose equations have been confirmed in the innermost scope.
    paths: HashSet<Path>,
    /// The last gate, and formulas that it implies.
    gate: Option<(Term, HashSet<Term>)>,
    /// Formulas that are false when the clause at hand is.
    falsified: HashSet<Term>,
}

impl InputChecker {
    /// Confirms the input clauses among the steps. The terms that they mention still exist.
    pub(crate) fn read(&mut self, steps: &[Step], terms: &mut Terms) -> Result<(), CertifyError> {
        self.named.extend(steps.iter().filter_map(|step| match step {
            Step::Meaning(_, formula) => Some(formula.positive()),
            _ => None,
        }));
        for step in steps {
            match *step {
                Step::Meaning(lit, formula) => {
                    self.name(lit, Some(formula.negate_if(!lit.is_positive())))?;
                }
                Step::Selector(lit) => {
                    self.name(lit, None)?;
                    self.selectors.push(lit);
                }
                Step::Fork(path) => self.fork(path, terms)?,
                Step::Input(ref clause, origin) => self.confirm(clause, origin, terms)?,
                Step::Forget { variables } => self.forget(variables),
                _ => {}
            }
        }
        Ok(())
    }

    /// The conjuncts that the audit has still to find, each within so many scopes.
    pub(crate) fn claims(&mut self) -> &mut Vec<(Term, usize)> {
        &mut self.claims
    }

    /// Whether a literal is the selector of an open scope, or stands for one of these formulas.
    pub(crate) fn may_assume(&self, lit: Lit, formulas: &HashSet<Term>) -> bool {
        self.selectors.binary_search(&lit).is_ok()
            || self.meaning(lit).is_some_and(|formula| formulas.contains(&formula))
    }

    fn name(&mut self, lit: Lit, meaning: Option<Term>) -> Result<(), CertifyError> {
        if lit.var().index() < self.meanings.len() {
            return refuse("a variable is given a second meaning");
        }
        self.meanings.resize(lit.var().index(), None);
        self.meanings.push(meaning);
        Ok(())
    }

    fn meaning(&self, lit: Lit) -> Option<Term> {
        Some((*self.meanings.get(lit.var().index())?)?.negate_if(!lit.is_positive()))
    }

    fn forget(&mut self, variables: usize) {
        let kept = variables.min(self.meanings.len());
        for formula in self.meanings.drain(kept..).flatten() {
            self.named.remove(&formula.positive());
        }
        self.selectors.truncate(self.selectors.partition_point(|s| s.var().index() < variables));
        self.claims.truncate(self.claims.partition_point(|claim| claim.1 <= self.selectors.len()));
        (self.paths, self.gate) = Default::default();
    }

    fn fork(&mut self, path: Path, terms: &mut Terms) -> Result<(), CertifyError> {
        let (Node::Ite(test, then, otherwise), true) =
            (terms.node(path.value), path.value == path.ite || self.paths.contains(&path))
        else {
            return refuse("the encoding follows a path that its ite does not have");
        };
        for (test, value) in [(test, then), (!test, otherwise)] {
            self.paths.insert(Path { condition: terms.and([path.condition, test]), value, ..path });
        }
        Ok(())
    }

    fn confirm(
        &mut self,
        clause: &[Lit],
        origin: Origin,
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        // Clearing takes time in proportion to the longest clause so far.
        self.falsified.clear();
        self.falsified.shrink_to(4 * clause.len().max(8));
        self.falsified.insert(Term::FALSE);
        // A literal without a meaning only weakens the clause.
        for &lit in clause {
            self.falsified.extend(self.meaning(lit));
        }
        let is_valid = match origin {
            Origin::Conjunct(conjunct) => {
                if self.selectors.last().is_some_and(|&selector| !clause.contains(&!selector)) {
                    return refuse("a clause of an assertion lacks the selector of its scope");
                }
                self.claims.push((conjunct, self.selectors.len()));
                self.refutes(conjunct, terms)
            }
            Origin::Gate { gate, part } => {
                self.falsified.contains(&!gate)
                    && self.implies(gate, part, terms)
                    && self.refutes(part, terms)
            }
            Origin::Pair { gate, terms: [left, right] } => {
                let differ = !terms.compare(left, Comparison::Equal, right)?;
                matches!(terms.node(gate), Node::Distinct(all)
                    if [left, right].iter().all(|term| all.binary_search(term).is_ok()))
                    && left != right
                    && !gate.is_negated()
                    && self.falsified.contains(&!gate)
                    && self.are_false(&[differ], terms)
            }
            Origin::Branch(path) => {
                let halves = [Comparison::AtMost, Comparison::AtLeast]
                    .map(|half| terms.compare(path.ite, half, path.value));
                self.paths.contains(&path)
                    && self.falsified.contains(&!path.condition)
                    && halves.iter().flatten().any(|half| self.falsified.contains(half))
            }
            Origin::Range(ite) => {
                let bounds = clause.iter().filter_map(|&lit| self.meaning(lit));
                bounds.into_iter().any(|bound| holds_in_both_branches(bound, ite, terms))
            }
        };
        if is_valid { Ok(()) } else { refuse("a clause does not say what its formula says") }
    }

    /// Whether `part` is the gate, or lies below it through conjunctions.
    fn implies(&mut self, gate: Term, part: Term, terms: &Terms) -> bool {
        // A conjunction with a literal of its own is nearly never opened in another's definition,
        // and going through all such would take quadratic time.
        for is_thorough in [false, true] {
            let knows =
                |(last, parts): &(Term, HashSet<Term>)| *last == gate && parts.contains(&part);
            if gate == part || self.gate.as_ref().is_some_and(knows) {
                return true;
            }
            let (mut parts, mut pending) = (HashSet::new(), vec![gate]);
            while let Some(formula) = pending.pop() {
                if let (Node::And(arguments), false) = (terms.node(formula), formula.is_negated())
                    && (is_thorough || formula == gate || !self.named.contains(&formula))
                {
                    pending.extend(arguments.iter().filter(|&&argument| parts.insert(argument)));
                }
            }
            self.gate = Some((gate, parts));
        }
        self.gate.as_ref().is_some_and(|(_, parts)| parts.contains(&part))
    }

    /// Whether the formula is false when the clause is, by the meaning of its outermost operator.
    fn refutes(&self, formula: Term, terms: &mut Terms) -> bool {
        let negated = formula.is_negated();
        let ways = match terms.node(formula) {
            _ if self.falsified.contains(&formula) => return true,
            Node::Distinct(arguments) if negated => {
                let arguments = arguments.to_vec();
                let pairs = terms.pairwise_distinct(&arguments, |_| Ok::<_, TermError>(()));
                return pairs.is_ok_and(|pairs| self.are_false(&[!pairs], terms));
            }
            Node::Xor(a, b) => [[a, b.negate_if(negated)], [!a, !b.negate_if(negated)]],
            Node::Ite(test, then, otherwise) => {
                [[!test, then.negate_if(negated)], [test, otherwise.negate_if(negated)]]
            }
            _ => match halves(formula, terms) {
                Some(halves) if !negated => halves.map(|half| [half; 2]),
                _ => return self.are_false(&[formula], terms),
            },
        };
        ways.iter().any(|way| self.are_false(way, terms))
    }

    /// Whether each formula is in the clause, or is a disjunction of such formulas.
    fn are_false(&self, formulas: &[Term], terms: &mut Terms) -> bool {
        let (mut pending, mut opened) = (formulas.to_vec(), HashSet::new());
        while let Some(formula) = pending.pop() {
            if self.falsified.contains(&formula) || !opened.insert(formula) {
                continue;
            }
            match terms.node(formula) {
                _ if !formula.is_negated() => return false,
                Node::And(parts) => pending.extend(parts.iter().map(|&part| !part)),
                _ => match halves(formula, terms) {
                    Some([a, b]) => pending.extend([!a, !b]),
                    None => return false,
                },
            }
        }
        true
    }
}

/// The two inequalities of an equation, whether that is negated or not.
fn halves(formula: Term, terms: &mut Terms) -> Option<[Term; 2]> {
    match terms.node(formula) {
        Node::Atom(atom) if atom.relation == Relation::Equal => {
            let (form, bound) = (atom.form, atom.bound.clone());
            Some([Relation::AtMost, Relation::AtLeast].map(|r| terms.atom(form, r, bound.clone())))
        }
        _ => None,
    }
}

/// Whether a comparison of an `ite` is true with either branch in the place of the `ite`.
fn holds_in_both_branches(bound: Term, ite: Term, terms: &mut Terms) -> bool {
    match (terms.node(bound), terms.node(ite)) {
        (Node::Atom(atom), Node::Ite(_, then, otherwise)) if atom.form == ite => {
            [then, otherwise].into_iter().all(|branch| {
                let instance = terms.rebuild(bound, |_| branch);
                instance.is_ok_and(|truth| truth.negate_if(bound.is_negated()) == Term::TRUE)
            })
        }
        _ => false,
    }
}
