//! Makes the encodings in which people save text look alike.
//!
//! UTF-16 becomes UTF-8, and a byte-order mark is dropped. Anything else passes unchanged: the
//! syntax of every format is ASCII, so a code page matters only in comments and quoted names.
//!
//! Invariant: no call waits for more input than it needs to return one character.

use std::io::{self, Read};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How much UTF-16 is asked for at a time.
const RAW_CHUNK: usize = 1 << 14;

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

pub(super) struct Decoder<'a> {
    reader: Box<dyn Read + 'a>,
    encoding: Encoding,
    /// Read but not yet decoded.
    raw: Vec<u8>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(reader: Box<dyn Read + 'a>) -> Self {
        Self { reader, encoding: Encoding::Unknown, raw: Vec::new() }
    }

    /// Like [`Read::read`], into a buffer of at least four bytes.
    pub(super) fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.encoding {
                Encoding::Unknown => self.recognise()?,
                Encoding::Bytes if self.raw.is_empty() => return self.reader.read(out),
                Encoding::Bytes => {
                    let length = self.raw.as_slice().read(out)?;
                    self.raw.drain(..length);
                    return Ok(length);
                }
                Encoding::Utf16(unit) => match self.decode_utf16(unit, out) {
                    0 if self.read_raw()? => {}
                    0 if !self.raw.is_empty() => {
                        return Err(io::Error::other("it ends inside a UTF-16 character"));
                    }
                    length => return Ok(length),
                },
            }
        }
    }

    fn read_raw(&mut self) -> io::Result<bool> {
        let mut chunk = [0; RAW_CHUNK];
        let length = self.reader.read(&mut chunk)?;
        self.raw.extend_from_slice(&chunk[..length]);
        Ok(length > 0)
    }

    fn recognise(&mut self) -> io::Result<()> {
        while (self.raw.len() < 2 || self.raw == UTF8_MARK[..2]) && self.read_raw()? {}
        let (encoding, mark) = match self.raw[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(io::Error::other("it is in UTF-32: save it as UTF-8"));
            }
            [0x1F, 0x8B, ..] => return Err(io::Error::other("it is packed with gzip")),
            [0xFF, 0xFE, ..] => (Encoding::Utf16(u16::from_le_bytes), 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
            [1..=0x7F, 0, ..] => (Encoding::Utf16(u16::from_le_bytes), 0),
            [0, 1..=0x7F, ..] => (Encoding::Utf16(u16::from_be_bytes), 0),
            _ if self.raw.starts_with(UTF8_MARK) => (Encoding::Bytes, UTF8_MARK.len()),
            _ => (Encoding::Bytes, 0),
        };
        self.encoding = encoding;
        self.raw.drain(..mark);
        Ok(())
    }

    /// Moves the complete characters that fit from `raw` to `out`.
    fn decode_utf16(&mut self, unit: fn([u8; 2]) -> u16, out: &mut [u8]) -> usize {
        let mut pairs = self.raw.as_chunks().0;
        if let [before @ .., last] = pairs
            && (0xD800..0xDC00).contains(&unit(*last))
        {
            pairs = before;
        }
        let (mut taken, mut written) = (0, 0);
        for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            let Some(room) = out.get_mut(written..written + character.len_utf8()) else { break };
            written += character.encode_utf8(room).len();
            taken += 2 * character.len_utf16();
        }
        self.raw.drain(..taken);
        written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte a call, as a slow pipe may.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut out[..1])
        }
    }

    fn decode(bytes: &[u8]) -> io::Result<Vec<u8>> {
        let mut decoder = Decoder::new(Box::new(Trickle(bytes)));
        let (mut text, mut chunk) = (Vec::new(), [0; 4]);
        loop {
            match decoder.read(&mut chunk)? {
                0 => return Ok(text),
                length => text.extend_from_slice(&chunk[..length]),
            }
        }
    }

    #[test]
    fn every_encoding_gives_the_same_text_byte_by_byte() {
        let text = "(é 𝔸 x)";
        for marked in [text.to_owned(), format!("\u{FEFF}{text}")] {
            let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [marked.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), text.as_bytes());
            }
        }
    }

    #[test]
    fn half_a_character_is_an_error() {
        assert!(decode(b"\xFF\xFE(\0x").is_err());
    }
}
