//! Runs a command's steps: looks up its symbols, checks its sorts, and builds its terms.
//!
//! Invariant: when [`Elaborator::run`] returns, with or without success, no name is still bound by
//! a `let` or as a parameter. The only lasting change to the symbols is the labels of `:named`.

use super::budget::Budget;
use super::symbols::{Meaning, Role, SortValue, Symbols};
use crate::input::ReadError;
use crate::input::smt2::{Name, Span, Step, Word, show, show_term};
use crate::number::Rational;
use crate::term::{Operator, Sort, Term, Terms};

/// The number of the binder for a definition's parameters. No `let` has it.
const PARAMETERS: u32 = u32::MAX;

/// The stacks that the steps work on. They are reused, and hold the results of the last command.
#[derive(Default)]
pub(super) struct Stacks {
    pub(super) terms: Vec<Term>,
    pub(super) sorts: Vec<SortValue>,
    pub(super) parameters: Vec<Term>,
    pub(super) sort_parameters: Vec<Name>,
    /// The first application that is not linear.
    pub(super) nonlinear_at: Option<u32>,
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
}

impl Elaborator<'_, '_> {
    pub(super) fn run(mut self, steps: &[Step]) -> Result<(), ReadError> {
        self.symbols.admit_new_names();
        self.stacks.terms.clear();
        self.stacks.sorts.clear();
        self.stacks.parameters.clear();
        self.stacks.sort_parameters.clear();
        self.stacks.pending.clear();
        self.stacks.nonlinear_at = None;
        let result = steps.iter().try_for_each(|step| self.step(step));
        self.unbind(self.stacks.hidden.len());
        result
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
            Step::Sort(word, arguments) => return self.sort(word, arguments as usize),
            Step::SortParameter(word) => {
                self.stacks.sort_parameters.push(word.name);
                return Ok(());
            }
        };
        self.stacks.terms.push(term);
        Ok(())
    }

    fn number(&mut self, span: Span) -> Result<Term, ReadError> {
        let text = span.of(self.text);
        let Some(value) = Rational::from_decimal(text) else {
            let cause = match text {
                [b'#', b'x' | b'b', ..] => "is a bit-vector, and bit-vectors are not supported",
                _ => "is not a number: write numbers as 12, 0.5 or (/ 1 3)",
            };
            return Err(ReadError::refuse(span.start, format!("{} {cause}", show(text))));
        };
        Ok(self.terms.constant(value))
    }

    /// The standard makes `-1` and `.5` symbols, so they are numbers only if they mean nothing else.
    fn unbound_symbol(&mut self, word: Word) -> Result<Term, ReadError> {
        if self.symbols.meanings[word.name] != Meaning::Unknown {
            return Err(self.refuse(word, "is a function, and needs arguments"));
        }
        let value = match self.symbols.names.spelling(word.name) {
            _ if self.text[word.at as usize] == b'|' => None,
            [b'-', digits @ ..] => Rational::from_decimal(digits).map(|value| -value),
            digits => Rational::from_decimal(digits),
        };
        let value = value.ok_or_else(|| self.refuse(word, "is not declared"))?;
        Ok(self.terms.constant(value))
    }

    #[inline]
    fn apply(&mut self, word: Word, count: usize) -> Result<Term, ReadError> {
        let first = self.stacks.terms.len() - count;
        let term = match self.symbols.meanings[word.name] {
            Meaning::Operator(Operator::Integer) => {
                return Err(self.refuse(word, "is a function of integers, which are not supported"));
            }
            Meaning::Operator(operator) => self.apply_operator(word, operator, first)?,
            Meaning::Macro(index) => self.apply_macro(word, index as usize, first)?,
            Meaning::Unknown => return Err(self.refuse(word, "is not a known function")),
            _ => return Err(self.refuse(word, "is a constant, and takes no arguments")),
        };
        self.stacks.terms.truncate(first);
        if !self.terms.is_linear(term) {
            self.stacks.nonlinear_at.get_or_insert(word.at);
        }
        self.budget.pace(self.terms).map_err(|error| error.at(word.at))?;
        Ok(term)
    }

    #[inline]
    fn apply_operator(
        &mut self,
        word: Word,
        operator: Operator,
        first: usize,
    ) -> Result<Term, ReadError> {
        let arguments = &self.stacks.terms[first..];
        self.expect_count(word, operator.arity(), arguments.len())?;
        if let Some((position, sort)) = operator.first_ill_sorted(self.terms, arguments) {
            return Err(self.wrong_sort(word, position, sort));
        }
        let (arguments, budget) = (&mut self.stacks.terms[first..], &mut self.budget);
        let result = operator.apply(self.terms, arguments, |terms| budget.pace(terms));
        result.map_err(|error| error.at(word.at))
    }

    fn apply_macro(&mut self, word: Word, index: usize, first: usize) -> Result<Term, ReadError> {
        let (definition, arguments) = (&self.symbols.macros[index], &self.stacks.terms[first..]);
        let count = definition.parameters.len();
        self.expect_count(word, (count, count), arguments.len())?;
        let pairs: Vec<_> = definition.parameters.iter().copied().zip(arguments.to_vec()).collect();
        for (position, &(parameter, argument)) in pairs.iter().enumerate() {
            if self.terms.sort(parameter) != self.terms.sort(argument) {
                return Err(self.wrong_sort(word, position, self.terms.sort(parameter)));
            }
        }
        let expansion = self.terms.substitute(definition.body, &pairs);
        let (term, visited) =
            expansion.map_err(|error| ReadError::refuse(word.at, error.to_string()))?;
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
        let variable = self.terms.fresh_variable(self.stacks.take_sort());
        self.stacks.parameters.push(variable);
        self.bind(word, variable, PARAMETERS)
    }

    #[inline]
    fn bind(&mut self, word: Word, term: Term, binder: u32) -> Result<(), ReadError> {
        let meaning = &mut self.symbols.meanings[word.name];
        let previous = std::mem::replace(meaning, Meaning::Bound(term, binder));
        self.stacks.hidden.push((word.name, previous));
        match previous {
            Meaning::Bound(_, other) if other == binder => Err(self.refuse(word, "is bound twice")),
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
        if !self.stacks.parameters.is_empty() {
            return Err(self.refuse(word, "cannot name a term inside a function with parameters"));
        }
        expect_free(self.symbols, word)?;
        self.symbols.define(word.name, Role::Label, Meaning::Term(self.stacks.top()));
        Ok(())
    }

    fn ascribe(&mut self, at: u32) -> Result<(), ReadError> {
        let sort = self.stacks.take_sort();
        if self.terms.sort(self.stacks.top()) != sort {
            let cause = format!("the term in {} is not {sort:?}", show_term(self.text, at));
            return Err(ReadError::refuse(at, cause));
        }
        Ok(())
    }

    fn sort(&mut self, word: Word, count: usize) -> Result<(), ReadError> {
        let first = self.stacks.sorts.len() - count;
        let parameter = self.stacks.sort_parameters.iter().rposition(|&name| name == word.name);
        let value = if let Some(position) = parameter {
            self.expect_count(word, (0, 0), count)?;
            SortValue::Parameter(position as u32)
        } else if let Some(definition) = self.symbols.sorts.get(&word.name) {
            let expected = definition.parameters as usize;
            self.expect_count(word, (expected, expected), count)?;
            match definition.value {
                SortValue::Parameter(position) => self.stacks.sorts[first + position as usize],
                known => known,
            }
        } else if self.symbols.names.spelling(word.name) == b"Int" {
            return Err(ReadError::refuse(
                word.at,
                "integers are not supported: the sorts are Real and Bool",
            ));
        } else {
            return Err(self.refuse(word, "is not a supported sort: the sorts are Real and Bool"));
        };
        self.stacks.sorts.truncate(first);
        self.stacks.sorts.push(value);
        Ok(())
    }

    #[inline]
    fn expect_count(
        &self,
        word: Word,
        arity: (usize, usize),
        found: usize,
    ) -> Result<(), ReadError> {
        let (least, most) = arity;
        if (least..=most).contains(&found) {
            return Ok(());
        }
        let range = if least == most { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        Err(self.refuse(word, &format!("takes {range}{least} argument{plural}, not {found}")))
    }

    #[cold]
    fn wrong_sort(&self, word: Word, position: usize, sort: Sort) -> ReadError {
        let term = show_term(self.text, word.at);
        ReadError::refuse(word.at, format!("argument {} of {term} must be {sort:?}", position + 1))
    }

    fn refuse(&self, word: Word, predicate: &str) -> ReadError {
        refuse_name(self.symbols, word, predicate)
    }
}

impl Stacks {
    pub(super) fn top(&self) -> Term {
        *self.terms.last().expect("the grammar puts a term here")
    }

    pub(super) fn take_sort(&mut self) -> Sort {
        match self.sorts.pop() {
            Some(SortValue::Known(sort)) => sort,
            _ => unreachable!("the grammar puts a sort here, and only define-sort has parameters"),
        }
    }
}

#[cold]
pub(super) fn refuse_name(symbols: &Symbols, word: Word, predicate: &str) -> ReadError {
    let name = match symbols.names.spelling(word.name) {
        b"" => "||".into(),
        spelling => show(spelling),
    };
    ReadError::refuse(word.at, format!("{name} {predicate}"))
}

pub(super) fn expect_free(symbols: &Symbols, word: Word) -> Result<(), ReadError> {
    match symbols.is_free(word.name) {
        true => Ok(()),
        false => Err(refuse_name(symbols, word, "is already declared")),
    }
}
