//! What a benchmark of SMT-LIB 1.2 means, and what is refused.

use smt_lra::{Format, Script, Solver};

use crate::{TANK, answer, assert_refused, model};

fn benchmark(formula: &str) -> String {
    format!(
        "(benchmark b :extrafuns ((x Real) (y Real)) :extrapreds ((p) (q))\n:formula\n{formula})"
    )
}

#[test]
fn the_model_lists_functions_and_predicates() {
    assert_eq!(
        model("a.smt", TANK),
        ["level () Real (- (/ 3.0 2.0))", "|level'| () Real (- (/ 7.0 6.0))", "open () Bool true"]
    );
}

#[test]
fn operators_and_binders_have_their_meaning() {
    for law in [
        "(iff (implies p q) (or (not p) q))",
        "(iff (if_then_else p q false) (and p q))",
        "(iff (xor p q) (not (iff p q)))",
        "(= (~ x) (- 0 x) (* -1 x))",
        "(=(+x(~x))0)",
        "(iff (distinct x y 0) (not (or (= x y) (= x 0) (= y 0))))",
        "(let (?a 1) (= (+ (let (?a (+ ?a 1)) ?a) ?a) 3))",
        "(flet ($a p) (iff (flet ($a (not $a)) $a) (not $a)))",
        "(iff (p :note { x }) p :flag)",
    ] {
        assert_eq!(answer("a.smt", benchmark(law)), "sat", "{law}");
        assert_eq!(answer("a.smt", benchmark(&format!("(not {law})"))), "unsat", "{law}");
    }
}

#[test]
fn attributes_come_in_any_order_and_the_status_is_not_believed() {
    let file =
        "(benchmark 1 :formula (< x 0) :assumption (> x 0) :status sat :extrafuns ((x Real)))";
    assert_eq!(answer("a.smt", file), "unsat");
}

#[test]
fn depth_costs_no_stack() {
    let depth = 50_000;
    let nest = "(flet ($a (not $a)) ".repeat(depth) + "$a" + &")".repeat(depth);
    assert_eq!(answer("a.smt", benchmark(&format!("(flet ($a false) {nest})"))), "unsat");
}

#[test]
fn faults_are_reported_with_place_and_cause() {
    for (formula, error) in [
        ("(< x z)", "3:6: z is not declared"),
        ("(and (flet ($a p) $a) $a)", "3:23: $a is not declared"),
        ("(< (* x y) 1)", "3:4: (* x y) is not linear"),
        ("(< (/ x 0) 1)", "3:4: division by zero"),
        ("(implies p x)", "3:1: argument 2 of (implies p x) must be Bool"),
        ("(if_then_else p q)", "3:1: if_then_else takes 3 arguments, not 2"),
        ("(iff p q p)", "3:10: expected ), found p"),
        ("(+ x 1)", "3:1: (+ x 1) must be Bool"),
        ("(forall (?z Real) p)", "3:2: quantifiers are not supported"),
        ("p :extrafuns ((n Int))", "3:18: integers are not supported"),
        ("p :extrafuns ((f Real Real))", "3:16: uninterpreted functions are not supported"),
        ("p :extrapreds ((r Real))", "3:17: uninterpreted predicates are not supported"),
        ("p :extrasorts (U)", "3:16: uninterpreted sorts are not supported"),
        ("p :extrapreds ((x))", "3:17: x is already declared"),
        ("p :formula q", "3:3: a benchmark has one :formula"),
        ("p :asumption q", "3:14: expected a value in braces or an attribute or ), found q"),
        ("p :source { open", "3:11: this brace is never closed"),
        ("(not p", "3:8: expected an attribute or ), but the file ends"),
        ("p) (", "3:4: expected the end of the file"),
    ] {
        assert_refused("a.smt", &benchmark(formula), error);
    }
    assert_refused("a.smt", "(benchmark b)", "1:13: the benchmark has no :formula");
    assert_refused("a.smt", "benchmark a", "1:1: expected (");
}

#[test]
fn a_later_script_sees_the_symbols_but_not_the_old_operators() {
    let mut solver = Solver::new();
    solver.run(Script::new(TANK.as_bytes()).format(Format::Smt1), std::io::sink()).unwrap();
    let script = "(declare-const implies Bool) (assert (and implies (not open))) (check-sat)";
    assert_eq!(solver.run_str(script).unwrap(), "unsat\n");
}
