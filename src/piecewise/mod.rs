//! Two searches for formulas in which a few inputs define all other reals, piece by linear piece:
//! neural networks, systems of minima and maxima, controllers that saturate.
//!
//! The SAT core would decide each piece, and the simplex solve for all reals each time. These
//! searches move only the inputs. `system/` finds the definitions, `local/` looks for a model, and
//! `bounds/` for a refutation. They take turns with the SAT core, in ticks of about a nanosecond.

mod bounds;
mod local;
mod system;

pub(crate) use bounds::Argument;

use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::statistics::counters;
use crate::term::{Model, Term, Terms};
use bounds::{BranchAndBound, Context, Problem, Progress};
use local::LocalSearch;
use system::System;

/// The ticks of one search before the other has its turn.
const QUANTUM: u64 = 1 << 20;

/// After so many ticks of the local search, branch and bound gets [`BOUNDS_SHARE`] times as much.
/// Models that the local search finds at all, it mostly finds early.
const EVEN_TICKS: u64 = 1 << 25;
const BOUNDS_SHARE: u64 = 8;

counters! {
    PiecewiseCounters {
        /// Checks in which the formula was read as a system of this kind.
        piecewise_systems,
        local_steps,
        local_models,
        relaxed_boxes,
        /// Bounds and lines that were derived exactly.
        derived_bounds,
        bound_refutations,
    }
}

pub(crate) enum Verdict {
    Open,
    /// It has been checked exactly.
    Model(Model),
    /// The formulas at these positions contradict each other.
    Refuted(Vec<usize>),
}

/// The two searches of one check.
pub(crate) struct Piecewise {
    system: System,
    local: Option<LocalSearch>,
    problem: Option<Problem>,
    /// None once it is stuck.
    bounds: Option<BranchAndBound>,
    /// The ticks that each search may still spend; below zero if its last step was long.
    local_credit: i64,
    bounds_credit: i64,
    /// All that the local search has been given.
    local_ticks: u64,
}

impl Piecewise {
    /// Nothing if neither search suits the conjunction of the formulas. The local search is left
    /// out unless the caller `seeks_model` and needs no assignment of the SAT core with it.
    pub(crate) fn read(
        formulas: &[Term],
        seeks_model: bool,
        terms: &mut Terms,
        options: &Options,
        limits: &Limits,
    ) -> Result<Option<Self>, UnknownReason> {
        let Some(system) = System::read(formulas, terms, limits)? else { return Ok(None) };
        let schedules = &options.search.schedules.piecewise;
        let count = |test: fn(&System, Term, &Terms) -> bool| {
            system.order.iter().filter(|&&term| test(&system, term, terms)).count() as u64
        };
        let (inputs, choices) = (count(System::is_input), count(System::is_piecewise));
        let (defined, goals) = (system.definitions.len(), system.goals.len());
        log::info!(
            "{inputs} inputs define {defined} variables and {choices} choices, with {goals} goals"
        );
        if choices < schedules.fewest_choices {
            return Ok(None);
        }
        let local = seeks_model
            && options.piecewise.local_search
            && inputs * schedules.choices_per_input <= choices
            && !system.has_equation_among_goals(terms);
        let local = local.then(|| LocalSearch::new(&system, terms, options.run.seed));
        let problem = match options.piecewise.bound_definitions && options.invents_atoms() {
            true => Problem::new(&system, schedules, terms, limits)?,
            false => None,
        };
        log::info!("local search: {}; branch and bound: {}", local.is_some(), problem.is_some());
        let bounds = problem.is_some().then(BranchAndBound::default);
        let searches = Self {
            system,
            local,
            problem,
            bounds,
            local_credit: 0,
            bounds_credit: 0,
            local_ticks: 0,
        };
        Ok(searches.is_searching().then_some(searches))
    }

    fn is_searching(&self) -> bool {
        self.local.is_some() || self.bounds.is_some()
    }

    /// Lets the searches spend so many ticks together.
    pub(crate) fn run(
        &mut self,
        mut ticks: u64,
        terms: &mut Terms,
        limits: &Limits,
        counters: &mut PiecewiseCounters,
    ) -> Result<Verdict, UnknownReason> {
        let Self { system, local, problem, bounds, local_credit, bounds_credit, local_ticks } =
            self;
        while ticks > 0 && (local.is_some() || bounds.is_some()) {
            let quantum = ticks.min(QUANTUM);
            if let Some(local) = local {
                let is_even = bounds.is_none() || *local_ticks < EVEN_TICKS;
                let quantum = if is_even { quantum } else { quantum / BOUNDS_SHARE };
                (ticks, *local_ticks) = (ticks - quantum, *local_ticks + quantum);
                *local_credit += quantum as i64;
                if let Some(model) = local.run(local_credit, system, terms, limits, counters)? {
                    return Ok(Verdict::Model(model));
                }
            }
            let (Some(search), Some(problem)) = (&mut *bounds, &*problem) else { continue };
            ticks = ticks.saturating_sub(quantum);
            *bounds_credit += quantum as i64;
            let mut context = Context { problem, system, terms, limits, counters, arguments: None };
            match search.run(bounds_credit, &mut context)? {
                Progress::Paused => {}
                Progress::Refuted => {
                    counters.bound_refutations += 1;
                    return Ok(Verdict::Refuted(system.sources(&search.used)));
                }
                Progress::Stuck(point) => {
                    log::info!("branch and bound gives up");
                    local.iter_mut().for_each(|local| local.suggest(&point));
                    *bounds = None;
                }
            }
        }
        Ok(Verdict::Open)
    }

    /// Arguments for the lines around each unit over the whole box, which the SAT core and the
    /// simplex can use; and the positions of the formulas that they rest on.
    pub(crate) fn lines(
        &self,
        terms: &mut Terms,
        limits: &Limits,
        counters: &mut PiecewiseCounters,
    ) -> Result<(Vec<Argument>, Vec<usize>), UnknownReason> {
        let (mut found, mut search, system) = (Vec::new(), BranchAndBound::default(), &self.system);
        if let Some(problem) = &self.problem {
            let arguments = Some(&mut found);
            search.derive_lines(&mut Context {
                problem,
                system,
                terms,
                limits,
                counters,
                arguments,
            })?;
        }
        Ok((found, system.sources(&search.used)))
    }

    /// After a refutation: repeats it, for its arguments. They are not kept the first time,
    /// since they are large and most searches need none.
    pub(crate) fn replay<E: From<UnknownReason>>(
        &self,
        terms: &mut Terms,
        limits: &Limits,
        mut take: impl FnMut(Vec<Argument>, &mut Terms) -> Result<(), E>,
    ) -> Result<(), E> {
        let (Some(problem), system) = (&self.problem, &self.system) else { return Ok(()) };
        let (mut search, counters) = (BranchAndBound::default(), &mut PiecewiseCounters::default());
        loop {
            let mut found = Vec::new();
            let arguments = Some(&mut found);
            let mut context = Context { problem, system, terms, limits, counters, arguments };
            let progress = search.run(&mut (QUANTUM as i64), &mut context)?;
            take(found, terms)?;
            if !matches!(progress, Progress::Paused) {
                return Ok(());
            }
        }
    }
}
