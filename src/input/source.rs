//! A window on the decoded input, which knows the line and column of every byte in it.
//!
//! Invariant: offsets into the window fit a `u32`, and stay valid until [`Source::release`].

use std::io::{ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::ReadError;
use super::decode::Decoder;
use crate::limits::{Limits, UnknownReason};

/// The first and the largest request for input. Small files should touch few pages, and large ones
/// make few system calls while their text stays in the cache.
const FIRST_CHUNK: usize = 1 << 12;
const LARGEST_CHUNK: usize = 1 << 16;

/// Where an input comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It is all there already. The time that it takes to read counts towards the time limit.
    #[default]
    File,
    /// Another program writes it. Waiting for it does not count towards the time limit.
    Pipe,
    /// A person types it. Waiting does not count, and an error does not end the run.
    Terminal,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) line: u64,
    pub(crate) column: u64,
}

impl Place {
    /// The place of `text[length]`, if this is that of `text[0]`.
    fn after(self, text: &[u8], length: usize) -> Self {
        let passed = &text[..length];
        let mut breaks = count(passed, |byte| byte == b'\n');
        if passed.contains(&b'\r') {
            let ends_line = |&at: &usize| text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
            breaks += (0..length).filter(ends_line).count() as u64;
        }
        let characters = |bytes| count(bytes, |byte| byte & 0xC0 != 0x80);
        if breaks == 0 {
            return Self { line: self.line, column: self.column + characters(passed) };
        }
        // The last line may be megabytes long, so it is passed in runs.
        let is_break = |byte| byte == b'\n' || byte == b'\r';
        let plain_runs = passed.rchunks_exact(128).take_while(|run| count(run, is_break) == 0);
        let before = &passed[..length - 128 * plain_runs.count()];
        let line_start = before.iter().rposition(|&byte| is_break(byte)).map_or(0, |at| at + 1);
        Self { line: self.line + breaks, column: 1 + characters(&passed[line_start..]) }
    }
}

/// Counts in runs short enough for a byte, which the compiler turns into vector code.
#[inline]
fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> u64 {
    let (runs, rest) = bytes.as_chunks::<128>();
    let add = |sum: u8, &byte: &u8| sum.wrapping_add(u8::from(wanted(byte)));
    let in_runs: u64 = runs.iter().map(|run| u64::from(run.iter().fold(0, add))).sum();
    in_runs + u64::from(rest.iter().fold(0, add))
}

pub(crate) struct Source<'a> {
    decoder: Decoder<'a>,
    pub(crate) origin: Origin,
    /// The limits on reading. Their clock stands still while waiting for input.
    pub(crate) limits: Limits,
    /// Which limits stop the reading at present.
    pub(crate) heeds: fn(UnknownReason) -> bool,
    /// Set from outside to end the run. No more input is waited for then.
    pub(crate) stop: Arc<AtomicBool>,
    /// The window is `buffer[..filled]`.
    buffer: Vec<u8>,
    filled: usize,
    ended: bool,
    /// The place of the window's first byte.
    start: Place,
}

impl<'a> Source<'a> {
    pub(crate) fn new(reader: Box<dyn Read + 'a>, origin: Origin, limits: Limits) -> Self {
        Self {
            decoder: Decoder::new(reader),
            origin,
            limits,
            heeds: |_| true,
            stop: Arc::default(),
            buffer: Vec::new(),
            filled: 0,
            ended: false,
            start: Place { line: 1, column: 1 },
        }
    }

    #[inline]
    pub(crate) fn text(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    /// Extends the window by whatever input is ready, waiting if none is. False at the end.
    pub(crate) fn fill(&mut self) -> Result<bool, ReadError> {
        let end = self.filled as u32;
        let wanted = self.filled + (4 * self.filled).clamp(FIRST_CHUNK, LARGEST_CHUNK);
        if u32::try_from(wanted).is_err() {
            return Err(ReadError::unreadable(
                0,
                "a command or file of over 4 GB is not supported",
            ));
        }
        if self.buffer.len() < wanted {
            self.buffer.resize(wanted, 0);
        }
        while !self.ended {
            if self.origin != Origin::File && self.is_stopped() {
                return Err(ReadError::Interrupted);
            }
            let asked_at = (self.origin != Origin::File).then(Instant::now);
            let result = self.decoder.read(&mut self.buffer[self.filled..wanted]);
            // A reader that is busy unpacking says `Interrupted` now and then, so that the limits
            // can be polled. That time was not spent waiting.
            let is_busy = result.as_ref().is_err_and(|e| e.kind() == ErrorKind::Interrupted)
                && !self.limits.interrupt.load(Ordering::Relaxed);
            if let Some(asked_at) = asked_at.filter(|_| !is_busy) {
                self.limits.postpone(asked_at.elapsed());
            }
            match result {
                Ok(0) => self.ended = true,
                Ok(length) => {
                    self.filled += length;
                    return Ok(true);
                }
                Err(error) if error.kind() != ErrorKind::Interrupted => {
                    return Err(ReadError::unreadable(
                        end,
                        format!("cannot read the input: {error}"),
                    ));
                }
                Err(_) if is_busy => self.limits.check()?,
                Err(_) => return Err(ReadError::Interrupted),
            }
        }
        Ok(false)
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Acquire)
    }

    /// Readers call this every millisecond or so.
    pub(crate) fn poll(&self) -> Result<(), ReadError> {
        match self.limits.check() {
            Err(reason) if (self.heeds)(reason) => Err(ReadError::Limit(reason)),
            _ => Ok(()),
        }
    }

    /// Extends the window to the whole input.
    pub(crate) fn read_to_end(&mut self) -> Result<(), ReadError> {
        while self.fill()? {
            self.poll()?;
        }
        Ok(())
    }

    /// Offers to forget the text before `offset`. Returns by how much all offsets have dropped.
    #[inline]
    pub(crate) fn release(&mut self, offset: u32) -> u32 {
        let length = offset as usize;
        // Moving only a small rest keeps the cost of moving far below that of reading.
        if length < LARGEST_CHUNK || self.filled - length > length / 2 {
            return 0;
        }
        self.start = self.place(offset);
        self.buffer.copy_within(length..self.filled, 0);
        self.filled -= length;
        offset
    }

    pub(crate) fn place(&self, offset: u32) -> Place {
        self.start.after(self.text(), self.filled.min(offset as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_survive_release_with_every_kind_of_line_end() {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = format!("{}éé x", format!("line{line_end}").repeat(20_000));
            let mut source =
                Source::new(Box::new(text.as_bytes()), Origin::File, Limits::default());
            source.read_to_end().unwrap();
            let last = text.len() as u32 - 1;
            assert_eq!(source.place(last), Place { line: 20_001, column: 4 });
            let dropped = source.release(last - 3);
            assert_eq!(dropped, last - 3);
            assert_eq!(source.place(last - dropped), Place { line: 20_001, column: 4 });
        }
    }
}
