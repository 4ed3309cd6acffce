//! The paper's worked example, and every heuristic against the simplex.

use super::*;
use crate::index::Id;
use crate::options::bpa::BpaOptions;
use crate::options::bpa::VariableRule;
use crate::theory::Column;
use crate::theory::conjunction::Approximation;
use crate::theory::conjunction::tests::{
    Bench, assert_agrees, assert_solves_the_slides, for_bundles,
};

/// Exact and without memory, unless the flags say otherwise.
fn plain<const N: usize>(flags: &[(&str, &str)], rows: &[[i64; N]]) -> Bench<Bpa> {
    let plain = [
        ("bpa-variable", "first"),
        ("bpa-value", "smallest"),
        ("bpa-conservative", "off"),
        ("bpa-add-collapsing", "off"),
        ("bpa-float-first", "off"),
    ];
    Bench::new(&[&plain, flags].concat(), rows)
}

/// Section III, as rows over y and x: x - 3y >= 2, x + 3y >= 1, y >= x.
const PAPER: [[i64; 3]; 3] = [[-3, 1, -2], [3, 1, -1], [1, -1, 0]];

#[test]
fn the_papers_example_takes_one_decision_and_two_conflicts() {
    let mut bench = plain(&[], &PAPER);
    assert_eq!(bench.check(), Err(vec![1, 2, 3]));
    assert_eq!(["bpa_decisions", "bpa_conflicts"].map(|name| bench.statistic(name)), [1, 2]);
}

#[test]
fn the_papers_collapsing_inequality_bounds_x_by_minus_one() {
    let mut bench = plain(&[], &[PAPER[0], PAPER[2]]);
    assert_eq!(bench.check().unwrap(), "-1 -1");
    assert_eq!(bench.statistic("bpa_conflicts"), 1);
}

#[test]
fn the_slides_examples_get_their_answers() {
    for float_first in ["on", "off"] {
        assert_solves_the_slides::<Bpa>(&[("bpa-float-first", float_first)]);
    }
}

#[test]
fn each_value_rule_picks_its_point() {
    // 13/10 <= x <= 7/5
    let value = |rule| plain(&[("bpa-value", rule)], &[[10, -13], [-5, 7]]).check().unwrap();
    assert_eq!(["smallest", "lower_bound", "alternating"].map(value), ["13/10"; 3]);
    assert_eq!(["upper_bound", "middle", "bmp", "cf"].map(value), ["7/5", "27/20", "11/8", "4/3"]);

    let mut alternating = plain(&[("bpa-value", "alternating")], &[[1, -1], [-1, 9]]);
    assert_eq!(alternating.check().unwrap(), "1");
    alternating.assert(&[1, -2], false);
    assert_eq!(alternating.check().unwrap(), "9");

    let mut tight = plain(&[("bpa-value", "tight")], &[[1, -3]]);
    assert_eq!(tight.check().unwrap(), "3");
    assert!(tight.system().point.values()[Column::from_index(0)].delta.is_one());
}

#[test]
fn each_variable_rule_picks_its_variable() {
    use VariableRule::*;
    let bench = plain(&[], &[[1, 1, 1, 1, 1, 1, -1]]);
    let on = |x| Approximation { terms: vec![(Column::from_index(x), 1.0)], constant: 0.0 };
    let pick = |rule| {
        let mut agenda = Agenda::new(rule);
        agenda.resize(6);
        agenda.start(bench.system());
        // So many conflicts on one variable, with collapsing inequalities on another.
        for (count, conflicting, collapsing) in [(40, 2, 3), (30, 3, 3), (25, 4, 5)] {
            for _ in 0..count {
                agenda.note_conflict(&on(conflicting));
                agenda.note_collapsing(&on(collapsing));
            }
        }
        let width = |x: Column| if x.index() == 1 { 2.0 } else { f64::INFINITY };
        agenda.take(None, width, &mut fastrand::Rng::with_seed(0)).unwrap().index()
    };
    let rules = [
        First,
        TightestBound,
        Conflicting,
        ConflictingAndCollapsing,
        RecentConflicting,
        RecentCollapsing,
    ];
    assert_eq!(rules.map(pick), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn the_improvement_limit_cuts_an_endless_propagation_short() {
    // x >= 1, y >= 2x and x >= y drive each other up for ever.
    let bounds = |limit| {
        let mut bench =
            plain(&[("bpa-improvement-limit", limit)], &[[0, 1, -1], [1, -2, 0], [-1, 1, 0]]);
        assert_eq!(bench.check(), Err(vec![1, 2, 3]));
        bench.statistic("bpa_bounds")
    };
    assert!(bounds("1") < bounds("3") && bounds("3") < bounds("20"));
}

#[test]
fn conservative_assignment_returns_to_an_earlier_value() {
    for (conservative, last) in [("on", "5"), ("off", "1")] {
        let mut bench = plain(&[("bpa-conservative", conservative)], &[[1, -5]]);
        for (row, value) in [([-1, -2], "5"), ([1, -1], "-2")] {
            assert_eq!(bench.check().unwrap(), value);
            bench.backtrack(0);
            bench.assert(&row, false);
        }
        assert_eq!(bench.check().unwrap(), last);
    }
}

#[test]
fn collapsing_inequalities_are_added_on_request() {
    for (add, added) in [("on", 1), ("off", 0)] {
        let mut bench = plain(&[("bpa-add-collapsing", add)], &PAPER);
        assert!(bench.check().is_err());
        assert_eq!(bench.statistic("bpa_collapsing_added"), added);
    }
}

#[test]
fn a_float_refutation_is_rebuilt_without_an_exact_search() {
    let mut bench = plain(&[("bpa-float-first", "on")], &PAPER);
    assert_eq!(bench.check(), Err(vec![1, 2, 3]));
    assert_eq!(bench.statistic("bpa_exact_restarts"), 0);
}

#[test]
fn wrong_float_answers_lead_to_an_exact_restart() {
    const BIG: i64 = 1 << 60;
    // Floats take the first two bounds for equal, and the other two lines for parallel.
    let crossing = [[0, 1, -BIG - 1], [0, -1, BIG]];
    let meeting = [[BIG, -BIG - 1, -BIG], [-1, 1, 0]];
    for (rows, is_sat) in [(crossing, false), (meeting, true)] {
        let mut bench = plain(&[("bpa-float-first", "on")], &rows);
        assert_eq!(bench.check().is_ok(), is_sat);
        assert_eq!(bench.statistic("bpa_exact_restarts"), 1);
    }
}

#[test]
fn the_default_bundle_agrees_with_the_simplex() {
    assert_agrees(&[("theory", "bpa")], 12, 0..30);
}

#[test]
fn every_heuristic_agrees_with_the_simplex() {
    for_bundles("bpa", BpaOptions::SETTINGS, 27, |flags, n| {
        assert_agrees(flags, 10, 3 * n..3 * n + 3)
    });
}
