#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| shapeio_fuzz::gzip(bytes));
