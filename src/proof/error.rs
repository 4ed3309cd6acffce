//! Why a reader of the record did not finish.

use crate::limits::UnknownReason;
use crate::term::TermError;

/// Why something was not confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum CertifyError {
    /// The evidence is wrong, in this way.
    Refused(String),
    /// A limit was reached first. The work done is kept.
    Limit(UnknownReason),
}

impl From<UnknownReason> for CertifyError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<TermError> for CertifyError {
    fn from(error: TermError) -> Self {
        Self::Refused(error.to_string())
    }
}

pub(crate) fn refuse<T>(cause: &str) -> Result<T, CertifyError> {
    Err(CertifyError::Refused(cause.to_owned()))
}
