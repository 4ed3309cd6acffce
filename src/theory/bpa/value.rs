//! The value that a decision gives its variable.

use std::collections::VecDeque;

use super::numbers::Ends;
use crate::index::IdVec;
use crate::number::{DeltaRational, Interval, Rational};
use crate::options::bpa::{BpaOptions, ValueRule};
use crate::theory::Column;

/// A missing bound counts as lying this far beyond zero and the other bound.
const FAR: i64 = 1024;
/// Conservative assignment remembers so many earlier values of a variable.
const REMEMBERED: usize = 8;

#[derive(Clone, Default)]
struct History {
    /// The latest first.
    values: VecDeque<DeltaRational>,
    took_lower: bool,
}

#[derive(Default)]
pub(super) struct Values(IdVec<Column, History>);

impl Values {
    pub(super) fn resize(&mut self, columns: usize) {
        self.0.resize(columns, History::default());
    }

    pub(super) fn forget(&mut self, variable: Column) {
        self.0[variable].values.clear();
    }

    pub(super) fn choose(
        &mut self,
        variable: Column,
        old: &DeltaRational,
        ends: &Ends<DeltaRational>,
        options: &BpaOptions,
        random: &mut fastrand::Rng,
    ) -> DeltaRational {
        let history = &mut self.0[variable];
        if options.conservative {
            let fits = |value: &DeltaRational| {
                ends[0].as_ref().is_none_or(|lower| lower <= value)
                    && ends[1].as_ref().is_none_or(|upper| value <= upper)
            };
            if fits(old) {
                return old.clone();
            }
            let earlier = history.values.iter().position(fits);
            let earlier = earlier.and_then(|position| history.values.remove(position));
            history.values.truncate(REMEMBERED - 1);
            history.values.push_front(old.clone());
            if let Some(value) = earlier {
                return value;
            }
        }
        let present = ends.each_ref().map(Option::is_some);
        let interval = close(ends.clone());
        match options.value {
            ValueRule::Random => interval.random(random),
            ValueRule::Smallest => DeltaRational::ZERO.clamp(interval.lower, interval.upper),
            ValueRule::Alternating => {
                history.took_lower = !history.took_lower;
                if history.took_lower { interval.lower } else { interval.upper }
            }
            ValueRule::LowerBound => interval.lower,
            ValueRule::UpperBound => interval.upper,
            ValueRule::Middle => interval.middle(),
            ValueRule::Tight => tight(&interval, present, random),
            ValueRule::Binary => interval.bisection(),
            ValueRule::ContinuedFraction => interval.simplest(),
        }
    }
}

fn close([lower, upper]: Ends<DeltaRational>) -> Interval {
    let real =
        |end: &Option<DeltaRational>| end.as_ref().map_or(Rational::ZERO, |end| end.real.floor());
    let below = real(&upper).min(Rational::ZERO) - Rational::from(FAR);
    let above = real(&lower).max(Rational::ZERO) + Rational::from(FAR);
    Interval { lower: lower.unwrap_or(below.into()), upper: upper.unwrap_or(above.into()) }
}

/// One δ inside an end that is `present`, or as far as the middle allows.
fn tight(interval: &Interval, present: [bool; 2], random: &mut fastrand::Rng) -> DeltaRational {
    let delta = DeltaRational::new(Rational::ZERO, 1);
    match present {
        [false, false] => DeltaRational::ZERO,
        [true, has_upper] if !has_upper || random.bool() => {
            (&interval.lower + &delta).min(interval.middle())
        }
        _ => (&interval.upper - &delta).max(interval.middle()),
    }
}
