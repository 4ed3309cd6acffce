//! An experiment from start to end: its flags, the runs that an earlier command has done, and the rest.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use super::measure::Limits;
use super::plan::Plan;
use super::pool::{self, Pool};
use super::solver::Solver;
use crate::corpus;
use crate::error::{Error, Locate, Result};
use crate::results::{Journal, Record};
use crate::score::{self, Matrix};
use crate::text::{self, tell};

/// The default backstop is this multiple of the CPU limit plus as many seconds: larger tolerates a
/// busier machine, and waits longer for a solver that hangs.
const WALL_FACTOR: f64 = 10.0;

/// The flags of every subcommand that runs solvers on benchmarks.
#[derive(Clone, clap::Args)]
pub struct Experiment {
    /// The limit on each run, in CPU seconds
    #[arg(short, long, value_name = "SECONDS", default_value_t = 10.0, value_parser = positive)]
    timeout: f64,

    /// The backstop on each run, in wall-clock seconds [default: 10 × (timeout + 1)]
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    wall_timeout: Option<f64>,

    /// The limit on each run's resident memory
    #[arg(long, value_name = "MB", value_parser = positive)]
    memory_limit: Option<f64>,

    /// How many runs go on at once
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,

    /// Run each solver that takes a seed with N seeds, and score the mean
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    seeds: u16,

    /// The first of the consecutive seeds
    #[arg(long, value_name = "SEED", default_value_t = 0)]
    first_seed: u32,

    /// Forget this solver's earlier runs and keep the others', as after a rebuild
    #[arg(long, value_name = "NAME")]
    redo: Vec<String>,

    /// Forget all earlier runs instead of resuming
    #[arg(long)]
    overwrite: bool,

    /// Drop damaged rows from the results file, and do their runs again
    #[arg(long)]
    skip_damaged: bool,

    /// Print a line for each finished run
    #[arg(short, long)]
    verbose: bool,

    #[command(flatten)]
    pub view: score::View,

    #[command(flatten)]
    pub corpus: corpus::Args,
}

fn positive(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (1e-6..1e9).contains(number));
    number.ok_or_else(|| "expected a positive number".to_owned())
}

impl Experiment {
    pub fn results_name(&self) -> PathBuf {
        match self.corpus.shard {
            Some(shard) => format!("results-{}-of-{}.csv", shard.index, shard.count).into(),
            None => "results.csv".into(),
        }
    }

    /// Does the runs that `output` lacks. Returns `None` if interrupted.
    pub fn conduct(&self, solvers: Vec<Solver>, output: &Path) -> Result<Option<Matrix>> {
        let names: Vec<String> = solvers.iter().map(|solver| solver.name.clone()).collect();
        self.check_names(&names)?;
        let plan = self.plan(solvers)?;
        let mut journal = Journal::open(output)?;
        let earlier = self.earlier_runs(&plan, &journal, output)?;
        journal.start_from(&earlier)?;
        plan.roster().write_beside(output)?;

        let (mut records, jobs) = plan.resume(earlier);
        let total = records.len() + jobs.len();
        if !records.is_empty() {
            let done = records.len();
            tell!("Resuming: {} holds {done} of the {total} runs.", output.display());
        }
        let stop = pool::stop_on_signals()?;
        let threads = self.jobs.into();
        let pool = Pool { plan: &plan, threads, verbose: self.verbose, stop: &stop };
        records.extend(pool.run(&jobs, &mut journal)?);
        if stop.load(Ordering::Relaxed) && records.len() < total {
            let done = records.len();
            tell!("Interrupted after {done} of {total} runs. The same command resumes.");
            return Ok(None);
        }
        tell!("{} in {}.", text::count(records.len(), "run"), output.display());
        Ok(Some(Matrix::new(records, names, &HashSet::new())))
    }

    fn check_names(&self, names: &[String]) -> Result<()> {
        for (position, name) in names.iter().enumerate() {
            if names[..position].contains(name) {
                let cause = format!("two solvers are named {name}; write --solver NAME=COMMAND");
                return Err(Error::Request(cause));
            }
        }
        for name in &self.redo {
            score::find_solver(names, name)?;
        }
        self.view.baseline(names).map(drop)
    }

    fn plan(&self, solvers: Vec<Solver>) -> Result<Plan> {
        for solver in solvers.iter().filter(|solver| self.seeds > 1 && !solver.takes_seed()) {
            let cause =
                if solver.fixed_seed().is_some() { "fixes the seed" } else { "has no {seed}" };
            tell!("{} runs once on each file: its command {cause}.", solver.name);
        }
        let first_seed = u64::from(self.first_seed);
        Ok(Plan {
            solvers,
            benchmarks: corpus::load(&self.corpus)?,
            seeds: first_seed..first_seed + u64::from(self.seeds),
            limits: Limits {
                cpu: self.timeout,
                wall: self.wall_timeout.unwrap_or(WALL_FACTOR * (self.timeout + 1.0)),
                memory_mb: self.memory_limit,
            },
            shard: self.corpus.shard,
        })
    }

    fn earlier_runs(&self, plan: &Plan, journal: &Journal, output: &Path) -> Result<Vec<Record>> {
        if self.overwrite {
            return Ok(Vec::new());
        }
        let mut earlier = journal.records(self.skip_damaged)?;
        earlier.retain(|record| !self.redo.contains(&record.solver));
        plan.adopt(&mut earlier).in_file(output)?;
        let before = earlier.len();
        earlier.retain(|record| !(record.was_terminated() && plan.holds(record)));
        if earlier.len() < before {
            let runs = text::count(before - earlier.len(), "run");
            tell!("Doing {runs} again that a signal from outside ended.");
        }
        Ok(earlier)
    }
}
