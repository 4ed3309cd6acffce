//! The command lines that tools give Z3 and cvc5.

use crate::{Client, hard_problem, replies, run};

fn split(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn limits_and_seeds_take_effect_and_zero_is_no_limit() {
    let script = "(get-option :timeout) (get-option :memory-limit) (get-option :random-seed)
        (get-option :dialect) (check-sat)";
    for (line, expected) in [
        ("-in -smt2", "0 none 0 standard"),
        ("-nw -v:0", "0 none 0 z3"),
        ("-T:500 -memory:2024 smt.random_seed=4", "500000 2024 4 z3"),
        ("-T:500 -t:90000 sat.random_seed=5 auto_config=false model=true", "90000 none 5 z3"),
        ("-T:0 -t:0 -memory:0 timeout=0 memory_max_size=0", "0 none 0 z3"),
        ("-t:90000 --timeout 80 --dialect standard", "80000 none 0 standard"),
        ("--lang smt2.6 --tlimit=90000 --produce-models --incremental", "90000 none 0 standard"),
        ("--lang=smt2 -i -m -q --tlimit 0 --tlimit-per 0 --random-seed=3", "0 none 3 standard"),
    ] {
        let out = replies(&split(line), script).replace('\n', " ");
        assert_eq!(out, format!("{expected} sat "), "{line}");
    }
}

#[test]
fn switches_and_parameters_outlast_a_reset() {
    let script = "(reset) (assert (! false :named a)) (check-sat) (get-unsat-core)";
    for flag in ["--produce-unsat-cores", "unsat_core=true"] {
        assert_eq!(replies(&[flag], script), "unsat\n(a)\n");
    }
}

#[test]
fn a_bad_value_or_an_unknown_name_is_wrong_usage() {
    for flag in ["-T:soon", "--lang=sygus", "--tlimit", "colour=blue", "smt.random_seed=x"] {
        let run = run(&[flag], "(check-sat)");
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{flag}");
    }
}

#[test]
fn statistics_follow_the_replies() {
    let out = replies(&["-st"], "(check-sat)");
    assert!(out.starts_with("sat\n(:") && out.contains(":conflicts 0"), "{out}");
}

#[test]
fn the_limit_on_the_whole_run_ends_it_however_many_checks_are_left() {
    let script = hard_problem() + &"(check-sat)".repeat(10_000);
    let out = run(&["--tlimit=100"], script).out;
    assert!(out.starts_with("unknown\n") && out.lines().count() < 10_000, "{out}");

    let mut waiting = Client::start(&["--tlimit=1"]);
    assert_eq!(waiting.line(), "");
}

#[cfg(unix)]
#[test]
fn a_link_named_z3_chooses_the_dialect() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("z3");
    std::os::unix::fs::symlink(crate::BINARY, &link).unwrap();
    let mut command = assert_cmd::Command::new(link);
    command.args(["-smt2", "-in"]).write_stdin("(echo \"done\")").assert().stdout("done\n");
}

#[test]
fn pysmt_finds_the_next_reply_directly_after_the_values() {
    let out = replies(&["--dialect=pysmt"], "(check-sat) (get-value (1)) (check-sat)");
    assert_eq!(out, "sat\n((1 1.0))sat\n");
}
