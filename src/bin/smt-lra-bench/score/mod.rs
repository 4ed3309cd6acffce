//! Turns runs into scores, and prints the summary that ends a command.

mod findings;
mod matrix;
pub mod tables;

use crate::error::Result;
use crate::{Exit, text};
pub use matrix::Matrix;

/// The summary lists this many findings of a kind. The results file has them all.
const FINDINGS_SHOWN: usize = 20;

/// What the summary shows.
#[derive(clap::Args)]
pub struct View {
    /// The solver that ratios refer to [default: the first]
    #[arg(short, long, value_name = "NAME")]
    baseline: Option<String>,

    /// Also print each solver's time on each file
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
    position.ok_or_else(|| format!("no solver is named {name}; there are: {}", solvers.join(", ")))
}

/// Prints the scores on standard output, then the findings on standard error.
pub fn summarize(matrix: &Matrix, view: &View) -> Result<Exit> {
    let baseline = view.baseline(&matrix.solvers)?;
    let mut summary = String::new();
    if view.by_file {
        summary += &format!("{}\n", tables::by_file(matrix));
    }
    let families = matrix.families();
    if families.len() > 1 {
        summary += &format!("{}\n", tables::by_group(matrix, baseline, "family", families));
    }
    if let Some(file) = matrix.files.first() {
        summary += &format!(
            "Total of {} at {} CPU seconds, with ratios to {}:\n{}",
            text::count(matrix.files.len(), "file"),
            file.cells[0].runs[0].setting.limit,
            matrix.solvers[baseline],
            tables::totals(matrix, baseline)
        );
    }
    text::print(&summary)?;

    if matrix.incomplete > 0 {
        let files = text::count(matrix.incomplete, "file");
        eprintln!("warning: scores leave out {files} that not every solver has run");
    }
    for (title, lines) in matrix.findings.by_kind() {
        eprintln!("\n{title} ({}):", lines.len());
        for line in lines.iter().take(FINDINGS_SHOWN) {
            eprintln!("  {line}");
        }
        if lines.len() > FINDINGS_SHOWN {
            eprintln!("  and {} more", lines.len() - FINDINGS_SHOWN);
        }
    }
    Ok(matrix.findings.exit())
}
