//! `run`: solvers side by side on benchmarks, recorded as they finish, and scored.

mod experiment;
mod group;
mod measure;
mod plan;
mod pool;
mod solver;
mod spec;
mod transcript;
mod unpacked;

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::exit::Exit;
use crate::score;
pub use experiment::Experiment;
pub use solver::Solver;
pub use spec::Spec;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  smt-lra-bench run QF_LRA/sal --timeout 10 --jobs 2 --baseline yices \\
      --solver smt-lra --solver yices=.peers/bin/yices-smt2

The same command again resumes an interrupted run.")]
pub struct Args {
    /// A solver; repeat for more [default: the smt-lra beside this tool]
    ///
    /// The file's path replaces {file} in the command, or else comes last. The seed replaces {seed}.
    /// A program whose name starts with smt-lra is given --stats=json and --seed.
    #[arg(short, long = "solver", value_name = "[NAME=]COMMAND")]
    solvers: Vec<Spec>,

    /// The results file, or a folder/ for it [default: results.csv, or results-I-of-N.csv for a shard]
    #[arg(short, long, value_name = "CSV")]
    output: Option<PathBuf>,

    #[command(flatten)]
    experiment: Experiment,
}

pub fn main(args: &Args) -> Result<Exit> {
    let specs = if args.solvers.is_empty() { &[Spec::ours()] } else { args.solvers.as_slice() };
    let solvers = specs.iter().map(Solver::locate).collect::<Result<_>>()?;
    let names_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with('/');
    let output = match &args.output {
        Some(folder) if names_folder(folder) => folder.join(args.experiment.results_name()),
        Some(file) => file.clone(),
        None => args.experiment.results_name(),
    };
    match args.experiment.conduct(solvers, &output)? {
        Some(matrix) => score::summarize(&matrix, &args.experiment.view),
        None => Ok(Exit::Interrupted),
    }
}
