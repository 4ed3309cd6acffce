//! Turns runs into scores, and prints the summary that ends a command.

pub mod bootstrap;
pub mod caveats;
mod findings;
mod matrix;
pub mod tables;

use crate::error::{Error, Result};
use crate::exit::Exit;
use crate::text::{self, tell};
pub use matrix::{Cell, File, Matrix, PENALTY, SHIFT, Score};

/// The summary lists this many findings of a kind. The results file has them all.
const FINDINGS_SHOWN: usize = 20;

/// What the summary shows.
#[derive(Clone, clap::Args)]
pub struct View {
    /// The solver that ratios refer to [default: the first]
    #[arg(short, long, value_name = "NAME")]
    baseline: Option<String>,

    /// Also print each solver's time and optimum on each file
    #[arg(long)]
    by_file: bool,
}

impl View {
    pub fn baseline(&self, solvers: &[String]) -> Result<usize> {
        self.baseline.as_ref().map_or(Ok(0), |name| find_solver(solvers, name))
    }
}

pub fn find_solver(solvers: &[String], name: &str) -> Result<usize> {
    let position = solvers.iter().position(|solver| solver == name);
    position.ok_or_else(|| {
        Error::Request(format!("no solver is named {name}; there are: {}", solvers.join(", ")))
    })
}

/// Prints the scores on standard output, then the findings on standard error.
pub fn summarize(matrix: &Matrix, view: &View) -> Result<Exit> {
    let baseline = view.baseline(&matrix.solvers)?;
    let mut summary = String::new();
    if view.by_file {
        summary += &format!("{}\n", tables::by_file(matrix));
        summary.extend(tables::optima(matrix).map(|table| format!("{table}\n")));
    }
    let families = matrix.families();
    if families.len() > 1 {
        summary += &format!("{}\n", tables::by_group(matrix, baseline, "family", families));
    }
    if !matrix.files.is_empty() {
        summary += &format!(
            "Total of {} at {} CPU seconds, with ratios to {}:\n{}",
            text::count(matrix.files.len(), "file"),
            matrix.limit(),
            matrix.solvers[baseline],
            tables::totals(matrix, baseline)
        );
    }
    let comparisons = bootstrap::compare(matrix, baseline);
    if !comparisons.is_empty() {
        summary += &format!("\n{}", tables::intervals(matrix, &comparisons));
    }
    text::print(&summary)?;

    for caveat in caveats::all(matrix) {
        tell!("warning: {caveat}");
    }
    for (title, lines) in matrix.findings.by_kind() {
        tell!("\n{title} ({}):", lines.len());
        for line in lines.iter().take(FINDINGS_SHOWN) {
            tell!("  {line}");
        }
        if lines.len() > FINDINGS_SHOWN {
            tell!("  and {} more", lines.len() - FINDINGS_SHOWN);
        }
    }
    Ok(matrix.findings.exit())
}
