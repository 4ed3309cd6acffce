//! Any bytes, read as `.hys`.
#![no_main]
libfuzzer_sys::fuzz_target!(|input: &[u8]| smt_lra_fuzz::run(input, smt_lra::Format::Hys));
