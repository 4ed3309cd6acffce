//! A named solver command, and the command line of each of its runs.

use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::sync::atomic::AtomicBool;

use super::measure::{Limits, measure};
use crate::error::{Locate, Result};
use crate::{corpus, text};

/// Our own solver. A program whose name starts like this is taken to know its flags.
const OURS: &str = "smt-lra";

/// The exit status of a solver that refuses its flags.
const USAGE_ERROR: i32 = 2;

/// Ample for an empty script.
const PROBE_LIMITS: Limits = Limits { cpu: 5.0, wall: 30.0, memory_mb: None };

/// `NAME=COMMAND`, as the user wrote it.
#[derive(Clone)]
pub struct Spec {
    pub name: String,
    /// Never empty.
    pub words: Vec<String>,
}

impl FromStr for Spec {
    type Err = String;

    fn from_str(spec: &str) -> Result<Self> {
        // In `z3 smt.arith.solver=2` the `=` belongs to an argument.
        let named = spec.split_once('=').filter(|(name, _)| !name.contains([' ', '\'', '"']));
        let command = named.map_or(spec, |(_, command)| command);
        let words = shlex::split(command).ok_or("a quotation mark is not closed")?;
        let program = words.first().ok_or("the command is empty")?;
        let name = match named {
            Some((name, _)) => name.to_owned(),
            None => [&[file_name(program).to_owned()], &words[1..]].concat().join(" "),
        };
        match text::one_line(&name) {
            name if name.is_empty() => Err("the name is empty".to_owned()),
            name => Ok(Self { name, words }),
        }
    }
}

impl Spec {
    pub fn ours() -> Self {
        Self { name: OURS.to_owned(), words: vec![OURS.to_owned()] }
    }
}

pub struct Solver {
    pub name: String,
    /// The command as results show it.
    pub command: String,
    /// A checksum of the executable, which tells a rebuilt solver from the one in old results.
    pub build: String,
    program: PathBuf,
    arguments: Vec<String>,
    ours: bool,
}

impl Solver {
    pub fn locate(spec: &Spec) -> Result<Self> {
        let program = find_program(&spec.words[0]).ok_or_else(|| {
            format!("solver {}: found no executable {}", spec.name, spec.words[0])
        })?;
        Ok(Self {
            name: spec.name.clone(),
            command: spell(&spec.words),
            build: corpus::checksum(&program)?,
            program,
            arguments: spec.words[1..].to_vec(),
            ours: file_name(&spec.words[0]).starts_with(OURS),
        })
    }

    /// The same solver with more arguments.
    pub fn variant(&self, name: String, more: &[String]) -> Self {
        Self {
            name: text::one_line(&name),
            command: format!("{} {}", self.command, spell(more)).trim_end().to_owned(),
            build: self.build.clone(),
            program: self.program.clone(),
            arguments: [&self.arguments, more].concat(),
            ours: self.ours,
        }
    }

    /// Runs the solver on an empty script, and returns its complaint if it refuses its flags.
    pub fn refusal(&self) -> Result<Option<String>> {
        let command = self.command_line(Path::new("/dev/null"), 0);
        let probe =
            measure(command, PROBE_LIMITS, &AtomicBool::new(false)).in_file(&self.program)?;
        let refused = probe.filter(|probe| probe.status.code() == Some(USAGE_ERROR));
        Ok(refused.map(|probe| probe.transcript.complaint()))
    }

    pub fn takes_seed(&self) -> bool {
        self.mentions("{seed}") || self.needs("--seed")
    }

    pub fn command_line(&self, file: &Path, seed: u64) -> Command {
        let mut command = Command::new(&self.program);
        for argument in &self.arguments {
            let argument = argument.replace("{seed}", &seed.to_string());
            let pieces: Vec<OsString> = argument.split("{file}").map(OsString::from).collect();
            command.arg(pieces.join(file.as_os_str()));
        }
        if self.needs("--stats") {
            command.arg("--stats=json");
        }
        if self.needs("--seed") && seed != 0 {
            command.args(["--seed", &seed.to_string()]);
        }
        if !self.mentions("{file}") {
            command.arg(file);
        }
        command
    }

    fn mentions(&self, placeholder: &str) -> bool {
        self.arguments.iter().any(|argument| argument.contains(placeholder))
    }

    /// Whether the solver is ours and the user has left this flag to us.
    fn needs(&self, flag: &str) -> bool {
        self.ours && !self.arguments.iter().any(|word| word.split('=').next() == Some(flag))
    }
}

/// The words as one would type them.
fn spell(words: &[String]) -> String {
    let quote = |word: &String| {
        let plain = !word.is_empty() && !word.contains([' ', '"', '\'', '\\']);
        if plain { word.clone() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    text::one_line(&words.iter().map(quote).collect::<Vec<_>>().join(" "))
}

fn file_name(program: &str) -> &str {
    program.rsplit('/').next().unwrap_or(program)
}

/// Searches as a shell would, but prefers the `smt-lra` that was built along with this tool.
fn find_program(name: &str) -> Option<PathBuf> {
    let mut candidates = Vec::new();
    if name == OURS {
        candidates.extend(std::env::current_exe().map(|tool| tool.with_file_name(OURS)));
    }
    // No shell expands the tilde in `name=~/solver` once it is quoted.
    if let Some(rest) = name.strip_prefix("~/") {
        candidates.extend(std::env::home_dir().map(|home| home.join(rest)));
    } else if name.contains('/') {
        candidates.push(name.into());
    } else if let Some(folders) = std::env::var_os("PATH") {
        candidates.extend(std::env::split_paths(&folders).map(|folder| folder.join(name)));
    }
    candidates.into_iter().find(|path| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    })
}
