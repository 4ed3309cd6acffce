//! The released flags, statistics and files of `smt-lra`.

use assert_cmd::Command;
use serde_json::{Map, Value};

use crate::fixture;

/// Standard output and standard error of a run that must succeed.
fn solve(flags: &str, script: &str) -> [String; 2] {
    let mut solver = Command::new(env!("CARGO_BIN_EXE_smt-lra"));
    solver.current_dir(fixture::path("")).args(flags.split_whitespace()).write_stdin(script);
    let output = solver.output().unwrap();
    let streams = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{flags}: {streams:?}");
    streams
}

fn answers(replies: &str) -> String {
    let answers = replies.lines().filter(|line| ["sat", "unsat", "unknown"].contains(line));
    answers.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_flag_and_value_is_still_taken() {
    for flags in fixture::read("flags.txt").lines() {
        let [replies, _] = solve(flags, "(declare-const x Real)(assert (< 0 x 1))(check-sat)");
        assert_eq!(answers(&replies), "sat", "{flags}");
    }
}

#[test]
fn the_sample_inputs_keep_their_answers() {
    for line in fixture::read("answers.txt").lines() {
        let (file, expected) = line.split_once(' ').unwrap();
        assert_eq!(answers(&solve(file, "")[0]), expected, "{file}");
    }
}

#[test]
fn the_statistics_keep_their_names_and_version() {
    let parse = |json: &str| serde_json::from_str::<Map<String, Value>>(json).unwrap();
    let released = parse(&fixture::read("statistics.json"));
    let present = parse(&solve("--stats=json inputs/tank.smt2", "")[1]);
    for name in released.keys() {
        assert!(present.get(name).is_some_and(Value::is_number), "{name} is gone");
    }
    assert_eq!(present["version"], released["version"]);
}

#[test]
fn an_extracted_conjunction_and_a_generated_system_have_the_status_that_they_state() {
    for file in ["conjunction.smt2", "system.smt2"] {
        assert!(fixture::read(file).contains("(set-info :status sat)"));
        assert_eq!(solve(&format!("--certify {file}"), "")[0], "sat\n", "{file}");
    }
}
