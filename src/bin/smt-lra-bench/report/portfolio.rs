//! The solvers taken together: the virtual best solver, and what each one adds to it.

use crate::score::{Cell, File, Matrix, Score, tables};
use crate::table::{Table, ratio};

pub const VIRTUAL_BEST: &str = "virtual best";

/// The runs of the solver that does best on the file, leaving one out if asked.
pub fn best(file: &File, without: Option<usize>) -> Option<&Cell> {
    let cells = file.cells.iter().enumerate().filter(|&(solver, _)| Some(solver) != without);
    cells.map(|(_, cell)| cell).min_by(|a, b| a.score.par2.total_cmp(&b.score.par2))
}

fn best_score(matrix: &Matrix, without: Option<usize>) -> Score {
    matrix.files.iter().filter_map(|file| best(file, without)).map(|cell| cell.score).sum()
}

/// The files that this solver solves with some seed, and no other with any.
pub fn solved_only_by(matrix: &Matrix, solver: usize) -> Vec<String> {
    let only = |file: &&File| {
        let mut cells = file.cells.iter().enumerate();
        cells.all(|(other, cell)| (cell.score.solved > 0.0) == (other == solver))
    };
    matrix.files.iter().filter(only).map(|file| file.name.clone()).collect()
}

pub fn virtual_best(matrix: &Matrix, baseline: usize) -> Table {
    let mut table = Table::new(&["solver"], &tables::SCORES);
    let mut row = vec![VIRTUAL_BEST.to_owned()];
    row.extend(tables::scores(best_score(matrix, None), Score::of(&matrix.all(), baseline)));
    table.rows.push(row);
    table
}

pub fn contributions(matrix: &Matrix) -> Table {
    let figures = ["fastest on", "solved uniquely", "PAR-2 of the virtual best without it"];
    let mut table = Table::new(&["solver"], &figures);
    let together = best_score(matrix, None).par2;
    for (solver, name) in matrix.solvers.iter().enumerate() {
        let fastest = matrix.files.iter().filter(|file| {
            let own = file.cells[solver].score;
            own.solved > 0.0 && file.cells.iter().all(|cell| own.par2 <= cell.score.par2)
        });
        table.rows.push(vec![
            name.clone(),
            fastest.count().to_string(),
            solved_only_by(matrix, solver).len().to_string(),
            format!("{}×", ratio(best_score(matrix, Some(solver)).par2 / together)),
        ]);
    }
    table
}
