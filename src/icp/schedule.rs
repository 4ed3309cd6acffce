//! Shares the time among the search, the attempts at a model, and the relaxations.
//!
//! Time is counted in work, never read from a clock, so a seed repeats.

use super::search::{Outcome, Search};
use super::translate::translate;
use super::witness::{Ground, Judgement, Witness};
use super::{Candidate, IcpCounters, Task, Verdict, relaxation};
use crate::limits::UnknownReason;

/// The search's work for each unit spent on looking for models.
const WORK_PER_ATTEMPT: u64 = 2;

/// After how much work each relaxation is tried, and how many new monomials its lemmas may have.
/// Most formulas are decided sooner than a relaxation is built.
const RELAXATIONS: [(u64, usize); 3] = [(2_000, 0), (50_000, 1), (400_000, 4)];

/// The work between reports of progress: some milliseconds.
const WORK_BETWEEN_REPORTS: u64 = 100_000;

struct Schedule<'a> {
    task: &'a Task<'a>,
    search: Search<'a>,
    witness: Witness<'a>,
    /// The relaxations still to be tried.
    relaxations: &'static [(u64, usize)],
    candidate: Option<Candidate>,
}

pub(crate) fn solve(
    task: &Task<'_>,
    counters: &mut IcpCounters,
    report: &mut dyn FnMut(&IcpCounters),
) -> Result<Verdict, UnknownReason> {
    let (network, images) = translate(task)?;
    // A linear formula is its own relaxation, so the simplex would decide it in place of ICP.
    let is_linear = task.formulas.iter().all(|&formula| task.terms.is_linear(formula));
    let mut schedule = Schedule {
        task,
        search: Search::new(network, task.options, task.limits, counters)?,
        witness: Witness::new(task, &images),
        relaxations: if task.options.icp.relaxation && !is_linear { &RELAXATIONS } else { &[] },
        candidate: None,
    };
    Ok(schedule.run(report).unwrap_or_else(|reason| Verdict::Unknown(reason, schedule.candidate)))
}

impl Schedule<'_> {
    fn run(&mut self, report: &mut dyn FnMut(&IcpCounters)) -> Result<Verdict, UnknownReason> {
        let mut next_report = WORK_BETWEEN_REPORTS;
        while self.search.candidates < self.task.options.icp.candidates.max(1) {
            let next_attempt = WORK_PER_ATTEMPT * self.witness.work;
            let next_chore = self.relaxations.first().map_or(next_report, |r| r.0.min(next_report));
            let judgement = match self.search.run(next_attempt.min(next_chore), next_chore)? {
                Outcome::Exhausted if self.search.candidates == 0 => return Ok(Verdict::Unsat),
                Outcome::Exhausted => break,
                Outcome::Candidate => self.examine_candidate()?,
                Outcome::Paused { complete: true } if self.search.work() >= next_attempt => {
                    self.attempt()?
                }
                Outcome::Paused { .. } => Judgement::Open,
            };
            if let Judgement::Model(model, ground) = judgement {
                self.search.counters.icp_proved_by_point += u64::from(ground == Ground::Point);
                self.search.counters.icp_proved_by_box += u64::from(ground == Ground::Box);
                return Ok(Verdict::Sat(model));
            } else if self.relaxation_refutes(self.search.work())? {
                return Ok(Verdict::Unsat);
            } else if self.search.work() >= next_report {
                next_report = self.search.work() + WORK_BETWEEN_REPORTS;
                report(self.search.counters);
            }
        }
        if self.relaxation_refutes(u64::MAX)? {
            Ok(Verdict::Unsat)
        } else {
            Err(UnknownReason::Incomplete)
        }
    }

    fn attempt(&mut self) -> Result<Judgement, UnknownReason> {
        self.search.counters.icp_model_attempts += 1;
        self.witness.attempt(self.search.ends())
    }

    fn examine_candidate(&mut self) -> Result<Judgement, UnknownReason> {
        let judgement = self.attempt()?;
        match judgement {
            Judgement::Model(..) => {}
            Judgement::Empty => self.search.exclude(),
            Judgement::Open => {
                self.candidate.get_or_insert_with(|| self.witness.candidate(self.search.ends()));
                self.search.set_aside();
            }
        }
        Ok(judgement)
    }

    /// Tries those that are due after so much work.
    fn relaxation_refutes(&mut self, work: u64) -> Result<bool, UnknownReason> {
        while let [(due, novelty), rest @ ..] = self.relaxations
            && *due <= work
        {
            self.relaxations = rest;
            if relaxation::refutes(self.task, *novelty)? {
                self.search.counters.icp_refuted_by_relaxation += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
