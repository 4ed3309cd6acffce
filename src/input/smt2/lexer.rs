//! The tokens of one command, taken from the source as they are needed.
//!
//! Invariant: nothing is read beyond the command's closing parenthesis, so a client that waits
//! for the reply gets it.

use super::names::RESERVED;
use super::text::{is_symbol_byte, show};
use super::{Name, Names, Verb};
use crate::index::Id;
use crate::input::{ReadError, Source};

/// The length of text between two looks at the limits: under a millisecond of work.
const POLL_BYTES: usize = 1 << 15;

/// Characters that editors and web pages slip in unseen: the no-break space in UTF-8 and in
/// Latin-1, the byte-order mark of a file that was appended, and the end-of-file mark of DOS.
const INVISIBLE: [&[u8]; 4] = [b"\xC2\xA0", b"\xA0", b"\xEF\xBB\xBF", b"\x1A"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A tag as wide as the fields lets a value move in registers; a byte makes each move stall.
#[repr(u32)]
pub(crate) enum Token {
    Open,
    Close,
    Symbol(Name),
    /// Anything that starts with a digit or `#`. Whoever needs its value checks its form.
    Number,
    String,
    Keyword,
    Named,
    Let,
    Annotate,
    As,
    Index,
    Binder,
    Verb(Verb),
}

pub(super) struct Lexer<'a, 'input> {
    source: &'a mut Source<'input>,
    /// The offset of the command's opening parenthesis.
    start: usize,
    pub(super) at: usize,
    poll_at: usize,
}

/// The tokens up to the parenthesis that brings `depth` to zero.
pub(super) struct Tokens<'a, 'lexer, 'input> {
    pub(super) lexer: &'a mut Lexer<'lexer, 'input>,
    pub(super) names: &'a mut Names,
    pub(super) depth: u32,
}

impl Iterator for Tokens<'_, '_, '_> {
    type Item = Result<(u32, Token, u32), ReadError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let next = (self.depth > 0).then(|| self.lexer.token(self.names))?;
        match next {
            Ok((_, Token::Open, _)) => self.depth += 1,
            Ok((_, Token::Close, _)) => self.depth -= 1,
            _ => {}
        }
        Some(next)
    }
}

impl<'a, 'input> Lexer<'a, 'input> {
    pub(super) fn new(source: &'a mut Source<'input>, at: u32) -> Self {
        let at = at as usize;
        Self { source, start: at, at, poll_at: at + POLL_BYTES }
    }

    /// Continues inside the command that starts at `start`.
    pub(super) fn inside(source: &'a mut Source<'input>, start: u32, at: u32) -> Self {
        Self { start: start as usize, ..Self::new(source, at) }
    }

    /// Passes the opening parenthesis of the next command and returns its offset. `None` at the
    /// end of the input.
    pub(super) fn open(&mut self) -> Result<Option<u32>, ReadError> {
        let first = self.skip_blanks()?;
        self.start = self.at;
        match first {
            None => return Ok(None),
            Some(b'(') => self.at += 1,
            Some(b')') => return Err(ReadError::refuse(self.at as u32, "this ) closes nothing")),
            Some(byte) if is_symbol_byte(byte) => {
                self.scan(is_symbol_byte)?;
                let cause =
                    format!("expected ( to start a command, found {}", self.shown(self.start));
                return Err(ReadError::refuse(self.start as u32, cause));
            }
            Some(_) => return Err(self.stray_character("expected ( to start a command, found")),
        }
        Ok(Some(self.start as u32))
    }

    /// Reads the word after [`Lexer::open`].
    pub(super) fn verb(&mut self) -> Result<Verb, ReadError> {
        self.skip_blanks()?;
        let start = self.at;
        self.scan(is_symbol_byte)?.ok_or_else(|| self.truncated())?;
        let word = &self.source.text()[start..self.at];
        Verb::from_word(word).ok_or_else(|| {
            let cause = match word {
                b"" => "expected the name of a command".into(),
                _ => format!("unknown command {}", show(word)),
            };
            ReadError::refuse(start as u32, cause)
        })
    }

    /// Passes one command, or the rest of a line that is none, without looking at its tokens.
    /// False if that would take it beyond the offset `bound`.
    pub(super) fn skip_command(&mut self, bound: usize) -> Result<bool, ReadError> {
        self.poll_at = usize::MAX;
        if self.skip_blanks()? != Some(b'(') {
            self.scan(|byte| !matches!(byte, b'(' | b'\n' | b'\r'))?;
            return Ok(true);
        }
        self.start = self.at;
        let mut depth = 0;
        // The first byte of the quoted symbol, string or comment that is being passed.
        let mut opener = None;
        while self.at <= bound {
            let rest = &self.source.text()[self.at..];
            let found = match opener {
                Some(b';') => rest.iter().position(|&byte| byte == b'\n' || byte == b'\r'),
                Some(mark) => rest.iter().position(|&byte| byte == mark),
                None => rest.iter().position(|&byte| {
                    depth += i64::from(byte == b'(') - i64::from(byte == b')');
                    (depth == 0) | (byte == b'|') | (byte == b'"') | (byte == b';')
                }),
            };
            self.at += found.map_or(rest.len(), |length| length + 1);
            match found {
                Some(_) if depth == 0 => return Ok(true),
                Some(_) if opener.is_none() && self.source.text()[..self.at].ends_with(b"#|") => {
                    self.at -= 2;
                    self.pass_block_comment()?;
                }
                Some(length) => opener = opener.is_none().then_some(rest[length]),
                None if self.source.fill()? => {}
                None => return Err(self.truncated()),
            }
        }
        Ok(false)
    }

    /// The offset of the next token.
    pub(super) fn next_offset(&mut self) -> Result<u32, ReadError> {
        self.skip_blanks().map(|_| self.at as u32)
    }

    #[inline(always)]
    pub(super) fn token(&mut self, names: &mut Names) -> Result<(u32, Token, u32), ReadError> {
        let Some(first) = self.skip_blanks()? else { return Err(self.truncated()) };
        let start = self.at;
        self.at += 1;
        let token = if first == b'(' {
            self.pace()?;
            Token::Open
        } else if first == b')' {
            Token::Close
        } else if is_symbol_byte(first) {
            self.scan(is_symbol_byte)?.ok_or_else(|| self.truncated())?;
            if first.is_ascii_digit() {
                Token::Number
            } else {
                let name = names.intern(&self.source.text()[start..self.at]);
                RESERVED.get(name.index()).map_or(Token::Symbol(name), |word| word.1)
            }
        } else {
            self.marked_token(first, names)?
        };
        Ok((start as u32, token, self.at as u32))
    }

    /// The rest of a token whose first character tells its kind.
    fn marked_token(&mut self, first: u8, names: &mut Names) -> Result<Token, ReadError> {
        let start = self.at - 1;
        match first {
            b'|' => {
                self.pass_closer(b'|', start)?;
                Ok(Token::Symbol(names.intern(&self.source.text()[start + 1..self.at - 1])))
            }
            b'"' => loop {
                self.pass_closer(b'"', start)?;
                if self.scan(|_| false)? != Some(b'"') {
                    return Ok(Token::String);
                }
                self.at += 1;
            },
            b':' | b'#' => {
                self.scan(is_symbol_byte)?;
                Ok(match &self.source.text()[start..self.at] {
                    b":named" => Token::Named,
                    [b':', ..] => Token::Keyword,
                    _ => Token::Number,
                })
            }
            _ => {
                self.at = start;
                Err(self.stray_character("only a comment, a string or a |quoted symbol| may hold"))
            }
        }
    }

    #[inline]
    fn pass_closer(&mut self, closer: u8, start: usize) -> Result<(), ReadError> {
        // Quoted symbols tend to be long, so whole words are passed first.
        let holds_closer = |word: &[u8; 8]| word.iter().fold(false, |any, &b| any | (b == closer));
        let words = self.source.text()[self.at..].as_chunks().0;
        self.at += 8 * words.iter().take_while(|word| !holds_closer(word)).count();
        if self.scan(|byte| byte != closer)?.is_none() {
            let kind = if closer == b'|' { "quoted symbol" } else { "string" };
            return Err(ReadError::unreadable(
                start as u32,
                format!("the input ends inside this {kind}"),
            ));
        }
        self.at += 1;
        Ok(())
    }

    /// Moves to the next token and returns its first byte.
    #[inline(always)]
    fn skip_blanks(&mut self) -> Result<Option<u8>, ReadError> {
        // Nearly every token follows at once, or after one blank. No branch tells the two apart.
        if let Some(&[first, second, ..]) = self.source.text().get(self.at..) {
            let blank = first == b' ' || first == b'\n';
            let next = if blank { second } else { first };
            if (b'!'..=b'~').contains(&next) && next != b';' && next != b'#' {
                self.at += usize::from(blank);
                return Ok(Some(next));
            }
        }
        self.skip_any_blanks()
    }

    #[inline(never)]
    fn skip_any_blanks(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match self.scan(|byte| matches!(byte, b' ' | b'\t'..=b'\r'))? {
                Some(b';') => _ = self.scan(|byte| byte != b'\n' && byte != b'\r')?,
                Some(b'#') if self.pass_block_comment()? => {}
                Some(0x1A | 0x80..) if self.pass_invisible()? => {}
                first => return Ok(first),
            }
        }
    }

    /// Passes Z3's `#| comment |#`, if one starts here.
    #[cold]
    fn pass_block_comment(&mut self) -> Result<bool, ReadError> {
        let start = self.at;
        self.at += 1;
        if self.scan(|_| false)? != Some(b'|') {
            self.at = start;
            return Ok(false);
        }
        self.at += 1;
        while self.scan(|byte| byte != b'|')?.is_some() {
            self.at += 1;
            if self.scan(|_| false)? == Some(b'#') {
                self.at += 1;
                return Ok(true);
            }
        }
        Err(ReadError::unreadable(start as u32, "the input ends inside this comment"))
    }

    #[cold]
    fn pass_invisible(&mut self) -> Result<bool, ReadError> {
        loop {
            let rest = &self.source.text()[self.at..];
            if let Some(found) = INVISIBLE.iter().find(|bytes| rest.starts_with(bytes)) {
                self.at += found.len();
                return Ok(true);
            }
            if !INVISIBLE.iter().any(|bytes| bytes.starts_with(rest)) || !self.source.fill()? {
                return Ok(false);
            }
        }
    }

    /// Moves to the first byte that `pass` rejects and returns it; `None` at the end of the input.
    #[inline(always)]
    fn scan(&mut self, pass: impl Fn(u8) -> bool) -> Result<Option<u8>, ReadError> {
        loop {
            let (text, mut at) = (self.source.text(), self.at);
            while let Some(&byte) = text.get(at) {
                if !pass(byte) {
                    self.at = at;
                    return Ok(Some(byte));
                }
                at += 1;
            }
            self.at = at;
            if !self.refill()? {
                return Ok(None);
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<bool, ReadError> {
        self.pace()?;
        self.source.fill()
    }

    #[inline(always)]
    fn pace(&mut self) -> Result<(), ReadError> {
        if self.at >= self.poll_at {
            self.poll_at = self.at + POLL_BYTES;
            self.source.poll()?;
        }
        Ok(())
    }

    fn shown(&self, start: usize) -> String {
        show(&self.source.text()[start..self.at])
    }

    #[cold]
    fn truncated(&self) -> ReadError {
        ReadError::unreadable(self.start as u32, "the input ends before this command is closed")
    }

    #[cold]
    fn stray_character(&self, lead: &str) -> ReadError {
        let rest = &self.source.text()[self.at..];
        let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let cause = match first {
            Some('"') => format!("{lead} a string"),
            Some(character) if character.is_ascii_graphic() => format!("{lead} {character}"),
            Some(character) => format!("{lead} the character U+{:04X}", u32::from(character)),
            None => format!("{lead} the byte 0x{:02X}", rest[0]),
        };
        ReadError::refuse(self.at as u32, cause)
    }
}
