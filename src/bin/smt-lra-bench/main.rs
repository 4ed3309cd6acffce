//! Runs solvers side by side, as processes, and reports on the results.
//!
//! A subcommand is a module with an `Args` struct and a `main` function, named once in
//! [`Command`] and once in [`main`].

mod compare;
mod corpus;
mod error;
mod extract;
mod generate;
mod report;
mod results;
mod run;
mod score;
mod table;
mod text;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Runs SMT solvers side by side and reports on the results.
#[derive(Parser)]
#[command(name = "smt-lra-bench", version, after_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run solvers on benchmarks, record each run in a CSV file, and print scores
    Run(run::Args),
    /// Run smt-lra under every sensible combination of some flags, and write a report
    Compare(compare::Args),
    /// Turn results files into an HTML page with plots
    Report(report::Args),
    /// Write seeded random systems of linear constraints as SMT-LIB
    Generate(generate::Args),
    /// Write the hardest conjunctions that the theory meets in a file as SMT-LIB
    Extract(extract::Args),
}

const EXIT_STATUSES: &str = "\
Exit status:
  0    all is well; timeouts and `unknown` are no failure
  1    the tool could not do its work
  2    wrong usage
  3    a wrong answer, or two runs disagree
  4    a solver crashed or reported an error
  130  interrupted";

/// How a subcommand that did its work ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    Unsound = 3,
    SolverFailed = 4,
    Interrupted = 130,
}

fn main() -> ExitCode {
    let exit = match Cli::parse().command {
        Command::Run(args) => run::main(&args),
        Command::Compare(args) => compare::main(&args),
        Command::Report(args) => report::main(&args),
        Command::Generate(args) => generate::main(&args),
        Command::Extract(args) => extract::main(&args),
    };
    match exit {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
