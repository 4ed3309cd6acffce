//! A check under `--partition`.
//!
//! Only the first check is divided. After it, each process has learnt other things, and would find
//! other cubes. Every part solves later checks whole, so the answers still add up.

use super::Solver;
use crate::options::Part;
use crate::parallel::Split;
use crate::proof::CertifyError;
use crate::term::Term;

#[derive(Default)]
pub(super) struct Partitioning {
    /// Whether a check has begun, which may have left terms behind.
    pub(super) has_checked: bool,
    /// That of the split, if the last check had one.
    pub(super) fingerprint: Option<u64>,
}

impl Solver {
    /// At the start of a check: the part that it must keep to, if it `can_divide`.
    pub(super) fn take_part(&mut self, can_divide: bool) -> Option<Part> {
        let started = Partitioning { has_checked: true, fingerprint: None };
        let is_first = !std::mem::replace(&mut self.partitioning, started).has_checked;
        self.options.parallel.partition.filter(|_| is_first && can_divide)
    }

    /// Nothing if the part has a model; else the formulas that the refutations of its cubes used.
    pub(super) fn search_part(
        &mut self,
        part: Part,
        assumed: &[Term],
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        let (pipeline, work) = self.pipeline();
        let split = Split::find(part, &mut pipeline.engine, assumed, work.terms, work.limits)?;
        self.partitioning.fingerprint = Some(split.fingerprint);
        let mut core = Vec::new();
        for cube in split.cubes {
            let (pipeline, mut work) = self.pipeline();
            let Some(used) = pipeline.search(&[assumed, &cube].concat(), &mut work)? else {
                return Ok(None);
            };
            // A literal of the cube may be one of the user's formulas too.
            let is_given =
                |formula: &Term| assumed.contains(formula) || work.stack.tracked.contains(formula);
            core.extend(used.into_iter().filter(|used| !cube.contains(used) || is_given(used)));
        }
        Ok(Some(core))
    }

    /// If the last check kept to a part: the fingerprint of the split.
    pub(crate) fn split_fingerprint(&self) -> Option<u64> {
        self.partitioning.fingerprint
    }
}
