//! `.hys`, the language of HySAT and iSAT, for a single formula. `grammar/hys.lalrpop` has its rules.

mod builder;
mod lexer;

use builder::{Binary, Builder, Expression, Kind, Range};
use lalrpop_util::lalrpop_mod;
use lexer::{Lexer, Token};

use super::expectation::refusal;
use super::{Problem, ReadError, Source};
use crate::term::Terms;

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/hys.rs"
);

pub(crate) fn read(source: &Source<'_>, terms: &mut Terms) -> Result<Problem, ReadError> {
    let mut builder = Builder::new(source.text(), terms);
    grammar::FileParser::new()
        .parse(&mut builder, Lexer::new(source))
        .map_err(|error| refusal(error, source.text(), describe, |_| None))?;
    Ok(builder.problem)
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
