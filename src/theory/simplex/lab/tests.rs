//! Walks and measurements on cells small enough to follow by hand.

use super::*;
use crate::index::Id;
use crate::number::Rational;
use crate::solver::tests::{assert_agrees_with_oracle, solver_with};
use crate::theory::Column;

/// A laboratory over the plane, whose point starts at the origin.
struct Plane {
    lab: Laboratory,
    axes: [Column; 2],
}

impl Plane {
    fn new(flags: &[(&str, &str)]) -> Self {
        let mut lab = Laboratory::new(&solver_with(flags).options().clone());
        let axes = [(); 2].map(|()| lab.atoms_mut().add_variable());
        Self { lab, axes }
    }

    fn lazy(pivots: u64) -> Self {
        Self::new(&[("theory-check", "lazy"), ("pivots", &pivots.to_string())])
    }

    /// `a·x + b·y <= bound`, or `<`.
    fn below(&mut self, form: [i64; 2], bound: i64, strict: bool) -> Lit {
        let atoms = self.lab.atoms_mut();
        let column = match form {
            [1, 0] => self.axes[0],
            [0, 1] => self.axes[1],
            _ => atoms.add_slack(self.axes.into_iter().zip(form.map(Rational::from))),
        };
        let var = Var::from_index(atoms.mark().vars);
        atoms.add_atom(var, column, bound.into(), strict);
        self.lab.prepare();
        var.positive()
    }

    fn at_most(&mut self, form: [i64; 2], bound: i64) -> Lit {
        self.below(form, bound, false)
    }

    fn at_least(&mut self, form: [i64; 2], bound: i64) -> Lit {
        !self.below(form, bound, true)
    }

    fn assert(&mut self, literals: &[Lit]) -> Result<(), CheckError> {
        literals.iter().try_for_each(|&lit| self.lab.assert(lit))?;
        self.lab.check(false, &Limits::default())
    }

    fn guesses(&mut self, lit: Lit) -> bool {
        self.lab.polarity(lit.var()) == Some(lit.is_positive())
    }

    fn figure(&self, name: &str) -> u64 {
        let mut statistics = Statistics::default();
        self.lab.report(&mut statistics);
        statistics.get(name).unwrap() as u64
    }

    /// Asserts `y <= 0`, `x + y >= 4` and these upper bounds, and returns x at the point that
    /// decides. Only x can repair the second, so the first pivot leads from (0, 0) to (4, 0).
    fn deciding_x(&mut self, upper_bounds: &[([i64; 2], i64)]) -> i64 {
        let probes: Vec<Lit> = (0..10).map(|x| self.at_most([1, 0], x)).collect();
        let mut cell = vec![self.at_most([0, 1], 0), self.at_least([1, 1], 4)];
        cell.extend(upper_bounds.iter().map(|&(form, bound)| self.at_most(form, bound)));
        self.assert(&cell).unwrap();
        probes.into_iter().position(|probe| self.guesses(probe)).unwrap() as i64
    }
}

/// The walk passes (0, 0), (4, 0) and (6, -2), where 1, 3 and 2 bounds are violated.
const EMPTY_CELL: [([i64; 2], i64); 5] =
    [([1, 2], 2), ([1, 3], 0), ([2, 3], 6), ([1, -1], 5), ([1, -2], 5)];

#[test]
fn more_pivots_bring_the_point_nearer_to_the_cell() {
    // 2 bounds are violated at (0, 0), 1 at (4, 0), and none at (6, -2).
    let bounds = [([-2, -1], -8), ([1, 2], 2)];
    assert_eq!([0, 1, 14].map(|pivots| Plane::lazy(pivots).deciding_x(&bounds)), [0, 4, 6]);
}

#[test]
fn a_walk_makes_at_most_k_pivots_and_stops_in_the_cell() {
    // (4, 0) is no better than (0, 0), so one pivot is not enough to change the point.
    for (allowed, made, x) in [(0, 0, 0), (1, 1, 0), (2, 2, 6), (u64::MAX, 2, 6)] {
        let mut plane = Plane::lazy(allowed);
        assert_eq!(plane.deciding_x(&[([1, 2], 2)]), x);
        assert_eq!((plane.figure("pivots"), plane.figure("decision_pivots")), (made, made));
    }
}

#[test]
fn a_point_must_beat_the_best_so_far_and_not_just_the_last() {
    let mut plane = Plane::lazy(2);
    assert_eq!(plane.deciding_x(&EMPTY_CELL), 0);
    assert_eq!(plane.lab.simplex.model()[plane.axes[0]].real, Rational::from(6));
}

#[test]
fn an_eager_check_decides_from_within_the_cell() {
    assert_eq!(Plane::new(&[]).deciding_x(&[([1, 2], 2)]), 6);
}

#[test]
fn a_lazy_check_is_full_at_its_interval_and_at_the_end() {
    for (interval, unnoticed) in [("1", 0), ("3", 2), ("0", 50)] {
        let mut plane = Plane::new(&[("theory-check", "lazy"), ("check-interval", interval)]);
        let cell = [plane.at_most([1, 0], 0), plane.at_most([0, 1], 0), plane.at_least([1, 1], 1)];
        cell.iter().for_each(|&lit| plane.lab.assert(lit).unwrap());
        assert_eq!((0..50).take_while(|_| plane.assert(&[]).is_ok()).count(), unnoticed);
        assert_eq!(plane.lab.check(true, &Limits::default()), Err(CheckError::Conflict));
    }
}

#[test]
fn the_check_after_a_backjump_is_full_only_on_request() {
    for (full, verdict) in [("false", Ok(())), ("true", Err(CheckError::Conflict))] {
        let mut plane = Plane::new(&[("theory-check", "lazy"), ("check-backjumps", full)]);
        let cell = [plane.at_most([1, 0], 0), plane.at_most([0, 1], 0), plane.at_least([1, 1], 1)];
        assert_eq!(plane.assert(&cell), Ok(()));
        plane.lab.backtrack(2);
        assert_eq!(plane.assert(&cell[2..]), verdict);
    }
}

#[test]
fn a_conflict_on_the_walk_is_reported_only_on_request() {
    for (report, verdict) in [("false", Ok(())), ("true", Err(CheckError::Conflict))] {
        let mut plane = Plane::new(&[("pivots", "14"), ("pivot-conflicts", report)]);
        plane.deciding_x(&EMPTY_CELL);
        assert_eq!(plane.assert(&[]), verdict);
    }
}

#[test]
fn measurement_tells_implied_from_open_and_inconsistent() {
    let mut plane = Plane::new(&[("theory-check", "lazy"), ("measure-decisions", "true")]);
    let cell = [plane.at_most([0, 1], 0), plane.at_least([1, 1], 4)];
    // At (0, 0) the first two are true, but the cell makes the first false and leaves the second
    // open. The third is true there and in all of the cell.
    let atoms = [plane.at_most([1, 0], 3), plane.at_most([1, 0], 5), plane.at_most([-1, 1], 0)];
    plane.assert(&cell).unwrap();
    atoms.iter().for_each(|&atom| plane.lab.observe_decision(!atom, true));
    plane.assert(&atoms[..1]).unwrap();
    plane.lab.observe_decision(atoms[1], true);
    plane.lab.backtrack(cell.len());
    plane.lab.observe_decision(!atoms[0], false);

    let counts = ["measured_decisions", "consistent_decisions", "implied_decisions"];
    assert_eq!(counts.map(|name| plane.figure(name)), [5, 4, 3]);
    let right = ["right_false", "right_saved", "right_0_pivot", "right_chosen"];
    assert_eq!(right.map(|name| plane.figure(name)), [2, 2, 1, 2]);
}

#[test]
fn zero_pivots_are_scored_at_the_start_of_a_longer_walk() {
    let mut plane = Plane::new(&[("pivots", "2"), ("measure-decisions", "true")]);
    let atom = plane.at_most([1, 0], 3);
    assert_eq!(plane.deciding_x(&[]), 4);
    plane.lab.observe_decision(!atom, false);
    assert_eq!(["right_0_pivot", "right_chosen"].map(|name| plane.figure(name)), [0, 1]);
}

#[test]
fn every_combination_of_polarity_pivots_and_check_agrees_with_the_oracle() {
    let mut combinations = Vec::new();
    for polarity in Options::setting("polarity").unwrap().choices {
        for check in ["eager", "lazy"] {
            combinations.push(vec![("polarity", polarity.name), ("theory-check", check)]);
        }
    }
    for pivots in ["1", "2", "4", "14"] {
        combinations.push(vec![("pivots", pivots)]);
        combinations.push(vec![("pivots", pivots), ("check-interval", "0"), ("certify", "true")]);
    }
    combinations.push(vec![("theory-check", "lazy"), ("check-backjumps", "true")]);
    combinations.push(vec![("pivots", "4"), ("pivot-conflicts", "true")]);
    combinations.push(vec![("pivots", "2"), ("measure-decisions", "true")]);
    combinations.push(vec![("measure-decisions", "true"), ("minimal-cores", "true")]);
    for (flags, first) in combinations.iter().zip((1000..).step_by(12)) {
        assert_agrees_with_oracle(flags, first..first + 12);
    }
}
