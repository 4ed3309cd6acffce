//! The searches over the inputs of piecewise-linear definitions.

use std::fmt::Write;

use super::run;

/// Ways to say that `Y` is the greater of `S` and zero. `B` is a Boolean of its own.
const SPELLINGS: [&str; 6] = [
    "(= Y (ite (>= S 0) S 0))",
    "(and (=> (>= S 0) (= Y S)) (=> (<= S 0) (= Y 0)))",
    "(or (and (>= S 0) (= Y S)) (and (<= S 0) (<= 0 Y 0)))",
    "(and (>= Y 0) (>= Y S) (or (<= Y 0) (<= Y S)))",
    "(and (= B (> S 0)) (ite B (= Y S) (= Y 0)))",
    "(= Y (ite (< S 0) 0 (ite (> S 1000) 1000 S)))",
];

const WIDTH: usize = 8;

/// The same three layers twice, as `a` and as `b`, over inputs between 0 and 1. The two outputs are
/// equal, which no single relaxation shows.
fn twins(spelling: &str) -> String {
    let mut script = String::from("(set-option :produce-unsat-cores true)");
    for input in ["x", "y"] {
        write!(script, "(declare-const {input} Real)(assert (<= 0 {input} 1))").unwrap();
    }
    for twin in ["a", "b"] {
        let mut random = fastrand::Rng::with_seed(1);
        let mut weight = || format!("(- {} 0.5)", f64::from(random.u8(..100)) / 100.0);
        let mut layer = vec!["x".to_string(), "y".to_string()];
        for depth in 0..3 {
            let names: Vec<_> = (0..WIDTH).map(|unit| format!("{twin}{depth}_{unit}")).collect();
            for name in &names {
                let products: String =
                    layer.iter().map(|x| format!("(* {} {x})", weight())).collect();
                let sum = format!("(+ {products} (* 0.2 {}))", weight());
                let unit = spelling.replace('Y', name).replace('S', &sum);
                let unit = unit.replace('B', &format!("on_{name}"));
                write!(script, "(declare-const {name} Real)(declare-const on_{name} Bool)")
                    .unwrap();
                write!(script, "(assert {unit})").unwrap();
            }
            layer = names;
        }
        write!(script, "(define-fun {twin} () Real (+ {}))", layer.join(" ")).unwrap();
    }
    script
}

/// The replies, and the named counters.
fn solve<const N: usize>(flags: &[&str], script: &str, counters: [&str; N]) -> (String, [f64; N]) {
    let early = "--schedules=dense_monomials:0+first_ticks:1000000000+choices_per_input:0";
    let run = run(&[flags, &[early, "--stats=json"]].concat(), script);
    assert_eq!(run.status, 0, "{}{}", run.out, run.err);
    let statistics: serde_json::Value = serde_json::from_str(&run.err).unwrap();
    (run.out, counters.map(|name| statistics[name].as_f64().unwrap()))
}

#[test]
fn bounds_refute_a_network_in_every_spelling() {
    for spelling in SPELLINGS {
        let script = twins(spelling) + "(assert (or (> a (+ b 0.05)) (> b (+ a 0.05))))(check-sat)";
        let counters = ["bound_refutations", "relaxed_boxes", "conflicts"];
        let (out, [refutations, boxes, conflicts]) = solve(&["--certify"], &script, counters);
        assert_eq!((out.as_str(), refutations, conflicts), ("unsat\n", 1.0, 0.0), "{spelling}");
        assert!(boxes > 1.0, "{spelling}");
    }
}

#[test]
fn local_search_satisfies_a_network_in_every_spelling() {
    for spelling in SPELLINGS {
        let script = twins(spelling) + "(assert (> (+ a b x) y 0.9))(check-sat)";
        let (out, [models]) = solve(&["--certify"], &script, ["local_models"]);
        assert_eq!((out.as_str(), models), ("sat\n", 1.0), "{spelling}");
    }
}

#[test]
fn a_refutation_ends_with_its_scope_and_names_only_what_it_used() {
    let script = twins(SPELLINGS[0])
        + "(declare-const p Bool)(push 1)(assert (! (> a (+ b 0.05)) :named apart))
           (assert (! (or p (> x y)) :named other))(check-sat)(get-unsat-core)(pop 1)
           (assert (= p (> b 100)))(check-sat-assuming (p))(check-sat-assuming ((not p)))";
    for flags in [&[][..], &["--certify"]] {
        let (out, [refutations]) = solve(flags, &script, ["bound_refutations"]);
        assert_eq!((out.as_str(), refutations), ("unsat\n(apart)\nunsat\nsat\n", 2.0));
    }
}

#[test]
fn a_model_at_the_very_edge_of_the_bounds_is_not_refuted() {
    let mut script = String::from("(declare-const x Real)(assert (<= (/ 1 3) x (/ 55 3)))");
    let distances: String =
        (0..20).map(|k| format!("(ite (> x {k}) (- x {k}) (- {k} x))")).collect();
    // The sum is greatest at the lower end, where it is 190 - 18/3.
    write!(script, "(define-fun sum () Real (+ {distances}))").unwrap();
    for (goal, answer) in [("(>= sum 184)", "sat\n"), ("(> sum 184)", "unsat\n")] {
        let script = format!("{script}(assert {goal})(check-sat)");
        let (out, [boxes]) = solve(&["--local-search=false"], &script, ["relaxed_boxes"]);
        assert_eq!(out, answer);
        assert!(boxes > 0.0);
    }
}

/// Finds the entries of a matrix whose cube in the (min, +) semiring is nowhere below its square,
/// and somewhere above. A Boolean marks an entry as infinite.
#[test]
fn local_search_solves_a_system_of_guarded_minima() {
    let mut script = String::new();
    let entries = || (0..16).map(|entry| (entry / 4, entry % 4));
    for (power, (i, j)) in (1..4).flat_map(|power| entries().map(move |entry| (power, entry))) {
        write!(script, "(declare-const m{power}{i}{j} Real)(declare-const no{power}{i}{j} Bool)")
            .unwrap();
    }
    for (power, (i, j)) in (2..4).flat_map(|power| entries().map(move |entry| (power, entry))) {
        let (entry, none) = (format!("m{power}{i}{j}"), format!("no{power}{i}{j}"));
        let (mut all_absent, mut reached) = (String::new(), String::new());
        for k in 0..4 {
            let absent = format!("(or no{}{i}{k} no1{k}{j})", power - 1);
            let sum = format!("(+ m{}{i}{k} m1{k}{j})", power - 1);
            write!(script, "(assert (or {none} {absent} (<= {entry} {sum})))").unwrap();
            write!(reached, "(and (not {absent}) (= {entry} {sum}))").unwrap();
            all_absent += &absent;
        }
        write!(script, "(assert (= {none} (and {all_absent})))(assert (or {none} {reached}))")
            .unwrap();
    }
    for (i, j) in entries() {
        write!(script, "(assert (>= m1{i}{j} 0))").unwrap();
        write!(script, "(assert (or no3{i}{j} (and (not no2{i}{j}) (>= m3{i}{j} m2{i}{j}))))")
            .unwrap();
    }
    script += "(assert (not no300))(assert (> m300 m200))(check-sat)";
    let (out, [models]) = solve(&["--certify"], &script, ["local_models"]);
    assert_eq!((out.as_str(), models), ("sat\n", 1.0));
}

#[test]
fn a_goal_beyond_floating_point_is_left_to_the_usual_search() {
    let huge = format!("1{}", "0".repeat(400));
    let goal = format!("(assert (or (>= a0_1 10000) (>= (+ (* {huge} a0_0) b0_1) (* 5 {huge}))))");
    let (out, [refutations]) = solve(
        &["--certify"],
        &(twins(SPELLINGS[0]) + &goal + "(check-sat)"),
        ["bound_refutations"],
    );
    assert_eq!((out.as_str(), refutations), ("unsat\n", 0.0));
}
