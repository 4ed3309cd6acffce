//! The released flags and files of `smt-lra-bench`.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::fixture;

/// A folder with the released `results.csv` and the `inputs/` that it names.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(fixture::path("results.csv"), folder.path().join("results.csv")).unwrap();
    std::os::unix::fs::symlink(fixture::path("inputs"), folder.path().join("inputs")).unwrap();
    folder
}

/// Standard output of a command that must succeed, with its white space squeezed.
fn bench(folder: &TempDir, line: &str) -> String {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_smt-lra-bench"));
    let output = tool.args(shlex::split(line).unwrap()).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    squeeze(&String::from_utf8(output.stdout).unwrap())
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The rows of the two solvers, as the release printed them.
const SCORES: &str = "smt-lra 3 0.0060 1.000 0.0020 1.000 0 0 0 0 0 0 5 \
                      cra 3 0.0063 1.039 0.0021 1.039 0 0 0 0 0 0 5";

#[test]
fn a_results_file_gives_the_same_scores() {
    let summary = bench(&folder(), "report results.csv");
    assert!(summary.contains(SCORES), "{summary}");
}

#[test]
fn a_results_file_takes_more_runs_and_loses_none() {
    let folder = folder();
    bench(&folder, "run inputs/blend.smt2 inputs/meetings.smt2 inputs/tank.smt2 -s new=smt-lra");
    let summary = bench(&folder, "report results.csv");
    assert!(summary.contains(&format!("{SCORES} new 3 ")), "{summary}");
}

#[test]
fn a_conjunction_is_extracted_in_the_same_format() {
    let folder = folder();
    bench(&folder, "extract inputs/tank.smt2 --count 1 --output . --timeout 600 --solver smt-lra");
    // Which conjunction is hardest depends on the search, so only the frame is compared.
    let frame = |script: &str| -> Vec<String> {
        let lines = script.lines().filter(|line| !line.starts_with("(declare-fun x"));
        let lines = lines.filter(|line| !line.starts_with("(assert ("));
        let fixed = |line: &str| {
            line.trim_end_matches(char::is_numeric).replace(":status unsat", ":status sat")
        };
        lines.map(fixed).collect()
    };
    let present = fs::read_to_string(folder.path().join("tank-1.smt2")).unwrap();
    assert_eq!(frame(&present), frame(&fixture::read("conjunction.smt2")));
}

#[test]
fn the_command_in_a_generated_system_makes_it_again() {
    let system = fixture::read("system.smt2");
    let command = system.lines().find_map(|line| line.strip_prefix("smt-lra-bench ")).unwrap();
    assert_eq!(bench(&folder(), command.trim_end_matches("|)")), squeeze(&system));
}

#[test]
fn every_flag_is_still_taken() {
    let folder = folder();
    fs::write(folder.path().join("answers.tsv"), "blend.smt2\tsat\n").unwrap();
    let experiment = "blend.smt2 --root inputs --answers answers.tsv --timeout 60 \
        --wall-timeout 600 --memory-limit 4000 --jobs 2 --seeds 2 --first-seed 1 --redo a \
        --overwrite --skip-damaged --verbose --baseline a --by-file --solver a=smt-lra";
    for line in [
        &format!("run {experiment} --shard 1/2 --output shards/"),
        &format!("compare {experiment} --vary certify --title t --pair default certify --output c"),
        "compare inputs --base 'smt-lra --theory cra' --vary cra-value=MP,BMP --dry-run",
        "run inputs/blend.smt2 -s a=smt-lra -o short.csv -t 60 -j 1 -v -b a",
        "report c --output r --solver a --solver default --skip-damaged --title t \
         --pair a default --baseline a --by-file",
        "generate --count 2 --output g --constraints 3 --density 0.5 --coefficients -2..2",
        "extract inputs/tank.smt2 -o e -t 600 -s smt-lra",
    ] {
        bench(&folder, line);
    }
}
