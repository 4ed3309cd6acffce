//! The tokens of SMT-LIB 1.2, from a text that is all there.

use crate::input::smt2::{Name, Names};
use crate::input::{ReadError, Source};

/// The tokens between two looks at the limits.
const POLL_TOKENS: usize = 1 << 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Open,
    Close,
    /// An identifier, an operator, or a variable with its `?` or `$`.
    Symbol(Name),
    Number,
    /// A string, or text between braces.
    Value,
    Keyword,
    /// A keyword whose value may be a bare word.
    Label,
    Benchmark,
    /// The name of the benchmark, which is often that of a file.
    Title,
    Iff(Name),
    /// `let` or `flet`.
    Let,
    Assumption,
    Formula,
    Functions,
    Predicates,
    Sorts,
}

pub(super) struct Lexer<'a> {
    source: &'a Source<'a>,
    names: &'a mut Names,
    at: usize,
    previous: Option<Token>,
    count: usize,
}

/// DOS ends a file with Ctrl-Z.
fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0x0B | 0x1A)
}

fn is_delimiter(byte: u8) -> bool {
    byte.is_ascii_control() || b" (){}\";".contains(&byte)
}

fn is_operator(byte: u8) -> bool {
    b"=<>&@#+-*/%|~".contains(&byte)
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a Source<'a>, names: &'a mut Names) -> Self {
        Self { source, names, at: 0, previous: None, count: 0 }
    }

    fn peek(&self) -> Option<u8> {
        self.source.text().get(self.at).copied()
    }

    fn skip_while(&mut self, goes_on: impl Fn(u8) -> bool) {
        self.at += self.source.text()[self.at..].iter().take_while(|&&byte| goes_on(byte)).count();
    }

    /// The token whose first byte has just been passed.
    fn token(&mut self, first: u8) -> Result<Token, ReadError> {
        let start = self.at - 1;
        let refuse = |cause: String| Err(ReadError::refuse(start as u32, cause));
        match first {
            b'(' => return Ok(Token::Open),
            b')' => return Ok(Token::Close),
            b'{' => return self.value(b'}'),
            b'"' => return self.value(b'"'),
            _ if is_delimiter(first) => {
                return refuse(format!("unexpected character {}", first.escape_ascii()));
            }
            _ if self.previous == Some(Token::Benchmark) => {
                self.skip_while(|byte| !is_delimiter(byte));
                return Ok(Token::Title);
            }
            // An operator needs no space after it. Where none can stand, `-1` is a number.
            _ if is_operator(first) && (first != b'-' || self.previous == Some(Token::Open)) => {
                self.skip_while(is_operator);
            }
            _ => self.skip_while(|byte| !is_delimiter(byte) && !matches!(byte, b'?' | b'$')),
        }
        Ok(match &self.source.text()[start..self.at] {
            b"benchmark" if self.count == 1 => Token::Benchmark,
            b"let" | b"flet" => Token::Let,
            b"forall" | b"exists" => return refuse("quantifiers are not supported".into()),
            word @ b"iff" => Token::Iff(self.names.intern(word)),
            b":assumption" => Token::Assumption,
            b":formula" => Token::Formula,
            b":extrafuns" => Token::Functions,
            b":extrapreds" => Token::Predicates,
            b":extrasorts" => Token::Sorts,
            b":logic" | b":status" | b":category" | b":difficulty" | b":source" => Token::Label,
            [b':', ..] => Token::Keyword,
            [b'0'..=b'9', ..] => Token::Number,
            word => Token::Symbol(self.names.intern(word)),
        })
    }

    /// Passes a value up to its closing byte, which a backslash escapes.
    fn value(&mut self, closing: u8) -> Result<Token, ReadError> {
        let start = self.at - 1;
        while let Some(byte) = self.peek() {
            self.at += 1;
            if byte == closing {
                return Ok(Token::Value);
            }
            self.at += usize::from(byte == b'\\' && self.peek() == Some(closing));
        }
        let what = if closing == b'}' { "brace" } else { "string" };
        Err(ReadError::refuse(start as u32, format!("this {what} is never closed")))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.count.is_multiple_of(POLL_TOKENS)
            && let Err(error) = self.source.poll()
        {
            return Some(Err(error));
        }
        self.skip_while(is_blank);
        while self.peek()? == b';' {
            self.skip_while(|byte| !matches!(byte, b'\n' | b'\r'));
            self.skip_while(is_blank);
        }
        let (start, first) = (self.at as u32, self.peek()?);
        self.at += 1;
        Some(self.token(first).map(|token| {
            self.previous = Some(token);
            self.count += 1;
            (start, token, self.at as u32)
        }))
    }
}
