//! Threads and partitions.

use serde_json::Value;

use crate::{hard_problem, replies, run};

/// Threads from the start, and the first worker leaves every race to the others.
const HELPERS_WIN: &str = "--schedules short+wait_every:1 --threads 3";

/// Jobs of lengths 1, 2, … on one machine that is free until `end`. They fit if that is their sum.
fn jobs(count: usize) -> String {
    let mut text = String::from("(declare-const end Real)");
    for job in 1..=count {
        text += &format!("(declare-const s{job} Real) (assert (<= 0 s{job} (- end {job})))\n");
        for other in 1..job {
            let orders = format!("(<= (+ s{job} {job}) s{other}) (<= (+ s{other} {other}) s{job})");
            text += &format!("(assert (or {orders}))\n");
        }
    }
    text
}

/// The replies, with single spaces between them, and the statistics.
fn measured(flags: &str, script: &str) -> (String, Value) {
    let flags: Vec<&str> = flags.split_whitespace().chain(["--stats=json"]).collect();
    let run = run(&flags, script);
    assert_eq!(run.status, 0, "{run:?}");
    let words: Vec<&str> = run.out.split_whitespace().collect();
    (words.join(" "), serde_json::from_str(run.err.lines().last().unwrap()).unwrap())
}

#[test]
fn an_easy_check_stays_on_one_thread_and_repeats() {
    let script = jobs(3) + "(assert (< end 6)) (check-sat)";
    let ((_, alone), (answer, team)) = (measured("", &script), measured("--threads 4", &script));
    assert_eq!((answer.as_str(), &team["races"]), ("unsat", &0.into()));
    assert_eq!(alone["decisions"], team["decisions"]);
}

#[test]
fn helpers_take_the_clauses_of_the_first_worker() {
    let script = jobs(6) + "(assert (< end 21)) (check-sat)";
    let (answer, figures) =
        measured("--threads 2 --schedules solo_polls:200+wait_every:1", &script);
    assert_eq!((answer.as_str(), &figures["helper_wins"]), ("unsat", &1.into()));
    assert!(figures["imported_clauses"].as_u64() > Some(0), "{figures}");
}

#[test]
fn answers_of_helpers_keep_to_scopes_cores_and_certificates() {
    let script = format!(
        "(set-option :produce-unsat-cores true) {} (assert (! (<= end 10) :named late))
         (push 1) (declare-const y Real) (assert (! (> y 3) :named idle))
         (assert (! (< end 10) :named early)) (check-sat) (get-unsat-core) (pop 1)
         (check-sat) (get-value (end))",
        jobs(4)
    );
    for more in ["", "--certify", "--minimal-cores", "--threads 32"] {
        let (replies, figures) = measured(&format!("{HELPERS_WIN} {more}"), &script);
        assert!(
            replies.starts_with("unsat (") && replies.ends_with("sat ((end 10.0))"),
            "{replies}"
        );
        assert!(replies.contains("early") && !replies.contains("idle"), "{replies}");
        assert!(figures["helper_wins"].as_u64() >= Some(2), "{more}: {figures}");
    }
}

#[test]
fn the_optimiser_goes_on_from_the_models_of_helpers() {
    let script = jobs(4) + "(minimize end) (check-sat) (get-value (end))";
    for more in ["", "--certify"] {
        let (replies, figures) = measured(&format!("{HELPERS_WIN} {more}"), &script);
        assert_eq!(replies, "sat ((end 10.0))");
        assert!(figures["helper_wins"].as_u64() >= Some(2), "{more}: {figures}");
    }
}

#[test]
fn a_limit_stops_every_worker() {
    let script = hard_problem() + "(check-sat) (get-info :reason-unknown)";
    let (replies, _) = measured("--threads 8 --schedules solo_polls:0 --timeout 0.2", &script);
    assert_eq!(replies, "unknown (:reason-unknown timeout)");
}

#[test]
fn a_script_sets_the_threads_between_checks() {
    let script = jobs(4) + "(check-sat) (set-option :threads 2) (assert (< end 10)) (check-sat)";
    let (replies, figures) = measured("--schedules short", &script);
    assert_eq!((replies.as_str(), &figures["races"]), ("sat unsat", &1.into()));
}

#[test]
fn what_cannot_be_divided_is_refused() {
    for (flags, cause) in [
        ("--threads 2 --produce-interpolants", "--threads needs"),
        ("--threads 2 --produce-proofs", "--threads needs"),
        ("--threads 2000", "up to 1024"),
        ("--partition 1/2 --minimal-cores", "--partition needs"),
        ("--partition 0/2", "I from 1 to N"),
        ("--partition 3/2", "I from 1 to N"),
        ("--partition 3", "I/N"),
    ] {
        let run = run(&flags.split(' ').collect::<Vec<_>>(), "(check-sat)");
        assert!(
            run.status != 0 && format!("{}{}", run.out, run.err).contains(cause),
            "{flags}: {run:?}"
        );
    }
    assert_eq!(replies(&["--threads", "1", "--produce-interpolants"], "(check-sat)"), "sat\n");
}

/// The replies and the notes of each of five parts.
fn parts(script: &str) -> Vec<(String, String)> {
    let solve = |part| {
        let part = format!("{part}/5");
        let run = run(&["--schedules", "short", "--certify", "--partition", &part], script);
        assert_eq!(run.status, 0, "{run:?}");
        (run.out, run.err)
    };
    (1..=5).map(solve).collect()
}

#[test]
fn each_part_says_that_its_unsat_is_not_the_formulas() {
    let parts = parts(&(jobs(5) + "(assert (< end 15)) (check-sat)"));
    let split = parts[0].1.split_once("(split").unwrap().1;
    for ((answer, note), number) in parts.iter().zip(1..) {
        assert_eq!(answer, "unsat\n");
        assert_eq!(*note, format!("; unsat is for part {number} of 5 only (split{split}"));
    }
}

#[test]
fn a_lone_model_is_in_one_part_and_later_checks_are_whole() {
    // Only the order by length keeps the starts so early.
    let sum = "(assert (<= (+ s1 s2 s3 s4 s5) 20))";
    let parts = parts(&(jobs(5) + sum + "(check-sat) (check-sat)"));
    assert_eq!(parts.iter().filter(|part| part.0 == "sat\nsat\n").count(), 1, "{parts:?}");
    assert_eq!(parts.iter().filter(|part| part.0 == "unsat\nsat\n").count(), 4, "{parts:?}");
    assert!(parts.iter().all(|part| part.1.contains("sat is for the whole formula")));
}
