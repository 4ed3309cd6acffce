//! A reader that unpacks its input if the first bytes say that it is packed.
//!
//! Invariant: no text of an archive is handed on before all its checksums have matched, so no
//! answer is ever given for a damaged file. Plain input is handed on as it arrives.
//!
//! During long work a call returns `Interrupted`, so that the caller can poll its limits and retry.

use std::io::{self, Cursor, Read};

use crate::archive::{Archive, MAGIC};

/// The bytes that are read or unpacked between two returns: some milliseconds of work.
const STEP: usize = 1 << 18;

/// The longest text that is kept from the check of an archive. A longer one is unpacked again.
const KEPT_TEXT: usize = 1 << 24;

enum State {
    /// With the bytes so far, which may begin an archive.
    Undecided(Vec<u8>),
    /// With the bytes that were read to decide.
    Plain(Cursor<Vec<u8>>),
    Loading(Vec<u8>),
    Checking {
        packed: &'static [u8],
        archive: Box<Archive<'static>>,
        text: Option<Vec<u8>>,
    },
    Checked(Box<dyn Read>),
}

pub(crate) struct Unpacker<R> {
    input: R,
    state: State,
}

impl<R: Read> Unpacker<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, state: State::Undecided(Vec::new()) }
    }
}

impl<R: Read> Read for Unpacker<R> {
    /// `out` also serves as the buffer of the steps that yield no text.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut work = 0;
        while work < STEP && !out.is_empty() {
            match &mut self.state {
                State::Undecided(head) => {
                    let length = self.input.read(out)?;
                    head.extend_from_slice(&out[..length]);
                    if MAGIC.iter().any(|magic| head.starts_with(magic)) {
                        self.state = State::Loading(std::mem::take(head));
                    } else if head.is_empty() {
                        return Ok(0);
                    } else if length == 0 || !MAGIC.iter().any(|magic| magic.starts_with(head)) {
                        self.state = State::Plain(Cursor::new(std::mem::take(head)));
                    }
                }
                State::Plain(head) => {
                    return match head.read(out)? {
                        0 => self.input.read(out),
                        length => Ok(length),
                    };
                }
                State::Loading(packed) => match self.input.read(out)? {
                    0 => {
                        // The process reads one input, so this is needed nearly to its end.
                        let packed = std::mem::take(packed).leak();
                        let archive = Box::new(Archive::new(packed));
                        self.state = State::Checking { packed, archive, text: Some(Vec::new()) };
                    }
                    length => {
                        packed.extend_from_slice(&out[..length]);
                        work += length;
                    }
                },
                State::Checking { packed, archive, text } => match archive.read(out)? {
                    0 => {
                        self.state = State::Checked(match text.take() {
                            Some(text) => Box::new(Cursor::new(text)),
                            None => Box::new(Archive::new(packed)),
                        });
                    }
                    length => {
                        text.take_if(|text| text.len() + length > KEPT_TEXT);
                        text.iter_mut().for_each(|text| text.extend_from_slice(&out[..length]));
                        work += length;
                    }
                },
                State::Checked(text) => return text.read(out),
            }
        }
        if out.is_empty() { Ok(0) } else { Err(io::ErrorKind::Interrupted.into()) }
    }
}
