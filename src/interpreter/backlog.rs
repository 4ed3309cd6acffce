//! The text that was skimmed, but not yet run, when a limit was reached during reading.

use crate::input::smt2::Head;

#[derive(Default)]
pub(super) struct Backlog {
    pub(super) end: u32,
    /// Commands before this offset run whatever the limits say, because a reply depends on them.
    pub(super) urgent_end: u32,
    /// Whether it holds any command other than a query.
    pub(super) has_effect: bool,
    pub(super) changes_scopes: bool,
}

impl Backlog {
    pub(super) fn shift(&mut self, dropped: u32) {
        self.end = self.end.saturating_sub(dropped);
        self.urgent_end = self.urgent_end.saturating_sub(dropped);
    }

    pub(super) fn must_catch_up(&self, position: u32) -> bool {
        position < self.urgent_end
    }

    pub(super) fn has_answered(&self, head: Head) -> bool {
        head.start < self.end && head.verb.is_query()
    }
}
