//! The combinations of flags that make sense, found by asking the solver.
//!
//! A combination runs if the solver accepts it and no accepted combination holds it and more. So a
//! value that another flag does not apply to still runs, once, without that flag.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::settings;

/// The most combinations to ask about, partial ones included. Each takes a few milliseconds.
const MOST_PROBES: usize = 20_000;

/// A flag to vary.
#[derive(Clone)]
pub struct Axis {
    flag: String,
    /// The argument that each value adds, or `None` for none.
    arguments: Vec<Option<String>>,
    /// Whether the user gave no values.
    is_switch: bool,
}

impl Axis {
    /// Makes a switch mean true against false. Absent against present is that only for a switch
    /// that is off by default, and that the base command leaves alone.
    pub fn spelt_out(&self, base_has_flag: impl Fn(&str) -> bool) -> Result<Self> {
        let flag = format!("--{}", self.flag);
        let Some(option) = settings::option(&self.flag).filter(|_| self.is_switch) else {
            return Ok(self.clone());
        };
        if option.placeholder().is_some() {
            let cause = format!("{flag} is no switch: write --vary {}=VALUE,VALUE", self.flag);
            return Err(Error::Request(cause));
        }
        let mut axis = self.clone();
        if option.default_value().as_deref() == Some("true") || base_has_flag(&flag) {
            axis.arguments = ["true", "false"].map(|value| Some(format!("{flag}={value}"))).into();
        }
        Ok(axis)
    }
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (flag, values) = text.split_once('=').map_or((text, None), |(f, v)| (f, Some(v)));
        let flag = flag.trim().trim_start_matches('-');
        if flag.is_empty() || flag.contains([' ', ',']) {
            return Err("expected a flag and its values, as in polarity=false,saved".to_owned());
        }
        let argument = |value: &str| (!value.is_empty()).then(|| format!("--{flag}={value}"));
        let arguments = match values {
            Some(values) => values.split(',').map(str::trim).map(argument).collect(),
            None => vec![None, Some(format!("--{flag}"))],
        };
        Ok(Self { flag: flag.to_owned(), arguments, is_switch: values.is_none() })
    }
}

/// For each axis, the position of its value, or `None` where the axis is dropped.
type Choice = Vec<Option<usize>>;

pub struct Grid {
    /// The arguments of each combination to run.
    pub accepted: Vec<Vec<String>>,
    /// Full combinations that the solver refuses, with its reason.
    pub skipped: Vec<(Vec<String>, String)>,
}

/// What results call a combination.
pub fn name(arguments: &[String]) -> String {
    let words: Vec<&str> = arguments.iter().map(|word| word.trim_start_matches('-')).collect();
    if words.is_empty() { "default".to_owned() } else { words.join(" ") }
}

pub fn explore(
    axes: &[Axis],
    refusal: impl Fn(&[String]) -> Result<Option<String>>,
) -> Result<Grid> {
    let mut grid = Grid { accepted: Vec::new(), skipped: Vec::new() };
    let mut kept: Vec<Choice> = Vec::new();
    for choice in choices(axes)? {
        let within = |other: &Choice| choice.iter().zip(other).all(|(a, b)| a.is_none() || a == b);
        if kept.iter().any(within) {
            continue;
        }
        let arguments: Vec<String> = (axes.iter().zip(&choice))
            .filter_map(|(axis, &value)| axis.arguments[value?].clone())
            .collect();
        match refusal(&arguments)? {
            None => {
                kept.push(choice);
                if !grid.accepted.contains(&arguments) {
                    grid.accepted.push(arguments);
                }
            }
            Some(reason) if !choice.contains(&None) => grid.skipped.push((arguments, reason)),
            Some(_) => {}
        }
    }

    // A value that fits nowhere is most likely misspelt, and must not just vanish from the report.
    for argument in axes.iter().flat_map(|axis| axis.arguments.iter().flatten()) {
        if !grid.accepted.iter().flatten().any(|used| used == argument) {
            let reason = refusal(std::slice::from_ref(argument))?.unwrap_or_default();
            let cause = format!("the solver refuses {argument} in every combination: {reason}");
            return Err(Error::Request(cause));
        }
    }
    Ok(grid)
}

/// In the order of the values. Dropping an axis comes last, so a choice follows all that hold it.
fn choices(axes: &[Axis]) -> Result<Vec<Choice>> {
    let mut choices = vec![Choice::new()];
    for (position, axis) in axes.iter().enumerate() {
        if axes[..position].iter().any(|earlier| earlier.flag == axis.flag) {
            let cause = format!("--vary names {} twice; list its values in one", axis.flag);
            return Err(Error::Request(cause));
        }
        if choices.len() * (axis.arguments.len() + 1) > MOST_PROBES {
            return Err(Error::Request("too many combinations; vary fewer flags at a time".into()));
        }
        let values = || (0..axis.arguments.len()).map(Some).chain([None]);
        choices = (choices.iter())
            .flat_map(|choice| values().map(move |value| [choice.as_slice(), &[value]].concat()))
            .collect();
    }
    Ok(choices)
}
