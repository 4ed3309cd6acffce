//! Local search for a model, over the inputs of a system alone.
//!
//! Each lane of the circuit holds a point. A step changes one input of each, and keeps the change
//! unless the weighted cost of the goals rises. A goal that stays false gains weight, which lifts a
//! point out of a local minimum (Morris's breakout method). Floats only find the point: it is an
//! answer once exact arithmetic has found every conjunct true.

mod circuit;
mod compile;
mod exact;
mod moves;

use fastrand::Rng;
use hashbrown::{HashMap, HashSet};

use super::PiecewiseCounters;
use super::system::System;
use crate::limits::{Limits, UnknownReason};
use crate::term::{Model, Node, Sort, Term, Terms};
use circuit::{Circuit, LANES, Lanes, Prices, Wire};
use compile::Gates;
use moves::{Domain, Grid};

/// The lanes' grids if all numbers of the system are small and whole. Coarse grids have the widest
/// plateaus, and most often succeed.
const WHOLE_GRIDS: [i32; LANES - 2] = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 8];

/// The longest number, in bits, that counts as small.
const SMALL_BITS: usize = 6;

/// Steps between gains of weight, and what is left each time of the weight gained so far.
const WEIGHT_PERIOD: u64 = 4;
const WEIGHT_DECAY: f32 = 0.9987;

/// Steps for each input before a continuous lane starts again. Some lives are many times as long.
const LIFE_PER_INPUT: u64 = 32;

/// Costs stay below this, so that their weighted sums are finite.
const HUGE_COST: f32 = 1e20;

/// What a step costs beside the gates, and an exact evaluation for each gate, in ticks.
const STEP_TICKS: u64 = 200;
const EXACT_TICKS: u64 = 200;

struct Input {
    /// In [`Gates::inputs`].
    index: usize,
    /// In [`Circuit::values`].
    place: usize,
}

struct Goal {
    place: usize,
    /// At the lanes' points.
    cost: Lanes,
    weight: Lanes,
}

pub(super) struct LocalSearch {
    gates: Gates,
    /// For each of [`Gates::inputs`].
    domains: Vec<Domain>,
    /// The costs of the system's goals, and of other conjuncts that were found false.
    roots: Vec<Wire>,
    circuit: Circuit,
    /// Those that some goal depends on.
    inputs: Vec<Input>,
    goals: Vec<Goal>,
    grids: [Grid; LANES],
    prices: Prices,
    /// The step at which each lane starts again.
    deaths: [u64; LANES],
    /// Values for the last lane to start from.
    suggestion: HashMap<Term, f64>,
    steps: u64,
    random: Rng,
}

impl LocalSearch {
    pub(super) fn new(system: &System, terms: &Terms, seed: u64) -> Self {
        let gates = Gates::new(system, terms);
        let domains = gates.inputs.iter().map(|(input, _)| match terms.sort(*input) {
            Sort::Bool => Domain::Bool,
            Sort::Real => Domain::real(system.ranges.get(input).cloned().unwrap_or_default()),
        });
        let is_whole = has_small_whole_numbers(system, terms);
        let grids: [Grid; LANES] = std::array::from_fn(|lane| match WHOLE_GRIDS.get(lane) {
            Some(&most) if is_whole => Grid::Whole(most),
            _ => Grid::Continuous,
        });
        // On a grid, only the number of false comparisons counts; off it, only their distances.
        let price = |off| Lanes::each(|l| if grids[l] == Grid::Continuous { off } else { 1.0 });
        let cost = |&goal: &usize| gates.costs[&system.conjuncts[goal].formula];
        let mut search = Self {
            domains: domains.collect(),
            roots: system.goals.iter().map(cost).collect(),
            circuit: Circuit::default(),
            gates,
            inputs: Vec::new(),
            goals: Vec::new(),
            grids,
            prices: Prices { least: price(f32::MIN_POSITIVE), most: price(HUGE_COST) },
            deaths: [0; LANES],
            suggestion: HashMap::new(),
            steps: 0,
            random: Rng::with_seed(seed),
        };
        search.link();
        search
    }

    /// The ticks that a step takes.
    fn step_cost(&self) -> u64 {
        STEP_TICKS + (self.circuit.size() + 2 * self.goals.len()) as u64
    }

    /// Builds the circuit for the roots. Every lane starts again.
    fn link(&mut self) {
        self.circuit = Circuit::link(&self.gates.gates, &self.gates.start, &self.roots);
        let place = |wire: Wire| self.circuit.place(wire);
        let inputs = self.gates.inputs.iter().enumerate();
        self.inputs = inputs
            .filter_map(|(index, input)| Some(Input { index, place: place(input.1)? }))
            .collect();
        let goal = |place| Goal { place, cost: Lanes::default(), weight: Lanes::default() };
        self.goals = self.roots.iter().filter_map(|&root| place(root)).map(goal).collect();
        self.deaths = [0; LANES];
    }

    /// Searches while there is credit, which it takes its ticks from.
    pub(super) fn run(
        &mut self,
        credit: &mut i64,
        system: &System,
        terms: &Terms,
        limits: &Limits,
        counters: &mut PiecewiseCounters,
    ) -> Result<Option<Model>, UnknownReason> {
        while *credit > 0 {
            limits.check()?;
            *credit -= self.step_cost() as i64;
            counters.local_steps += 1;
            let Some(lane) = self.step() else { continue };
            *credit -= (EXACT_TICKS * self.gates.gates.len() as u64) as i64;
            let mut model = self.point(lane);
            let false_conjuncts = exact::complete(&mut model, system, terms, limits)?;
            if false_conjuncts.is_empty() {
                counters.local_models += 1;
                return Ok(Some(model));
            }
            // Either rounding misled the lane, or a definition does not ensure its conjuncts.
            self.deaths[lane] = 0;
            let known: HashSet<Wire> = self.roots.iter().copied().collect();
            let cost = |index: usize| self.gates.costs[&system.conjuncts[index].formula];
            let costs = false_conjuncts.into_iter().map(cost);
            let new: Vec<Wire> = costs.filter(|cost| !known.contains(cost)).collect();
            if !new.is_empty() {
                self.roots.extend(new);
                self.link();
            }
        }
        Ok(None)
    }

    /// Has the last lane start again from this point.
    pub(super) fn suggest(&mut self, point: &[(Term, f64)]) {
        self.suggestion = point.iter().copied().collect();
        self.deaths[LANES - 1] = 0;
    }

    /// Tries a move in each lane. Returns a lane in which every goal holds.
    fn step(&mut self) -> Option<usize> {
        self.steps += 1;
        let mut undo = [None; LANES];
        for (lane, undo) in undo.iter_mut().enumerate() {
            if self.steps >= self.deaths[lane] || self.inputs.is_empty() {
                self.restart(lane);
                continue;
            }
            let Input { index, place } = self.inputs[self.random.usize(..self.inputs.len())];
            let value = &mut self.circuit.values[place].0[lane];
            *undo = Some((place, *value));
            *value = self.domains[index].neighbour(*value, self.grids[lane], &mut self.random);
        }
        self.circuit.evaluate(&self.prices);

        let values = &mut self.circuit.values;
        let (mut rise, mut total) = (Lanes::default(), Lanes::default());
        for Goal { place, cost, weight } in &self.goals {
            let new = &values[*place].0;
            rise = Lanes::each(|l| rise.0[l] + weight.0[l] * (new[l] - cost.0[l]));
            total = Lanes::each(|l| total.0[l] + new[l]);
        }
        let is_kept = Lanes::each(|l| f32::from(rise.0[l] <= 0.0 || undo[l].is_none()));
        let gains = self.steps.is_multiple_of(WEIGHT_PERIOD);
        for Goal { place, cost, weight } in &mut self.goals {
            let new = &values[*place].0;
            *cost = Lanes::each(|l| if is_kept.0[l] > 0.0 { new[l] } else { cost.0[l] });
            if gains {
                let gain = |l: usize| if cost.0[l] > 0.0 { 2.0 } else { 1.0 };
                *weight = Lanes::each(|l| (weight.0[l] - 1.0) * WEIGHT_DECAY + gain(l));
            }
        }
        for (lane, undo) in undo.into_iter().enumerate() {
            if let Some((place, old)) = undo.filter(|_| is_kept.0[lane] == 0.0) {
                values[place].0[lane] = old;
            }
        }
        (0..LANES).find(|&lane| total.0[lane] == 0.0 && is_kept.0[lane] > 0.0)
    }

    fn restart(&mut self, lane: usize) {
        let grid = self.grids[lane];
        for &Input { index, place } in &self.inputs {
            let input = self.gates.inputs[index].0;
            let suggested = if lane == LANES - 1 { self.suggestion.remove(&input) } else { None };
            let sample = || self.domains[index].sample(grid, &mut self.random);
            self.circuit.values[place].0[lane] = suggested.map_or_else(sample, |x| x as f32);
        }
        self.goals.iter_mut().for_each(|goal| goal.weight.0[lane] = 1.0);
        // Half of the lives are twice as long, half of those twice again, and so on.
        let life =
            (LIFE_PER_INPUT * self.inputs.len() as u64) << self.random.u8(1..).leading_zeros();
        self.deaths[lane] = if grid == Grid::Continuous { self.steps + life } else { u64::MAX };
    }

    /// The inputs of a lane. One that no goal depends on takes any value in its range.
    fn point(&mut self, lane: usize) -> Model {
        let mut model = Model::default();
        for (&(input, wire), domain) in self.gates.inputs.iter().zip(&self.domains) {
            let value = match self.circuit.place(wire) {
                Some(place) => self.circuit.values[place].0[lane],
                None => domain.sample(Grid::Whole(0), &mut self.random),
            };
            model.set(input, domain.exact(value));
        }
        model
    }
}

fn has_small_whole_numbers(system: &System, terms: &Terms) -> bool {
    let is_small =
        |number: &crate::number::Rational| number.is_integer() && number.bits() <= SMALL_BITS;
    system.order.iter().all(|&term| match terms.node(term) {
        Node::Sum(sum) => sum.coefficients.iter().chain([sum.constant]).all(is_small),
        Node::Atom(atom) => is_small(atom.bound),
        _ => true,
    })
}
