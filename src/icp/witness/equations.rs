//! Exact rational solutions of one equation. A guess would almost never meet it.

use super::WitnessError;
use super::system::{System, WORK_PER_MONOMIAL};
use crate::icp::polynomial::Polynomial;
use crate::number::Rational;
use crate::term::{Comparison, Function, Term};

/// The small points tried in the search for one rational point of a quadric.
const BASE_POINTS: usize = 12;

impl System<'_> {
    /// Returns whether an unknown was fixed or eliminated.
    pub(super) fn solve_an_equation(&mut self) -> Result<bool, WitnessError> {
        let equations = self.constraints.iter().filter(|entry| entry.1 == Comparison::Equal);
        let mut equations: Vec<_> =
            equations.map(|entry| (entry.0.unknowns(), entry.0.clone())).collect();
        equations.sort_by_key(|entry| entry.0.len());
        self.work += equations.iter().map(|entry| entry.1.size()).sum::<u64>();
        for (unknowns, equation) in &equations {
            self.task.limits.check()?;
            if let Some(unknown) = self.random.choice(isolated(equation)) {
                return self.eliminate(unknown, equation).map(|()| true);
            } else if let &[unknown] = &unknowns[..] {
                let root = match equation.degree() {
                    2 => self.nearest_root(equation, unknown).ok_or(WitnessError::NotFound)?,
                    _ => self.guess(unknown),
                };
                self.values.insert(unknown, root);
                return Ok(true);
            }
        }
        // Elsewhere, fixing the others leaves an equation that is linear in one unknown.
        let quadric = equations.iter().find(|(unknowns, equation)| {
            equation.degree() == 2 && unknowns.iter().all(|&x| equation.degree_in(x) == 2)
        });
        Ok(quadric.and_then(|(unknowns, quadric)| self.follow_chord(quadric, unknowns)).is_some())
    }

    fn eliminate(&mut self, unknown: Term, equation: &Polynomial) -> Result<(), WitnessError> {
        let slope = equation.coefficient(&[(unknown, 1)]);
        let solution = Polynomial::unknown(unknown).minus(&equation.scaled(&slope.recip()));
        for (polynomial, _) in self.constraints.iter_mut().filter(|c| c.0.degree_in(unknown) > 0) {
            self.task.limits.check()?;
            *polynomial =
                polynomial.substitute(unknown, &solution).ok_or(WitnessError::NotFound)?;
            self.work += 4 * WORK_PER_MONOMIAL * polynomial.size();
        }
        self.solved.push((unknown, solution));
        Ok(())
    }

    /// Of a quadratic in one unknown, if its roots are rational.
    fn nearest_root(&self, quadratic: &Polynomial, unknown: Term) -> Option<Rational> {
        let leading = quadratic.coefficient(&[(unknown, 2)]);
        let centre = -(&quadratic.coefficient(&[(unknown, 1)]) / &(&leading + &leading));
        let square = &(&centre * &centre) - &(&quadratic.coefficient(&[]) / &leading);
        let distance = Function::Root(2).evaluate(&[&square])?;
        let is_above = self.interval(unknown).middle() >= centre.to_f64();
        Some(if is_above { &centre + &distance } else { &centre - &distance })
    }

    /// A line through one rational point of a quadric meets it in a second, which is rational too.
    /// Aimed at a guess near the quadric, it meets it near that guess.
    fn follow_chord(&mut self, quadric: &Polynomial, unknowns: &[Term]) -> Option<()> {
        let at = |point: &[Rational], free: Option<usize>| {
            let place = |x| unknowns.binary_search(&x).ok().filter(|&place| Some(place) != free);
            quadric.at(|x| place(x).map(|place| &point[place]))
        };
        let base = (0..BASE_POINTS).find_map(|round| {
            self.task.limits.check().ok()?;
            self.work += 2 * WORK_PER_MONOMIAL * quadric.size();
            let reach = round as i64 / 2;
            let small = |_| self.random.i64(-reach..=reach).into();
            let mut point: Vec<Rational> = unknowns.iter().map(small).collect();
            let free = round % unknowns.len();
            point[free] = self.nearest_root(&at(&point, Some(free))?, unknowns[free])?;
            Some(point)
        })?;
        let direction: Vec<_> =
            unknowns.iter().zip(&base).map(|(&x, b)| &self.guess(x) - b).collect();
        let along = |t: &Rational| -> Vec<_> {
            base.iter().zip(&direction).map(|(base, step)| base + &(t * step)).collect()
        };
        // On the line the quadric is a·t² + b·t.
        let ahead = at(&along(&Rational::ONE), None)?.as_constant()?;
        let behind = at(&along(&Rational::MINUS_ONE), None)?.as_constant()?;
        let t = Function::Divide.evaluate(&[&(&behind - &ahead), &(&behind + &ahead)]);
        self.values.extend(unknowns.iter().copied().zip(along(&t.unwrap_or_default())));
        Some(())
    }
}

/// The unknowns that occur only once, and there as a linear term.
fn isolated(equation: &Polynomial) -> Vec<Term> {
    let mut powers: Vec<Term> = equation.powers().map(|power| power.0).collect();
    powers.sort_unstable();
    let once = powers.chunk_by(Term::eq).filter(|run| run.len() == 1).map(|run| run[0]);
    once.filter(|&unknown| !equation.coefficient(&[(unknown, 1)]).is_zero()).collect()
}
