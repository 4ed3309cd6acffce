//! `extract`, with the real solver.

use std::process::Command;

use crate::lab::{Lab, assert_says};

/// Four jobs of length 2 on one machine, all to end by the deadline. They need until 8.
fn schedule(deadline: &str) -> String {
    let mut script = String::new();
    for job in 0..4 {
        script += &format!("(declare-const t{job} Real) (assert (<= 0 t{job} (- {deadline} 2)))\n");
        for other in 0..job {
            let apart = format!("(>= (- t{job} t{other}) 2) (>= (- t{other} t{job}) 2)");
            script += &format!("(assert (or {apart}))\n");
        }
    }
    script
}

fn solve(lab: &Lab, file: &str, flags: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_smt-lra"));
    String::from_utf8(command.args(flags).arg(lab.path(file)).output().unwrap().stdout).unwrap()
}

/// The path, effort and status on each line.
fn rows(listing: &str) -> Vec<(&str, u64, &str)> {
    let rows = listing.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.map(|cells| (cells[0], cells[1].parse().unwrap(), cells[2])).collect()
}

#[test]
fn conjunctions_are_distinct_ranked_and_rightly_labelled() {
    let lab = Lab::new();
    lab.write("jobs.smt2", schedule("7.5") + "(check-sat)");
    let listing = lab.expect(0, "extract jobs.smt2 --count 99").stdout;
    let rows = rows(&listing);
    assert_eq!(rows[0].0, "conjunctions/jobs-01.smt2");
    assert!(rows.is_sorted_by(|a, b| a.1 >= b.1));
    let mut bodies = std::collections::HashSet::new();
    for (path, _, status) in &rows {
        assert_eq!(solve(&lab, path, &["--certify"]), format!("{status}\n"));
        let script = lab.read(path);
        assert!(
            bodies.insert(script.split_once(&format!(":status {status})")).unwrap().1.to_owned())
        );
    }
    assert!(["sat", "unsat"].iter().all(|status| rows.iter().any(|row| row.2 == *status)));
}

#[test]
fn a_smaller_count_repeats_the_hardest() {
    let lab = Lab::new();
    lab.write("jobs.smt2", schedule("7.5") + "(check-sat)");
    lab.expect(0, "extract jobs.smt2 --count 9 -o many");
    assert_eq!(rows(&lab.expect(0, "extract jobs.smt2 --count 2 -o few").stdout).len(), 2);
    for name in ["jobs-1.smt2", "jobs-2.smt2"] {
        assert_eq!(lab.read(&format!("few/{name}")), lab.read(&format!("many/{name}")));
    }
}

#[test]
fn conjunctions_keep_strictness_and_outlive_their_scope() {
    let lab = Lab::new();
    let scope =
        |relation| format!("(push) (assert ({relation} (+ x y) (/ 1 3))) (check-sat) (pop)");
    let common = "(declare-const x Real) (declare-const y Real) (assert (= x 1)) \
                  (assert (>= y (- (/ 2 3)))) (assert (>= y (- 5)))";
    lab.write("two.smt2", format!("{common} {} {}", scope("<"), scope("<=")));
    let listing = lab.expect(0, "extract two.smt2").stdout;
    let unsat = rows(&listing).into_iter().find(|row| row.2 == "unsat").unwrap();
    let script = lab.read(unsat.0);
    assert_eq!(script.matches("(assert ").count(), 3, "{script}");
    for part in ["(assert (= x", " (/ (- 2) 3)))", "(assert (< (+ x"] {
        assert_says(&script, part);
    }
}

#[test]
fn recording_leaves_the_search_as_it_is() {
    let lab = Lab::new();
    lab.write("jobs.smt2", schedule("8") + "(check-sat) (get-model)");
    let recorded = solve(&lab, "jobs.smt2", &["--hardest", "3"]);
    let model = recorded.rsplit_once("(exit)\n").unwrap().1;
    assert_eq!(format!("sat\n{model}"), solve(&lab, "jobs.smt2", &[]));
}

#[test]
fn trouble_is_reported() {
    let lab = Lab::new();
    lab.write("bad.smt2", "(assert x)");
    assert_says(&lab.expect(4, "extract bad.smt2").stderr, "bad.smt2:1:9: x is not declared");
    assert_says(&lab.expect(1, "extract missing.smt2").stderr, "missing.smt2");
    assert_says(&lab.expect(1, "extract bad.smt2 ./bad.smt2").stderr, "the same name");
    assert_says(&lab.expect(1, "extract bad.smt2 -s 'smt-lra --nonsense'").stderr, "is refused");
    assert_says(&lab.expect(0, "extract b/one/a.smt2").stderr, "no conjunction");
}
