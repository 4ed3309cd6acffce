//! An inequality that a theory has derived by a case distinction, for the search to add.

use crate::proof::Conflict;

/// In each case, the weighted sum of the literals' inequalities is the cut. The clauses force all
/// the literals of some case, once those that hold throughout the search are given.
pub(crate) struct CuttingPlane {
    pub(crate) cases: Vec<Conflict>,
}
