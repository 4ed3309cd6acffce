//! When to give up: at a deadline, at a memory limit, or on request from another thread.
//!
//! Long loops poll [`Limits::check`]. Limits end a search but never steer it, so a seed repeats.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Reading the process's memory use costs system calls, so it is done only this often.
const MEMORY_PERIOD: Duration = Duration::from_millis(5);

/// The time between two calls of the heartbeat.
const HEARTBEAT_PERIOD: Duration = Duration::from_millis(100);

/// Why a check gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownReason {
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The check was interrupted.
    Interrupted,
    /// The chosen method cannot decide the formula.
    Incomplete,
}

/// Takes the figures that the polling loop knows, which may be none.
pub(crate) type Heartbeat = Arc<dyn Fn(&[(&'static str, u64)]) + Send + Sync>;

/// An end that the solver itself sets to one step. It shows as an interruption.
#[derive(Clone)]
pub(crate) enum Cutoff {
    /// After so many more polls. That is a measure of work which repeats.
    Polls(Cell<u64>),
    /// Once another worker has set this.
    Signal(Arc<AtomicBool>),
}

#[derive(Clone, Default)]
pub(crate) struct Limits {
    /// Set from outside to interrupt. Whoever reports the interruption clears it.
    pub(crate) interrupt: Arc<AtomicBool>,
    cutoff: Option<Cutoff>,
    deadline: Option<Instant>,
    megabytes: Option<u64>,
    memory_read_at: Cell<Option<Instant>>,
    heartbeat: Option<Heartbeat>,
    beat_at: Cell<Option<Instant>>,
    /// Interrupts after so many polls, which a test can repeat.
    #[cfg(test)]
    pub(crate) polls_left: Cell<Option<u32>>,
}

impl Limits {
    /// Allows `timeout` from now, and `megabytes` of resident memory for the whole process.
    pub(crate) fn start(&mut self, timeout: Option<Duration>, megabytes: Option<u64>) {
        self.deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.megabytes = megabytes;
        self.memory_read_at.set(None);
        self.heartbeat = None;
    }

    /// Has polls call `heartbeat` by the clock, until the next [`Limits::start`]. So progress
    /// shows in every loop that keeps to the limits.
    pub(crate) fn set_heartbeat(&mut self, heartbeat: Heartbeat) {
        self.heartbeat = Some(heartbeat);
        self.beat_at.set(Some(Instant::now()));
    }

    pub(crate) fn with_cutoff(&self, cutoff: Cutoff) -> Self {
        Self { cutoff: Some(cutoff), ..self.clone() }
    }

    /// For another thread, whose figures are not those of the check.
    pub(crate) fn without_heartbeat(&self) -> Self {
        Self { heartbeat: None, ..self.clone() }
    }

    /// Whether the cutoff has been reached.
    pub(crate) fn is_cut_off(&self) -> bool {
        match &self.cutoff {
            None => false,
            Some(Cutoff::Polls(left)) => left.get() == 0,
            Some(Cutoff::Signal(signal)) => signal.load(Ordering::Relaxed),
        }
    }

    /// Counts a poll, and says whether the cutoff has been reached.
    #[cold]
    fn poll_cutoff(&self) -> bool {
        if let Some(Cutoff::Polls(left)) = &self.cutoff {
            left.set(left.get().saturating_sub(1));
        }
        self.is_cut_off()
    }

    /// The time until the deadline, if there is one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Moves the deadline, for time that was spent waiting.
    pub(crate) fn postpone(&mut self, by: Duration) {
        self.deadline = self.deadline.and_then(|deadline| deadline.checked_add(by));
    }

    /// For one who gives an answer although a limit cut its last step short: an interruption then
    /// counts as reported.
    pub(crate) fn acknowledge(&self, reason: UnknownReason) {
        if reason == UnknownReason::Interrupted {
            self.interrupt.store(false, Ordering::Relaxed);
        }
    }

    /// Costs one reading of the clock if a limit is set, and next to nothing otherwise.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), UnknownReason> {
        self.check_showing(&[])
    }

    /// [`Limits::check`], with the present values of some counters for reports of progress.
    #[inline]
    pub(crate) fn check_showing(
        &self,
        figures: &[(&'static str, u64)],
    ) -> Result<(), UnknownReason> {
        #[cfg(test)]
        if let Some(left) = self.polls_left.get() {
            self.polls_left.set(Some(left.checked_sub(1).ok_or(UnknownReason::Interrupted)?));
        }
        if self.interrupt.load(Ordering::Relaxed) || self.cutoff.is_some() && self.poll_cutoff() {
            Err(UnknownReason::Interrupted)
        } else if self.deadline.is_some() || self.megabytes.is_some() || self.heartbeat.is_some() {
            self.check_resources(figures)
        } else {
            Ok(())
        }
    }

    fn check_resources(&self, figures: &[(&'static str, u64)]) -> Result<(), UnknownReason> {
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(UnknownReason::Timeout);
        }
        if let Some(heartbeat) = &self.heartbeat
            && self.beat_at.get().is_none_or(|then| now - then >= HEARTBEAT_PERIOD)
        {
            self.beat_at.set(Some(now));
            heartbeat(figures);
        }
        if let Some(megabytes) = self.megabytes
            && self.memory_read_at.get().is_none_or(|then| now - then >= MEMORY_PERIOD)
        {
            let resident = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
            if resident as u64 >= megabytes.saturating_mul(1 << 20) {
                return Err(UnknownReason::Memory);
            }
            self.memory_read_at.set(Some(now));
        }
        Ok(())
    }
}
