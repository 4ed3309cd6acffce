//! `shapes`: everyday problems on which a solver can fall off a cliff, and puzzles that need a search.
//!
//! Invariant: a script depends on its shape, size and seed alone, on every platform, and a stated
//! status holds at every size and seed. A change to what a shape writes needs a new [`VERSION`].

mod chains;
mod choices;
mod dense;
mod puzzles;
mod queries;
mod script;

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use fastrand::Rng;

use crate::error::{Error, Locate, Result};
use crate::exit::Exit;
use crate::text::{self, tell};
use script::Script;

const VERSION: u32 = 1;

/// Fewer queens have no solution, and shorter chains are no chains.
const SMALLEST: usize = 4;

/// Beyond this the largest scripts take gigabytes.
const LARGEST_SCALE: f64 = 100.0;

struct Shape {
    name: &'static str,
    /// At scale 1.
    size: usize,
    /// Of the first check.
    status: &'static str,
    write: fn(&mut Script, usize, &mut Rng),
}

const fn shape(
    name: &'static str,
    size: usize,
    status: &'static str,
    write: fn(&mut Script, usize, &mut Rng),
) -> Shape {
    Shape { name, size, status, write }
}

static EVERYDAY: [Shape; 14] = [
    shape("growth-chain", 3000, "sat", chains::growth),
    shape("doubling-in-scope", 5000, "sat", chains::doubling_in_scope),
    shape("savings-plan", 1200, "sat", chains::savings_plan),
    shape("slack-chain", 50_000, "sat", chains::slack),
    shape("named-precedences", 40_000, "sat", chains::named_precedences),
    shape("small-queries", 20_000, "sat", queries::small_checks),
    shape("value-of-each-definition", 4000, "sat", queries::value_of_each_definition),
    shape("state-table", 150, "sat", choices::state_table),
    shape("queens", 40, "sat", choices::queens),
    shape("wide-distinct", 5000, "sat", choices::wide_distinct),
    shape("ite-knapsack", 40, "unsat", choices::ite_knapsack),
    shape("tables-in-scope", 12, "unsat", choices::tables_in_scope),
    shape("markov-chain", 385, "sat", dense::markov_chain),
    shape("tall-dense-program", 10_000, "sat", dense::tall_program),
];

static PUZZLES: [Shape; 2] = [
    shape("random-clauses", 90, "unknown", puzzles::random_clauses),
    shape("packing", 13, "unknown", puzzles::packing),
];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  smt-lra-bench shapes --output shapes && smt-lra-bench run shapes
  smt-lra-bench shapes queens --scale 0.2 | smt-lra --model")]
pub struct Args {
    /// The shapes to write [default: all but random-clauses and packing]
    #[arg(value_name = "SHAPE", required_unless_present = "output")]
    #[arg(value_parser = PossibleValuesParser::new(all().map(|shape| shape.name)))]
    names: Vec<String>,

    /// Multiply each shape's usual size by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = scale)]
    scale: f64,

    /// The seed of the random numbers in a shape
    #[arg(long, default_value_t = 0)]
    seed: u64,

    /// The folder to write SHAPE.smt2 into [default: standard output, for one shape]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

fn all() -> impl Iterator<Item = &'static Shape> {
    EVERYDAY.iter().chain(&PUZZLES)
}

fn scale(text: &str) -> Result<f64, String> {
    let factor = text.parse().ok().filter(|&factor| factor > 0.0 && factor <= LARGEST_SCALE);
    factor.ok_or_else(|| format!("expected a number above 0 and at most {LARGEST_SCALE}"))
}

pub fn main(args: &Args) -> Result<Exit> {
    let chosen: Vec<&Shape> = match args.names.as_slice() {
        [] => EVERYDAY.iter().collect(),
        names => all().filter(|shape| names.iter().any(|name| name == shape.name)).collect(),
    };
    match (&args.output, chosen.as_slice()) {
        (None, [shape]) => text::print(&shape.script(args.scale, args.seed))?,
        (None, _) => return Err(Error::Request("several shapes need an --output folder".into())),
        (Some(folder), _) => {
            for shape in &chosen {
                save(folder, shape.name, &shape.script(args.scale, args.seed))?;
            }
            tell!("Wrote {} in {}.", text::count(chosen.len(), "file"), folder.display());
        }
    }
    Ok(Exit::Success)
}

/// Writes `count` puzzles, each kind in turn and in a folder of its own, and returns their paths.
pub fn write_puzzles(count: u16, folder: &Path) -> Result<Vec<PathBuf>> {
    let puzzles = (0..).flat_map(|seed| PUZZLES.iter().map(move |shape| (shape, seed)));
    (puzzles.take(count.into()))
        .map(|(shape, seed)| {
            save(&folder.join(shape.name), &format!("seed-{seed:03}"), &shape.script(1.0, seed))
        })
        .collect()
}

fn save(folder: &Path, stem: &str, script: &str) -> Result<PathBuf> {
    std::fs::create_dir_all(folder).in_file(folder)?;
    let path = folder.join(format!("{stem}.smt2"));
    std::fs::write(&path, script).in_file(&path)?;
    Ok(path)
}

impl Shape {
    fn script(&self, scale: f64, seed: u64) -> String {
        let Self { name, status, .. } = self;
        let size = ((self.size as f64 * scale).round() as usize).max(SMALLEST);
        let mut script = Script::default();
        (self.write)(&mut script, size, &mut Rng::with_seed(seed));
        script.finish(&format!(
            "(set-logic QF_LRA)\n\
             (set-info :source |Size {size}, generator version {VERSION}:\n\
             smt-lra-bench shapes {name} --scale {scale} --seed {seed}|)\n\
             (set-info :status {status})\n"
        ))
    }
}
