//! `compare`: one solver under every sensible combination of some flags, with a report.

mod grid;

use std::path::PathBuf;

use crate::error::Result;
use crate::exit::Exit;
use crate::run::{Experiment, Solver, Spec};
use crate::text::{self, tell};
use crate::{report, score, shapes};
use grid::Axis;

#[derive(clap::Args)]
#[command(mut_arg("inputs", |inputs| inputs.required(false).required_unless_present("generate")))]
#[command(after_help = "\
Examples, each of which varies one thing:
  smt-lra-bench compare --generate 24 --vary polarity=false,saved,pivot --timeout 3
  smt-lra-bench compare QF_LRA/sal --vary chrono --seeds 3 --solver yices=.peers/bin/yices-smt2
  smt-lra-bench compare QF_LRA/sal --base 'smt-lra --theory-check lazy' --vary pivots=0,2,4

The same command again resumes an interrupted comparison.")]
pub struct Args {
    /// A flag of the solver, without its dashes, and the values to try; repeat for more
    ///
    /// A flag without values is a switch, tried true and false. An empty value, as in
    /// pivots=,2, leaves the flag out.
    #[arg(long, value_name = "FLAG[=VALUE,...]", required = true)]
    vary: Vec<Axis>,

    /// The command that the varied flags are added to
    #[arg(long, value_name = "COMMAND", default_value = "smt-lra")]
    base: Spec,

    /// Another solver to run as it is; repeat for more
    #[arg(short, long = "solver", value_name = "[NAME=]COMMAND")]
    solvers: Vec<Spec>,

    /// The folder for the results and the report
    #[arg(short, long, value_name = "DIR", default_value = "comparison")]
    output: PathBuf,

    /// Run on N generated problems that need a search, written into the output folder
    #[arg(long, value_name = "N", conflicts_with_all = ["shard", "root"])]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    generate: Option<u16>,

    /// Print the name and command of each combination, and run nothing
    #[arg(long)]
    dry_run: bool,

    #[command(flatten)]
    page: report::Options,

    #[command(flatten)]
    experiment: Experiment,
}

pub fn main(args: &Args) -> Result<Exit> {
    let base = Solver::locate(&args.base)?;
    base.check_flags()?;
    let axes = args.vary.iter().map(|axis| axis.spelt_out(|flag| base.has_flag(flag)));
    let axes: Vec<Axis> = axes.collect::<Result<_>>()?;
    let variant = |flags: &[String]| base.variant(grid::name(flags), flags);
    let grid = grid::explore(&axes, |flags| variant(flags).refusal())?;
    for (flags, refusal) in &grid.skipped {
        tell!("Skipping {}: {refusal}", grid::name(flags));
    }

    let mut solvers: Vec<Solver> = grid.accepted.iter().map(|flags| variant(flags)).collect();
    for spec in &args.solvers {
        solvers.push(Solver::locate(spec)?);
    }
    if args.dry_run {
        let lines = solvers.iter().map(|solver| format!("{}\t{}\n", solver.name, solver.command));
        return text::print(&lines.collect::<String>()).map(|()| Exit::Success);
    }
    let names: Vec<String> = solvers.iter().map(|solver| solver.name.clone()).collect();
    args.page.check(&names)?;
    tell!("Comparing {}.", names.join(", "));

    let mut experiment = args.experiment.clone();
    if let Some(count) = args.generate {
        experiment
            .corpus
            .inputs
            .extend(shapes::write_puzzles(count, &args.output.join("problems"))?);
    }
    let results = args.output.join(experiment.results_name());
    let Some(matrix) = experiment.conduct(solvers, &results)? else {
        return Ok(Exit::Interrupted);
    };
    if experiment.corpus.shard.is_some() {
        tell!("When all shards are done: smt-lra-bench report {}", args.output.display());
    } else {
        report::write(&matrix, &experiment.view, &args.page, &[], &args.output)?;
    }
    score::summarize(&matrix, &experiment.view)
}
