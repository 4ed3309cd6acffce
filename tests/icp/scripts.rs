//! Nonlinear SMT-LIB scripts.

use crate::{Run, run};

const VARIABLES: &str = "(declare-const x Real) (declare-const y Real) (declare-const z Real)";

fn script(commands: &str, flags: &[&str]) -> Run {
    run("a.smt2", &format!("(set-logic QF_NRA) {VARIABLES} {commands}"), flags)
}

fn answer(formula: &str) -> String {
    script(&format!("(assert {formula}) (check-sat)"), &["--certify"]).out
}

#[test]
fn the_logic_and_the_theory_decide_whether_a_product_is_refused() {
    for (logic, flags, is_taken) in [
        ("QF_NRA", &[][..], true),
        ("QF_NRA", &["--theory", "simplex"], false),
        ("QF_LRA", &[], false),
        ("QF_RDL", &[], false),
        ("QF_LRA", &["--theory", "icp"], true),
    ] {
        let text = format!("(set-logic {logic}) {VARIABLES} (assert (> (* x y) 1)) (check-sat)");
        let run = run("a.smt2", &text, flags);
        assert!(
            if is_taken { run.out == "sat" } else { run.out.contains("is not linear") },
            "{}",
            run.out
        );
    }
    assert_eq!(script("", &["--theory", "simplex", "--icp-min-width", "1"]).status, Some(2));
    assert_eq!(script("", &["--theory", "icp", "--search", "cells"]).status, Some(2));
}

#[test]
fn equations_get_exact_rational_points() {
    for formula in [
        "(and (= (+ (* x x) (* y y)) 1) (< 0.31 x 0.32))",
        "(and (= (* x y z) 7) (= (+ x y) 0.3) (> x 100))",
        "(and (= (/ x y) 0.7) (= (* 49 y y) 4))",
        "(and (= (sqrt x) (+ y 0.1)) (> y 3))",
        "(and (<= (* x y) 0.1) (>= (* x y) 0.1) (> (^ x 3) 5))",
        "(= (abs (* x y)) (max (* z z) 0.3))",
    ] {
        let run = script(&format!("(assert {formula}) (check-sat)"), &["--certify"]);
        assert_eq!((run.out.as_str(), run.err.as_str()), ("sat", ""), "{formula}");
    }
}

#[test]
fn open_and_closed_ends_are_kept_apart() {
    assert_eq!(answer("(and (> x 0) (> y 0) (<= (* x y) 0))"), "unsat");
    assert_eq!(answer("(and (>= x 0) (> y 0) (<= (* x y) 0))"), "sat");
    assert_eq!(answer("(and (< 0.1 (* x x)) (< (* x x) 0.1))"), "unsat");
    // Both numbers lie between the same two floats.
    assert_eq!(answer("(< 0.1 (* x y) 0.100000000000000000000001)"), "sat");
}

#[test]
fn no_answer_depends_on_an_undefined_value() {
    for undefined in ["(/ 1 x)", "(log x)", "(sqrt (- x 1))"] {
        assert_eq!(answer(&format!("(and (= x 0) (= {undefined} 5))")), "unknown");
        assert_eq!(answer(&format!("(and (= x 0) (or (= {undefined} 5) (> y 0)))")), "sat");
        assert_eq!(answer(&format!("(< {undefined} 5 {undefined})")), "unsat");
    }
    assert_eq!(answer("(and (> x 0) (< (/ 1 x) 0))"), "unsat");
}

#[test]
fn the_relaxation_refutes_what_no_box_can() {
    let commands = "(assert (and (> z 0) (< x y) (>= (* x z) (* y z)))) (check-sat)";
    let run = script(commands, &["--stats=json"]);
    assert_eq!((run.out.as_str(), run.figure("icp_refuted_by_relaxation")), ("unsat", 1.0));
    assert_eq!(script(commands, &["--icp-relaxation=false", "--icp-candidates=5"]).out, "unknown");
}

#[test]
fn the_relaxation_knows_quotients_and_roots() {
    assert_eq!(answer("(and (distinct y 0) (distinct (/ y y) 1))"), "unsat");
    assert_eq!(answer("(and (>= x 0) (> (* (sqrt x) (sqrt x)) x))"), "unsat");
    assert_eq!(answer("(> (* x y) (abs (* x y)))"), "unsat");
}

#[test]
fn a_case_that_never_ends_does_not_hide_a_model() {
    // For z > 0 the quotient only tends to 7.
    assert_eq!(answer("(and (= (/ (+ z (* 7 y) 2) y) 7) (> (+ (* x y) (abs z)) 1))"), "sat");
}

#[test]
fn scopes_pass_between_the_simplex_and_intervals() {
    let commands = "(assert (< 1 x 2)) (check-sat) (push) (assert (> (* x x) 4)) (check-sat) (pop)
        (push) (assert (> x 3)) (check-sat) (pop) (check-sat-assuming ((= (* 4 x x) 9)))
        (get-value (x (^ x 3))) (check-sat-assuming ((= (* x x) 2))) (get-info :reason-unknown) (check-sat)";
    let values = "((x (/ 3.0 2.0)) ((^ x 3) (/ 27.0 8.0)))";
    let replies =
        format!("sat\nunsat\nunsat\nsat\n{values}\nunknown\n(:reason-unknown incomplete)\nsat");
    assert_eq!(script(commands, &[]).out, replies);
}

#[test]
fn cores_are_coarse_unless_minimal_ones_are_asked_for() {
    let commands = "(set-option :produce-unsat-cores true) (assert (! (> x 2) :named a))
        (assert (! (> y 0) :named b)) (assert (! (< (* x x) 1) :named c)) (check-sat) (get-unsat-core)";
    assert_eq!(script(commands, &[]).out, "unsat\n(a b c)");
    assert_eq!(script(commands, &["--minimal-cores"]).out, "unsat\n(a c)");
}

#[test]
fn an_answer_that_cannot_be_certified_says_so() {
    let commands = "(assert (< (* x x) 0)) (check-sat)";
    let run = script(commands, &["--certify", "--stats=json"]);
    assert_eq!(
        (run.status, run.out.as_str(), run.figure("uncertified_answers")),
        (Some(0), "unsat", 1.0)
    );
    assert!(run.err.starts_with("; unsat is not certified"), "{}", run.err);
    assert_eq!(script(commands, &[]).err, "");
}

#[test]
fn a_limit_ends_an_endless_search() {
    let commands = "(assert (and (>= x (+ y 1)) (>= y (+ z 1)) (>= z (+ x 1)))) (check-sat) (get-info :reason-unknown)";
    let run = script(commands, &["--theory", "icp", "--timeout", "0.1"]);
    assert_eq!(run.out, "unknown\n(:reason-unknown timeout)");
}
