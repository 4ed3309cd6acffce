//! Interval propagation and `.hys` as a user sees them.

#![cfg(feature = "cli")]

mod hys;
mod scripts;

use std::process::Command;

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Run {
    /// Needs `--stats=json`.
    fn figure(&self, name: &str) -> f64 {
        let report: serde_json::Value =
            serde_json::from_str(self.err.lines().last().unwrap()).unwrap();
        report[name].as_f64().unwrap_or_else(|| panic!("no {name} in {report}"))
    }
}

fn run(name: &str, content: &str, flags: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_smt-lra"));
    let output = command.current_dir(&folder).args(flags).arg(name).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).trim_end().to_owned();
    Run { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
}
