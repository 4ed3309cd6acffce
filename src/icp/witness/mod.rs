//! From a box to a proof of `sat`.
//!
//! The Boolean values of the box select constraints that would make the formulas true. Guesses
//! within the box, exact algebra and the simplex then look for a rational point that meets them.
//!
//! Invariant: only [`check`] is trusted. All the rest may guess wrong.

mod check;
mod equations;
mod range;
mod select;
mod system;

pub(super) use check::Ground;
use check::check;
use range::Range;
use system::{System, WORK_PER_MONOMIAL};

use super::interval::exact;
use super::search::Ends;
use super::translate::Images;
use super::{Candidate, Task};
use crate::limits::UnknownReason;
use crate::number::Rational;
use crate::term::{Model, Node, Sort, Term, Value};

/// The subterms evaluated in search of a model with shorter numbers: some milliseconds.
const POLISH_SUBTERMS: usize = 20_000;

/// Why an attempt ended without a point.
enum WitnessError {
    NotFound,
    Limit(UnknownReason),
}

impl From<UnknownReason> for WitnessError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// What became known of a box.
pub(super) enum Judgement {
    Model(Model, Ground),
    /// It is a single point, and a formula is false there.
    Empty,
    Open,
}

pub(super) struct Witness<'a> {
    task: &'a Task<'a>,
    images: &'a Images,
    booleans: Vec<Term>,
    reals: Vec<Term>,
    random: fastrand::Rng,
    /// The effort so far, in the time of one contraction.
    pub(super) work: u64,
}

impl<'a> Witness<'a> {
    pub(super) fn new(task: &'a Task<'a>, images: &'a Images) -> Self {
        let subterms = task.subterms.iter().copied();
        let variables = subterms.filter(|&term| matches!(task.terms.node(term), Node::Variable(_)));
        let (booleans, reals) = variables.partition(|&term| task.terms.sort(term) == Sort::Bool);
        let random = fastrand::Rng::with_seed(task.options.run.seed);
        Self { task, images, booleans, reals, random, work: 0 }
    }

    pub(super) fn candidate(&self, ends: &Ends) -> Candidate {
        let truth = |&term: &Term| (term, ends.entails(self.images.literal(term)));
        let interval = |&term: &Term| (term, ends.interval(self.images.reals[&term]));
        Candidate {
            truths: self.booleans.iter().map(truth).collect(),
            intervals: self.reals.iter().map(interval).collect(),
        }
    }

    /// One try in a box where every Boolean variable has a value. Each try guesses differently.
    pub(super) fn attempt(&mut self, ends: &Ends) -> Result<Judgement, UnknownReason> {
        let mut model = Model::default();
        let interval = |real: &Term| ends.interval(self.images.reals[real]);
        let is_point = self.reals.iter().all(|real| interval(real).width() == 0.0);
        if is_point {
            self.reals
                .iter()
                .for_each(|x| model.set(*x, Value::Real(exact(interval(x).low.value))));
        } else {
            let mut system = System::new(self.task, self.images, ends, self.random.fork());
            let solved = system.select().and_then(|()| system.solve());
            self.work += system.work;
            match solved {
                Ok(()) => {}
                Err(WitnessError::NotFound) => return Ok(Judgement::Open),
                Err(WitnessError::Limit(reason)) => return Err(reason),
            }
            for &real in &self.reals {
                self.task.limits.check()?;
                model.set(real, Value::Real(system.value(real)));
            }
        }
        for &boolean in &self.booleans {
            model.set(boolean, Value::Bool(ends.entails(self.images.literal(boolean))));
        }
        self.work += WORK_PER_MONOMIAL * self.task.subterms.len() as u64;
        Ok(match check(self.task, &model)? {
            Some((true, ground)) => self.polish(model, ground),
            Some((false, _)) if is_point => Judgement::Empty,
            _ => Judgement::Open,
        })
    }

    /// A narrow box makes for long numbers. Swaps each for a short one nearby that does as well.
    fn polish(&self, mut model: Model, mut ground: Ground) -> Judgement {
        let mut tries = 0..POLISH_SUBTERMS / self.task.subterms.len().max(1);
        for &real in &self.reals {
            let Value::Real(value) = model.variable(self.task.terms, real) else { continue };
            let radii = [1, 16, 256, 1 << 16].map(|scale| Rational::new(1, scale));
            let nearby = radii.iter().filter_map(|radius| Range::around(&value, radius).simplest());
            let shorter = nearby.filter(|near| 2 * near.bits() < value.bits());
            for (_, near) in tries.by_ref().zip(shorter) {
                model.set(real, Value::Real(near));
                match check(self.task, &model) {
                    Ok(Some((true, new))) if new == ground || new == Ground::Point => {
                        ground = new;
                        break;
                    }
                    _ => model.set(real, Value::Real(value.clone())),
                }
            }
        }
        Judgement::Model(model, ground)
    }
}
