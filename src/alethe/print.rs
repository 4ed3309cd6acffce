//! Prints the steps that the conclusion needs, in order. A term that occurs more than once is
//! named where it first occurs.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::expr::{Expr, Exprs, Head};
use super::steps::{Rule, StepId, Steps};
use crate::index::Id;
use crate::input::smt2::write_symbol;
use crate::number::Rational;
use crate::term::{Operator, Sort, Term, Terms};

/// Output is handed over in pieces of about this many bytes.
const BUFFER_BYTES: usize = 1 << 16;

/// A number with more bits than this is named when it repeats.
const LONGEST_REPEATED_NUMBER: usize = 128;

/// The words that Alethe reserves beyond those of SMT-LIB.
const RESERVED: [&[u8]; 6] = [b"anchor", b"assume", b"choice", b"cl", b"lambda", b"step"];

/// The symbols of a script.
pub(super) struct Names<'a> {
    pub(super) variables: &'a HashMap<Term, &'a [u8]>,
    pub(super) definitions: &'a [Vec<u8>],
    /// Whether a defined symbol is printed as its body.
    pub(super) expands_definitions: bool,
}

enum Token {
    Expr(Expr),
    Close,
    /// Ends a term that is given the name of this expression.
    Name(Expr),
}

pub(super) struct Printer<'a> {
    exprs: &'a Exprs,
    terms: &'a Terms,
    steps: &'a Steps,
    names: Names<'a>,
    /// What made-up names start with, and no symbol of the script does.
    prefix: String,
    /// The needed steps, assumptions first.
    order: Vec<StepId>,
    /// How often each expression is printed, up to twice.
    uses: Vec<u8>,
    /// For each expression, the number in its name, or zero.
    numbers: Vec<u32>,
    named: u32,
    pending: Vec<Token>,
    buffer: Vec<u8>,
}

/// The steps that the conclusion rests on, each after its premises.
fn needed(steps: &Steps, conclusion: StepId) -> Vec<StepId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; steps.len()]);
    let mut path = vec![(steps.actual(conclusion), 0)];
    while let Some((step, visited)) = path.pop() {
        let Some(premise) = steps.premises(step).get(visited).map(|&id| steps.actual(id)) else {
            order.push(step);
            continue;
        };
        path.push((step, visited + 1));
        if !std::mem::replace(&mut is_seen[premise.index()], true) {
            path.push((premise, 0));
        }
    }
    order
}

impl<'a> Printer<'a> {
    pub(super) fn new(
        (exprs, terms): (&'a Exprs, &'a Terms),
        steps: &'a Steps,
        conclusion: StepId,
        names: Names<'a>,
    ) -> Self {
        let symbols =
            names.variables.values().copied().chain(names.definitions.iter().map(|n| &n[..]));
        let marks = symbols.map(|name| name.iter().take_while(|&&byte| byte == b'@').count());
        let prefix = "@".repeat(marks.max().unwrap_or(0) + 1);
        let mut order = needed(steps, conclusion);
        order.sort_by_key(|&step| !matches!(steps.rule(step), Rule::Assume | Rule::Definition));
        let (uses, numbers, pending, buffer) = Default::default();
        Self { exprs, terms, steps, names, prefix, order, uses, numbers, named: 0, pending, buffer }
    }

    pub(super) fn proof(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let (steps, order) = (self.steps, self.order.clone());
        self.count_uses(&order);
        let mut labels = vec![0; steps.len()];
        for (step, label) in order.into_iter().zip(1..) {
            labels[step.index()] = label;
            let rule = match steps.rule(step) {
                Rule::Named(rule) => Some(rule),
                Rule::Definition if self.names.expands_definitions => Some("refl"),
                Rule::Definition | Rule::Assume => None,
                Rule::Promised(_) => unreachable!("every promise is kept before printing"),
            };
            self.text(if rule.is_some() { "(step t" } else { "(assume t" });
            self.integer(label);
            self.text(if rule.is_some() { " (cl" } else { "" });
            steps.clause(step).iter().for_each(|&formula| self.expr(formula));
            if let Some(rule) = rule {
                self.text(") :rule ");
                self.text(rule);
            }
            self.list(" :premises (", steps.premises(step), |printer, &premise| {
                printer.text("t");
                printer.integer(labels[steps.actual(premise).index()]);
            });
            self.list(" :args (", steps.arguments(step), Self::weight);
            self.text(")\n");
            if self.buffer.len() >= BUFFER_BYTES {
                out.write_all(&self.buffer)?;
                self.buffer.clear();
            }
        }
        out.write_all(&std::mem::take(&mut self.buffer))
    }

    /// A script that asserts just what the proof assumes. Definitions must be expanded.
    pub(super) fn problem(&mut self) -> Vec<u8> {
        debug_assert!(self.names.expands_definitions);
        self.text("(set-logic QF_LRA)\n");
        for (variable, _, sort) in self.variables_of(&self.order.clone()) {
            self.text("(declare-const");
            self.expr(variable);
            self.text(&format!(" {sort:?})\n"));
        }
        let (steps, assumed) = (self.steps, self.assumptions());
        self.count_uses(&assumed);
        for step in assumed {
            self.text("(assert");
            self.expr(steps.clause(step)[0]);
            self.text(")\n");
        }
        self.text("(check-sat)\n");
        std::mem::take(&mut self.buffer)
    }

    /// Defines the variables that the script no longer has. A clause that was learnt in a closed
    /// scope may come from tautologies about them, which hold whatever their values are.
    pub(super) fn define_leftovers(&mut self) {
        let mut unnamed = self.variables_of(&self.order.clone());
        unnamed.retain(|(_, term, _)| !self.names.variables.contains_key(term));
        if !unnamed.is_empty() {
            self.count_uses(&self.assumptions());
            unnamed.retain(|(variable, ..)| self.uses[variable.index()] == 0);
        }
        for (variable, _, sort) in unnamed {
            self.text("(define-fun");
            self.expr(variable);
            self.text(if sort == Sort::Real { " () Real 0.0)\n" } else { " () Bool true)\n" });
        }
    }

    fn assumptions(&self) -> Vec<StepId> {
        self.order.iter().copied().filter(|&step| self.steps.rule(step) == Rule::Assume).collect()
    }

    fn variables_of(&mut self, steps: &[StepId]) -> Vec<(Expr, Term, Sort)> {
        self.count_uses(steps);
        let used =
            (0..self.exprs.len()).filter(|&index| self.uses[index] > 0).map(Expr::from_index);
        let variable = |expr| match self.exprs.head(expr) {
            Head::Variable(term, sort) => Some((expr, term, sort)),
            _ => None,
        };
        used.filter_map(variable).collect()
    }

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
    fn count_uses(&mut self, steps: &[StepId]) {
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
    fn expr(&mut self, root: Expr) {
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

    fn weight(&mut self, weight: &Rational) {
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

    fn list<T>(&mut self, start: &str, items: &[T], mut print: impl FnMut(&mut Self, &T)) {
        for (at, item) in items.iter().enumerate() {
            self.text(if at == 0 { start } else { " " });
            print(self, item);
        }
        self.text(if items.is_empty() { "" } else { ")" });
    }

    /// Most of a proof is labels, and `write!` takes several times as long over them.
    fn integer(&mut self, mut number: usize) {
        let (mut digits, mut first) = ([0; 20], 20);
        while number > 0 || first == digits.len() {
            first -= 1;
            digits[first] = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.buffer.extend_from_slice(&digits[first..]);
    }

    fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }
}
