//! Turns tables over Boolean variables into linear terms.
//!
//! Encodings of integer programs define a real by a table, such as `b → t = 5` and `¬b → t = 0`.
//! The simplex sees nothing of `t` until `b` has a value. If the table is affine, `b` becomes a
//! real `z` that is 0 or 1, and `t` becomes `5z`, so that the linear relaxation prunes the search.
//! `(ite b 5 0)` in a sum, and `t = (ite b 5 0)`, are other ways to write that table.

use hashbrown::HashMap;

use super::batch::Batch;
use super::conjuncts::in_long_sums;
use super::pace::{Pace, PassError, USUAL_WORK};
use super::removals::Definition;
use crate::number::Rational;
use crate::proof::{Inference, Table};
use crate::term::{Atom, Node, Relation, Sort, Term, Terms};

/// The most Boolean variables in one table, which has a line for each of their assignments.
const MOST_SWITCHES: usize = 8;

/// `guard → variable = value`.
struct Line {
    /// Literals over Boolean variables, sorted.
    guard: Vec<Term>,
    value: Rational,
    conjunct: Term,
}

impl Line {
    /// A bit for each switch that is on.
    fn case(&self) -> usize {
        let on = self.guard.iter().enumerate().filter(|(_, literal)| !literal.is_negated());
        on.map(|(bit, _)| 1 << bit).sum()
    }
}

/// A complete table whose values are an affine function of its switches.
struct Affine {
    variable: Term,
    /// The value when all switches are off.
    base: Rational,
    /// What each switch adds.
    steps: Vec<(Term, Rational)>,
    /// In the order of [`Line::case`].
    conjuncts: Vec<Term>,
}

/// A conjunct as a line of some variable's table.
fn as_line(conjunct: Term, terms: &Terms) -> Option<(Term, Line)> {
    let (Node::And(parts), true) = (terms.node(conjunct), conjunct.is_negated()) else {
        return None;
    };
    // Most clauses are turned away here, before anything is allocated.
    let is_variable = |part: &Term| matches!(terms.node(*part), Node::Variable(_));
    if parts.len() > MOST_SWITCHES + 1 || parts.iter().all(is_variable) {
        return None;
    }
    let (mut guard, mut equation, mut pending) = (Vec::new(), None, parts.to_vec());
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

/// The two lines of `ite(b, t = c, t = d)`, which is what lifting makes of `t = ite(b, c, d)`.
fn as_two_lines(conjunct: Term, terms: &Terms) -> Option<[(Term, Line); 2]> {
    let Node::Ite(switch, then, otherwise) = terms.node(conjunct) else { return None };
    let line = |guard: Term, branch: Term| match terms.node(branch) {
        Node::Atom(Atom { form, relation: Relation::Equal, bound })
            if branch.is_negated() == conjunct.is_negated()
                && [form, switch]
                    .iter()
                    .all(|&leaf| matches!(terms.node(leaf), Node::Variable(_))) =>
        {
            Some((form, Line { guard: vec![guard], value: bound.clone(), conjunct }))
        }
        _ => None,
    };
    let lines = [line(switch, then)?, line(!switch, otherwise)?];
    (lines[0].0 == lines[1].0).then_some(lines)
}

/// An `ite` of two constants, as a table that needs no lines.
fn as_table(ite: Term, terms: &Terms) -> Option<Affine> {
    let Node::Ite(switch, then, otherwise) = terms.node(ite) else { return None };
    let (on, off) = terms.as_constant(then).zip(terms.as_constant(otherwise))?;
    let (steps, conjuncts) = (vec![(switch, on - off)], vec![Term::TRUE; 2]);
    Some(Affine { variable: ite, base: off.clone(), steps, conjuncts })
}

/// For all the lines of one variable, sorted by their cases.
fn as_affine(lines: &[(Term, Line)]) -> Option<Affine> {
    let switches = |line: &Line| line.guard.iter().map(|l| l.positive()).collect::<Vec<_>>();
    let (variable, first) = &lines[0];
    let (all, value) = (switches(first), |case: usize| &lines[case].1.value);
    let is_complete = lines.len() == 1 << all.len()
        && (lines.iter().enumerate())
            .all(|(case, (_, line))| line.case() == case && switches(line) == all);
    if !is_complete {
        return None;
    }
    let steps: Vec<_> =
        all.iter().zip(0..).map(|(&s, bit)| (s, value(1 << bit) - value(0))).collect();
    let is_affine = (1..lines.len()).all(|case| {
        *value(case) == value(case & (case - 1)) + &steps[case.trailing_zeros() as usize].1
    });
    let conjuncts = lines.iter().map(|line| line.1.conjunct).collect();
    is_affine.then(|| Affine { variable: *variable, base: value(0).clone(), steps, conjuncts })
}

/// The tables that are worth turning into linear terms.
fn find(conjuncts: &[Term], terms: &Terms, pace: &mut Pace<'_>) -> Result<Vec<Affine>, PassError> {
    let mut lines = Vec::new();
    for &conjunct in conjuncts {
        lines.extend(as_line(conjunct, terms));
        lines.extend(as_two_lines(conjunct, terms).into_iter().flatten());
        pace.poll(MOST_SWITCHES)?;
    }
    let mut tables = Vec::new();
    if terms.has_term_ites() {
        tables.extend(
            in_long_sums(conjuncts, terms).iter().filter_map(|&leaf| as_table(leaf, terms)),
        );
    }
    if lines.is_empty() && tables.is_empty() {
        return Ok(Vec::new());
    }
    lines.sort_by_cached_key(|(variable, line)| (*variable, line.case()));
    // A variable that is only ever compared alone gains nothing from a relaxation.
    let mut in_sum = vec![false; terms.len()];
    for node in (0..terms.len()).map(Term::from_index) {
        if let Node::Atom(atom) = terms.node(node) {
            terms.arguments(atom.form).iter().for_each(|leaf| in_sum[leaf.index()] = true);
            pace.poll(1 + terms.arguments(atom.form).len())?;
        }
    }
    for table in lines.chunk_by(|a, b| a.0 == b.0).filter(|table| in_sum[table[0].0.index()]) {
        tables.extend(as_affine(table));
        pace.poll(table.len() * MOST_SWITCHES)?;
    }
    // A relaxation that leaves most of the Boolean structure out prunes little, and costs pivots.
    let structured = conjuncts.iter().filter(|&&c| !matches!(terms.node(c), Node::Atom(_))).count();
    let replaced: usize = tables.iter().map(|table| table.conjuncts.len()).sum();
    Ok(if 2 * replaced < structured { Vec::new() } else { tables })
}

impl Batch {
    /// Whether [`Batch::linearize_tables`] would make an integer program of the conjuncts.
    pub(super) fn has_tables(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        Ok(!find(&self.conjuncts, terms, pace)?.is_empty())
    }

    pub(super) fn linearize_tables(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let affine = find(&self.conjuncts, terms, pace)?;
        if affine.is_empty() {
            return Ok(false);
        }
        let (mut definitions, mut added, mut tables) = (Vec::new(), Vec::new(), Vec::new());
        let (mut indicators, mut switched) = (HashMap::new(), Vec::new());
        for Affine { variable, base, steps, conjuncts } in affine {
            let switches = steps.iter().map(|step| step.0).collect();
            let mut monomials = vec![(terms.constant(base), Rational::ONE)];
            for (switch, step) in steps {
                let indicator = *indicators.entry(switch).or_insert_with(|| {
                    let indicator = terms.fresh_variable(Sort::Real);
                    let mut atom =
                        |relation, bound: i64| terms.atom(indicator, relation, bound.into());
                    let (off, on) = (atom(Relation::AtMost, 0), atom(Relation::AtLeast, 1));
                    added.extend([atom(Relation::AtLeast, 0), atom(Relation::AtMost, 1)]);
                    added.push(terms.or([off, on]));
                    switched.push(Definition::new(switch, on));
                    indicator
                });
                monomials.push((indicator, step));
            }
            let value = terms.weighted_sum(monomials)?;
            definitions.push(Definition::new(variable, value));
            pace.poll(USUAL_WORK)?;
            tables.push(Table { variable, value, switches, lines: conjuncts });
        }
        definitions.append(&mut switched);
        let mut conclusions = Vec::new();
        if self.proof.is_some() {
            for definition in &definitions {
                conclusions.push(definition.formula(terms)?);
            }
            conclusions.extend(&added);
        }
        let mut is_line = vec![false; terms.len()];
        tables.iter().flat_map(|table| &table.lines).for_each(|line| is_line[line.index()] = true);
        added.extend(self.conjuncts.iter().filter(|conjunct| !is_line[conjunct.index()]));
        // A condition that is no variable stays, tied to its indicator.
        let is_condition = |definition: &mut Definition| {
            terms.sort(definition.variable) == Sort::Bool
                && !matches!(terms.node(definition.variable), Node::Variable(_))
        };
        for definition in definitions.extract_if(.., is_condition).collect::<Vec<_>>() {
            added.push(definition.formula(terms)?);
        }
        let count = indicators.len() as u64;
        self.record(|| Inference::Linearize { indicators, tables, conclusions });
        self.substitute(&added, definitions, terms, pace)?;
        self.counters.linearized_switches += count;
        Ok(true)
    }
}
