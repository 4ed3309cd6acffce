//! Makes a cut from an equation among columns, by tightening the coefficients of binaries.
//!
//! Write each column as its distance `t >= 0` from one of its bounds. The equation becomes
//! `Σ c·t = demand`, and without its negative terms `Σ c·t >= demand`. A binary's distance is zero
//! or its whole width. If its term alone can exceed the demand, it may as well just meet it, so
//! its coefficient shrinks to `demand / width`.
//!
//! With variable bounds substituted, this gives flow cover and cut-set inequalities; among
//! binaries alone, cover inequalities. It is the case of mixed-integer rounding whose proof needs
//! no disjunction but the binaries' own: either some tightened binary is on, or all are off.

use super::program::{Program, VariableBound};
use crate::number::Rational;
use crate::proof::Conflict;
use crate::sat::Lit;
use crate::theory::{Column, CuttingPlane, Side};

/// A cut is kept if the point misses it by this share of its demand.
const LEAST_VIOLATION: f64 = 1e-3;

/// Which binaries are measured from their other bound: those that are on by more than the first
/// share if they supply the demand, and by more than the second if they add to it.
const COMPLEMENT_ABOVE: [[f64; 2]; 3] = [[2.0, 2.0], [0.99, 0.5], [2.0, 0.01]];

/// Sorts terms by key, adds up those of one key, and drops zeros.
pub(super) fn collect<K: Copy + Ord>(terms: &mut Vec<(K, Rational)>) {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        let is_same = later.0 == first.0;
        if is_same {
            first.1 += &later.1;
        }
        is_same
    });
    terms.retain(|term| !term.1.is_zero());
}

/// The identity `Σ c·t = demand`, where each `t` is the distance from the bound that a literal says.
#[derive(Default)]
pub(super) struct Candidate {
    terms: Vec<(Lit, Rational)>,
    demand: Rational,
}

/// The cut of an equation `Σ c·column = 0` that the point violates by the greatest share.
pub(super) fn strongest_cut(
    equation: &[(Column, Rational)],
    program: &Program<'_>,
) -> Option<Candidate> {
    let choices =
        [false, true].into_iter().flat_map(|n| COMPLEMENT_ABOVE.map(|shares| (n, shares)));
    choices
        .filter_map(|(negate, shares)| Candidate::new(equation, negate, shares, program))
        .map(|cut| (cut.violation(program), cut))
        .filter(|(violation, _)| *violation > LEAST_VIOLATION)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, cut)| cut)
}

impl Candidate {
    /// Nothing if a column has no bound, or the demand is not positive.
    fn new(
        equation: &[(Column, Rational)],
        negate: bool,
        complement_above: [f64; 2],
        program: &Program<'_>,
    ) -> Option<Self> {
        let is_on = |off: Lit, c: &Rational| {
            let share = complement_above[usize::from(c.is_negative())];
            program.binary(off).is_some_and(|b| program.distance(off) > share * b.width.to_f64())
        };
        let mut cut = Self::default();
        let mut flows = Vec::new();
        for (column, c) in equation {
            let (entry, c) = (&program.entries[*column], if negate { -c } else { c.clone() });
            let bound = match entry.bounds {
                // On this side the term is negative, so it is left out of the cut.
                [lower, upper] if entry.is_fixed => {
                    if c.is_positive() {
                        upper
                    } else {
                        lower
                    }
                }
                [Some(lower), upper] if entry.binary.is_some() => {
                    if is_on(lower, &c) {
                        upper
                    } else {
                        Some(lower)
                    }
                }
                _ => program.nearest_bound(*column),
            }?;
            let flow = program.nearest_variable_bound(*column).filter(|_| !entry.is_fixed);
            let bound =
                flow.map_or(
                    bound,
                    |(flow, room)| {
                        if room <= program.distance(bound) { flow.rest } else { bound }
                    },
                );
            cut.demand.add_product(&-&c, program.limit(bound));
            let c = if Side::of(bound) == Side::Lower { c } else { -c };
            match flow.filter(|(flow, _)| flow.rest == bound) {
                Some((flow, room)) if room < program.distance(bound) && is_on(flow.off, &c) => {
                    cut.add_saturated(flow, &c, program)?;
                }
                Some((flow, _)) if c.is_positive() => flows.push((flow, c)),
                _ => cut.terms.push((bound, c)),
            }
        }
        if !cut.demand.is_positive() {
            return None;
        }
        // Now that the demand is known, each inflow is replaced by its binary if that is smaller.
        for (flow, c) in flows {
            let opened = &c * &flow.capacity;
            let tightened = cut.tightened(flow.off, &opened, program).to_f64();
            let own = c.to_f64() * program.distance(flow.rest);
            if tightened * program.distance(flow.off) <= own + f64::EPSILON.sqrt() {
                cut.terms.extend([(flow.off, opened), (flow.row, -(c * &flow.scale))]);
            } else {
                cut.terms.push((flow.rest, c));
            }
        }
        collect(&mut cut.terms);
        Some(cut)
    }

    /// Adds `c` times a flow, measured from its full capacity.
    fn add_saturated(
        &mut self,
        flow: &VariableBound,
        c: &Rational,
        program: &Program<'_>,
    ) -> Option<()> {
        let entry = &program.entries[program.atoms.bound(flow.off).column];
        let (on, opened) =
            (entry.bounds[Side::of(flow.off).opposite() as usize]?, c * &flow.capacity);
        self.demand.add_product(&-&opened, &entry.binary.as_ref()?.width);
        self.terms.extend([(on, -opened), (flow.row, -(c * &flow.scale))]);
        Some(())
    }

    /// The coefficient that a positive term has in the cut.
    fn tightened(&self, bound: Lit, c: &Rational, program: &Program<'_>) -> Rational {
        match program.binary(bound) {
            Some(binary) => (&self.demand / &binary.width).min(c.clone()),
            None => c.clone(),
        }
    }

    /// The terms of the cut `Σ c·t >= demand`.
    fn kept<'a>(&'a self, program: &'a Program<'_>) -> impl Iterator<Item = (Lit, Rational)> {
        let positive = self.terms.iter().filter(|term| term.1.is_positive());
        positive.map(|(bound, c)| (*bound, self.tightened(*bound, c, program)))
    }

    fn violation(&self, program: &Program<'_>) -> f64 {
        let supply = self.kept(program).map(|(bound, c)| c.to_f64() * program.distance(bound));
        1.0 - supply.sum::<f64>() / self.demand.to_f64()
    }

    /// The cut as `form >= constant`, over variables.
    pub(super) fn inequality(&self, program: &Program<'_>) -> (Vec<(Column, Rational)>, Rational) {
        let (mut form, mut constant) = (Vec::new(), self.demand.clone());
        for (bound, c) in self.kept(program) {
            let c = if Side::of(bound) == Side::Lower { c } else { -c };
            constant.add_product(&c, program.limit(bound));
            let monomials = program.atoms.monomials(program.atoms.bound(bound).column);
            form.extend(monomials.map(|(variable, a)| (variable, a * &c)));
        }
        collect(&mut form);
        (form, constant)
    }

    /// The cut by cases: one for each tightened binary being on, and one for all being off.
    pub(super) fn prove(&self, program: &Program<'_>) -> CuttingPlane {
        let (literals, weights) = self.kept(program).unzip();
        let kept = Conflict { literals, weights };
        let (mut cases, mut all_off) = (Vec::new(), Conflict::default());
        for (bound, c) in &self.terms {
            if c.is_negative() {
                all_off.add(*bound, -c);
            } else if let Some(binary) = program.binary(*bound)
                && let excess = c - &self.tightened(*bound, c, program)
                && excess.is_positive()
            {
                let side = Side::of(*bound);
                all_off.add(binary.settings[side as usize], excess);
                let mut case = kept.clone();
                for lit in case.literals.iter_mut().filter(|lit| *lit == bound) {
                    *lit = binary.settings[side.opposite() as usize];
                }
                cases.push(case);
            }
        }
        cases.push(all_off);
        CuttingPlane { cases }
    }
}
