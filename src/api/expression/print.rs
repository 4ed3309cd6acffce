//! The users' terms as SMT-LIB text, whose length is linear in their memory.

use std::fmt;

use hashbrown::{HashMap, HashSet};

use super::{Expression, Head, Identity, Operator};
use crate::input::smt2::write_symbol;
use crate::number::Rational;

/// What is still to be written.
enum Piece<'a> {
    Text(&'static str),
    Term(&'a Expression),
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = HashMap::new();
        let (shared, taken) = survey(self);
        let unused = (1..).map(|number| format!("a!{number}"));
        let unused = unused.filter(|name| !taken.contains(name.as_bytes()));
        for (term, name) in shared.iter().zip(unused) {
            write!(out, "(let (({name} ")?;
            write_term(out, term, &names)?;
            out.write_str(")) ")?;
            names.insert(term.address(), name);
        }
        write_term(out, self, &names)?;
        shared.iter().try_for_each(|_| out.write_str(")"))
    }
}

/// Shows only the top of the term, which may be very long.
impl fmt::Debug for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.head() {
            Head::Apply(operator) => write!(out, "{operator:?}(..)"),
            _ => write_term(out, self, &HashMap::new()),
        }
    }
}

/// The applications that occur more than once, arguments first, and the names of the variables.
fn survey(root: &Expression) -> (Vec<Expression>, HashSet<Box<[u8]>>) {
    let (mut applications, mut names) = (Vec::new(), HashSet::new());
    let mut uses = HashMap::<usize, usize>::new();
    root.visit(|term| match term.head() {
        Head::Variable(_, Identity::Named(name)) if !names.contains(name) => {
            names.insert(name.clone());
        }
        Head::Apply(_) => {
            applications.push(term.clone());
            for argument in term.arguments() {
                *uses.entry(argument.address()).or_default() += 1;
            }
        }
        _ => {}
    });
    applications.retain(|term| uses.get(&term.address()).is_some_and(|&count| count > 1));
    (applications, names)
}

fn write_term(
    out: &mut fmt::Formatter<'_>,
    root: &Expression,
    names: &HashMap<usize, String>,
) -> fmt::Result {
    let mut pending = vec![Piece::Term(root)];
    while let Some(piece) = pending.pop() {
        let term = match piece {
            Piece::Text(text) => {
                out.write_str(text)?;
                continue;
            }
            Piece::Term(term) => term,
        };
        match (names.get(&term.address()), term.head()) {
            (Some(name), _) => out.write_str(name)?,
            (_, Head::Truth(truth)) => write!(out, "{truth}")?,
            (_, Head::Number(value)) => write_number(out, value)?,
            (_, Head::Variable(_, Identity::Owned { number, .. })) => write!(out, "|#{number}|")?,
            (_, Head::Variable(_, Identity::Named(name))) => {
                let mut symbol = Vec::new();
                write_symbol(&mut symbol, name);
                out.write_str(&String::from_utf8_lossy(&symbol))?;
            }
            (_, Head::Apply(operator)) => {
                let first = pending.len();
                spell(*operator, term.arguments(), &mut pending);
                pending[first..].reverse();
            }
        }
    }
    Ok(())
}

/// Appends the pieces of an application, in the standard's syntax even where Z3 allows more.
fn spell<'a>(operator: Operator, arguments: &'a [Expression], pieces: &mut Vec<Piece<'a>>) {
    use Piece::{Term, Text};
    if let Some(comparison) = operator.weight_comparison() {
        // The zeros give the sum the two arguments that it needs at least.
        let zeros = if arguments.len() < 5 { " 0.0 0.0" } else { "" };
        pieces.extend([Text("("), Text(comparison.name()), Text(" (+"), Text(zeros)]);
        for pair in arguments[1..].chunks(2) {
            pieces.extend([Text(" (ite "), Term(&pair[1]), Text(" "), Term(&pair[0])]);
            pieces.push(Text(" 0.0)"));
        }
        return pieces.extend([Text(") "), Term(&arguments[0]), Text(")")]);
    }
    match (operator, arguments) {
        (Operator::Distinct, [_]) => pieces.push(Text("true")),
        (Operator::And | Operator::Or | Operator::Add | Operator::Multiply, [only]) => {
            pieces.push(Term(only));
        }
        _ => {
            pieces.extend([Text("("), Text(operator.name())]);
            pieces.extend(arguments.iter().flat_map(|argument| [Text(" "), Term(argument)]));
            pieces.push(Text(")"));
        }
    }
}

fn write_number(out: &mut fmt::Formatter<'_>, value: &Rational) -> fmt::Result {
    let (open, close) = if value.is_negative() { ("(- ", ")") } else { ("", "") };
    let (numerator, denominator) = (value.abs().numerator(), value.denominator());
    if value.is_integer() {
        write!(out, "{open}{numerator}.0{close}")
    } else {
        write!(out, "{open}(/ {numerator}.0 {denominator}.0){close}")
    }
}
