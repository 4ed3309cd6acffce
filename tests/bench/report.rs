//! The figures of `report`, on results whose scores are known.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::lab::{Lab, assert_says};

const HEADER: &str = "solver,file,family,seed,expected,answer,outcome,cpu_s,wall_s,memory_mb,\
                      limit_s,memory_limit_mb,shard,command,build,content,note,stats,format\n";

/// A run at a limit of 50 s, with as many pivots as seconds. An empty answer is a timeout.
fn row(solver: &str, file: &str, seed: u32, answer: &str, cpu: f64) -> String {
    let outcome = if answer.is_empty() { "timeout" } else { "answered" };
    format!(
        "{solver},{file},fam,{seed},,{answer},{outcome},{cpu},{cpu},8,50,,,cmd,b,c,,\
         \"{{\"\"pivots\"\":{cpu}}}\",smt-lra-bench/1\n"
    )
}

fn results(rows: impl IntoIterator<Item = String>) -> Lab {
    let lab = Lab::new();
    lab.write("results.csv", HEADER.to_owned() + &rows.into_iter().collect::<String>());
    lab
}

/// The report's text without its tags.
fn page(lab: &Lab) -> String {
    let html = lab.read("report/index.html");
    html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect::<Vec<_>>().join(" ")
}

#[test]
fn scores_match_a_calculation_by_hand() {
    let lab = results([
        row("A", "f", 0, "sat", 0.9),
        row("A", "g", 0, "unsat", 39.9),
        row("A", "h", 0, "", 50.1),
        row("B", "f", 0, "sat", 3.9),
        row("B", "g", 0, "", 50.1),
        row("B", "h", 0, "sat", 2.0),
    ]);
    lab.expect(0, "report results.csv");
    let page = page(&lab);
    // The cube roots of 1 × 40 × 100.1 and of 4 × 100.1 × 2.1 are 15.879 and 9.439.
    assert_says(&page, "A 2 140.8 1.000 15.78 1.000 1 0");
    assert_says(&page, "B 2 105.9 0.752 9.339 0.592 1 0");
    assert_says(&page, "virtual best 3 42.80 0.304");
    assert_says(&page, "A 2 1 2.474× B 1 1 3.290×");
    assert_says(&page, "Solved only by A: 1 file g Solved only by B: 1 file h");
    assert_says(&page, "unsat (1) A 1 39.90");
    assert_says(&page, "pivots 0.9000 3.900");
    assert_says(&page, "sequential B 0 2 5.900 5.900 A 0 2 40.80 40.80");
    assert_says(&page, "unsat A 0 1 39.90 39.90 B 0 0");
    assert_says(&page, "24 seconds B 0 2 5.900 5.900 A 0 1 0.9000");
}

#[test]
fn gzipped_results_are_read_and_a_cut_archive_is_refused() {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    write!(packer, "{HEADER}{}", row("A", "f", 0, "sat", 0.9)).unwrap();
    let (lab, packed) = (Lab::new(), packer.finish().unwrap());
    lab.write("whole.csv.gz", &packed);
    lab.expect(0, "report whole.csv.gz");
    assert_says(&page(&lab), "A 1 0.9000");
    lab.write("cut.csv.gz", &packed[..packed.len() / 2]);
    assert_says(&lab.expect(1, "report cut.csv.gz").stderr, "cut.csv.gz");
}

#[test]
fn a_file_weighs_the_same_with_any_number_of_seeds() {
    let lab = results([
        row("A", "f", 0, "sat", 2.0),
        row("A", "f", 1, "", 51.0),
        row("B", "f", 0, "sat", 17.0),
    ]);
    assert_says(&lab.expect(0, "report results.csv -b B").stdout, "A 0.5 51.00 3.000");
}

#[test]
fn one_lucky_file_is_noise_and_a_steady_gain_is_not() {
    let lab = results((0..20).flat_map(|n| {
        let (file, time) = (format!("f{n}"), if n == 0 { 40.0 } else { 1.0 });
        [("base", time), ("lucky", 1.1), ("steady", 0.9 * time)]
            .map(|(solver, cpu)| row(solver, &file, 0, "sat", cpu))
    }));
    let summary = lab.expect(0, "report results.csv").stdout;
    assert_says(&summary, "steady 0.900 0.900 to 0.900 better");
    assert_says(&summary, "lucky 0.373 0.161 to 1.100 unclear");
    assert!(lab.path("report/ratios.svg").exists());
}

#[test]
fn a_wrong_answer_ranks_last_and_heads_the_page() {
    let rows = [row("liar", "f", 0, "sat", 1.0), row("slow", "f", 0, "", 51.0)];
    let lab = results(rows.map(|row| row.replace("fam,0,", "fam,0,unsat")));
    lab.expect(3, "report results.csv");
    assert_says(&page(&lab), "is better. WRONG ANSWERS (1) f: liar answered sat, expected unsat");
    assert_says(&page(&lab), "sequential slow 0 0 0.0000 0.0000 liar 1 0");
}

#[test]
fn names_stay_text_in_the_page_and_the_plots() {
    let lab = results(["<b>&", "../<b>"].map(|solver| row(solver, "<b>.smt2", 0, "sat", 0.0)));
    lab.expect(0, "report results.csv --title '<b>'");
    for file in ["index.html", "cactus.svg", "scatter-b-vs-b.svg"] {
        let content = lab.read(&format!("report/{file}"));
        assert!(content.contains("&lt;b&gt;&amp;"), "{file}");
        assert!(!content.contains("<b>") && !content.contains("NaN"), "{file}");
    }
}

#[test]
fn a_file_that_a_solver_missed_is_left_out_for_all() {
    let lab = results([
        row("A", "f", 0, "sat", 1.0),
        row("B", "f", 0, "sat", 1.0),
        row("A", "g", 0, "sat", 1.0),
    ]);
    let output = lab.expect(0, "report results.csv");
    assert_says(&output.stdout, "Total of 1 file");
    assert_says(&output.stderr, "scores leave out 1 file");
    assert_says(&lab.expect(0, "report results.csv --solver A").stdout, "Total of 2 files");
}

#[test]
fn results_that_cannot_be_scored_are_refused() {
    let run = row("A", "f", 0, "sat", 1.0);
    for (other, cause) in [
        (
            run.replace(",50,", ",60,"),
            "--timeout 60 cannot be scored beside runs with --timeout 50",
        ),
        (run.replace(",c,", ",d,"), "f names two different files"),
        (run.replace("answered,1,", "answered,NaN,"), "results.csv:3: cpu_s is `NaN`"),
        (row("B", "g", 0, "sat", 1.0), "no file was run by every solver"),
    ] {
        assert_says(&results([run.clone(), other]).expect(1, "report results.csv").stderr, cause);
    }
    assert_says(&results([]).expect(1, "report results.csv").stderr, "no runs");
}

#[test]
fn the_competition_counts_an_answer_that_a_crash_follows() {
    let lab = results([row("A", "f", 0, "sat", 1.0).replace("answered", "crash")]);
    lab.expect(4, "report results.csv");
    assert_says(&page(&lab), "sequential A 0 1 1.000 1.000 parallel A 0 1 1.000");
    assert_says(&page(&lab), "A 0 100.0");
}

#[test]
fn the_competition_counts_an_answer_in_time_from_a_solver_that_then_runs_on() {
    let header = HEADER.replace(",format", ",answer_s,format");
    let late = |solver, answered_after| {
        let row = row(solver, "f", 0, "sat", 51.0).replace("answered", "timeout");
        row.replace("smt-lra-bench/1", &format!("{answered_after},smt-lra-bench/2"))
    };
    let lab = Lab::new();
    lab.write("results.csv", header + &late("A", 50.5) + &late("B", 30.0));
    lab.expect(0, "report results.csv");
    assert_says(&page(&lab), "sequential A 0 0 0.0000 0.0000 B 0 0");
    assert_says(&page(&lab), "parallel B 0 1 0.0000 0.0000 A 0 0");
    assert_says(&page(&lab), "24 seconds A 0 0 0.0000 0.0000 B 0 0");
}
