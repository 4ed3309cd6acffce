//! The parameters of a random system.

use std::fmt::{self, Display};
use std::str::FromStr;

/// The most variables, constraints or terms in a system: about a gigabyte of text.
const LARGEST: i64 = 50_000_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Shape of a system")]
pub struct Parameters {
    /// How many variables
    #[arg(long, value_name = "RANGE", default_value = "13..22")]
    pub variables: Range,

    /// How many constraints [default: by --ratio]
    #[arg(long, value_name = "RANGE", conflicts_with = "ratio")]
    pub constraints: Option<Range>,

    /// Constraints for each variable
    #[arg(long, value_name = "NUMBER", default_value_t = 2.0)]
    pub ratio: f64,

    /// How many variables each constraint has, at most all
    #[arg(long, value_name = "RANGE", default_value = "3..5")]
    pub terms: Range,

    /// In place of --terms: the share of the variables that each constraint has, up to 1
    #[arg(long, value_name = "SHARE", conflicts_with = "terms")]
    pub density: Option<f64>,

    /// The integer coefficients, of which zero is never drawn
    #[arg(long, value_name = "RANGE", default_value = "-10..10", allow_hyphen_values = true)]
    pub coefficients: Range,

    /// The integer right-hand sides
    #[arg(long, value_name = "RANGE", default_value = "-10..10", allow_hyphen_values = true)]
    pub constants: Range,

    /// The relations to draw from: ge, gt, le, lt, eq, ne, with weights as in ge:8,eq
    #[arg(long, value_name = "LIST", default_value = "ge", value_delimiter = ',')]
    pub relations: Vec<Weighted>,

    /// Move right-hand sides as far as needed for a hidden integer point to satisfy the system
    #[arg(long)]
    pub satisfiable: bool,
}

impl Parameters {
    pub fn check(&self) -> Result<(), String> {
        let counts = [Some(self.variables), self.constraints, Some(self.terms)];
        let variables = self.variables.high;
        let constraints = self.constraints_for(variables).high;
        let terms = constraints.saturating_mul(self.terms_for(variables).high);
        let cause = if counts.iter().flatten().any(|range| range.low < 1) {
            "--variables, --constraints and --terms must be at least 1"
        } else if !(self.ratio > 0.0 && self.ratio.is_finite()) {
            "--ratio must be a positive number"
        } else if self.density.is_some_and(|share| !(share > 0.0 && share <= 1.0)) {
            "--density must be above 0 and at most 1"
        } else if (self.coefficients.low, self.coefficients.high) == (0, 0) {
            "--coefficients must hold a number other than 0"
        } else if variables.max(terms) > LARGEST {
            return Err(format!("a system may have at most {LARGEST} variables and terms"));
        } else {
            return Ok(());
        };
        Err(cause.to_owned())
    }

    pub fn constraints_for(&self, variables: i64) -> Range {
        self.constraints.unwrap_or(Range::share_of(variables, self.ratio))
    }

    pub fn terms_for(&self, variables: i64) -> Range {
        let Range { low, high } =
            self.density.map_or(self.terms, |d| Range::share_of(variables, d));
        Range { low: low.min(variables), high: high.min(variables) }
    }
}

/// The flags that give these parameters again.
impl Display for Parameters {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "--variables {}", self.variables)?;
        match self.constraints {
            Some(range) => write!(out, " --constraints {range}")?,
            None => write!(out, " --ratio {}", self.ratio)?,
        }
        match self.density {
            Some(share) => write!(out, " --density {share}")?,
            None => write!(out, " --terms {}", self.terms)?,
        }
        write!(out, " --coefficients {} --constants {}", self.coefficients, self.constants)?;
        let relations: Vec<String> = (self.relations.iter())
            .map(|choice| format!("{}:{}", choice.relation.name, choice.weight))
            .collect();
        write!(out, " --relations {}", relations.join(","))?;
        out.write_str(if self.satisfiable { " --satisfiable" } else { "" })
    }
}

/// Holds both ends, and is never empty.
#[derive(Clone, Copy)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    fn share_of(whole: i64, share: f64) -> Self {
        let count = ((whole as f64 * share).round() as i64).max(1);
        Self { low: count, high: count }
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (low, high) = text.split_once("..").unwrap_or((text, text));
        match (low.trim().parse(), high.trim_start_matches('=').trim().parse()) {
            (Ok(low), Ok(high)) if low <= high => Ok(Self { low, high }),
            (Ok(_), Ok(_)) => Err("the lower end comes first".to_owned()),
            _ => Err("expected a 64-bit integer, or a range such as 3..5".to_owned()),
        }
    }
}

impl Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.low == self.high {
            write!(out, "{}", self.low)
        } else {
            write!(out, "{}..{}", self.low, self.high)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Relation {
    name: &'static str,
    /// In SMT-LIB.
    pub symbol: &'static str,
    pub holds: fn(&i128, &i128) -> bool,
}

const RELATIONS: [Relation; 6] = [
    Relation { name: "ge", symbol: ">=", holds: i128::ge },
    Relation { name: "gt", symbol: ">", holds: i128::gt },
    Relation { name: "le", symbol: "<=", holds: i128::le },
    Relation { name: "lt", symbol: "<", holds: i128::lt },
    Relation { name: "eq", symbol: "=", holds: i128::eq },
    Relation { name: "ne", symbol: "distinct", holds: i128::ne },
];

#[derive(Clone, Copy)]
pub struct Weighted {
    pub relation: Relation,
    /// At least 1.
    pub weight: u64,
}

impl FromStr for Weighted {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, weight) = text.trim().split_once(':').unwrap_or((text.trim(), "1"));
        let name = if name == "!=" { "ne" } else { name };
        let relation = (RELATIONS.into_iter())
            .find(|relation| name == relation.name || name == relation.symbol)
            .ok_or("the relations are ge, gt, le, lt, eq and ne")?;
        let weight = weight.parse::<u32>().ok().filter(|&weight| weight > 0);
        Ok(Self { relation, weight: weight.ok_or("a weight is a positive integer")?.into() })
    }
}
