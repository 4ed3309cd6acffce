//! Works through a list of runs on several threads, showing progress, until done or interrupted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::measure::measure;
use super::plan::{Job, Plan};
use super::unpacked::Unpacked;
use crate::error::{Error, Locate, Result};
use crate::results::{Journal, Outcome, Record};
use crate::table::figure;
use crate::text::tell;

const BAR: &str = "{elapsed_precise} {wide_bar} {pos}/{len} runs, {msg}, about {eta} left";

/// A batch system signals a job's processes one after another. This is how long a solver that was
/// signalled waits for the same signal to reach this tool, before it counts as crashed.
const SIGNAL_LAG: Duration = Duration::from_secs(2);

/// A flag that Ctrl-C, a closed terminal or a batch system's SIGTERM raises.
pub fn stop_on_signals() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    // SAFETY: ignoring a signal runs no code. The call tells whether `nohup` had done so already.
    let under_nohup = unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) } == libc::SIG_IGN;
    let hangup = (!under_nohup).then_some(libc::SIGHUP);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGQUIT].into_iter().chain(hangup) {
        signal_hook::flag::register(signal, Arc::clone(&stop))
            .map_err(|cause| Error::System { action: "catch signals", cause })?;
    }
    Ok(stop)
}

pub struct Pool<'a> {
    pub plan: &'a Plan,
    pub threads: usize,
    pub verbose: bool,
    pub stop: &'a AtomicBool,
}

impl Pool<'_> {
    /// Adds each finished run to the journal at once, and returns them all.
    pub fn run(&self, jobs: &[Job], journal: &mut Journal) -> Result<Vec<Record>> {
        let style = ProgressStyle::with_template(BAR).expect("the template is valid");
        let bar = ProgressBar::new(jobs.len() as u64).with_style(style).with_message("0 solved");
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_secs(1));
        }
        let next = AtomicUsize::new(0);
        let records = std::thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for _ in 0..self.threads.min(jobs.len()) {
                let (sender, next) = (sender.clone(), &next);
                scope.spawn(move || {
                    while !self.stop.load(Ordering::Relaxed)
                        && let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed))
                        && let Some(result) = self.run_one(job).transpose()
                        && sender.send(result).is_ok()
                    {}
                });
            }
            drop(sender);
            let mut solved = 0;
            let keep = |result: Result<Record>| {
                let record = result?;
                journal.append(&record)?;
                solved += usize::from(record.is_solved());
                self.announce(&record, &bar);
                bar.set_message(format!("{solved} solved"));
                bar.inc(1);
                Ok(record)
            };
            let records: Result<Vec<Record>> = finished.iter().map(keep).collect();
            records.inspect_err(|_| self.stop.store(true, Ordering::Relaxed))
        });
        bar.finish_and_clear();
        records
    }

    fn run_one(&self, job: &Job) -> Result<Option<Record>> {
        let input = Unpacked::of(&job.benchmark.path).in_file(&job.benchmark.path)?;
        let command = job.solver.command_line(&input.path, job.seed);
        log::debug!("starting {command:?}");
        let measured =
            measure(command, self.plan.limits, self.stop).map_err(|cause| Error::Solver {
                name: job.solver.name.clone(),
                cause: format!("cannot run it: {cause}"),
            })?;
        let record = measured.map(|measured| self.plan.record(job, measured)).transpose()?;
        Ok(record.filter(|record| !(record.was_terminated() && self.stops_soon())))
    }

    fn stops_soon(&self) -> bool {
        let start = Instant::now();
        while !self.stop.load(Ordering::Relaxed) && start.elapsed() < SIGNAL_LAG {
            std::thread::sleep(SIGNAL_LAG / 100);
        }
        self.stop.load(Ordering::Relaxed)
    }

    fn announce(&self, record: &Record, bar: &ProgressBar) {
        let failed = matches!(record.outcome, Outcome::Error | Outcome::Crash);
        if self.verbose || failed || record.is_wrong() {
            let (verdict, cpu, who) = (record.verdict(), figure(record.cpu), record.who());
            let line = format!("{verdict:<8} {cpu:>7} s  {who}  {}  {}", record.file, record.note);
            bar.suspend(|| tell!("{}", line.trim_end()));
        }
    }
}
