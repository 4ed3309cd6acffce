//! The random systems of `generate`.

use std::collections::BTreeSet;

use crate::lab::{Lab, assert_says};

fn assertions(script: &str) -> Vec<&str> {
    script.lines().filter(|line| line.starts_with("(assert")).collect()
}

#[test]
fn a_seed_gives_the_same_system_for_ever() {
    let flags = "--seed 7 --variables 4 --constraints 2 --terms 1..3 --relations gt,eq";
    let script = Lab::new().expect(0, &format!("generate {flags}")).stdout;
    assert_eq!(
        assertions(&script),
        ["(assert (> (+ (* 6 x0) (* (- 9) x2) (* (- 8) x3)) 3))", "(assert (> (* 7 x3) 0))"]
    );
}

#[test]
fn each_file_of_many_states_the_command_that_makes_it_again() {
    let lab = Lab::new();
    let shape =
        "--variables 5..9 --density 0.5 --relations le:3,!= --constants -4..0 --satisfiable";
    lab.expect(0, &format!("generate --seed 10 --count 3 --output many {shape}"));
    let scripts = [10, 11, 12].map(|seed| lab.read(&format!("many/random-000{seed}.smt2")));
    assert_ne!(assertions(&scripts[0]), assertions(&scripts[1]));
    for script in scripts {
        let command = script.lines().find_map(|line| line.strip_prefix("smt-lra-bench ")).unwrap();
        assert_eq!(lab.expect(0, command.trim_end_matches("|)")).stdout, script);
    }
}

#[test]
fn a_system_has_the_shape_asked_for() {
    let shape = "--variables 6 --ratio 30 --terms 2..4 --coefficients -1..2 --relations lt,ne";
    let script = Lab::new().expect(0, &format!("generate {shape}")).stdout;
    assert_eq!((script.matches("declare-fun").count(), assertions(&script).len()), (6, 180));

    let (mut relations, mut lengths, mut factors) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for line in assertions(&script) {
        let terms: Vec<_> =
            line.split("(* ").skip(1).map(|t| t.split_once(" x").unwrap()).collect();
        let variables: BTreeSet<_> = terms.iter().map(|(_, rest)| &rest[..1]).collect();
        assert_eq!(variables.len(), terms.len(), "{line}");
        relations.insert(line.split(' ').nth(1).unwrap());
        lengths.insert(terms.len());
        factors.extend(terms.iter().map(|(factor, _)| *factor));
    }
    assert_eq!(relations, ["(<", "(distinct"].into());
    assert_eq!(lengths, [2, 3, 4].into());
    assert_eq!(factors, ["(- 1)", "1", "2"].into());
}

#[test]
fn impossible_shapes_are_usage_errors() {
    let lab = Lab::new();
    for (flags, cause) in [
        ("--variables 0", "at least 1"),
        ("--terms 5..3", "lower end comes first"),
        ("--coefficients 0", "other than 0"),
        ("--density 1.5", "at most 1"),
        ("--ratio 1e30", "at most 50000000"),
        ("--relations ge:0", "positive integer"),
        ("--count 3", "--output"),
    ] {
        assert_says(&lab.expect(2, &format!("generate {flags}")).stderr, cause);
    }
}
