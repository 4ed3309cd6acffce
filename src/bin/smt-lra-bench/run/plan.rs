//! The runs that a command asks for, and which of them earlier results already cover.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::LazyLock;
use std::time::SystemTime;

use super::measure::{Limits, Measurement};
use super::solver::Solver;
use crate::corpus::Benchmark;
use crate::error::Result;
use crate::objectives::{Objectives, Priority};
use crate::results::{Provenance, Record, Roster, Setting};
use crate::shard::Shard;
use crate::text;

/// The model's name where Linux tells it, or else the architecture.
static PROCESSOR: LazyLock<String> = LazyLock::new(|| {
    let about = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    text::one_line(model.map_or(std::env::consts::ARCH, |(_, name)| name))
});

pub struct Plan {
    pub solvers: Vec<Solver>,
    pub benchmarks: Vec<Benchmark>,
    pub seeds: Range<u64>,
    pub limits: Limits,
    pub shard: Option<Shard>,
}

pub struct Job<'a> {
    pub solver: &'a Solver,
    pub benchmark: &'a Benchmark,
    pub seed: u64,
}

impl Job<'_> {
    fn key(&self) -> (&str, &str, u64) {
        (&self.solver.name, &self.benchmark.name, self.seed)
    }
}

fn key(record: &Record) -> (&str, &str, u64) {
    (&record.solver, &record.file, record.seed)
}

impl Plan {
    /// File by file, so that solvers meet the same load and an interrupted run can be scored.
    /// Solvers take turns at going first, which costs a cold cache.
    fn jobs(&self) -> Vec<Job<'_>> {
        let mut jobs = Vec::new();
        for (position, benchmark) in self.benchmarks.iter().enumerate() {
            let (earlier, later) = self.solvers.split_at(position % self.solvers.len());
            for solver in later.iter().chain(earlier) {
                jobs.extend(self.seeds_of(solver).into_iter().map(|seed| Job {
                    solver,
                    benchmark,
                    seed,
                }));
            }
        }
        jobs
    }

    fn seeds_of(&self, solver: &Solver) -> Vec<u64> {
        match solver.fixed_seed() {
            Some(seed) => vec![seed],
            None if solver.takes_seed() => self.seeds.clone().collect(),
            None => vec![0],
        }
    }

    pub fn roster(&self) -> Roster {
        let seeds = self.solvers.iter().map(|solver| (solver.name.clone(), self.seeds_of(solver)));
        let files = self.benchmarks.iter().map(|file| file.name.clone());
        Roster { files: files.collect(), seeds: seeds.collect(), shard: self.shard }
    }

    /// Whether the run is one of this plan's.
    pub fn holds(&self, record: &Record) -> bool {
        let runs_it = |solver: &Solver| {
            solver.name == record.solver && self.seeds_of(solver).contains(&record.seed)
        };
        self.solvers.iter().any(runs_it)
            && self.benchmarks.iter().any(|file| file.name == record.file)
    }

    /// Splits the plan into the runs among `earlier` and the jobs still to do.
    pub fn resume(&self, mut earlier: Vec<Record>) -> (Vec<Record>, Vec<Job<'_>>) {
        let mut jobs = self.jobs();
        let planned: HashSet<_> = jobs.iter().map(Job::key).collect();
        earlier.retain(|record| planned.contains(&key(record)));
        let done: HashSet<_> = earlier.iter().map(key).collect();
        jobs.retain(|job| !done.contains(&job.key()));
        (earlier, jobs)
    }

    /// Refuses earlier results that would pass for runs of this plan without being comparable, and
    /// brings the expected answers of the others up to date.
    pub fn adopt(&self, earlier: &mut [Record]) -> Result<(), String> {
        let benchmarks: HashMap<&str, _> =
            self.benchmarks.iter().map(|file| (file.name.as_str(), file)).collect();
        for record in earlier {
            let (then, name) = (&record.setting, &record.solver);
            if then.limit != self.limits.cpu || then.memory_limit_mb != self.limits.memory_mb {
                return Err(format!(
                    "its runs had other limits ({}); pass those, --overwrite, or another --output",
                    then.limit_flags()
                ));
            }
            let solver = self.solvers.iter().find(|solver| solver.name == *name);
            if let Some(solver) = solver
                && *then != self.setting(solver)
            {
                let change = if then.command == solver.command {
                    "another build of the executable".to_owned()
                } else {
                    format!("another command ({})", then.command)
                };
                return Err(format!(
                    "its runs of {name} used {change}; pass --redo '{name}', --overwrite, or \
                     another --output"
                ));
            }
            // Format 1 has seed 0 for a command with its own --seed.
            record.seed = solver.and_then(Solver::fixed_seed).unwrap_or(record.seed);
            if let Some(file) = benchmarks.get(&*record.file) {
                if file.checksum != record.content {
                    return Err(format!(
                        "{} has changed since it was run; pass --overwrite or another --output",
                        file.name
                    ));
                }
                record.expected = file.expected.or(record.expected);
            }
        }
        Ok(())
    }

    pub fn record(&self, job: &Job, measured: Measurement) -> Result<Record> {
        let (outcome, note) = match measured.exceeded {
            Some(outcome) => (outcome, String::new()),
            None => measured.transcript.outcome(measured.status),
        };
        let objectives = match measured.transcript.objective_values() {
            Some(values) => {
                let priority = Priority::of_script(&text::read(&job.benchmark.path)?);
                Some(Objectives { priority, values })
            }
            None => None,
        };
        let (version, settings) = job.solver.description().clone();
        let date = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
        Ok(Record {
            solver: job.solver.name.clone(),
            file: job.benchmark.name.clone(),
            family: job.benchmark.family.clone(),
            content: job.benchmark.checksum.clone(),
            seed: job.seed,
            expected: job.benchmark.expected,
            answer: measured.transcript.answer,
            outcome,
            cpu: measured.usage.cpu,
            wall: measured.wall,
            memory_mb: measured.usage.memory_mb,
            setting: self.setting(job.solver),
            shard: self.shard,
            note,
            stats: measured.transcript.stats,
            answered_after: measured.answered_after,
            objectives,
            provenance: Provenance { version, settings, processor: PROCESSOR.clone(), date },
        })
    }

    fn setting(&self, solver: &Solver) -> Setting {
        Setting {
            limit: self.limits.cpu,
            memory_limit_mb: self.limits.memory_mb,
            command: solver.command.clone(),
            build: solver.build.clone(),
        }
    }
}
