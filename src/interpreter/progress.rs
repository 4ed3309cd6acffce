//! Passes the solver's reports during a check on to an observer, and to a log at a readable pace.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Context;
use crate::statistics::Statistics;

/// The time between lines at verbosity 1; a tenth of it above.
const LINE_PERIOD: Duration = Duration::from_secs(1);

/// Shared, because each check, and each solver after a reset, needs it anew.
pub(super) type Observer = Arc<Mutex<dyn FnMut(&Statistics) + Send>>;

impl Context {
    pub(super) fn watch_progress(&mut self, mut log: Option<Box<dyn Write + Send>>) {
        let observer = self.observer.clone();
        let period = LINE_PERIOD / if self.solver.options().run.verbosity > 1 { 10 } else { 1 };
        let start = Instant::now();
        let mut due = Duration::ZERO;
        self.solver.set_progress(Box::new(move |statistics| {
            if let Some(Ok(mut observer)) = observer.as_ref().map(|observer| observer.lock()) {
                observer(statistics);
            }
            if let Some(log) = &mut log
                && start.elapsed() >= due
            {
                due = start.elapsed() + period;
                write_line(log, start.elapsed(), statistics);
            }
        }));
    }
}

/// The line is an SMT-LIB comment, in case it shares a channel with the replies.
pub(super) fn write_line(log: &mut dyn Write, elapsed: Duration, statistics: &Statistics) {
    let figures = ["decisions", "conflicts", "pivots", "restarts"].map(|name| {
        statistics.get(name).map_or(String::new(), |count| format!("  {count} {name}"))
    });
    let line = format!("; {:7.2} s{}\n", elapsed.as_secs_f64(), figures.concat());
    // A log that cannot be written is no reason to give up a check.
    _ = log.write_all(line.as_bytes());
}
