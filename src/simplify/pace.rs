//! Looks at the limits while the passes work, and keeps each pass near linear.

use crate::limits::{Limits, UnknownReason};
use crate::term::{LinearForm, TermError, Terms};

/// Words of work between looks at the limits: a few milliseconds at most.
const WORK_BETWEEN_POLLS: usize = 1 << 12;

/// What one operation may cost without being charged. A pass does a linear number of them.
pub(super) const USUAL_WORK: usize = 64;

/// What a pass may be charged beyond the work of building the formula: about a second, or 256 MB.
const LEAST_ALLOWANCE: usize = 1 << 25;

/// Why a pass stopped early.
pub(super) enum PassError {
    Limit(UnknownReason),
    /// A constant or the work outgrew its limit. The passes before this one stand.
    TooLarge,
}

impl From<UnknownReason> for PassError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<TermError> for PassError {
    fn from(_: TermError) -> Self {
        Self::TooLarge
    }
}

pub(super) struct Pace<'a> {
    limits: &'a Limits,
    since_poll: usize,
    allowance: usize,
    charged: usize,
}

impl<'a> Pace<'a> {
    pub(super) fn new(limits: &'a Limits, terms: &Terms) -> Self {
        let size = usize::try_from(terms.work()).unwrap_or(usize::MAX);
        let allowance = size.saturating_add(LEAST_ALLOWANCE);
        Self { limits, since_poll: 0, allowance, charged: 0 }
    }

    pub(super) fn start_pass(&mut self) -> Result<(), PassError> {
        self.charged = 0;
        self.poll(WORK_BETWEEN_POLLS)
    }

    /// Notes work that is bounded in some other way.
    #[inline]
    pub(super) fn poll(&mut self, work: usize) -> Result<(), PassError> {
        self.since_poll += work;
        if self.since_poll >= WORK_BETWEEN_POLLS {
            self.since_poll = 0;
            self.limits.check()?;
        }
        Ok(())
    }

    /// Notes one operation whose cost sharing or long numbers can make large.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<(), PassError> {
        self.charged += work.saturating_sub(USUAL_WORK);
        if self.charged > self.allowance { Err(PassError::TooLarge) } else { self.poll(work + 1) }
    }
}

/// The size of a form, with its long numbers.
pub(super) fn words(form: &LinearForm) -> usize {
    let numbers = form.monomials.iter().map(|monomial| &monomial.1).chain([&form.constant]);
    numbers.map(|number| 1 + number.bits() / 64).sum()
}
