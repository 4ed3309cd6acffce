//! A named solver command, and the command line of each of its runs.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use super::measure::{Limits, measure};
use super::spec::{OURS, Spec, file_name, find_program};
use crate::error::{Error, Locate, Result};
use crate::settings::Settings;
use crate::{corpus, text};

/// The exit status of a solver that refuses its flags.
const USAGE_ERROR: i32 = 2;

/// Ample for an empty script, or for printing a version.
const PROBE_LIMITS: Limits = Limits { cpu: 5.0, wall: 30.0, memory_mb: None };

pub struct Solver {
    pub name: String,
    /// The command as results show it.
    pub command: String,
    /// A checksum of the executable, which tells a rebuilt solver from the one in old results.
    pub build: String,
    program: PathBuf,
    arguments: Vec<String>,
    ours: bool,
    /// The version and the settings, found when the first run needs them.
    description: OnceLock<(String, Option<Settings>)>,
}

impl Solver {
    pub fn locate(spec: &Spec) -> Result<Self> {
        let program = find_program(&spec.words[0]).ok_or_else(|| {
            let cause = format!("found no executable {}", spec.words[0]);
            Error::Solver { name: spec.name.clone(), cause }
        })?;
        log::info!("solver {} is {}", spec.name, program.display());
        Ok(Self {
            name: spec.name.clone(),
            command: spell(&spec.words),
            build: corpus::checksum(&program)?,
            program,
            arguments: spec.words[1..].to_vec(),
            ours: file_name(&spec.words[0]).starts_with(OURS),
            description: OnceLock::new(),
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
            description: OnceLock::new(),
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

    /// Fails if the solver refuses its flags.
    pub fn check_flags(&self) -> Result<()> {
        let Some(refusal) = self.refusal()? else { return Ok(()) };
        let cause = format!("`{}` is refused: {refusal}", self.command);
        Err(Error::Solver { name: self.name.clone(), cause })
    }

    /// Its version, or nothing if it tells none; and its settings, if it is the `smt-lra` whose
    /// table of options this tool has.
    pub fn description(&self) -> &(String, Option<Settings>) {
        self.description.get_or_init(|| {
            let version = self.ask_version().unwrap_or_default();
            let known = version == format!("{OURS} {}", env!("CARGO_PKG_VERSION"));
            (version, known.then(|| Settings::of(&self.arguments)).flatten())
        })
    }

    /// The flag takes the place of the file, so that it reaches a solver behind `java -jar`.
    fn ask_version(&self) -> Option<String> {
        let command = self.command_line(Path::new("--version"), 0);
        let probe = measure(command, PROBE_LIMITS, &AtomicBool::new(false)).ok()??;
        let line = text::one_line(probe.transcript.first_line.as_ref()?);
        let is_version = line.contains(char::is_numeric) && !line.starts_with("(error");
        (probe.status.success() && is_version).then_some(line)
    }

    /// The seed that the user's own `--seed` gives to our solver.
    pub fn fixed_seed(&self) -> Option<u64> {
        let value = |(position, word): (usize, &'_ String)| match word.strip_prefix("--seed")? {
            "" => self.arguments.get(position + 1).cloned(),
            rest => rest.strip_prefix('=').map(str::to_owned),
        };
        let last = self.arguments.iter().enumerate().rev().find_map(value);
        last.filter(|_| self.ours)?.parse().ok()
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

    /// Whether the user's command has this flag.
    pub fn has_flag(&self, flag: &str) -> bool {
        self.arguments.iter().any(|word| word.split('=').next() == Some(flag))
    }

    /// Whether the solver is ours and the user has left this flag to us.
    fn needs(&self, flag: &str) -> bool {
        self.ours && !self.has_flag(flag)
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
