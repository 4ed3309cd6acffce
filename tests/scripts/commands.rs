//! The commands and options of SMT-LIB beyond what the conformance scripts can express.

use crate::{Client, replies, run};

#[test]
fn a_client_gets_each_reply_as_soon_as_the_parenthesis_closes() {
    let mut client = Client::start(&[]);
    assert_eq!(client.ask("(set-option :print-success true)"), "success");
    client.send("(declare-con");
    assert_eq!(client.ask("st x Real)"), "success");
    assert_eq!(client.ask("(assert (> x 0))(check-"), "success");
    assert_eq!(client.ask("sat)"), "sat");
    assert_eq!(client.ask("(echo \"a\")"), "\"a\"");
    assert_eq!(client.ask("(exit)"), "success");
    assert!(client.child.wait().unwrap().success());
}

#[test]
fn a_model_lists_the_declared_symbols_in_scope_and_no_others() {
    let script = "(declare-const x Real) (declare-fun |a b| () Bool) (declare-const unused Real)
        (define-const k Real 3) (push) (declare-const gone Real) (pop)
        (assert (! (and |a b| (= (* k x) (- 1))) :named n)) (check-sat) (get-model)";
    let expected = "sat\n(\n  (define-fun x () Real (- (/ 1.0 3.0)))\n  \
        (define-fun |a b| () Bool true)\n  (define-fun unused () Real 0.0)\n)\n";
    assert_eq!(replies(&[], script), expected);
    assert_eq!(replies(&["--model"], script.replace("(get-model)", "")), expected);
}

#[test]
fn options_read_back_as_they_were_set() {
    let script = "(get-option :random-seed) (set-option :random-seed 7) (get-option :seed)
        (set-option :timeout 1500) (get-option :timeout) (set-option :polarity saved)
        (get-option :polarity) (get-option :produce-models) (get-option :regular-output-channel)
        (set-option :colour blue) (get-option :colour) (set-option :reproducible-resource-limit 9)
        (reset) (get-option :random-seed) (get-option :timeout)";
    let expected = "3 7 1500 saved false \"stdout\" unsupported unsupported unsupported 3 0 ";
    assert_eq!(replies(&["--seed", "3"], script).replace('\n', " "), expected);
}

#[test]
fn info_describes_the_solver_and_its_state() {
    let script = "(push 3) (get-info :name) (get-info :assertion-stack-levels)
        (get-info :error-behavior) (get-info :mood) (get-difficulty) (get-info :all-statistics)";
    let out = replies(&[], script);
    let expected = "(:name \"smt-lra\")\n(:assertion-stack-levels 3)\n\
        (:error-behavior continued-execution)\nunsupported\nunsupported\n(:";
    assert!(out.starts_with(expected) && out.contains(":conflicts 0"), "{out}");
}

#[test]
fn replies_and_diagnostics_follow_their_channels() {
    let folder = tempfile::tempdir().unwrap();
    let (regular, diagnostic) = (folder.path().join("replies"), folder.path().join("log"));
    let script = format!(
        "(set-option :regular-output-channel \"{}\") (set-option :diagnostic-output-channel \"{}\")
         (set-option :verbosity 1) (check-sat) (set-option :regular-output-channel \"stderr\")
         (echo \"a\") (reset) (echo \"b\")",
        regular.display(),
        diagnostic.display()
    );
    let run = run(&[], script);
    assert_eq!((run.out.as_str(), run.err.as_str()), ("\"b\"\n", "\"a\"\n"));
    assert_eq!(std::fs::read_to_string(regular).unwrap(), "sat\n");
    assert!(std::fs::read_to_string(diagnostic).unwrap().contains("conflicts"));
}

#[test]
fn a_core_needs_its_option_before_the_named_assertions() {
    let out = replies(
        &[],
        "(assert (! false :named a)) (set-option :produce-unsat-cores true)
         (check-sat) (get-unsat-core)",
    );
    assert!(out.starts_with("unsat\n(error") && out.contains(":produce-unsat-cores"), "{out}");
}

#[test]
fn reset_assertions_drops_declarations_unless_they_are_global() {
    let script = "(declare-const x Real) (push) (define-const y Real (+ x 1)) (assert false)
        (reset-assertions) (assert (= y 3)) (check-sat) (get-value (x))";
    assert!(run(&[], script).out.contains("y is not declared"));
    let global = format!("(set-option :global-declarations true) {script}");
    assert_eq!(replies(&[], global), "sat\n((x 2.0))\n");
}

#[test]
fn a_formula_that_is_named_and_assumed_is_once_in_a_minimal_core() {
    let script = "(set-option :produce-unsat-cores true) (declare-const x Real)
        (assert (! (> x 0) :named a)) (assert (! (< x 0) :named b))
        (check-sat-assuming ((> x 0))) (get-unsat-core) (get-unsat-assumptions)";
    assert_eq!(replies(&["--minimal-cores"], script), "unsat\n(a b)\n()\n");
}

#[test]
fn values_are_not_remembered_beyond_their_term_or_their_model() {
    let script = "(declare-const x Real) (push) (assert (= x 1)) (check-sat) (eval (+ x 1))
        (eval (+ x 2)) (pop) (assert (= x 5)) (check-sat) (eval x) (eval (+ x 1))";
    assert_eq!(replies(&[], script), "sat\n2.0\n3.0\nsat\n5.0\n6.0\n");
}
