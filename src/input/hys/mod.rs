//! `.hys`, the language of HySAT and iSAT, for a single formula. `grammar/hys.lalrpop` has its rules.

mod builder;
mod lexer;

use builder::{Binary, Builder, Expression, Kind, Range};
use lalrpop_util::{ParseError, lalrpop_mod};
use lexer::{Lexer, Token};

use super::smt2::{Span, show};
use super::{Problem, Source, Stop};
use crate::term::Terms;

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/hys.rs"
);

pub(crate) fn read(source: &Source<'_>, terms: &mut Terms) -> Result<Problem, Stop> {
    let mut builder = Builder::new(source.text(), terms);
    match grammar::FileParser::new().parse(&mut builder, Lexer::new(source)) {
        Ok(()) => Ok(builder.problem),
        Err(ParseError::User { error }) => Err(error),
        Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => {
            let found = show(Span { start, end }.of(source.text()));
            Err(Stop::refuse(start, format!("expected {}, found {found}", describe(&expected))))
        }
        Err(ParseError::UnrecognizedEof { location: at, expected }) => {
            Err(Stop::refuse(at, format!("expected {}, but the file ends", describe(&expected))))
        }
        Err(
            ParseError::ExtraToken { token: (at, ..) } | ParseError::InvalidToken { location: at },
        ) => Err(Stop::refuse(at, "expected the end of the file")),
    }
}

/// Puts the terminals that the parser would have accepted in the user's words.
fn describe(expected: &[String]) -> String {
    let accepts = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let wanted: &[_] = match () {
        () if accepts("number") => &[("number", "an expression")],
        () if accepts("*") => {
            &[("*", "an operator"), (",", "a comma"), (")", ")"), ("]", "]"), (";", ";")]
        }
        () => &[
            ("DECL", "DECL"),
            ("float", "a declaration (float, int, boole, define)"),
            ("EXPR", "EXPR"),
            ("[", "a range"),
            ("name", "a name"),
            ("=", "="),
            (",", "a comma"),
            (";", ";"),
        ],
    };
    let wanted: Vec<_> = wanted.iter().filter(|row| accepts(row.0)).map(|row| row.1).collect();
    wanted.join(" or ")
}
