//! Warnings of lines that are dropped, and of conventions on which solvers differ. A file gets one
//! warning of each kind, at the first place, however many lines it applies to.

use crate::input::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Warning {
    /// With the name of the section.
    LaterSet(&'static str),
    RangeOnFreeRow,
    AfterEnd,
    HugeBound,
    HugeSide,
    ReplacedBound,
    NegativeUpper,
    MarkedWithoutBounds,
    MarkedWithoutUpper,
    Semicontinuous,
}

/// Each kind with its first case, and the number of others.
#[derive(Default)]
pub(super) struct Warnings(Vec<(Warning, Diagnostic, usize)>);

impl Warnings {
    pub(super) fn add(&mut self, kind: Warning, at: u32, cause: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|entry| entry.0 == kind) {
            Some(entry) => entry.2 += 1,
            None => self.0.push((kind, Diagnostic { at, cause: cause() }, 0)),
        }
    }

    /// In the order of the text.
    pub(super) fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        self.0.sort_by_key(|entry| entry.1.at);
        let with_count = |(_, first, others): (_, Diagnostic, _)| match others {
            0 => first,
            _ => Diagnostic {
                cause: format!("{} (and {others} more like it)", first.cause),
                ..first
            },
        };
        self.0.into_iter().map(with_count).collect()
    }
}
