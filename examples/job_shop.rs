//! Finds the shortest schedule for jobs that each visit machines in a fixed order.

use smt_lra::{Answer, BigRational, Error, Real, Solver};

/// For each job, its steps in order: the machine and the minutes on it.
const JOBS: [[(&str, i64); 3]; 4] = [
    [("saw", 4), ("lathe", 3), ("drill", 2)],
    [("lathe", 2), ("saw", 5), ("drill", 3)],
    [("drill", 4), ("lathe", 4), ("saw", 1)],
    [("saw", 2), ("drill", 3), ("lathe", 5)],
];

struct Step {
    job: usize,
    machine: &'static str,
    start: Real,
    end: Real,
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::new();
    let mut steps: Vec<Step> = Vec::new();
    let makespan = solver.new_real();
    for (job, route) in JOBS.into_iter().enumerate() {
        let mut ready = Real::from(0);
        for (machine, minutes) in route {
            let start = solver.new_real();
            let end = &start + minutes;
            solver.assert(start.at_least(&ready))?;
            for other in steps.iter().filter(|other| other.machine == machine) {
                solver.assert(end.at_most(&other.start) | other.end.at_most(&start))?;
            }
            ready = end.clone();
            steps.push(Step { job, machine, start, end });
        }
        solver.assert(ready.at_most(&makespan))?;
    }

    // With whole durations the optimum is whole too, so each round asks for the next whole number
    // below the best so far. What the solver learnt in one round serves the next.
    let mut best: Option<(BigRational, Vec<BigRational>)> = None;
    while solver.check()? == Answer::Sat {
        let length = solver.value(&makespan)?;
        let starts = steps.iter().map(|step| solver.value(&step.start));
        best = Some((length.clone(), starts.collect::<Result<_, _>>()?));
        solver.assert((&makespan + 1).at_most(length.ceil()))?;
    }

    let (length, starts) = best.expect("one job after another is always a schedule");
    println!("The shortest schedule takes {length} minutes:");
    for (step, start) in steps.iter().zip(starts) {
        println!("  job {} starts on the {} at {start}", step.job, step.machine);
    }
    Ok(())
}
