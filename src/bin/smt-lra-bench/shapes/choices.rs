//! Finite choices written with reals: the arithmetic only hides a Boolean problem.

use fastrand::Rng;

use super::script::{Script, apply, below};

const AUTOMATON_STEPS: usize = 40;
const ITEMS_ON_A_SHELF: usize = 3;

/// A run of an automaton whose state is a real. Each step is one nest of `ite` over all states.
pub fn state_table(script: &mut Script, states: usize, rng: &mut Rng) {
    let successors: Vec<[usize; 2]> =
        (0..states).map(|_| [(); 2].map(|()| below(rng, states))).collect();
    script.declare("state", AUTOMATON_STEPS + 1, "Real");
    script.declare("input", AUTOMATON_STEPS, "Bool");
    script.assert("(= state0 0)");
    let mut reached = 0;
    for step in 0..AUTOMATON_STEPS {
        reached = successors[reached][below(rng, 2)];
        let cases = successors.iter().enumerate().map(|(state, [on, off])| {
            format!("(ite (= state{step} {state}) (ite input{step} {on} {off}) ")
        });
        let (cases, ends) = (cases.collect::<String>(), ")".repeat(states));
        script.assert(format_args!("(= state{} {cases}0{ends})", step + 1));
    }
    script.assert(format_args!("(= state{AUTOMATON_STEPS} {reached})"));
    script.check();
}

pub fn queens(script: &mut Script, rows: usize, _: &mut Rng) {
    script.declare("column", rows, "Real");
    for row in 0..rows {
        script.assert(apply("or", (0..rows).map(|column| format!("(= column{row} {column})"))));
    }
    script.assert(apply("distinct", (0..rows).map(|row| format!("column{row}"))));
    for sign in ["+", "-"] {
        script
            .assert(apply("distinct", (0..rows).map(|row| format!("({sign} column{row} {row})"))));
    }
    script.check();
}

pub fn wide_distinct(script: &mut Script, count: usize, _: &mut Rng) {
    script.declare("x", count, "Real");
    script.assert(apply("distinct", (0..count).map(|index| format!("x{index}"))));
    script.check();
}

/// A knapsack as sums of `ite`, which must be worth more than the best one is.
pub fn ite_knapsack(script: &mut Script, items: usize, rng: &mut Rng) {
    let [weights, worths]: [Vec<usize>; 2] =
        [(); 2].map(|()| (0..items).map(|_| 10 + below(rng, 90)).collect());
    let capacity = weights.iter().sum::<usize>() / 2;
    let mut best_within = vec![0; capacity + 1];
    for (&weight, &worth) in weights.iter().zip(&worths) {
        for room in (weight..=capacity).rev() {
            best_within[room] = best_within[room].max(best_within[room - weight] + worth);
        }
    }
    let total = |amounts: &[usize]| {
        apply(
            "+",
            amounts.iter().enumerate().map(|(item, amount)| format!("(ite take{item} {amount} 0)")),
        )
    };
    script.declare("take", items, "Bool");
    script.assert(format_args!("(<= {} {capacity})", total(&weights)));
    script.assert(format_args!("(> {} {})", total(&worths), best_within[capacity]));
    script.check();
}

/// A table gives the cost and worth of each selection from a shelf. No item is worth more than it
/// costs, and a scope asks for more worth than the budget.
pub fn tables_in_scope(script: &mut Script, shelves: usize, rng: &mut Rng) {
    script.declare("cost", shelves, "Real");
    script.declare("worth", shelves, "Real");
    script.declare("take", shelves * ITEMS_ON_A_SHELF, "Bool");
    let mut budget = 0;
    for shelf in 0..shelves {
        let costs = [(); ITEMS_ON_A_SHELF].map(|()| rng.u32(20..=60));
        let worths = costs.map(|cost| cost - rng.u32(0..=3));
        budget += costs.iter().sum::<u32>() / 2;
        for selection in 0..1 << ITEMS_ON_A_SHELF {
            let is_taken = |item: &usize| selection >> item & 1 == 1;
            let literal = |item| {
                let take = format!("take{}", shelf * ITEMS_ON_A_SHELF + item);
                if is_taken(&item) { take } else { format!("(not {take})") }
            };
            let condition = apply("and", (0..ITEMS_ON_A_SHELF).map(literal));
            for (stem, amounts) in [("cost", costs), ("worth", worths)] {
                let sum: u32 =
                    (0..ITEMS_ON_A_SHELF).filter(is_taken).map(|item| amounts[item]).sum();
                script.assert(format_args!("(=> {condition} (= {stem}{shelf} {sum}))"));
            }
        }
    }
    let total = |stem| apply("+", (0..shelves).map(|shelf| format!("{stem}{shelf}")));
    script.command("(push 1)");
    script.assert(format_args!("(<= {} {budget})", total("cost")));
    script.assert(format_args!("(> {} {budget})", total("worth")));
    script.check();
}
