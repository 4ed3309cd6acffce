//! The arena that holds each distinct term once.
//!
//! Invariant: a term's arguments are older than it is, so the order of indices is a topological
//! order, and the newest terms can be dropped without harm to the rest.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::function::Function;
use super::handle::{Sort, Term};
use super::linear::LinearForm;
use super::node::{Atom, Node, Relation, Sum};
use crate::hash::{mix, spread};
use crate::number::Rational;

/// What a node adds to [`Terms::work`] apart from its arguments and big numbers.
const NODE_WORDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    True,
    Variable(Sort, u32),
    And,
    Xor,
    Distinct,
    Ite(Sort),
    Atom(Relation),
    Sum,
    Apply(Function),
}

impl Kind {
    fn sort(self) -> Sort {
        match self {
            Self::True | Self::And | Self::Xor | Self::Distinct | Self::Atom(_) => Sort::Bool,
            Self::Sum | Self::Apply(_) => Sort::Real,
            Self::Variable(sort, _) | Self::Ite(sort) => sort,
        }
    }

    /// A word that tells most kinds apart, for hashing.
    #[inline]
    fn code(self) -> u64 {
        match self {
            Self::Variable(_, number) => u64::from(number) << 8,
            Self::Atom(relation) => 4 + relation as u64,
            Self::And => 1,
            Self::Xor => 2,
            _ => 3,
        }
    }
}

#[derive(Clone)]
struct Record {
    kind: Kind,
    first_argument: u32,
    arguments: u32,
    first_number: u32,
    hash: u32,
}

/// The properties that are looked up for every argument. They are kept apart from the records so
/// that they stay in the cache.
#[derive(Clone, Copy)]
struct Traits {
    sort: Sort,
    linear: bool,
    piecewise_constant: bool,
}

/// Buffers that the constructors reuse.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    pub(super) terms: Vec<Term>,
    pub(super) numbers: Vec<Rational>,
    pub(super) form: LinearForm,
}

#[derive(Clone)]
pub(crate) struct Terms {
    records: Vec<Record>,
    traits: Vec<Traits>,
    arguments: Vec<Term>,
    numbers: Vec<Rational>,
    /// Each slot holds its hash too, so that a mismatch seldom needs to load a record.
    table: HashTable<(u32, Term)>,
    seed: u64,
    hasher: DefaultHashBuilder,
    variables: u32,
    /// The numbers of the real variables that take only integers, in order.
    integers: Vec<u32>,
    are_all_linear: bool,
    has_term_ites: bool,
    /// Whether a [`Node::Distinct`] has been made.
    pub(crate) has_distinct: bool,
    /// Whether every `distinct` is to be written pair by pair, for a reader that needs it so.
    pub(crate) spells_out_distinct: bool,
    /// Whether any quotient so far may have a divisor that is, or can be, the constant zero.
    pub(super) has_zero_divisors: bool,
    /// [`Terms::truncate`] keeps at least this many terms.
    kept: usize,
    work: u64,
    pub(super) scratch: Scratch,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            records: Vec::new(),
            traits: Vec::new(),
            arguments: Vec::new(),
            numbers: Vec::new(),
            table: HashTable::new(),
            seed: DefaultHashBuilder::default().hash_one(0),
            hasher: DefaultHashBuilder::default(),
            variables: 0,
            integers: Vec::new(),
            are_all_linear: true,
            has_term_ites: false,
            has_distinct: false,
            spells_out_distinct: false,
            has_zero_divisors: false,
            kept: 1,
            work: 0,
            scratch: Default::default(),
        };
        terms.intern(Kind::True, &[], &[]);
        terms
    }
}

impl Terms {
    /// The number of nodes; every [`Term::index`] is below it.
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    /// Always inlined, so that a caller that looks for one kind does not pay for the others.
    #[inline(always)]
    pub(crate) fn node(&self, term: Term) -> Node<'_> {
        let record = &self.records[term.index()];
        let arguments = || self.arguments(term);
        let argument = |at: usize| self.arguments[record.first_argument as usize + at];
        let numbers = || &self.numbers[record.first_number as usize..];
        match record.kind {
            Kind::True => Node::True,
            Kind::Variable(_, number) => Node::Variable(number),
            Kind::And => Node::And(arguments()),
            Kind::Xor => Node::Xor(argument(0), argument(1)),
            Kind::Distinct => Node::Distinct(arguments()),
            Kind::Ite(_) => Node::Ite(argument(0), argument(1), argument(2)),
            Kind::Atom(relation) => {
                Node::Atom(Atom { form: argument(0), relation, bound: &numbers()[0] })
            }
            Kind::Sum => {
                let (coefficients, rest) = numbers().split_at(record.arguments as usize);
                Node::Sum(Sum { terms: arguments(), coefficients, constant: &rest[0] })
            }
            Kind::Apply(function) => Node::Apply(function, arguments()),
        }
    }

    /// The term as a sum, if it is one. Quicker than [`Terms::node`].
    #[inline]
    pub(super) fn as_sum(&self, term: Term) -> Option<Sum<'_>> {
        let record = &self.records[term.index()];
        if record.kind != Kind::Sum {
            return None;
        }
        let terms = self.arguments(term);
        let numbers = &self.numbers[record.first_number as usize..][..=terms.len()];
        let (constant, coefficients) = numbers.split_last()?;
        Some(Sum { terms, coefficients, constant })
    }

    /// The immediate subterms.
    #[inline]
    pub(crate) fn arguments(&self, term: Term) -> &[Term] {
        let record = &self.records[term.index()];
        &self.arguments[record.first_argument as usize..][..record.arguments as usize]
    }

    #[inline]
    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.traits[term.index()].sort
    }

    /// Whether the term stays within linear real arithmetic.
    #[inline]
    pub(crate) fn is_linear(&self, term: Term) -> bool {
        self.traits[term.index()].linear
    }

    /// Whether the term is real, and has variables only in the conditions of `ite`.
    #[inline]
    pub(super) fn is_piecewise_constant(&self, term: Term) -> bool {
        self.traits[term.index()].piecewise_constant
    }

    /// A variable that differs from all made so far.
    pub(crate) fn fresh_variable(&mut self, sort: Sort) -> Term {
        self.variables += 1;
        self.variable(sort, self.variables - 1)
    }

    /// Keeps fresh variables from taking the numbers below `count`, which a test gives out itself.
    #[cfg(test)]
    pub(crate) fn reserve_variables(&mut self, count: u32) {
        self.variables = self.variables.max(count);
    }

    /// A fresh real variable that takes only integers. It does not count as linear.
    pub(crate) fn fresh_integer(&mut self) -> Term {
        self.integers.push(self.variables);
        self.fresh_variable(Sort::Real)
    }

    /// Whether the term is a variable of [`Terms::fresh_integer`].
    pub(crate) fn is_integer(&self, term: Term) -> bool {
        !self.is_linear(term) && matches!(self.node(term), Node::Variable(_))
    }

    /// Whether every term made so far, even one since dropped, was linear.
    pub(crate) fn are_all_linear(&self) -> bool {
        self.are_all_linear
    }

    /// Whether any term made so far, even one since dropped, was a real `ite`.
    pub(crate) fn has_term_ites(&self) -> bool {
        self.has_term_ites
    }

    /// The variable with the number that [`Node::Variable`] showed. Unlike a handle, the number
    /// outlives [`Terms::truncate`].
    pub(crate) fn variable(&mut self, sort: Sort, number: u32) -> Term {
        self.intern(Kind::Variable(sort, number), &[], &[])
    }

    /// Like [`Terms::variable`], if the store holds the variable at present.
    pub(crate) fn find_variable(&self, sort: Sort, number: u32) -> Option<Term> {
        let kind = Kind::Variable(sort, number);
        self.find(self.hash(kind, &[], &[]).0, kind, &[], &[])
    }

    /// Protects every term made so far from [`Terms::truncate`].
    pub(crate) fn keep_all(&mut self) {
        self.kept = self.len();
    }

    /// Protects this term, and all that are older, from [`Terms::truncate`].
    pub(crate) fn keep(&mut self, term: Term) {
        self.kept = self.kept.max(term.index() + 1);
    }

    /// Drops every term, protected or not. Variables made later still get new numbers.
    pub(crate) fn clear(&mut self) {
        let integers = std::mem::take(&mut self.integers);
        *self = Self { variables: self.variables, integers, ..Self::default() };
    }

    /// The total size, in words, of the nodes that constructors have made or found. It measures
    /// both their time and, at most, their memory.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Drops the terms made since [`Terms::len`] was `length`. Their handles become invalid.
    pub(crate) fn truncate(&mut self, length: usize) {
        while self.len() > length.max(self.kept) {
            let Some(record) = self.records.pop() else { break };
            let dropped = (record.hash, Term::from_index(self.len()));
            if let Ok(entry) = self.table.find_entry(spread(record.hash), |&slot| slot == dropped) {
                entry.remove();
            }
            self.traits.pop();
            self.arguments.truncate(record.first_argument as usize);
            self.numbers.truncate(record.first_number as usize);
        }
    }

    #[inline]
    pub(super) fn intern(&mut self, kind: Kind, arguments: &[Term], numbers: &[Rational]) -> Term {
        let (hash, words) = self.hash(kind, arguments, numbers);
        self.work += words as u64;
        self.find(hash, kind, arguments, numbers)
            .unwrap_or_else(|| self.insert(hash, kind, arguments, numbers))
    }

    /// Also returns the size of the node, for [`Terms::work`].
    #[inline]
    fn hash(&self, kind: Kind, arguments: &[Term], numbers: &[Rational]) -> (u32, usize) {
        let mut words = NODE_WORDS + arguments.len();
        let mut hash = mix(self.seed, kind.code());
        for argument in arguments {
            hash = mix(hash, argument.code().into());
        }
        for number in numbers {
            hash = match number.as_small() {
                Some((numerator, denominator)) => {
                    mix(hash, numerator as u64 ^ (denominator as u64).rotate_left(32))
                }
                None => {
                    words += number.bits() / 64;
                    mix(hash, self.hasher.hash_one(number))
                }
            };
        }
        (hash as u32, words)
    }

    #[inline]
    fn find(
        &self,
        hash: u32,
        kind: Kind,
        arguments: &[Term],
        numbers: &[Rational],
    ) -> Option<Term> {
        let found = self.table.find(spread(hash), |&(other, term)| {
            other == hash && {
                let record = &self.records[term.index()];
                let known_numbers = &self.numbers[record.first_number as usize..];
                record.kind == kind
                    && self.arguments(term).iter().eq(arguments)
                    && known_numbers.iter().zip(numbers).all(|(known, number)| known == number)
            }
        });
        found.map(|slot| slot.1)
    }

    fn insert(&mut self, hash: u32, kind: Kind, arguments: &[Term], numbers: &[Rational]) -> Term {
        let term = Term::from_index(self.len());
        let position = |length| u32::try_from(length).expect("memory runs out before handles do");
        self.records.push(Record {
            kind,
            first_argument: position(self.arguments.len()),
            arguments: position(arguments.len()),
            first_number: position(self.numbers.len()),
            hash,
        });
        let linear = match kind {
            Kind::Apply(_) => false,
            Kind::Variable(_, number) => self.integers.binary_search(&number).is_err(),
            _ => self.are_all_linear || arguments.iter().all(|&argument| self.is_linear(argument)),
        };
        self.are_all_linear &= linear;
        self.has_term_ites |= matches!(kind, Kind::Ite(Sort::Real));
        let piecewise_constant = match kind {
            Kind::Sum => arguments.iter().all(|&summand| self.is_piecewise_constant(summand)),
            Kind::Ite(_) => arguments[1..].iter().all(|&branch| self.is_piecewise_constant(branch)),
            _ => false,
        };
        self.traits.push(Traits { sort: kind.sort(), linear, piecewise_constant });
        self.arguments.extend_from_slice(arguments);
        self.numbers.extend_from_slice(numbers);
        self.table.insert_unique(spread(hash), (hash, term), |slot| spread(slot.0));
        term
    }

    /// The nodes under `roots` that `enter` accepts, each once, arguments first, without
    /// negations. `enter` also decides whether to look below a node.
    pub(crate) fn subterms(
        &self,
        roots: &[Term],
        mut enter: impl FnMut(Term) -> bool,
    ) -> Vec<Term> {
        let mut seen = hashbrown::HashSet::new();
        let mut found = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            let term = term.positive();
            if seen.insert(term) && enter(term) {
                found.push(term);
                pending.extend_from_slice(self.arguments(term));
            }
        }
        found.sort_unstable();
        found
    }
}
