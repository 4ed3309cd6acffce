//! Files as people save them.

use crate::{replies, run};

const SCRIPT: &str = "; café\n(declare-const x Real)\n(assert (= (* 2 x) ; half\n 1))\n\
    (check-sat)\n(get-value ((+ x\n  1)))\n";
const REPLIES: &str = "sat\n(((+ x 1) (/ 3.0 2.0)))\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("x Real", "x\u{A0}Real").into(),
        text.chars().map(|latin1| latin1 as u8).collect(),
        format!("{text}\x1A").into(),
    ]
}

#[test]
fn every_way_to_save_a_script_gives_the_same_replies() {
    for bytes in variants(SCRIPT) {
        assert_eq!(replies(&[], bytes), REPLIES);
    }
}

#[test]
fn every_way_to_save_a_long_script_gives_the_same_place() {
    for bytes in variants(&format!("{}\n (assert oops)", "(assert true) ; é\n".repeat(9000))) {
        assert_eq!(run(&[], bytes).out, "(error \"stdin:9002:10: oops is not declared\")\n");
    }
}
