//! Scores in the manner of SMT-COMP's single-query track.
//!
//! Fewer wrong answers rank first, then more right ones, then less time on those. Files on which
//! solvers disagree with no known answer are left out. As in section 7.1.2 of the rules of 2026,
//! an answer counts even if the solver then crashes or runs into the limit.

use crate::results::{Answer, Record};
use crate::score::{File, Matrix};
use crate::table::{Table, figure, tally};

/// The wall-clock limit of the competition's score for quick answers.
const QUICK_SECONDS: f64 = 24.0;

struct Scheme {
    name: &'static str,
    /// Ranks by wall-clock time within this limit, and not by CPU time.
    wall_limit: Option<f64>,
    /// Counts only the files with this answer.
    status: Option<Answer>,
}

struct Standing<'a> {
    solver: &'a str,
    wrong: f64,
    right: f64,
    wall: f64,
    cpu: f64,
}

pub fn table(matrix: &Matrix) -> Table {
    let limit = matrix.limit();
    let parallel = |name, status| Scheme { name, wall_limit: Some(limit), status };
    let mut schemes = vec![
        Scheme { name: "sequential", wall_limit: None, status: None },
        parallel("parallel", None),
        parallel("sat", Some(Answer::Sat)),
        parallel("unsat", Some(Answer::Unsat)),
    ];
    if limit >= QUICK_SECONDS {
        schemes.push(Scheme { name: "24 seconds", wall_limit: Some(QUICK_SECONDS), status: None });
    }

    let mut table = Table::new(&["score", "solver"], &["errors", "correct", "CPU s", "wall s"]);
    for scheme in schemes {
        let mut label = scheme.name.to_owned();
        for Standing { solver, wrong, right, wall, cpu } in scheme.ranking(matrix) {
            let label = std::mem::take(&mut label);
            let figures = [tally(wrong), tally(right), figure(cpu), figure(wall)];
            table.rows.push([label, solver.to_owned()].into_iter().chain(figures).collect());
        }
    }
    table
}

impl Scheme {
    fn ranking<'a>(&self, matrix: &'a Matrix) -> Vec<Standing<'a>> {
        let counts =
            |file: &&File| file.status.is_some_and(|is| self.status.is_none_or(|s| s == is));
        let answered_in_time = |run: &Record| {
            self.wall_limit.is_none_or(|limit| run.answered_after.unwrap_or(run.wall) <= limit)
        };
        let ended_in_time = |run: &Record| match self.wall_limit {
            Some(limit) => run.wall <= limit,
            None => run.cpu <= run.setting.limit,
        };
        let standing = |(solver, name): (usize, &'a String)| {
            let sum = |value: &dyn Fn(&Record) -> f64| -> f64 {
                let cells = matrix.files.iter().filter(counts).map(|file| &file.cells[solver]);
                cells.fold(0.0, |sum, cell| sum + cell.mean(value))
            };
            let right = |run: &Record| {
                // Only the sequential score asks that the process end in time too (7.1.1).
                let in_time =
                    answered_in_time(run) && (self.wall_limit.is_some() || ended_in_time(run));
                f64::from(run.answer.is_some() && !run.is_wrong() && in_time)
            };
            let timed = |run: &Record| right(run) * f64::from(ended_in_time(run));
            Standing {
                solver: name,
                wrong: sum(&|run| f64::from(run.is_wrong() && answered_in_time(run))),
                right: sum(&right),
                wall: sum(&|run| timed(run) * run.wall),
                cpu: sum(&|run| timed(run) * run.cpu),
            }
        };
        let key = |standing: &Standing| {
            let time = if self.wall_limit.is_some() { standing.wall } else { standing.cpu };
            // Rounding keeps the error in a sum of thirds from deciding a tie.
            [standing.wrong, -standing.right, time, standing.cpu].map(|x| (x * 1e6).round() as i64)
        };
        let mut standings: Vec<_> = matrix.solvers.iter().enumerate().map(standing).collect();
        standings.sort_by_key(key);
        standings
    }
}
