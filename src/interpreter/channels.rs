//! Where replies and diagnostics go.
//!
//! Invariant: unless redirection is allowed, nothing is written anywhere but to the caller's writer.

use std::fs::File;
use std::io::{self, Write};

enum Target {
    Stdout,
    Stderr,
    File(File),
}

pub(super) struct Channel {
    pub(super) name: String,
    target: Target,
}

impl Channel {
    pub(super) fn open(name: &str) -> io::Result<Self> {
        let target = match name {
            "stdout" => Target::Stdout,
            "stderr" => Target::Stderr,
            path => Target::File(File::options().create(true).append(true).open(path)?),
        };
        Ok(Self { name: name.into(), target })
    }
}

pub(crate) struct Channels<'a> {
    /// What a script calls `stdout`.
    output: &'a mut dyn Write,
    /// Whether the script may reach the process's own streams, and files.
    pub(super) redirectable: bool,
    pub(super) regular: Channel,
    pub(super) diagnostic: Channel,
    /// Takes the proof of each `unsat`.
    pub(crate) proofs: Option<File>,
}

impl<'a> Channels<'a> {
    pub(crate) fn new(output: &'a mut dyn Write, redirectable: bool) -> Self {
        let (regular, diagnostic) = Self::initial();
        Self { output, redirectable, regular, diagnostic, proofs: None }
    }

    fn initial() -> (Channel, Channel) {
        let channel = |name: &str, target| Channel { name: name.into(), target };
        (channel("stdout", Target::Stdout), channel("stderr", Target::Stderr))
    }

    pub(super) fn reset(&mut self) {
        (self.regular, self.diagnostic) = Self::initial();
    }

    /// Sends a reply at once, since a client may be waiting for it.
    pub(super) fn reply(&mut self, mut line: Vec<u8>) -> io::Result<()> {
        line.push(b'\n');
        self.send(&line)
    }

    pub(super) fn send(&mut self, text: &[u8]) -> io::Result<()> {
        match &mut self.regular.target {
            Target::Stdout => self.output.write_all(text).and_then(|()| self.output.flush()),
            Target::Stderr => io::stderr().write_all(text),
            Target::File(file) => file.write_all(text),
        }
    }

    /// A handle of its own on the diagnostic channel.
    pub(super) fn log(&self) -> Option<Box<dyn Write + Send>> {
        Some(match &self.diagnostic.target {
            _ if !self.redirectable => return None,
            Target::Stdout => Box::new(io::stdout()),
            Target::Stderr => Box::new(io::stderr()),
            Target::File(file) => Box::new(file.try_clone().ok()?),
        })
    }
}
