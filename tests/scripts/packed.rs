//! Packed input. Each sample was written by its format's own tool, in two members.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{replies, run, run_file};

const SAMPLES: [&[u8]; 4] = [
    include_bytes!("packed/two-members.gz"),
    include_bytes!("packed/two-members.zst"),
    include_bytes!("packed/two-members.xz"),
    include_bytes!("packed/two-members.bz2"),
];

const REPLIES: &str = "sat\n((x 17.0))\n";

fn stored_gzip(text: &str) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::none());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn the_packing_is_told_by_content_and_may_be_padded() {
    for sample in SAMPLES {
        assert_eq!(run_file(&[], "a.smt2", sample).out, REPLIES);
        assert_eq!(replies(&[], [sample, &[0; 509]].concat()), REPLIES);
    }
    assert_eq!(run_file(&[], "unpacked-by-a-browser.smt2.gz", "(check-sat)").out, "sat\n");
    assert_eq!(replies(&[], [b"\x50\x2A\x4D\x18\x01\0\0\0x", SAMPLES[1]].concat()), REPLIES);
}

#[test]
fn damage_never_changes_a_reply() {
    for sample in SAMPLES {
        for at in (0..sample.len()).step_by(5) {
            let mut damaged = sample.to_vec();
            damaged[at] ^= 1;
            // Some bytes, such as the date of a file, have no bearing on the text.
            let run = run(&[], damaged);
            let is_refused = run.out.starts_with("(error") && run.out.lines().count() == 1;
            assert!(run.out == REPLIES || (is_refused && run.status == 1), "{at}: {run:?}");
        }
        for damaged in [&sample[..sample.len() - 2], &[sample, b"more"].concat()] {
            let run = run(&[], damaged);
            assert!(run.out.starts_with("(error") && run.out.contains("damaged"), "{run:?}");
        }
    }
}

#[test]
fn a_script_that_exits_early_is_checked_to_its_end() {
    // The longer one is too long to be kept from the check.
    for padding in [1 << 20, 17 << 20] {
        let text = format!("(assert (< 1 2)) (check-sat) (exit) {}", " ".repeat(padding));
        let mut packed = stored_gzip(&text);
        assert_eq!(run_file(&[], "a.smt2.gz", &packed).out, "sat\n");
        let digit = packed.windows(3).position(|piece| piece == b"1 2").unwrap();
        packed[digit] = b'3';
        let run = run_file(&[], "a.smt2.gz", &packed);
        assert!(run.out.starts_with("(error") && run.out.contains("checksum"), "{run:?}");
    }
}
