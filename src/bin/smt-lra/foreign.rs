//! The flags that tools give Z3 and cvc5, put in our own terms.
//!
//! Z3's flags choose its dialect, except `-in` and `-smt2`, which clients pass to any solver.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use smt_lra::Format;

/// Flags of cvc5 that ask for what happens anyway.
const WITHOUT_EFFECT: &str = "-i --incremental --no-incremental --interactive --no-interactive \
    --no-interactive-prompt --strict-parsing --no-strict-parsing";

/// Flags of cvc5 that are one of ours.
const COUNTERPARTS: &[(&str, &str)] = &[
    ("--check-models", "--certify"),
    ("--check-unsat-cores", "--certify"),
    ("--dump-models", "--model"),
    ("--minimal-unsat-cores", "--minimal-cores"),
    ("--quiet", "--warnings=false"),
    ("-q", "--warnings=false"),
];

/// Flags of cvc5 that take a value, after `=` or as the next word.
const WITH_VALUE: &str = "-L --lang --input-language --output-lang --output-language --force-logic \
    --tlimit --tlimit-per --random-seed --sat-random-seed";

/// What has no flag of ours.
#[derive(Default)]
pub(crate) struct Foreign {
    /// Z3's `name=value`, as `set-option` takes them.
    pub(crate) parameters: Vec<(String, String)>,
    /// Switches of the standard, such as `produce-models`.
    pub(crate) switches: Vec<(String, bool)>,
    /// The time for the whole run.
    pub(crate) deadline: Option<Duration>,
    /// Whether to end with the statistics among the replies.
    pub(crate) statistics: bool,
}

#[derive(Default)]
struct Translation {
    foreign: Foreign,
    words: Vec<OsString>,
    timeout: Option<Duration>,
    memory: Option<u64>,
    speaks_z3: bool,
}

/// Returns the command line with only our flags, and the rest. `takes_value` says whether one of
/// our flags takes the next word.
pub(crate) fn translate(
    mut words: impl Iterator<Item = OsString>,
    takes_value: impl Fn(&str) -> bool,
) -> Result<(Vec<OsString>, Foreign), String> {
    let program = words.next().unwrap_or_default();
    let speaks_z3 = Path::new(&program).file_stem().is_some_and(|name| name == "z3");
    let mut translation = Translation { speaks_z3, ..Translation::default() };
    while let Some(word) = words.next() {
        let text = word.to_str().unwrap_or_default();
        if text == "--" || takes_value(text) {
            let taken = if text == "--" { usize::MAX } else { 1 };
            translation.words.extend([word].into_iter().chain(words.by_ref().take(taken)));
        } else if !translation.z3_flag(text)? && !translation.cvc5_flag(text, &mut words)? {
            translation.words.push(word);
        }
    }
    // These come first, so that our own flags override them.
    let Translation { foreign, words, timeout, memory, speaks_z3 } = translation;
    let timeout = timeout.into_iter().chain(foreign.deadline).min();
    let implied = [
        speaks_z3.then(|| "--dialect=z3".into()),
        timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())),
        memory.map(|megabytes| format!("--memory-limit={megabytes}")),
    ];
    let implied = implied.into_iter().flatten().map(OsString::from);
    Ok(([program].into_iter().chain(implied).chain(words).collect(), foreign))
}

impl Translation {
    /// Whether the word is one of Z3's.
    fn z3_flag(&mut self, word: &str) -> Result<bool, String> {
        if let Some((name, value)) = as_parameter(word) {
            self.foreign.parameters.push((name.into(), value.into()));
            self.speaks_z3 = true;
            return Ok(true);
        }
        // Z3 takes one dash or two.
        let Some(flag) = word.strip_prefix("--").or(word.strip_prefix('-')) else {
            return Ok(false);
        };
        let (name, value) = flag.split_once(':').map_or((flag, None), |(a, b)| (a, Some(b)));
        match (name, value) {
            ("in" | "smt2", None) => return Ok(true),
            ("model" | "version", None) if !word.starts_with("--") => self.push(format!("-{word}")),
            ("nw", None) => self.push("--warnings=false"),
            ("st", None) => self.foreign.statistics = true,
            ("file", Some(path)) => self.push(path),
            ("v", Some(level)) => self.push(format!("--verbosity={}", whole(word, level)?.min(1))),
            ("T", Some(value)) => {
                self.foreign.deadline = limit(word, value)?.map(Duration::from_secs)
            }
            ("t", Some(value)) => self.timeout = limit(word, value)?.map(Duration::from_millis),
            ("memory", Some(value)) => self.memory = limit(word, value)?,
            _ => return Ok(false),
        }
        self.speaks_z3 = true;
        Ok(true)
    }

    /// Whether the word is one of cvc5's. It may take its value from the `rest`.
    fn cvc5_flag(
        &mut self,
        word: &str,
        rest: &mut impl Iterator<Item = OsString>,
    ) -> Result<bool, String> {
        let is_among = |list: &str, flag| list.split(' ').any(|known| known == flag);
        let (flag, value) = word.split_once('=').map_or((word, None), |(a, b)| (a, Some(b)));
        if let Some(row) = COUNTERPARTS.iter().find(|row| row.0 == word) {
            self.push(row.1);
        } else if let Some((name, is_on)) = as_switch(word) {
            self.foreign.switches.push((name.into(), is_on));
        } else if is_among(WITH_VALUE, flag) {
            let next = || rest.next().map(|word| word.to_string_lossy().into_owned());
            let value = value.map(String::from).or_else(next);
            self.cvc5_value(flag, &value.ok_or_else(|| format!("{flag} needs a value"))?)?;
        } else {
            return Ok(is_among(WITHOUT_EFFECT, word));
        }
        Ok(true)
    }

    fn cvc5_value(&mut self, flag: &str, value: &str) -> Result<(), String> {
        match flag {
            "--tlimit" => self.foreign.deadline = limit(flag, value)?.map(Duration::from_millis),
            "--tlimit-per" => self.timeout = limit(flag, value)?.map(Duration::from_millis),
            "--random-seed" | "--sat-random-seed" => self.push(format!("--seed={value}")),
            // Every logic is accepted, and SMT-LIB is told by its content.
            "--force-logic" => {}
            _ if value == "auto" || value.starts_with("smt") => {}
            _ => {
                return Err(format!("{flag} takes a version of SMT-LIB such as smt2, not {value}"));
            }
        }
        Ok(())
    }

    fn push(&mut self, word: impl Into<OsString>) {
        self.words.push(word.into());
    }
}

/// The name and value of `smt.random_seed=4`, unless the word is more likely a file.
fn as_parameter(word: &str) -> Option<(&str, &str)> {
    let (name, value) = word.split_once('=')?;
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    let path = Path::new(word);
    (is_name && Format::from_path(path).is_none() && !path.exists()).then_some((name, value))
}

/// The name and value of `--produce-models` or `--no-print-success`.
fn as_switch(word: &str) -> Option<(&str, bool)> {
    let flag = if word == "-m" { "produce-models" } else { word.strip_prefix("--")? };
    let (name, is_on) = flag.strip_prefix("no-").map_or((flag, true), |name| (name, false));
    let is_switch =
        name.starts_with("produce-") || matches!(name, "print-success" | "global-declarations");
    is_switch.then_some((name, is_on))
}

fn whole(flag: &str, value: &str) -> Result<u64, String> {
    value.parse().map_err(|_| format!("{flag} needs a whole number, not {value}"))
}

/// `None` for 0, which means no limit.
fn limit(flag: &str, value: &str) -> Result<Option<u64>, String> {
    whole(flag, value).map(|limit| (limit > 0).then_some(limit))
}
