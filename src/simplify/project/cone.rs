//! Fourier–Motzkin elimination on a system whose right sides are left open.
//!
//! The cubes of a block, and many blocks, differ only in what they say of other variables. So a
//! system is eliminated once, with a parameter for that part of each constraint, and the result
//! says which multiples of the constraints to add up.

use std::cmp::Ordering;

use crate::number::Rational;

/// Constraints that eliminating one variable may add. More removes more variables, and risks
/// a system that is larger than the one it replaces.
const MOST_GROWTH: usize = 4;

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
        let content =
            sum.locals.iter().chain(&sum.parameters).fold(Rational::ZERO, |c, e| c.gcd(&e.1));
        if !content.is_zero() && !content.is_one() {
            let entries = sum.locals.iter_mut().chain(&mut sum.parameters).chain(&mut sum.weights);
            entries
                .map(|entry| &mut entry.1)
                .chain([&mut sum.constant])
                .for_each(|c| *c /= &content);
        }
        sum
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
    pub(super) fn new(system: Vec<Constraint>, locals: usize, effort: &mut usize) -> Self {
        let mut cone = Self { constraints: system, eliminated: Vec::new() };
        while *effort > 0
            && let Some((local, equation)) = cone.cheapest(locals)
        {
            let equation = equation.map(|index| cone.constraints.swap_remove(index));
            let holding: Vec<_> =
                cone.constraints.extract_if(.., |c| c.coefficient(local).is_some()).collect();
            let is_upper =
                |c: &&Constraint| c.coefficient(local).is_some_and(Rational::is_positive);
            let derived: Vec<Constraint> = match &equation {
                Some(equation) => {
                    holding.iter().map(|other| other.cancel(local, equation)).collect()
                }
                None => (holding.iter().filter(is_upper))
                    .flat_map(|upper| {
                        holding.iter().filter(|c| !is_upper(c)).map(|c| upper.cancel(local, c))
                    })
                    .collect(),
            };
            *effort = effort.saturating_sub((derived.len() + 4) * (cone.constraints.len() + 16));
            cone.eliminated.push((local, equation.map_or(holding, |equation| vec![equation])));
            for constraint in derived {
                if !cone.add(constraint) {
                    return cone;
                }
            }
        }
        cone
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
    fn cheapest(&self, locals: usize) -> Option<(u32, Option<usize>)> {
        let mut counts = vec![[0usize; 2]; locals];
        for (local, coefficient) in self.constraints.iter().flat_map(|c| &c.locals) {
            counts[*local as usize][usize::from(coefficient.is_positive())] += 1;
        }
        let equations =
            self.constraints.iter().enumerate().filter(|(_, c)| c.sense == Sense::Equal);
        let pivots = equations.flat_map(|(index, equation)| {
            let length = equation.locals.len() + equation.parameters.len();
            let counts = &counts;
            equation.locals.iter().map(move |&(local, _)| {
                let [lower, upper] = counts[local as usize];
                ((lower + upper - 1) * (length - 1), local, index)
            })
        });
        if let Some((_, local, index)) = pivots.min() {
            return Some((local, Some(index)));
        }
        (counts.iter().zip(0..))
            .filter(|([lower, upper], _)| {
                lower + upper > 0 && lower * upper <= lower + upper + MOST_GROWTH
            })
            .min_by_key(|([lower, upper], _)| (lower * upper) as isize - (lower + upper) as isize)
            .map(|(_, local)| (local, None))
    }
}
