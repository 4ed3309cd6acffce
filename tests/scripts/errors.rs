//! What an error says, and whether the run goes on after it.

use crate::{replies, run};

const DECLARATIONS: &str = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)\n";

/// Faulty commands, with the column and a part of the cause.
const FAULTS: &[(&str, u32, &str)] = &[
    ("(assert (> z 0))", 12, "z is not declared"),
    ("(assert (> |-1| 0))", 12, "-1 is not declared"),
    ("(assert (> |a\"\nb| 0))", 12, "a' b is not declared"),
    ("(assert (and p x))", 9, "argument 2 of (and p x) must be Bool"),
    ("(assert (= p x))", 9, "argument 2 of (= p x) must be Bool"),
    ("(assert (ite p p x))", 9, "argument 3 of"),
    ("(assert x)", 9, "x must be Bool"),
    ("(assert (not p p))", 9, "not takes 1 argument, not 2"),
    ("(assert (< x))", 9, "< takes at least 2 arguments, not 1"),
    ("(assert (x 1))", 9, "x is a constant"),
    ("(assert (f 1))", 9, "f is not a known function"),
    ("(assert not)", 9, "not is a function"),
    ("(assert (as x Bool))", 9, "is not Bool"),
    ("(assert (< 1 (+ 2 (* x y))))", 19, "(* x y) is not linear"),
    ("(assert (< 1 (/ 1 x)))", 14, "(/ 1 x) is not linear"),
    ("(define-const k Real (* x x))", 22, "is not linear"),
    ("(assert (< 1 (/ x (- 2 2))))", 14, "division by zero"),
    ("(assert (ite p (< x (/ 1 0)) true))", 21, "division by zero"),
    ("(assert (< 1 (/ x (ite p 0 2))))", 14, "is not linear"),
    ("(assert (or (< x 0) (< 1 (/ x (ite p 0 2)))))", 26, "is not linear"),
    ("(assert (< x 1e))", 14, "1e is not a number"),
    ("(assert (< x 1e10000))", 14, "an exponent beyond the limit"),
    ("(assert (!= x y))", 9, "!= is not a known function: write (distinct a b)"),
    ("(assert (x == y))", 12, "== is not declared: write (= a b)"),
    ("(assert ((_ at-most 1) p x))", 9, "argument 2 of ((_ at-most 1) p x) must be Bool"),
    ("(assert ((_ pble 1 1) p p))", 9, "one number for each argument"),
    ("(assert ((_ at-least x) p))", 9, "takes one number as its index"),
    ("(assert ((_ extract 1 0) x))", 9, "indexed symbols"),
    ("(assert ((as and Real) p p))", 9, "is not Real"),
    ("(assert (lambda ((z Real)) p))", 9, "lambda and match are not supported"),
    ("(assert (< x 1,5))", 15, "may hold ,"),
    ("(assert (< x \u{2212}1))", 14, "U+2212"),
    ("(assert (= #x0F #x0F))", 12, "bit-vectors"),
    ("(assert (= (mod x 2) 0))", 12, "integers"),
    ("(assert (forall ((z Real)) (> z 0)))", 9, "quantifiers"),
    ("(assert (let ((a p) (a p)) a))", 16, "a is bound twice"),
    ("(assert (let () p))", 15, "expected (, found )"),
    ("(assert (! p :named x))", 21, "x is already declared"),
    ("(assert)", 8, "expected a term, found )"),
    ("(assert p p)", 11, "expected ), found p"),
    ("(assert \")\")", 9, "found a string"),
    ("(assert (and z ; )\n |)| (! p :note \"(\"\"(\")))", 14, "z is not declared"),
    ("(assert (and z #| | ) |#))", 14, "z is not declared"),
    ("(asert p)", 2, "unknown command asert"),
    ("()", 2, "expected the name of a command"),
    (")", 1, "closes nothing"),
    ("assert p", 1, "expected ( to start a command, found assert"),
    ("(declare-const x Bool)", 16, "x is already declared"),
    ("(declare-const true Bool)", 16, "true is already declared"),
    ("(declare-const n Int)", 18, "integers are not supported"),
    ("(declare-const b (_ BitVec 8))", 18, "bit-vectors"),
    ("(declare-const a (Array Real Real))", 19, "Array is not a supported sort"),
    ("(declare-fun f (Real) Real)", 14, "uninterpreted functions"),
    ("(define-fun f () Real p)", 13, "f is declared Real"),
    ("(define-fun f ((a Real)) Real (f a))", 31, "f is not a known function"),
    ("(define-fun f ((a Real) (a Real)) Real a)", 26, "a is bound twice"),
    ("(define-fun f ((a Bool)) Bool (! a :named n))", 43, "inside a function"),
    ("(define-sort Real () Bool)", 14, "already a sort"),
    ("(pop 1)", 1, "cannot pop 1"),
    ("(push -1)", 7, "expected a number of scopes"),
];

#[test]
fn a_refused_command_says_where_and_why_and_ends_the_run() {
    for (command, column, cause) in FAULTS {
        let run = run(&[], format!("{DECLARATIONS}{command}\n(check-sat)"));
        let start = format!("(error \"stdin:2:{column}: ");
        assert!(run.out.starts_with(&start) && run.out.contains(cause), "{command}: {}", run.out);
        assert_eq!((run.out.lines().count(), run.out.matches('"').count()), (1, 2), "{command}");
        assert_eq!((run.status, run.err.as_str()), (1, ""), "{command}");
    }
}

#[test]
fn a_client_that_reads_each_reply_gets_one_error_and_goes_on() {
    let commands: String = FAULTS.iter().map(|fault| format!("{}\n", fault.0)).collect();
    let script = format!("{DECLARATIONS}(set-option :print-success true){commands}(check-sat)");
    let out = run(&[], script).out;
    let kinds: Vec<_> = out.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(kinds, [vec!["success"], vec!["(error"; FAULTS.len()], vec!["sat"]].concat());
}

#[test]
fn a_refused_command_leaves_no_label_and_no_binding_behind() {
    let script = "(set-option :print-success true) (declare-const p Bool)
        (assert (let ((p false)) (and (! p :named a) oops)))
        (declare-const a Real) (assert p) (check-sat)";
    assert!(run(&[], script).out.ends_with("not declared\")\nsuccess\nsuccess\nsat\n"));
}

#[test]
fn what_was_let_pass_is_refused_when_it_is_used() {
    for (flags, script, cause) in [
        (&[][..], "(declare-sort U 0) (declare-const u U) (assert (= u u))", "u cannot be used"),
        (&[], "(define-sort I () Int) (declare-const n I)", "1:41: integers"),
        (&[], "(define-fun-rec abs ((a Real)) Real a) (assert (< (abs 1) 0))", "abs cannot be"),
        (&["--dialect=z3"], "(declare-const n Int) (assert (> n 0))", "n cannot be used"),
        (&["--dialect=z3"], "(define-fun max ((a Int)) Int a) (assert (> (max 1 2) 0))", "max can"),
    ] {
        let run = run(flags, format!("{script} (check-sat)"));
        assert!(run.out.contains(cause) && !run.out.contains("sat") && run.status == 1, "{run:?}");
    }
}

#[test]
fn a_script_that_is_told_that_errors_do_not_end_it_goes_on_but_decides_nothing() {
    let script = "(get-info :error-behavior) (get-model) (check-sat) (push) (assert oops)
        (check-sat) (pop) (check-sat) (pop) (check-sat) (reset) (check-sat)";
    let out = run(&[], script).out;
    let kinds: Vec<_> = out.lines().map(|line| line.split(" \"").next().unwrap()).collect();
    let told = "(:error-behavior continued-execution)";
    let expected = [told, "(error", "sat", "(error", "unknown", "sat", "(error", "unknown", "sat"];
    assert_eq!(kinds, expected);
}

#[test]
fn a_failed_query_never_ends_the_run() {
    let unanswerable = "(get-model) (get-value (1)) (get-unsat-core) (get-unsat-assumptions)
        (get-assertions) (get-assignment) (get-info :reason-unknown) (check-sat)";
    let out = replies(&[], unanswerable);
    assert_eq!((out.matches("(error").count(), out.lines().last()), (7, Some("sat")));

    let faulty = "(check-sat) (get-value (z)) (get-value ()) (check-sat-assuming (1))
        (set-option :print-success maybe) (check-sat)";
    let run = run(&[], faulty);
    assert_eq!((run.out.matches("(error").count(), run.out.lines().last()), (4, Some("sat")));
    assert_eq!(run.status, 1);
}

#[test]
fn input_cut_off_anywhere_in_a_command_is_one_error() {
    let command = "(assert (! (< |x| 1.5) :note \"a\"\"b\"))";
    for length in 1..command.len() {
        let run = run(&[], format!("{DECLARATIONS}{}", &command[..length]));
        assert!(run.out.contains("the input ends") && run.out.lines().count() == 1, "{run:?}");
        assert_eq!(run.status, 1);
    }
}

#[test]
fn an_unreadable_file_is_named() {
    for path in ["no-such-file.smt2", env!("CARGO_MANIFEST_DIR")] {
        let run = run(&[path], "");
        assert!(run.out.starts_with(&format!("(error \"{path}: cannot read")), "{run:?}");
        assert_eq!(run.status, 1);
    }
}
