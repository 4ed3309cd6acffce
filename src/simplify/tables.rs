//! Turns 0/1 choices into linear terms.
//!
//! Encodings of integer programs define a real by a table, such as `b → t = 5` and `¬b → t = 0`.
//! The simplex sees nothing of `t` until `b` has a value. If the table is affine, `b` becomes a
//! real `z` that is 0 or 1, and `t` becomes `5z`, so that the linear relaxation prunes the search.

use hashbrown::{HashMap, HashSet};

use super::{Halt, Simplified};
use crate::limits::Limits;
use crate::number::Rational;
use crate::term::{Atom, Node, Relation, Sort, Term, Terms};

/// The most Boolean variables in one table.
const MOST_SWITCHES: usize = 8;

/// `guard → variable = value`.
struct Line {
    /// Literals over Boolean variables, sorted.
    guard: Vec<Term>,
    value: Rational,
    conjunct: Term,
}

/// A conjunct as a line of some variable's table.
fn as_line(conjunct: Term, terms: &Terms) -> Option<(Term, Line)> {
    let Node::And(parts) = terms.node(conjunct) else { return None };
    let (mut guard, mut equation) = (Vec::new(), None);
    let mut pending = (parts.len() <= MOST_SWITCHES + 1).then(|| parts.to_vec())?;
    for _ in 0..4 * MOST_SWITCHES {
        let Some(part) = pending.pop() else { break };
        match terms.node(part) {
            Node::Variable(_) => guard.push(part),
            Node::And(parts) if !part.is_negated() && parts.len() <= MOST_SWITCHES => {
                pending.extend(parts)
            }
            Node::Atom(Atom { form, relation: Relation::Equal, bound })
                if part.is_negated()
                    && equation.is_none()
                    && matches!(terms.node(form), Node::Variable(_)) =>
            {
                equation = Some((form, bound.clone()));
            }
            _ => return None,
        }
    }
    guard.sort_unstable();
    guard.dedup();
    let (variable, value) =
        equation.filter(|_| pending.is_empty() && guard.len() <= MOST_SWITCHES)?;
    Some((variable, Line { guard, value, conjunct }))
}

/// For a complete and affine table: its value when all switches are off, and what each adds.
fn as_affine(lines: &[Line]) -> Option<(Rational, Vec<(Term, Rational)>)> {
    let switches: Vec<Term> = lines[0].guard.iter().map(|literal| literal.positive()).collect();
    let mut values = vec![None; 1 << switches.len()];
    if lines.len() != values.len() {
        return None;
    }
    for line in lines {
        if !line.guard.iter().map(|literal| literal.positive()).eq(switches.iter().copied()) {
            return None;
        }
        let on = line.guard.iter().enumerate().filter(|(_, literal)| !literal.is_negated());
        values[on.map(|(bit, _)| 1 << bit).sum::<usize>()] = Some(&line.value);
    }
    let values: Vec<&Rational> = values.into_iter().collect::<Option<_>>()?;
    let steps: Vec<Rational> =
        (0..switches.len()).map(|bit| values[1 << bit] - values[0]).collect();
    let is_affine = (1..values.len()).all(|case| {
        *values[case] == values[case & (case - 1)] + &steps[case.trailing_zeros() as usize]
    });
    is_affine.then(|| (values[0].clone(), switches.into_iter().zip(steps).collect()))
}

impl Simplified {
    pub(super) fn linearize_tables(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), Halt> {
        let mut lines: Vec<_> = self.conjuncts.iter().filter_map(|&c| as_line(c, terms)).collect();
        lines.sort_by_key(|line| line.0);
        let (variables, lines): (Vec<Term>, Vec<Line>) = lines.into_iter().unzip();
        // A variable that is only ever compared alone gains nothing from a relaxation.
        let mut in_sum = HashSet::new();
        for index in (0..terms.len()).filter(|_| !lines.is_empty()) {
            if let Node::Atom(atom) = terms.node(Term::from_index(index)) {
                in_sum.extend(terms.arguments(atom.form).iter().copied());
            }
        }
        let affine: Vec<_> = (variables.chunk_by(|a, b| a == b))
            .scan(0, |start, same| {
                Some((same[0], &lines[std::mem::replace(start, *start + same.len())..*start]))
            })
            .filter(|(variable, _)| in_sum.contains(variable))
            .filter_map(|(variable, table)| Some((variable, table, as_affine(table)?)))
            .collect();
        // A relaxation that leaves most of the Boolean structure out prunes little, and costs pivots.
        let structured =
            self.conjuncts.iter().filter(|&&c| !matches!(terms.node(c), Node::Atom(_))).count();
        if affine.is_empty()
            || 2 * affine.iter().map(|table| table.1.len()).sum::<usize>() < structured
        {
            return Ok(());
        }

        let (mut definitions, mut added) = (Vec::new(), Vec::new());
        let mut replaced = HashSet::new();
        let mut indicators = HashMap::new();
        for (variable, table, (base, steps)) in affine {
            let mut monomials = vec![(terms.constant(base), Rational::ONE)];
            for (switch, step) in steps {
                let indicator = *indicators.entry(switch).or_insert_with(|| {
                    let indicator = terms.fresh_variable(Sort::Real);
                    let mut atom =
                        |relation, bound: i64| terms.atom(indicator, relation, bound.into());
                    let (off, on) = (atom(Relation::AtMost, 0), atom(Relation::AtLeast, 1));
                    added.extend([atom(Relation::AtLeast, 0), atom(Relation::AtMost, 1)]);
                    added.push(terms.or([off, on]));
                    definitions.push((switch, on));
                    indicator
                });
                monomials.push((indicator, step));
            }
            definitions.push((variable, terms.weighted_sum(monomials)?));
            replaced.extend(table.iter().map(|line| line.conjunct));
        }
        added.extend(self.conjuncts.iter().filter(|conjunct| !replaced.contains(*conjunct)));
        self.substitute(&added, definitions, terms, limits)?;
        self.counters.linearized_switches += indicators.len() as u64;
        Ok(())
    }
}
