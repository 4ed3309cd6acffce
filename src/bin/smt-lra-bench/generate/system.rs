//! Draws one system and writes it as SMT-LIB.
//!
//! Invariant: the script depends on the parameters and the seed alone, on every platform. A change to
//! what is drawn, or in which order, needs a new [`VERSION`].

use std::collections::BTreeSet;

use fastrand::Rng;

use super::parameters::{Parameters, Range, Relation, Weighted};

const VERSION: u32 = 1;

/// The coordinates of the hidden point: wider keeps it further from the origin, where solvers
/// start, and makes the right-hand sides larger.
const HIDDEN: Range = Range { low: -10, high: 10 };

pub fn script(parameters: &Parameters, seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let variables = draw(rng, parameters.variables);
    let constraints = draw(rng, parameters.constraints_for(variables));
    let point: Option<Vec<i64>> =
        parameters.satisfiable.then(|| (0..variables).map(|_| draw(rng, HIDDEN)).collect());

    let status = if parameters.satisfiable { "sat" } else { "unknown" };
    let mut script = format!(
        "(set-info :smt-lib-version 2.6)\n\
         (set-logic QF_LRA)\n\
         (set-info :source |Random system, generator version {VERSION}:\n\
         smt-lra-bench generate --seed {seed} {parameters}|)\n\
         (set-info :category \"random\")\n\
         (set-info :status {status})\n"
    );
    script.extend((0..variables).map(|variable| format!("(declare-fun x{variable} () Real)\n")));
    for _ in 0..constraints {
        let mut constraint = Constraint::draw(rng, parameters, variables);
        if let Some(point) = &point {
            constraint.admit(point);
        }
        script += &constraint.assertion();
    }
    script + "(check-sat)\n(exit)\n"
}

struct Constraint {
    /// Variables with their coefficients.
    terms: Vec<(i64, i64)>,
    relation: Relation,
    constant: i128,
}

impl Constraint {
    fn draw(rng: &mut Rng, parameters: &Parameters, variables: i64) -> Self {
        let length = draw(rng, parameters.terms_for(variables));
        let terms = (subset(rng, variables, length).into_iter())
            .map(|variable| (variable, nonzero(rng, parameters.coefficients)))
            .collect();
        let relation = weighted(rng, &parameters.relations);
        Self { terms, relation, constant: draw(rng, parameters.constants).into() }
    }

    /// Moves the constant by the least amount that makes the point a solution.
    fn admit(&mut self, point: &[i64]) {
        let value: i128 = (self.terms.iter())
            .map(|&(variable, factor)| i128::from(factor) * i128::from(point[variable as usize]))
            .sum();
        self.constant = [self.constant, value, value - 1, value + 1]
            .into_iter()
            .find(|constant| (self.relation.holds)(&value, constant))
            .expect("a relation admits less, equal or greater");
    }

    fn assertion(&self) -> String {
        let terms: Vec<String> = (self.terms.iter())
            .map(|&(variable, factor)| format!("(* {} x{variable})", numeral(factor.into())))
            .collect();
        let sum = match terms.as_slice() {
            [term] => term.clone(),
            _ => format!("(+ {})", terms.join(" ")),
        };
        format!("(assert ({} {sum} {}))\n", self.relation.symbol, numeral(self.constant))
    }
}

fn numeral(value: i128) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

fn draw(rng: &mut Rng, range: Range) -> i64 {
    rng.i64(range.low..=range.high)
}

fn nonzero(rng: &mut Rng, range: Range) -> i64 {
    loop {
        match draw(rng, range) {
            0 => {}
            value => return value,
        }
    }
}

/// A uniform choice of `size` numbers below `whole`, by Floyd's algorithm.
fn subset(rng: &mut Rng, whole: i64, size: i64) -> BTreeSet<i64> {
    let mut chosen = BTreeSet::new();
    for top in whole - size..whole {
        if !chosen.insert(rng.i64(0..=top)) {
            chosen.insert(top);
        }
    }
    chosen
}

fn weighted(rng: &mut Rng, choices: &[Weighted]) -> Relation {
    let mut ticket = rng.u64(0..choices.iter().map(|choice| choice.weight).sum());
    for choice in choices {
        if ticket < choice.weight {
            return choice.relation;
        }
        ticket -= choice.weight;
    }
    unreachable!("the ticket is below the sum of the weights")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn admitting_a_point_moves_the_constant_no_further_than_needed() {
        // The left-hand side is 2 * 3 = 6 at the point.
        for (relation, before, after) in [
            ("ge", 1, 1),
            ("ge", 9, 6),
            ("gt", 9, 5),
            ("le", 1, 6),
            ("lt", 6, 7),
            ("eq", 1, 6),
            ("ne", 6, 5),
        ] {
            let relation = relation.parse::<Weighted>().unwrap().relation;
            let mut constraint = Constraint { terms: vec![(1, 2)], relation, constant: before };
            constraint.admit(&[0, 3]);
            assert_eq!(constraint.constant, after, "{} {before}", relation.symbol);
        }
    }
}
