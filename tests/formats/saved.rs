//! The same file, as different editors and systems save it.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{FIXED, FREE, TANK, assert_refused, model, run};

const SAMPLES: [(&str, &str); 3] = [("a.mps", FIXED), ("a.mps", FREE), ("a.smt", TANK)];

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn line_ends_encodings_and_packing_change_nothing() {
    for (name, text) in SAMPLES {
        let expected = model(name, text);
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        for bytes in [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \t\n\n").into_bytes(),
            format!("{}\x1A", text.trim_end()).into_bytes(),
        ] {
            assert_eq!(model(name, bytes), expected);
        }
        assert_eq!(model(&format!("{name}.gz").to_uppercase(), gzip(text)), expected);
    }
}

#[test]
fn a_truncated_archive_is_an_error() {
    let packed = gzip(FREE);
    let (status, replies) = run("a.mps.gz", &packed[..packed.len() - 9], &[]);
    assert!(status == Some(1) && replies.contains("cannot read the input"), "{replies}");
}

#[test]
fn lines_are_counted_alike_with_every_line_end() {
    for line_end in ["\r\n", "\r"] {
        assert_refused("a.mps", &FREE.replace("FR", "XX").replace('\n', line_end), "24:2: XX");
    }
}

#[test]
fn mps_takes_any_letter_case_tabs_and_indentation() {
    let expected = model("a.mps", FREE);
    for text in [
        FREE.to_lowercase(),
        FREE.replace(' ', "\t"),
        FREE.replace('\n', "\n  "),
        FREE.replace("\n ", "\n"),
    ] {
        assert_eq!(model("a.mps", text), expected);
    }
    let tabbed = FIXED.replace(" UP BND       OAT", " UP BND\t      OAT");
    assert_eq!(model("a.mps", tabbed), model("a.mps", FIXED));
}

#[test]
fn fixed_columns_count_characters() {
    let text = FIXED.replace("OAT MEAL", "BLÉ DORÉ");
    assert_eq!(model("a.mps", &text)[0], "|BLÉ DORÉ| () Real (/ 11.0 2.0)");
    let latin: Vec<u8> = text.chars().map(|character| character as u8).collect();
    assert!(model("a.mps", latin)[0].ends_with("| () Real (/ 11.0 2.0)"));
}
