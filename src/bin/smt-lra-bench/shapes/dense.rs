//! Conjunctions whose exact solution has long numbers.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::script::{Script, apply, below, numeral};

/// Probabilities have fifteen digits.
const CERTAIN: u128 = 10u128.pow(15);

const PROGRAM_VARIABLES: usize = 100;

/// The probability of reaching state 0 from each state. Each step loses two percent of the
/// probability, so the equations have one solution, and it lies between 0 and 1.
pub fn markov_chain(script: &mut Script, states: usize, rng: &mut Rng) {
    script.declare("reach", states, "Real");
    script.assert("(= reach0 1)");
    script.assert("(= reach1 0)");
    for state in 2..states {
        let successors = [state, states, states].map(|bound| below(rng, bound));
        let weights: BTreeMap<usize, u128> =
            successors.map(|next| (next, rng.u128(1..CERTAIN))).into();
        let total: u128 = weights.values().sum();
        let terms = weights.iter().map(|(next, weight)| {
            format!("(* 0.{:015} reach{next})", weight * CERTAIN * 100 / (total * 102))
        });
        script.assert(format_args!("(<= 0 reach{state} 1)"));
        script.assert(format_args!("(= reach{state} {})", apply("+", terms)));
    }
    script.check();
}

/// Far more dense inequalities than variables, all of which hold at a hidden point.
pub fn tall_program(script: &mut Script, rows: usize, rng: &mut Rng) {
    let point = [(); PROGRAM_VARIABLES].map(|()| rng.i64(-5..=5));
    script.declare("x", PROGRAM_VARIABLES, "Real");
    for _ in 0..rows {
        let row = point.map(|_| rng.i64(-9..=9));
        let bound = row.iter().zip(point).map(|(factor, value)| factor * value).sum::<i64>()
            + rng.i64(0..=20);
        let terms = row.iter().enumerate().filter(|(_, factor)| **factor != 0);
        let sum =
            apply("+", terms.map(|(index, &factor)| format!("(* {} x{index})", numeral(factor))));
        script.assert(format_args!("(<= {sum} {})", numeral(bound)));
    }
    script.check();
}
