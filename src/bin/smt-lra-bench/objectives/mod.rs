//! The values of objectives: read from a reply to `get-objectives`, spelt in results, and compared.
//!
//! Invariant: values are exact, so two spellings of one optimum are equal and no others are.

use std::fmt::{self, Display};
use std::str::FromStr;

use num_traits::{Signed, Zero};
use smt_lra::BigRational;

use crate::tokens;

/// How several objectives are weighed: the script's `:opt.priority`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    Lexicographic,
    Boxed,
    Pareto,
}

const PRIORITIES: [(&str, Priority); 3] =
    [("lex", Priority::Lexicographic), ("box", Priority::Boxed), ("pareto", Priority::Pareto)];

impl Priority {
    fn named(word: &str) -> Option<Self> {
        PRIORITIES.iter().find(|(name, _)| *name == word).map(|&(_, priority)| priority)
    }

    /// The one in force at the script's first check.
    pub fn of_script(script: &str) -> Self {
        let mut words = tokens::tokens(script).map(|(_, word)| word);
        let mut priority = Self::Lexicographic;
        while let Some(word) = words.next().filter(|word| !word.starts_with("check-sat")) {
            if word == ":opt.priority" {
                priority = words.next().and_then(Self::named).unwrap_or(priority);
            }
        }
        priority
    }
}

/// A real, or just beside one, or infinite. The derived order is the numeric one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    MinusInfinity,
    /// With the sign of the infinitesimal that is added: 0 if the real is attained.
    Finite(BigRational, i8),
    Infinity,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Optimum(Bound),
    /// The solver was stopped, and knew only that the optimum lies between these.
    Interval(Bound, Bound),
    /// Printed in a way that this tool does not know.
    Unreadable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Objectives {
    pub priority: Priority,
    pub values: Vec<Value>,
}

impl Objectives {
    /// Whether the two cannot both be right about the same script.
    pub fn contradict(&self, other: &Self) -> bool {
        if self.values.len() != other.values.len() {
            return true;
        }
        // Each solver may start with another point of a Pareto front.
        if self.priority == Priority::Pareto && self.values.len() > 1 {
            return false;
        }
        for (ours, theirs) in self.values.iter().zip(&other.values) {
            if ours.contradicts(theirs) {
                return true;
            }
            // What follows an optimum that no model attains depends on the model at hand.
            let fixed = ours == theirs && matches!(ours, Value::Optimum(Bound::Finite(_, 0)));
            if !fixed && self.priority != Priority::Boxed {
                break;
            }
        }
        false
    }

    pub fn spell_values(&self) -> String {
        self.values.iter().map(Value::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl Value {
    /// The values in `(objectives (NAME VALUE) …)`. Z3 leaves out an empty name.
    pub fn all_in_reply(reply: &str) -> Option<Vec<Self>> {
        let value = |entry: &&str| Self::of_term(tokens::members(entry)?.last()?);
        let entries = tokens::members(reply)?;
        Some(entries.iter().skip(1).map(|entry| value(entry).unwrap_or(Self::Unreadable)).collect())
    }

    fn of_term(term: &str) -> Option<Self> {
        match tokens::members(term).as_deref() {
            Some(["interval", low, high]) => Some(Self::Interval(evaluate(low)?, evaluate(high)?)),
            _ => evaluate(term).map(Self::Optimum),
        }
    }

    fn contradicts(&self, other: &Self) -> bool {
        // The end of an interval need not say whether it is attained.
        let rounded = |bound: &Bound| match bound {
            Bound::Finite(real, _) => Bound::Finite(real.clone(), 0),
            infinite => infinite.clone(),
        };
        let ends = |value: &Self| match value {
            Self::Optimum(bound) => (rounded(bound), rounded(bound)),
            Self::Interval(low, high) => (rounded(low), rounded(high)),
            Self::Unreadable => (Bound::MinusInfinity, Bound::Infinity),
        };
        if let (Self::Optimum(ours), Self::Optimum(theirs)) = (self, other) {
            return ours != theirs;
        }
        let (ours, theirs) = (ends(self), ends(other));
        ours.1 < theirs.0 || theirs.1 < ours.0
    }
}

/// The coefficients of `oo`, 1 and `epsilon`.
type Sum = [BigRational; 3];

fn evaluate(term: &str) -> Option<Bound> {
    let mut open: Vec<(&str, Vec<Sum>)> = vec![("+", Vec::new())];
    let mut words = tokens::tokens(term).map(|(_, word)| word);
    while let Some(word) = words.next() {
        let zero = BigRational::zero;
        let one = || BigRational::from_integer(1.into());
        let sum = match word {
            "(" => {
                open.push((words.next()?, Vec::new()));
                continue;
            }
            ")" => open.pop().and_then(|(operator, arguments)| apply(operator, arguments))?,
            "oo" => [one(), zero(), zero()],
            "epsilon" => [zero(), zero(), one()],
            number => [zero(), decimal(number)?, zero()],
        };
        open.last_mut()?.1.push(sum);
    }
    let [infinite, real, infinitesimal] = open.pop()?.1.pop()?;
    let sign =
        |factor: &BigRational| i8::from(factor.is_positive()) - i8::from(factor.is_negative());
    Some(match sign(&infinite) {
        0 => Bound::Finite(real, sign(&infinitesimal)),
        1 => Bound::Infinity,
        _ => Bound::MinusInfinity,
    })
}

fn apply(operator: &str, mut arguments: Vec<Sum>) -> Option<Sum> {
    if operator == "-" && arguments.len() == 1 {
        arguments.insert(0, Sum::default());
    }
    let is_real = |sum: &Sum| sum[0].is_zero() && sum[2].is_zero();
    let mut arguments = arguments.into_iter();
    let first = arguments.next()?;
    arguments.try_fold(first, |a, b| match operator {
        "+" => Some(std::array::from_fn(|part| &a[part] + &b[part])),
        "-" => Some(std::array::from_fn(|part| &a[part] - &b[part])),
        "*" if is_real(&a) => Some(b.map(|part| part * &a[1])),
        "*" if is_real(&b) => Some(a.map(|part| part * &b[1])),
        "/" if is_real(&b) && !b[1].is_zero() => Some(a.map(|part| part / &b[1])),
        _ => None,
    })
}

fn decimal(word: &str) -> Option<BigRational> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    format!("{whole}{fraction}/1{}", "0".repeat(fraction.len())).parse().ok()
}

impl Display for Bound {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MinusInfinity => write!(out, "-oo"),
            Self::Finite(real, 0) => write!(out, "{real}"),
            Self::Finite(real, 1) => write!(out, "{real}+epsilon"),
            Self::Finite(real, _) => write!(out, "{real}-epsilon"),
            Self::Infinity => write!(out, "oo"),
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Optimum(bound) => write!(out, "{bound}"),
            Self::Interval(low, high) => write!(out, "{low}..{high}"),
            Self::Unreadable => write!(out, "?"),
        }
    }
}

/// As in results: `lex: 3/2+epsilon 0..oo`.
impl Display for Objectives {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let named = PRIORITIES.iter().find(|(_, priority)| *priority == self.priority);
        write!(out, "{}: {}", named.expect("each priority has a name").0, self.spell_values())
    }
}

impl FromStr for Objectives {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let bound =
            |word: &str| match word {
                "oo" => Some(Bound::Infinity),
                "-oo" => Some(Bound::MinusInfinity),
                _ => [("+epsilon", 1), ("-epsilon", -1), ("", 0)].into_iter().find_map(
                    |(end, sign)| Some(Bound::Finite(word.strip_suffix(end)?.parse().ok()?, sign)),
                ),
            };
        let value = |word: &str| match word.split_once("..") {
            Some((low, high)) => Some(Value::Interval(bound(low)?, bound(high)?)),
            None if word == "?" => Some(Value::Unreadable),
            None => bound(word).map(Value::Optimum),
        };
        let objectives = text.split_once(':').and_then(|(priority, values)| {
            let values = values.split_whitespace().map(value).collect::<Option<_>>()?;
            Some(Self { priority: Priority::named(priority)?, values })
        });
        objectives.ok_or("expected values such as `lex: 3/2 -oo`")
    }
}

#[cfg(test)]
mod tests;
