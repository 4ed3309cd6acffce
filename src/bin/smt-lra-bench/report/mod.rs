//! `report`: results files as one self-contained HTML page, with each plot also as an SVG file
//! and each table as LaTeX and CSV.

mod cactus;
mod canvas;
mod competition;
mod export;
mod forest;
mod html;
mod page;
mod portfolio;
mod scatter;
mod statistics;

use std::path::{Path, PathBuf};

use crate::error::{Error, Locate, Result};
use crate::exit::Exit;
use crate::results;
use crate::score::{self, Matrix, View};
use crate::text::tell;

/// Up to this many solvers, every pair gets a scatter plot. Beyond it, each meets the baseline.
const ALL_PAIRS_UP_TO: usize = 4;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  smt-lra-bench report results-*.csv --baseline yices --output report")]
pub struct Args {
    /// Results files, or folders of them; several are merged
    #[arg(required = true, value_name = "CSV")]
    results: Vec<PathBuf>,

    /// The folder for index.html, the SVG files, and tables/ with LaTeX and CSV files
    #[arg(short, long, value_name = "DIR", default_value = "report")]
    output: PathBuf,

    /// Report on this solver; repeat for more, in the order wanted [default: all]
    #[arg(short, long = "solver", value_name = "NAME")]
    solvers: Vec<String>,

    /// Pass over damaged rows with a warning
    #[arg(long)]
    skip_damaged: bool,

    #[command(flatten)]
    page: Options,

    #[command(flatten)]
    view: View,
}

/// The flags of every subcommand that writes a report.
#[derive(clap::Args)]
pub struct Options {
    /// The heading of the page
    #[arg(long, value_name = "TEXT", default_value = "Solver comparison")]
    title: String,

    /// A scatter plot of these solvers; repeat for more [default: all pairs of up to four solvers,
    /// else each against the baseline]
    #[arg(long = "pair", num_args = 2, value_names = ["X", "Y"])]
    pairs: Vec<String>,
}

impl Options {
    pub fn check(&self, solvers: &[String]) -> Result<()> {
        self.pairs(solvers, 0).map(drop)
    }

    fn pairs(&self, solvers: &[String], baseline: usize) -> Result<Vec<[usize; 2]>> {
        let find = |name| score::find_solver(solvers, name);
        if !self.pairs.is_empty() {
            return self
                .pairs
                .chunks(2)
                .map(|pair| Ok([find(&pair[0])?, find(&pair[1])?]))
                .collect();
        }
        let others = || (0..solvers.len()).filter(|&solver| solver != baseline);
        let mut pairs: Vec<_> = others().map(|y| [baseline, y]).collect();
        if solvers.len() <= ALL_PAIRS_UP_TO {
            pairs.extend(
                others().flat_map(|x| others().filter(move |&y| x < y).map(move |y| [x, y])),
            );
        }
        Ok(pairs)
    }
}

pub fn main(args: &Args) -> Result<Exit> {
    let mut merged = results::merge(&args.results, args.skip_damaged)?;
    let mut solvers = distinct(merged.records.iter().map(|record| &record.solver));
    if !args.solvers.is_empty() {
        for name in &args.solvers {
            score::find_solver(&solvers, name)?;
        }
        solvers = distinct(args.solvers.iter());
        merged.records.retain(|record| solvers.contains(&record.solver));
    }
    let unfinished = merged.unfinished_files(&args.solvers);
    for warning in &merged.warnings {
        tell!("warning: {warning}");
    }
    let matrix = Matrix::new(merged.records, solvers, &unfinished);
    write(&matrix, &args.view, &args.page, &merged.warnings, &args.output)?;
    score::summarize(&matrix, &args.view)
}

fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|&name| seen.insert(name)).cloned().collect()
}

pub fn write(
    matrix: &Matrix,
    view: &View,
    options: &Options,
    warnings: &[String],
    folder: &Path,
) -> Result<()> {
    match (matrix.files.len(), matrix.incomplete) {
        (0, 0) => return Err(Error::Request("the results hold no runs".to_owned())),
        (0, _) => {
            let cause = "no file was run by every solver; choose some with --solver";
            return Err(Error::Request(cause.to_owned()));
        }
        _ => {}
    }
    let baseline = view.baseline(&matrix.solvers)?;
    let pairs = options.pairs(&matrix.solvers, baseline)?;
    let document = page::compose(matrix, baseline, &pairs, &options.title, warnings);
    let tables = folder.join(html::TABLES);
    std::fs::create_dir_all(&tables).in_file(&tables)?;
    for (name, content) in document.into_files() {
        let path = folder.join(name);
        std::fs::write(&path, content).in_file(&path)?;
    }
    tell!("The report is {}.", folder.join(html::PAGE).display());
    Ok(())
}
