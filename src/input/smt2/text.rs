//! How symbols are spelt, and how pieces of input are repeated in replies and errors.

use std::sync::LazyLock;

use hashbrown::HashSet;

/// The most of the input that an error repeats, in bytes.
const SHOWN_BYTES: usize = 60;

/// The reserved words of SMT-LIB 2.7, which include the names of its commands.
const RESERVED_WORDS: &str = "! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match \
    NUMERAL par STRING assert check-sat check-sat-assuming declare-const declare-datatype \
    declare-datatypes declare-fun declare-sort declare-sort-parameter define-const define-fun \
    define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info \
    get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset \
    reset-assertions set-info set-logic set-option";

const SYMBOL_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        let excluded = matches!(byte, b'(' | b')' | b'|' | b'"' | b';' | b':' | b'#')
            || matches!(byte, b'[' | b']' | b'{' | b'}' | b'\\' | b'\'' | b'`' | b',');
        table[byte as usize] = byte.is_ascii_graphic() && !excluded;
        byte += 1;
    }
    table
};

/// Whether the byte may stand in a symbol that is not quoted.
#[inline]
pub(crate) fn is_symbol_byte(byte: u8) -> bool {
    SYMBOL_BYTES[usize::from(byte)]
}

/// Appends a symbol, between bars if another reader could take it for anything else.
pub(crate) fn write_symbol(out: &mut Vec<u8>, spelling: &[u8]) {
    static RESERVED: LazyLock<HashSet<&[u8]>> =
        LazyLock::new(|| RESERVED_WORDS.split(' ').map(str::as_bytes).collect());
    let plain = !matches!(spelling, [] | [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9', ..])
        && spelling.iter().all(|&byte| is_symbol_byte(byte))
        && !RESERVED.contains(spelling);
    let bar: &[u8] = if plain { b"" } else { b"|" };
    out.extend([bar, spelling, bar].into_iter().flatten());
}

/// Appends a term as it was written, except that line breaks and comments become single spaces.
pub(crate) fn write_on_one_line(out: &mut Vec<u8>, mut term: &[u8]) {
    while let Some(&first) = term.first() {
        let length = piece_length(term);
        if matches!(first, b';' | b'\n' | b'\r') || term.starts_with(b"#|") {
            out.truncate(out.trim_ascii_end().len());
            out.push(b' ');
            term = term[length..].trim_ascii_start();
        } else {
            out.extend_from_slice(&term[..length]);
            term = &term[length..];
        }
    }
}

/// The length of the quoted symbol, string or comment that starts the text; otherwise 1.
fn piece_length(text: &[u8]) -> usize {
    let end = match text[0] {
        first @ (b'|' | b'"') => text[1..].iter().position(|&byte| byte == first),
        b';' => text[1..].iter().position(|byte| matches!(byte, b'\n' | b'\r')),
        b'#' if text.starts_with(b"#|") => {
            text[2..].windows(2).position(|pair| pair == b"|#").map(|end| end + 2)
        }
        _ => return 1,
    };
    end.map_or(text.len(), |end| end + 2)
}

/// A piece of input, cut to a length that suits an error.
pub(crate) fn show(piece: &[u8]) -> String {
    match piece.get(..SHOWN_BYTES).filter(|_| piece.len() > SHOWN_BYTES) {
        Some(start) => format!("{}...", String::from_utf8_lossy(start)),
        None => String::from_utf8_lossy(piece).into_owned(),
    }
}

/// The term that starts at an offset, for an error.
pub(crate) fn show_term(text: &[u8], at: u32) -> String {
    let text = &text[at as usize..];
    let (mut length, mut depth) = (0, 0);
    while let Some(&byte) = text.get(length) {
        length += piece_length(&text[length..]);
        depth += i64::from(byte == b'(') - i64::from(byte == b')');
        let goes_on = is_symbol_byte(byte) && text.get(length).is_some_and(|&b| is_symbol_byte(b));
        if depth <= 0 && !goes_on {
            break;
        }
    }
    let mut line = Vec::new();
    write_on_one_line(&mut line, &text[..length]);
    show(&line)
}
