//! What the tests of all methods use: systems written as rows of integers, and a comparison with
//! the simplex.

use super::*;
use crate::index::Id;
use crate::number::Rational;
use crate::solver::Answer;
use crate::solver::tests::{assert_agrees_with_oracle, solver_with};
use crate::term::{Comparison, Sort, Term, Terms};

/// A theory that is driven without the SAT core.
pub(crate) struct Bench<M> {
    theory: Conjunction<M>,
    variables: usize,
}

impl<M: Method> Bench<M> {
    /// Asserts rows `[aₙ, …, a₁, c]`, each for `aₙxₙ + … + a₁x₁ + c >= 0`, numbered from 1.
    pub(crate) fn new<const N: usize>(flags: &[(&str, &str)], rows: &[[i64; N]]) -> Self {
        let mut options = Options::default();
        flags.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        let mut bench = Self { theory: Conjunction::new(&options), variables: N - 1 };
        for _ in 1..N {
            bench.theory.atoms_mut().add_variable();
        }
        rows.iter().for_each(|row| bench.assert(row, false));
        bench
    }

    pub(crate) fn assert(&mut self, row: &[i64], strict: bool) {
        let (constant, coefficients) = row.split_last().unwrap();
        let terms = coefficients.iter().rev().enumerate().filter(|term| *term.1 != 0);
        let atoms = self.theory.atoms_mut();
        let column = atoms.add_slack(terms.map(|(x, a)| (Column::from_index(x), (-a).into())));
        let atom = Var::from_index(atoms.mark().vars);
        atoms.add_atom(atom, column, (*constant).into(), strict);
        self.theory.prepare();
        self.theory.assert(atom.positive()).unwrap();
    }

    /// Moves the variable xₙ.
    pub(crate) fn set(&mut self, n: usize, value: i64) {
        self.theory.system.point.set(Column::from_index(n - 1), Rational::from(value).into());
        self.theory.system.point.commit();
    }

    /// A solution from xₙ down to x₁, or the numbers of the rows in conflict.
    pub(crate) fn check(&mut self) -> Result<String, Vec<usize>> {
        match self.theory.check(true, &Limits::default()) {
            Ok(()) => {
                let values = self.system().point.values().iter().take(self.variables).rev();
                Ok(values.map(|value| value.real.to_string()).collect::<Vec<_>>().join(" "))
            }
            Err(stop) => {
                assert_eq!(stop, CheckError::Conflict);
                Err(numbers(self.theory.conflict().literals.iter().copied()))
            }
        }
    }

    pub(crate) fn backtrack(&mut self, kept: usize) {
        self.theory.backtrack(kept);
    }

    pub(crate) fn system(&self) -> &System {
        &self.theory.system
    }

    /// For each derived constraint in the system, the numbers of its premises.
    pub(crate) fn derived(&self) -> Vec<Vec<usize>> {
        let premises = self.system().since(0).map(|id| numbers(self.system()[id].premises()));
        premises.filter(|premises| premises.len() > 1).collect()
    }

    pub(crate) fn statistic(&self, name: &str) -> u64 {
        let mut statistics = Statistics::default();
        self.theory.report(&mut statistics);
        statistics.get(name).unwrap() as u64
    }
}

fn numbers(literals: impl Iterator<Item = Lit>) -> Vec<usize> {
    literals.map(|lit| lit.var().index() + 1).collect()
}

/// Example (iii) of the slides "Conflict Resolution".
pub(crate) const SLIDES_III: [[i64; 5]; 6] = [
    [1, -2, 0, 1, 5],
    [1, 2, 1, 0, 3],
    [-1, -1, -3, -3, 1],
    [-1, 2, 2, 1, 6],
    [0, 1, 0, 3, -1],
    [0, -1, 1, -2, 5],
];

/// Holds a method against examples (i) to (iv) of the slides. Returns it after the last.
pub(crate) fn assert_solves_the_slides<M: Method>(flags: &[(&str, &str)]) -> Bench<M> {
    let mut first = Bench::<M>::new(flags, &[[0, 1, -1, 1], [-1, 2, 0, 0], [1, -2, 0, 0]]);
    first.assert(&[0, 4, 3, -1], true);
    assert!(first.check().is_ok());

    let second = [[0, 1, -1, 1], [-1, -1, 0, 0], [1, 0, 1, -2]];
    assert_eq!(Bench::<M>::new(flags, &second).check(), Err(vec![1, 2, 3]));

    assert!(Bench::<M>::new(flags, &SLIDES_III).check().is_ok());

    let weak = [
        [2, -3, 1, -3, -2, 3],
        [2, 1, -2, 0, -2, 2],
        [-1, 0, 0, 3, 1, 2],
        [-3, 0, 2, 0, -3, -2],
        [1, -2, 0, -2, 3, -2],
        [0, 2, -1, -3, -1, 3],
        [0, -2, 1, 3, 1, -3],
    ];
    let mut fourth = Bench::<M>::new(flags, &weak);
    for strict in [[-2, 2, -3, -1, 2, 3], [3, -2, 2, 3, 2, 1], [1, 0, 0, 0, 2, 2]] {
        fourth.assert(&strict, true);
    }
    assert!(fourth.check().is_ok());
    fourth
}

/// A sparse atom of any relation, now and then with a coefficient beyond a machine word's half.
fn random_atom(random: &mut fastrand::Rng, variables: u32, terms: &mut Terms) -> Term {
    use Comparison::*;
    let mut sum = Vec::new();
    for _ in 0..random.usize(1..=3) {
        let coefficient = random.i64(-5..=5) << if random.u32(..30) == 0 { 40 } else { 0 };
        sum.push((terms.variable(Sort::Real, random.u32(..variables)), coefficient.into()));
    }
    let left = terms.weighted_sum(sum).unwrap();
    let right = terms.constant(Rational::new(random.i64(-6..=6), random.i64(1..=2)));
    let comparison = [Less, AtMost, AtMost, Equal, AtLeast, AtLeast, Greater][random.usize(..7)];
    let atom = terms.compare(left, comparison, right).unwrap();
    if random.u32(..5) == 0 { !atom } else { atom }
}

/// The answers to a script that adds clauses in scopes, and leaves a scope when it is refuted.
fn answers(flags: &[(&str, &str)], variables: u32, seed: u64) -> Vec<Answer> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut solver = solver_with(flags);
    let mut step = || {
        solver.push();
        for _ in 0..variables / 2 {
            let width = [1, 1, 1, 2][random.usize(..4)];
            let atoms = (0..width).map(|_| random_atom(&mut random, variables, solver.terms_mut()));
            let atoms: Vec<Term> = atoms.collect();
            let clause = solver.terms_mut().or(atoms);
            solver.assert(clause);
        }
        let answer = solver.check(&[]).unwrap_or_else(|e| panic!("seed {seed}, {flags:?}: {e:?}"));
        if answer == Answer::Unsat {
            (0..random.u32(1..=2)).for_each(|_| solver.pop());
        }
        answer
    };
    (0..8).map(|_| step()).collect()
}

/// With certified answers, holds these flags against the oracle on small scripts, and against the
/// simplex on scripts with so many variables.
pub(crate) fn assert_agrees(flags: &[(&str, &str)], variables: u32, seeds: std::ops::Range<u64>) {
    let flags = [flags, &[("certify", "true")]].concat();
    assert_agrees_with_oracle(&flags, 0..seeds.end - seeds.start);
    let mut all = Vec::new();
    for seed in seeds {
        let expected = answers(&[], variables, seed);
        assert_eq!(answers(&flags, variables, seed), expected, "seed {seed} with {flags:?}");
        all.extend(expected);
    }
    assert!(all.contains(&Answer::Sat) && all.contains(&Answer::Unsat));
}

/// Calls `test` with bundles of flags in which every value of these settings occurs, and which
/// mix them at random.
pub(crate) fn for_bundles(
    theory: &str,
    settings: &[crate::options::Setting],
    count: u64,
    test: impl Fn(&[(&str, &str)], u64),
) {
    let mut random = fastrand::Rng::with_seed(3);
    let mut decks = vec![Vec::new(); settings.len()];
    for bundle in 0..count {
        let mut flags = vec![("theory", theory)];
        for (setting, deck) in settings.iter().zip(&mut decks) {
            if deck.is_empty() {
                *deck = match (setting.choices, setting.placeholder) {
                    ([], "") => vec!["true", "false"],
                    ([], _) => vec!["1", "2", "3", "6"],
                    (choices, _) => choices.iter().map(|choice| choice.name).collect(),
                };
                assert!(deck.len() as u64 <= count);
                random.shuffle(deck);
            }
            flags.push((setting.name, deck.pop().unwrap()));
        }
        test(&flags, bundle);
    }
}

#[test]
fn numbers_beyond_floating_point_are_compared_exactly() {
    let huge = Rational::from(crate::number::Integer::from(10).pow(400));
    for theory in ["cra", "bpa", "fm", "chernikov"] {
        for (gap, expected) in [(huge.recip(), Answer::Sat), (-huge.recip(), Answer::Unsat)] {
            let mut solver = solver_with(&[("theory", theory), ("certify", "true")]);
            let terms = solver.terms_mut();
            let [x, y] = [0, 1].map(|number| terms.variable(Sort::Real, number));
            let sum = terms.weighted_sum([(x, huge.clone()), (y, Rational::ONE)]).unwrap();
            let ceiling = &huge * &huge + gap + Rational::ONE;
            let atoms = [
                (x, Comparison::AtLeast, huge.clone()),
                (y, Comparison::Greater, Rational::ONE),
                (sum, Comparison::AtMost, ceiling),
            ];
            for (left, comparison, right) in atoms {
                let right = solver.terms_mut().constant(right);
                let atom = solver.terms_mut().compare(left, comparison, right).unwrap();
                solver.assert(atom);
            }
            assert_eq!(solver.check(&[]), Ok(expected), "{theory}");
        }
    }
}
