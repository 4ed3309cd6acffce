//! `get-interpolants`, through the binary.

use super::*;

const HEAD: &str = "(set-option :produce-interpolants true)
    (declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const w Real)";

fn interpolants(flags: &[&str], body: &str) -> String {
    let flags = [flags, &["--certify"]].concat();
    let replies = replies(&flags, format!("{HEAD} {body}"));
    replies.strip_prefix("unsat\n").expect(&replies).trim_end().to_owned()
}

#[test]
fn a_sequence_has_one_formula_for_each_cut() {
    let body = "(assert (! (= x 0) :named a)) (assert (! (= y (+ x 1)) :named b))
        (assert (! (= z (+ y 1)) :named c)) (assert (! (> z 5) :named d)) (check-sat)";
    let sequence = interpolants(&[], &format!("{body} (get-interpolants a b c d)"));
    assert_eq!(sequence, "((<= x 0.0) (<= y 1.0) (<= z 2.0))");
    assert_eq!(
        interpolants(&[], &format!("{body} (get-interpolants (and a b) c)")),
        "((<= y 1.0))"
    );
}

#[test]
fn the_algorithms_for_arithmetic_differ_in_strength() {
    let body = "(assert (! (and (<= x 0) (<= y 0)) :named a))
        (assert (! (and (> (+ x y z) 2) (<= z 0)) :named b)) (check-sat) (get-interpolants a b)";
    for (algorithm, expected) in [
        ("decomposed", "((and (<= x 0.0) (<= y 0.0)))"),
        ("farkas", "((<= (+ x y) 0.0))"),
        ("dual", "((<= (+ x y) 2.0))"),
    ] {
        let flags = ["--simplify=false", "--interpolation-lra-algorithm", algorithm];
        assert_eq!(interpolants(&flags, body), expected);
    }
}

#[test]
fn a_query_without_an_answer_says_why() {
    let body = "(assert (! (> x 0) :named a)) (assert (! (< x 0) :named b)) (check-sat)";
    for (query, cause) in [
        ("(get-interpolants a)", "two or more parts"),
        ("(get-interpolants a c)", "no assertion is named c"),
        ("(get-interpolants a a)", "a is in two parts"),
        ("(get-interpolants (or a b) b)", "a part is the name"),
        ("(push 1) (get-interpolants a b)", "have not been checked"),
    ] {
        assert!(interpolants(&[], &format!("{body} {query}")).contains(cause), "{query}");
    }
    let off = format!("(set-option :produce-interpolants false) {body} (get-interpolants a b)");
    assert!(interpolants(&[], &off).contains("set :produce-interpolants"));
}
