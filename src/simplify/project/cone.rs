//! Fourier–Motzkin elimination on a system whose right sides are left open.
//!
//! The cubes of a block, and many blocks, differ only in what they say of other variables. So a
//! system is eliminated once, with a parameter for that part of each constraint, and the result
//! says which multiples of the constraints to add up.

use std::cmp::Ordering;

use crate::number::Rational;
use crate::simplify::pace::{Pace, PassError};
use crate::term::content;

/// Constraints that eliminating one variable may add. More removes more variables, and risks
/// a system that is larger than the one it replaces.
const MOST_GROWTH: isize = 4;

/// The longest constraint, in words, with which elimination goes on. Numbers can double in length
/// at each step.
const MOST_WORDS: usize = 1 << 12;

/// For each local, the constraints that bound it from below and from above. All zero between uses.
pub(super) type Counts = Vec<[usize; 2]>;

/// Sorted by index, without zeros.
pub(super) type Vector = Vec<(u32, Rational)>;

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Sense {
    Equal,
    AtMost,
    Less,
}

impl Sense {
    pub(super) fn accepts(self, sign: Ordering) -> bool {
        match self {
            Self::Equal => sign.is_eq(),
            Self::AtMost => sign.is_le(),
            Self::Less => sign.is_lt(),
        }
    }
}

/// `locals + parameters + constant  sense  0`.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub(super) locals: Vector,
    /// Indexed by the constraints of the original system.
    pub(super) parameters: Vector,
    pub(super) constant: Rational,
    pub(super) sense: Sense,
    /// The multiples of the original constraints that add up to this one.
    pub(super) weights: Vector,
}

/// `a + factor · b`.
fn add_multiple(a: &Vector, factor: &Rational, b: &Vector) -> Vector {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    let mut a = a.iter().peekable();
    for (index, coefficient) in b {
        sum.extend(std::iter::from_fn(|| a.next_if(|entry| entry.0 < *index)).cloned());
        let mut total =
            a.next_if(|entry| entry.0 == *index).map_or(Rational::ZERO, |e| e.1.clone());
        total.add_product(factor, coefficient);
        if !total.is_zero() {
            sum.push((*index, total));
        }
    }
    sum.extend(a.cloned());
    sum
}

impl Constraint {
    pub(super) fn coefficient(&self, local: u32) -> Option<&Rational> {
        self.locals.binary_search_by_key(&local, |entry| entry.0).ok().map(|at| &self.locals[at].1)
    }

    /// Adds the multiple of `other` that cancels a local of both, and scales to coprime integers.
    fn cancel(&self, local: u32, other: &Self) -> Self {
        let (own, others) = (self.coefficient(local), other.coefficient(local));
        let factor = own.zip(others).map_or(Rational::ZERO, |(own, others)| -(own / others));
        let mut sum = Self {
            locals: add_multiple(&self.locals, &factor, &other.locals),
            parameters: add_multiple(&self.parameters, &factor, &other.parameters),
            constant: &factor * &other.constant + &self.constant,
            sense: self.sense.max(other.sense),
            weights: add_multiple(&self.weights, &factor, &other.weights),
        };
        let content = content(sum.locals.iter().chain(&sum.parameters).map(|entry| &entry.1));
        if !content.is_zero() && !content.is_one() {
            let entries = sum.locals.iter_mut().chain(&mut sum.parameters).chain(&mut sum.weights);
            entries
                .map(|entry| &mut entry.1)
                .chain([&mut sum.constant])
                .for_each(|c| *c /= &content);
        }
        sum
    }

    /// Its size, with its long numbers.
    fn words(&self) -> usize {
        let entries = self.locals.iter().chain(&self.weights).map(|entry| &entry.1);
        entries.chain([&self.constant]).map(|number| 1 + number.bits() / 64).sum()
    }

    fn is_parallel(&self, other: &Self) -> bool {
        self.locals == other.locals && self.parameters == other.parameters
    }

    /// For parallel constraints.
    fn implies(&self, other: &Self) -> bool {
        match (self.sense, other.sense) {
            (Sense::Equal, sense) => sense.accepts(other.constant.cmp(&self.constant)),
            (_, Sense::Equal) => false,
            _ => (&self.constant, self.sense) >= (&other.constant, other.sense),
        }
    }
}

/// What is left of a system.
#[derive(Debug, Default)]
pub(super) struct Cone {
    /// Some values of the eliminated locals satisfy the system exactly when these hold.
    pub(super) constraints: Vec<Constraint>,
    /// Each local in the order of elimination, with the constraints that then decided its range.
    pub(super) eliminated: Vec<(u32, Vec<Constraint>)>,
}

impl Cone {
    /// Eliminates locals for as long as that adds few constraints and `effort` lasts.
    pub(super) fn new(
        system: Vec<Constraint>,
        counts: &mut Counts,
        effort: &mut usize,
        pace: &mut Pace<'_>,
    ) -> Result<Self, PassError> {
        let mut longest = system.iter().map(Constraint::words).max().unwrap_or(0);
        let mut cone = Self { constraints: system, eliminated: Vec::new() };
        while *effort > 0
            && longest <= MOST_WORDS
            && let Some((local, equation)) = cone.cheapest(counts)
        {
            let derived = cone.eliminate(local, equation, pace)?;
            *effort = effort.saturating_sub((derived.len() + 4) * (cone.constraints.len() + 16));
            pace.poll(cone.constraints.iter().map(|c| 1 + c.locals.len()).sum())?;
            for constraint in derived {
                longest = longest.max(constraint.words());
                if !cone.add(constraint) {
                    return Ok(cone);
                }
            }
        }
        Ok(cone)
    }

    /// Takes out the constraints that have the local, and returns those that replace them.
    fn eliminate(
        &mut self,
        local: u32,
        equation: Option<usize>,
        pace: &mut Pace<'_>,
    ) -> Result<Vec<Constraint>, PassError> {
        let equation = equation.map(|index| self.constraints.swap_remove(index));
        let holding: Vec<_> =
            self.constraints.extract_if(.., |c| c.coefficient(local).is_some()).collect();
        let is_upper = |c: &&Constraint| c.coefficient(local).is_some_and(Rational::is_positive);
        let mut derived = Vec::new();
        let mut cancel = |a: &Constraint, b: &Constraint| {
            derived.push(a.cancel(local, b));
            pace.spend(a.locals.len() + b.locals.len())
        };
        if let Some(equation) = &equation {
            holding.iter().try_for_each(|other| cancel(other, equation))?;
        } else {
            for upper in holding.iter().filter(is_upper) {
                holding
                    .iter()
                    .filter(|c| !is_upper(c))
                    .try_for_each(|lower| cancel(upper, lower))?;
            }
        }
        self.eliminated.push((local, equation.map_or(holding, |equation| vec![equation])));
        Ok(derived)
    }

    /// Returns false for a contradiction, which is then the only constraint.
    fn add(&mut self, new: Constraint) -> bool {
        if new.locals.is_empty() && new.parameters.is_empty() {
            let holds = new.sense.accepts(new.constant.sign());
            if !holds {
                self.constraints = vec![new];
            }
            return holds;
        }
        match self.constraints.iter_mut().find(|old| old.is_parallel(&new)) {
            Some(old) if old.implies(&new) => {}
            Some(old) if new.implies(old) => *old = new,
            _ => self.constraints.push(new),
        }
        true
    }

    /// The next local to eliminate, and the equation to solve for it if there is one.
    fn cheapest(&self, counts: &mut Counts) -> Option<(u32, Option<usize>)> {
        let entries = || self.constraints.iter().flat_map(|c| &c.locals);
        for (local, coefficient) in entries() {
            counts[*local as usize][usize::from(coefficient.is_positive())] += 1;
        }
        let counted = &*counts;
        let equations =
            self.constraints.iter().enumerate().filter(|(_, c)| c.sense == Sense::Equal);
        let pivots = equations.flat_map(|(index, equation)| {
            let length = equation.locals.len() + equation.parameters.len();
            equation.locals.iter().map(move |&(local, _)| {
                let [lower, upper] = counted[local as usize];
                ((lower + upper - 1) * (length - 1), local, index)
            })
        });
        let growths = entries().map(|&(local, _)| {
            let [lower, upper] = counted[local as usize];
            ((lower * upper) as isize - (lower + upper) as isize, local)
        });
        let cheapest = match pivots.min() {
            Some((_, local, index)) => Some((local, Some(index))),
            None => growths.min().filter(|least| least.0 <= MOST_GROWTH).map(|(_, x)| (x, None)),
        };
        entries().for_each(|entry| counts[entry.0 as usize] = [0; 2]);
        cheapest
    }
}
