//! The record of one run.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::objectives::Objectives;
use crate::settings::Settings;
use crate::shard::Shard;

/// A solver's statistics, by name.
pub type Stats = BTreeMap<String, f64>;

/// One solver, on one file, with one seed.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub solver: String,
    pub file: String,
    pub family: String,
    /// A checksum of the file.
    pub content: String,
    pub seed: u64,
    pub expected: Option<Answer>,
    /// What the solver said, even if it went on to crash or to overrun the limit.
    pub answer: Option<Answer>,
    pub outcome: Outcome,
    pub cpu: f64,
    pub wall: f64,
    pub memory_mb: f64,
    pub setting: Setting,
    pub shard: Option<Shard>,
    /// The cause of an error or a crash.
    pub note: String,
    pub stats: Stats,
    /// Wall-clock seconds until the answer was printed.
    pub answered_after: Option<f64>,
    pub objectives: Option<Objectives>,
    pub provenance: Provenance,
}

/// What a paper says about a run. Text is empty where it is not known.
#[derive(Clone, Debug, PartialEq)]
pub struct Provenance {
    /// The solver's reply to `--version`.
    pub version: String,
    /// Known only for the version of `smt-lra` that this tool belongs to.
    pub settings: Option<Settings>,
    pub processor: String,
    /// When the run ended, in UTC: `2031-01-31T23:59:00Z`.
    pub date: String,
}

/// What must be the same for two runs of a solver to belong in one table.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub limit: f64,
    pub memory_limit_mb: Option<f64>,
    pub command: String,
    /// A checksum of the solver's executable.
    pub build: String,
}

impl Setting {
    /// The flags that set these limits.
    pub fn limit_flags(&self) -> String {
        let memory = self.memory_limit_mb.map(|mb| format!(" --memory-limit {mb}"));
        format!("--timeout {}{}", self.limit, memory.unwrap_or_default())
    }
}

impl Record {
    pub fn is_wrong(&self) -> bool {
        self.answer.zip(self.expected).is_some_and(|(answer, expected)| answer != expected)
    }

    pub fn is_solved(&self) -> bool {
        self.outcome == Outcome::Answered && !self.is_wrong()
    }

    /// Whether the solver was told to end by someone else, which says nothing about the solver.
    pub fn was_terminated(&self) -> bool {
        let ending = self.note.split(':').next().unwrap_or_default();
        // A shell reports the signal that ended its child as 128 plus its number.
        let endings = ["SIGTERM", "SIGINT", "SIGHUP"].into_iter();
        let mut endings = endings.chain(["exit status 143", "exit status 130", "exit status 129"]);
        self.outcome == Outcome::Crash && endings.any(|known| known == ending)
    }

    /// The answer, or why there is none.
    pub fn verdict(&self) -> String {
        match self.answer {
            Some(answer) if self.is_wrong() => format!("WRONG {answer}"),
            Some(answer) if self.is_solved() => answer.to_string(),
            _ => self.outcome.to_string(),
        }
    }

    /// The solver, with the seed unless it is the default.
    pub fn who(&self) -> String {
        match self.seed {
            0 => self.solver.clone(),
            seed => format!("{} (seed {seed})", self.solver),
        }
    }
}

/// The numbers in a JSON object, or `None` if the text is not one.
pub fn parse_stats(json: &str) -> Option<Stats> {
    let object: serde_json::Map<_, _> = serde_json::from_str(json).ok()?;
    Some(object.into_iter().filter_map(|(name, value)| Some((name, value.as_f64()?))).collect())
}

/// Declares an enum with the word that stands for each value in results.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $value:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$about])* $value,)* }

        impl Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.pad(match self { $(Self::$value => $word,)* })
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                match word {
                    $($word => Ok(Self::$value),)*
                    _ => Err(format!("expected one of {}", [$($word),*].join(", "))),
                }
            }
        }
    };
}

words! {
    /// A definite answer.
    Answer {
        Sat = "sat",
        Unsat = "unsat",
    }
}

words! {
    /// How a run ended. Whether its answer is right is a separate question.
    Outcome {
        Answered = "answered",
        Unknown = "unknown",
        Timeout = "timeout",
        /// Stopped by the wall-clock backstop with CPU time to spare.
        Stalled = "stalled",
        Memout = "memout",
        Error = "error",
        Crash = "crash",
    }
}
