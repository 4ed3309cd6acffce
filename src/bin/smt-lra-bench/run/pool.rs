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

/// A batch system signals a job's processes one after another, and a solver that is signalled first
/// seems to crash or to give up. A run that fails this shortly before the stop is taken back.
const SIGNAL_LAG: Duration = Duration::from_secs(2);

/// How long the tool waits for a signal of its own when one of its last runs has failed with no
/// sign of one. Every command that ends with an `unknown` takes this much longer.
const SHORT_LAG: Duration = Duration::from_millis(500);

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
                Ok((record, Instant::now()))
            };
            let records: Result<Vec<_>> = finished.iter().map(keep).collect();
            records.inspect_err(|_| self.stop.store(true, Ordering::Relaxed))
        });
        bar.finish_and_clear();
        self.without_casualties(records?, journal)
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
        measured.map(|measured| self.plan.record(job, measured)).transpose()
    }

    /// Leaves out the runs that the signal which stops this tool may have ended.
    fn without_casualties(
        &self,
        runs: Vec<(Record, Instant)>,
        journal: &mut Journal,
    ) -> Result<Vec<Record>> {
        let failed = |record: &Record| {
            matches!(record.outcome, Outcome::Unknown | Outcome::Error | Outcome::Crash)
        };
        let due = runs.iter().filter(|(record, _)| failed(record)).map(|(record, ended)| {
            *ended + if record.was_terminated() { SIGNAL_LAG } else { SHORT_LAG }
        });
        let due = due.max();
        while !self.stop.load(Ordering::Relaxed) && due.is_some_and(|due| Instant::now() < due) {
            std::thread::sleep(SHORT_LAG / 50);
        }
        let (stopped, now) = (self.stop.load(Ordering::Relaxed), Instant::now());
        let (casualties, kept): (Vec<_>, Vec<_>) = (runs.into_iter())
            .partition(|(record, ended)| stopped && failed(record) && now - *ended < SIGNAL_LAG);
        if !casualties.is_empty() {
            journal.take_back(casualties.iter().map(|(record, _)| record))?;
        }
        Ok(kept.into_iter().map(|(record, _)| record).collect())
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
