//! What `run` makes of a results file that is already there.

use std::process::Command;

use crate::lab::{Lab, assert_says};

const RUN: &str = "run b -s ./yes";

fn finished() -> (Lab, String) {
    let lab = Lab::new();
    lab.expect(0, RUN);
    let results = lab.read("results.csv");
    (lab, results)
}

#[test]
fn a_file_cut_anywhere_resumes_and_loses_no_whole_row() {
    let (lab, results) = finished();
    let ends: Vec<usize> = results.match_indices('\n').map(|(end, _)| end).collect();
    let near_ends = ends.iter().flat_map(|&end| [end - 1, end, end + 1]);
    for cut in (0..results.len()).step_by(23).chain(near_ends) {
        let whole = ends[1..].iter().filter(|&&end| end <= cut).count();
        let before = lab.calls();
        lab.write("results.csv", &results[..cut]);
        lab.expect(0, RUN);
        assert_eq!(lab.calls() - before, 2 - whole, "cut at {cut}");
        assert_eq!(lab.column("file"), ["b/one/a.smt2", "b/two/b.smt2"]);
    }
}

#[test]
fn a_damaged_row_is_an_error_until_it_is_skipped() {
    let (lab, results) = finished();
    let damaged = results.replacen("answered", "\"answ", 1);
    lab.write("results.csv", &damaged);
    assert_says(&lab.expect(1, RUN).stderr, "results.csv:2: expected 25 cells");
    assert_eq!(lab.read("results.csv"), damaged);

    lab.expect(0, &format!("{RUN} --skip-damaged"));
    assert_eq!(lab.column("file"), ["b/two/b.smt2", "b/one/a.smt2"]);
    assert_eq!((lab.calls(), lab.read("results.csv.bak")), (3, damaged));
}

#[test]
fn a_file_saved_by_a_spreadsheet_resumes() {
    let (lab, results) = finished();
    let saved = results.replace(',', ";").replace(";0.", ";0,").replace('\n', "\r\n");
    lab.write("results.csv", format!("\u{feff}sep=;\r\n{}", saved.replace("cpu_s", "CPU s")));
    lab.expect(0, RUN);
    assert_eq!((lab.calls(), lab.read("results.csv")), (2, results));
}

#[test]
fn a_foreign_or_newer_file_is_left_alone() {
    let (lab, results) = finished();
    for (content, cause) in [
        ("name,age\n".to_owned(), "not a results file"),
        (results.replace(",note,", ",").replace(",,,0.", ",,0."), "has no column `note`"),
        (results.replace("bench/2", "bench/3"), "this version reads smt-lra-bench/1"),
    ] {
        lab.write("results.csv", &content);
        assert_says(&lab.expect(1, RUN).stderr, cause);
        assert_eq!(lab.read("results.csv"), content);
    }
}

#[test]
fn stale_runs_never_pass_for_new_ones() {
    let (lab, _) = finished();
    assert_says(&lab.expect(1, "run b -s ./yes -t 3").stderr, "other limits (--timeout 10)");
    assert_says(&lab.expect(1, "run b -s 'yes=./yes -x'").stderr, "another command (./yes)");
    lab.write("b/two/b.smt2", "(assert true)(check-sat)");
    assert_says(&lab.expect(1, RUN).stderr, "b/two/b.smt2 has changed");
}

#[test]
fn redo_reruns_a_rebuilt_solver_and_keeps_its_peers() {
    let lab = Lab::new();
    lab.solver("new", "echo unknown");
    lab.expect(0, "run b -s ./yes -s ./new");
    lab.solver("new", "echo sat");
    assert_says(&lab.expect(1, "run b -s ./yes -s ./new").stderr, "another build");
    lab.expect(0, "run b -s ./yes -s ./new --redo new");
    assert_eq!(lab.column("outcome"), ["answered"; 4]);
    assert_eq!(lab.calls(), 2);
}

#[test]
fn a_solver_that_a_scheduler_signals_first_has_neither_crashed_nor_given_up() {
    for on_signal in ["-", "'echo unknown; exit'"] {
        let lab = Lab::new();
        lab.solver("doomed", &format!("trap {on_signal} TERM; kill $$"));
        lab.solver("next", "kill $PPID; exec sleep 60");
        lab.expect(130, "run b/one -s ./yes -s ./doomed -s ./next");
        assert_eq!(lab.column("solver"), ["yes"]);
    }
}

#[test]
fn the_last_run_waits_for_the_schedulers_signal_too() {
    let lab = Lab::new();
    lab.solver("doomed", "kill $$");
    let tool = lab.command("run b/one -v -s ./doomed").spawn().unwrap();
    let signal =
        format!("until grep -qs SIGTERM results.csv; do sleep 0.01; done; kill {}", tool.id());
    assert!(
        Command::new("sh")
            .args(["-c", &signal])
            .current_dir(lab.path(""))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(tool.wait_with_output().unwrap().status.code(), Some(130));
    assert!(lab.column("outcome").is_empty());
}

#[test]
fn resuming_redoes_a_run_that_a_signal_from_outside_ended_and_no_other_crash() {
    for (note, status, calls) in
        [("SIGTERM", 0, 3), ("exit status 143: bye", 0, 3), ("SIGSEGV", 4, 2)]
    {
        let (lab, results) = finished();
        let content = &lab.column("content")[0];
        let crashed = results.replacen("answered", "crash", 1);
        lab.write(
            "results.csv",
            crashed.replace(&format!("{content},"), &format!("{content},{note}")),
        );
        lab.expect(status, RUN);
        assert_eq!((lab.calls(), lab.column("file").len()), (calls, 2), "{note}");
    }
}

#[test]
fn a_shard_that_was_killed_says_what_it_lacks() {
    let lab = Lab::new();
    for name in ["c", "d", "e"] {
        lab.write(&format!("b/two/{name}.smt2"), "");
    }
    let shard =
        |index| format!("run b -s 'yes=./yes {{seed}}' --seeds 2 --shard {index}/2 -o out/");
    lab.expect(0, &shard(1));
    lab.expect(0, &shard(2));
    let whole = lab.read("out/results-1-of-2.csv");
    lab.write("out/results-1-of-2.csv", whole.split_inclusive('\n').take(4).collect::<String>());
    let output = lab.expect(0, "report out");
    let warning = "results-1-of-2.csv lacks 3 of its 6 planned runs, on b/two/c.smt2, b/two/e.smt2";
    assert_says(&output.stderr, warning);
    assert_says(&lab.read("report/index.html"), warning);
    assert_says(&output.stderr, "scores leave out 2 files");
    assert_says(&output.stdout, "Total of 3 files");

    lab.expect(0, &shard(1));
    assert!(!lab.expect(0, "report out").stderr.contains("warning"));
    std::fs::remove_file(lab.path("out/results-2-of-2.csv.plan")).unwrap();
    assert_says(&lab.expect(0, "report out").stderr, "results-2-of-2.csv has no .plan file");
}
