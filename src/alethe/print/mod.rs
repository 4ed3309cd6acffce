//! Prints the steps that the conclusion needs, in order.

mod exprs;

use std::io::{self, Write};

use hashbrown::HashMap;

use super::expr::{Expr, Exprs, Head};
use super::steps::{Rule, StepId, Steps};
use crate::index::Id;
use crate::term::{Sort, Term, Terms};
use exprs::Token;

/// Output is handed over in pieces of about this many bytes.
const BUFFER_BYTES: usize = 1 << 16;

/// The symbols of a script.
pub(super) struct Names<'a> {
    pub(super) variables: &'a HashMap<Term, &'a [u8]>,
    pub(super) definitions: &'a [Vec<u8>],
    /// Whether a defined symbol is printed as its body.
    pub(super) expands_definitions: bool,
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
        let is_premise =
            |&step: &StepId| matches!(steps.rule(step), Rule::Assume | Rule::Definition);
        let (mut order, derived): (Vec<_>, Vec<_>) =
            needed(steps, conclusion).into_iter().partition(is_premise);
        order.extend(derived);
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
