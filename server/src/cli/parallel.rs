//! Work on many files: it is done on all cores, and its results are taken in order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use hindsight_typeck::limits;

/// Each thread has a deep stack, so there is a limit to how many fit in the address space.
const MAX_THREADS: usize = 16;

pub(super) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS)
}

/// `batches` are the runs of indexes, from 0, that one thread takes together. Each thread has a state of
/// its own from `start`. `verb` is what the line of progress says has been done to the files.
pub(super) fn in_order<State, Output: Send>(
    batches: &[Range<usize>],
    verb: &str,
    start: &(dyn Fn() -> State + Sync),
    work: &(dyn Fn(&mut State, usize) -> Output + Sync),
    take: &mut dyn FnMut(Output) -> io::Result<()>,
) -> io::Result<()> {
    // A thread has a heap of its own, which is a good part of the memory that one file takes.
    if let [only] = batches
        && only.len() == 1
    {
        return take(work(&mut ManuallyDrop::new(start()), only.start));
    }
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::sync_channel(MAX_THREADS));
    let run = |sender: mpsc::SyncSender<_>| {
        // The process is about to end, which frees a large tree far sooner than dropping it does.
        let mut state = ManuallyDrop::new(start());
        let own = std::iter::from_fn(|| batches.get(next.fetch_add(1, Ordering::Relaxed)).cloned());
        _ = own
            .flatten()
            .try_for_each(|index| sender.send((index, work(&mut state, index))).map_err(drop));
    };
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, cores().min(batches.len())) {
            thread::Builder::new()
                .stack_size(limits::STACK_SIZE)
                .spawn_scoped(scope, || run(sender))?;
        }
        let mut progress = ProgressLine { started: Instant::now(), is_shown: false };
        let (mut waiting, mut done, count) =
            (BTreeMap::new(), 0, batches.last().map_or(0, |it| it.end));
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&done) {
                done += 1;
                progress.hide();
                take(result)?;
            }
            progress.show(&format!("{verb} {} of {count} files", done + waiting.len()));
        }
        progress.hide();
        Ok(())
    })
}

/// A count of the files done, on the last line of a terminal, once the wait is noticeable.
struct ProgressLine {
    started: Instant,
    is_shown: bool,
}

impl ProgressLine {
    fn show(&mut self, text: &str) {
        if self.started.elapsed() > Duration::from_millis(500) && io::stderr().is_terminal() {
            self.is_shown = write!(io::stderr(), "\r{text}").is_ok();
        }
    }

    fn hide(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
