//! Objective values in results and reports.

use crate::lab::{Lab, assert_says};

/// Adds a solver that gives this answer, and then these values for two objectives.
fn optimiser(lab: &Lab, name: &str, answer: &str, [first, second]: [&str; 2]) {
    let reply =
        format!("{answer}\n(objectives\n (x {first})\n ((+ x\n y) {second})\n)\n(unfinished");
    lab.solver(name, &format!("echo '{reply}'"));
}

#[test]
fn optima_are_recorded_and_agree_however_they_are_spelt() {
    let lab = Lab::new();
    optimiser(&lab, "a", "sat", ["(/ 3.0 2.0)", "(* (- 1) oo)"]);
    optimiser(&lab, "z", "sat", ["1.5", "(- oo)"]);
    optimiser(&lab, "c", "unknown", ["(interval 1 2)", "(interval (- oo) oo)"]);
    lab.expect(0, "run b/one -s ./a -s ./z -s ./c -s ./yes");
    assert_eq!(lab.column("objectives"), ["lex: 3/2 -oo", "lex: 3/2 -oo", "lex: 1..2 -oo..oo", ""]);
    let output = lab.expect(0, "report results.csv --by-file");
    assert_says(&output.stdout, "b/one/a.smt2 a 3/2 -oo z 3/2 -oo c 1..2 -oo..oo yes -");
    assert_says(&lab.read("report/tables/optima.csv"), "b/one/a.smt2,z,3/2 -oo");
}

#[test]
fn different_optima_fail_the_run_unless_the_script_allows_them() {
    for (priority, status) in [("box", 3), ("lex", 3), ("pareto", 0)] {
        let lab = Lab::new();
        lab.write("f.smt2", format!("(set-option :opt.priority {priority})(check-sat)"));
        optimiser(&lab, "a", "sat", ["1", "2"]);
        optimiser(&lab, "z", "sat", ["1", "(+ 2 epsilon)"]);
        lab.expect(status, "run f.smt2 -s ./a -s ./z");
        let findings = lab.expect(status, "report results.csv").stderr;
        assert_eq!(findings.contains("f.smt2: 1 2 by a; 1 2+epsilon by z"), status == 3);
    }
}

#[test]
fn values_after_unsat_or_after_a_later_check_are_no_optima() {
    let lab = Lab::new();
    optimiser(&lab, "a", "unsat", ["0", "0"]);
    optimiser(&lab, "z", "sat\nsat", ["0", "0"]);
    lab.expect(3, "run b/two -s ./a -s ./z");
    assert_eq!(lab.column("objectives"), ["", ""]);
}
