//! What `run` makes of a results file that is already there.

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
    assert_says(&lab.expect(1, RUN).stderr, "results.csv:2: expected 19 cells");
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
        (results.replace(",note,", ",").replace(",,,smt", ",,smt"), "has no column `note`"),
        (results.replace("bench/1", "bench/2"), "this version reads smt-lra-bench/1"),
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
