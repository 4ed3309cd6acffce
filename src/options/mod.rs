//! The one table of options. Flags, `set-option` and the library all go through it.
//!
//! Each file here declares a group of the table with [`options!`].

pub(crate) mod bpa;
mod cdcl;
pub(crate) mod cra;
mod declare;
mod difference;
mod icp;
mod interpolation;
mod optimize;
mod parallel;
mod piecewise;
mod run;
mod schedules;
mod search;
mod simplex;
mod simplify;

pub(crate) use cdcl::{CdclOptions, CdclSchedules};
pub(crate) use declare::{Setting, choices, options};
pub(crate) use difference::{DifferenceOptions, DifferenceSchedules};
pub(crate) use icp::{IcpOptions, IcpSchedules};
pub(crate) use interpolation::{InterpolationOptions, Labelling, Summation};
pub(crate) use optimize::{OptimizeOptions, Priority};
pub(crate) use parallel::{ParallelOptions, ParallelSchedules, Part};
pub(crate) use piecewise::PiecewiseSchedules;
pub(crate) use run::{Dialect, MOST_DECIMALS, RunOptions};
pub(crate) use schedules::{EncodeSchedules, ProofSchedules, Schedules, schedules};
pub(crate) use search::{Polarity, SearchKind, SearchOptions, TheoryKind};
pub(crate) use simplex::{SimplexOptions, SimplexSchedules};
pub(crate) use simplify::SimplifyOptions;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) run: RunOptions,
    pub(crate) parallel: ParallelOptions,
    pub(crate) search: SearchOptions,
    pub(crate) simplify: SimplifyOptions,
    pub(crate) cdcl: CdclOptions,
    pub(crate) simplex: SimplexOptions,
    pub(crate) difference: DifferenceOptions,
    pub(crate) piecewise: piecewise::PiecewiseOptions,
    pub(crate) optimize: OptimizeOptions,
    pub(crate) cra: cra::CraOptions,
    pub(crate) bpa: bpa::BpaOptions,
    pub(crate) icp: IcpOptions,
    pub(crate) interpolation: InterpolationOptions,
    /// The names that were set, as opposed to left at their default.
    given: Vec<&'static str>,
}

/// The heading of the switches that each turn one technique of the default configuration off.
pub(crate) const TECHNIQUES: &str = "Techniques, for ablation";

/// The groups of the table, with their headings.
pub(crate) const GROUPS: &[(&str, &[Setting])] = &[
    ("Limits and answers", RunOptions::SETTINGS),
    ("Interpolants", InterpolationOptions::SETTINGS),
    ("Threads and clusters", ParallelOptions::SETTINGS),
    ("Search", SearchOptions::SETTINGS),
    ("Optimisation", OptimizeOptions::SETTINGS),
    ("Conflict resolution", cra::CraOptions::SETTINGS),
    ("Bound propagation", bpa::BpaOptions::SETTINGS),
    ("Interval propagation", IcpOptions::SETTINGS),
    (TECHNIQUES, SimplifyOptions::SETTINGS),
    (TECHNIQUES, CdclOptions::SETTINGS),
    (TECHNIQUES, SimplexOptions::SETTINGS),
    (TECHNIQUES, DifferenceOptions::SETTINGS),
    (TECHNIQUES, piecewise::PiecewiseOptions::SETTINGS),
];

impl Options {
    /// The defaults with the short schedules.
    #[cfg(test)]
    pub(crate) fn short() -> Self {
        let mut options = Self::default();
        options.set("schedules", "short").unwrap();
        options
    }

    pub(crate) fn setting(name: &str) -> Option<&'static Setting> {
        GROUPS.iter().flat_map(|group| group.1).find(|setting| setting.name == name)
    }

    /// Sets the option that has this name as a flag, without the dashes.
    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let setting = Self::setting(name).ok_or_else(|| format!("there is no option {name}"))?;
        (setting.set)(self, value)
            .map_err(|expected| format!("{name} takes {expected}, not {value}"))?;
        if !self.was_given(name) {
            self.given.push(setting.name);
        }
        Ok(())
    }

    pub(crate) fn was_given(&self, name: &str) -> bool {
        self.given.contains(&name)
    }

    /// Whether something will read the whole resolution graph of each refutation.
    pub(crate) fn keeps_resolution(&self) -> bool {
        self.run.produce_proofs || self.interpolation.produce
    }

    /// Whether the search may use atoms that the input lacks. One over the variables of two
    /// assertions may fit in no interpolant.
    pub(crate) fn invents_atoms(&self) -> bool {
        !self.interpolation.produce
    }

    /// Whether a search that began under `other` can go on under these.
    pub(crate) fn searches_like(&self, other: &Self) -> bool {
        let fixed = |run: &RunOptions| (run.seed, run.certify, run.hardest);
        fixed(&self.run) == fixed(&other.run)
            && self.interpolation.produce == other.interpolation.produce
            && self.keeps_resolution() == other.keeps_resolution()
            && (&self.search, &self.simplify) == (&other.search, &other.simplify)
            && (&self.cdcl, &self.simplex) == (&other.cdcl, &other.simplex)
            && self.difference == other.difference
            && self.piecewise == other.piecewise
            && (&self.cra, &self.bpa) == (&other.cra, &other.bpa)
    }

    /// Refuses an option that was set but cannot take effect with the others.
    pub(crate) fn validate(&self) -> Result<(), String> {
        for setting in self.given.iter().filter_map(|name| Self::setting(name)) {
            if let Some((holds, need)) = setting.needs
                && !holds(self)
            {
                return Err(format!("--{} needs {need}", setting.name));
            }
        }
        Ok(())
    }
}
