//! The everyday problems of `shapes`.

use crate::lab::{Lab, assert_says};

#[test]
fn each_shape_has_the_status_that_it_states() {
    for (scale, seed) in [("0.000001", 0), ("0.002", 2)] {
        let lab = Lab::new();
        lab.expect(0, &format!("shapes --scale {scale} --seed {seed} -o s"));
        lab.expect(0, "run s -t 600 -s 'smt-lra --certify'");
        assert_eq!(lab.column("outcome"), ["answered"; 14]);
        assert_eq!(lab.column("expected"), lab.column("answer"));
    }
}

#[test]
fn the_knapsack_asks_for_just_more_than_the_best() {
    let lab = Lab::new();
    let script = lab.expect(0, "shapes ite-knapsack --scale 0.2").stdout;
    lab.write("s/beyond.smt2", &script);
    lab.write("s/best.smt2", script.replace("(> ", "(>= ").replace(":status unsat", ":status sat"));
    lab.expect(0, "run s -t 600");
    assert_eq!(lab.column("answer"), ["sat", "unsat"]);
}

#[test]
fn the_scale_multiplies_the_size_and_the_header_makes_the_script_again() {
    let lab = Lab::new();
    let script = lab.expect(0, "shapes queens --scale 2.5").stdout;
    assert_eq!(script.matches("declare-const").count(), 100);
    let script = lab.expect(0, "shapes markov-chain --scale 0.1 --seed 3").stdout;
    let command = script.lines().find_map(|line| line.strip_prefix("smt-lra-bench ")).unwrap();
    assert_eq!(lab.expect(0, command.trim_end_matches("|)")).stdout, script);
}

#[test]
fn mistakes_are_refused() {
    let lab = Lab::new();
    for (flags, status, cause) in [
        ("", 2, "<SHAPE>"),
        ("kings", 2, "queens"),
        ("queens --scale 0", 2, "above 0"),
        ("queens packing", 1, "need an --output"),
    ] {
        assert_says(&lab.expect(status, &format!("shapes {flags}")).stderr, cause);
    }
}
