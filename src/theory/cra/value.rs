//! The value that a refinement gives its variable.

use crate::index::IdVec;
use crate::number::{DeltaRational, Interval, Rational};
use crate::options::cra::{CraOptions, HalfBounded, ValueRule};
use crate::theory::Column;

/// The paper's width for an interval that lacks an end.
const CONSTANT_WIDTH: i64 = 10;
/// A doubling width stops at this power of two: higher gets further from a bound, and makes
/// values outgrow a machine word.
const MOST_DOUBLINGS: u32 = 20;

#[derive(Clone, Default)]
struct History {
    /// The check that `doublings` counts for.
    check: u64,
    doublings: u32,
    took_maximum: bool,
}

#[derive(Default)]
pub(super) struct Values {
    histories: IdVec<Column, History>,
    check: u64,
}

impl Values {
    pub(super) fn resize(&mut self, columns: usize) {
        self.histories.resize(columns, History::default());
    }

    pub(super) fn start_check(&mut self) {
        self.check += 1;
    }

    /// A value between a lower and an upper bound, of which one may be missing.
    pub(super) fn choose(
        &mut self,
        variable: Column,
        bounds: [Option<DeltaRational>; 2],
        options: &CraOptions,
        random: &mut fastrand::Rng,
    ) -> DeltaRational {
        let mut width = || Rational::from(self.width(variable, options.half_bounded)).into();
        let interval = match bounds {
            [Some(lower), Some(upper)] => Interval { lower, upper },
            [Some(lower), None] => Interval { upper: &lower + &width(), lower },
            [None, Some(upper)] => Interval { lower: &upper - &width(), upper },
            [None, None] => unreachable!("a violated level has a bound"),
        };
        match options.value {
            ValueRule::Minimum => interval.lower,
            ValueRule::Maximum => interval.upper,
            ValueRule::Swap => {
                let took_maximum = &mut self.histories[variable].took_maximum;
                *took_maximum = !*took_maximum;
                if *took_maximum { interval.upper } else { interval.lower }
            }
            ValueRule::Random => interval.random(random),
            ValueRule::Middle => interval.middle(),
            ValueRule::BinaryMiddle => interval.binary_middle(),
        }
    }

    fn width(&mut self, variable: Column, rule: HalfBounded) -> i64 {
        if rule == HalfBounded::Constant {
            return CONSTANT_WIDTH;
        }
        let history = &mut self.histories[variable];
        let is_return = std::mem::replace(&mut history.check, self.check) == self.check;
        history.doublings = if is_return { MOST_DOUBLINGS.min(history.doublings + 1) } else { 0 };
        1 << history.doublings
    }
}
