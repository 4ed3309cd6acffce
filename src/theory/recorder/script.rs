//! Writes a conjunction of literals as SMT-LIB.
//!
//! Invariant: the text depends on the set of literals, not on their order.

use std::collections::{BTreeMap, BTreeSet};

use crate::index::Id;
use crate::number::{DeltaRational, Rational};
use crate::sat::Lit;
use crate::theory::{Atoms, Column, Side};

/// Of the layout, which `smt-lra-bench extract` reads.
const VERSION: u32 = 1;

pub(super) fn whole(effort: u64, status: &str, constraints: &str) -> String {
    format!(
        "; conjunction, version {VERSION}, effort {effort}\n\
         (set-logic QF_LRA)\n\
         (set-info :status {status})\n\
         {constraints}(check-sat)\n\
         (exit)"
    )
}

/// Declarations and assertions. Of the bounds on one side of a form, only the tightest is kept.
pub(super) fn constraints(atoms: &Atoms, literals: &[Lit]) -> String {
    let mut intervals = BTreeMap::<Column, [Option<&DeltaRational>; 2]>::new();
    for bound in literals.iter().map(|&lit| atoms.bound(lit)) {
        let [lower, upper] = intervals.entry(bound.column).or_default();
        match bound.side {
            Side::Lower => *lower = Some(lower.map_or(bound.value, |old| old.max(bound.value))),
            Side::Upper => *upper = Some(upper.map_or(bound.value, |old| old.min(bound.value))),
        }
    }
    let mut variables = BTreeSet::new();
    let mut assertions = String::new();
    for (column, [lower, upper]) in intervals {
        let form = form(atoms, column, &mut variables);
        let limits = match lower == upper {
            true => [("=", "=", lower), ("=", "=", None)],
            false => [(">=", ">", lower), ("<=", "<", upper)],
        };
        for (weak, strict, limit) in limits {
            let Some(DeltaRational { real, delta }) = limit else { continue };
            let relation = if delta.is_zero() { weak } else { strict };
            assertions += &format!("(assert ({relation} {form} {}))\n", number(real));
        }
    }
    let declare = |variable: Column| format!("(declare-fun x{} () Real)\n", variable.index());
    variables.into_iter().map(declare).chain([assertions]).collect()
}

/// Also notes the variables in it.
fn form(atoms: &Atoms, column: Column, variables: &mut BTreeSet<Column>) -> String {
    let mut monomial = |variable: Column, coefficient: &Rational| {
        variables.insert(variable);
        match coefficient.is_one() {
            true => format!("x{}", variable.index()),
            false => format!("(* {} x{})", number(coefficient), variable.index()),
        }
    };
    if atoms.is_variable(column) {
        return monomial(column, &Rational::ONE);
    }
    let monomials = atoms.definition(column).iter().map(|entry| monomial(entry.0, &entry.1));
    format!("(+ {})", monomials.collect::<Vec<_>>().join(" "))
}

fn number(value: &Rational) -> String {
    let numerator = match value.is_negative() {
        true => format!("(- {})", -value.numerator()),
        false => value.numerator().to_string(),
    };
    if value.is_integer() { numerator } else { format!("(/ {numerator} {})", value.denominator()) }
}
