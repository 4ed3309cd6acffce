//! The papers' worked examples, and every heuristic against the simplex.

use super::*;
use crate::index::Id;
use crate::options::cra::{OrderRule, Preprocess};
use crate::theory::conjunction::tests::{
    Bench, SLIDES_III, assert_agrees, assert_solves_the_slides, for_bundles,
};

/// The example of section 4.1 of "Implementing Conflict Resolution".
const PAPER: [[i64; 5]; 6] = [
    [1, -2, 0, 1, 5],
    [1, -1, 1, 0, 2],
    [-1, 1, 0, 2, -4],
    [-1, -1, 0, 1, 1],
    [0, 1, 0, 1, -1],
    [0, -1, 1, -2, 5],
];

/// The plain algorithm, which takes the least value unless the flags say otherwise.
fn plain<const N: usize>(flags: &[(&str, &str)], rows: &[[i64; N]]) -> Bench<Cra> {
    let plain = [
        ("cra-order", "input"),
        ("cra-preprocess", "none"),
        ("cra-resolvents", "all"),
        ("cra-value", "MIN"),
    ];
    Bench::new(&[&plain, flags].concat(), rows)
}

/// Both worked examples begin by setting x₃ to 4.
fn worked(flags: &[(&str, &str)], rows: &[[i64; 5]]) -> Bench<Cra> {
    let mut bench = plain(flags, rows);
    bench.set(3, 4);
    bench
}

#[test]
fn each_conflict_rule_picks_the_pairs_of_the_paper() {
    for (rule, first) in [("MO", [1, 4]), ("RM", [2, 4]), ("FC", [1, 3])] {
        let mut bench = worked(&[("cra-conflict", rule)], &PAPER);
        // The paper leaves x₄ at 0, which violates (3): its bounds meet at -3.
        assert_eq!(bench.check().unwrap(), "-3 1 2 0", "{rule}");
        assert_eq!(bench.derived(), [first, [2, 3]], "{rule}");
    }
}

#[test]
fn random_conflicts_reach_all_four_pairs() {
    let first_pair = |seed: u64| {
        let mut bench = worked(&[("cra-conflict", "RC"), ("seed", &seed.to_string())], &PAPER);
        bench.check().unwrap();
        bench.derived().remove(0)
    };
    let pairs: std::collections::BTreeSet<_> = (0..30).map(first_pair).collect();
    assert_eq!(Vec::from_iter(pairs), [[1, 3], [1, 4], [2, 3], [2, 4]]);
}

#[test]
fn the_slides_need_one_resolvent() {
    let mut bench = worked(&[], &SLIDES_III);
    assert_eq!(bench.check().unwrap(), "0 1 0 0");
    assert_eq!(bench.derived(), [[1, 3]]);
}

#[test]
fn the_slides_examples_get_their_answers() {
    assert!(assert_solves_the_slides::<Cra>(&[]).statistic("cra_resolutions") < 100);
}

#[test]
fn each_value_rule_picks_its_point() {
    // 1/3 <= x <= 4/5
    for (rule, value) in [("MIN", "1/3"), ("MAX", "4/5"), ("MP", "17/30"), ("BMP", "1/2")] {
        assert_eq!(plain(&[("cra-value", rule)], &[[3, -1], [-5, 4]]).check().unwrap(), value);
    }
    let mut swap = plain(&[("cra-value", "SW")], &[[1, -1], [-1, 9]]);
    assert_eq!(swap.check().unwrap(), "9");
    swap.assert(&[-1, 8], false);
    assert_eq!(swap.check().unwrap(), "1");
}

#[test]
fn half_bounded_intervals_double_or_stay() {
    // x₁ >= 1 at first; then x₁ + 20 <= x₂ <= 2x₁ sends the search back with x₁ >= 20.
    let rows = [[0, 1, -1], [1, -1, -20], [-1, 2, 0]];
    for (rule, solution) in [("pow2", "44 22"), ("const10", "60 30")] {
        let mut bench = plain(&[("cra-value", "MAX"), ("cra-half-bounded", rule)], &rows);
        assert_eq!(bench.check().unwrap(), solution);
    }
}

#[test]
fn backjumping_skips_a_resolvent_that_conflicts_at_its_level() {
    // 1 <= x₃ <= x₂ <= x₁
    let rows = [[1, 0, 0, -1], [-1, 1, 0, 0], [0, -1, 1, 0]];
    let kept = |rule| {
        let mut bench = plain(&[("cra-resolvents", rule)], &rows);
        bench.check().unwrap();
        bench.derived()
    };
    assert_eq!(kept("all"), [vec![1, 2], vec![1, 2, 3]]);
    // The resolvent that was jumped over comes only when x₂ is ready to move.
    assert_eq!(kept("BJ"), [vec![1, 2, 3], vec![1, 2]]);
}

#[test]
fn reduction_divides_by_the_common_divisor() {
    for (rule, coefficient) in [("gcd", 1), ("none", 4)] {
        let mut bench = plain(&[("cra-reduce", rule)], &[[1, 1, -8], [-1, 3, 0]]);
        bench.check().unwrap();
        let resolvent = &bench.system()[bench.system().since(2).next().unwrap()];
        assert_eq!(resolvent.terms()[0].1, coefficient.into());
    }
}

#[test]
fn length_order_puts_variables_of_short_constraints_lowest() {
    let bench = plain(&[], &[[1, 0, 0, 0, 0], [0, 1, 1, 1, 0], [0, 1, 1, 0, 0], [1, 0, 1, 0, 0]]);
    let reduced = preprocess::reduce(bench.system(), Preprocess::Off, &Limits::default()).unwrap();
    let order = order::ascending(OrderRule::Length, &reduced, 4, 0, &Limits::default()).unwrap();
    assert_eq!(order.iter().map(|x| x.index() + 1).collect::<Vec<_>>(), [4, 3, 2, 1]);
}

#[test]
fn each_kind_of_preprocessing_removes_its_variables() {
    // x₅ is half-bounded, x₄ has only a constant above it, and x₃ is fixed.
    let rows = [
        [1, 1, 0, 0, 1, -9],
        [0, -1, 0, 0, 0, 2],
        [0, 1, 1, 1, 1, -7],
        [0, 0, 1, 0, 0, -1],
        [0, 0, -1, 0, 0, 1],
        [0, 0, -1, -1, 1, 0],
        [0, 0, 0, 1, -2, 20],
    ];
    for (rule, removed) in [("none", 0), ("half-bounded", 1), ("prep", 3)] {
        let mut bench = plain(&[("cra-preprocess", rule)], &rows);
        bench.check().unwrap();
        assert_eq!(bench.statistic("cra_preprocessed"), removed, "{rule}");
    }
    let bench = plain(&[], &rows);
    let reduced =
        preprocess::reduce(bench.system(), Preprocess::UnitHalfBounded, &Limits::default());
    let left = reduced.unwrap().constraints;
    let sizes = left.iter().map(|row| (row.terms().len(), row.premises().count()));
    assert_eq!(sizes.collect::<Vec<_>>(), [(2, 3), (2, 2), (2, 1)]);
}

#[test]
fn a_resolvent_stays_exactly_as_long_as_its_premises() {
    let mut bench = plain(&[], &[[1, 0, -1], [-1, 1, 0], [1, 1, 5]]);
    bench.check().unwrap();
    assert_eq!(bench.derived(), [[1, 2]]);
    bench.backtrack(2);
    assert_eq!(bench.derived(), [[1, 2]]);
    bench.backtrack(1);
    assert!(bench.derived().is_empty());
}

#[test]
fn the_default_bundle_agrees_with_the_simplex() {
    assert_agrees(&[("theory", "cra")], 12, 0..30);
}

#[test]
fn every_heuristic_agrees_with_the_simplex() {
    for_bundles("cra", CraOptions::SETTINGS, 24, |flags, n| {
        assert_agrees(flags, 10, 3 * n..3 * n + 3)
    });
}
