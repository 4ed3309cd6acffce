//! The slides' worked example, and both baselines against the simplex.

use super::*;
use crate::index::Id;
use crate::limits::UnknownReason;
use crate::theory::conjunction::tests::{
    Bench, SLIDES_III, assert_agrees, assert_solves_the_slides,
};

/// Eliminates x₄, x₃ and x₂ from example (iii). Returns the number of constraints after each, and
/// the bounds on x₁.
fn project(pruning: Pruning, capacity: usize) -> Result<([usize; 3], [String; 2]), SolveError> {
    let bench = Bench::<Elimination>::new(&[], &SLIDES_III);
    let (system, limits) = (bench.system(), Limits::default());
    let mut projection = Projection::new(pruning, capacity);
    projection.start(system.since(0).map(|id| system[id].clone()).collect(), &limits)?;
    let mut sizes = [0; 3];
    for (size, variable) in sizes.iter_mut().zip([3, 2, 1]) {
        projection.eliminate(Column::from_index(variable), &limits)?;
        *size = projection.constraints().count();
    }
    let x = Column::from_index(0);
    let bounds = |side| {
        let on_side = projection.constraints().filter(move |row| row.side_of(x) == Some(side));
        on_side.map(|row| system.point.bound(row, x).real)
    };
    let ends = [bounds(Side::Lower).max(), bounds(Side::Upper).min()];
    Ok((sizes, ends.map(|end| end.unwrap().to_string())))
}

#[test]
fn both_project_the_slides_example_onto_the_same_interval() {
    // The slides reach [-15/11, 59/26], by way of a slip in the sum of (2) and (4).
    let interval = ["-3/2", "46/21"].map(String::from);
    assert_eq!(project(Pruning::Parallel, CAPACITY).unwrap(), ([6, 6, 2], interval.clone()));
    assert_eq!(project(Pruning::Chernikov, CAPACITY).unwrap(), ([6, 6, 5], interval));
}

#[test]
fn too_many_constraints_end_the_elimination() {
    assert!(matches!(
        project(Pruning::Parallel, 2000),
        Err(SolveError::Limit(UnknownReason::Memory))
    ));
}

#[test]
fn the_slides_examples_get_their_answers() {
    let resolvents = ["fm", "chernikov"].map(|theory| {
        assert_solves_the_slides::<Elimination>(&[("theory", theory)]).statistic("fm_resolvents")
    });
    assert!(resolvents[0] > resolvents[1], "{resolvents:?}");
}

#[test]
fn both_agree_with_the_simplex() {
    assert_agrees(&[("theory", "fm")], 8, 0..30);
    assert_agrees(&[("theory", "chernikov")], 12, 30..60);
}
