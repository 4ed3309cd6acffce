//! MPS and SMT-LIB 1.2 as a user sees them.

#![cfg(feature = "cli")]

mod mps;
mod mutations;
mod saved;
mod smt1;

use std::process::{Command, Output};

const FIXED: &str = include_str!("samples/fixed.mps");
const FREE: &str = include_str!("samples/free.mps");
const TANK: &str = include_str!("samples/tank.smt");

fn execute(name: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_smt-lra"));
    command.current_dir(&folder).args(flags).arg(name).output().unwrap()
}

/// The exit status and the replies for a file of this name.
fn run(name: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> (Option<i32>, String) {
    let output = execute(name, content, &[flags, &["--warnings=false"]].concat());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    (output.status.code(), String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The certified answer.
#[track_caller]
fn answer(name: &str, content: impl AsRef<[u8]>) -> String {
    let (status, replies) = run(name, content, &["--certify"]);
    assert_eq!(status, Some(0), "{replies}");
    replies.trim_end().to_owned()
}

/// The definitions of the model, without `(define-fun` and the closing parenthesis.
#[track_caller]
fn model(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    let (status, replies) = run(name, content, &["--model"]);
    assert!(status == Some(0) && replies.starts_with("sat\n"), "{replies}");
    let definition =
        |line: &str| Some(line.strip_prefix("  (define-fun ")?.strip_suffix(')')?.into());
    replies.lines().filter_map(definition).collect()
}

/// Requires an error, as the only reply, that starts with `line:column: cause`.
#[track_caller]
fn assert_refused(name: &str, content: &str, error: &str) {
    let (status, replies) = run(name, content, &[]);
    assert!(replies.starts_with(&format!("(error \"{name}:{error}")), "not {error}: {replies}");
    assert_eq!((status, replies.lines().count()), (Some(1), 1));
}
