//! Ends the server when the editor's process has ended, even if something still holds its input open.

use std::time::Duration;

const INTERVAL: Duration = Duration::from_secs(1);

/// A process that cannot be seen even at the start is ignored, since the editor may be outside the
/// server's container.
pub(crate) fn exit_with_process(id: u32) {
    if is_running(id) {
        let _ = std::thread::Builder::new().name("parent".into()).spawn(move || {
            while is_running(id) {
                std::thread::sleep(INTERVAL);
            }
            std::process::exit(1);
        });
    }
}

#[cfg(unix)]
fn is_running(id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = i32::try_from(id).ok().and_then(Pid::from_raw);
    process.is_some_and(|it| test_kill_process(it) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere, only the end of the input shows that the editor has gone.
#[cfg(not(unix))]
fn is_running(_: u32) -> bool {
    false
}
