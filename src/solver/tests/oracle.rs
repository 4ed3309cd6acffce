//! Random formulas, and a slow decision procedure for them that shares nothing with the solver:
//! case splits on the formula, and Fourier–Motzkin elimination in `num-bigint`.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::term::{Comparison, Sort, Term, Terms};

pub(super) const REALS: usize = 3;
pub(super) const BOOLS: usize = 2;

/// Coefficients of the variables, then a constant.
type Linear = [i64; REALS + 1];

#[derive(Clone, Debug)]
pub(super) enum Formula {
    Bool(usize),
    /// `linear comparison 0`.
    Compare(Linear, Comparison),
    /// `(ite condition then else) + rest comparison 0`, with the three sums in that order.
    CompareIte(Box<Formula>, [Linear; 3], Comparison),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Xor(Box<[Formula; 2]>),
    Ite(Box<[Formula; 3]>),
}

/// A formula, and the value that it must have.
type Goal = (Formula, bool);

fn random_linear(random: &mut fastrand::Rng) -> Linear {
    let mut linear = [0; REALS + 1];
    for _ in 0..random.usize(..=3) {
        linear[random.usize(..REALS)] =
            random.i64(-3..=3) * [1, 1, 1, 1, 1, 1 << 40][random.usize(..6)];
    }
    linear[REALS] = random.i64(-3..=3);
    linear
}

impl Formula {
    pub(super) fn random(random: &mut fastrand::Rng, depth: u32) -> Self {
        use Comparison::*;
        let comparison = [Less, AtMost, Equal, Equal, AtLeast, Greater][random.usize(..6)];
        let (kind, width) = (random.u32(..if depth == 0 { 6 } else { 16 }), random.usize(2..4));
        let mut part = || Self::random(random, depth.saturating_sub(1));
        match kind {
            0 => Self::Bool(random.usize(..BOOLS)),
            1..6 => Self::Compare(random_linear(random), comparison),
            6 => Self::CompareIte(
                Box::new(part()),
                [(); 3].map(|()| random_linear(random)),
                comparison,
            ),
            7 | 8 => Self::Not(Box::new(part())),
            9..12 => Self::And((0..width).map(|_| part()).collect()),
            12..14 => Self::Or((0..width).map(|_| part()).collect()),
            14 => Self::Xor(Box::new([part(), part()])),
            _ => Self::Ite(Box::new([part(), part(), part()])),
        }
    }

    pub(super) fn build(&self, terms: &mut Terms) -> Term {
        terms.reserve_variables(1000);
        let sum = |linear: &Linear, terms: &mut Terms| {
            let leaves = (0..REALS as u32).map(|number| terms.variable(Sort::Real, number));
            let mut leaves: Vec<Term> = leaves.collect();
            leaves.push(terms.constant(1.into()));
            terms.weighted_sum(leaves.into_iter().zip(linear.map(Into::into))).unwrap()
        };
        let mut all = |parts: &[Self]| parts.iter().map(|p| p.build(terms)).collect::<Vec<_>>();
        match self {
            Self::Bool(index) => terms.variable(Sort::Bool, (REALS + index) as u32),
            Self::Compare(linear, comparison) => {
                let [left, zero] = [linear, &[0; REALS + 1]].map(|linear| sum(linear, terms));
                terms.compare(left, *comparison, zero).unwrap()
            }
            Self::CompareIte(condition, sums, comparison) => {
                let condition = condition.build(terms);
                let [then, otherwise, rest] = sums.map(|linear| sum(&linear, terms));
                let (left, right) =
                    (terms.ite(condition, then, otherwise), terms.scale((-1).into(), rest));
                terms.compare(left, *comparison, right.unwrap()).unwrap()
            }
            Self::Not(inner) => !inner.build(terms),
            Self::And(parts) => {
                let parts = all(parts);
                terms.and(parts)
            }
            Self::Or(parts) => {
                let parts = all(parts);
                terms.or(parts)
            }
            Self::Xor(parts) => {
                let parts = all(&parts[..]);
                terms.xor(parts[0], parts[1])
            }
            Self::Ite(parts) => {
                let parts = all(&parts[..]);
                terms.ite(parts[0], parts[1], parts[2])
            }
        }
    }

    /// The ways in which the formula can have a value, each a list of goals.
    fn cases(&self, value: bool) -> Vec<Vec<Goal>> {
        let goal = |part: &Self, value| (part.clone(), value);
        match self {
            Self::Not(inner) => vec![vec![goal(inner, !value)]],
            Self::And(parts) | Self::Or(parts) if matches!(self, Self::And(_)) == value => {
                vec![parts.iter().map(|part| goal(part, value)).collect()]
            }
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().map(|p| vec![goal(p, value)]).collect()
            }
            Self::Xor(parts) => {
                [true, false].map(|a| vec![goal(&parts[0], a), goal(&parts[1], a != value)]).into()
            }
            Self::Ite(parts) => [(true, 1), (false, 2)]
                .map(|(c, branch)| vec![goal(&parts[0], c), goal(&parts[branch], value)])
                .into(),
            Self::CompareIte(condition, sums, comparison) => [(true, 0), (false, 1)]
                .map(|(c, branch)| {
                    let total = std::array::from_fn(|i| sums[branch][i] + sums[2][i]);
                    vec![goal(condition, c), (Self::Compare(total, *comparison), value)]
                })
                .into(),
            Self::Compare(linear, _) => {
                let half = |comparison| (Self::Compare(*linear, comparison), value);
                let halves = [half(Comparison::AtMost), half(Comparison::AtLeast)];
                if value { vec![halves.into()] } else { halves.map(|half| vec![half]).into() }
            }
            Self::Bool(_) => unreachable!(),
        }
    }
}

/// `sum < 0` if the flag is set, else `sum <= 0`.
type Inequality = ([BigInt; REALS + 1], bool);

/// The literals chosen so far.
#[derive(Clone, Default)]
struct Branch {
    bools: [Option<bool>; BOOLS],
    /// For each variable, the inequalities in which it is the first, closed under elimination.
    buckets: [Vec<Rc<Inequality>>; REALS],
}

impl Branch {
    /// Whether the inequalities stay feasible with one more.
    fn add(&mut self, new: Inequality) -> bool {
        let Some(first) = (0..REALS).find(|&variable| !new.0[variable].is_zero()) else {
            return new.0[REALS].is_negative() || new.0[REALS].is_zero() && !new.1;
        };
        let (new, bucket) = (Rc::new(new), &mut self.buckets[first]);
        let same_side = |old: &Inequality| old.0[first].sign() == new.0[first].sign();
        // On the last variable only the tightest bound matters.
        let implies = |a: &Inequality, b: &Inequality| {
            (&a.0[REALS] * b.0[first].abs(), a.1) >= (&b.0[REALS] * a.0[first].abs(), b.1)
        };
        if first == REALS - 1 {
            if bucket.iter().any(|old| same_side(old) && implies(old, &new)) {
                return true;
            }
            bucket.retain(|old| !same_side(old));
        }
        let opposite: Vec<_> = bucket.iter().filter(|old| !same_side(old)).cloned().collect();
        bucket.push(new.clone());
        opposite.iter().all(|old| {
            let (m, k) = (old.0[first].abs(), new.0[first].abs());
            self.add((std::array::from_fn(|i| &m * &new.0[i] + &k * &old.0[i]), new.1 || old.1))
        })
    }

    /// Takes in the goals that leave no choice, and moves the others to `choices`.
    fn absorb(&mut self, mut goals: Vec<Goal>, choices: &mut Vec<Vec<Vec<Goal>>>) -> bool {
        while let Some((formula, value)) = goals.pop() {
            let consistent = match formula {
                Formula::Bool(index) => self.bools[index].replace(value) != Some(!value),
                Formula::Compare(linear, comparison) if comparison != Comparison::Equal => {
                    let below =
                        matches!(comparison, Comparison::Less | Comparison::AtMost) == value;
                    let strict =
                        matches!(comparison, Comparison::Less | Comparison::Greater) == value;
                    self.add((linear.map(|c| BigInt::from(if below { c } else { -c })), strict))
                }
                _ => {
                    let mut cases = formula.cases(value);
                    if cases.len() == 1 {
                        goals.append(&mut cases[0])
                    } else {
                        choices.push(cases)
                    }
                    true
                }
            };
            if !consistent {
                return false;
            }
        }
        true
    }

    fn solve(mut self, goals: Vec<Goal>, mut choices: Vec<Vec<Vec<Goal>>>) -> bool {
        if !self.absorb(goals, &mut choices) {
            return false;
        }
        // Splitting where the fewest cases survive keeps refutations small.
        for cases in &mut choices {
            cases.retain(|case| self.clone().absorb(case.clone(), &mut Vec::new()));
        }
        choices.sort_by_key(|cases| std::cmp::Reverse(cases.len()));
        let Some(cases) = choices.pop() else { return true };
        cases.into_iter().any(|case| self.clone().solve(case, choices.clone()))
    }
}

pub(super) fn satisfiable<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> bool {
    Branch::default().solve(formulas.into_iter().map(|f| (f.clone(), true)).collect(), Vec::new())
}
