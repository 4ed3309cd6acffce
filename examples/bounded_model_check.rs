//! Looks for the shortest run in which a thermostat lets a room get too warm.
//!
//! The heater switches on what the sensor read a step earlier, and that delay is the bug.

use smt_lra::{Answer, Bool, Error, Real, Solver};

const MOST_STEPS: usize = 20;
const TOO_WARM: i64 = 24;

struct State {
    temperature: Real,
    heating: Bool,
}

impl State {
    fn new(solver: &mut Solver) -> Self {
        Self { temperature: solver.new_real(), heating: solver.new_bool() }
    }

    fn leads_to(&self, next: &Self) -> Bool {
        let change = &next.temperature - &self.temperature;
        let warms = change.at_least(1) & (2 * &change).at_most(3);
        let cools = change.at_least(-1) & change.less_than(0);
        let heat =
            self.temperature.less_than(19) | (&self.heating & self.temperature.less_than(22));
        Bool::ite(&self.heating, warms, cools) & next.heating.iff(heat)
    }
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::new();
    let mut run = vec![State::new(&mut solver)];
    solver.assert(run[0].temperature.equals(20) & !&run[0].heating)?;

    for step in 0..MOST_STEPS {
        // An assumption holds for one check, so the unrolled steps are kept and the goal is not.
        if solver.check_assuming([run[step].temperature.greater_than(TOO_WARM)])? == Answer::Sat {
            println!("The room can pass {TOO_WARM} degrees after {step} steps:");
            for state in &run {
                let heater = if solver.holds(&state.heating)? { "on" } else { "off" };
                println!("  {} degrees, heater {heater}", solver.value(&state.temperature)?);
            }
            return Ok(());
        }
        run.push(State::new(&mut solver));
        solver.assert(run[step].leads_to(&run[step + 1]))?;
    }
    println!("The room stays at or below {TOO_WARM} degrees for {MOST_STEPS} steps.");
    Ok(())
}
