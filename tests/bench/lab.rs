//! A scratch folder in which to run the tool.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Lab(tempfile::TempDir);

pub struct Output {
    pub stdout: String,
    pub stderr: String,
}

impl Lab {
    /// Holds two satisfiable benchmarks, `b/one/a.smt2` and `b/two/b.smt2`, and a solver `./yes`
    /// that answers `sat` and notes its arguments in `calls`.
    pub fn new() -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        lab.write("b/one/a.smt2", "(set-info :status sat)(check-sat)");
        lab.write("b/two/b.smt2", "(check-sat)");
        lab.solver("yes", r#"echo "$@" >> calls; echo sat"#);
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn solver(&self, name: &str, script: &str) {
        // Copying keeps a writable descriptor out of this process, where a fork by another test
        // could hold it open and make the script "busy".
        let version = format!("case \"$*\" in *--version*) echo {name} 1.2; exit;; esac");
        self.write("draft", format!("#!/bin/sh\n{version}\n{script}\n"));
        assert!(
            Command::new("cp")
                .args([self.path("draft"), self.path(name)])
                .status()
                .unwrap()
                .success()
        );
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_smt-lra-bench"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs the tool and requires this exit status.
    #[track_caller]
    pub fn expect(&self, status: i32, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}\n{stdout}{stderr}");
        Output { stdout, stderr }
    }

    /// One column of `results.csv`.
    pub fn column(&self, name: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path("results.csv")).unwrap();
        reader
            .deserialize()
            .map(|row: Result<HashMap<String, String>, _>| row.unwrap()[name].clone())
            .collect()
    }

    /// How often `./yes` has run.
    pub fn calls(&self) -> usize {
        self.read("calls").lines().count()
    }
}

/// Requires `text` to hold `part`, with any run of white space counting as one space.
#[track_caller]
pub fn assert_says(text: &str, part: &str) {
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(squeezed.contains(part), "no `{part}` in:\n{text}");
}
