//! Conjunctions on which exact pivots fill the tableau with long numbers: chains, systems of
//! equations and tall dense programs. The checker confirms each answer.

use crate::run;

/// Certifies the replies, and returns a counter.
#[track_caller]
pub(crate) fn count(flags: &[&str], script: &str, replies: &str, counter: &str) -> u64 {
    let run = run(&[flags, &["--certify", "--stats=json"]].concat(), script);
    assert_eq!(run.out, replies, "{}", run.err);
    let statistics: serde_json::Value = serde_json::from_str(&run.err).unwrap();
    statistics[counter].as_u64().unwrap()
}

pub(crate) fn declare(name: &str, count: usize) -> String {
    (0..count).map(|index| format!("(declare-const {name}{index} Real)")).collect()
}

fn each(count: usize, line: impl FnMut(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn signed(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

#[test]
fn a_chain_of_inequalities_needs_no_pivot() {
    let chain = each(500, |i| format!("(assert (> x{} (+ (* 1.05 x{i}) 0.37)))", i + 1));
    let script = declare("x", 501) + &chain + "(assert (> x0 1))";
    // The last value must exceed 8.4 · 1.05^500 - 7.4, which is about 3.3 · 10^11.
    for (end, reply) in [
        ("true", "sat\n"),
        ("(< x500 340000000000)", "sat\n"),
        ("(< x500 320000000000)", "unsat\n"),
    ] {
        let script = format!("{script}(assert {end})(check-sat)");
        assert_eq!(count(&["--simplify=false"], &script, reply, "pivots"), 0);
    }
}

/// Rounding the derived bounds loses the only solution, so presolve must try again without.
#[test]
fn a_chain_with_a_single_solution_is_solved_exactly() {
    let up = each(300, |i| format!("(assert (>= x{} (* (/ 7 3) x{i})))", i + 1));
    let down = each(300, |i| format!("(assert (>= x{} (* (/ 3 7) x{})))", i + 301, i + 300));
    let script = declare("x", 601) + &up + &down + "(assert (>= x0 1))";
    for (end, reply) in [("<=", "sat\n"), ("<", "unsat\n")] {
        let script = format!("{script}(assert ({end} x600 1))(check-sat)");
        assert_eq!(count(&["--simplify=false"], &script, reply, "presolved_checks"), 1);
    }
}

#[test]
fn presolve_takes_over_a_check_that_drags_on_inside_a_scope() {
    let plan = each(300, |i| {
        format!("(assert (= b{} (+ (* 1.004 b{i}) p{i})))(assert (<= 0 p{i} 100))", i + 1)
    });
    let goal = |sum: u32| format!("(push 1)(assert (>= b300 {sum}))(check-sat)(pop 1)");
    let script = declare("b", 301) + &declare("p", 300) + &plan + "(assert (= b0 1000))";
    let script = script + &goal(61_000) + &goal(62_000) + &goal(5000);
    assert!(count(&[], &script, "sat\nunsat\nsat\n", "presolved_checks") > 0);
}

#[test]
fn a_markov_chain_is_solved_by_lifting() {
    let mut random = fastrand::Rng::with_seed(1);
    let equations = each(39, |i| {
        let share = |to: usize| format!("(* 0.{} p{to})", random.u64(1e14 as u64..3e14 as u64));
        let shares = [i, (7 * i + 3) % 40, (11 * i + 5) % 40].map(share).join(" ");
        format!("(assert (= p{} (+ {shares})))", i + 1)
    });
    let script = declare("p", 40) + &equations + "(assert (= p0 1))";
    let flags = ["--schedules=short", "--simplify=false"];
    for (goal, reply) in [("(> p39 0)", "sat\n"), ("(> p39 1)", "unsat\n")] {
        let script = format!("{script}(assert {goal})(check-sat)");
        assert!(count(&flags, &script, reply, "lifted_digits") > 0);
        let flags = [&flags[..], &["--p-adic=false"]].concat();
        assert_eq!(count(&flags, &script, reply, "lifted_digits"), 0);
    }
}

#[test]
fn a_tall_program_is_solved_on_a_few_of_its_rows() {
    for (least_room, reply) in [(0, "sat\n"), (-2, "unsat\n")] {
        let mut random = fastrand::Rng::with_seed(1);
        let rows = each(300, |_| {
            let row = [(); 8].map(|()| random.i64(-9..=9));
            let sum = each(8, |x| format!(" (* {} c{x})", signed(row[x])));
            let bound = 3 * row.iter().sum::<i64>() + random.i64(least_room..20);
            format!("(assert (<= (+{sum}) {}))", signed(bound))
        });
        let script = declare("c", 8) + &rows + "(check-sat)";
        assert!(count(&["--schedules=short"], &script, reply, "row_selections") > 0);
    }
}
