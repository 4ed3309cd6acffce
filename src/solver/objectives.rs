//! A check that has objectives: lends the pipeline to the optimiser, and keeps what it finds.

use super::pipeline::{Pipeline, Work};
use super::stack::Stack;
use super::{Evidence, Solver};
use crate::engine::{Engine, Progress};
use crate::limits::Limits;
use crate::optimize::{Front, Goal, Interval, Objective, Objectives, Search, Stages, optimize};
use crate::options::Priority;
use crate::proof::CertifyError;
use crate::term::{Model, Term, Terms};

#[derive(Default)]
pub(super) struct Optimizer {
    objectives: Objectives,
    /// The size of that stack where each scope begins.
    scopes: Vec<usize>,
    /// What the last check found of each objective.
    pub(super) intervals: Vec<Interval>,
    /// The Pareto front so far, and the assumptions of the checks that found it.
    front: Option<(Front, Vec<Term>)>,
}

impl Optimizer {
    pub(super) fn is_idle(&self) -> bool {
        self.objectives.list().is_empty()
    }

    pub(super) fn push(&mut self) {
        self.scopes.push(self.objectives.mark());
        self.forget_front();
    }

    pub(super) fn pop(&mut self) {
        self.scopes.pop().into_iter().for_each(|mark| self.objectives.truncate(mark));
        self.forget_front();
    }

    pub(super) fn forget_front(&mut self) {
        self.front = None;
    }
}

/// The solver's stages, as the optimiser sees them during one check.
struct Lent<'a> {
    pipeline: &'a mut Pipeline,
    stack: &'a mut Stack,
    assumptions: &'a [Term],
}

impl Stages for Lent<'_> {
    fn engine(&mut self) -> &mut Engine {
        &mut self.pipeline.engine
    }

    fn search(
        &mut self,
        assumed: &[Term],
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        self.pipeline.search(assumed, &mut Work { stack: self.stack, terms, limits, progress })
    }

    fn extend(&self, mut model: Model, terms: &Terms) -> Model {
        self.pipeline.simplifier.extend(&mut model, terms);
        model
    }

    fn formulas(&self) -> Vec<Term> {
        [&self.stack.assertions, &self.stack.tracked, self.assumptions].concat()
    }
}

impl Solver {
    /// Adds an objective, or soft constraints to their group, in the innermost scope. The terms
    /// must be linear.
    pub(super) fn add_objective(&mut self, name: &[u8], goal: Goal) -> &Objective {
        self.evidence = None;
        self.optimizer.forget_front();
        self.optimizer.objectives.add(name, goal)
    }

    pub(crate) fn objectives(&self) -> &[Objective] {
        self.optimizer.objectives.list()
    }

    /// Says why the options allow no objective, if they do not.
    pub(crate) fn expect_optimizer(&self) -> Result<(), String> {
        Engine::can_optimize(&self.options).then_some(()).ok_or_else(|| {
            "this back end cannot optimise: objectives need --theory simplex, --search cdcl and an \
             eager --theory-check, without --hardest or --measure-decisions"
                .into()
        })
    }

    /// Says why a check under these assumptions cannot serve the objectives, if it cannot.
    pub(crate) fn expect_optimizable(&self, assumptions: &[Term]) -> Result<(), String> {
        if !self.optimizer.is_idle() {
            self.expect_optimizer()?;
            if !self.is_linear(assumptions) {
                return Err("objectives cannot be optimised under nonlinear formulas".into());
            }
        }
        Ok(())
    }

    /// The terms whose variables the objectives need.
    pub(super) fn objective_terms(&self) -> Vec<Term> {
        self.objectives().iter().flat_map(|objective| objective.goal.terms()).collect()
    }

    /// Optimises under the `assumed` formulas, for which the pipeline is prepared. Returns a core if
    /// there is no model. The best model is left as the evidence, even if a limit ends the check.
    pub(super) fn optimize(
        &mut self,
        assumed: Vec<Term>,
        assumptions: &[Term],
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        let Self { pipeline, stack, terms, options, limits, progress, optimizer, .. } = self;
        let is_pareto = options.optimize.priority == Priority::Pareto;
        optimizer.front.take_if(|front| !is_pareto || front.1 != assumptions);
        let (front, _) =
            optimizer.front.get_or_insert_with(|| (Front::default(), assumptions.into()));
        let pipeline = pipeline.as_mut().expect("the check has prepared it");
        let stages = &mut Lent { pipeline, stack, assumptions };
        let mut search = Search { stages, terms, options, limits, progress, held: assumed };
        let optima = optimize(&mut search, optimizer.objectives.list(), front);

        optimizer.intervals = optima.intervals;
        self.evidence = optima.model.map(|model| Evidence::Model(self.extend(model)));
        debug_assert!(
            self.model()
                .is_none_or(|model| model.satisfies(&self.terms, &self.formulas(assumptions)))
        );
        optima.ending
    }

    /// Whether checks have given points of a Pareto front, which later ones must escape.
    pub(super) fn has_front(&self) -> bool {
        self.optimizer.front.as_ref().is_some_and(|front| !front.0.is_empty())
    }

    /// After `sat` or `unknown`: where the optimum of each objective lies.
    pub(super) fn intervals(&self) -> Vec<Interval> {
        let mut intervals = self.optimizer.intervals.clone();
        intervals.resize(self.objectives().len(), Interval::ALL);
        intervals
    }
}
