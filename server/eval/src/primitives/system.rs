//! What `Sys` and `Unix` ask of the host.

use super::{Context, Outcome, Run, Trap, int};
use crate::host::{FileRequest, TestOutcome};
use crate::value::{Kind, Value};

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "exit" => |_, [status, ..]| Err(Trap::Exit(int(status)? as i32)),
        "report_test" => |it, [name, ..]| Err(Trap::TestFailed(it.text(name)?)),
        "starts_test" => |it, [labels, ..]| {
            let labels = it.texts(labels)?;
            Ok(Value::bool(it.host.starts_test(&labels)))
        },
        "ends_test" => |it, [letter, ..]| {
            it.host.ends_test(match letter {
                _ if letter == Value::char(b'.') => TestOutcome::Passed,
                _ if letter == Value::char(b'F') => TestOutcome::Failed,
                _ if letter == Value::char(b'E') => TestOutcome::Errored,
                _ => TestOutcome::Skipped,
            });
            Ok(Value::UNIT)
        },
        "time_for_tests" => |it, _| Ok(it.heap.float(it.host.time_for_tests())),
        "arguments" => |it, _| Ok(it.strings(it.host.arguments())),
        "variable" => |it, [name, ..]| {
            let value = it.host.variable(&it.text(name)?).map(|value| it.heap.string(value));
            Ok(it.heap.option(value))
        },
        "files" => |it, [request, paths, ..]| it.files(request, paths),
        "command" => |it, [line, ..]| {
            let status = it.host.command(&it.text(line)?);
            Ok(Value::int(status.map_err(|error| it.system_error(&error, None))?.into()))
        },
        "now" => |it, _| Ok(it.heap.float(it.host.now())),
        "running_time" => |it, _| Ok(it.heap.float(it.host.running_time())),
        "time_zone" => |it, [time, ..]| {
            let (offset, is_summer) = it.host.time_zone(it.float(time)?);
            Ok(it.heap.block(Kind::TUPLE, &[Value::int(offset.into()), Value::bool(is_summer)]))
        },
        "sleep" => |it, [seconds, ..]| {
            it.host.sleep(it.float(seconds)?);
            // It ends the machine's slice, in case an interruption has ended the sleep.
            it.work = usize::MAX;
            Ok(Value::UNIT)
        },
        "random_seed" => |it, _| Ok(Value::int(it.host.random_seed())),
        _ => return None,
    })
}

impl Context<'_> {
    fn strings(&mut self, texts: Vec<String>) -> Value {
        let strings = Vec::from_iter(texts.iter().map(|it| self.heap.string(it)));
        self.heap.block(Kind::ARRAY, &strings)
    }

    fn texts(&self, list: Value) -> Outcome<Vec<String>> {
        self.elements(list)?.into_iter().map(|it| self.text(it)).collect()
    }

    fn files(&mut self, request: Value, paths: Value) -> Outcome {
        let paths = self.texts(paths)?;
        let request = match (self.bytes(request)?, &paths[..]) {
            (b"kind", [path]) => FileRequest::Kind(path),
            (b"remove", [path]) => FileRequest::Remove(path),
            (b"rename", [old, new]) => FileRequest::Rename(old, new),
            (b"list", [path]) => FileRequest::List(path),
            (b"make_directory", [path]) => FileRequest::MakeDirectory(path),
            (b"remove_directory", [path]) => FileRequest::RemoveDirectory(path),
            (b"enter_directory", [path]) => FileRequest::EnterDirectory(path),
            _ => FileRequest::CurrentDirectory,
        };
        let path = if let [path] = &paths[..] { Some(path.as_str()) } else { None };
        let names = self.host.files(request).map_err(|error| self.system_error(&error, path))?;
        Ok(self.strings(names))
    }
}
