//! Boolean variables and their literals.

use std::ops::Not;

use crate::index::{Id, id_type};

id_type! {
    /// A Boolean variable.
    Var
}

id_type! {
    /// A variable or its negation. The two have neighbouring indices.
    Lit
}

impl Var {
    /// The literal that is true when the variable has this value.
    #[inline]
    pub(crate) fn with_value(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }

    #[inline]
    pub(crate) fn positive(self) -> Lit {
        self.with_value(true)
    }
}

impl Lit {
    #[inline]
    pub(crate) fn var(self) -> Var {
        Var::from_index(self.index() >> 1)
    }

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        self.negate_if(true)
    }
}
