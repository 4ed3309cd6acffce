//! Runs solvers side by side, as processes, and reports on the results.
//!
//! A subcommand is a module with an `Args` struct and a `main` function, named once in
//! [`Command`] and once in [`main`].

// These macros panic once the reader of a pipe has gone: `text` has ones that do not.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod compare;
mod corpus;
mod disguise;
mod error;
mod exit;
mod extract;
mod generate;
mod objectives;
mod report;
mod results;
mod run;
mod score;
mod settings;
mod shapes;
mod shard;
mod table;
mod text;
mod tokens;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Runs SMT solvers side by side and reports on the results.
#[derive(Parser)]
#[command(name = "smt-lra-bench", version, after_help = exit::STATUSES)]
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
    /// Write everyday problems on which a solver can fall off a cliff, at any size
    Shapes(shapes::Args),
    /// Write benchmarks again inside a scope, under an assumption, or with named assertions
    Disguise(disguise::Args),
    /// Write the hardest conjunctions that the theory meets in a file as SMT-LIB
    Extract(extract::Args),
}

fn main() -> ExitCode {
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    let exit = match Cli::parse().command {
        Command::Run(args) => run::main(&args),
        Command::Compare(args) => compare::main(&args),
        Command::Report(args) => report::main(&args),
        Command::Generate(args) => generate::main(&args),
        Command::Shapes(args) => shapes::main(&args),
        Command::Disguise(args) => disguise::main(&args),
        Command::Extract(args) => extract::main(&args),
    };
    match exit {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            text::tell!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
