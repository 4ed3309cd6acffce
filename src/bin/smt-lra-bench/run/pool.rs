//! Works through a list of runs on several threads, showing progress, until done or interrupted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::measure::measure;
use super::plan::{Job, Plan};
use crate::error::Result;
use crate::results::{Journal, Outcome, Record};
use crate::table::figure;

const BAR: &str = "{elapsed_precise} {wide_bar} {pos}/{len} runs, {msg}, about {eta} left";

/// A flag that Ctrl-C, a closed terminal or a batch system's SIGTERM raises.
pub fn stop_on_signals() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    // SAFETY: ignoring a signal runs no code. The call tells whether `nohup` had done so already.
    let under_nohup = unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) } == libc::SIG_IGN;
    let hangup = (!under_nohup).then_some(libc::SIGHUP);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGQUIT].into_iter().chain(hangup) {
        signal_hook::flag::register(signal, Arc::clone(&stop))
            .map_err(|cause| format!("cannot catch signals: {cause}"))?;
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
        let command = job.solver.command_line(&job.benchmark.path, job.seed);
        let measured = measure(command, self.plan.limits, self.stop)
            .map_err(|cause| format!("solver {}: cannot run it: {cause}", job.solver.name))?;
        Ok(measured.map(|measured| self.plan.record(job, measured)))
    }

    fn announce(&self, record: &Record, bar: &ProgressBar) {
        let failed = matches!(record.outcome, Outcome::Error | Outcome::Crash);
        if self.verbose || failed || record.is_wrong() {
            let (verdict, cpu, who) = (record.verdict(), figure(record.cpu), record.who());
            let line = format!("{verdict:<8} {cpu:>7} s  {who}  {}  {}", record.file, record.note);
            bar.suspend(|| eprintln!("{}", line.trim_end()));
        }
    }
}
