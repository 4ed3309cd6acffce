//! Numbers that floating point blurs or cannot hold, in problems that start in floating point.

use crate::run;

/// Five jobs on four machines with a deadline that is just missed, in a unit of time and from a
/// start. Each job has a clock of its own speed, so the alternatives leave gaps in forms that are
/// not differences, as in an integer program.
fn job_shop(unit: &str, start: &str) -> String {
    let length = |job: usize, step: usize| 5 + (7 * job + 11 * step + 3 * job * step) % 13;
    let end = |job, step| format!("(+ t{job}_{step} (* {unit} {}))", length(job, step));
    let machine = |job: usize, step: usize| (job + step * (1 + 2 * (job % 2))) % 4;
    let tasks: Vec<_> = (0..5).flat_map(|job| (0..4).map(move |step| (job, step))).collect();
    let mut text = String::new();
    for (index, &(job, step)) in tasks.iter().enumerate() {
        let (task, finish) = (format!("t{job}_{step}"), end(job, step));
        let earliest = if step == 0 { start.into() } else { end(job, step - 1) };
        text += &format!("(declare-const clock_{task} Real)");
        text += &format!("(define-fun {task} () Real (* {} clock_{task}))", job + 1);
        text += &format!("(assert (<= {earliest} {task}))");
        text += &format!("(assert (<= {finish} (+ {start} (* {unit} 73))))");
        for &(j, s) in tasks[..index].iter().filter(|t| machine(t.0, t.1) == machine(job, step)) {
            text += &format!("(assert (or (<= {finish} t{j}_{s}) (<= {} {task})))", end(j, s));
        }
    }
    text
}

/// Certifies that the script is unsatisfiable, and returns the named counters.
fn refute<const N: usize>(script: String, counters: [&str; N]) -> [u64; N] {
    let run = run(&["--certify", "--stats=json"], script + "(check-sat)");
    assert_eq!(run.out, "unsat\n");
    let statistics: serde_json::Value = serde_json::from_str(&run.err).unwrap();
    counters.map(|name| statistics[name].as_u64().unwrap())
}

fn power_of_ten(exponent: usize) -> String {
    format!("1{}", "0".repeat(exponent))
}

#[test]
fn floats_that_overlook_conflicts_hand_back_to_the_tableau() {
    let [tiny, subnormal] = [12, 320].map(|exponent| format!("(/ 1 {})", power_of_ten(exponent)));
    let huge = power_of_ten(400);
    for (unit, start) in [(&*tiny, "0"), (&subnormal, "0"), (&huge, "0"), ("1", &huge)] {
        let [failures] = refute(job_shop(unit, start), ["float_failures"]);
        assert!(failures > 0, "{unit} from {start}");
    }
}

#[test]
fn a_strict_bound_beyond_all_floats_does_not_disturb_them() {
    let script = job_shop("1", "0") + &format!("(assert (< (+ t0_0 t1_1) {}))", power_of_ten(400));
    let [pivots, failures] = refute(script, ["float_pivots", "float_failures"]);
    assert!(pivots > 0 && failures == 0, "{pivots}, {failures}");
}

#[test]
fn a_high_power_is_certified_or_said_to_be_too_long() {
    let script = |formula| {
        format!("(set-logic QF_NRA) (declare-const x Real) (assert {formula}) (check-sat)")
    };
    assert_eq!(crate::replies(&["--certify"], script("(= (^ x 65535) 1)")), "sat\n");
    let run = crate::run(&["--certify"], script("(and (= x 3) (> (^ x 65535) 1))"));
    assert!(run.out == "sat\n" && run.err.contains("too long to compute"), "{run:?}");
}
