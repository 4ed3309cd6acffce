//! Many small requests on a large and easy formula. Each should cost what it changes or asks for.

use fastrand::Rng;

use super::script::{Script, below};

const CHECKS: usize = 1000;

/// Each check bounds one variable in a scope of its own. All are satisfiable.
pub fn small_checks(script: &mut Script, tanks: usize, rng: &mut Rng) {
    script.declare("level", tanks, "Real");
    for tank in 0..tanks {
        script.assert(format_args!("(<= 0 level{tank} 100)"));
    }
    for tank in (1..tanks).step_by(2) {
        script.assert(format_args!("(<= (+ level{} level{tank}) 150)", tank - 1));
    }
    for _ in 0..CHECKS {
        script.command("(push 1)");
        script.assert(format_args!("(> level{} {})", below(rng, tanks), rng.u32(1..100)));
        script.check();
        script.command("(pop 1)");
    }
}

/// Each definition builds on the one before, and the value of each is asked for by itself.
pub fn value_of_each_definition(script: &mut Script, count: usize, rng: &mut Rng) {
    script.declare("x", count, "Real");
    script.command("(define-fun holds0 () Bool (> x0 0))");
    for index in 1..count {
        // Ending with a disjunction over two different variables keeps the formula satisfiable.
        let connective = if index + 1 == count || rng.bool() { "or" } else { "and" };
        let other = (index + 1 + below(rng, count - 1)) % count;
        let body = format!("({connective} holds{} (> x{index} x{other}))", index - 1);
        script.command(format_args!("(define-fun holds{index} () Bool {body})"));
    }
    script.assert(format_args!("holds{}", count - 1));
    script.check();
    for index in 0..count {
        script.command(format_args!("(get-value (holds{index}))"));
    }
}
