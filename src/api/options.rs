//! The table of options, as the library's users see it.

use std::fmt;

use super::{Error, ErrorKind};
use crate::options::{self, GROUPS, Setting};

/// Settings for a [`Solver`](crate::Solver), under the names of the command line's flags.
///
/// ```
/// use smt_lra::{Options, Solver};
///
/// let mut options = Options::new();
/// options.set("timeout", 2.5)?.set("polarity", "saved")?;
/// assert!(options.set("polarity", "upwards").is_err());
/// let solver = Solver::with_options(options)?;
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options(pub(super) options::Options);

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the option that has this name as a flag, without the dashes. A switch takes `true` or
    /// `false`. Fails if the name is unknown or the value does not suit it.
    pub fn set(&mut self, name: &str, value: impl fmt::Display) -> Result<&mut Self, Error> {
        let result = self.0.set(name, &value.to_string());
        result.map(|()| self).map_err(|cause| Error::new(ErrorKind::Option, cause))
    }

    /// Describes every option, group by group.
    pub fn list() -> impl Iterator<Item = OptionInfo> {
        GROUPS.iter().flat_map(|&(group, settings)| {
            settings.iter().map(move |setting| OptionInfo { group, setting })
        })
    }
}

/// The description of one option, from [`Options::list`].
#[derive(Clone, Copy)]
pub struct OptionInfo {
    group: &'static str,
    setting: &'static Setting,
}

impl OptionInfo {
    /// The name for [`Options::set`].
    pub fn name(&self) -> &'static str {
        self.setting.name
    }

    /// The heading under which the option is listed.
    pub fn group(&self) -> &'static str {
        self.group
    }

    /// What the option does.
    pub fn help(&self) -> &'static str {
        self.setting.help
    }

    /// A word that stands for the value, such as `SECONDS`. `None` for a switch.
    pub fn placeholder(&self) -> Option<&'static str> {
        Some(self.setting.placeholder).filter(|placeholder| !placeholder.is_empty())
    }

    /// Each value with what it means, if the option takes one of a few.
    pub fn choices(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.setting.choices.iter().map(|choice| (choice.name, choice.help))
    }

    /// The other names that the option takes for one of its [`choices`](Self::choices).
    pub fn aliases(&self, choice: &str) -> &'static [&'static str] {
        self.setting
            .choices
            .iter()
            .find(|other| other.name == choice)
            .map_or(&[], |found| found.aliases)
    }

    /// The value that the option has unless it is set.
    pub fn default_value(&self) -> Option<String> {
        Some((self.setting.get)(&options::Options::default())).filter(|value| !value.is_empty())
    }
}

impl fmt::Debug for OptionInfo {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("OptionInfo").field("name", &self.name()).finish_non_exhaustive()
    }
}
