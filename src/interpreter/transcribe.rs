//! Keeps the terms of a command as they were written, for proofs to start from.
//!
//! It runs a command's steps a second time, after they have been elaborated, so symbols and sorts
//! need no checks. What a checker could not read is no error: it only rules out a proof.

use hashbrown::HashMap;

use super::symbols::{Meaning, Symbols};
use crate::alethe::{self, Expr, Obstacle, Source};
use crate::input::smt2::{Name, Step, Word, show, show_term};
use crate::number::Rational;
use crate::term::{Node, Term, Terms};

/// What a definition or a label stands for.
struct Definition {
    /// What the name meant to elaboration. The definition counts only while that is so.
    meaning: Meaning,
    parameters: Vec<Expr>,
    body: Expr,
}

/// A state to return to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    source: alethe::Mark,
    definitions: usize,
}

#[derive(Default)]
pub(super) struct Written {
    pub(super) source: Source,
    definitions: HashMap<Name, Definition>,
    /// The keys of `definitions`, oldest first.
    order: Vec<Name>,
    /// [`Written::truncate`] keeps at least this many definitions.
    kept: usize,
}

impl Written {
    pub(super) fn define(
        &mut self,
        name: Name,
        symbols: &Symbols,
        parameters: Vec<Expr>,
        body: Expr,
    ) {
        let meaning = symbols.meanings[name];
        self.definitions.insert(name, Definition { meaning, parameters, body });
        self.order.push(name);
    }

    pub(super) fn undefine(&mut self, name: Name) {
        self.definitions.remove(&name);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { source: self.source.mark(), definitions: self.order.len() }
    }

    /// Protects every definition so far from [`Written::truncate`].
    pub(super) fn keep_all(&mut self) {
        self.source.keep_all();
        self.kept = self.order.len();
    }

    pub(super) fn truncate(&mut self, mark: Mark) {
        self.source.truncate(mark.source);
        for name in self.order.drain(mark.definitions.max(self.kept)..) {
            self.definitions.remove(&name);
        }
    }
}

/// The terms of a command, and the parameters if it is a definition.
#[derive(Default)]
pub(super) struct Transcript {
    pub(super) terms: Vec<Expr>,
    pub(super) parameters: Vec<Expr>,
}

pub(super) struct Transcriber<'a> {
    pub(super) text: &'a [u8],
    pub(super) terms: &'a mut Terms,
    pub(super) symbols: &'a Symbols,
    pub(super) written: &'a mut Written,
}

impl Transcriber<'_> {
    /// `parameters` are the variables that elaboration has made for those of the command.
    pub(super) fn run(
        mut self,
        steps: &[Step],
        parameters: &[Term],
    ) -> Result<Transcript, Obstacle> {
        let mut done = Transcript::default();
        // The bindings in force, those that wait for the body of their `let`, and those hidden.
        let (mut bound, mut pending, mut hidden) = (HashMap::new(), Vec::new(), Vec::new());
        for step in steps {
            match *step {
                Step::Symbol(word) => done.terms.push(match bound.get(&word.name) {
                    Some(&expr) => expr,
                    None => self.symbol(word)?,
                }),
                Step::Number(span) => done.terms.push(self.number(span.of(self.text))?),
                Step::Apply(word, count) => {
                    let first = done.terms.len() - count as usize;
                    let expr = self.apply(word, &done.terms[first..])?;
                    done.terms.truncate(first);
                    done.terms.push(expr);
                }
                Step::Bind(word) => pending.extend(done.terms.pop().map(|expr| (word.name, expr))),
                Step::Enter(count) => {
                    for (name, expr) in pending.drain(pending.len() - count as usize..) {
                        hidden.push((name, bound.insert(name, expr)));
                    }
                }
                Step::Leave(count) => {
                    for (name, outer) in hidden.drain(hidden.len() - count as usize..) {
                        match outer {
                            Some(outer) => bound.insert(name, outer),
                            None => bound.remove(&name),
                        };
                    }
                }
                Step::Label(word) => {
                    let body = done.terms[done.terms.len() - 1];
                    self.written.define(word.name, self.symbols, Vec::new(), body);
                }
                Step::Parameter(word) => {
                    let variable = parameters[done.parameters.len()];
                    let parameter = self.written.source.variable(variable, self.terms);
                    done.parameters.push(parameter);
                    bound.insert(word.name, parameter);
                }
                Step::Ascribe(_) => return Err(Obstacle::Unreadable("as".into())),
                Step::Indexed(word) => {
                    return Err(Obstacle::Unreadable(show_term(self.text, word.at)));
                }
                Step::ApplyIndexed(_)
                | Step::IndexedSort(_)
                | Step::Sort(..)
                | Step::SortParameter(_) => {}
            }
        }
        Ok(done)
    }

    fn symbol(&mut self, word: Word) -> Result<Expr, Obstacle> {
        let meaning = self.symbols.meanings[word.name];
        if let Some(definition) = self.written.definitions.get(&word.name)
            && definition.meaning == meaning
        {
            return Ok(definition.body);
        }
        match (meaning, self.symbols.names.spelling(word.name)) {
            (Meaning::Term(Term::TRUE), b"true") => Ok(Expr::TRUE),
            (Meaning::Term(Term::FALSE), b"false") => Ok(Expr::FALSE),
            (Meaning::Term(term), _) => match self.terms.node(term) {
                Node::Variable(_) if !term.is_negated() => {
                    Ok(self.written.source.variable(term, self.terms))
                }
                _ => Err(self.missing_definition(word)),
            },
            (_, spelling) => self.number(spelling),
        }
    }

    /// For a global name whose own command could not be kept.
    fn missing_definition(&self, word: Word) -> Obstacle {
        let name = show(self.symbols.names.spelling(word.name));
        Obstacle::Unreadable(format!("the definition of {name}"))
    }

    /// Checkers read the standard's numerals and decimals, and those with a minus before them.
    fn number(&mut self, text: &[u8]) -> Result<Expr, Obstacle> {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        let is_standard = matches!(digits, [b'0'] | [b'0', b'.', ..] | [b'1'..=b'9', ..])
            && digits.iter().all(|byte| byte.is_ascii_digit() || *byte == b'.');
        let size = Rational::from_decimal(digits).filter(|_| is_standard);
        let size = size.ok_or_else(|| Obstacle::Unreadable(show(text)))?;
        let value = if digits.len() < text.len() { -size } else { size };
        Ok(self.written.source.number(value, self.terms))
    }

    fn apply(&mut self, word: Word, arguments: &[Expr]) -> Result<Expr, Obstacle> {
        let Written { source, definitions, .. } = self.written;
        let meaning = self.symbols.meanings[word.name];
        let definition = definitions.get(&word.name).filter(|known| known.meaning == meaning);
        let expr = match (definition, meaning) {
            (Some(Definition { parameters, body, .. }), _) => {
                let images = parameters.iter().copied().zip(arguments.iter().copied());
                source.expand(*body, images.collect(), self.terms)?
            }
            (None, Meaning::Operator(operator)) => source.apply(operator, arguments, self.terms)?,
            (None, Meaning::Macro(_)) => return Err(self.missing_definition(word)),
            _ => None,
        };
        expr.ok_or_else(|| Obstacle::Unreadable(show_term(self.text, word.at)))
    }
}
