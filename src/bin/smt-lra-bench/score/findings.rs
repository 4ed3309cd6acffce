//! What went wrong in a set of runs, as opposed to slowly.

use crate::exit::Exit;
use crate::results::{Answer, Outcome, Record};
use crate::table::figure;

/// One line of text for each.
#[derive(Default)]
pub struct Findings {
    wrong: Vec<String>,
    disagreements: Vec<String>,
    different_optima: Vec<String>,
    crashes: Vec<String>,
    errors: Vec<String>,
    stalls: Vec<String>,
}

impl Findings {
    /// Takes all runs on one file. Returns whether they disagree with no known answer to settle it.
    pub fn examine(&mut self, runs: &[Record]) -> bool {
        for run in runs {
            let place = || format!("{}: {}", run.file, run.who());
            if let (true, Some(answer), Some(expected)) = (run.is_wrong(), run.answer, run.expected)
            {
                self.wrong.push(format!("{} answered {answer}, expected {expected}", place()));
            }
            match run.outcome {
                Outcome::Crash => self.crashes.push(format!("{}: {}", place(), run.note)),
                Outcome::Error => self.errors.push(format!("{}: {}", place(), run.note)),
                Outcome::Stalled => {
                    let (cpu, wall) = (figure(run.cpu), figure(run.wall));
                    self.stalls.push(format!("{} used {cpu} CPU seconds in {wall} s", place()));
                }
                _ => {}
            }
        }
        self.different_optima.extend(different_optima(runs));
        let [sat, unsat] = [Answer::Sat, Answer::Unsat].map(|answer| {
            let voters = runs.iter().filter(|run| run.answer == Some(answer) && !run.is_wrong());
            voters.map(Record::who).collect::<Vec<_>>().join(", ")
        });
        let disputed = !sat.is_empty() && !unsat.is_empty();
        if disputed {
            self.disagreements.push(format!("{}: sat by {sat}; unsat by {unsat}", runs[0].file));
        }
        disputed
    }

    /// The kinds that occurred, with their titles, the gravest last.
    pub fn by_kind(&self) -> impl DoubleEndedIterator<Item = (&'static str, &[String])> {
        let kinds: [(_, &[String]); 6] = [
            ("Stopped by the wall-clock backstop", &self.stalls),
            ("Errors", &self.errors),
            ("Crashes", &self.crashes),
            ("DIFFERENT OPTIMA", &self.different_optima),
            ("DISAGREEMENTS", &self.disagreements),
            ("WRONG ANSWERS", &self.wrong),
        ];
        kinds.into_iter().filter(|(_, lines)| !lines.is_empty())
    }

    pub fn exit(&self) -> Exit {
        if [&self.wrong, &self.disagreements, &self.different_optima]
            .iter()
            .any(|lines| !lines.is_empty())
        {
            Exit::Unsound
        } else if !self.crashes.is_empty() || !self.errors.is_empty() {
            Exit::SolverFailed
        } else {
            Exit::Success
        }
    }
}

/// The first two runs on a file whose objectives cannot both be right.
fn different_optima(runs: &[Record]) -> Option<String> {
    let claims: Vec<_> =
        runs.iter().filter_map(|run| Some((run, run.objectives.as_ref()?))).collect();
    claims.iter().enumerate().find_map(|(position, (run, ours))| {
        let (other, theirs) =
            claims[position + 1..].iter().find(|(_, theirs)| ours.contradict(theirs))?;
        let (ours, theirs) = (ours.spell_values(), theirs.spell_values());
        Some(format!("{}: {ours} by {}; {theirs} by {}", run.file, run.who(), other.who()))
    })
}
