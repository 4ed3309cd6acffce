//! The text inside gzip, zstd, xz or bzip2, with any number of members, and their checksums.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

pub(crate) const EXTENSIONS: [&str; 4] = ["gz", "zst", "xz", "bz2"];

const GZIP: &[u8] = b"\x1F\x8B";
const ZSTD: &[u8] = b"\x28\xB5\x2F\xFD";
const XZ: &[u8] = b"\xFD7zXZ\0";
const BZIP2: &[u8] = b"BZh";
/// A frame of zstd that holds no text. `pzstd` begins with one.
const SKIPPABLE: &[u8] = b"\x50\x2A\x4D\x18";

/// The bytes that an archive can begin with.
pub(crate) const MAGIC: [&[u8]; 5] = [GZIP, ZSTD, XZ, BZIP2, SKIPPABLE];

enum Member<'a> {
    Gzip(GzDecoder<&'a [u8]>),
    Zstd(Box<StreamingDecoder<&'a [u8], FrameDecoder>>),
    Xz(Box<XzReader<&'a [u8]>>),
    Bzip2(BzDecoder<&'a [u8]>),
}

impl<'a> Member<'a> {
    fn open(packed: &'a [u8]) -> io::Result<Self> {
        Ok(if packed.starts_with(GZIP) {
            Self::Gzip(GzDecoder::new(packed))
        } else if packed.starts_with(ZSTD) {
            Self::Zstd(Box::new(StreamingDecoder::new(packed).map_err(io::Error::other)?))
        } else if packed.starts_with(XZ) {
            Self::Xz(Box::new(XzReader::new(packed, false)))
        } else if packed.starts_with(BZIP2) {
            Self::Bzip2(BzDecoder::new(packed))
        } else {
            return Err(io::Error::other("other data follows its end"));
        })
    }

    fn reader(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(reader) => reader,
            Self::Zstd(reader) => reader,
            Self::Xz(reader) => reader,
            Self::Bzip2(reader) => reader,
        }
    }

    /// The bytes after a member that has been read to its end.
    fn close(self) -> io::Result<&'a [u8]> {
        Ok(match self {
            Self::Gzip(reader) => reader.into_inner(),
            Self::Xz(reader) => reader.into_inner(),
            Self::Bzip2(reader) => reader.into_inner(),
            // The other decoders compare their checksums by themselves.
            Self::Zstd(reader) => {
                let (rest, frame) = reader.into_parts();
                let stored = frame.get_checksum_from_data();
                if stored.is_some() && stored != frame.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum does not match"));
                }
                rest
            }
        })
    }
}

pub(crate) struct Archive<'a> {
    member: Option<Member<'a>>,
    /// What is left while no member is open.
    rest: &'a [u8],
}

impl<'a> Archive<'a> {
    pub(crate) fn new(packed: &'a [u8]) -> Self {
        Self { member: None, rest: packed }
    }

    fn unpack(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(member) = &mut self.member
                && let length @ 1.. = member.reader().read(out)?
            {
                return Ok(length);
            }
            self.rest = self.member.take().map_or(Ok(self.rest), Member::close)?;
            match *self.rest {
                [] => return Ok(0),
                // Tapes and some transfers pad a file with zeros.
                [0, ref rest @ ..] => self.rest = rest,
                [0x50..=0x5F, 0x2A, 0x4D, 0x18, a, b, c, d, ref rest @ ..] => {
                    let length = u32::from_le_bytes([a, b, c, d]) as usize;
                    self.rest = rest.get(length..).ok_or(io::ErrorKind::UnexpectedEof)?;
                }
                _ => self.member = Some(Member::open(self.rest)?),
            }
        }
    }
}

impl Read for Archive<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.unpack(out)
            .map_err(|error| io::Error::other(format!("the archive is damaged: {error}")))
    }
}
