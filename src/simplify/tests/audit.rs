//! The checker refuses each kind of inference once it has been corrupted.

use super::examples::{self, Example};
use super::*;
use crate::number::Rational;
use crate::proof::{Branch, Deduction, Reason, Replacement};
use crate::term::Relation;

#[track_caller]
fn assert_refused(example: Example, cause: &str, corrupt: impl FnMut(&mut Inference, &mut Terms)) {
    let mut problem = example.0;
    let simplified = problem.simplify();
    assert_eq!(problem.audit(&simplified, |_, _| {}), Ok(()));
    let verdict = problem.audit(&simplified, corrupt);
    assert!(
        matches!(&verdict, Err(CertifyError::Refused(why)) if why.contains(cause)),
        "{verdict:?}"
    );
}

#[track_caller]
fn assert_branches_refused(cause: &str, corrupt: impl Fn(&mut Vec<Branch>)) {
    assert_refused(examples::projection(), cause, |inference, _| {
        if let Inference::Cases { branches, .. } = inference {
            corrupt(branches);
        }
    });
}

#[track_caller]
fn assert_deductions_refused(cause: &str, corrupt: impl Fn(&mut Deduction)) {
    assert_branches_refused(cause, |branches| {
        branches.iter_mut().flat_map(|branch| &mut branch.deductions).for_each(&corrupt);
    });
}

#[track_caller]
fn assert_replacements_refused(example: Example, cause: &str, corrupt: impl Fn(&mut Replacement)) {
    assert_refused(example, cause, |inference, _| {
        if let Inference::Rewrite { replacements, .. } = inference {
            replacements.iter_mut().for_each(&corrupt);
        }
    });
}

#[test]
fn projection_must_cover_every_case() {
    assert_branches_refused("leaves out a case", |branches| drop(branches.pop()));
    assert_branches_refused("has not derived", |branches| branches.swap(0, 2));
}

#[test]
fn each_case_must_imply_the_replacement() {
    assert_branches_refused("does not imply", |branches| branches[1].deductions.clear());
}

#[test]
fn projected_atom_must_be_the_sum_of_its_premises() {
    assert_deductions_refused("a variable is left", |d| d.premises[0].1 *= &Rational::from(2));
    assert_deductions_refused("a variable is left", |d| d.conclusion = Term::FALSE);
    assert_deductions_refused("has not derived", |d| d.premises[0].0 = !d.premises[0].0);
}

#[test]
fn solution_must_follow_from_the_equations() {
    assert_refused(examples::equations(), "no contradiction", |inference, terms| {
        if let Inference::Deduce(Deduction { conclusion, .. }) = inference {
            *conclusion = terms.atom(terms.arguments(*conclusion)[0], Relation::Equal, 5.into());
        }
    });
    assert_replacements_refused(examples::equations(), "another sort", |r| r.image = Term::TRUE);
    assert_refused(examples::equations(), "has not derived", |inference, terms| {
        if let Inference::Rewrite { replacements, .. } = inference {
            replacements[0].image = terms.constant(Rational::ONE);
        }
    });
}

#[test]
fn facts_must_say_what_is_drawn_from_them() {
    let negate = |is_bound: bool| {
        move |replacement: &mut Replacement| {
            let is_chosen = matches!(replacement.reason, Reason::Bounds(_)) == is_bound;
            replacement.image = replacement.image.negate_if(is_chosen);
        }
    };
    assert_replacements_refused(examples::facts(), "more from a bound", negate(true));
    assert_replacements_refused(examples::facts(), "has not derived", negate(false));
    assert_refused(examples::facts(), "more from a bound", |inference, _| {
        if let Inference::Bound { premises, .. } = inference {
            premises[0] = Term::TRUE;
        }
    });
}

#[test]
fn lifted_ite_must_mean_the_same() {
    assert_replacements_refused(examples::choice(), "lifts an ite", |r| r.image = !r.image);
}

#[test]
fn guarded_variable_must_not_matter_elsewhere() {
    let (mut problem, _) = examples::guarded();
    let simplified = problem.simplify();
    let x = problem.terms().variable(Sort::Real, 0);
    problem.assert_atom(&[(1, x)], Comparison::Less, 0);
    let exposed = *problem.assertions.last().unwrap();
    let verdict = problem.audit(&simplified, |inference, _| {
        if let Inference::Unguard { formulas, .. } = inference {
            formulas.push(exposed);
        }
    });
    let cause = "preprocessing changes a variable where it matters";
    assert_eq!(verdict, Err(CertifyError::Refused(cause.into())));
    assert_refused(examples::guarded(), "has not derived", |inference, _| {
        if let Inference::Unguard { solutions, .. } = inference {
            solutions[0].condition = !solutions[0].condition;
        }
    });
}

#[test]
fn table_must_be_complete_and_read_rightly() {
    for cause in ["not complete", "misreads", "not new"] {
        assert_refused(examples::table(), cause, |inference, _| {
            let Inference::Linearize { indicators, tables, .. } = inference else { return };
            match cause {
                "not complete" => tables[0].lines.truncate(1),
                "misreads" => tables[0].lines.reverse(),
                _ => indicators.values_mut().for_each(|z| *z = tables[0].variable),
            }
        });
    }
}
