//! What a reader must know before drawing a conclusion from the scores.

use std::collections::BTreeMap;

use super::matrix::Matrix;
use crate::results::{Outcome, Record};
use crate::text::count;

/// One sentence for each.
pub fn all(matrix: &Matrix) -> Vec<String> {
    let files = count(matrix.incomplete, "file");
    let omission = (matrix.incomplete > 0)
        .then(|| format!("scores leave out {files} on which not every run was done"));
    omission.into_iter().chain(identical_searches(matrix)).chain(side_effects(matrix)).collect()
}

/// Solvers whose times can differ only by noise, or by work that the search does not see.
fn identical_searches(matrix: &Matrix) -> Vec<String> {
    let mut sentences = Vec::new();
    for (later, name) in matrix.solvers.iter().enumerate() {
        sentences.extend((0..later).find_map(|earlier| {
            let evidence = sameness(matrix, [earlier, later])?;
            Some(format!("{} and {name} search identically: {evidence}", matrix.solvers[earlier]))
        }));
    }
    sentences
}

/// The evidence that two solvers do the same, if there is some and none against.
fn sameness(matrix: &Matrix, solvers: [usize; 2]) -> Option<String> {
    let [first, second] =
        solvers.map(|solver| matrix.files.first().map(|file| &file.cells[solver].runs[0]));
    if first?.setting == second?.setting && first?.seed == second?.seed {
        return Some("they have the same command and executable".to_owned());
    }
    let mut files = 0;
    for file in &matrix.files {
        let [ours, theirs] = solvers.map(|solver| &file.cells[solver].runs);
        let mut compared = false;
        for (a, b) in ours.iter().zip(theirs) {
            let finished = |run: &Record| run.outcome == Outcome::Answered;
            // A search that was cut short has counted part of what the whole one counts.
            let is_part = |part: &Record, whole: &Record| {
                let count = |run: &Record| run.stats.get("conflicts").copied().unwrap_or(0.0);
                count(part) <= count(whole)
            };
            let alike = match (finished(a), finished(b)) {
                (true, true) => counters(a).eq(counters(b)),
                (true, false) => is_part(b, a),
                (false, true) => is_part(a, b),
                (false, false) => true,
            };
            if !alike {
                return None;
            }
            compared |= finished(a) && finished(b) && counters(a).next().is_some();
        }
        files += usize::from(compared);
    }
    (files > 0)
        .then(|| format!("every counter is equal on the {} that both solve", count(files, "file")))
}

/// The statistics that repeat from run to run and are not zero.
fn counters(run: &Record) -> impl Iterator<Item = (&String, &f64)> {
    let is_measured =
        |name: &str| ["seconds", "time", "memory"].iter().any(|word| name.contains(word));
    run.stats.iter().filter(move |&(name, &value)| value != 0.0 && !is_measured(name))
}

/// Settings that differ between solvers although no flag names them.
fn side_effects(matrix: &Matrix) -> Vec<String> {
    let settings = |solver: usize| {
        let mut runs = matrix.files.iter().flat_map(|file| &file.cells[solver].runs);
        Some((
            matrix.solvers[solver].as_str(),
            runs.find_map(|run| run.provenance.settings.as_ref())?,
        ))
    };
    let known: Vec<_> = (0..matrix.solvers.len()).filter_map(settings).collect();
    // For each list of settings: who has it, and who does not.
    let mut groups: BTreeMap<Vec<String>, [Vec<&str>; 2]> = BTreeMap::new();
    for &(name, ours) in &known {
        for &(other, theirs) in &known {
            let implied = ours.implied_unlike(theirs);
            if !implied.is_empty() {
                for (names, name) in
                    groups.entry(implied).or_default().iter_mut().zip([name, other])
                {
                    if !names.contains(&name) {
                        names.push(name);
                    }
                }
            }
        }
    }
    let sentence = |(implied, [with, without]): (Vec<String>, [Vec<&str>; 2])| {
        format!(
            "the flags of {} also bring {}; those of {} do not",
            with.join(", "),
            implied.join(" "),
            without.join(", ")
        )
    };
    groups.into_iter().map(sentence).collect()
}
