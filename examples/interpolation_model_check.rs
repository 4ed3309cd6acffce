//! Proves a system safe for any number of steps, as in McMillan's "Interpolation and SAT-Based
//! Model Checking".
//!
//! A tank starts at level 5. While its pump runs, the level rises by 1 to 2 in a step, and while it
//! rests, the level falls by as much. The pump is switched on below 4 and off above 7. The tank
//! must stay between 1 and 10.

use smt_lra::{Answer, Bool, Error, Expression, Real, Solver};

/// The system after some number of steps.
struct State {
    level: Real,
    pumping: Bool,
}

fn state(step: usize) -> State {
    let (level, pumping) = (format!("level{step}"), format!("pumping{step}"));
    State { level: Real::variable(&level), pumping: Bool::variable(&pumping) }
}

fn transition(step: usize) -> Bool {
    let (now, next) = (state(step), state(step + 1));
    let rise = &next.level - &now.level;
    let fills = &now.pumping & rise.at_least(1) & rise.at_most(2);
    let drains = !&now.pumping & rise.at_most(-1) & rise.at_least(-2);
    let runs = next.level.less_than(4) | (&now.pumping & next.level.at_most(7));
    (fills | drains) & next.pumping.iff(runs)
}

fn is_unsafe(step: usize) -> Bool {
    state(step).level.less_than(1) | state(step).level.greater_than(10)
}

/// Turns a formula over the state after one step into one over the first state.
fn shift_back(formula: Bool) -> Result<Bool, Error> {
    let (from, to) = (state(1), state(0));
    let renamings: [(Expression, Expression); 2] =
        [(from.level.into(), to.level.into()), (from.pumping.into(), to.pumping.into())];
    let renamed = |term: &Expression| renamings.iter().find(|pair| pair.0 == *term);
    Expression::from(formula)
        .substitute(|term| renamed(term).map(|pair| pair.1.clone()))?
        .try_into()
}

/// An invariant that rules the unsafe states out, if looking `depth` steps ahead finds one.
fn find_invariant(initial: &Bool, depth: usize) -> Result<Option<Bool>, Error> {
    let mut solver = Solver::new();
    solver.set_option("produce-interpolants", true)?;
    let future = Bool::all((1..depth).map(transition)) & Bool::any((1..=depth).map(is_unsafe));
    solver.assert_named("future", future)?;

    let mut reached = initial.clone();
    loop {
        solver.push();
        solver.assert_named("step", &reached & transition(0))?;
        if solver.check()? != Answer::Unsat {
            return Ok(None);
        }
        // It covers the successors of what is reached, and none of its states fails in time.
        let image = shift_back(solver.interpolants([["step"], ["future"]])?.remove(0))?;
        solver.pop()?;
        if Solver::new().check_assuming([&image & !&reached])? == Answer::Unsat {
            return Ok(Some(reached));
        }
        reached = reached | image;
    }
}

fn main() -> Result<(), Error> {
    let initial = state(0).level.equals(5);
    for depth in 1..10 {
        if let Some(invariant) = find_invariant(&initial, depth)? {
            let invariant = Expression::from(invariant);
            println!("safe: looking {depth} steps ahead gives the invariant\n{invariant}");
            return Ok(());
        }
    }
    println!("not proved safe");
    Ok(())
}
