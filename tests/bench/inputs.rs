//! How benchmarks and their expected answers are found.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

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

#[test]
fn a_solver_gets_a_gzipped_file_unpacked() {
    let lab = Lab::new();
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(b"unsat\n").unwrap();
    lab.write("packed/a.smt2.gz", packer.finish().unwrap());
    lab.solver("peer", r#"echo "$1" > given; cat "$1""#);
    lab.expect(0, "run packed -s ./peer");
    assert_eq!([lab.column("file"), lab.column("answer")], [["packed/a.smt2.gz"], ["unsat"]]);
    let given = std::path::PathBuf::from(lab.read("given").trim());
    assert!(given.ends_with("a.smt2") && !given.exists());
}

#[test]
fn files_packed_in_another_way_are_not_passed_over_in_silence() {
    let lab = Lab::new();
    lab.write("b/one/c.smt2.xz", "");
    lab.write("b/two/more.tar.gz", "");
    let output = lab.expect(0, "run b -s ./yes");
    assert_says(&output.stderr, "skipping 2 packed files, such as b/one/c.smt2.xz");
    assert_says(&lab.expect(1, "run b/one/c.smt2.xz -s ./yes").stderr, "unpack it first");
}

#[test]
fn patterns_in_a_list_start_from_its_folder() {
    let lab = Lab::new();
    lab.write("b/all.set", "# both\n*/[ab].smt2\n*/*/*.smt2\n");
    let output = lab.expect(0, "run b/all.set -s ./yes");
    assert_eq!(lab.column("file"), ["b/one/a.smt2", "b/two/b.smt2"]);
    assert_says(&output.stderr, "b/all.set:3: the pattern matches no file");
    lab.write("b/none.set", "*.mps\n");
    assert_says(&lab.expect(1, "run b/none.set -s ./yes").stderr, "names no benchmark");
}
