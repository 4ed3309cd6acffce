//! How far a ratio of scores could move had other files of the same kind been drawn.
//!
//! This is a paired percentile bootstrap: each resample draws files with replacement and scores
//! every solver on the same draw. The noise of timing and of seeds is part of each file's score, so
//! it widens the interval too. The draws are seeded, so a report repeats.

use super::matrix::{File, Matrix, Score};

/// More steadies the ends of an interval, and takes longer.
pub const RESAMPLES: usize = 2000;

/// The share of resamples left out at each end.
const TAIL: f64 = 0.025;

/// With fewer files the resamples are too alike, and the interval claims too much.
pub const FEWEST_FILES: usize = 10;

/// A ratio to the baseline, with its 95% interval.
#[derive(Clone, Copy)]
pub struct Interval {
    pub ratio: f64,
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn verdict(self) -> &'static str {
        if self.high < 1.0 {
            "better"
        } else if self.low > 1.0 {
            "worse"
        } else {
            "unclear"
        }
    }
}

pub struct Comparison {
    pub solver: usize,
    pub par2: Interval,
    pub shifted_mean: Interval,
}

/// One for each solver but the baseline, or none when there are too few files.
pub fn compare(matrix: &Matrix, baseline: usize) -> Vec<Comparison> {
    let files = matrix.all();
    if files.len() < FEWEST_FILES || matrix.solvers.len() < 2 {
        return Vec::new();
    }
    let scores = |files: &[&File]| -> Vec<Score> {
        (0..matrix.solvers.len()).map(|solver| Score::of(files, solver)).collect()
    };
    let mut rng = fastrand::Rng::with_seed(0);
    let mut draw = || files[rng.u32(0..files.len() as u32) as usize];
    let resamples: Vec<Vec<Score>> =
        (0..RESAMPLES).map(|_| scores(&files.iter().map(|_| draw()).collect::<Vec<_>>())).collect();
    let observed = scores(&files);

    let interval = |solver: usize, measure: fn(Score) -> f64| {
        let ratio = |scores: &Vec<Score>| {
            let [own, base] = [solver, baseline].map(|solver| measure(scores[solver]));
            if own == base { 1.0 } else { own / base }
        };
        let mut ratios: Vec<f64> = resamples.iter().map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let cut = (TAIL * RESAMPLES as f64) as usize;
        Interval { ratio: ratio(&observed), low: ratios[cut], high: ratios[RESAMPLES - 1 - cut] }
    };
    (0..matrix.solvers.len())
        .filter(|&solver| solver != baseline)
        .map(|solver| Comparison {
            solver,
            par2: interval(solver, |score| score.par2),
            shifted_mean: interval(solver, Score::shifted_mean),
        })
        .collect()
}
