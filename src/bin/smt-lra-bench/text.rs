//! Text files as editors and spreadsheets save them, and text on its way to the user.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::error::{Error, Locate, Result};

pub fn is_gzipped(file: &mut impl BufRead) -> io::Result<bool> {
    Ok(file.fill_buf()?.starts_with(&[0x1f, 0x8b]))
}

/// The content of a file, gzipped or not.
pub fn unpack(file: File) -> io::Result<Box<dyn Read>> {
    let mut file = BufReader::new(file);
    Ok(if is_gzipped(&mut file)? { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}

pub fn without_gz(path: &Path) -> PathBuf {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    if is_packed { path.with_extension("") } else { path.to_owned() }
}

pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| unpack(file)?.read_to_end(&mut bytes)).in_file(path)?;
    Ok(decode(&bytes))
}

/// Decodes UTF-8 or UTF-16, and ends every line with `\n`.
///
/// Bytes that do not decode become U+FFFD, so that one damaged line leaves the others readable.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Files joined with `cat` have byte-order marks in the middle; DOS ends a file with Ctrl-Z.
    text.trim_end_matches('\x1a').replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n")
}

/// The trimmed lines that are neither blank nor `#` comments, with their numbers.
pub fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The trimmed cells of one line of a CSV file.
pub fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(line.len() + 1)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(|record| record.ok()).unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}

/// A spreadsheet would run a cell that starts with one of the first four as a formula. An
/// apostrophe in front keeps it text, and is taken off again on reading.
pub const NEEDS_APOSTROPHE: [char; 5] = ['=', '+', '-', '@', '\''];

pub fn as_text(cell: &str) -> String {
    if cell.starts_with(NEEDS_APOSTROPHE) { format!("'{cell}") } else { cell.to_owned() }
}

pub fn csv_line(cells: &[String]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells).expect("writing to memory succeeds");
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory succeeds")).into_owned()
}

/// Spells out control characters, which would break a row in two or command a terminal.
pub fn one_line(text: &str) -> String {
    let mut line = String::new();
    for c in text.trim().chars() {
        if c.is_control() {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// `1 file`, `2 files`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::System { action: "write to standard output", cause })
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if anyone still reads it: the runs matter more than the line.
macro_rules! tell {
    ($($words:tt)*) => {{
        use std::io::Write;
        _ = writeln!(std::io::stderr(), $($words)*);
    }};
}

pub(crate) use tell;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_and_line_ends_read_alike() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            "\u{feff}aé\r\nb\r".as_bytes().to_vec(),
            utf16("\u{feff}aé\r\nb\r\n", u16::to_le_bytes),
            utf16("\u{feff}aé\nb\n", u16::to_be_bytes),
            utf16("aé\nb\n", u16::to_le_bytes),
        ] {
            assert_eq!(decode(&bytes), "aé\nb\n");
        }
    }
}
