//! Terms that are inspected, printed, rewritten and read back, and variables that go by name.

use smt_lra::{Answer, Bool, ErrorKind, Expression, Operator, Real, Script, Shape, Solver};

fn text(term: impl Into<Expression>) -> String {
    term.into().to_string()
}

fn model(solver: &Solver) -> Vec<String> {
    let values = solver.named_values().unwrap();
    values.iter().map(|(variable, value)| format!("{variable}={value}")).collect()
}

fn load(script: &str) -> Result<Vec<String>, smt_lra::Error> {
    Ok(Solver::new().load(Script::new(script.as_bytes()))?.into_iter().map(text).collect())
}

/// Small in memory, and 2^depth long when written out.
fn doubled(depth: usize) -> Real {
    (0..depth).fold(Real::variable("x"), |term, _| &term + &term)
}

#[test]
fn a_name_is_one_variable_in_every_solver_and_script() {
    let formula = (Real::variable("x") + Real::variable("x")).equals(4);
    for before in ["", "(declare-const x Real)"] {
        let mut solver = Solver::new();
        solver.run_str(before).unwrap();
        solver.assert(&formula).unwrap();
        assert_eq!(solver.run_str("(check-sat-assuming ((> x 2)))").unwrap(), "unsat\n");
    }
}

#[test]
fn a_name_that_a_script_defines_means_its_definition() {
    let mut solver = Solver::new();
    solver.run_str("(declare-const x Real) (define-fun y () Real (+ x 1))").unwrap();
    solver.assert(Real::variable("y").equals(3)).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(
        solver.value(&(Real::variable("y") * Real::variable("x"))).unwrap().to_string(),
        "6"
    );
}

#[test]
fn names_that_are_taken_still_make_variables() {
    let mut solver = Solver::new();
    for _ in 0..2 {
        solver.assert(!Bool::variable("true") & Bool::variable("x")).unwrap();
        solver.assert(Real::variable("x").equals(1) & Real::variable("and").equals(2)).unwrap();
    }
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(model(&solver), ["true=false", "x=true", "x=1.0", "and=2.0"]);
}

#[test]
fn pop_and_failure_forget_declarations() {
    let (x, y) = (Real::variable("x"), Real::variable("y"));
    let (mut solver, shared) = (Solver::new(), &y + 1);
    solver.push();
    solver.assert(x.equals(1)).unwrap();
    solver.pop().unwrap();
    assert!(solver.assert((&shared * &x).equals(1)).is_err());
    solver.assert(shared.equals(3)).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(model(&solver), ["y=2.0"]);
}

#[test]
fn apply_refuses_arguments_that_do_not_fit() {
    let (x, p) = (Expression::from(Real::variable("x")), Expression::from(Bool::variable("p")));
    let one = Expression::from(Real::from(1));
    let fits = |name: &str, arguments: &[&Expression]| {
        let arguments: Vec<_> = arguments.iter().copied().cloned().collect();
        Expression::apply(Operator::from_name(name).unwrap(), arguments).is_ok()
    };
    assert!(fits("ite", &[&p, &x, &one]) && fits("and", &[]) && fits("pble", &[&one, &one, &p]));
    assert!(!fits("ite", &[&p, &x, &p]) && !fits("ite", &[&x, &x, &x]) && !fits("not", &[]));
    assert!(!fits("+", &[&x, &p]) && !fits("=", &[&x, &p]) && !fits("-", &[]));
    assert!(!fits("pble", &[&one, &x, &p]) && !fits("pble", &[&one, &one]));
}

#[test]
fn deep_and_shared_terms_cost_their_memory_only() {
    let (a, b) = (Expression::from(doubled(20_000)), Expression::from(doubled(20_000)));
    assert!(a == b && a != doubled(19_999).into());
    assert_eq!(a.variables(), [Real::variable("x").into()]);
    assert!(a.to_string().len() < 40 * 20_000);
    let one = Expression::from(Real::from(1));
    let small = Expression::from(doubled(70));
    let ground =
        small.substitute(|term| matches!(term.shape(), Shape::Variable(_)).then(|| one.clone()));
    assert_eq!(text(ground.unwrap().simplify().unwrap()), format!("{}.0", 1u128 << 70));
}

#[test]
fn let_avoids_the_names_of_variables() {
    let shared = Real::variable("a!1") + 1;
    let term = &shared + &shared + Real::variable("a!1");
    assert_eq!(text(term), "(let ((a!2 (+ a!1 1.0))) (+ (+ a!2 a!2) a!1))");
}

#[test]
fn numerals_are_exact_or_refused() {
    let read = |digits: &str| digits.parse::<Real>().map(text).ok();
    assert_eq!(read("-2.5e-1").as_deref(), Some("(- (/ 1.0 4.0))"));
    assert_eq!(read("1.5/-3E0").as_deref(), Some("(- (/ 1.0 2.0))"));
    for bad in ["", "x", "1/0", "1/2/3", "--1", "1e", "1e999999999", "nan", "inf"] {
        assert_eq!(read(bad), None, "{bad}");
    }
}

#[test]
fn load_keeps_the_assertions_that_remain() {
    let script = "(set-option :timeout 0) (declare-const p Bool) (declare-const x Real)
        (assert (=> p (> x 1))) (push 2) (assert false) (check-sat) (pop 1) (assert (not p))
        (get-model) (exit) (assert false)";
    assert_eq!(load(script).unwrap(), ["(or (not p) (> x 1.0))", "(not p)"]);
    assert_eq!(load("(assert true)\n(assert y)").unwrap_err().place(), Some((2, 9)));
}

#[test]
fn an_interrupted_load_is_an_error() {
    let mut solver = Solver::new();
    solver.interrupter().interrupt();
    let script = "(assert true)".repeat(3);
    assert_eq!(solver.load(Script::new(script.as_bytes())).unwrap_err().kind(), ErrorKind::Input);
    solver.interrupter().withdraw();
    assert_eq!(solver.check(), Ok(Answer::Sat));
}
