//! The command line.

use std::fs;

use crate::{replies, run, run_file};

#[test]
fn wrong_usage_has_status_2_and_names_the_flag() {
    for flags in [
        ["--timeout", "soon"],
        ["--timeout", "-1"],
        ["--polarity", "up"],
        ["--decimal", "9999999"],
        ["--input-format", "pdf"],
        ["--colour", "blue"],
    ] {
        let run = run(&flags, "(check-sat)");
        assert_eq!((run.status, run.out.as_str()), (2, ""));
        assert!(run.err.contains(flags[0]), "{run:?}");
    }
}

#[test]
fn flags_that_clients_pass_out_of_habit_are_accepted() {
    assert_eq!(replies(&["-in", "-smt2", "--incremental", "-"], "(check-sat)"), "sat\n");
}

#[test]
fn a_switch_can_be_turned_off_and_does_not_swallow_the_file() {
    let script = "(get-option :reorder) (get-option :model)";
    assert_eq!(run_file(&["--reorder=false", "--model"], "a", script).out, "false\ntrue\n");
}

#[test]
fn an_option_that_is_set_after_a_check_holds_for_the_next() {
    // A check that is simplified, one that is not, and one inside a scope.
    for start in ["(assert (= x y))", "(assert (<= x y))", "(assert (<= x y)) (push)"] {
        for (option, counter) in [(":certify true", "certify_seconds"), (":theory cra", "cra_")] {
            let run = |change: &str| {
                let script = format!(
                    "(declare-const x Real) (declare-const y Real) {start} (assert (>= x 1))
                     (check-sat) {change} (check-sat) (assert (< y 1)) (check-sat)"
                );
                let run = run(&["--stats"], script);
                assert_eq!(run.out, "sat\nsat\nunsat\n");
                run.err.contains(counter)
            };
            assert!(run(&format!("(set-option {option})")) && !run(""), "{start} {option}");
        }
    }
}

#[test]
fn only_the_long_help_lists_the_ablation_switches() {
    assert!(replies(&["--help"], "").contains("--reorder"));
    let short = replies(&["-h"], "");
    assert!(short.contains("--timeout") && !short.contains("--reorder"));
}

#[test]
fn the_short_help_fits_a_screen_and_names_only_real_flags() {
    let (short, long) = (replies(&["-h"], ""), replies(&["--help"], ""));
    assert!(short.starts_with("Examples") && short.lines().count() < 24);
    assert!(short.lines().all(|line| line.len() <= 80));
    let mut flags = short.split_whitespace().filter(|word| word.starts_with("--"));
    assert_eq!(flags.find(|flag| !long.contains(flag)), None);
}

#[test]
fn common_slips_are_told_their_remedy() {
    for (flags, remedy) in [
        (&["--stats", "json", "f.smt2"][..], "write --stats=json"),
        (&["--simplify", "false", "f.smt2"], "write --simplify=false"),
        (&["--model", "true"], "write --model=true"),
        (&["a.smt2", "b.smt2"], "one file at a time"),
    ] {
        let run = run(flags, "");
        assert!(run.status == 2 && run.err.contains(remedy), "{run:?}");
    }
}

#[test]
fn probable_mistakes_get_a_warning_unless_that_is_turned_off() {
    for (flag, script, out, warning) in [
        ("--seed=0", "(assert true)", "", "a.smt2: there is no (check-sat)"),
        ("--seed=0", "", "", "there is no (check-sat)"),
        ("--timeout=0", "(check-sat)", "unknown\n", "--timeout 0 allows no time"),
        (
            "--seed=0",
            "(set-info :status unsat)\n(check-sat) (check-sat)",
            "sat\nsat\n",
            "a.smt2:2:1: the answer is sat, but :status says unsat",
        ),
        ("--seed=0", "(benchmark b :status sat :formula false)", "unsat\n", ":status says sat"),
    ] {
        let run = run_file(&[flag], "a.smt2", script);
        assert_eq!((run.out.as_str(), run.status, run.err.lines().count()), (out, 0, 1), "{run:?}");
        assert!(run.err.contains(warning), "{run:?}");
        assert_eq!(run_file(&[flag, "--warnings=false"], "a.smt2", script).err, "");
    }
}

#[test]
fn the_example_in_the_help_gives_the_output_shown() {
    let help = replies(&["--help"], "").replace("\n  ", "\n");
    let (_, example) = help.split_once("$ cat demo.smt2\n").unwrap();
    let (script, rest) = example.split_once("$ smt-lra --model demo.smt2\n").unwrap();
    assert_eq!(replies(&["--model"], script).trim_end(), rest.split("\n\n").next().unwrap());
}

#[test]
fn statistics_are_one_flat_json_object_on_standard_error() {
    let run = run(&["--stats=json", "--timeout", "0", "-nw"], "(check-sat)");
    assert_eq!((run.out.as_str(), run.err.lines().count()), ("unknown\n", 1));
    let report: serde_json::Map<_, _> = serde_json::from_str(&run.err).unwrap();
    assert!(["decisions", "conflicts", "pivots"].iter().all(|name| report[*name].is_u64()));
    assert!(report.values().all(serde_json::Value::is_number));
}

#[test]
fn progress_goes_to_standard_error() {
    let run = run(&["-v"], "(check-sat)");
    assert!(run.out == "sat\n" && run.err.contains("conflicts"), "{run:?}");
}

#[test]
fn decimals_are_cut_and_marked_only_when_inexact() {
    let values =
        |digits, term| replies(&["--decimal", digits], format!("(check-sat) (get-value ({term}))"));
    assert_eq!(values("3", "(/ 2 3)"), "sat\n(((/ 2 3) 0.666?))\n");
    assert_eq!(values("3", "-12.050"), "sat\n((-12.050 (- 12.05)))\n");
    assert_eq!(values("3", "0.0001 7"), "sat\n((0.0001 0.000?) (7 7.0))\n");
    assert_eq!(values("0", "2.5"), "sat\n((2.5 2?))\n");
}

#[test]
fn every_example_has_the_answer_that_it_states() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benchmarks/examples");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().unwrap() == "smt2").collect();
    assert!(!paths.is_empty());
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let stated = text.lines().filter_map(|line| line.strip_prefix("(set-info :status "));
        let stated: Vec<_> = stated.map(|rest| rest.trim_end_matches(')')).collect();
        let out = replies(&[path.to_str().unwrap()], "");
        let answers: Vec<_> = out.lines().filter(|line| line.ends_with("sat")).collect();
        assert!(answers == stated && !out.contains("(error"), "{path:?}: {out}");
    }
}

#[test]
fn completions_and_the_manual_page_know_every_option() {
    let bash = replies(&["--completions", "bash"], "");
    let manual = replies(&["--manual"], "").replace("\\-", "-");
    for option in smt_lra::Options::list() {
        let flag = format!("--{}", option.name());
        assert!(bash.contains(&flag) && manual.contains(&flag), "{flag}");
    }
    assert!(bash.contains("standard z3") && manual.contains(".TH smt-lra 1"));
}
