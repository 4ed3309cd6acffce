//! What a solver printed, reduced to the little that a record keeps, and what that amounts to.
//!
//! Invariant: memory stays bounded however much the solver prints.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::objectives::Value;
use crate::results::{Answer, Outcome, Stats, parse_stats};
use crate::{text, tokens};

/// The rest of a longer line is dropped. A line of statistics must fit.
const LINE_BYTES: u64 = 1 << 16;

/// A longer reply to `get-objectives` is not read.
const OBJECTIVES_BYTES: usize = 1 << 20;

const NOTE_CHARS: usize = 300;

/// How long to wait for the pipes to close: a process that left the group can hold them for ever.
const DRAIN: Duration = Duration::from_secs(5);

/// The exit status of a Rust program after a panic.
const PANIC: i32 = 101;

#[derive(Default)]
pub struct Transcript {
    /// The reply to the first check, unless an error came before it: a solver that has dropped an
    /// assertion answers another question.
    pub answer: Option<Answer>,
    pub answered_at: Option<Instant>,
    pub stats: Stats,
    pub first_line: Option<String>,
    /// The lines from `(objectives` on, if that follows the first check.
    objectives: String,
    checks: usize,
    gave_up: bool,
    first_error: Option<String>,
    /// The start of standard error, statistics aside.
    diagnostics: String,
}

impl Transcript {
    fn hear_reply(&mut self, line: &str) {
        if self.first_line.is_none() && !line.is_empty() {
            self.first_line = Some(line.to_owned());
        }
        self.checks += usize::from(matches!(line, "sat" | "unsat" | "unknown" | "timeout"));
        let in_objectives = line.starts_with("(objectives") || !self.objectives.is_empty();
        if in_objectives && self.checks == 1 && self.objectives.len() < OBJECTIVES_BYTES {
            self.objectives.extend([line, "\n"]);
        }
        if line.starts_with("(error") {
            self.first_error.get_or_insert_with(|| line.to_owned());
        } else if self.answer.is_none() && !self.gave_up && self.first_error.is_none() {
            self.answer = line.parse().ok();
            self.answered_at = self.answer.map(|_| Instant::now());
            self.gave_up = matches!(line, "unknown" | "timeout");
        }
    }

    fn hear_diagnostic(&mut self, line: &str) {
        if let Some(stats) = line.starts_with('{').then(|| parse_stats(line)).flatten() {
            self.stats = stats;
        } else if !line.is_empty() && self.diagnostics.len() < NOTE_CHARS {
            self.diagnostics = format!("{} {line}", self.diagnostics);
        }
    }

    /// The outcome of a run that ended by itself, with the cause if it failed.
    pub fn outcome(&self, status: ExitStatus) -> (Outcome, String) {
        let replied = self.answer.is_some() || self.gave_up;
        let outcome = match status.code() {
            // A shell reports the signal that ended its child as 128 plus its number.
            None | Some(PANIC | 129..=159) => Outcome::Crash,
            // SAT solvers exit with 10 or 20. Status 1 may follow a refused `get-model`.
            Some(0 | 10 | 20) if replied => return self.reply(),
            Some(1) if replied && self.first_error.is_some() => return self.reply(),
            Some(_) => Outcome::Error,
        };
        let ending = match (status.code(), status.signal()) {
            (Some(0), _) => "no answer".to_owned(),
            (Some(code), _) => format!("exit status {code}"),
            (None, signal) => {
                let name = signal.and_then(signal_hook::low_level::signal_name);
                name.map_or_else(|| status.to_string(), str::to_owned)
            }
        };
        let cause = text::one_line(self.first_error.as_ref().unwrap_or(&self.diagnostics));
        let note = if cause.is_empty() { ending } else { format!("{ending}: {cause}") };
        (outcome, note.chars().take(NOTE_CHARS).collect::<String>().trim_end().to_owned())
    }

    /// The values that follow the first check. After `unsat` or an error they would mean nothing.
    pub fn objective_values(&self) -> Option<Vec<Value>> {
        if self.answer != Some(Answer::Sat) && !self.gave_up {
            return None;
        }
        // Whatever was printed after the reply, such as a model, may have been cut anywhere.
        let mut depth = 0;
        let (end, _) = tokens::tokens(&self.objectives).find(|&(_, token)| {
            depth += i64::from(token == "(") - i64::from(token == ")");
            depth == 0
        })?;
        Value::all_in_reply(&self.objectives[..=end]).filter(|values| !values.is_empty())
    }

    /// A usage error, without the advice that follows it.
    pub fn complaint(&self) -> String {
        let message = self.diagnostics.trim().trim_start_matches("error: ");
        let end =
            ["tip:", "Usage:", "For more information"].iter().filter_map(|s| message.find(s)).min();
        text::one_line(&message[..end.unwrap_or(message.len())])
    }

    fn reply(&self) -> (Outcome, String) {
        (if self.gave_up { Outcome::Unknown } else { Outcome::Answered }, String::new())
    }
}

/// Reads both output streams in the background, so that the solver never blocks on a full pipe.
pub struct Listener {
    transcript: Arc<Mutex<Transcript>>,
    /// Disconnects when both streams have ended.
    closed: Receiver<()>,
}

impl Listener {
    pub fn start(stdout: impl Read + Send + 'static, stderr: impl Read + Send + 'static) -> Self {
        let transcript = Arc::new(Mutex::default());
        let (open, closed) = mpsc::channel();
        let listen = |stream: Box<dyn Read + Send>, hear: fn(&mut Transcript, &str)| {
            let (transcript, open) = (Arc::clone(&transcript), open.clone());
            std::thread::spawn(move || {
                each_line(stream, |line| hear(&mut transcript.lock().expect("no panic"), line));
                drop(open);
            });
        };
        listen(Box::new(stdout), Transcript::hear_reply);
        listen(Box::new(stderr), Transcript::hear_diagnostic);
        Self { transcript, closed }
    }

    pub fn finish(self) -> Transcript {
        let _ = self.closed.recv_timeout(DRAIN);
        std::mem::take(&mut self.transcript.lock().expect("no panic"))
    }
}

fn each_line(stream: impl Read, mut hear: impl FnMut(&str)) {
    let mut stream = BufReader::new(stream);
    let mut line = Vec::new();
    while stream.by_ref().take(LINE_BYTES).read_until(b'\n', &mut line).is_ok_and(|read| read > 0) {
        hear(String::from_utf8_lossy(&line).trim());
        if !line.ends_with(b"\n") && stream.skip_until(b'\n').is_err() {
            break;
        }
        line.clear();
    }
}
