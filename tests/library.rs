//! The public API.

use smt_lra::{Answer, BigRational, Bool, ErrorKind, Options, Real, Script, Solver, UnknownReason};

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

#[test]
fn operators_mean_what_they_do_in_rust() {
    let mut solver = Solver::new();
    let (x, p, q) = (solver.new_real(), solver.new_bool(), solver.new_bool());
    solver.assert(x.equals(ratio(3, 2)) & &p & !&q).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    let mut total = 1 - &x * 4 + -&x / ratio(1, 2);
    total += Real::ite(&q, 100, ratio(1, 3) * &x);
    total -= &x * &x;
    assert_eq!(solver.value(&total), Ok(ratio(-39, 4)));
    assert_eq!(solver.value(&Vec::<Real>::new().iter().sum()), Ok(ratio(0, 1)));
    let edge = ratio(3, 2);
    let truths = [&p ^ &q, &q | &p, q.implies(false), q.iff(false), Bool::ite(&q, false, &p)];
    let more = [x.at_most(&edge), x.at_least(&edge), Bool::all(&truths), Bool::all([true; 0])];
    let lies = [x.less_than(&edge), x.greater_than(&edge), p.implies(&q), Bool::any([true; 0])];
    assert!(truths.iter().chain(&more).all(|formula| solver.holds(formula) == Ok(true)));
    assert!(lies.iter().all(|formula| solver.holds(formula) == Ok(false)));
}

#[test]
fn variables_and_terms_outlive_their_scope() {
    let mut solver = Solver::new();
    solver.push();
    let x = solver.new_real();
    let large = (&x + 1).greater_than(10);
    solver.assert(&large & x.less_than(0)).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Unsat));
    solver.pop().unwrap();
    let y = solver.new_real();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(solver.value(&x), Ok(ratio(0, 1)));
    solver.assert(y.equals(0) & large).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert!(solver.value(&x).unwrap() > ratio(9, 1));
}

#[test]
fn misuse_is_an_error_and_has_no_effect() {
    let mut solver = Solver::new();
    let (x, foreign) = (solver.new_real(), Solver::new().new_real());
    for formula in [foreign.equals(1), (&x * &x).equals(-1), (&x / 0).equals(1)] {
        assert_eq!(solver.assert(formula).unwrap_err().kind(), ErrorKind::Input);
    }
    assert_eq!(solver.pop().unwrap_err().kind(), ErrorKind::Unavailable);
    assert_eq!(solver.value(&x).unwrap_err().kind(), ErrorKind::Unavailable);
    assert_eq!(solver.set_option("timeout", -1).unwrap_err().kind(), ErrorKind::Option);
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(solver.unsat_core().unwrap_err().kind(), ErrorKind::Unavailable);
    assert_eq!(solver.value(&foreign).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn scripts_and_calls_share_one_state() {
    let mut solver = Solver::new();
    let own = solver.new_real();
    solver
        .run_str("(reset) (declare-const x Real) (declare-const p Bool) (assert (= p (> x 1)))")
        .unwrap();
    let (x, p) = (solver.find_real("x").unwrap(), solver.find_bool("p").unwrap());
    assert!(solver.find_real("p").is_none() && solver.find_bool("y").is_none());
    solver.assert(x.equals(2) & own.equals(5)).unwrap();
    assert_eq!(solver.check_assuming([!&p]), Ok(Answer::Unsat));
    assert_eq!(solver.unsat_assumptions(), Ok(vec![!p]));
    assert_eq!(solver.run_str("(check-sat) (get-value (p))").unwrap(), "sat\n((p true))\n");
    assert_eq!(solver.value(&own), Ok(ratio(5, 1)));
    assert_eq!(solver.run_str("\n (assert q)").unwrap_err().place(), Some((2, 10)));
}

#[test]
fn a_script_cannot_write_files_unless_it_is_allowed_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let text = format!("(set-option :regular-output-channel \"{}\")", path.display());
    assert_eq!(Solver::new().run_str(&text).unwrap(), "unsupported\n");
    assert!(!path.exists());
    Solver::new().run(Script::new(text.as_bytes()).allow_redirection(true), Vec::new()).unwrap();
    assert!(path.exists());
}

#[test]
fn a_limit_can_be_raised_between_checks_on_another_thread() {
    let mut options = Options::new();
    options.set("timeout", 0).unwrap();
    let mut solver = Solver::with_options(options).unwrap();
    let x = solver.new_real();
    assert_eq!(solver.check(), Ok(Answer::Unknown(UnknownReason::Timeout)));
    solver.set_option("timeout", 1000).unwrap();
    let worker = std::thread::spawn(move || solver.check_assuming([x.less_than(&x)]));
    assert_eq!(worker.join().unwrap(), Ok(Answer::Unsat));
}

#[test]
fn deep_and_heavily_shared_terms_need_no_recursion() {
    let mut solver = Solver::new();
    let x = solver.new_real();
    let deep = (0..50_000).fold(x.clone(), |term, _| term + 1);
    let shared = (0..60).fold(x.clone(), |term, _| &term + &term);
    solver.assert(deep.equals(50_001)).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(solver.value(&shared), Ok(ratio(1 << 60, 1)));
}

#[test]
fn counting_takes_any_number_of_formulas() {
    let mut solver = Solver::new();
    let formulas: Vec<_> = (0..5).map(|_| solver.new_bool()).collect();
    solver.assert(smt_lra::Bool::exactly(&formulas, 3)).unwrap();
    solver.assert(smt_lra::Bool::exactly(&formulas[..0], 0)).unwrap();
    solver.assert(smt_lra::Bool::pb_le(formulas.iter().zip([5, 1, 4, -1, 2]), 2)).unwrap();
    assert_eq!(solver.check().unwrap(), Answer::Sat);
    let values: Vec<_> = formulas.iter().map(|formula| solver.holds(formula).unwrap()).collect();
    assert_eq!(values, [false, true, false, true, true]);
    let some_of_none = smt_lra::Bool::at_least(&formulas[..0], 1);
    assert_eq!(solver.check_assuming([some_of_none]).unwrap(), Answer::Unsat);
}

#[test]
fn scopes_of_calls_and_of_scripts_are_the_same() {
    let mut solver = Solver::new();
    solver.push();
    solver.run_str("(declare-const x Real) (push 2) (declare-const y Real)").unwrap();
    solver.pop().unwrap();
    assert!(solver.find_real("x").is_some() && solver.find_real("y").is_none());
    solver.run_str("(pop 2)").unwrap();
    assert!(solver.find_real("x").is_none() && solver.pop().is_err());
}

#[test]
fn nothing_is_decided_while_an_interrupted_script_is_incomplete() {
    let mut solver = Solver::new();
    solver.push();
    solver.interrupter().interrupt();
    let script = "(assert true)".repeat(100) + "(assert false) (check-sat)";
    assert_eq!(solver.run_str(&script).unwrap(), "unknown\n");
    assert!(matches!(solver.check().unwrap(), Answer::Unknown(_)));
    solver.pop().unwrap();
    assert_eq!(solver.check().unwrap(), Answer::Sat);
}
