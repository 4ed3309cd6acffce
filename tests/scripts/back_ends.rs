//! The back ends other than the simplex.

use crate::{replies, run};

const THEORIES: [&str; 4] = ["cra", "bpa", "fm", "chernikov"];

/// Dense, and far beyond what any of them decides in a test's time.
fn explosive_system() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text: String = (0..80).map(|x| format!("(declare-const x{x} Real)")).collect();
    text += "(push)";
    for _ in 0..170 {
        let sum: String = (0..80).map(|x| format!("(* {} x{x})", random.i32(-99..=99))).collect();
        text += &format!("(assert (>= (+ {sum}) 1))\n");
    }
    text
}

#[test]
fn each_gives_certified_answers_models_and_cores() {
    let script = "(set-option :produce-unsat-cores true)
        (declare-const x Real) (declare-const y Real) (declare-const z Real)
        (assert (! (= (+ x y) 1) :named sum)) (assert (! (> z x) :named idle))
        (assert (! (or (= (* 2 x) y) (> x 5)) :named split))
        (push) (assert (! (> y 0) :named positive)) (check-sat) (get-value (x y))
        (assert (! (distinct (* 3 x) 1) :named other)) (check-sat) (get-unsat-core)
        (pop) (assert (distinct (* 3 x) 1)) (check-sat)";
    let expected =
        "sat\n((x (/ 1.0 3.0)) (y (/ 2.0 3.0)))\nunsat\n(sum split positive other)\nsat\n";
    for theory in THEORIES {
        assert_eq!(replies(&["--theory", theory, "--certify"], script), expected, "{theory}");
    }
}

#[test]
fn each_stops_at_the_time_limit_and_can_go_on() {
    let script = explosive_system()
        + "(set-option :timeout 300) (check-sat) (get-info :reason-unknown) (pop)
           (set-option :timeout 0) (assert (> (+ x0 x1) 1)) (check-sat)";
    for theory in THEORIES {
        let out = replies(&["--theory", theory], &script);
        assert_eq!(out, "unknown\n(:reason-unknown timeout)\nsat\n", "{theory}");
    }
}

#[test]
fn each_reports_its_own_work_and_no_pivot() {
    let script = "(declare-const x Real) (declare-const y Real)
        (assert (> (+ x y) 1)) (assert (< x y)) (assert (< (+ x (* 3 y)) 0)) (check-sat)";
    let counters = ["cra_resolutions", "bpa_conflicts", "fm_resolvents", "fm_resolvents"];
    for (theory, counter) in THEORIES.into_iter().zip(counters) {
        let run = run(&["--theory", theory, "--stats=json"], script);
        let statistics: serde_json::Value = serde_json::from_str(&run.err).unwrap();
        assert_eq!((run.out.as_str(), statistics["pivots"].as_f64()), ("unsat\n", Some(0.0)));
        assert!(statistics[counter].as_f64() > Some(0.0), "{run:?}");
    }
}

#[test]
fn a_heuristic_needs_its_theory() {
    for (flag, theory, other) in
        [("--cra-conflict=RM", "cra", "bpa"), ("--bpa-value=cf", "bpa", "simplex")]
    {
        assert_eq!(replies(&["--theory", theory, flag], "(check-sat)"), "sat\n");
        let run = run(&["--theory", other, flag], "(check-sat)");
        assert_eq!(run.status, 2);
        assert!(run.err.contains(&format!("needs --theory {theory}")), "{run:?}");
    }
    assert_eq!(run(&["--theory", "bpa", "--bpa-improvement-limit", "0"], "").status, 2);
}
