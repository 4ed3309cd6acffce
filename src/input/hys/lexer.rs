//! The tokens of `.hys`, from a text that is all there.

use super::Binary;
use crate::input::smt2::show;
use crate::input::{ReadError, Source};
use crate::term::Comparison;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    Declarations,
    Constraints,
    Boole,
    Float,
    Int,
    Define,
    Name,
    Number,
    Open,
    Close,
    OpenRange,
    CloseRange,
    Comma,
    Semicolon,
    Not,
    Equivalence(Binary),
    Implication(Binary),
    Disjunction(Binary),
    Exclusion(Binary),
    Conjunction(Binary),
    Equals(Binary),
    Relation(Binary),
    Sign(Binary),
    Factor(Binary),
    Power(Binary),
}

/// A spelling comes before those that it starts with.
const SYMBOLS: &[(&str, Token)] = &[
    ("(", Token::Open),
    (")", Token::Close),
    ("[", Token::OpenRange),
    ("]", Token::CloseRange),
    (",", Token::Comma),
    (";", Token::Semicolon),
    ("<->", Token::Equivalence(Binary::Iff)),
    ("->", Token::Implication(Binary::Implies)),
    ("<=", Token::Relation(Binary::Compare(Comparison::AtMost))),
    (">=", Token::Relation(Binary::Compare(Comparison::AtLeast))),
    ("<", Token::Relation(Binary::Compare(Comparison::Less))),
    (">", Token::Relation(Binary::Compare(Comparison::Greater))),
    ("!=", Token::Relation(Binary::Differs)),
    ("=", Token::Equals(Binary::Compare(Comparison::Equal))),
    ("!", Token::Not),
    ("+", Token::Sign(Binary::Add)),
    ("-", Token::Sign(Binary::Subtract)),
    ("*", Token::Factor(Binary::Multiply)),
    ("/", Token::Factor(Binary::Divide)),
    ("^", Token::Power(Binary::Power)),
];

fn word(spelling: &[u8]) -> Option<Token> {
    Some(match spelling {
        b"DECL" => Token::Declarations,
        b"EXPR" => Token::Constraints,
        b"INIT" | b"TRANS" | b"TARGET" | b"PREFIX" | b"DISTR" => return None,
        b"boole" | b"bool" => Token::Boole,
        b"float" | b"real" => Token::Float,
        b"int" => Token::Int,
        b"define" => Token::Define,
        b"not" => Token::Not,
        b"and" => Token::Conjunction(Binary::And),
        b"nand" => Token::Conjunction(Binary::Nand),
        b"or" => Token::Disjunction(Binary::Or),
        b"nor" => Token::Disjunction(Binary::Nor),
        b"xor" => Token::Exclusion(Binary::Xor),
        b"nxor" => Token::Exclusion(Binary::Iff),
        b"impl" => Token::Implication(Binary::Implies),
        _ => Token::Name,
    })
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Letters are taken in too, so that `2x` is one bad number.
fn number_length(text: &[u8]) -> usize {
    let is_sign = |at: usize| matches!(text[at - 1..], [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
    let continues = |&at: &usize| is_in_word(text[at]) || text[at] == b'.' || is_sign(at);
    1 + (1..text.len()).take_while(continues).count()
}

pub(super) struct Lexer<'a> {
    source: &'a Source<'a>,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a Source<'a>) -> Self {
        Self { source, at: 0 }
    }

    fn token(&self, text: &[u8]) -> Result<(Token, usize), ReadError> {
        // One token can set off arithmetic on very long constants.
        self.source.poll()?;
        let refuse = |cause: String| ReadError::refuse(self.at as u32, cause);
        if text[0].is_ascii_digit() || text[0] == b'.' {
            return Ok((Token::Number, number_length(text)));
        } else if is_in_word(text[0]) {
            let spelling = &text[..text.iter().take_while(|&&byte| is_in_word(byte)).count()];
            let cause = "is not supported: the sections are DECL and EXPR";
            let token = word(spelling)
                .ok_or_else(|| refuse(format!("the section {} {cause}", show(spelling))))?;
            return Ok((token, spelling.len()));
        }
        let symbol = SYMBOLS.iter().find(|symbol| text.starts_with(symbol.0.as_bytes()));
        symbol.map(|symbol| (symbol.1, symbol.0.len())).ok_or_else(|| {
            refuse(match text[0] {
                b'\'' => "primed variables are not supported: they belong to TRANS".into(),
                byte if byte.is_ascii_graphic() => {
                    format!("{} is not a supported operator", char::from(byte))
                }
                byte => format!("unexpected byte 0x{byte:02X}"),
            })
        })
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let text = &self.source.text()[self.at..];
            if text.starts_with(b"--") {
                self.at += text.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
            } else if text.first()?.is_ascii_whitespace() {
                self.at += 1;
            } else {
                return Some(self.token(text).map(|(token, length)| {
                    self.at += length;
                    ((self.at - length) as u32, token, self.at as u32)
                }));
            }
        }
    }
}
