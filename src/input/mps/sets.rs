//! The named sets of `RHS`, `RANGES` or `BOUNDS`. They are alternatives, and only the first counts.

use super::fields::{Fields, Layout, NAME};
use super::lines::Piece;
use super::warnings::{Warning, Warnings};

pub(super) struct Sets<'a> {
    section: &'static str,
    layout: Layout,
    first: Option<Piece<'a>>,
    current: Option<Piece<'a>>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(section: &'static str, layout: Layout) -> Self {
        Self { section, layout, first: None, current: None }
    }

    /// Whether a line counts. One that names no set belongs to the first, except that a blank
    /// field of the fixed layout repeats the line before.
    pub(super) fn selects(&mut self, line: &Fields<'a>, warnings: &mut Warnings) -> bool {
        self.current = line.get(NAME).or(self.current.filter(|_| self.layout == Layout::Fixed));
        let Some(current) = self.current else { return true };
        let first = *self.first.get_or_insert(current);
        if first.text != current.text {
            warnings.add(Warning::LaterSet(self.section), current.at, || {
                format!(
                    "this line of the set {current} is dropped: only the first set of {}, {first}, \
                     counts, though HiGHS applies them all",
                    self.section
                )
            });
        }
        first.text == current.text
    }
}
