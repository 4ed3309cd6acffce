//! What branch and bound works on, and whether that is worth it.

use super::goals::Goals;
use super::network::{Network, Slot};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::options::PiecewiseSchedules;
use crate::piecewise::system::System;
use crate::term::Terms;

/// The most products that bounding every unit once may take. It cannot be paused.
const LARGEST_RELAXATION: usize = 1 << 30;

/// The system, as far as bounds can be carried through it.
pub(in crate::piecewise) struct Problem {
    pub(super) network: Network,
    pub(super) goals: Goals,
    /// The inputs and the units that the goals depend on.
    pub(super) inputs: Vec<Slot>,
    pub(super) units: Vec<Slot>,
}

impl Problem {
    /// Nothing unless the goals depend on many units with a choice of pieces, and the system has
    /// few inputs beside theirs: in a transition system, such units are the small part.
    pub(in crate::piecewise) fn new(
        system: &System,
        schedules: &PiecewiseSchedules,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Option<Self>, UnknownReason> {
        let mut network = Network::new(system, terms, limits)?;
        let Some(goals) = Goals::new(system, &mut network, terms) else { return Ok(None) };
        let mut is_needed: IdVec<Slot, bool> = network.reals.ids().map(|_| false).collect();
        let forms = goals.limits().map(|limit| &network.forms[limit.form]);
        forms.flat_map(|form| &form.floats).for_each(|monomial| is_needed[monomial.0] = true);
        let (mut inputs, mut units, mut choices, mut size) = (Vec::new(), Vec::new(), 0, 0);
        for slot in network.reals.ids().rev() {
            match network.as_unit(slot) {
                _ if !is_needed[slot] => {}
                None => inputs.push(slot),
                Some(unit) => {
                    for form in unit.forms.iter().map(|&f| &network.forms[f]).chain([&unit.base]) {
                        form.floats.iter().for_each(|monomial| is_needed[monomial.0] = true);
                        size += form.floats.len();
                    }
                    choices += usize::from(unit.pieces.len() > 1 && !unit.forms.is_empty());
                    units.push(slot);
                }
            }
        }
        units.reverse();
        let products = (size + network.reals.len()).saturating_mul(network.forms.len());
        let others = system.order.iter().filter(|&&term| system.is_input(term, terms)).count()
            - inputs.len();
        // Without an input there is no box, and the lines would only add columns.
        let fits = !inputs.is_empty()
            && choices as u64 >= schedules.fewest_choices
            && others as u64 * schedules.choices_per_input <= 2 * choices as u64
            && products <= LARGEST_RELAXATION;
        Ok(fits.then_some(Self { network, goals, inputs, units }))
    }
}
