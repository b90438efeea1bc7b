//! Any bytes are read to their end. In a sound frame, they leave the next message whole.
#![no_main]

use hindsight::lsp::transport::{Incoming, messages};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    messages(input).for_each(drop);
    let stream = [framed(input), framed(br#"{"jsonrpc":"2.0","method":"next"}"#)].concat();
    let read: Vec<Incoming> = messages(&stream[..]).collect();
    assert!(matches!(&read[..], [_, Incoming::Call(call)] if call.method() == "next"), "{read:?}");
});

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}
