//! `generate`: seeded random conjunctions of linear constraints, in the manner of Korovin and
//! Voronkov's GoRRiLA.

mod parameters;
mod system;

use std::path::PathBuf;

use clap::error::ErrorKind;

use crate::error::{Locate, Result};
use crate::exit::Exit;
use crate::text::{self, tell};
use parameters::Parameters;

#[derive(clap::Args)]
#[command(after_help = "\
A RANGE is a number, or LOW..HIGH with both ends included.

Examples:
  smt-lra-bench generate --variables 60 --constraints 100 | smt-lra
  smt-lra-bench generate --variables 13..22 --count 400 --output random")]
pub struct Args {
    /// The seed of the first system; the others take the following ones
    #[arg(long, default_value_t = 0)]
    seed: u32,

    /// Write this many systems into the --output folder
    #[arg(long, value_name = "N", requires = "output")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,

    /// The file to write, or the folder with --count [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    #[command(flatten)]
    parameters: Parameters,
}

pub fn main(args: &Args) -> Result<Exit> {
    if let Err(cause) = args.parameters.check() {
        clap::Error::raw(ErrorKind::ValueValidation, cause + "\n").exit();
    }
    let first = u64::from(args.seed);
    let script = |seed| system::script(&args.parameters, seed);
    match (&args.output, args.count) {
        (None, _) => text::print(&script(first))?,
        (Some(file), None) => std::fs::write(file, script(first)).in_file(file)?,
        (Some(folder), Some(count)) => {
            std::fs::create_dir_all(folder).in_file(folder)?;
            for seed in first..first + u64::from(count) {
                let file = folder.join(format!("random-{seed:05}.smt2"));
                std::fs::write(&file, script(seed)).in_file(&file)?;
            }
            tell!("Wrote {} in {}.", text::count(count as usize, "file"), folder.display());
        }
    }
    Ok(Exit::Success)
}
