//! Which slacks a move of the point changes. Variables often move together, so that their changes
//! cancel in most slacks over them. Adding those up is cheaper than evaluating the slacks.
//!
//! It only chooses what to look at: a change that it misses is found by the complete check.

use crate::index::Id;
use crate::theory::Column;

pub(super) struct Drift {
    /// By column. Zero between moves.
    changes: Vec<f64>,
    /// The first `count` are the slacks that the move has reached. Some may repeat.
    reached: Vec<Column>,
    count: usize,
}

impl Drift {
    pub(super) fn new(columns: usize) -> Self {
        Self { changes: vec![0.0; columns], reached: Vec::new(), count: 0 }
    }

    /// Adds the change of one variable, given its coefficient in each slack.
    #[inline]
    pub(super) fn add(&mut self, slacks: &[(Column, f64)], change: f64) {
        if self.reached.len() < self.count + slacks.len() {
            self.reached.resize(self.count + slacks.len(), Column::default());
        }
        let (changes, reached) = (self.changes.as_mut_slice(), self.reached.as_mut_slice());
        let mut count = self.count;
        // This loop and the one below avoid branches, which the processor could not predict.
        for &(slack, coefficient) in slacks {
            reached[count] = slack;
            count += usize::from(changes[slack.index()] == 0.0);
            changes[slack.index()] += coefficient * change;
        }
        self.count = count;
    }

    /// Ends the move, and returns the slacks whose change `matters`.
    #[inline]
    pub(super) fn finish(&mut self, matters: impl Fn(Column, f64) -> bool) -> &[Column] {
        let (reached, mut kept) = (&mut self.reached[..std::mem::take(&mut self.count)], 0);
        for index in 0..reached.len() {
            let slack = reached[index];
            reached[kept] = slack;
            kept += usize::from(matters(slack, std::mem::take(&mut self.changes[slack.index()])));
        }
        &reached[..kept]
    }
}
