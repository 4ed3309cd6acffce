//! The traversal against the oracle, with each back end and the checker.

use crate::solver::tests::assert_agrees_with_oracle;

const CELLS: (&str, &str) = ("search", "cells");

#[test]
fn any_number_of_hyperplanes_a_step_agrees_with_the_oracle() {
    for (count, first) in [("1", 2000), ("2", 2030), ("5", 2060), ("18446744073709551615", 2090)] {
        assert_agrees_with_oracle(&[CELLS, ("cells-hyperplanes", count)], first..first + 30);
    }
}

#[test]
fn answers_are_certified_across_scopes() {
    for (count, first) in [("1", 2200), ("3", 2230)] {
        let flags = [CELLS, ("cells-hyperplanes", count), ("certify", "true"), ("seed", "3")];
        assert_agrees_with_oracle(&flags, first..first + 30);
    }
}

#[test]
fn minimal_cores_are_minimal() {
    assert_agrees_with_oracle(&[CELLS, ("minimal-cores", "true"), ("certify", "true")], 2300..2320);
}

#[test]
fn any_side_may_come_first() {
    for polarity in ["false", "saved", "random"] {
        assert_agrees_with_oracle(&[CELLS, ("polarity", polarity)], 2400..2408);
    }
}

#[test]
fn any_back_end_can_plunge() {
    for theory in ["cra", "bpa", "fm"] {
        assert_agrees_with_oracle(&[CELLS, ("theory", theory), ("certify", "true")], 2500..2506);
    }
}
