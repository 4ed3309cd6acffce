//! A straight-line program over floats that evaluates many points at once.
//!
//! Each wire carries one number for each of [`LANES`] points, so that a gate is a few vector
//! instructions. A truth value is 0 or 1. No gate fuses a product with a sum, so every processor
//! computes the same numbers.

use std::ops::Range;

use crate::index::{Id, IdVec, id_type};

pub(super) const LANES: usize = 16;

id_type!(
    /// The result of the gate with this index.
    Wire
);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [f32; LANES]);

impl Lanes {
    pub(super) fn all(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub(super) fn each(value: impl Fn(usize) -> f32) -> Self {
        let mut lanes = Self::default();
        for lane in 0..LANES {
            lanes.0[lane] = value(lane);
        }
        lanes
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Operation {
    /// An input or a constant: the circuit does not compute it.
    Source,
    /// `a + b·c`
    AddProduct,
    Add,
    /// The sum of the products of its arguments, taken in pairs. The second of each is a constant.
    Dot,
    Min,
    Max,
    /// `b` if `a` is true, else `c`.
    Select,
    AtMost,
    /// Zero if `a ≤ b`; else a cost that grows with the distance.
    Miss,
    /// Likewise for `a < b`.
    StrictMiss,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Gate {
    pub(super) operation: Operation,
    pub(super) arguments: Vec<Wire>,
}

impl Gate {
    /// The arguments whose values it reads. A dot product keeps its factors itself.
    fn operands(&self) -> impl Iterator<Item = Wire> {
        self.arguments.iter().copied().step_by(if self.operation == Operation::Dot { 2 } else { 1 })
    }
}

/// For each lane, the least and the most that a violated comparison costs.
#[derive(Default)]
pub(super) struct Prices {
    pub(super) least: Lanes,
    pub(super) most: Lanes,
}

#[derive(Default)]
pub(super) struct Circuit {
    /// Gates in a row with one operation. The processor then predicts every branch.
    runs: Vec<(Operation, Range<usize>)>,
    /// For each gate, the places of its arguments and of its result. A dot product has instead of
    /// arguments where in `pairs` they start and end.
    arguments: Vec<[u32; 4]>,
    pairs: Vec<(u32, f32)>,
    pub(super) values: Vec<Lanes>,
    /// The place in `values` of each wire that the roots need. Only sources and roots keep theirs:
    /// the others are used again, so that the values fit the processor's first cache.
    places: IdVec<Wire, Option<u32>>,
}

impl Circuit {
    /// Keeps the gates that `roots` need. `start` gives the values of the sources.
    pub(super) fn link(
        gates: &IdVec<Wire, Gate>,
        start: &IdVec<Wire, f32>,
        roots: &[Wire],
    ) -> Self {
        let mut is_needed: IdVec<Wire, bool> = gates.ids().map(|_| false).collect();
        roots.iter().for_each(|&root| is_needed[root] = true);
        for wire in gates.ids().rev() {
            if is_needed[wire] {
                gates[wire].operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        let mut depths: IdVec<Wire, u32> = IdVec::default();
        for gate in gates.iter() {
            let depth = gate.arguments.iter().map(|&argument| depths[argument] + 1).max();
            depths.push(depth.unwrap_or(0));
        }
        let mut wires: Vec<Wire> = gates.ids().filter(|&wire| is_needed[wire]).collect();
        wires.sort_by_key(|&wire| (depths[wire], gates[wire].operation));

        let mut uses: IdVec<Wire, usize> = gates.ids().map(|_| 0).collect();
        let operands = wires.iter().flat_map(|&wire| gates[wire].operands());
        operands.chain(roots.iter().copied()).for_each(|wire| uses[wire] += 1);
        let mut circuit = Self { places: gates.ids().map(|_| None).collect(), ..Self::default() };
        let mut free = Vec::new();
        for wire in wires {
            for operand in gates[wire].operands() {
                uses[operand] -= 1;
                if uses[operand] == 0 && gates[operand].operation != Operation::Source {
                    free.extend(circuit.places[operand]);
                }
            }
            // The sources come first, and so get places of their own.
            let place = free.pop().unwrap_or_else(|| {
                circuit.values.push(Lanes::all(start[wire]));
                circuit.values.len() as u32 - 1
            });
            circuit.places[wire] = Some(place);
            circuit.add(&gates[wire], place, start);
        }
        circuit
    }

    fn add(&mut self, gate: &Gate, result: u32, start: &IdVec<Wire, f32>) {
        let place = |wire: Wire| self.places[wire].expect("arguments come first");
        let index = self.arguments.len();
        let [a, b, c] = if gate.operation == Operation::Dot {
            let first = self.pairs.len() as u32;
            self.pairs
                .extend(gate.arguments.chunks(2).map(|pair| (place(pair[0]), start[pair[1]])));
            [first, self.pairs.len() as u32, 0]
        } else {
            [0, 1, 2].map(|at| gate.arguments.get(at).map_or(0, |&wire| place(wire)))
        };
        self.arguments.push([a, b, c, result]);
        match self.runs.last_mut() {
            Some((operation, run)) if *operation == gate.operation => run.end += 1,
            _ => self.runs.push((gate.operation, index..index + 1)),
        }
    }

    /// Of a source or a root. Nothing if no root depends on the wire.
    pub(super) fn place(&self, wire: Wire) -> Option<usize> {
        self.places.get(wire.index()).copied().flatten().map(|place| place as usize)
    }

    /// The work of one evaluation.
    pub(super) fn size(&self) -> usize {
        self.arguments.len() + self.pairs.len() / 2
    }

    pub(super) fn evaluate(&mut self, prices: &Prices) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has just said that it has the instructions.
            return unsafe { self.evaluate_with_avx2(prices) };
        }
        self.evaluate_gates(prices);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn evaluate_with_avx2(&mut self, prices: &Prices) {
        self.evaluate_gates(prices);
    }

    #[inline(always)]
    fn evaluate_gates(&mut self, prices: &Prices) {
        // Unlike `f32::min`, these are one instruction. They give `b` if either is no number.
        let min = |a: f32, b: f32| if a < b { a } else { b };
        let max = |a: f32, b: f32| if a > b { a } else { b };
        // A mask in place of a branch, which would keep the lanes from being vectorised.
        let (least, most) = (prices.least.0, prices.most.0);
        let price = |lane: usize, by: f32, holds: bool| {
            let price = min(by + least[lane], most[lane]);
            f32::from_bits(price.to_bits() & u32::from(holds).wrapping_sub(1))
        };
        let values = &mut self.values[..];
        for (operation, run) in &self.runs {
            let gates = &self.arguments[run.clone()];
            match operation {
                Operation::Source => {}
                Operation::AddProduct => apply(values, gates, |_, a, b, c| a + b * c),
                Operation::Add => apply(values, gates, |_, a, b, _| a + b),
                Operation::Min => apply(values, gates, |_, a, b, _| min(a, b)),
                Operation::Max => apply(values, gates, |_, a, b, _| max(a, b)),
                Operation::Select => apply(values, gates, |_, a, b, c| if a > 0.0 { b } else { c }),
                Operation::AtMost => {
                    apply(values, gates, |_, a, b, _| if a <= b { 1.0 } else { 0.0 });
                }
                Operation::Miss => {
                    apply(values, gates, |l, a, b, _| price(l, a - b, a <= b));
                }
                Operation::StrictMiss => {
                    apply(values, gates, |l, a, b, _| price(l, a - b, a < b));
                }
                Operation::Dot => {
                    for &[first, end, _, place] in gates {
                        let mut sum = Lanes::default();
                        for &(argument, factor) in &self.pairs[first as usize..end as usize] {
                            let argument = &values[argument as usize].0;
                            sum = Lanes::each(|lane| sum.0[lane] + factor * argument[lane]);
                        }
                        values[place as usize] = sum;
                    }
                }
            }
        }
    }
}

/// Evaluates a run of gates, lane by lane.
#[inline(always)]
fn apply(values: &mut [Lanes], gates: &[[u32; 4]], gate: impl Fn(usize, f32, f32, f32) -> f32) {
    for &[a, b, c, place] in gates {
        let (a, b, c) = (values[a as usize], values[b as usize], values[c as usize]);
        values[place as usize] = Lanes::each(|lane| gate(lane, a.0[lane], b.0[lane], c.0[lane]));
    }
}
