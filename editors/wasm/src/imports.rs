//! The functions that `instance.mjs` supplies, wrapped in safe ones.
//!
//! A text goes out as a pointer and a length. To pass bytes in, JavaScript offers them by telling
//! their length, and copies them when [`take_offer`] has made room.

#![expect(unsafe_code, reason = "imports")]

mod raw {
    // Those marked `safe` at most read the module's memory, and check its bounds.
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        pub(super) unsafe fn copy_offer(into: *mut u8, length: usize);
        pub(super) safe fn variable(name: *const u8, length: usize) -> isize;
        pub(super) safe fn list(folder: *const u8, length: usize) -> isize;
        pub(super) safe fn read(name: *const u8, length: usize) -> isize;
        pub(super) safe fn exists(name: *const u8, length: usize) -> u32;
        pub(super) safe fn create_read_only(
            name: *const u8,
            name_length: usize,
            text: *const u8,
            text_length: usize,
        ) -> u32;
        pub(super) safe fn send(message: *const u8, length: usize);
        pub(super) safe fn log(line: *const u8, length: usize);
        pub(super) safe fn milliseconds() -> f64;
        pub(super) safe fn has_unread_edit() -> u32;
        pub(super) safe fn exit_with_process(id: u32);
        pub(super) safe fn ask_world(
            call: *const u8,
            call_length: usize,
            bytes: *const u8,
            bytes_length: usize,
        ) -> isize;
    }
}

pub(crate) fn take_offer(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: JavaScript writes at most `length` bytes.
    unsafe { raw::copy_offer(bytes.as_mut_ptr(), length) };
    bytes
}

/// A negative length means that there is no answer.
fn answer(length: isize) -> Option<Vec<u8>> {
    usize::try_from(length).ok().map(take_offer)
}

pub(crate) fn variable(name: &str) -> Option<Vec<u8>> {
    answer(raw::variable(name.as_ptr(), name.len()))
}

/// A JSON array, with the name and the kind of each entry.
pub(crate) fn list(folder: &str) -> Option<Vec<u8>> {
    answer(raw::list(folder.as_ptr(), folder.len()))
}

pub(crate) fn read(name: &str) -> Option<Vec<u8>> {
    answer(raw::read(name.as_ptr(), name.len()))
}

pub(crate) fn exists(name: &str) -> bool {
    raw::exists(name.as_ptr(), name.len()) != 0
}

pub(crate) fn create_read_only(name: &str, text: &str) -> bool {
    raw::create_read_only(name.as_ptr(), name.len(), text.as_ptr(), text.len()) != 0
}

pub(crate) fn send(message: &str) {
    raw::send(message.as_ptr(), message.len());
}

pub(crate) fn log(line: &str) {
    raw::log(line.as_ptr(), line.len());
}

pub(crate) fn milliseconds() -> f64 {
    raw::milliseconds()
}

pub(crate) fn has_unread_edit() -> bool {
    raw::has_unread_edit() != 0
}

pub(crate) fn exit_with_process(id: u32) {
    raw::exit_with_process(id);
}

/// For a failure, the length is that of its reason, with each bit flipped.
pub(crate) fn ask_world(call: &str, bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let length = raw::ask_world(call.as_ptr(), call.len(), bytes.as_ptr(), bytes.len());
    let reason = || String::from_utf8_lossy(&answer(!length).unwrap_or_default()).into_owned();
    answer(length).ok_or_else(|| std::io::Error::other(reason()))
}
