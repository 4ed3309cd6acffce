//! SMT-LIB 2.6, one command at a time: a streaming lexer feeds `grammar/smt2.lalrpop`.
//!
//! A command is read in two parts. Its [`Head`] says what kind it is, which decides what a fault
//! in the rest means for the run; then the rest is parsed, or skipped.

mod lexer;
mod names;
mod shortcut;
mod syntax;
mod text;

use lalrpop_util::{ParseError, lalrpop_mod};
use lexer::{Lexer, Token, Tokens};
pub(crate) use names::{Name, Names};
use shortcut::Shortcut;
pub(crate) use syntax::{Aim, Attribute, Command, Span, Step, Syntax, Verb, Word};
pub(crate) use text::{is_symbol_byte, show, show_term, write_on_one_line, write_symbol};

use super::{ReadError, Source};

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/smt2.rs"
);

pub(crate) const NOT_INDEXED: &str =
    "indexed symbols, such as those of bit-vectors, are not supported";

/// The opening parenthesis and first word of a command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) verb: Verb,
    pub(crate) start: u32,
    end: u32,
}

/// The head of the first command at or after an offset; `None` at the end of the input.
pub(crate) fn read_head(source: &mut Source<'_>, from: u32) -> Result<Option<Head>, ReadError> {
    let mut lexer = Lexer::new(source, from);
    let Some(start) = lexer.open()? else { return Ok(None) };
    let verb = lexer.verb()?;
    Ok(Some(Head { verb, start, end: lexer.at as u32 }))
}

/// Parses the command into `syntax`. Also returns the offset of its end.
pub(crate) fn parse(
    source: &mut Source<'_>,
    head: Head,
    names: &mut Names,
    syntax: &mut Syntax,
) -> Result<(Command, u32), ReadError> {
    syntax.clear();
    let lexer = Lexer::inside(source, head.start, head.end);
    match (Shortcut { lexer, names, syntax }).read(head.verb)? {
        Some(parsed) => Ok(parsed),
        None => parse_by_grammar(source, head, names, syntax),
    }
}

#[inline(never)]
fn parse_by_grammar(
    source: &mut Source<'_>,
    head: Head,
    names: &mut Names,
    syntax: &mut Syntax,
) -> Result<(Command, u32), ReadError> {
    syntax.clear();
    let mut lexer = Lexer::inside(source, head.start, head.end);
    let opening = [Token::Open, Token::Verb(head.verb)].map(|token| (head.start, token, head.end));
    let tokens = opening.into_iter().map(Ok).chain(Tokens { lexer: &mut lexer, names, depth: 1 });
    match grammar::CommandParser::new().parse(syntax, tokens) {
        Ok(command) => Ok((command, lexer.at as u32)),
        Err(ParseError::User { error }) => Err(error),
        Err(ParseError::UnrecognizedToken { token: (start, token, end), expected }) => {
            // `lambda` is a common name, so it is a binder only where it fails to be one.
            let before = source.text()[..start as usize].trim_ascii_end().strip_suffix(b"((");
            if let Some(before) =
                before.and_then(|text| text.trim_ascii_end().strip_suffix(b"(lambda"))
            {
                let cause = "quantifiers, lambda and match are not supported";
                return Err(ReadError::refuse(before.len() as u32, cause));
            }
            let found = match token {
                Token::String => "a string".into(),
                _ => show(Span { start, end }.of(source.text())),
            };
            Err(ReadError::refuse(
                start,
                format!("expected {}, found {found}", describe(&expected)),
            ))
        }
        // The lexer ends the tokens exactly where the parentheses balance.
        Err(_) => Err(ReadError::refuse(head.start, "this command is malformed")),
    }
}

/// The offset after the first command at or after `from`, however malformed it is. `None` if
/// that lies well beyond `bound`.
pub(crate) fn skip(
    source: &mut Source<'_>,
    from: u32,
    bound: u32,
) -> Result<Option<u32>, ReadError> {
    let mut lexer = Lexer::new(source, from);
    Ok(lexer.skip_command(bound as usize)?.then_some(lexer.at as u32))
}

/// Puts the terminals that the parser would have accepted in the user's words.
fn describe(expected: &[String]) -> String {
    let accepts = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let mut wanted = Vec::new();
    if accepts("number") {
        wanted.push(if accepts("string") { "a value" } else { "a term" });
    } else {
        let plain = [("symbol", "a symbol"), ("string", "a string"), ("(", "(")];
        wanted.extend(plain.iter().filter(|row| accepts(row.0)).map(|row| row.1));
    }
    let others = [("keyword", "a keyword"), (")", ")")];
    wanted.extend(others.iter().filter(|row| accepts(row.0)).map(|row| row.1));
    wanted.join(" or ")
}
