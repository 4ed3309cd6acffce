//! Benchmarks written again by `disguise`.

use crate::lab::{Lab, assert_says};

const SCRIPT: &str = "(set-info :source |(assert) (check-sat)|)(set-info :status unsat)
(declare-const x Real) ; (assert
(assert (> x 0))(assert (! (< x 0) :named disguise0!))
(check-sat)";

#[test]
fn a_disguise_adds_its_commands_and_keeps_the_answer() {
    for (disguise, added) in [
        ("scoped", "; (assert (push 1) (assert (> x 0))(assert"),
        ("assumed", "(declare-const disguise1!5 Bool) (check-sat-assuming (disguise1!5))"),
        ("named", "(assert (! (> x 0) :named disguise1!3))"),
    ] {
        let lab = Lab::new();
        lab.write("in/family/f.smt2", SCRIPT);
        let command = format!("disguise {disguise} in --root in -o out");
        lab.expect(0, &command);
        let script = lab.read("out/family/f.smt2");
        assert_says(&script, "|(assert) (check-sat)|");
        assert_says(&script, added);
        lab.expect(0, "run out");
        assert_eq!([lab.column("expected"), lab.column("answer")], [["unsat"]; 2]);
        assert_says(&lab.expect(1, &command).stderr, "the name is taken");
    }
}

#[test]
fn what_is_not_smt_lib_is_refused() {
    let lab = Lab::new();
    for (name, cause) in [("a.mps", "only .smt2"), ("a.smt2", "parentheses do not match")] {
        lab.write(name, "(assert");
        assert_says(&lab.expect(1, &format!("disguise named {name} -o out")).stderr, cause);
    }
}
