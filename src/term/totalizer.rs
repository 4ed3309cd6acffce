//! Counts true formulas in unary (Bailleux and Boufkhad, "Efficient CNF Encoding of Boolean
//! Cardinality Constraints"). Terms are shared, so a higher count of the same formulas adds only
//! what the lower ones lack.

use super::{Term, Terms};

impl Terms {
    /// The formula that at least `count` of these are true.
    pub(crate) fn totalizer(&mut self, formulas: &[Term], count: usize) -> Term {
        // For each run of the formulas: that at least 0, 1, 2 and so on of it are true.
        let mut runs: Vec<Vec<Term>> = formulas.iter().map(|&f| vec![Term::TRUE, f]).collect();
        while runs.len() > 1 {
            let merge = |pair: &[Vec<Term>]| match pair {
                [left, right] => self.merge_counts(left, right, count),
                _ => pair[0].clone(),
            };
            runs = runs.chunks(2).map(merge).collect();
        }
        runs.first().and_then(|run| run.get(count).copied()).unwrap_or(Term::from(count == 0))
    }

    fn merge_counts(&mut self, left: &[Term], right: &[Term], most: usize) -> Vec<Term> {
        let at_least = |count: usize| {
            let splits = left.iter().take(count + 1).enumerate();
            let splits = splits.filter_map(|(i, &a)| Some(self.and([a, *right.get(count - i)?])));
            let splits: Vec<Term> = splits.collect();
            self.or(splits)
        };
        (0..=most.min(left.len() + right.len() - 2)).map(at_least).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Model, Sort, Value};

    #[test]
    fn totalizer_counts_every_assignment() {
        let mut terms = Terms::default();
        for length in 0..7 {
            let inputs: Vec<Term> = (0..length).map(|_| terms.fresh_variable(Sort::Bool)).collect();
            for (count, bits) in (0..9).flat_map(|c| (0..1u32 << length).map(move |b| (c, b))) {
                let mut model = Model::default();
                (inputs.iter().zip(0..))
                    .for_each(|(&x, i)| model.set(x, Value::Bool(bits >> i & 1 == 1)));
                let formula = terms.totalizer(&inputs, count);
                assert_eq!(
                    model.satisfies(&terms, &[formula]),
                    bits.count_ones() as usize >= count
                );
            }
        }
    }
}
