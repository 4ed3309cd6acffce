//! Passes clauses between engines that search the same conjuncts.
//!
//! A literal travels as the formula that it stands for. Read so, every clause of an engine follows
//! from the conjuncts, in whichever directions its gates are defined; so any other engine may add
//! it. The engines' stores of terms are copies of one, and agree up to its length. An atom that was
//! made later is spelt out.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Engine;
use crate::encode::Target;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::sat::{Lit, Shared};
use crate::term::{LinearForm, Model, Node, Relation, Term, Terms, Value};

/// The batches that wait for one worker. One that falls further behind misses some.
const INBOX_BATCHES: usize = 1024;

/// However many workers there are, one takes in at most this many clauses of three or more
/// literals for each conflict of its own, the best first. More would slow its propagation.
const IMPORTS_PER_CONFLICT: u64 = 2;
/// What it may take in at the start, when it has learnt nothing.
const FIRST_IMPORTS: u64 = 10_000;

/// What every worker calls a literal.
#[derive(Clone)]
enum Name {
    Common(Term),
    Invented { atom: Arc<(LinearForm, Relation, Rational)>, is_negated: bool },
}

impl Name {
    /// Nothing for a formula that is neither among the first `common` terms nor an atom over them.
    fn of(formula: Term, terms: &Terms, common: usize) -> Option<Self> {
        if formula.index() < common {
            return Some(Self::Common(formula));
        }
        let Node::Atom(atom) = terms.node(formula) else { return None };
        let monomials: Vec<_> = match terms.node(atom.form) {
            Node::Sum(sum) => sum.monomials().map(|(leaf, c)| (leaf, c.clone())).collect(),
            _ => vec![(atom.form, Rational::ONE)],
        };
        let is_common = monomials.iter().all(|monomial| monomial.0.index() < common);
        let form = LinearForm { monomials, constant: Rational::ZERO };
        (is_common && atom.relation != Relation::Equal).then(|| Self::Invented {
            atom: Arc::new((form, atom.relation, atom.bound.clone())),
            is_negated: formula.is_negated(),
        })
    }

    fn formula(&self, terms: &mut Terms) -> Term {
        match self {
            Self::Common(formula) => *formula,
            Self::Invented { atom, is_negated } => {
                let form = match atom.0.monomials[..] {
                    [(leaf, _)] => leaf,
                    _ => terms.sum_of(&atom.0),
                };
                terms.atom(form, atom.1, atom.2.clone()).negate_if(*is_negated)
            }
        }
    }
}

type Batch = Arc<[Shared<Name>]>;

/// The inboxes of the workers on one search.
pub(crate) struct Exchange {
    inboxes: Vec<Mutex<Vec<Batch>>>,
    /// The length of the store of terms when it was copied.
    common: usize,
}

impl Exchange {
    pub(crate) fn new(workers: usize, terms: &Terms) -> Arc<Self> {
        let inboxes = (0..workers).map(|_| Mutex::default()).collect();
        Arc::new(Self { inboxes, common: terms.len() })
    }

    fn inbox(&self, worker: usize) -> MutexGuard<'_, Vec<Batch>> {
        self.inboxes[worker].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One engine's end of an exchange.
pub(super) struct Link {
    exchange: Arc<Exchange>,
    worker: usize,
    names: IdVec<Lit, Option<Name>>,
    /// The engine's conflicts when it last took clauses in, and how many more it may take.
    conflicts: u64,
    allowance: u64,
    atoms_left: u64,
    imported: u64,
}

impl Engine {
    /// Has searches exchange clauses, until [`Engine::unlink`]. What it has learnt goes out at once.
    pub(crate) fn link(&mut self, exchange: &Arc<Exchange>, worker: usize, terms: &Terms) {
        let schedules = &self.options.search.schedules.parallel;
        self.sat.start_sharing(self.readers.is_some(), schedules);
        let mut link = Box::new(Link {
            exchange: Arc::clone(exchange),
            worker,
            names: IdVec::default(),
            conflicts: self.conflicts(),
            allowance: FIRST_IMPORTS,
            atoms_left: schedules.foreign_atoms,
            imported: 0,
        });
        // A new engine has nothing to tell, and names its literals once it has those of assumptions.
        if self.conflicts() > 0 {
            self.export(&mut link, terms);
        }
        self.link = Some(link);
    }

    /// Returns how many clauses were taken in.
    pub(crate) fn unlink(&mut self) -> u64 {
        self.sat.stop_sharing();
        self.link.take().map_or(0, |link| link.imported)
    }

    /// Between slices of a search: sends what is new, and after a restart takes in what has come.
    pub(super) fn exchange_clauses(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let Some(mut link) = self.link.take() else { return Ok(()) };
        self.export(&mut link, terms);
        let outcome = match self.sat.has_just_restarted() {
            true => self.import(&mut link, terms, limits),
            false => Ok(()),
        };
        self.link = Some(link);
        outcome
    }

    fn export(&mut self, Link { exchange, worker, names, .. }: &mut Link, terms: &Terms) {
        let named = names.len() / 2;
        names.resize(2 * self.sat.variables(), None);
        let name = |(lit, formula): (Lit, Term)| {
            names[lit] = Name::of(formula, terms, exchange.common);
            names[!lit] = Name::of(!formula, terms, exchange.common);
        };
        // Gates that are made during a search stay private.
        match named {
            0 => self.encoder.meanings(terms).for_each(name),
            _ => self.encoder.atoms_from(named).iter().copied().for_each(name),
        }
        let translate = |Shared { literals, glue, weights }: Shared<Lit>| {
            let literals = literals.iter().map(|&lit| names[lit].clone()).collect::<Option<_>>()?;
            Some(Shared { literals, glue, weights })
        };
        let batch: Batch = self.sat.take_shared().into_iter().filter_map(translate).collect();
        for other in (0..exchange.inboxes.len()).filter(|other| other != worker) {
            let mut inbox = exchange.inbox(other);
            if !batch.is_empty() && inbox.len() < INBOX_BATCHES {
                inbox.push(Arc::clone(&batch));
            }
        }
    }

    fn import(
        &mut self,
        link: &mut Link,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let batches = std::mem::take(&mut *link.exchange.inbox(link.worker));
        if batches.is_empty() {
            return Ok(());
        }
        link.allowance += IMPORTS_PER_CONFLICT * (self.conflicts() - link.conflicts);
        link.conflicts = self.conflicts();
        let mut clauses: Vec<_> = batches.iter().flat_map(|batch| batch.iter()).collect();
        clauses.sort_by_key(|clause| (clause.glue, clause.literals.len()));
        self.rewind();
        let variables = self.sat.variables();
        for Shared { literals, glue, weights } in clauses {
            let cost = u64::from(literals.len() > 2);
            if cost <= link.allowance
                && let Some(literals) = self.literals_for(literals, &mut link.atoms_left, terms)
            {
                self.sat.add_shared(Shared { literals, glue: *glue, weights: weights.clone() });
                link.allowance -= cost;
                link.imported += 1;
            }
        }
        // All that there is to send now are the units that have just come.
        self.sat.take_shared();
        if self.sat.variables() > variables {
            let atoms = self.backend.get_mut().atoms_mut();
            self.encoder.run(&mut Target { terms, sat: &mut self.sat, atoms }, limits)?;
            self.backend.get_mut().prepare();
        }
        Ok(())
    }

    /// The literals of these names, if each has one or is an inequality that can still get one.
    fn literals_for(
        &mut self,
        names: &[Name],
        atoms_left: &mut u64,
        terms: &mut Terms,
    ) -> Option<Vec<Lit>> {
        let literal = |name: &Name| {
            let length = terms.len();
            let formula = name.formula(terms);
            if let Some(lit) = self.encoder.known_literal(formula) {
                return Some(lit);
            }
            if *atoms_left == 0 || !is_inequality(formula, terms) {
                terms.truncate(length);
                return None;
            }
            *atoms_left -= 1;
            let atoms = self.backend.get_mut().atoms_mut();
            Some(self.encoder.adopt_atom(formula, &mut Target { terms, sat: &mut self.sat, atoms }))
        };
        names.iter().map(literal).collect()
    }

    /// Learns that another worker has refuted these assumptions, unless that would need a proof.
    pub(crate) fn adopt_core(&mut self, assumptions: &[Term]) {
        let literals = assumptions.iter().map(|&formula| self.encoder.known_literal(!formula));
        if let (None, Some(literals)) = (&self.readers, literals.collect::<Option<Vec<_>>>()) {
            self.rewind();
            let glue = literals.len() as u32;
            self.sat.add_shared(Shared { literals, glue, weights: Vec::new() });
        }
    }

    /// Ends a search with the model that another worker has found.
    pub(crate) fn adopt_model(&mut self, model: Model) {
        self.checked_model = Some(model);
    }

    /// The inequalities and Boolean variables that have literals, each as it holds in the model.
    pub(crate) fn leaves_true_in(&self, model: &Model, terms: &Terms) -> Vec<Term> {
        let is_leaf = |&formula: &Term| {
            is_inequality(formula, terms) || matches!(terms.node(formula), Node::Variable(_))
        };
        let leaves: Vec<_> =
            self.encoder.meanings(terms).map(|pair| pair.1).filter(is_leaf).collect();
        let pairs = leaves.iter().zip(model.evaluate(terms, &leaves));
        pairs.map(|(leaf, value)| leaf.negate_if(value == Some(Value::Bool(false)))).collect()
    }
}

fn is_inequality(formula: Term, terms: &Terms) -> bool {
    matches!(terms.node(formula), Node::Atom(atom) if atom.relation != Relation::Equal)
}
