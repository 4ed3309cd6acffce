//! Runs a command's steps: looks up its symbols, checks its sorts, and builds its terms.
//!
//! Invariant: when [`Elaborator::run`] returns, with or without success, no name is still bound by
//! a `let` or as a parameter. The only lasting change to the symbols is the labels of `:named`.

use super::budget::Budget;
use super::literals;
use super::sorts::SortStack;
use super::symbols::{Meaning, OtherSort, Role, SortValue, Symbols};
use crate::input::ReadError;
use crate::input::smt2::{NOT_INDEXED, Name, Span, Step, Word, show, show_term};
use crate::number::Rational;
use crate::term::{Operator, Sort, Term, TermError, Terms};

/// The number of the binder for a definition's parameters. No `let` has it.
const PARAMETERS: u32 = u32::MAX;

const UNSUPPORTED: &str = "cannot be used: only constants of the sorts Real and Bool, and \
    functions that are defined without recursion, are supported";

/// The stacks that the steps work on. They are reused, and hold the results of the last command.
#[derive(Default)]
pub(super) struct Stacks {
    pub(super) terms: Vec<Term>,
    pub(super) sorts: SortStack,
    pub(super) parameters: Vec<Term>,
    /// The first application that is not linear.
    pub(super) nonlinear_at: Option<u32>,
    /// The last division by zero.
    zero_divisor_at: Option<u32>,
    /// The indexed operators that are open, each with the place of its first index in `terms`.
    indexed: Vec<(Word, Operator, usize)>,
    /// Bindings that wait for the body of their `let`.
    pending: Vec<(Word, Term)>,
    /// The meanings that bindings hide.
    hidden: Vec<(Name, Meaning)>,
}

pub(super) struct Elaborator<'a, 'input> {
    pub(super) text: &'a [u8],
    pub(super) terms: &'a mut Terms,
    pub(super) symbols: &'a mut Symbols,
    pub(super) stacks: &'a mut Stacks,
    pub(super) budget: Budget<'a, 'input>,
    /// Whether a formula counts as 1 or 0 where a real is expected, as it does in Z3.
    pub(super) coerces: bool,
}

impl Elaborator<'_, '_> {
    pub(super) fn run(&mut self, steps: &[Step]) -> Result<(), ReadError> {
        self.symbols.admit_new_names();
        self.stacks.terms.clear();
        self.stacks.sorts.clear();
        self.stacks.parameters.clear();
        self.stacks.indexed.clear();
        self.stacks.pending.clear();
        (self.stacks.nonlinear_at, self.stacks.zero_divisor_at) = (None, None);
        let result = steps.iter().try_for_each(|step| self.step(step));
        self.unbind(self.stacks.hidden.len());
        result
    }

    /// The finished terms of the last command, with their guarded divisions made linear. `at` is
    /// the place for an error that has no better one.
    pub(super) fn resolve_quotients(&mut self, at: u32) -> Result<(), ReadError> {
        let at = self.stacks.zero_divisor_at.or(self.stacks.nonlinear_at).unwrap_or(at);
        for term in &mut self.stacks.terms {
            *term = self.terms.resolve_quotients(*term).map_err(|error| refuse_term(at, error))?;
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, step: &Step) -> Result<(), ReadError> {
        let term = match *step {
            Step::Symbol(word) => match self.symbols.meanings[word.name] {
                Meaning::Term(term) | Meaning::Bound(term, _) => term,
                _ => self.unbound_symbol(word)?,
            },
            Step::Number(span) => self.number(span)?,
            Step::Apply(word, arguments) => self.apply(word, arguments as usize)?,
            Step::Indexed(word) => return self.open_indexed(word),
            Step::ApplyIndexed(arguments) => self.apply_indexed(arguments as usize)?,
            Step::Bind(word) => {
                self.stacks.pending.extend(self.stacks.terms.pop().map(|term| (word, term)));
                return Ok(());
            }
            Step::Enter(bindings) => return self.enter(bindings as usize),
            Step::Leave(bindings) => {
                self.unbind(bindings as usize);
                return Ok(());
            }
            Step::Label(word) => return self.label(word),
            Step::Ascribe(at) => return self.ascribe(at),
            Step::Parameter(word) => return self.parameter(word),
            Step::Sort(word, arguments) => {
                return self.stacks.sorts.apply(self.symbols, word, arguments as usize);
            }
            Step::IndexedSort(at) => {
                self.stacks.sorts.push(SortValue::Unsupported(OtherSort::Indexed, at));
                return Ok(());
            }
            Step::SortParameter(word) => {
                self.stacks.sorts.parameters.push(word.name);
                return Ok(());
            }
        };
        self.stacks.terms.push(term);
        Ok(())
    }

    fn number(&mut self, span: Span) -> Result<Term, ReadError> {
        let text = span.of(self.text);
        let value = literals::number(text)
            .map_err(|cause| ReadError::refuse(span.start, format!("{} {cause}", show(text))))?;
        if value.as_small().is_none() {
            self.budget.pace(self.terms).map_err(|error| error.at(span.start))?;
        }
        Ok(self.terms.constant(value))
    }

    /// The standard makes `-1` and `.5` symbols, so they are numbers only if they mean nothing else.
    fn unbound_symbol(&mut self, word: Word) -> Result<Term, ReadError> {
        match self.symbols.meanings[word.name] {
            Meaning::Unknown => {}
            // Z3 prints an empty conjunction or disjunction so.
            Meaning::Operator(Operator::And) => return Ok(Term::TRUE),
            Meaning::Operator(Operator::Or) => return Ok(Term::FALSE),
            Meaning::Unsupported => return Err(self.symbols.refuse(word, UNSUPPORTED)),
            _ => return Err(self.symbols.refuse(word, "is a function, and needs arguments")),
        }
        let spelling = self.symbols.names.spelling(word.name);
        match literals::number(spelling) {
            Ok(value) if self.text[word.at as usize] != b'|' => Ok(self.terms.constant(value)),
            _ => Err(self.unknown(word, "is not declared")),
        }
    }

    #[inline]
    fn apply(&mut self, word: Word, count: usize) -> Result<Term, ReadError> {
        let first = self.stacks.terms.len() - count;
        let term = match self.symbols.meanings[word.name] {
            Meaning::Extension(Operator::Integer) => {
                let predicate = "is a function of integers, which are not supported";
                return Err(self.symbols.refuse(word, predicate));
            }
            Meaning::Operator(operator) | Meaning::Extension(operator) => {
                self.apply_operator(word, operator, first)?
            }
            Meaning::Macro(index) => self.apply_macro(word, index as usize, first)?,
            Meaning::Unknown => return Err(self.unknown(word, "is not a known function")),
            Meaning::Unsupported => return Err(self.symbols.refuse(word, UNSUPPORTED)),
            _ => return Err(self.symbols.refuse(word, "is a constant, and takes no arguments")),
        };
        if !self.terms.is_linear(term) {
            self.stacks.nonlinear_at.get_or_insert(word.at);
            if self.terms.is_division_by_zero(term) {
                self.stacks.zero_divisor_at = Some(word.at);
            }
        }
        self.stacks.terms.truncate(first);
        self.budget.pace(self.terms).map_err(|error| error.at(word.at))?;
        Ok(term)
    }

    fn open_indexed(&mut self, word: Word) -> Result<(), ReadError> {
        let spelling = self.symbols.names.spelling(word.name);
        let row = Operator::INDEXED.iter().find(|row| row.0.as_bytes() == spelling);
        let row = row.ok_or_else(|| ReadError::refuse(word.at, NOT_INDEXED))?;
        self.stacks.indexed.push((word, row.1, self.stacks.terms.len()));
        Ok(())
    }

    fn apply_indexed(&mut self, count: usize) -> Result<Term, ReadError> {
        let (word, operator, first) = self.stacks.indexed.pop().expect("the grammar opened one");
        let indices = &self.stacks.terms[first..self.stacks.terms.len() - count];
        let (expected, what) = match operator {
            Operator::Cardinality(_) => (1, "takes one number as its index"),
            _ => (1 + count, "takes as indices a bound, and then one number for each argument"),
        };
        let is_number = |&index: &Term| self.terms.as_constant(index).is_some();
        if indices.len() != expected || !indices.iter().all(is_number) {
            return Err(self.symbols.refuse(word, what));
        }
        let term = self.apply_operator(word, operator, first)?;
        self.stacks.terms.truncate(first);
        Ok(term)
    }

    #[inline]
    fn apply_operator(
        &mut self,
        word: Word,
        operator: Operator,
        first: usize,
    ) -> Result<Term, ReadError> {
        let count = self.stacks.terms.len() - first;
        if count == 0
            && let Some(neutral) = operator.neutral(self.terms)
        {
            return Ok(neutral);
        }
        self.symbols.expect_count(word, operator.arity(), count)?;
        if operator.first_ill_sorted(self.terms, &self.stacks.terms[first..]).is_some() {
            self.coerce(word, operator, first)?;
        }
        let (arguments, budget) = (&mut self.stacks.terms[first..], &mut self.budget);
        let result = operator.apply(self.terms, arguments, |terms| budget.pace(terms));
        result.map_err(|error| error.at(word.at))
    }

    /// Makes numbers of the formulas among ill-sorted arguments, if that is allowed and helps.
    #[cold]
    fn coerce(&mut self, word: Word, operator: Operator, first: usize) -> Result<(), ReadError> {
        let arguments = &mut self.stacks.terms[first..];
        let (position, sort) =
            operator.first_ill_sorted(self.terms, arguments).expect("the caller found one");
        if self.coerces {
            let [one, zero] = [Rational::ONE, Rational::ZERO].map(|n| self.terms.constant(n));
            for argument in &mut arguments[usize::from(operator == Operator::Ite)..] {
                if self.terms.sort(*argument) == Sort::Bool {
                    *argument = self.terms.ite(*argument, one, zero);
                }
            }
            if operator.first_ill_sorted(self.terms, arguments).is_none() {
                return Ok(());
            }
        }
        let position = position - operator.indices(arguments.len());
        Err(self.wrong_sort(word, position, sort))
    }

    fn apply_macro(&mut self, word: Word, index: usize, first: usize) -> Result<Term, ReadError> {
        let (definition, arguments) = (&self.symbols.macros[index], &self.stacks.terms[first..]);
        let count = definition.parameters.len();
        self.symbols.expect_count(word, (count, count), arguments.len())?;
        let pairs: Vec<_> = definition.parameters.iter().copied().zip(arguments.to_vec()).collect();
        for (position, &(parameter, argument)) in pairs.iter().enumerate() {
            if self.terms.sort(parameter) != self.terms.sort(argument) {
                return Err(self.wrong_sort(word, position, self.terms.sort(parameter)));
            }
        }
        let expansion = self.terms.substitute(definition.body, &pairs);
        let (term, visited) = expansion.map_err(|error| refuse_term(word.at, error))?;
        self.budget.spend(visited as u64);
        Ok(term)
    }

    fn enter(&mut self, bindings: usize) -> Result<(), ReadError> {
        let binder = self.stacks.hidden.len() as u32;
        for _ in 0..bindings {
            let Some((word, term)) = self.stacks.pending.pop() else { break };
            self.bind(word, term, binder)?;
        }
        Ok(())
    }

    fn parameter(&mut self, word: Word) -> Result<(), ReadError> {
        let variable = self.terms.fresh_variable(self.stacks.sorts.take(self.symbols)?);
        self.stacks.parameters.push(variable);
        self.bind(word, variable, PARAMETERS)
    }

    #[inline]
    fn bind(&mut self, word: Word, term: Term, binder: u32) -> Result<(), ReadError> {
        let meaning = &mut self.symbols.meanings[word.name];
        let previous = std::mem::replace(meaning, Meaning::Bound(term, binder));
        self.stacks.hidden.push((word.name, previous));
        match previous {
            Meaning::Bound(_, other) if other == binder => {
                Err(self.symbols.refuse(word, "is bound twice"))
            }
            _ => Ok(()),
        }
    }

    fn unbind(&mut self, bindings: usize) {
        let kept = self.stacks.hidden.len() - bindings;
        for (name, meaning) in self.stacks.hidden.drain(kept..).rev() {
            self.symbols.meanings[name] = meaning;
        }
    }

    fn label(&mut self, word: Word) -> Result<(), ReadError> {
        if let Some(&oldest) = self.stacks.parameters.first() {
            let subterms = self.terms.subterms(&[self.stacks.top()], |term| term >= oldest);
            self.budget.spend(subterms.len() as u64);
            if self.stacks.parameters.iter().any(|term| subterms.binary_search(term).is_ok()) {
                let predicate = "cannot name a term inside a function if it uses a parameter";
                return Err(self.symbols.refuse(word, predicate));
            }
        }
        self.symbols.expect_free(word)?;
        self.symbols.define(word.name, Role::Label, Meaning::Term(self.stacks.top()));
        Ok(())
    }

    fn ascribe(&mut self, at: u32) -> Result<(), ReadError> {
        let sort = self.stacks.sorts.take(self.symbols)?;
        if self.terms.sort(self.stacks.top()) != sort {
            let cause = format!("the term in {} is not {sort:?}", show_term(self.text, at));
            return Err(ReadError::refuse(at, cause));
        }
        Ok(())
    }

    #[cold]
    fn wrong_sort(&self, word: Word, position: usize, sort: Sort) -> ReadError {
        let term = show_term(self.text, word.at);
        ReadError::refuse(word.at, format!("argument {} of {term} must be {sort:?}", position + 1))
    }

    #[cold]
    fn unknown(&self, word: Word, predicate: &str) -> ReadError {
        let remedy = literals::remedy(self.symbols.names.spelling(word.name));
        self.symbols.refuse(word, &format!("{predicate}{remedy}"))
    }
}

impl Stacks {
    pub(super) fn top(&self) -> Term {
        *self.terms.last().expect("the grammar puts a term here")
    }
}

#[cold]
fn refuse_term(at: u32, error: TermError) -> ReadError {
    ReadError::refuse(at, error.to_string())
}
