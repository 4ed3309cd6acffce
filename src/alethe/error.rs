//! Why there is no proof, or it was not written.

use std::{fmt, io};

use crate::limits::UnknownReason;
use crate::term::TermError;

/// Why the assertions cannot be the premises of a proof.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    /// Something was asserted or defined before proofs were asked for.
    Unrecorded,
    /// This piece of syntax is outside of what checkers read.
    Unreadable(String),
    /// A term multiplies or divides by something other than a constant.
    Product,
    TooLarge,
}

#[derive(Debug)]
pub(crate) enum ProofError {
    /// There is no refutation at present, as this message says.
    Unavailable(String),
    Obstacle(Obstacle),
    Limit(UnknownReason),
    Output(io::Error),
    /// The solver's record does not add up to a proof, in this way. That is a bug.
    Gap(&'static str),
}

impl fmt::Display for ProofError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self {
            Self::Unavailable(message) => return out.write_str(message),
            Self::Output(error) => return write!(out, "cannot write the proof: {error}"),
            Self::Obstacle(Obstacle::Unrecorded) => {
                "set :produce-proofs before any definition or assertion"
            }
            Self::Obstacle(Obstacle::Unreadable(syntax)) => {
                &format!("checkers of Alethe cannot read {syntax}")
            }
            Self::Obstacle(Obstacle::Product) => "QF_LRA multiplies and divides only by constants",
            Self::Obstacle(Obstacle::TooLarge) => "its terms would be too large",
            Self::Limit(UnknownReason::Timeout) => "the time ran out while it was built",
            Self::Limit(UnknownReason::Memory) => "the memory ran out while it was built",
            Self::Limit(_) => "building it was interrupted",
            Self::Gap(gap) => &format!("{gap}, which is a bug in the solver"),
        };
        write!(out, "there is no proof: {cause}")
    }
}

impl From<TermError> for Obstacle {
    fn from(_: TermError) -> Self {
        Self::TooLarge
    }
}

impl From<Obstacle> for ProofError {
    fn from(obstacle: Obstacle) -> Self {
        Self::Obstacle(obstacle)
    }
}

impl From<TermError> for ProofError {
    fn from(error: TermError) -> Self {
        Self::Obstacle(error.into())
    }
}

impl From<UnknownReason> for ProofError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<io::Error> for ProofError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
