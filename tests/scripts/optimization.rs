//! Objectives and soft constraints.

use crate::{hard_problem, replies, run, run_file};

const XY: &str = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)";
const SOLVE: &str = "(check-sat) (get-objectives)";

/// The replies on one line. They are the same with and without certification and simplification,
/// and under the schedules that send even a small program to floating point.
#[track_caller]
fn optima(script: &str) -> String {
    let one_line = |flags: &[&str]| {
        let out = replies(flags, format!("{XY} {script}"));
        out.replace("(objectives\n ", "").replace("\n)", "").replace("\n ", " ").replace('\n', " ")
    };
    let plain = one_line(&[]);
    assert_eq!(one_line(&["--certify"]), plain);
    assert_eq!(one_line(&["--certify", "--simplify=false", "--schedules", "short"]), plain);
    plain.trim_end().into()
}

/// The replies, and one of the statistics.
#[track_caller]
fn counted(flags: &[&str], script: &str, counter: &str) -> (String, f64) {
    let run = run(&[flags, &["--certify", "--stats=json"]].concat(), script);
    let statistics: serde_json::Value = serde_json::from_str(&run.err).expect(&run.out);
    (run.out, statistics[counter].as_f64().unwrap_or(0.0))
}

fn declare(prefix: &str, sort: &str, count: usize) -> String {
    (0..count).map(|i| format!("(declare-const {prefix}{i} {sort})")).collect()
}

#[test]
fn the_reply_has_a_line_for_each_objective_under_its_name() {
    let script = format!(
        "{XY} (assert (<= 0 x y 1.5)) (maximize (+ x\n y)) (minimize (- y) :id low)
         (assert-soft false) (assert-soft (< x 0) :id |a b| :weight (/ 1 3)) {SOLVE}"
    );
    let lines = " ((+ x y) 3.0)\n (low (- (/ 3.0 2.0)))\n ( 1.0)\n (|a b| (/ 1.0 3.0))\n";
    assert_eq!(replies(&[], script), format!("sat\n(objectives\n{lines})\n"));
    assert_eq!(replies(&[], SOLVE), "sat\n(objectives\n)\n");
}

#[test]
fn unbounded_and_unattained_optima_are_exact() {
    let each = "(set-option :opt.priority box) (minimize x) (maximize x) (minimize y) (maximize y)";
    assert_eq!(
        optima(&format!(
            "(assert (or (< 1 x 2) (< 3 x 4))) (assert (distinct y x)) {each} {SOLVE}"
        )),
        "sat (x (+ 1.0 epsilon)) (x (+ 4.0 (* (- 1) epsilon))) (y (* (- 1) oo)) (y oo)"
    );
    // One branch only comes close to the value that the other attains.
    let both = format!("(assert (ite p (> x 1) (>= x 1))) (minimize x) {SOLVE} (get-value (p))");
    assert_eq!(optima(&both), "sat (x 1.0) ((p false))");
}

#[test]
fn a_ray_is_certified_through_variables_that_simplification_removed() {
    let script = "(declare-const z Real) (declare-const w Real) (assert (= z (+ x y)))
        (assert (or (and p (> (* 3 w) x) (< y 0)) (and (< w 0) (< x 0) (< x w)))) (maximize x)";
    assert_eq!(optima(&format!("{script} {SOLVE}")), "sat (x oo)");
}

#[test]
fn priorities_differ_as_documented() {
    let problem =
        "(assert (or (and (= x 1) (= y 3)) (and (= x 2) (<= 1 y 2)) (and (= x 2) (= y 0))))
        (maximize x) (maximize y)";
    let under =
        |priority, rest| optima(&format!("(set-option :opt.priority {priority}) {problem} {rest}"));
    assert_eq!(under("lex", format!("{SOLVE} (get-value (y))")), "sat (x 2.0) (y 2.0) ((y 2.0))");
    assert_eq!(under("box", SOLVE.into()), "sat (x 2.0) (y 3.0)");

    let script =
        format!("{XY} {problem} {SOLVE} {SOLVE} (check-sat) (check-sat) (assert p) (check-sat)");
    let front = replies(&["--priority", "pareto", "--certify"], script);
    assert!(front.contains(" (x 1.0)\n (y 3.0)\n") && front.contains(" (x 2.0)\n (y 2.0)\n"));
    assert!(front.ends_with(")\nunsat\nunsat\nsat\n"), "{front}");
}

#[test]
fn an_optimum_that_no_model_attains_binds_no_later_objective() {
    let script = format!("(assert (< 0 x)) (assert (<= y 5)) (minimize x) (maximize y) {SOLVE}");
    assert_eq!(optima(&script), "sat (x (+ 0.0 epsilon)) (y 5.0)");
    let front = format!("(set-option :opt.priority pareto) {script} (check-sat)");
    assert_eq!(optima(&front), "sat (x (+ 0.0 epsilon)) (y 5.0) unsat");
}

#[test]
fn the_end_of_a_front_is_no_refutation() {
    let script = format!(
        "(set-option :produce-proofs true) (set-option :produce-unsat-cores true) {XY}
         (assert (! (> x 0) :named a)) (assert-soft p) (check-sat) (check-sat) (get-proof) (get-unsat-core)"
    );
    let out = replies(&["--priority", "pareto"], script);
    assert!(out.starts_with("sat\nunsat\n") && out.matches("Pareto front").count() == 2, "{out}");
}

#[test]
fn objectives_follow_scopes_and_assumptions() {
    let script = format!(
        "(assert (<= 0 x 9)) (assert (=> p (< y x 5))) (assert-soft (> x 7) :id g) (push)
         (assert-soft (< x 2) :id g :weight 2) (maximize x) {SOLVE} (pop) {SOLVE}
         (minimize x) (check-sat-assuming (p (>= y 3))) (get-objectives)
         (check-sat-assuming (p (>= y 6))) (reset-assertions) (check-sat) (get-objectives)"
    );
    assert_eq!(
        optima(&script),
        "sat (g 1.0) (x (+ 2.0 (* (- 1) epsilon))) sat (g 0.0) sat (g 1.0) (x (+ 3.0 epsilon)) \
         unsat sat (objectives"
    );
}

#[test]
fn a_choice_of_numbers_may_be_defined_as_an_integer() {
    let script =
        "(define-fun .def_1 () Int (ite p 5 6)) (assert (= x (to_real .def_1))) (minimize x)";
    assert_eq!(optima(&format!("{script} {SOLVE}")), "sat (x 5.0)");
}

#[test]
fn weights_are_any_rationals() {
    let script = "(assert-soft p :weight -2 :id g) (assert-soft (not p) :weight 0.5 :id g)
        (assert-soft p :weight 1 :id g) (assert-soft false :weight 0 :id g)";
    assert_eq!(optima(&format!("{script} {SOLVE}")), "sat (g (- 1.0))");
}

#[test]
fn minmax_and_maxmin_take_the_worst_term() {
    let script = "(assert (= (+ x (* 2 y)) 3)) (push) (minmax x y :id top)";
    assert_eq!(
        optima(&format!("{script} {SOLVE} (pop) (maxmin x y 0.5 :id low) {SOLVE}")),
        "sat (top 1.0) sat (low (/ 1.0 2.0))"
    );
}

#[test]
fn cores_count_what_no_search_over_the_sum_could() {
    // Of each five, at most two hold.
    let mut script = declare("b", "Bool", 100);
    for group in (0..100).step_by(5) {
        for a in group..group + 5 {
            script += &format!("(assert-soft b{a} :id g :weight {})", 1 + a % 5);
            for (b, c) in (group..a).flat_map(|b| (group..b).map(move |c| (b, c))) {
                script += &format!("(assert (not (and b{a} b{b} b{c})))");
            }
        }
    }
    let (out, cores) = counted(&[], &(script + SOLVE), "soft_cores");
    assert_eq!(out, "sat\n(objectives\n (g 120.0)\n)\n");
    assert!(cores >= 60.0);
}

#[test]
fn a_core_loses_the_members_that_it_does_not_need() {
    // The first two imply `p`, which the last one contradicts only after a decision.
    let script = format!(
        "{XY} {} (assert-soft b0) (assert-soft b1) (assert-soft b2) (assert (=> b0 b1 p))
         (assert (=> b2 (or p (< x y x) (and (< x 0) (< 0 y x))))) (assert (=> p (not b2))) {SOLVE}",
        declare("b", "Bool", 3)
    );
    let [(out, shrunk), (same, none)] = ["--shrink-cores=true", "--shrink-cores=false"]
        .map(|flag| counted(&[flag, "--simplify=false"], &script, "shrunk_cores"));
    assert_eq!((out.as_str(), none), ("sat\n(objectives\n ( 1.0)\n)\n", 0.0));
    assert!(out == same && shrunk > 0.0);
}

#[test]
fn leaps_shorten_a_long_staircase() {
    let stairs: String =
        (0..500).map(|i| format!("(assert (or (<= x {i}) (>= x {})))", i + 1)).collect();
    let script = format!("{XY} (assert (<= 0 x 500)) {stairs} (maximize x) {SOLVE}");
    let [(out, leaping), (same, walking)] =
        ["--leap=true", "--leap=false"].map(|flag| counted(&[flag], &script, "improvements"));
    assert!(out == same && out.contains("(x 500.0)"));
    assert!(10.0 * leaping < walking, "{leaping} {walking}");
}

#[test]
fn floating_point_is_refined_until_it_is_exact() {
    let tiny = "0.000000000000000000001";
    let script = format!(
        "{XY} (declare-const z Real) (assert (and (>= x 0) (>= y 0) (>= z 0)))
         (assert (<= (+ x y z) 1)) (assert (<= (+ (* 2 x) y z) 3))
         (maximize (+ x (* (+ 1 {tiny}) y) (* (+ 1 {tiny} {tiny}) z)) :id gain) {SOLVE}"
    );
    let flags = ["--schedules", "primal_float_after:1", "--decimal", "21"];
    let (out, refinements) = counted(&flags, &script, "refinements");
    assert!(out.contains("(gain 1.000000000000000000002)") && refinements > 0.0, "{out}");
}

#[test]
fn a_limit_leaves_an_interval_and_the_best_model() {
    let pigeons = hard_problem().replace("(assert (or ", "(assert (or (>= x 7) ");
    for (objective, line) in [
        ("(minimize x)", " (x (interval 2.0 7.0))"),
        ("(maximize (- x) :id m)", " (m (interval (- 7.0) (- 2.0)))"),
        ("(assert-soft (< x 7) :id g :weight 4)", " (g (interval 0.0 4.0))"),
    ] {
        let script = format!(
            "{XY} (assert (>= x 2)) {pigeons} (check-sat-assuming ((= x 8))) {objective}
             (set-option :timeout 1500) {SOLVE} (get-value ((>= x 7)))"
        );
        let out = replies(&[], script);
        let lines: Vec<_> = out.lines().collect();
        assert_eq!(lines, ["sat", "unknown", "(objectives", line, ")", "(((>= x 7) true))"]);
    }
}

#[test]
fn a_bad_objective_is_refused_and_the_script_goes_on() {
    for (flags, command, cause) in [
        (&[][..], "(minimize (* x y))", "not linear"),
        (&[], "(maximize p)", "Real"),
        (&[], "(assert-soft x)", "Bool"),
        (&[], "(assert-soft p :weight x)", "constant"),
        (&[], "(minimize x :lower 0)", ":lower"),
        (&[], "(get-objectives)", "check"),
        (&[], "(set-option :opt.priority best)", "lex"),
        (&["--theory", "cra"], "(minimize x)", "--theory simplex"),
        (&["--search", "cells"], "(assert-soft p)", "--search cdcl"),
    ] {
        let out = run(flags, format!("{XY} {command} {SOLVE}")).out;
        let (error, rest) = out.split_once('\n').unwrap();
        assert!(error.starts_with("(error") && error.contains(cause), "{command}: {out}");
        assert_eq!(rest, "sat\n(objectives\n)\n");
    }
}

#[test]
fn an_mps_file_is_optimised_as_its_header_says() {
    let solve = |header: &str, columns: &str, tail: &str| {
        let file = format!(
            "NAME t\n{header}\nROWS\n N cost\n N other\n L r\nCOLUMNS\n{columns}\n x cost 2 r 3\n x other -1\n\
             RHS\n b r 1 cost -10\n{tail}\nENDATA\n"
        );
        run_file(&["--optimize", "--certify"], "t.mps", file)
    };
    let optimum = |line: &str| format!("sat\n(objectives\n {line}\n)\n");
    assert_eq!(solve("", "", "").out, optimum("(cost 10.0)"));
    assert_eq!(solve("OBJSENSE\n MAX", "", "").out, optimum("(cost (/ 32.0 3.0))"));
    assert_eq!(solve("OBJNAME other", "", "").out, optimum("(other (- (/ 1.0 3.0)))"));
    assert_eq!(solve("", "", "BOUNDS\n FR b x").out, optimum("(cost (* (- 1) oo))"));
    assert_eq!(solve("", "", "BOUNDS\n LO b x 1").out, "unsat\n");
    assert_eq!(solve("", "", "").err, "");

    let relaxed = solve("OBJSENSE MAX", " m 'MARKER' 'INTORG'", "");
    assert!(relaxed.out == optimum("(cost (/ 32.0 3.0))") && relaxed.err.contains("integer"));
    assert!(solve("", "", "QUADOBJ\n x x 2").out.contains("quadratic"));
    assert!(solve("OBJNAME none", "", "").out.contains("none"));
}
