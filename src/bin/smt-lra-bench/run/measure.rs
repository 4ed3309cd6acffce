//! Runs one command within limits, and says how it ended and what it used.
//!
//! Invariant: when [`measure`] returns, the command's whole process group is dead.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::group::{Group, Usage};
use super::transcript::{Listener, Transcript};
use crate::results::Outcome;

/// Between looks at a running solver: shorter overshoots the limits less, and disturbs it more.
const POLL: Duration = Duration::from_millis(50);

/// From SIGINT to SIGKILL: time for a solver to print its statistics.
const GRACE: Duration = Duration::from_secs(2);

/// The kernel's own CPU limit stands this many seconds beyond ours, to stay out of the way.
const KERNEL_MARGIN: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Limits {
    pub cpu: f64,
    pub wall: f64,
    pub memory_mb: Option<f64>,
}

impl Limits {
    fn exceeded_by(self, usage: Usage) -> Option<Outcome> {
        if self.memory_mb.is_some_and(|limit| usage.memory_mb > limit) {
            Some(Outcome::Memout)
        } else {
            (usage.cpu > self.cpu).then_some(Outcome::Timeout)
        }
    }
}

pub struct Measurement {
    pub status: ExitStatus,
    pub usage: Usage,
    pub wall: f64,
    /// Wall-clock seconds until the answer was printed.
    pub answered_after: Option<f64>,
    /// The limit that the run went past.
    pub exceeded: Option<Outcome>,
    pub transcript: Transcript,
}

/// Returns `None` if `stop` was raised, since the run then says nothing about the solver.
pub fn measure(
    mut command: Command,
    limits: Limits,
    stop: &AtomicBool,
) -> io::Result<Option<Measurement>> {
    let start = Instant::now();
    let (group, stdout, stderr) = Group::spawn(&mut command)?;
    group.cap_cpu(limits.cpu + KERNEL_MARGIN);
    let listener = Listener::start(stdout, stderr);

    let (wall, sampled, exceeded) = thread::scope(|scope| {
        let (alive, ended) = mpsc::channel::<()>();
        let waiter = scope.spawn(|| {
            let wall = group.await_exit().map(|()| start.elapsed().as_secs_f64());
            drop(alive);
            wall
        });
        let (sampled, exceeded) = watch(&group, &ended, start, limits, stop);
        group.signal(libc::SIGKILL);
        (waiter.join().expect("the waiter does not panic"), sampled, exceeded)
    });
    let (status, reaped) = group.reap()?;
    if stop.load(Ordering::Relaxed) {
        return Ok(None);
    }
    // A killed wrapper script never waited for its solver, which then shows only in the samples.
    let usage = reaped.max(sampled);
    let exceeded = exceeded.or(limits.exceeded_by(usage));
    let (wall, transcript) = (wall?, listener.finish());
    // The line may be read after the solver has ended.
    let answered_after = transcript.answered_at.map(|at| (at - start).as_secs_f64().min(wall));
    Ok(Some(Measurement { status, usage, wall, answered_after, exceeded, transcript }))
}

/// Returns when the leader has ended or is due to be killed.
fn watch(
    group: &Group,
    ended: &Receiver<()>,
    start: Instant,
    limits: Limits,
    stop: &AtomicBool,
) -> (Usage, Option<Outcome>) {
    let mut peak = Usage::default();
    while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout)
        && !stop.load(Ordering::Relaxed)
    {
        let wall = start.elapsed().as_secs_f64();
        let exceeded = match group.sample() {
            Some(usage) => {
                peak = peak.max(usage);
                limits.exceeded_by(peak).or((wall > limits.wall).then_some(Outcome::Stalled))
            }
            None => (wall > limits.cpu).then_some(Outcome::Timeout),
        };
        if exceeded.is_some() {
            // A solver that is out of memory would use its grace to take more.
            if exceeded != Some(Outcome::Memout) {
                group.signal(libc::SIGINT);
                let _ = ended.recv_timeout(GRACE);
            }
            return (peak, exceeded);
        }
    }
    (peak, None)
}
