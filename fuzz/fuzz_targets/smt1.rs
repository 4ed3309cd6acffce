//! Any bytes, read as SMT-LIB 1.2.
#![no_main]
libfuzzer_sys::fuzz_target!(|input: &[u8]| smt_lra_fuzz::run(input, smt_lra::Format::Smt1));
