//! What the fuzz targets share.

use std::sync::{LazyLock, mpsc};
use std::thread;

use hindsight::show::{self, Format};
use hindsight_typeck::explain::Explanation;
use hindsight_typeck::limits;

/// Runs `test` on the input as text, on a stack as deep as the program's. It is always the same
/// thread, so the library is loaded once.
pub fn with_text(input: &[u8], test: fn(&str)) {
    type Job = Box<dyn FnOnce() + Send>;
    static JOBS: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
        let (sender, jobs) = mpsc::channel::<Job>();
        let work = || jobs.into_iter().for_each(|job| job());
        thread::Builder::new().stack_size(limits::STACK_SIZE).spawn(work).expect("a thread");
        sender
    });
    let (text, (done, finished)) =
        (String::from_utf8_lossy(input).into_owned(), mpsc::channel::<()>());
    let job = move || {
        test(&text);
        drop(done);
    };
    JOBS.send(Box::new(job)).expect("a worker");
    let _ = finished.recv();
}

/// A number that the fuzzer steers, without taking bytes from the program.
pub fn choice(text: &str) -> usize {
    text.bytes().fold(0_usize, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into())) >> 3
}

/// No format lets an escape character through.
pub fn render(explanation: &Explanation) {
    for format in [Format::Text, Format::Json, Format::Markdown, Format::Latex, Format::Html] {
        assert!(!show::render(explanation, format).contains('\x1b'));
    }
}
