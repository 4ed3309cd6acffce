//! Inputs that are deeper than any clause should be long.

use super::*;
use crate::term::{Comparison, Sort};

#[test]
fn a_deep_nest_of_real_ite_takes_each_of_its_branches() {
    const DEPTH: u32 = 300;
    let mut solver = solver_with(&[("simplify", "false")]);
    let conditions: Vec<_> = (0..DEPTH).map(|n| solver.terms.variable(Sort::Bool, n)).collect();
    let mut nest = solver.terms.constant(i64::from(DEPTH).into());
    for level in (0..DEPTH).rev() {
        let value = solver.terms.constant(i64::from(level).into());
        nest = solver.terms.ite(conditions[level as usize], value, nest);
    }
    for level in [0, 127, 128, 129, 299] {
        solver.push();
        let value = solver.terms.constant((level as i64).into());
        let equation = solver.terms.compare(nest, Comparison::Equal, value).unwrap();
        solver.assert(equation);
        assert_eq!(solver.check(&[]), Ok(Answer::Sat));
        assert!(solver.model().unwrap().satisfies(&solver.terms, &[equation]));
        assert_eq!(solver.check(&[!conditions[level]]), Ok(Answer::Unsat));
        solver.pop();
    }
}
