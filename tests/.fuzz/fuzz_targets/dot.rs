#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ohmscope_fuzz::graph(&["dot"], bytes));
