//! Confirms that a comparison of reals with few values says the same as a formula over the values.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use num_rational::BigRational;

use crate::proof::{CertifyError, refuse};
use crate::term::{Node, Relation, Term, Terms};

/// A case of a known disjunction: the `equation` says that the `variable` has the `value`.
struct Case {
    equation: Term,
    variable: Term,
    value: Term,
}

fn cases(disjunction: Term, terms: &mut Terms) -> Result<Vec<Case>, CertifyError> {
    let (Node::And(parts), true) = (terms.node(disjunction), disjunction.is_negated()) else {
        return refuse("preprocessing takes values from a formula that is no disjunction");
    };
    let mut cases: Vec<Case> = Vec::new();
    for equation in parts.iter().map(|&part| !part).collect::<Vec<_>>() {
        match terms.node(equation) {
            Node::Atom(atom)
                if atom.relation == Relation::Equal
                    && !equation.is_negated()
                    && cases.first().is_none_or(|first| first.variable == atom.form) =>
            {
                let (variable, bound) = (atom.form, atom.bound.clone());
                cases.push(Case { equation, variable, value: terms.constant(bound) });
            }
            _ => return refuse("preprocessing takes values from a disjunction that gives none"),
        }
    }
    Ok(cases)
}

/// What a formula says where the `domains` hold: two for an equation, and one for each argument of
/// a `distinct`.
pub(super) fn enumerate(
    formula: Term,
    domains: &[Term],
    terms: &mut Terms,
) -> Result<Term, CertifyError> {
    let positive = match (terms.node(formula), domains) {
        (Node::Atom(_), &[left, right]) => enumerate_atom(formula.positive(), left, right, terms)?,
        (Node::Distinct(arguments), _) if arguments.len() == domains.len() => {
            let arguments = arguments.to_vec();
            enumerate_distinct(&arguments, domains, terms)?
        }
        _ => return refuse("preprocessing enumerates a formula that has no such values"),
    };
    Ok(positive.negate_if(formula.is_negated()))
}

/// Splits on the values of one variable. A case is dropped if it asks the other variable for a
/// value that it does not have.
fn enumerate_atom(
    atom: Term,
    left: Term,
    right: Term,
    terms: &mut Terms,
) -> Result<Term, CertifyError> {
    let others = cases(right, terms)?;
    let possible: HashSet<Term> = others.iter().map(|case| case.equation).collect();
    let mut alternatives = Vec::new();
    for Case { equation, variable, value } in cases(left, terms)? {
        let (rest, _) = terms.substitute(atom, &[(variable, value)])?;
        let is_value = matches!(terms.node(rest), Node::Atom(rest)
            if rest.relation == Relation::Equal && rest.form == others[0].variable);
        if !is_value || rest.is_negated() || possible.contains(&rest) {
            alternatives.push(terms.and([equation, rest]));
        }
    }
    Ok(terms.or(alternatives))
}

fn enumerate_distinct(
    arguments: &[Term],
    domains: &[Term],
    terms: &mut Terms,
) -> Result<Term, CertifyError> {
    let mut holders = BTreeMap::<BigRational, Vec<Term>>::new();
    for (&argument, &domain) in arguments.iter().zip(domains) {
        let mut taken = HashSet::new();
        for Case { equation, variable, value } in cases(domain, terms)? {
            let (instance, _) = terms.substitute(argument, &[(variable, value)])?;
            match terms.as_constant(instance) {
                Some(constant) if taken.insert(instance) => {
                    holders.entry(constant.into()).or_default().push(equation);
                }
                _ => {
                    return refuse(
                        "preprocessing enumerates a term that its variable does not fix",
                    );
                }
            }
        }
    }
    let mut parts = Vec::new();
    holders.values().for_each(|equations| terms.at_most_one(equations, &mut parts));
    Ok(terms.and(parts))
}
