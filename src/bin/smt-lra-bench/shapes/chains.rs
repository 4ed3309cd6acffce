//! Long chains, in which each variable depends on the one before. Eliminating along the chain
//! fills the tableau in, or makes the numbers long.

use fastrand::Rng;
use num_bigint::BigUint;

use super::script::Script;

/// Each value exceeds the one before by five percent and a little more.
pub fn growth(script: &mut Script, steps: usize, _: &mut Rng) {
    script.declare("x", steps + 1, "Real");
    script.assert("(> x0 1)");
    for step in 0..steps {
        script.assert(format_args!("(> x{} (+ (* 1.05 x{step}) 0.37))", step + 1));
    }
    script.check();
}

pub fn doubling_in_scope(script: &mut Script, steps: usize, _: &mut Rng) {
    script.declare("x", steps + 1, "Real");
    script.command("(push 1)");
    script.assert("(= x0 1)");
    for step in 0..steps {
        script.assert(format_args!("(= x{} (* 2 x{step}))", step + 1));
    }
    script.check();
}

/// An account with interest and bounded deposits must reach a goal.
pub fn savings_plan(script: &mut Script, months: usize, _: &mut Rng) {
    script.declare("balance", months + 1, "Real");
    script.declare("deposit", months, "Real");
    script.assert("(= balance0 1000)");
    for month in 0..months {
        let grown = format!("(+ (* 1.004 balance{month}) deposit{month})");
        script.assert(format_args!("(= balance{} {grown})", month + 1));
        script.assert(format_args!("(<= 0 deposit{month} 100)"));
    }
    // What deposits of 36 come to: 10,000 × 1.004^months − 9,000.
    let [above, below] = [251u32, 250].map(|base| BigUint::from(base).pow(months as u32));
    let goal = above * 10_000u32 / below - 9_000u32;
    script.assert(format_args!("(>= balance{months} {goal})"));
    script.check();
}

/// A line of tasks whose durations are unknown, so that no constraint is a difference.
pub fn slack(script: &mut Script, tasks: usize, _: &mut Rng) {
    script.declare("start", tasks + 1, "Real");
    script.declare("duration", tasks, "Real");
    for task in 0..tasks {
        script.assert(format_args!("(<= 1 duration{task} 5)"));
        script.assert(format_args!("(< (+ start{task} duration{task}) start{})", task + 1));
    }
    script.check();
}

/// A line of tasks, each precedence with a name for unsat cores.
pub fn named_precedences(script: &mut Script, tasks: usize, _: &mut Rng) {
    script.declare("start", tasks + 1, "Real");
    for task in 0..tasks {
        let precedence = format!("(<= (+ start{task} 1) start{})", task + 1);
        script.assert_named(precedence, format_args!("order{task}"));
    }
    script.check();
}
