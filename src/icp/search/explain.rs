//! The premises of a contraction.
//!
//! Each end of the box is loosened in turn, and stays loose if the contractor still reaches its
//! conclusion. So an explanation is right whenever the contractor is, and needs no rules of its own.

use super::graph::Graph;
use crate::icp::contract::{Operation, Places};
use crate::icp::interval::{End, Interval};
use crate::icp::network::{Bound, Primitive};

/// Lists bounds of the current box under which the projection on `place` is `enough`.
pub(super) fn explain(
    primitive: Primitive,
    place: usize,
    enough: impl Fn(Interval) -> bool,
    graph: &Graph,
    premises: &mut Vec<Bound>,
) {
    let Primitive { operation, places: sides } = primitive;
    let mut places: Places = graph.current.places(sides);
    for at in (0..operation.places()).map(|step| (place + step) % operation.places()) {
        for is_low in [false, true] {
            let side = sides[at].negate_if(is_low);
            let (root, mut end) = (graph.root.end(side), graph.current.end(side));
            let set = |places: &mut Places, end: End| match is_low {
                true => places[at].low = -end,
                false => places[at].high = end,
            };
            // Often only the sign of an argument matters.
            let signs = if operation == Operation::Add { 1 } else { 2 };
            for &looser in &[root, End::closed(0.0)][..signs] {
                if !looser.is_within(end) && looser.is_within(root) {
                    set(&mut places, looser);
                    if enough(operation.project(place, &places)) {
                        end = looser;
                    }
                }
            }
            set(&mut places, end);
            if end != root {
                premises.push(Bound::new(side, end));
            }
        }
    }
}

/// The same for the bound of one side of a sum, which always has the same two premises.
#[inline]
pub(super) fn explain_sum(
    primitive: Primitive,
    place: usize,
    is_low: bool,
    graph: &Graph,
    premises: &mut Vec<Bound>,
) {
    let [total, x, y] = primitive.places;
    for side in [[x, y], [total, !y], [total, !x]][place].map(|side| side.negate_if(is_low)) {
        let premise = Bound::new(side, graph.current.end(side));
        if !graph.root.entails(premise) {
            premises.push(premise);
        }
    }
}
