//! Schedules: the numbers that say how often, or after how much work, a stage takes a step.
//!
//! Each has a usual value and a short one. With the short ones, small formulas reach the restarts,
//! reductions and changes of engine that otherwise only long searches do, so tests and fuzzers
//! use them. No value may change an answer.

use super::cdcl::CdclSchedules;
use super::declare::OptionValue;
use super::difference::DifferenceSchedules;
use super::icp::IcpSchedules;
use super::optimize::OptimizeSchedules;
use super::parallel::ParallelSchedules;
use super::piecewise::PiecewiseSchedules;
use super::simplex::SimplexSchedules;

/// The largest value of a schedule. It keeps products of two within a `u64`.
const LARGEST: u64 = u32::MAX as u64;

/// One schedule, as its group shows it.
pub(super) struct Entry<'a> {
    pub(super) name: &'static str,
    pub(super) value: &'a mut u64,
    pub(super) short: u64,
}

/// Declares a group of schedules, each with its usual and its short value.
macro_rules! schedules {
    ($group:ident {$(
        $(#[doc = $about:literal])+
        $name:ident = $usual:expr, short $short:expr;
    )*}) => {
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct $group {
            $($(#[doc = $about])+ pub(crate) $name: u64,)*
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($name: $usual,)* }
            }
        }

        impl $group {
            pub(super) fn entries(&mut self) -> Vec<$crate::options::schedules::Entry<'_>> {
                vec![$($crate::options::schedules::Entry {
                    name: stringify!($name),
                    value: &mut self.$name,
                    short: $short,
                },)*]
            }
        }
    };
}

pub(crate) use schedules;

schedules! {
    SolverSchedules {
        /// Conflicts in one slice of a search. Between slices the solver reports its progress.
        slice_conflicts = 200, short 3;
        /// Conflicts of the theory that are decomposed at once. Each batch may cost a restart.
        split_batch = 200, short 2;
        /// New assertions are simplified if they bring one in so many of all terms. The passes
        /// take time in proportion to all terms.
        simplify_share = 8, short LARGEST;
        /// Named assertions are simplified from so many terms on. Below that they are only
        /// assumed, which gives smaller cores.
        named_terms = 300, short 0;
    }
}

schedules! {
    EncodeSchedules {
        /// Tasks of the encoder between looks at the limits.
        tasks_between_polls = 64, short 2;
        /// Atoms that are sorted, or linked, between looks at the limits: a few milliseconds.
        atoms_between_polls = 1 << 13, short 2;
        /// How often a partial sum of conflicts must come up before it becomes an atom.
        split_sightings = 4, short 1;
    }
}

schedules! {
    ProofSchedules {
        /// The bytes of unchecked proof at which a search stops to check its live clauses. Fewer
        /// save memory, and check more clauses that are never needed.
        history_bytes = 1 << 27, short 2000;
        /// The same is done between checks once deleted clauses outnumber live ones by so many.
        deleted_slack = 10_000, short 4;
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Schedules {
    pub(crate) solver: SolverSchedules,
    pub(crate) parallel: ParallelSchedules,
    pub(crate) encode: EncodeSchedules,
    pub(crate) proof: ProofSchedules,
    pub(crate) cdcl: CdclSchedules,
    pub(crate) simplex: SimplexSchedules,
    pub(crate) optimize: OptimizeSchedules,
    pub(crate) icp: IcpSchedules,
    pub(crate) difference: DifferenceSchedules,
    pub(crate) piecewise: PiecewiseSchedules,
    /// The list that these were read from.
    written: String,
}

impl Schedules {
    /// Whether the list starts from the short schedules. Debug builds then also check the
    /// invariants that cost a pass over a whole structure.
    pub(crate) fn are_short(&self) -> bool {
        self.written.starts_with("short")
    }

    fn entries(&mut self) -> impl Iterator<Item = Entry<'_>> {
        [
            self.solver.entries(),
            self.parallel.entries(),
            self.encode.entries(),
            self.proof.entries(),
            self.cdcl.entries(),
            self.simplex.entries(),
            self.optimize.entries(),
            self.icp.entries(),
            self.difference.entries(),
            self.piecewise.entries(),
        ]
        .into_iter()
        .flatten()
    }

    /// Takes `short`, or `NAME:VALUE`. On failure, says what was expected.
    fn change(&mut self, item: &str) -> Result<(), String> {
        if item == "short" {
            self.entries().for_each(|entry| *entry.value = entry.short);
            return Ok(());
        }
        let (name, value) = item.split_once(':').unwrap_or((item, ""));
        let Some(entry) = self.entries().find(|entry| entry.name == name) else {
            let names: Vec<_> = self.entries().map(|entry| entry.name).collect();
            return Err(format!("short, or NAME:VALUE with a name among {}", names.join(", ")));
        };
        // A period of zero would never end, so only a schedule that tests set to zero takes it.
        let range = entry.short.min(1)..=LARGEST;
        let value = value.parse().ok().filter(|value| range.contains(value));
        *entry.value =
            value.ok_or_else(|| format!("{name}:N, from {} to {LARGEST}", range.start()))?;
        Ok(())
    }
}

impl OptionValue for Schedules {
    fn parse(text: &str) -> Result<Self, String> {
        let mut schedules = Self { written: text.into(), ..Self::default() };
        text.split('+').try_for_each(|item| schedules.change(item))?;
        Ok(schedules)
    }

    fn show(&self) -> String {
        self.written.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_items_override_earlier_ones() {
        let schedules = Schedules::parse("short+restart_unit:7").unwrap();
        assert_eq!((schedules.cdcl.restart_unit, schedules.solver.slice_conflicts), (7, 3));
    }

    #[test]
    fn unknown_names_and_endless_periods_are_refused() {
        assert!(Schedules::parse("restarts:7").is_err_and(|names| names.contains("restart_unit")));
        assert!(Schedules::parse("restart_unit:0").is_err_and(|range| range.contains("from 1")));
    }
}
