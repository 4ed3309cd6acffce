//! Which combinations `compare` runs, and how it is spread over machines.

use std::process::Command;

use crate::lab::{Lab, assert_says};

/// Adds `./picky`, for which `--pivots` needs `--polarity=pivot`.
fn lab() -> Lab {
    let lab = Lab::new();
    lab.solver(
        "picky",
        r#"case "$*" in
             *=flase*) echo "error: invalid value" >&2; exit 2;;
             *=false*--pivots*) echo "error: nothing to pivot" >&2; echo "Usage: x" >&2; exit 2;;
           esac
           echo sat"#,
    );
    lab
}

#[test]
fn a_value_runs_once_without_the_flags_that_do_not_apply_to_it() {
    let flags = "--base ./picky --vary polarity=false,pivot --vary pivots=0,2 -s ./yes";
    let output = lab().expect(0, &format!("compare b {flags} --dry-run"));
    assert_eq!(
        output.stdout,
        "polarity=false\t./picky --polarity=false\n\
         polarity=pivot pivots=0\t./picky --polarity=pivot --pivots=0\n\
         polarity=pivot pivots=2\t./picky --polarity=pivot --pivots=2\n\
         yes\t./yes\n"
    );
    assert!(output.stderr.contains("Skipping polarity=false pivots=2: nothing to pivot\n"));
}

#[test]
fn a_misspelt_value_is_an_error() {
    let output = lab().expect(1, "compare b --base ./picky --vary polarity=flase,pivot");
    assert_says(&output.stderr, "refuses --polarity=flase in every combination: invalid value");
}

#[test]
fn a_switch_is_tried_both_ways_and_reported() {
    let lab = lab();
    lab.expect(0, "compare b/one --base './picky {seed}' --vary certify --seeds 2 -o .");
    assert_eq!(lab.column("solver"), ["default", "default", "certify", "certify"]);
    assert_says(&lab.read("index.html"), "2 solvers on 1 file: 4 runs");
    assert!(lab.path("scatter-certify-vs-default.svg").exists());
}

#[test]
fn the_tasks_of_a_slurm_array_merge_into_one_report() {
    let lab = lab();
    lab.write("b/two/c.smt2", "");
    let task = |id: &str| {
        let output = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/slurm-array.sh"))
            .args(["2", "run", "b", "-s", "./yes", "--output", "shards/"])
            .env("SMT_LRA_BENCH", env!("CARGO_BIN_EXE_smt-lra-bench"))
            .env("SLURM_ARRAY_TASK_ID", id)
            .current_dir(lab.path(""))
            .output();
        assert!(output.unwrap().status.success());
    };
    task("1");
    let output = lab.expect(0, "report shards");
    assert_says(&output.stdout, "Total of 2 files");
    assert_says(
        &lab.read("report/index.html"),
        "no runs from 1 of the 2 shards, first from shard 2",
    );

    task("2");
    let output = lab.expect(0, "report shards shards/results-1-of-2.csv");
    assert!(!output.stderr.contains("warning"));
    assert_says(&lab.read("report/index.html"), "1 solver on 3 files: 3 runs");
    assert_eq!(lab.calls(), 3);
}

#[test]
fn our_solver_is_compared_on_generated_systems_with_its_statistics() {
    let lab = Lab::new();
    lab.expect(0, "generate --count 2 -o g --variables 5 --satisfiable --relations gt,le,eq,ne");
    lab.expect(0, "compare g --vary polarity=false,pivot --seeds 2 -o .");
    assert_eq!([lab.column("expected"), lab.column("answer")], [["sat"; 8]; 2]);
    assert_says(&lab.read("index.html"), ">pivots</td>");
}

#[test]
fn a_switch_means_true_against_false() {
    let lab = Lab::new();
    for (flags, names) in [
        ("--vary simplify", ["simplify=true", "simplify=false"]),
        ("--vary certify", ["default", "certify"]),
        ("--vary certify --base 'smt-lra --certify'", ["certify=true", "certify=false"]),
    ] {
        let listed = lab.expect(0, &format!("compare b --dry-run {flags}")).stdout;
        assert!(listed.lines().map(|line| line.split('\t').next().unwrap()).eq(names), "{listed}");
    }
    assert_says(&lab.expect(1, "compare b --vary polarity").stderr, "--polarity is no switch");
}

#[test]
fn entrants_that_search_identically_are_pointed_out() {
    let lab = Lab::new();
    lab.expect(0, "shapes random-clauses --scale 0.4 -o g");
    let output = lab.expect(0, "compare g --vary polarity=,pivot,false -t 600 -o .");
    let warning =
        "default and polarity=pivot search identically: every counter is equal on the 1 file";
    assert_says(&output.stderr, warning);
    assert_says(&lab.read("index.html"), warning);
    assert_eq!(output.stderr.matches("search identically").count(), 1);
}

#[test]
fn settings_that_change_along_with_a_flag_are_named() {
    let lab = Lab::new();
    lab.expect(0, "compare b --vary pivots=0,2,4 -o .");
    // The report can be made again from the results alone.
    let warnings = lab.expect(0, "report .").stderr;
    let warning = warnings.lines().find(|line| line.contains("also bring")).unwrap();
    for part in ["of pivots=2, pivots=4 also", "float=false", "theory-check=lazy", "of pivots=0"] {
        assert_says(warning, part);
    }
    let alone = lab.expect(0, "compare b --base 'smt-lra --theory-check lazy' --vary pivots=0,2");
    assert!(!alone.stderr.contains("also bring"), "{}", alone.stderr);
}

#[test]
fn a_comparison_can_generate_its_own_problems() {
    let lab = lab();
    lab.expect(0, "compare --generate 3 --base ./picky --vary certify -o .");
    let mut families = lab.column("family");
    families.dedup();
    assert_eq!(
        (lab.column("file").len(), families),
        (6, vec!["packing".into(), "random-clauses".into()])
    );
    assert_says(&lab.expect(2, "compare --vary certify").stderr, "<INPUT>");
}
