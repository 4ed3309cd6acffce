//! Damaged files get one answer or one error, and never a panic.

use fastrand::Rng;
use smt_lra::{ErrorKind, Format, Script, Solver};

use crate::{FIXED, FREE, TANK};

const ROUNDS: u64 = 2000;

const SPLINTERS: &[&str] = &[
    " ", "\t", "\n", "\r", "(", ")", "{", "}", "\"", "\\", "$", "*", "-", ":", "|", "é", "\0",
    " inf", "e999", " 0 ", " SC ", "'MARKER'", "\nRHS\n", "\nROWS\n", " let ", " iff ", " ~ ",
];

fn mutate(text: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=text.len());
    let span = start..text.len().min(start + rng.usize(..12));
    let replacement = match rng.u8(..4) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => SPLINTERS[rng.usize(..SPLINTERS.len())].into(),
        _ => text.iter().skip(rng.usize(..=text.len())).take(rng.usize(..30)).copied().collect(),
    };
    text.splice(if rng.bool() { span } else { start..start }, replacement);
}

#[test]
fn no_mutation_makes_a_reader_panic() {
    for (format, sample) in [(Format::Mps, FIXED), (Format::Mps, FREE), (Format::Smt1, TANK)] {
        let mut answered = 0;
        for seed in 0..ROUNDS {
            let (rng, mut text) = (&mut Rng::with_seed(seed), Vec::from(sample));
            (0..rng.u8(1..4)).for_each(|_| mutate(&mut text, rng));
            let mut replies = Vec::new();
            let result = Solver::new().run(Script::new(&text[..]).format(format), &mut replies);
            let replies = String::from_utf8_lossy(&replies);
            match result {
                Ok(()) => {
                    assert!(replies == "sat\n" || replies == "unsat\n", "{seed}: {replies}");
                    answered += 1;
                }
                Err(error) => {
                    assert!(error.kind() == ErrorKind::Input && error.place().is_some());
                    assert!(!error.to_string().contains(['\n', '\r']), "{seed}: {error:?}");
                    assert_eq!(replies.lines().count(), 1, "{seed}: {replies}");
                }
            }
        }
        assert!((ROUNDS / 50..ROUNDS / 2).contains(&answered), "{answered} were answered");
    }
}
