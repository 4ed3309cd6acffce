//! How benchmarks and their expected answers are found.

use crate::lab::{Lab, assert_says};

#[test]
fn a_file_counts_once_however_it_is_reached() {
    let lab = Lab::new();
    lab.write("b/one/notes.md", "");
    std::os::unix::fs::symlink("..", lab.path("b/one/loop")).unwrap();
    lab.write("list.txt", "\u{feff}# both\r\n\r\n one\\a.smt2 \r\n./two/b.smt2");
    lab.expect(0, "run list.txt b b/one/a.smt2 --root b -s ./yes");
    assert_eq!(lab.column("file"), ["one/a.smt2", "two/b.smt2"]);
    assert_eq!(lab.column("family"), ["one", "two"]);
}

#[test]
fn a_missing_file_is_reported_with_its_line() {
    let lab = Lab::new();
    lab.write("b/list.txt", "one/a.smt2\none/gone.smt2\n");
    let output = lab.expect(1, "run b/list.txt -s ./yes");
    assert_says(&output.stderr, "b/list.txt:2: one/gone.smt2: no such file");
}

#[test]
fn a_table_of_answers_judges_files_without_a_status() {
    for table in
        ["two/b.smt2\tunsat\n", "unsat two/b.smt2", "file;answer\r\n\"two/b.smt2\";UNSAT\r\n"]
    {
        let lab = Lab::new();
        lab.expect(0, "run b -s ./yes");
        lab.write("answers.tsv", table);
        let output = lab.expect(3, "run b --answers answers.tsv -s ./yes");
        assert_says(&output.stderr, "b/two/b.smt2: yes answered sat, expected unsat");
        assert_says(&output.stderr, "has no line for 1 file");
        assert_eq!(lab.column("expected"), ["sat", "unsat"]);
    }
}

#[test]
fn doubtful_answers_are_refused() {
    let lab = Lab::new();
    for (table, cause) in [
        ("one/a.smt2\tunsat", "its :status is sat, but --answers says unsat"),
        ("", "holds no answer"),
        ("one/a.smt2\tmaybe", "answers.tsv:1: expected a path"),
        ("x.smt2\tsat\nx.smt2\tunsat", "answers.tsv:2: x.smt2 is listed as both"),
    ] {
        lab.write("answers.tsv", table);
        assert_says(&lab.expect(1, "run b --answers answers.tsv -s ./yes").stderr, cause);
    }
}

#[test]
fn odd_file_names_stay_text_in_the_csv() {
    let lab = Lab::new();
    for name in ["'q.smt2", "=1+1,\"x\".smt2", "two\nlines.smt2"] {
        lab.write(&format!("odd/{name}"), "");
    }
    for _ in 0..2 {
        lab.expect(0, "run odd --root odd -s ./yes");
        assert_eq!(lab.column("file"), ["''q.smt2", "'=1+1,\"x\".smt2", "two\\nlines.smt2"]);
    }
}
