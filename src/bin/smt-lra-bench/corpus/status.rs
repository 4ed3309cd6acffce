//! The answer that an SMT-LIB file states for its first check.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use super::find::extension;
use crate::results::Answer;
use crate::text;

pub fn read(path: &Path) -> io::Result<Option<Answer>> {
    let file = File::open(path)?;
    if matches!(extension(path).as_str(), "mps" | "hys") {
        return Ok(None);
    }
    scan(BufReader::new(text::unpack(file)?))
}

/// Looks at whole words outside comments, strings, quoted symbols and SMT-LIB 1.2's braces.
fn scan(input: BufReader<impl Read>) -> io::Result<Option<Answer>> {
    let mut word = Vec::new();
    let mut after_status = false;
    let mut skip_until = None;
    for byte in input.bytes() {
        let byte = byte?;
        if let Some(end) = skip_until {
            if byte == end || (end, byte) == (b'\n', b'\r') {
                skip_until = None;
            }
            continue;
        }
        match byte {
            b';' => skip_until = Some(b'\n'),
            b'{' => skip_until = Some(b'}'),
            b'"' | b'|' => skip_until = Some(byte),
            b'(' | b')' | b' ' | b'\t' | b'\n' | b'\r' => {}
            // Dropping zero bytes reads the ASCII words of a UTF-16 file.
            0 => continue,
            _ => {
                word.push(byte);
                continue;
            }
        }
        match word.as_slice() {
            b"sat" if after_status => return Ok(Some(Answer::Sat)),
            b"unsat" if after_status => return Ok(Some(Answer::Unsat)),
            b"unknown" if after_status => break,
            b"check-sat" | b"check-sat-assuming" => break,
            b"" => {}
            other => after_status = other == b":status",
        }
        word.clear();
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn status(script: &str) -> Option<Answer> {
        scan(BufReader::new(script.as_bytes())).unwrap()
    }

    #[test]
    fn quoted_text_and_comments_state_nothing() {
        let decoys = "; :status sat\n(set-info :source |:status sat |)(echo \":status sat \")";
        assert_eq!(status(decoys), None);
        assert_eq!(status(&format!("{decoys}(set-info :status\n  unsat)")), Some(Answer::Unsat));
        assert_eq!(
            status("(benchmark b :source { :status unsat } :status sat)"),
            Some(Answer::Sat)
        );
    }

    #[test]
    fn the_status_of_a_later_check_is_ignored() {
        assert_eq!(status("(check-sat)(set-info :status unsat)(check-sat)"), None);
    }
}
