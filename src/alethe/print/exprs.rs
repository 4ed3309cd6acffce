//! Prints expressions. One that occurs more than once is named where it first occurs.

use std::io::Write;

use super::Printer;
use crate::alethe::expr::{Expr, Head};
use crate::alethe::steps::StepId;
use crate::input::smt2::write_symbol;
use crate::number::Rational;
use crate::term::Operator;

/// A number with more bits than this is named when it repeats.
const LONGEST_REPEATED_NUMBER: usize = 128;

/// The words that Alethe reserves beyond those of SMT-LIB.
const RESERVED: [&[u8]; 6] = [b"anchor", b"assume", b"choice", b"cl", b"lambda", b"step"];

/// What is left to print of an expression.
pub(super) enum Token {
    Expr(Expr),
    Close,
    /// Ends a term that is given the name of this expression.
    Name(Expr),
}

impl<'a> Printer<'a> {
    /// The subexpressions that are printed.
    fn shown(&self, expr: Expr) -> &'a [Expr] {
        let arguments = self.exprs.arguments(expr);
        match self.exprs.head(expr) {
            Head::Defined(_) if !self.names.expands_definitions => &[],
            Head::Apply(Operator::Distinct) => &arguments[..arguments.len() - 1],
            _ => arguments,
        }
    }

    /// Also forgets the names given so far. Later ones still get new numbers.
    pub(super) fn count_uses(&mut self, steps: &[StepId]) {
        let roots = steps.iter().flat_map(|&step| self.steps.clause(step));
        (self.uses, self.numbers) = (vec![0; self.exprs.len()], vec![0; self.exprs.len()]);
        let add = |uses: &mut [u8], expr: &Expr| uses[expr.index()] = 2.min(uses[expr.index()] + 1);
        roots.for_each(|root| add(&mut self.uses, root));
        for expr in (0..self.exprs.len()).rev().map(Expr::from_index) {
            if self.uses[expr.index()] > 0 {
                self.shown(expr).iter().for_each(|argument| add(&mut self.uses, argument));
            }
        }
    }

    /// Prints a space and an expression.
    pub(super) fn expr(&mut self, root: Expr) {
        let mut next = Some(Token::Expr(root));
        while let Some(token) = next {
            match token {
                Token::Expr(expr) => self.open(expr),
                Token::Close => self.text(")"),
                Token::Name(expr) => {
                    self.named += 1;
                    self.numbers[expr.index()] = self.named;
                    self.text(" :named");
                    self.made_up_name("p", self.named as usize);
                    self.text(")");
                }
            }
            next = self.pending.pop();
        }
    }

    /// Prints the start of an expression, and leaves the rest pending.
    fn open(&mut self, expr: Expr) {
        if expr.is_negated() {
            self.text(" (not");
            self.pending.push(Token::Close);
        }
        if let number @ 1.. = self.numbers[expr.index()] {
            return self.made_up_name("p", number as usize);
        }
        let (head, arguments, terms) = (self.exprs.head(expr), self.shown(expr), self.terms);
        let value = |number| terms.as_constant(number).expect("a number is a constant");
        let is_long = match head {
            Head::Number(number) => value(number).bits() > LONGEST_REPEATED_NUMBER,
            _ => !arguments.is_empty(),
        };
        if is_long && self.uses[expr.index()] > 1 {
            self.text(" (!");
            self.pending.push(Token::Name(expr));
        }
        match head {
            Head::Constant(truth) => self.text(if truth { " true" } else { " false" }),
            Head::Variable(variable, _) => match self.names.variables.get(&variable) {
                Some(name) => self.symbol(name),
                None => self.made_up_name("v", variable.index()),
            },
            Head::Number(number) => self.number(value(number)),
            Head::Defined(_) if self.names.expands_definitions => {}
            Head::Defined(number) => self.symbol(&self.names.definitions[number as usize]),
            Head::Apply(operator) => {
                let row = Operator::STANDARD.iter().find(|row| row.1 == operator);
                self.text(" (");
                self.text(row.expect("a proof has only standard operators").0);
                self.pending.push(Token::Close);
            }
        }
        self.pending.extend(arguments.iter().rev().map(|&argument| Token::Expr(argument)));
    }

    /// As SMT-LIB writes a real. A checker takes a quotient of numerals for one number.
    fn number(&mut self, value: &Rational) {
        let (open, close) = if value.is_negative() { (" (-", ")") } else { ("", "") };
        let (numerator, denominator) = (value.abs().numerator(), value.denominator());
        _ = match value.is_integer() {
            true => write!(self.buffer, "{open} {numerator}.0{close}"),
            false => write!(self.buffer, "{open} (/ {numerator} {denominator}){close}"),
        };
    }

    pub(super) fn weight(&mut self, weight: &Rational) {
        match weight.as_i64().and_then(|whole| usize::try_from(whole).ok()) {
            Some(whole) => self.integer(whole),
            None => _ = write!(self.buffer, "{weight}"),
        }
    }

    fn symbol(&mut self, name: &[u8]) {
        self.text(" ");
        match RESERVED.contains(&name) {
            true => self.buffer.extend([b"|", name, b"|"].concat()),
            false => write_symbol(&mut self.buffer, name),
        }
    }

    fn made_up_name(&mut self, letter: &str, number: usize) {
        self.text(" ");
        self.buffer.extend_from_slice(self.prefix.as_bytes());
        self.text(letter);
        self.integer(number);
    }
}
