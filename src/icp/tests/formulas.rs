//! Random formulas, judged by the simplex, by enumeration, and with compression on and off.

use fastrand::Rng;

use crate::limits::UnknownReason;
use crate::number::Rational;
use crate::solver::Answer;
use crate::solver::tests::solver_with;
use crate::term::{Comparison, Function, Model, Sort, Term, Terms, Value};

/// Every variable lies within this distance of zero.
const REACH: i64 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Linear,
    Integer,
    Polynomial,
    Transcendental,
}

struct Generator<'a> {
    terms: &'a mut Terms,
    rng: Rng,
    kind: Kind,
    variables: [Term; 3],
}

impl Generator<'_> {
    fn constant(&mut self) -> Rational {
        Rational::new(self.rng.i64(-6..=6), [1, 1, 2, 10][self.rng.usize(..4)])
    }

    fn real(&mut self, depth: u32) -> Term {
        use Function::{Abs, Cos, Divide, Exp, Log, Max, Min, Multiply, Power, Root, Sin};
        if depth == 0 || self.rng.u8(..5) == 0 {
            return self.variables[self.rng.usize(..3)];
        }
        let [a, b] = [self.real(depth - 1), self.real(depth - 1)];
        let functions: &[_] = match self.kind {
            Kind::Linear => &[Abs, Min, Max],
            Kind::Transcendental => &[Multiply, Divide, Root(2), Root(3), Exp, Log, Sin, Cos],
            _ => &[Multiply, Multiply, Multiply, Power(2), Power(3), Abs, Min, Max],
        };
        let function = functions[self.rng.usize(..functions.len())];
        let term = match self.rng.u8(..10) {
            0 => {
                let condition = self.atom(0);
                Ok(self.terms.ite(condition, a, b))
            }
            1..5 => self.terms.apply(function, &[a, b][..function.arity()]),
            _ => {
                let monomials = [(a, Rational::ONE), (b, self.constant())];
                self.terms.weighted_sum(monomials)
            }
        };
        term.unwrap_or(a)
    }

    fn atom(&mut self, depth: u32) -> Term {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less};
        let comparison = [Less, AtMost, Equal, AtLeast, Greater][self.rng.usize(..5)];
        let (left, bound) = (self.real(depth), self.constant());
        let bound = self.terms.constant(bound);
        self.terms.compare(left, comparison, bound).unwrap().negate_if(self.rng.u8(..8) == 0)
    }

    fn formulas(&mut self) -> Vec<Term> {
        let mut formulas = Vec::new();
        for (limit, way) in [(-REACH, Comparison::AtLeast), (REACH, Comparison::AtMost)] {
            let limit = self.terms.constant(limit.into());
            formulas.extend(self.variables.map(|x| self.terms.compare(x, way, limit).unwrap()));
        }
        for _ in 0..self.rng.u8(3..9) {
            let [a, b] = [self.atom(2), self.atom(2)];
            let choices = [a, self.terms.or([a, b]), self.terms.xor(a, b)];
            formulas.push(choices[self.rng.usize(..3)]);
        }
        formulas
    }
}

/// The certified answer, and for `Kind::Integer` and `Kind::Polynomial` whether a point with integer
/// coordinates is a model.
fn decide(kind: Kind, seed: u64, options: &[(&str, &str)]) -> (Answer, Option<bool>) {
    let mut solver = solver_with(options);
    (solver.options_mut().run.certify, solver.options_mut().icp.candidates) = (true, 8);
    solver.options_mut().icp.min_width = 0.02;
    let terms = solver.terms_mut();
    let variables = [(); 3].map(|()| match kind {
        Kind::Integer => terms.fresh_integer(),
        _ => terms.fresh_variable(Sort::Real),
    });
    let formulas = Generator { terms, rng: Rng::with_seed(seed), kind, variables }.formulas();
    formulas.iter().for_each(|&formula| solver.assert(formula));
    let answer = solver.check(&[]).unwrap();
    let is_model = |code: i64| {
        let (mut model, side) = (Model::default(), 2 * REACH + 1);
        for (x, digit) in variables.into_iter().zip([code, code / side, code / side / side]) {
            model.set(x, Value::Real((digit % side - REACH).into()));
        }
        formulas.iter().rev().all(|&formula| model.satisfies(solver.terms(), &[formula]))
    };
    let asks = answer == Answer::Unsat && matches!(kind, Kind::Integer | Kind::Polynomial);
    (answer, asks.then(|| (0..(2 * REACH + 1).pow(3)).any(is_model)))
}

/// Requires that no answers to one formula are opposite, and that both are common.
#[track_caller]
fn assert_agreement(kind: Kind, seeds: u64, configurations: &[&[(&str, &str)]]) -> u64 {
    let (mut sat, mut unsat) = (0, 0);
    for seed in 0..seeds {
        let results: Vec<_> =
            configurations.iter().map(|options| decide(kind, seed, options)).collect();
        let count = |answer| results.iter().filter(|result| result.0 == answer).count();
        assert!(count(Answer::Sat) == 0 || count(Answer::Unsat) == 0, "seed {seed}: {results:?}");
        assert!(results.iter().all(|result| result.1 != Some(true)), "seed {seed} has a model");
        let open = count(Answer::Unknown(UnknownReason::Incomplete));
        assert_eq!(count(Answer::Sat) + count(Answer::Unsat) + open, results.len());
        sat += u64::from(count(Answer::Sat) == results.len());
        unsat += u64::from(count(Answer::Unsat) == results.len());
    }
    assert!(sat.min(unsat) > seeds / 8, "{sat} sat and {unsat} unsat");
    sat + unsat
}

const ON_AND_OFF: &[&[(&str, &str)]] = &[
    &[("theory", "icp"), ("icp-compression", "true")],
    &[("theory", "icp"), ("icp-compression", "false"), ("icp-relaxation", "false")],
];

#[test]
fn intervals_never_contradict_the_simplex() {
    let decided = assert_agreement(Kind::Linear, 200, &[&[], ON_AND_OFF[0], ON_AND_OFF[1]]);
    assert!(decided > 170, "{decided}");
}

#[test]
fn bounded_integer_formulas_are_all_decided_as_enumeration_decides_them() {
    assert_eq!(assert_agreement(Kind::Integer, 80, ON_AND_OFF), 80);
}

#[test]
fn compression_never_turns_an_answer_into_its_opposite() {
    assert_agreement(Kind::Polynomial, 80, ON_AND_OFF);
    assert_agreement(Kind::Transcendental, 80, ON_AND_OFF);
}
