//! Random formulas in the shape that each pass looks for, solved with the pass and without.

use fastrand::Rng;

use super::*;
use crate::solver::Answer;
use Comparison::*;

const SEEDS: u64 = 80;

/// A problem with variables that all its parts share.
struct Maker {
    p: Problem,
    random: Rng,
    reals: [Term; 4],
    bools: [Term; 4],
}

type Shape = fn(&mut Maker);

impl Maker {
    fn new(passes: &[&str], seed: u64) -> Self {
        let mut p = Problem::new(passes);
        let (reals, bools) = (p.variables(Sort::Real), p.variables(Sort::Bool));
        Self { p, random: Rng::with_seed(seed), reals, bools }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn switch(&mut self) -> Term {
        self.pick(&self.bools.clone()).negate_if(self.random.bool())
    }

    /// Compares these terms and up to so many shared variables.
    fn compare(&mut self, own: &[Term], shared: usize, comparison: Comparison) -> Term {
        let mut leaves = own.to_vec();
        for _ in 0..self.random.usize(usize::from(own.is_empty())..=shared) {
            leaves.push(self.pick(&self.reals.clone()));
        }
        let monomials: Vec<_> =
            leaves.iter().map(|&x| (self.pick(&[-2, -1, 1, 1, 3]), x)).collect();
        self.p.atom(&monomials, comparison, self.random.i64(-2..=2))
    }

    fn literal(&mut self, own: &[Term], shared: usize) -> Term {
        let comparison = self.pick(&[AtMost, AtLeast, Equal]);
        self.compare(own, shared, comparison).negate_if(self.random.u32(..3) == 0)
    }

    /// A clause over the shared variables.
    fn clause(&mut self) {
        let mut clause = vec![self.literal(&[], 2)];
        for _ in 0..self.random.usize(..3) {
            clause.push(if self.random.bool() { self.switch() } else { self.literal(&[], 1) });
        }
        self.p.assert_any(clause);
    }

    /// Sometimes so dense that only some locals can be eliminated.
    fn block(&mut self) {
        let locals: [Term; 3] = self.p.variables(Sort::Real);
        let is_dense = self.random.u32(..5) == 0;
        let choice = (self.switch(), self.reals[0], self.reals[1]);
        let choice = self.p.terms().ite(choice.0, choice.1, choice.2);
        let local_literal = |maker: &mut Self| {
            let own = [maker.pick(&locals), maker.pick(&[locals[0], locals[1], choice])];
            let (length, shared) = (maker.random.usize(1..=2), maker.random.usize(..2));
            match is_dense {
                true => maker.compare(&locals, 1, AtMost),
                false => maker.literal(&own[..length], shared),
            }
        };
        let mut cubes = Vec::new();
        for _ in 0..self.random.usize(1..4) {
            let length = if is_dense { 9 } else { self.random.usize(3..7) };
            let mut cube: Vec<Term> = (0..length).map(|_| local_literal(self)).collect();
            let nested = [local_literal(self), self.switch(), self.literal(&[], 1)];
            cube.push(self.p.terms().or(nested.into_iter().skip(self.random.usize(..3))));
            cubes.push(self.p.terms().and(cube));
        }
        self.p.assert_any(cubes);
        let bound = self.compare(&locals[..1], 0, AtLeast);
        self.p.assert(bound);
    }

    /// Sometimes the variable also occurs where its guard does not shield it.
    fn guarded(&mut self) {
        let [x] = self.p.variables(Sort::Real);
        let guard = if self.random.bool() { self.switch() } else { self.literal(&[], 2) };
        let parts = [self.compare(&[x], 2, Equal), self.literal(&[x], 1), self.literal(&[x], 1)];
        self.p.assert_any([!guard, parts[0]]);
        self.p.assert_any([!guard, parts[1]]);
        let (other, shielded) = (self.switch(), self.p.terms().and([guard, parts[2]]));
        let choice = self.p.terms().ite(other, x, self.reals[0]);
        let exposed = [self.literal(&[choice], 1), self.p.terms().xor(guard, parts[2]), parts[2]];
        let last = self.pick(&[[shielded; 3], [shielded; 3], exposed].concat());
        self.p.assert_any([other, last]);
    }

    fn choices(&mut self) {
        let mut pool = vec![self.p.number(0), self.p.number(1), self.pick(&self.reals.clone())];
        for _ in 0..3 {
            let (then, otherwise) = (self.pick(&pool), self.pick(&pool));
            let condition =
                if self.random.bool() { self.switch() } else { self.literal(&[then], 1) };
            let choice = self.p.terms().ite(condition, then, otherwise);
            let shifted = self.p.sum(&[(-2, choice), (1, pool[1])]);
            pool.extend([choice, shifted]);
            let literal = self.literal(&[choice], 1);
            self.p.assert(literal);
        }
    }

    /// Sometimes a line is missing, or is out of step.
    fn table(&mut self) {
        let [t] = self.p.variables(Sort::Real);
        let (first, count) = (self.random.usize(..3), self.random.usize(1..=2));
        let [base, steps @ ..] = [(); 3].map(|()| self.random.i64(-2..=2));
        for case in 0..1 << count {
            let is_on = |bit: &usize| case >> bit & 1 == 1;
            let value = base + (0..count).filter(is_on).map(|bit| steps[bit]).sum::<i64>();
            let fault = self.random.u32(..24);
            let equation = self.p.atom(&[(1, t)], Equal, value + i64::from(fault == 0));
            let guard = (0..count).map(|bit| self.bools[first + bit].negate_if(!is_on(&bit)));
            let guard = self.p.solver.terms_mut().and(guard);
            self.p.assert_any([!guard, equation, Term::from(fault == 1)]);
        }
        for _ in 0..2 {
            let literal = self.literal(&[t, self.reals[0]], 0);
            self.p.assert(literal);
        }
    }

    fn facts(&mut self) {
        let fact = if self.random.u32(..3) == 0 { self.switch() } else { self.literal(&[], 1) };
        self.p.assert(fact);
        self.clause();
    }

    fn equation(&mut self) {
        let [x, y] = self.p.variables(Sort::Real);
        for own in [&[x][..], &[x, y], &[]] {
            let equation = self.compare(own, 2, Equal);
            let is_skipped = self.random.u32(..4) == 0;
            self.p.assert_any([equation, is_skipped.into()]);
        }
        let clause = [self.literal(&[x], 1), self.literal(&[y], 1)];
        self.p.assert_any(clause);
    }

    /// Reals with a few values, in equations and in a wide `distinct`.
    fn finite(&mut self) {
        let own: [Term; 3] = self.p.variables(Sort::Real);
        for x in own {
            let values: Vec<_> = (0..4).map(|_| self.random.i64(-2..=2)).collect();
            let cases: Vec<_> = values.iter().map(|&k| self.p.atom(&[(1, x)], Equal, k)).collect();
            self.p.assert_any(cases);
        }
        let pairs = [0, 1].map(|at| self.compare(&own[at..at + 2], 0, Equal));
        let wide = self.wide_distinct(&own);
        let clause = [pairs[0], !pairs[1], wide].map(|part| part.negate_if(self.random.bool()));
        let kept = self.random.usize(1..3);
        self.p.assert_any(clause.into_iter().skip(kept));
    }

    /// Thirty terms over these variables, few of which can be equal.
    fn wide_distinct(&mut self, variables: &[Term]) -> Term {
        let mut arguments = Vec::new();
        for at in 0..30 {
            let offset = self.p.number(if at < 4 { at } else { 10 * at });
            let variable = self.pick(variables);
            arguments.push(self.p.sum(&[(1, variable), (1, offset)]));
        }
        self.p.terms().distinct(&arguments, |_| Ok::<_, crate::term::TermError>(())).unwrap()
    }

    /// One step of an automaton, as a case table. Several take long without the pass.
    fn case_table(&mut self) {
        if self.p.assertions.len() > 1 {
            return self.clause();
        }
        let (from, to) = (self.pick(&self.reals.clone()), self.pick(&self.reals.clone()));
        let mut table = self.p.number(self.random.i64(-1..=1));
        for state in -7..7 {
            let [a, b] = [(); 2].map(|()| self.p.number(self.random.i64(-3..=3)));
            let (test, switch) = (self.p.atom(&[(1, from)], Equal, state), self.switch());
            let next = self.p.terms().ite(switch, a, b);
            table = self.p.terms().ite(test, next, table);
        }
        let step = self.p.atom(&[(1, to), (-1, table)], Equal, 0);
        self.p.assert(step);
    }

    /// Sums of `ite`s of constants and of reals with two values.
    fn knapsack(&mut self) {
        let mut items = Vec::new();
        for _ in 0..5 {
            let [on, off] = [self.random.i64(1..4), self.random.i64(-1..1)];
            let condition = if self.random.bool() { self.switch() } else { self.literal(&[], 1) };
            let [on, off] = [on, off].map(|value| self.p.number(value));
            items.push(self.p.terms().ite(condition, on, off));
        }
        for _ in 0..4 {
            let [x] = self.p.variables(Sort::Real);
            let cases = [1, 0].map(|k| self.p.atom(&[(1, x)], Equal, k));
            self.p.assert_any(cases);
            items.push(x);
        }
        for comparison in [AtMost, Equal] {
            let sum = self.compare(&items, 0, comparison);
            self.p.assert(sum);
        }
    }

    fn any(&mut self) {
        let shapes: [Shape; 8] = [
            Self::finite,
            Self::knapsack,
            Self::block,
            Self::guarded,
            Self::choices,
            Self::table,
            Self::facts,
            Self::equation,
        ];
        self.pick(&shapes)(self);
    }

    /// Checks, and holds the model against the assertions.
    fn check(&mut self, assumed: &[Term], seed: u64) -> Answer {
        let answer = self.p.solver.check(assumed).unwrap_or_else(|e| panic!("seed {seed}: {e:?}"));
        if let Some(model) = self.p.solver.model() {
            assert!(model.satisfies(self.p.solver.terms(), &self.p.assertions), "seed {seed}");
        }
        answer
    }

    /// A first check of some parts, and then what may follow it. Returns the answers.
    fn script(mut self, shape: Shape, counter: &str, seed: u64) -> (Vec<Answer>, bool) {
        for _ in 0..self.random.usize(2..6) {
            shape(&mut self);
            self.clause();
        }
        self.p.solver.options_mut().run.certify = !seed.is_multiple_of(4);
        let mut answers = vec![self.check(&[], seed)];
        let is_reached = self.p.solver.statistics().get(counter) > Some(0.0);
        for _ in 0..2 {
            let (step, count) = (self.random.u32(..5), self.p.assertions.len());
            let assumed = if step == 0 { vec![self.literal(&[], 2)] } else { Vec::new() };
            if step >= 3 {
                self.p.solver.push();
            }
            if step >= 2 {
                self.facts();
            }
            if step < 4 {
                answers.push(self.check(&assumed, seed));
            }
            if step >= 3 {
                self.p.solver.pop();
                self.p.assertions.truncate(count);
            }
        }
        (answers, is_reached)
    }
}

fn assert_sound(passes: &[&str], shape: Shape, counter: &str) {
    let mut reached = [0, 0];
    for seed in 0..SEEDS {
        let (answers, is_reached) = Maker::new(passes, seed).script(shape, counter, seed);
        assert_eq!(answers, Maker::new(&[], seed).script(shape, counter, seed).0, "seed {seed}");
        reached[usize::from(answers[0] == Answer::Sat)] += u64::from(is_reached);

        // A check audits only a refutation, but the inferences must be right either way.
        let mut maker = Maker::new(passes, seed);
        (0..3).for_each(|_| shape(&mut maker));
        let simplified = maker.p.simplify();
        assert_eq!(maker.p.audit(&simplified, |_, _| {}), Ok(()), "seed {seed}");
    }
    assert!(reached.iter().all(|&count| count >= 5), "unsat and sat with {counter}: {reached:?}");
}

#[test]
fn projection_keeps_answers_and_models() {
    assert_sound(&["project"], Maker::block, "projected_variables");
}

#[test]
fn guarded_equations_keep_answers_and_models() {
    assert_sound(&["solve-guarded"], Maker::guarded, "solved_variables");
}

#[test]
fn lifting_keeps_answers_and_models() {
    assert_sound(&["lift-ite"], Maker::choices, "lifted_choices");
}

#[test]
fn tables_keep_answers_and_models() {
    assert_sound(&["linearize"], Maker::table, "linearized_switches");
}

#[test]
fn facts_keep_answers_and_models() {
    assert_sound(&["propagate-facts"], Maker::facts, "propagated_facts");
}

#[test]
fn equations_keep_answers_and_models() {
    assert_sound(&["solve-equations"], Maker::equation, "solved_variables");
}

#[test]
fn all_passes_together_keep_answers_and_models() {
    assert_sound(&PASSES, Maker::any, "solved_variables");
}

#[test]
fn finite_values_keep_answers_and_models() {
    assert_sound(&["finite-values"], Maker::finite, "enumerated_comparisons");
    assert_sound(&["finite-values"], Maker::knapsack, "two_valued_variables");
    assert_sound(&["finite-values", "lift-ite"], Maker::case_table, "lifted_choices");
}

#[test]
fn sums_of_ites_keep_answers_and_models() {
    assert_sound(&["linearize"], Maker::knapsack, "linearized_switches");
}

#[test]
fn lazy_distinct_agrees_with_all_its_pairs() {
    let mut separated = 0.0;
    for seed in 0..40 {
        let answers = [false, true].map(|is_spelt_out| {
            let mut maker = Maker::new(&[], seed);
            maker.p.terms().spells_out_distinct = is_spelt_out;
            (0..2).for_each(|_| maker.finite());
            let answer = maker.check(&[], seed);
            separated += maker.p.solver.statistics().get("separated_pairs").unwrap();
            answer
        });
        assert_eq!(answers[0], answers[1], "seed {seed}");
    }
    assert!(separated > 10.0);
}
