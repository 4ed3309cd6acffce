//! Sound evidence passes, and each kind of corruption is refused.

use std::sync::atomic::Ordering;

use super::*;
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::options::{Options, ProofSchedules};
use crate::proof::{Conflict, Detail, Origin, Path, Replay, Step};
use crate::sat::{Lit, Var};
use crate::solver::tests::assert_agrees_with_oracle;
use crate::term::Comparison::{self, *};
use crate::term::{Model, Sort, Term, Terms, Value};

/// `a·x + b·y comparison bound`.
fn compare(terms: &mut Terms, [a, b]: [i64; 2], comparison: Comparison, bound: Rational) -> Term {
    let [x, y] = [0, 1].map(|number| terms.variable(Sort::Real, number));
    let sum = terms.weighted_sum([(x, a.into()), (y, b.into())]).unwrap();
    let bound = terms.constant(bound);
    terms.compare(sum, comparison, bound).unwrap()
}

/// `x + 2y <= 3c`, `x >= c` and `y comparison c`, which for `>` the weights 1, 1, 2 refute.
fn triangle(terms: &mut Terms, comparison: Comparison, c: &Rational) -> [Term; 3] {
    [
        compare(terms, [1, 2], AtMost, c * &3.into()),
        compare(terms, [1, 0], AtLeast, c.clone()),
        compare(terms, [0, 1], comparison, c.clone()),
    ]
}

/// Numbers that stay in machine words, that overflow them on the way, and that never fit.
fn magnitudes() -> [Rational; 4] {
    let huge = Rational::from_decimal(&[b'7'; 60]).unwrap();
    [Rational::ONE, Rational::new(-2, 7), Rational::new(i64::MAX / 4, i64::MAX - 2), huge.recip()]
}

#[track_caller]
fn assert_refused(verdict: Result<(), CertifyError>, cause: &str) {
    assert!(
        matches!(&verdict, Err(CertifyError::Refused(why)) if why.contains(cause)),
        "{verdict:?}"
    );
}

/// Literals as in DIMACS.
fn literals(numbers: &[i32]) -> Vec<Lit> {
    let literal = |&n: &i32| Var::from_index(n.unsigned_abs() as usize - 1).with_value(n > 0);
    numbers.iter().map(literal).collect()
}

fn input(numbers: &[i32]) -> Step {
    Step::Input(literals(numbers), Origin::Conjunct(Term::TRUE))
}

fn learnt(numbers: &[i32]) -> Step {
    Step::Learnt(literals(numbers))
}

fn conclusion(numbers: &[i32]) -> Step {
    Step::Conclusion(literals(numbers))
}

/// A replay whose lemmas are checked.
struct Checker {
    replay: Replay,
    lemmas: LemmaChecker,
}

impl Default for Checker {
    fn default() -> Self {
        let schedules: ProofSchedules = Options::short().search.schedules.proof;
        Self {
            replay: Replay::new(Some(Detail::Conjuncts), &schedules),
            lemmas: Default::default(),
        }
    }
}

impl Checker {
    fn record(&mut self, steps: Vec<Step>) {
        self.replay.record(steps);
    }

    fn catch_up(&mut self, limits: &Limits) -> Result<(), CertifyError> {
        self.replay.catch_up(&mut self.lemmas, limits)
    }

    fn confirm(&mut self, assumptions: &[Lit], limits: &Limits) -> Result<(), CertifyError> {
        self.replay.confirm(assumptions, &mut self.lemmas, limits)
    }
}

fn confirm(steps: Vec<Step>, assumptions: &[i32]) -> Result<(), CertifyError> {
    let mut checker = Checker::default();
    checker.record(steps);
    checker.confirm(&literals(assumptions), &Limits::default())
}

/// A refutation of all clauses over two variables.
fn square() -> Vec<Step> {
    let inputs = [[1, 2], [1, -2], [-1, 2], [-1, -2]].map(|clause| input(&clause));
    inputs.into_iter().chain([learnt(&[1]), conclusion(&[])]).collect()
}

#[test]
fn every_answer_of_the_solver_is_confirmed() {
    assert_agrees_with_oracle(&[("certify", "true")], 1000..1100);
    assert_agrees_with_oracle(&[("certify", "true"), ("minimal-cores", "true")], 1100..1130);
}

#[test]
fn corrupted_model_is_refused() {
    for c in magnitudes() {
        let mut terms = Terms::default();
        let formulas = triangle(&mut terms, AtLeast, &c);
        let [x, y] = [0, 1].map(|number| terms.variable(Sort::Real, number));
        let mut model = Model::default();
        model.set(x, Value::Real(c.clone()));
        model.set(y, Value::Real(c.clone()));
        assert_eq!(confirm_model(&terms, &model, &formulas, &Limits::default()), Ok(()));
        model.set(y, Value::Real(&c + &Rational::new(1, i64::MAX)));
        assert_refused(confirm_model(&terms, &model, &formulas, &Limits::default()), "1 of 3");
        model.set(y, Value::Bool(true));
        assert_refused(confirm_model(&terms, &model, &formulas, &Limits::default()), "sort");
    }
}

#[test]
fn corrupted_coefficient_is_refused() {
    for (c, scale) in magnitudes().iter().flat_map(|c| magnitudes().map(|s| (c, s.abs()))) {
        let mut terms = Terms::default();
        let mut confirm = |comparison, weights: [i64; 3]| {
            let atoms = triangle(&mut terms, comparison, c);
            let weights = weights.map(|weight| &scale * &weight.into());
            confirm_lemma(&terms, &atoms.into_iter().zip(weights).collect::<Vec<_>>())
        };
        assert_eq!(confirm(Greater, [1, 1, 2]), Ok(()));
        assert_refused(confirm(Greater, [1, 1, 3]), "a variable is left");
        assert_refused(confirm(Greater, [0, 0, 0]), "no contradiction");
        assert_refused(confirm(AtLeast, [1, 1, 2]), "no contradiction");
        assert_refused(confirm(Less, [1, 1, -2]), "negative weight");
    }
}

#[test]
fn equation_takes_a_weight_of_either_sign_and_a_disequation_none() {
    let mut terms = Terms::default();
    let equation = compare(&mut terms, [1, 1], Equal, 1.into());
    for (comparison, weight) in [(Greater, 1), (Less, -1)] {
        let other = (compare(&mut terms, [1, 1], comparison, 1.into()), Rational::ONE);
        assert_eq!(confirm_lemma(&terms, &[(equation, weight.into()), other.clone()]), Ok(()));
        assert_refused(confirm_lemma(&terms, &[(!equation, weight.into()), other]), "disequation");
    }
}

/// A checker that knows variables 2 to 4 as a [`triangle`], and a lemma over them.
fn checker_with_lemma(weights: &[i64]) -> (Checker, Conflict) {
    let mut terms = Terms::default();
    let atoms = triangle(&mut terms, Greater, &Rational::ONE);
    let literals = literals(&[2, -3, 4]);
    let mut checker = Checker::default();
    let meanings = literals.iter().zip(atoms).map(|(&lit, atom)| Step::Meaning(lit, atom));
    checker.lemmas.read(&meanings.collect::<Vec<_>>(), &terms).unwrap();
    (checker, Conflict { literals, weights: weights.iter().map(|&weight| weight.into()).collect() })
}

#[test]
fn refutation_with_a_corrupted_lemma_is_refused() {
    for kind in [Step::Lemma, Step::Conflict, Step::Explanation] {
        let confirm = |weights: &[i64]| {
            let (mut checker, lemma) = checker_with_lemma(weights);
            checker.record(vec![input(&[2]), input(&[-3]), kind(lemma), conclusion(&[4])]);
            checker.confirm(&literals(&[4]), &Limits::default())
        };
        assert_eq!(confirm(&[1, 1, 2]), Ok(()));
        assert_refused(confirm(&[1, 2, 2]), "a variable is left");
        assert_refused(confirm(&[]), "one weight for each");
    }
}

#[test]
fn what_outlives_a_pop_is_checked_with_the_meanings_before_it() {
    let confirm = |weights: &[i64]| {
        let (mut checker, lemma) = checker_with_lemma(weights);
        let scope = [[-1, 2], [-1, -3], [-1, 4]].map(|clause| input(&clause));
        checker.record(scope.into());
        checker.record(vec![Step::Conflict(lemma), learnt(&[-1]), Step::Forget { variables: 1 }]);
        checker.record(vec![conclusion(&[1])]);
        checker.confirm(&literals(&[1]), &Limits::default())
    };
    assert_eq!(confirm(&[1, 1, 2]), Ok(()));
    assert_refused(confirm(&[2, 1, 2]), "a variable is left");
}

#[test]
fn popped_clauses_and_meanings_prove_nothing() {
    let forget = Step::Forget { variables: 1 };
    let steps = vec![input(&[-2, 3]), input(&[-2, -3]), forget.clone(), conclusion(&[2])];
    assert_refused(confirm(steps, &[2]), "unit propagation");

    let (mut checker, lemma) = checker_with_lemma(&[1, 1, 2]);
    checker.record(vec![forget, Step::Lemma(lemma), conclusion(&[2, -3, 4])]);
    assert_refused(checker.confirm(&literals(&[2, -3, 4]), &Limits::default()), "no atom");
}

#[test]
fn corrupted_clause_is_refused() {
    assert_eq!(confirm(square(), &[]), Ok(()));
    for position in 0..5 {
        let mut steps = square();
        steps[position] = input(&[3, 4]);
        assert_refused(confirm(steps, &[]), "unit propagation");
    }
}

#[test]
fn clauses_cannot_justify_each_other() {
    let steps = vec![learnt(&[1, 2]), learnt(&[2, 1]), conclusion(&[-1, -2])];
    assert_refused(confirm(steps, &[-1, -2]), "unit propagation");
}

#[test]
fn conclusion_may_use_only_the_assumptions() {
    let steps = vec![input(&[-1, -2]), conclusion(&[1, 2])];
    assert_eq!(confirm(steps.clone(), &[1, 2, 3]), Ok(()));
    assert_refused(confirm(steps, &[1, -2]), "assumes more");
    assert_refused(confirm(vec![input(&[1])], &[-1]), "no conclusion");
}

#[test]
fn interruption_never_lets_a_wrong_proof_pass_later() {
    for (first, sound) in [(input(&[1, 2]), true), (learnt(&[1, 2]), false)] {
        let (mut checker, mut steps, limits) = (Checker::default(), square(), Limits::default());
        steps[0] = first;
        checker.record(steps);
        limits.interrupt.store(true, Ordering::Relaxed);
        assert_eq!(
            checker.confirm(&[], &limits),
            Err(CertifyError::Limit(UnknownReason::Interrupted))
        );
        limits.interrupt.store(false, Ordering::Relaxed);
        for _ in 0..2 {
            assert_eq!(checker.confirm(&[], &limits).is_ok(), sound);
        }
    }
}

/// Random clauses, most of them falsely claimed to be learnt, with deletions and pops between
/// conclusions. Whatever is confirmed must be true by the truth table of the inputs.
#[test]
fn no_random_proof_confirms_a_satisfiable_formula() {
    const VARIABLES: i32 = 5;
    let mut verdicts = [0, 0];
    for seed in 0..3000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut checker, limits) = (Checker::default(), Limits::default());
        let (mut inputs, mut all) = (Vec::new(), vec![Vec::new()]);
        for _ in 0..30 {
            let mut literal = || random.i32(1..=VARIABLES) * [1, -1][random.usize(..2)];
            let mut clause = vec![literal(), literal(), literal()];
            clause.truncate(random.usize(2..4));
            all.push(clause.clone());
            match random.u32(..20) {
                0..11 => {
                    checker.record(vec![input(&clause)]);
                    inputs.push(clause);
                }
                11 | 12 => checker.record(vec![learnt(&clause)]),
                13 | 14 => {
                    checker.record(vec![Step::Deleted(literals(&all[random.usize(..all.len())]))]);
                }
                15 => checker.record(vec![Step::Forget { variables: VARIABLES as usize }]),
                _ => {
                    let _ = checker.catch_up(&limits);
                    checker.record(vec![conclusion(&clause)]);
                    let confirmed = checker.confirm(&literals(&clause), &limits).is_ok();
                    let is_model = |bits: i32| {
                        let holds = |&n: &i32| (bits >> (n.abs() - 1) & 1 == 1) == (n > 0);
                        clause.iter().all(holds) && inputs.iter().all(|c| c.iter().any(holds))
                    };
                    assert!(!(confirmed && (0..1 << VARIABLES).any(is_model)), "seed {seed}");
                    verdicts[usize::from(confirmed)] += 1;
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

/// What the checker of the encoding says of one clause, whose variables stand for these formulas.
fn encoding(terms: &mut Terms, meanings: &[Term], more: Vec<Step>) -> Result<(), CertifyError> {
    let name = |(at, &formula)| Step::Meaning(Var::from_index(at).positive(), formula);
    let steps: Vec<Step> = meanings.iter().enumerate().map(name).chain(more).collect();
    InputChecker::default().read(&steps, terms)
}

#[test]
fn clause_of_a_connective_must_say_what_the_connective_says() {
    let mut terms = Terms::default();
    let [p, q, r] = [0, 1, 2].map(|number| terms.variable(Sort::Bool, number));
    let (either, differ, ite) = (terms.or([p, q]), terms.xor(p, q), terms.ite(p, q, r));
    let gate = terms.and([either, r]);
    let cases: [(Origin, &[i32], &[i32]); 6] = [
        (Origin::Conjunct(either), &[1, 2], &[1]),
        (Origin::Conjunct(differ), &[-1, -2], &[-1, 2]),
        (Origin::Conjunct(!ite), &[1, -3], &[-1, -3]),
        (Origin::Gate { gate, part: either }, &[1, 2, -4], &[1, 2, 4]),
        (Origin::Gate { gate, part: r }, &[3, -4], &[3]),
        (Origin::Gate { gate: !gate, part: !gate }, &[-1, -3, 4, -5], &[-1, -3, 4]),
    ];
    for (origin, right, wrong) in cases {
        let mut check = |clause| {
            let step = Step::Input(literals(clause), origin);
            encoding(&mut terms, &[p, q, r, gate, either], vec![step])
        };
        assert_eq!(check(right), Ok(()), "{origin:?}");
        assert_refused(check(wrong), "does not say");
    }
    let stranger = Step::Input(literals(&[1, -4]), Origin::Gate { gate, part: p });
    assert_refused(encoding(&mut terms, &[p, q, r, gate], vec![stranger]), "does not say");
}

#[test]
fn clause_of_a_real_ite_must_follow_one_of_its_paths() {
    let mut terms = Terms::default();
    let test = terms.variable(Sort::Bool, 0);
    let [one, two] = [1, 2].map(|value| terms.constant(value.into()));
    let ite = terms.ite(test, one, two);
    let half = terms.compare(ite, AtMost, one).unwrap();
    let mut check = |clause: &[i32], origin| {
        let root = Step::Fork(Path { ite, condition: Term::TRUE, value: ite });
        encoding(&mut terms, &[test, half], vec![root, Step::Input(literals(clause), origin)])
    };
    let branch = |condition| Origin::Branch(Path { ite, condition, value: one });
    assert_eq!(check(&[-1, 2], branch(test)), Ok(()));
    assert_refused(check(&[1, 2], branch(!test)), "does not say");
    assert_refused(check(&[1, 2], branch(test)), "does not say");
    assert_refused(check(&[2], Origin::Range(ite)), "does not say");
}

#[test]
fn clause_of_an_assertion_must_carry_its_selector() {
    let mut terms = Terms::default();
    let p = terms.variable(Sort::Bool, 0);
    let mut check = |clause: &[i32]| {
        let steps =
            [Step::Selector(literals(&[2])[0]), Step::Input(literals(clause), Origin::Conjunct(p))];
        encoding(&mut terms, &[p], steps.into())
    };
    assert_eq!(check(&[1, -2]), Ok(()));
    assert_refused(check(&[1]), "lacks the selector");
}
