//! Says what a grammar expected where it could not go on, for the formats that are read whole.

use lalrpop_util::ParseError;

use super::ReadError;
use super::smt2::{Span, show};

/// `describe` puts the acceptable terminals in the user's words. `name` does so for a token whose
/// text should not be shown.
pub(super) fn refusal<Token>(
    error: ParseError<u32, Token, ReadError>,
    text: &[u8],
    describe: fn(&[String]) -> String,
    name: fn(&Token) -> Option<&'static str>,
) -> ReadError {
    match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            let found = name(&token).map_or_else(|| show(Span { start, end }.of(text)), Into::into);
            ReadError::refuse(start, format!("expected {}, found {found}", describe(&expected)))
        }
        ParseError::UnrecognizedEof { location: at, expected } => {
            ReadError::refuse(at, format!("expected {}, but the file ends", describe(&expected)))
        }
        ParseError::ExtraToken { token: (at, ..) } | ParseError::InvalidToken { location: at } => {
            ReadError::refuse(at, "expected the end of the file")
        }
    }
}
