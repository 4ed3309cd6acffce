//! Lines of progress on the diagnostic channel, at a readable pace.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::solver::Observer;
use crate::statistics::Statistics;

/// The time between lines at verbosity 1; a tenth of it above.
const LINE_PERIOD: Duration = Duration::from_secs(1);

/// Writes lines for a check that starts now.
pub(super) fn writer(mut log: Box<dyn Write + Send>, verbosity: u64) -> Observer {
    let period = LINE_PERIOD / if verbosity > 1 { 10 } else { 1 };
    let (start, mut due) = (Instant::now(), Duration::ZERO);
    Arc::new(Mutex::new(move |statistics: &Statistics| {
        if start.elapsed() >= due {
            // Counted from when it was due, so that reports at this same period are all shown.
            due = (due + period).max(start.elapsed());
            write_line(&mut log, start.elapsed(), statistics);
        }
    }))
}

/// The line is an SMT-LIB comment, in case it shares a channel with the replies.
pub(super) fn write_line(log: &mut dyn Write, elapsed: Duration, statistics: &Statistics) {
    let figures = ["decisions", "conflicts", "pivots", "restarts"].map(|name| {
        statistics.get(name).map_or(String::new(), |count| format!("  {count} {name}"))
    });
    let ends = statistics.get("objective_lower").zip(statistics.get("objective_upper"));
    let interval = ends.map(|(lower, upper)| format!("  optimum in [{lower}, {upper}]"));
    let figures = figures.concat() + &interval.unwrap_or_default();
    let line = format!("; {:7.2} s{figures}\n", elapsed.as_secs_f64());
    // A log that cannot be written is no reason to give up a check.
    _ = log.write_all(line.as_bytes());
}
