//! What the flags of an `smt-lra` command come to: the options that they set, and those that change
//! along with them.
//!
//! The solver refuses an option that cannot take effect. So a technique is off, whatever its
//! default, if asking for it would be refused; no list of such dependencies is kept here.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use smt_lra::{OptionInfo, Options, Solver};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    given: BTreeMap<String, String>,
    /// The options that no flag names, and that differ from a run without flags.
    implied: BTreeMap<String, String>,
}

/// The option that a flag names, without its dashes.
pub fn option(name: &str) -> Option<OptionInfo> {
    Options::list().find(|option| option.name() == name)
}

impl Settings {
    /// `None` if the solver would refuse the flags.
    pub fn of(arguments: &[String]) -> Option<Self> {
        let mut options = Options::new();
        let mut given = BTreeMap::new();
        let mut words = arguments.iter();
        while let Some(word) = words.next() {
            let Some(flag) = word.strip_prefix("--") else { continue };
            let (name, value) = match flag.split_once('=') {
                Some(pair) => pair,
                None if option(flag).is_some_and(|option| option.placeholder().is_some()) => {
                    (flag, words.next()?.as_str())
                }
                None => (flag, "true"),
            };
            // Flags such as --stats are the binary's own, and change no search.
            if options.set(name, value).is_ok() {
                given.insert(name.to_owned(), value.to_owned());
            }
        }
        Solver::with_options(options.clone()).ok()?;
        let unnamed = Options::list().filter(|option| !given.contains_key(option.name()));
        let implied = unnamed.filter_map(|option| {
            let value = effective(option, &options)?;
            (value != effective(option, &Options::new())?)
                .then(|| (option.name().to_owned(), value.to_owned()))
        });
        Some(Self { implied: implied.collect(), given })
    }

    /// The implied settings, as `name=value`, that `other` does not have.
    pub fn implied_unlike(&self, other: &Self) -> Vec<String> {
        let differs = |(name, value): &(&String, &String)| {
            other.given.get(*name).or(other.implied.get(*name)) != Some(value)
        };
        self.implied.iter().filter(differs).map(|(name, value)| format!("{name}={value}")).collect()
    }
}

/// The value that an option which is not set acts as, where the other options can decide that.
fn effective(option: OptionInfo, options: &Options) -> Option<&'static str> {
    let accepted = |value: &&str| {
        let mut options = options.clone();
        options.set(option.name(), value).is_ok() && Solver::with_options(options).is_ok()
    };
    match (option.placeholder(), option.default_value().as_deref()) {
        (None, Some("true")) => Some(if accepted(&"true") { "true" } else { "false" }),
        (_, None) => option.choices().map(|(choice, _)| choice).find(accepted),
        _ => None,
    }
}

/// As in results: `given: pivots=2; implied: float=false theory-check=lazy`.
impl Display for Settings {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [given, implied] = [&self.given, &self.implied].map(|settings| {
            settings.iter().map(|(name, value)| format!(" {name}={value}")).collect::<String>()
        });
        write!(out, "given:{given}; implied:{implied}")
    }
}

impl FromStr for Settings {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let lists = text.strip_prefix("given:").and_then(|rest| rest.split_once("; implied:"));
        let (given, implied) = lists.ok_or("expected `given: …; implied: …`")?;
        let [given, implied] = [given, implied].map(|list| {
            let pairs = list.split_whitespace().filter_map(|word| word.split_once('='));
            pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
        });
        Ok(Self { given, implied })
    }
}
