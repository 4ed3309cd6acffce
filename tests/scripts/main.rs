//! What a user of the `smt-lra` binary sees.
#![cfg(feature = "cli")]

mod back_ends;
mod commands;
mod conformance;
mod cutting_planes;
mod encodings;
mod errors;
mod flags;
mod foreign;
mod heuristics;
mod interpolants;
mod limits;
mod long_numbers;
mod magnitudes;
mod optimization;
mod packed;
mod parallel;
mod piecewise;
mod proofs;
mod scale;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_smt-lra");

#[derive(Debug)]
struct Run {
    out: String,
    err: String,
    status: i32,
}

/// Runs the binary with the input on a pipe.
fn run(flags: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = assert_cmd::Command::new(BINARY);
    let output = command.args(flags).write_stdin(input.as_ref()).output().unwrap();
    Run {
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        status: output.status.code().expect("the solver ends by itself"),
    }
}

/// Runs the binary on a file with this name and content.
fn run_file(flags: &[&str], name: &str, content: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    run(&[flags, &[path.to_str().unwrap()]].concat(), "")
}

/// The replies of a run that must succeed and print nothing else.
#[track_caller]
fn replies(flags: &[&str], input: impl AsRef<[u8]>) -> String {
    let run = run(flags, input);
    assert_eq!((run.status, run.err.as_str()), (0, ""), "{}", run.out);
    run.out
}

/// A solver that stays alive between commands.
struct Client {
    child: Child,
    replies: BufReader<ChildStdout>,
}

impl Client {
    fn start(flags: &[&str]) -> Self {
        let mut command = Command::new(BINARY);
        command.args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        Self { replies: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn send(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        line.trim_end().into()
    }

    fn ask(&mut self, text: &str) -> String {
        self.send(text);
        self.line()
    }
}

/// Thirty pigeons in fewer holes: unsatisfiable, and beyond any search by resolution.
fn hard_problem() -> String {
    let (pigeons, holes) = (30, 29);
    let mut text = String::new();
    for pigeon in 0..pigeons {
        let names: Vec<_> = (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect();
        text.extend(names.iter().map(|name| format!("(declare-const {name} Bool)")));
        text += &format!("(assert (or {}))\n", names.join(" "));
        for (hole, name) in names.iter().enumerate() {
            let others: String = (0..pigeon).map(|other| format!(" p{other}_{hole}")).collect();
            text += &format!("(assert (not (and {name} (or false{others}))))\n");
        }
    }
    text
}
