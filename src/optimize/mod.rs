//! Optimisation: loops around the engine's search.
//!
//! Every objective becomes a cost to minimise. `descent.rs` minimises linear costs and `cores.rs`
//! the weight of soft constraints; this file and `pareto.rs` say in which order, and under which
//! bounds on the other objectives.
//!
//! Invariant: nothing is asserted. The engine is only asked for models under assumptions, so it can
//! go on to any other check afterwards.

mod confirm;
mod cores;
mod cost;
mod descent;
mod objectives;
mod pareto;
mod search;
mod value;

pub(crate) use objectives::{Goal, Objective, Objectives, Soft};
pub(crate) use pareto::Front;
pub(crate) use search::{Search, Stages};
pub(crate) use value::{Extended, Interval};

use crate::limits::UnknownReason;
use crate::options::Priority;
use crate::proof::CertifyError;
use crate::term::{Model, Term};
use confirm::confirm_witness;
use cost::Cost;

/// What an optimisation has found, also if a limit has ended it.
pub(crate) struct Optima {
    /// For each objective, where its optimum lies.
    pub(crate) intervals: Vec<Interval>,
    /// The best model of what the engine was given.
    pub(crate) model: Option<Model>,
    /// A core, if there is no model, or none beyond the front.
    pub(crate) ending: Result<Option<Vec<Term>>, CertifyError>,
}

/// There is at least one objective. The front is empty unless the priority is `pareto`.
pub(crate) fn optimize(
    search: &mut Search<'_>,
    objectives: &[Objective],
    front: &mut Front,
) -> Optima {
    let costs = objectives.iter().map(|objective| Cost::new(&objective.goal, search.terms));
    let Ok(mut costs) = costs.collect::<Result<Vec<_>, _>>() else {
        // A number has outgrown the limit on constants.
        return Optima {
            intervals: Vec::new(),
            model: None,
            ending: Err(UnknownReason::Memory.into()),
        };
    };
    let mut model = None;
    search.stages.engine().moves_models = true;
    let ending = minimize(search, &mut costs, front, &mut model);
    search.stages.engine().moves_models = false;
    search.show(None);
    Optima { intervals: costs.iter().map(Cost::interval).collect(), model, ending }
}

fn minimize(
    search: &mut Search<'_>,
    costs: &mut [Cost],
    front: &mut Front,
    best: &mut Option<Model>,
) -> Result<Option<Vec<Term>>, CertifyError> {
    let priority = search.options.optimize.priority;
    // Cores need no sum, but a point of the front has a bound on every cost.
    for cost in costs.iter_mut().filter(|cost| cost.softs.is_none() || priority == Priority::Pareto)
    {
        cost.encode(search.stages.engine(), search.terms, search.limits)?;
    }
    if let Some(core) = search.refute(&front.escapes)? {
        return Ok(Some(core));
    }
    let best = best.insert(search.model());
    match priority {
        Priority::Lex => in_order(search, costs, best)?,
        Priority::Box => each_alone(search, costs, best)?,
        Priority::Pareto => front.advance(search, costs, best)?,
    }
    Ok(None)
}

/// Each cost is minimised among the models that are optimal for those before it. A cost whose
/// minimum no model attains has no such models, and so does not bind the later ones.
fn in_order(
    search: &mut Search<'_>,
    costs: &mut [Cost],
    best: &mut Model,
) -> Result<(), CertifyError> {
    let mut ceilings = Vec::new();
    for (index, cost) in costs.iter_mut().enumerate() {
        cost.offer(best, search.terms);
        let tight = match cost.softs {
            Some(_) => cores::relax(search, cost, best.clone()).map(Some),
            None => descent::descend(search, &mut [cost], index == 0).map(|()| None),
        };
        best.clone_from(&cost.witness.model);
        let tight = tight?;
        confirm_witness(search, cost, &ceilings)?;
        if let Some(least) = cost.known.upper.attained() {
            let ceiling = cost.at_most(least, search.terms);
            ceilings.push(ceiling);
            // What the cores have left says the same as the ceiling, and is far easier to search under.
            search.held.extend(tight.unwrap_or(vec![ceiling]));
        }
    }
    Ok(())
}

/// Each cost is minimised by itself. The model is that of the first.
fn each_alone(
    search: &mut Search<'_>,
    costs: &mut [Cost],
    best: &mut Model,
) -> Result<(), CertifyError> {
    costs.iter_mut().for_each(|cost| cost.offer(best, search.terms));
    let (mut groups, mut linear): (Vec<_>, Vec<_>) =
        costs.iter_mut().partition(|cost| cost.softs.is_some());
    let ending = descent::descend(search, &mut linear, true).and_then(|()| {
        groups.iter_mut().try_for_each(|cost| cores::relax(search, cost, best.clone()).map(drop))
    });
    best.clone_from(&costs[0].witness.model);
    ending?;
    costs.iter().try_for_each(|cost| confirm_witness(search, cost, &[]))
}
