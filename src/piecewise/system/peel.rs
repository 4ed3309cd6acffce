//! Decides which variable each pin defines, from the outputs back to the inputs.
//!
//! An output is a variable that only its own pins mention. Taking those pins away uncovers the
//! next outputs, as when a matrix is permuted to triangular form. So no definition is circular,
//! and neither names nor the order of the input matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::pins::Pin;
use crate::term::Term;

/// Pins that may be set aside as constraints, when no output is left, before the rest are.
const MOST_SET_ASIDE: usize = 8;

/// How a variable occurs in the pins that are left.
#[derive(Default)]
struct Uses {
    /// These include the pins that are gone.
    pins: Vec<usize>,
    left: usize,
    /// Pins that cannot define it.
    foreign: usize,
    /// Pins that need no other to define it.
    total: usize,
    /// It has two bounds, as inputs usually do.
    is_boxed: bool,
}

impl Uses {
    /// Nothing unless it can be an output. The least rank is the likeliest.
    fn rank(&self) -> Option<(usize, bool, usize)> {
        let fits = self.left == 1 || self.left > 1 && self.total == 0;
        (fits && self.foreign == 0).then_some((self.left, self.is_boxed, self.pins.len()))
    }
}

/// Each defined variable with its pins, outputs first.
pub(super) fn peel(pins: &[Pin], is_boxed: impl Fn(Term) -> bool) -> Vec<(Term, Vec<usize>)> {
    let mut uses: HashMap<Term, Uses> = HashMap::new();
    for (index, pin) in pins.iter().enumerate() {
        for &variable in &pin.support {
            let uses = uses.entry(variable).or_default();
            uses.pins.push(index);
            uses.left += 1;
            uses.foreign += usize::from(pin.heads.binary_search(&variable).is_err());
            uses.total += usize::from(pin.is_total());
            uses.is_boxed = is_boxed(variable);
        }
    }
    let entry = |variable: Term, uses: &Uses| Some((Reverse(uses.rank()?), variable));
    let mut outputs: BinaryHeap<_> = uses.iter().filter_map(|(&x, uses)| entry(x, uses)).collect();
    let (mut defined, mut is_gone, mut set_aside) = (Vec::new(), vec![false; pins.len()], 0);
    loop {
        let taken = if let Some((Reverse(rank), variable)) = outputs.pop() {
            if uses[&variable].rank() != Some(rank) {
                continue;
            }
            let own = uses[&variable].pins.iter().copied().filter(|&pin| !is_gone[pin]);
            let own: Vec<usize> = own.collect();
            defined.push((variable, own.clone()));
            own
        } else {
            let left = (0..pins.len()).rev().filter(|&pin| !is_gone[pin]);
            match left.min_by_key(|&pin| pins[pin].support.len()) {
                Some(pin) if set_aside < MOST_SET_ASIDE => {
                    set_aside += 1;
                    vec![pin]
                }
                _ => return defined,
            }
        };
        for index in taken {
            is_gone[index] = true;
            let pin = &pins[index];
            for variable in &pin.support {
                let Some(uses) = uses.get_mut(variable) else { continue };
                uses.left -= 1;
                uses.foreign -= usize::from(pin.heads.binary_search(variable).is_err());
                uses.total -= usize::from(pin.is_total());
                outputs.extend(entry(*variable, uses));
            }
        }
    }
}
