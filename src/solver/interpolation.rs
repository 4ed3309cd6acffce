//! Interpolants of the last refutation, and their confirmation under `--certify`.

use hashbrown::{HashMap, HashSet};

use super::{Answer, Solver};
use crate::interpolate::{InterpolationError, Task, interpolate};
use crate::options::Options;
use crate::proof::{CertifyError, Source, refuse};
use crate::term::{Node, Term};

impl Solver {
    /// After `unsat`: an interpolant for each cut between two or more parts, each a list of
    /// assertions. The last part also has all other assertions, and the assumptions. Nothing if the
    /// check kept no record.
    pub(crate) fn interpolants(
        &mut self,
        parts: &[Vec<Term>],
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        let mut part_of = HashMap::new();
        for (part, assertions) in parts.iter().enumerate().rev() {
            part_of.extend(assertions.iter().map(|&assertion| (assertion, part)));
        }
        let Some(mut outcome) = self.interpolate(&part_of, parts.len()) else { return Ok(None) };
        // A learnt clause may rest on an atom of a closed scope or of an old assumption.
        if outcome == Err(InterpolationError::Mixed) {
            log::info!("searching again, as an atom of an earlier check spans the parts");
            let core = self.core().unwrap_or_default().to_vec();
            let (pipeline, mut work) = self.pipeline();
            pipeline.renew_engine();
            let mut assumed = pipeline.catch_up(&core, &[], false, &mut work)?;
            assumed.retain(|formula| core.contains(formula));
            assumed.extend(core);
            pipeline.search(&assumed, &mut work)?;
            outcome = self.interpolate(&part_of, parts.len()).unwrap_or(outcome);
        }
        let interpolants = match outcome {
            Ok(interpolants) => interpolants,
            Err(InterpolationError::Limit(reason)) => return Err(reason.into()),
            Err(InterpolationError::Mixed) => {
                return refuse("an atom of the proof spans the parts");
            }
        };
        if self.options.run.certify {
            let mut parts = parts.to_vec();
            let all = self
                .stack
                .since(Default::default())
                .chain(self.core().unwrap_or_default().iter().copied());
            parts[interpolants.len()].extend(all.filter(|formula| !part_of.contains_key(formula)));
            self.confirm_interpolants(&parts, &interpolants)?;
        }
        Ok(Some(interpolants))
    }

    fn interpolate(
        &mut self,
        part_of: &HashMap<Term, usize>,
        parts: usize,
    ) -> Option<Result<Vec<Term>, InterpolationError>> {
        let pipeline = self.pipeline.as_ref().filter(|pipeline| pipeline.simplifies_apart())?;
        let ((graph, root), derivation) =
            (pipeline.resolution()?, pipeline.simplifier.derivation());
        let part = |formula: Term| part_of.get(&formula).copied().unwrap_or(parts - 1);
        let home = |conjunct| derivation.assertion_behind(conjunct).map_or(parts - 1, part);
        // Two parts that contradict each other outright need no search.
        if let Some(Source::Clash(formula)) = derivation.source(Term::FALSE) {
            let interpolant = |cut| match (home(formula) <= cut, home(!formula) <= cut) {
                (is_first, is_second) if is_first == is_second => Term::from(!is_first),
                (is_first, _) => formula.negate_if(!is_first),
            };
            return Some(Ok((0..parts - 1).map(interpolant).collect()));
        }
        let assumptions =
            graph.clauses[root].literals.iter().map(|&denied| (!denied, part(!denied)));
        let conjuncts = pipeline.simplifier.conjuncts_within(usize::MAX).iter().copied();
        let mut premises: HashMap<Term, usize> = assumptions.collect();
        premises.extend(
            conjuncts.chain(graph.conjuncts(root)).map(|conjunct| (conjunct, home(conjunct))),
        );
        let task = Task { graph, root, premises, parts };
        Some(interpolate(&task, &self.options.interpolation, &mut self.terms, &self.limits))
    }

    /// Confirms the symbols of each interpolant, and that it follows from the one before and the
    /// part between. That is done by a solver of its own, whose answers are certified.
    fn confirm_interpolants(
        &mut self,
        parts: &[Vec<Term>],
        interpolants: &[Term],
    ) -> Result<(), CertifyError> {
        let variables = |roots: &[Term]| -> HashSet<Term> {
            let nodes = self.terms.subterms(roots, |_| true).into_iter();
            nodes.filter(|&node| matches!(self.terms.node(node), Node::Variable(_))).collect()
        };
        for (cut, &interpolant) in interpolants.iter().enumerate() {
            let (own, (before, after)) = (variables(&[interpolant]), parts.split_at(cut + 1));
            if !own.is_subset(&variables(&before.concat()))
                || !own.is_subset(&variables(&after.concat()))
            {
                return refuse("an interpolant has a symbol that one of its sides lacks");
            }
        }
        let mut options = Options::default();
        options.run.certify = true;
        let links = [&[Term::TRUE], interpolants, &[Term::FALSE]].concat();
        for (link, part) in links.windows(2).zip(parts) {
            let mut judge = Solver::new(options.clone(), self.limits.clone());
            judge.stack.assertions = [part, &[link[0], !link[1]][..]].concat();
            std::mem::swap(&mut judge.terms, &mut self.terms);
            let answer = judge.check(&[]);
            std::mem::swap(&mut judge.terms, &mut self.terms);
            match answer.map_err(|failure| CertifyError::Refused(failure.0))? {
                Answer::Unsat => {}
                Answer::Sat => {
                    return refuse("an interpolant does not follow from what is before it");
                }
                Answer::Unknown(reason) => return Err(reason.into()),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tests::{random_formula, solver_with};
    use crate::term::Sort;

    /// Interpolants of random sequences, in scopes and under assumptions, each of them certified.
    #[test]
    fn every_algorithm_gives_sequences_of_interpolants() {
        let mut telling = 0;
        for seed in 0..600 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut solver = solver_with(&[
                ("produce-interpolants", "true"),
                ("certify", "true"),
                ("interpolation-bool-algorithm", ["mcmillan", "pudlak", "dual"][seed as usize % 3]),
                ("interpolation-lra-algorithm", ["0", "2", "4", "5"][seed as usize % 4]),
            ]);
            let mut parts = vec![Vec::new(); 3];
            for round in 0..12 {
                let part = round % 3;
                let formula = random_formula(&mut random, part as u32, &mut solver.terms);
                if round % 4 == 1 {
                    let stranger = random_formula(&mut random, 1, &mut solver.terms);
                    solver.check(&[stranger]).unwrap();
                    solver.push();
                }
                match seed % 5 {
                    0 => solver.assert_tracked(formula),
                    _ => solver.assert(formula),
                }
                parts[part].push(formula);
                if round % 3 == 2 && solver.check(&[]) == Ok(Answer::Unsat) {
                    let found =
                        solver.interpolants(&parts).unwrap_or_else(|e| panic!("{seed}: {e:?}"));
                    telling += found.unwrap().iter().filter(|i| i.positive() != Term::TRUE).count();
                    break;
                }
            }
        }
        assert!(telling > 100, "only {telling} interpolants are not constant");
    }

    #[test]
    fn wrong_interpolants_are_refused() {
        let mut solver = solver_with(&[]);
        let [p, q] = [0, 1].map(|number| solver.terms.variable(Sort::Bool, number));
        let parts = [vec![p, q], vec![!p]];
        assert_eq!(solver.confirm_interpolants(&parts, &[p]), Ok(()));
        let both = solver.terms.and([p, q]);
        for (wrong, cause) in [(both, "symbol"), (!p, "follow"), (Term::TRUE, "follow")] {
            let verdict = solver.confirm_interpolants(&parts, &[wrong]);
            assert!(matches!(verdict, Err(CertifyError::Refused(why)) if why.contains(cause)));
        }
    }
}
