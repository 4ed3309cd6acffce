//! Schedules three jobs on one machine, and trades the end of the work against fines for delay.

use smt_lra::{Answer, Error, Solver};

/// For each job: its earliest start, its hours, when it is due, and the fine if it is late.
const JOBS: [[i64; 4]; 3] = [[0, 3, 3, 5], [4, 2, 6, 3], [0, 4, 4, 1]];

fn main() -> Result<(), Error> {
    let mut solver = Solver::new();
    let end = solver.new_real();
    let starts = JOBS.map(|_| solver.new_real());
    let makespan = solver.minimize(&end)?;
    for (job, [release, hours, due, fine]) in JOBS.into_iter().enumerate() {
        let (start, done) = (&starts[job], &starts[job] + hours);
        solver.assert(start.at_least(release) & done.at_most(&end))?;
        for (other, [_, hours, ..]) in starts.iter().zip(JOBS).take(job) {
            solver.assert(done.at_most(other) | (other + hours).at_most(start))?;
        }
        solver.assert_soft("fines", done.at_most(due), fine)?;
    }
    let fines = solver.objectives()[1];

    // Each check gives a schedule that cannot end earlier unless it pays more, nor the reverse.
    solver.set_option("priority", "pareto")?;
    while solver.check()? == Answer::Sat {
        println!("End at {} and pay {}:", solver.optimum(makespan)?, solver.optimum(fines)?);
        for (job, start) in starts.iter().enumerate() {
            println!("  job {job} starts at {}", solver.value(start)?);
        }
    }
    Ok(())
}
