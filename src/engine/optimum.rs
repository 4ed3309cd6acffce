//! What an optimiser needs of the engine: a column for an objective, and the freedom to move a
//! model's point among the literals that the formula needs.

use super::Engine;
use super::backend::Backend;
use crate::encode::{Encoder, Target};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::options::{Options, SearchKind};
use crate::sat::Implicant;
use crate::statistics::{Statistics, counters};
use crate::term::{Model, Term, Terms, Value};
use crate::theory::simplex::Region;
use crate::theory::{Column, Extremum, Side};

counters! {
    OptimizeCounters {
        /// Times that a linear objective got better.
        improvements,
        /// Searches that asked for more than the least improvement.
        leaps,
        /// Cores of soft constraints.
        soft_cores,
        /// Searches that made such a core smaller.
        shrunk_cores,
    }
}

/// What the optimiser has the engine report.
#[derive(Default)]
pub(crate) struct OptimizeReport {
    pub(crate) counters: OptimizeCounters,
    /// While it runs: the ends between which the present objective's optimum lies.
    pub(crate) interval: Option<[f64; 2]>,
}

impl OptimizeReport {
    pub(super) fn add_to(&self, statistics: &mut Statistics) {
        self.counters.report(statistics);
        if let Some([lower, upper]) = self.interval {
            statistics.add("objective_lower", lower);
            statistics.add("objective_upper", upper);
        }
    }
}

/// The models that differ from one only in their reals, and satisfy the literals that it needs.
pub(crate) struct Neighbourhood<'a> {
    pub(crate) region: Region<'a>,
    /// So many of the region's first literals hold in every model.
    pub(crate) forced: usize,
    encoder: &'a Encoder,
    truths: Model,
}

impl Neighbourhood<'_> {
    /// The model at the region's point, which has just reached an extremum. With it, a step of the
    /// real variables: along the ray if there is one, or to where δ is zero if the extremum has a δ.
    pub(crate) fn model(&self, extremum: &Extremum) -> (Model, Vec<(Term, Rational)>) {
        let (point, atoms) = (self.region.point(), self.region.atoms());
        let mut delta = Rational::ONE;
        if point.iter().any(|value| !value.delta.is_zero()) {
            for bound in self.region.literals().iter().map(|&lit| atoms.bound(lit)) {
                let value = atoms.evaluate(bound.column, &point);
                match bound.side {
                    Side::Upper => value.keep_below(bound.value, &mut delta),
                    Side::Lower => bound.value.keep_below(&value, &mut delta),
                }
            }
        }
        let mut steps: IdVec<Column, _> = point.iter().map(|_| Rational::ZERO).collect();
        match extremum {
            Extremum::Unbounded(ray) => ray.iter().for_each(|(x, rate)| steps[*x] = rate.clone()),
            Extremum::At(value) if value.delta.is_zero() => {}
            Extremum::At(_) => steps = point.iter().map(|value| -(&value.delta * &delta)).collect(),
        }
        let (mut model, mut step) = (self.truths.clone(), Vec::new());
        for (variable, column) in self.encoder.real_variables() {
            model.set(variable, Value::Real(point[column].at(&delta)));
            if !steps[column].is_zero() {
                step.push((variable, steps[column].clone()));
            }
        }
        (model, step)
    }
}

impl Engine {
    /// Whether an engine with these options has the primal simplex, and a search that it fits.
    pub(crate) fn can_optimize(options: &Options) -> bool {
        options.search.kind == SearchKind::Cdcl && Backend::chooses_simplex(options)
    }

    /// The column of a form that is as an atom's is. The theory has it from the next search on.
    pub(crate) fn column(
        &mut self,
        form: Term,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Column, UnknownReason> {
        self.rewind();
        let atoms = self.backend.get_mut().atoms_mut();
        let mut target = Target { terms, sat: &mut self.sat, atoms };
        let column = self.encoder.objective(form, &mut target);
        self.encoder.run(&mut target, limits).map(|()| column)
    }

    /// Ends a search that found a model. Only the first so many of its `assumptions` still bind.
    pub(crate) fn neighbourhood(&mut self, assumptions: usize) -> Neighbourhood<'_> {
        let point = self.backend.get_mut().model();
        let truths = self.encoder.truths(self.sat.trail());
        let Implicant { literals, forced } = self.sat.implicant(assumptions);
        self.rewind();
        let Backend::Simplex(simplex) = &mut self.backend else {
            unreachable!("objectives are refused for the other back ends")
        };
        let region = Region::new(simplex, literals, point);
        Neighbourhood { region, forced, encoder: &self.encoder, truths }
    }
}
