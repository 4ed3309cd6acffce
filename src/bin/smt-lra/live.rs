//! The line that a terminal shows during a long check, and that vanishes before the reply.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use smt_lra::{Solver, Statistics};

/// A check shorter than this shows nothing.
const QUIET_TIME: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Line {
    first_report: Option<Instant>,
    spinner: Option<ProgressBar>,
}

impl Line {
    fn update(&mut self, statistics: &Statistics) {
        let elapsed = self.first_report.get_or_insert_with(Instant::now).elapsed();
        if elapsed >= QUIET_TIME {
            let figures = ["decisions", "conflicts", "pivots"].map(|name| {
                let count = statistics.get(name).map(|count| HumanCount(count as u64));
                count.map_or(String::new(), |count| format!("  {count} {name}"))
            });
            let ends = statistics.get("objective_lower").zip(statistics.get("objective_upper"));
            let interval = ends.map(|(lower, upper)| format!("  optimum in [{lower}, {upper}]"));
            let figures = figures.concat() + &interval.unwrap_or_default();
            let spinner = self.spinner.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(format!("{:.0} s{figures}", elapsed.as_secs_f64()));
            spinner.tick();
        }
    }

    fn clear(&mut self) {
        if let Some(spinner) = std::mem::take(self).spinner {
            spinner.finish_and_clear();
        }
    }
}

/// An output that clears the line before it writes.
struct Clearing<W> {
    output: W,
    line: Arc<Mutex<Line>>,
}

impl<W: Write> Write for Clearing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Ok(mut line) = self.line.lock() {
            line.clear();
        }
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Returns the output through which the solver's replies must go.
pub(crate) fn show_progress<W: Write>(solver: &mut Solver, output: W) -> impl Write + use<W> {
    let line = Arc::new(Mutex::new(Line::default()));
    let shared = Arc::clone(&line);
    solver.on_progress(move |statistics| {
        if let Ok(mut line) = shared.lock() {
            line.update(statistics);
        }
    });
    Clearing { output, line }
}
