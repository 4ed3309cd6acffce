//! The handle by which everything refers to a term, and the two sorts.

use std::ops::Not;

/// A handle on a term. Equal handles mean equal terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    /// The position of the node in the store. A term and its negation share it.
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// The whole handle, for hashing.
    pub(super) fn code(self) -> u32 {
        self.0
    }

    pub(crate) fn from_index(index: usize) -> Self {
        Self(u32::try_from(index << 1).expect("memory runs out before handles do"))
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The term without its negation, if it has one.
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub(crate) fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Self {
        Self::FALSE.negate_if(value)
    }
}

/// Negates a Boolean term.
impl Not for Term {
    type Output = Self;
    fn not(self) -> Self {
        self.negate_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Bool,
    Real,
}
