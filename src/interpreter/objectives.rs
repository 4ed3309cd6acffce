//! The commands of optimisation: objectives, soft constraints, and the reply with their values.

use std::cmp::Ordering;

use super::error::CommandError;
use super::print;
use super::session::Session;
use crate::input::smt2::{Aim, Span, Step, show, show_term, write_symbol};
use crate::input::{LinearObjective, ReadError};
use crate::number::Rational;
use crate::optimize::{Extended, Goal, Soft};
use crate::term::{Comparison, Sort, Term, Value};

/// What the attributes of a command say.
#[derive(Default)]
struct Attributes {
    id: Option<Vec<u8>>,
    /// The text of the weight. Its term is the last of the command.
    weight: Option<Span>,
}

impl Session<'_> {
    pub(super) fn add_objective(&mut self, aim: Aim, whole: Span) -> Result<(), ReadError> {
        let refuse = |cause| ReadError::refuse(whole.start, cause);
        self.context.solver.expect_optimizer().map_err(refuse)?;
        let Attributes { id, weight } = self.take_attributes(aim)?;
        self.elaborate(whole)?;
        let sort = if aim == Aim::Soft { Sort::Bool } else { Sort::Real };
        for (&term, item) in self.stacks.terms.iter().zip(&self.syntax.items) {
            self.expect_linear(term, sort, *item)?;
        }
        let (first, written) = (self.stacks.terms[0], self.syntax.items[0]);
        let (goal, name) = match aim {
            Aim::Minimize => (Goal::Minimize(first), Some(written)),
            Aim::Maximize => (Goal::Maximize(first), Some(written)),
            Aim::MinMax => (Goal::Minimize(self.extreme(Comparison::AtLeast, whole)?), Some(whole)),
            Aim::MaxMin => (Goal::Maximize(self.extreme(Comparison::AtMost, whole)?), Some(whole)),
            Aim::Soft => {
                let weight = weight.map_or(Ok(Rational::ONE), |text| self.weight(text))?;
                (Goal::Satisfy(vec![Soft { formula: first, weight }]), None)
            }
        };
        let name = id.or_else(|| name.map(|text| self.as_written(text))).unwrap_or_default();
        self.context.add_objective(&name, goal);
        Ok(())
    }

    /// Also takes the symbol after `:id` out of the command's terms, since it is only a name.
    fn take_attributes(&mut self, aim: Aim) -> Result<Attributes, ReadError> {
        let mut found = Attributes::default();
        for attribute in self.syntax.attributes.iter().rev() {
            let (keyword, value) = (attribute.keyword.of(self.source.text()), attribute.value);
            let refuse = |why| {
                ReadError::refuse(attribute.keyword.start, format!("{} {why}", show(keyword)))
            };
            let is_repeated = match keyword {
                b":id" => {
                    let mut name = Vec::new();
                    match (
                        value.of(self.source.text()),
                        self.syntax.steps.remove(attribute.last_step),
                    ) {
                        ([b'(', ..], _) => return Err(refuse("takes a symbol")),
                        (_, Step::Symbol(word)) => {
                            write_symbol(&mut name, self.env.symbols.names.spelling(word.name))
                        }
                        (number, _) => name.extend(number),
                    }
                    found.id.replace(name).is_some()
                }
                b":weight" | b":dweight" if aim == Aim::Soft => {
                    found.weight.replace(value).is_some()
                }
                _ if aim == Aim::Soft => {
                    return Err(refuse("is not supported: only :weight and :id are"));
                }
                _ => return Err(refuse("is not supported: only :id is")),
            };
            if is_repeated {
                return Err(refuse("is given twice"));
            }
        }
        Ok(found)
    }

    fn expect_linear(&self, term: Term, sort: Sort, text: Span) -> Result<(), ReadError> {
        let terms = self.context.solver.terms();
        let (at, fault) = match terms.sort(term) {
            other if other != sort => (text.start, format!("must be {sort:?}, but is {other:?}")),
            _ if terms.is_linear(term) => return Ok(()),
            _ => (
                self.stacks.nonlinear_at.unwrap_or(text.start),
                "is not linear, so it cannot be optimised".into(),
            ),
        };
        Err(ReadError::refuse(at, format!("{} {fault}", show_term(self.source.text(), at))))
    }

    fn weight(&self, text: Span) -> Result<Rational, ReadError> {
        let weight = self.context.solver.terms().as_constant(self.stacks.top());
        weight.cloned().ok_or_else(|| {
            let shown = show_term(self.source.text(), text.start);
            ReadError::refuse(text.start, format!("the weight {shown} is not a constant number"))
        })
    }

    /// The one of the command's terms that compares so with all the others.
    fn extreme(&mut self, comparison: Comparison, whole: Span) -> Result<Term, ReadError> {
        let terms = self.context.solver.terms_mut();
        let mut winners = self.stacks.terms.clone();
        while winners.len() > 1 {
            let winner = |pair: &[Term]| {
                let (first, last) = (pair[0], pair[pair.len() - 1]);
                terms.compare(first, comparison, last).map(|wins| terms.ite(wins, first, last))
            };
            let round: Result<_, _> = winners.chunks(2).map(winner).collect();
            winners = round.map_err(|error| ReadError::refuse(whole.start, error.to_string()))?;
        }
        Ok(winners[0])
    }

    /// Takes the objective of a file in a format without commands.
    pub(super) fn add_file_objective(
        &mut self,
        objective: LinearObjective,
    ) -> Result<(), ReadError> {
        let LinearObjective { name, form, maximizes, integer_at } = objective;
        self.context.solver.expect_optimizer().map_err(|cause| ReadError::refuse(0, cause))?;
        if integer_at.is_some() {
            self.warn(
                integer_at,
                "integer marks are ignored: the optimum is that of the linear relaxation",
            );
        }
        let (term, mut symbol) = (self.context.solver.terms_mut().sum_of(&form), Vec::new());
        write_symbol(&mut symbol, &name);
        self.context.add_objective(
            &symbol,
            if maximizes { Goal::Maximize(term) } else { Goal::Minimize(term) },
        );
        Ok(())
    }

    pub(super) fn get_objectives(&self) -> Result<Vec<u8>, CommandError> {
        let digits = self.context.solver.options().run.decimal;
        let mut out = b"(objectives\n".to_vec();
        for (objective, known) in
            self.context.solver.objectives().iter().zip(self.context.intervals()?)
        {
            let [lower, upper] = [&known.lower, &known.upper].map(|end| extended(end, digits));
            let value =
                if known.is_point() { upper } else { format!("(interval {lower} {upper})") };
            out.extend([b" (", &objective.name[..], b" ", value.as_bytes(), b")\n"].concat());
        }
        out.push(b')');
        Ok(out)
    }
}

fn extended(value: &Extended, digits: Option<u64>) -> String {
    let (number, side) = match value {
        Extended::MinusInfinity => return "(* (- 1) oo)".into(),
        Extended::Infinity => return "oo".into(),
        Extended::Finite(number, side) => {
            (print::value(&Value::Real(number.clone()), digits), side)
        }
    };
    match side {
        Ordering::Less => format!("(+ {number} (* (- 1) epsilon))"),
        Ordering::Equal => number,
        Ordering::Greater => format!("(+ {number} epsilon)"),
    }
}
