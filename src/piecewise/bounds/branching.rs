//! Chooses the input to halve.

use super::network::{FormId, LOWER, Network, Number, Slot, UPPER};
use super::relax::{Relaxation, Work};
use crate::index::Id;

/// How many open units, of those that loosen the goal most, have a say.
const VOTERS: usize = 16;

/// One side of an input's range has been moved.
pub(super) struct Split {
    pub(super) input: Slot,
    pub(super) side: usize,
    pub(super) at: Number,
    /// The other half has been refuted.
    pub(super) is_second: bool,
}

/// The input whose range does most to keep a bound on `sign·form` loose: by itself, and through
/// the arguments of open units.
pub(super) fn choose(
    (form, side): (FormId, usize),
    inputs: &[Slot],
    relaxation: &Relaxation,
    network: &Network,
    work: &mut Work,
) -> Option<Slot> {
    let width = |input: Slot| relaxation.range(input)[UPPER] - relaxation.range(input)[LOWER];
    let size =
        |slot: Slot, work: &Work| work.coefficients.get(slot.index()).map_or(0.0, |c| c.abs());
    let spreads =
        |work: &Work| inputs.iter().map(|&x| size(x, work) * width(x)).collect::<Vec<_>>();
    relaxation.substitute(form, side, network, work);
    // Halving an input takes half of its spread off the bound.
    let mut scores: Vec<f64> = spreads(work).iter().map(|spread| spread / 2.0).collect();
    let open = relaxation.open.iter().filter_map(|&slot| Some((slot, network.as_unit(slot)?)));
    let mut voters: Vec<_> =
        open.map(|(slot, unit)| (size(slot, work) * relaxation.gap(slot, unit), unit)).collect();
    voters.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (looseness, unit) in voters.into_iter().take(VOTERS) {
        for (&form, side) in unit.forms.iter().flat_map(|form| [(form, LOWER), (form, UPPER)]) {
            relaxation.substitute(form, side, network, work);
            let spreads = spreads(work);
            let total = spreads.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            scores.iter_mut().zip(spreads).for_each(|(score, s)| *score += looseness * (s / total));
        }
    }
    let scored = inputs.iter().copied().zip(scores);
    let best = scored.max_by(|a, b| a.1.total_cmp(&b.1).then(width(a.0).total_cmp(&width(b.0))));
    best.map(|best| best.0)
}
