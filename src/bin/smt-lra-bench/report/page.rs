//! The sections of the report, in order, each with the words needed to read it.

use std::collections::BTreeSet;

use super::html::{Document, Figure};
use super::{cactus, competition, forest, portfolio, scatter, statistics};
use crate::results::{Answer, Record};
use crate::score::bootstrap::{self, FEWEST_FILES, RESAMPLES};
use crate::score::{File, Matrix, PENALTY, SHIFT, caveats, tables};
use crate::table::Table;
use crate::text::count;

const NOT_RECORDED: &str = "not recorded";

pub fn compose(
    matrix: &Matrix,
    baseline: usize,
    pairs: &[[usize; 2]],
    title: &str,
    warnings: &[String],
) -> Document {
    let mut page = Page { out: Document::new(title), matrix, baseline };
    page.preamble(warnings);
    page.totals();
    if matrix.solvers.len() > 1 {
        page.intervals();
        page.scatter_plots(pairs);
        page.portfolio();
    }
    page.families();
    page.statuses();
    page.optima();
    page.statistics();
    page.competition();
    page.appendix();
    page.out
}

struct Page<'a> {
    out: Document,
    matrix: &'a Matrix,
    baseline: usize,
}

impl Page<'_> {
    fn preamble(&mut self, warnings: &[String]) {
        let matrix = self.matrix;
        let memory = matrix.setting().memory_limit_mb.map(|mb| format!(" and {mb} MB"));
        self.out.paragraph(&format!(
            "{} on {}: {}, each limited to {} CPU seconds{}. Ratios are to {}; below 1 is better.",
            count(matrix.solvers.len(), "solver"),
            count(matrix.files.len(), "file"),
            count(matrix.runs().count(), "run"),
            matrix.limit(),
            memory.unwrap_or_default(),
            matrix.solvers[self.baseline],
        ));
        for (title, lines) in matrix.findings.by_kind().rev() {
            self.out.alert(&format!("{title} ({})", lines.len()), lines);
        }
        let warnings: Vec<String> = warnings.iter().cloned().chain(caveats::all(matrix)).collect();
        if !warnings.is_empty() {
            self.out.alert("Warnings", &warnings);
        }
        let days =
            distinct(matrix.runs(), |run| run.provenance.date.split('T').next().unwrap_or(""));
        let days = match days[..] {
            [first, .., last] => format!("{first} to {last} (UTC)"),
            [day] => format!("{day} (UTC)"),
            [] => NOT_RECORDED.to_owned(),
        };
        let processors = listing(&distinct(matrix.runs(), |run| &run.provenance.processor));
        self.out.paragraph(&format!("Processor: {processors}. Date: {days}."));
    }

    fn totals(&mut self) {
        self.out.heading("Overall");
        self.out.table("overall", &tables::totals(self.matrix, self.baseline));
        self.out.paragraph(&format!(
            "Times are CPU seconds. An unsolved file counts as {PENALTY} times the limit. PAR-2 is \
             the sum of the times. The shifted mean is the geometric mean of (time + {SHIFT} s), \
             less {SHIFT} s. A file with several seeds counts once, with their mean."
        ));
        self.cactus("cactus", "All files", &self.matrix.all());
    }

    fn cactus(&mut self, name: &str, subject: &str, files: &[&File]) {
        self.out.figures([Figure {
            name: name.to_owned(),
            svg: cactus::plot(self.matrix, files),
            caption: format!(
                "{subject} ({}): how many are solved within a time limit. Lower and further right \
                 is better.",
                files.len()
            ),
        }]);
    }

    fn intervals(&mut self) {
        self.out.heading("Gain or noise");
        let comparisons = bootstrap::compare(self.matrix, self.baseline);
        if comparisons.is_empty() {
            return self.out.paragraph(&format!("Intervals need at least {FEWEST_FILES} files."));
        }
        self.out.paragraph(&format!(
            "95% intervals from {RESAMPLES} resamples of the files, paired across solvers. An \
             interval that holds 1 shows no clear difference. Each interval stands alone: among \
             twenty equal solvers, expect one to look different."
        ));
        self.out.table("ratios", &tables::intervals(self.matrix, &comparisons));
        self.out.figures([Figure {
            name: "ratios".to_owned(),
            svg: forest::plot(self.matrix, self.baseline, &comparisons),
            caption: "Ratios with their 95% intervals. Left is better.".to_owned(),
        }]);
    }

    fn scatter_plots(&mut self, pairs: &[[usize; 2]]) {
        let matrix = self.matrix;
        self.out.heading("File by file");
        self.out.paragraph(
            "Each point is a file. Below the diagonal the solver on the vertical axis is faster; \
             the thin lines mark a factor of 10. Unsolved files lie in the grey strips.",
        );
        self.out.figures(pairs.iter().map(|&[x, y]| {
            let wins = |a: usize, b: usize| {
                let faster = |file: &&File| file.cells[a].score.par2 < file.cells[b].score.par2;
                matrix.files.iter().filter(faster).count()
            };
            let (across, up) = (&matrix.solvers[x], &matrix.solvers[y]);
            Figure {
                name: format!("scatter {up} vs {across}"),
                svg: scatter::plot(matrix, [x, y]),
                caption: format!(
                    "{up} is faster on {}, {across} on {}.",
                    count(wins(y, x), "file"),
                    wins(x, y)
                ),
            }
        }));
    }

    fn portfolio(&mut self) {
        self.out.heading("Virtual best solver");
        self.out.paragraph("It takes, for each file, the solver that does best there.");
        self.out.table("virtual-best", &portfolio::virtual_best(self.matrix, self.baseline));
        self.out.table("contributions", &portfolio::contributions(self.matrix));
        for (solver, name) in self.matrix.solvers.iter().enumerate() {
            let files = portfolio::solved_only_by(self.matrix, solver);
            if !files.is_empty() {
                let summary = format!("Solved only by {name}: {}", count(files.len(), "file"));
                self.out.details(&summary, |out| out.list(&files));
            }
        }
    }

    fn families(&mut self) {
        self.out.heading("By family");
        let families = self.matrix.families();
        self.out
            .table("families", &tables::by_group(self.matrix, self.baseline, "family", families));
    }

    fn statuses(&mut self) {
        let matrix = self.matrix;
        let kinds = [("sat", Some(Answer::Sat)), ("unsat", Some(Answer::Unsat)), ("unknown", None)];
        let groups = kinds.map(|(name, status)| {
            (name, matrix.files.iter().filter(|file| file.status == status).collect::<Vec<_>>())
        });
        self.out.heading("Sat and unsat");
        self.out.table(
            "sat-and-unsat",
            &tables::by_group(matrix, self.baseline, "answer", groups.clone()),
        );
        for (name, files) in groups[..2].iter().filter(|(_, files)| !files.is_empty()) {
            self.cactus(&format!("cactus {name}"), &format!("The {name} files"), files);
        }
    }

    fn optima(&mut self) {
        if let Some(table) = tables::optima(self.matrix) {
            self.out.heading("Optima");
            self.out.paragraph(
                "The exact value of each objective, in order. oo is unbounded, epsilon marks a \
                 bound that is not attained, and LOW..HIGH is what a solver knew when it was stopped.",
            );
            self.out.table("optima", &table);
        }
    }

    fn statistics(&mut self) {
        if let Some((table, files)) = statistics::table(self.matrix) {
            self.out.heading("Statistics");
            self.out.paragraph(&format!(
                "Means over the {} that all of these solvers solved with every seed.",
                count(files, "file")
            ));
            self.out.table("statistics", &table);
        }
    }

    fn competition(&mut self) {
        self.out.heading("SMT-COMP scores");
        self.out.paragraph(
            "Ranked by fewest errors (wrong answers), then most correct answers, then least time \
             on those: CPU time in the sequential score, wall-clock time in the others, which also \
             apply the limit to it. An answer counts even if a crash or a limit follows it. \
             Disputed files with no known answer are left out. The \
             24-second score needs a limit of at least 24 seconds.",
        );
        self.out.table("smt-comp", &competition::table(self.matrix));
    }

    fn appendix(&mut self) {
        let matrix = self.matrix;
        self.out.heading("What was run");
        let mut table =
            Table::new(&["solver", "version", "command", "executable"], &["runs on each file"]);
        for (solver, (name, cell)) in matrix.solvers.iter().zip(&matrix.files[0].cells).enumerate()
        {
            let all_runs = matrix.files.iter().flat_map(|file| &file.cells[solver].runs);
            let version = listing(&distinct(all_runs, |run| &run.provenance.version));
            let setting = cell.runs[0].setting.clone();
            let runs = cell.runs.len().to_string();
            table.rows.push(vec![name.clone(), version, setting.command, setting.build, runs]);
        }
        self.out.table("solvers", &table);
        self.out
            .details("The time on every file", |out| out.table("files", &tables::by_file(matrix)));
    }
}

/// The texts that are not empty, sorted.
fn distinct<'a>(runs: impl Iterator<Item = &'a Record>, text: fn(&Record) -> &str) -> Vec<&'a str> {
    runs.map(text).filter(|text| !text.is_empty()).collect::<BTreeSet<_>>().into_iter().collect()
}

fn listing(texts: &[&str]) -> String {
    if texts.is_empty() { NOT_RECORDED.to_owned() } else { texts.join("; ") }
}
