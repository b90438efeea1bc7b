//! Channels, with buffers of the size that OCaml's have. A program knows each by its number.

use std::io::{self, ErrorKind, SeekFrom};

use super::{Context, Exception, Outcome, Run, Trap, expect, int};
use crate::host::{File, Host, Opening, Stream};
use crate::value::Value;

const BUFFER: usize = 1 << 16;

pub(crate) struct Channels(Vec<Channel>);

struct Channel {
    end: End,
    writes: bool,
    is_buffered: bool,
    /// What is still to be written, or what has been read ahead.
    buffer: Vec<u8>,
    /// How much of the latter the program has had.
    taken: usize,
    /// Where in the file the next read or write of the host is.
    offset: u64,
}

enum End {
    Input,
    Stream(Stream),
    File(Box<dyn File>),
    Closed,
}

impl Default for Channels {
    fn default() -> Self {
        let outputs = [Stream::Output, Stream::Error].map(|it| Channel::new(End::Stream(it), true));
        Self([Channel::new(End::Input, false)].into_iter().chain(outputs).collect())
    }
}

impl Channels {
    /// As at the end of a program, a failure is ignored.
    pub(crate) fn flush_all(&mut self, host: &mut dyn Host) {
        self.0.iter_mut().filter(|it| it.writes).for_each(|it| _ = it.flush(host));
    }

    /// Adds to standard output, after what the program has printed.
    pub(crate) fn print(&mut self, host: &mut dyn Host, text: &str) {
        let _ = self.0[1].write(host, text.as_bytes());
    }
}

fn closed() -> io::Error {
    io::Error::other("Bad file descriptor")
}

impl Channel {
    fn new(end: End, writes: bool) -> Self {
        Self { end, writes, is_buffered: true, buffer: Vec::new(), taken: 0, offset: 0 }
    }

    fn write(&mut self, host: &mut dyn Host, bytes: &[u8]) -> io::Result<()> {
        if !self.writes || matches!(self.end, End::Closed) {
            return Err(closed());
        }
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER || !self.is_buffered { self.flush(host) } else { Ok(()) }
    }

    fn flush(&mut self, host: &mut dyn Host) -> io::Result<()> {
        let result = match &mut self.end {
            _ if !self.writes || self.buffer.is_empty() => return Ok(()),
            End::Stream(stream) => host.write(*stream, &self.buffer),
            End::File(file) => file.write_all(&self.buffer),
            End::Input | End::Closed => Ok(()),
        };
        self.offset += self.buffer.len() as u64;
        self.buffer.clear();
        result
    }

    /// Reads ahead some more, and returns how much. That is 0 at the end of the file.
    fn refill(&mut self, host: &mut dyn Host) -> io::Result<usize> {
        let mut chunk = [0; 8192];
        let count = match &mut self.end {
            End::Input => host.read(&mut chunk)?,
            End::File(file) if !self.writes => file.read(&mut chunk)?,
            _ => return Err(closed()),
        };
        self.buffer.drain(..std::mem::take(&mut self.taken));
        self.buffer.extend_from_slice(&chunk[..count]);
        self.offset += count as u64;
        Ok(count)
    }

    /// Up to `count` bytes, and none only at the end of the file.
    fn read(&mut self, host: &mut dyn Host, count: usize) -> io::Result<&[u8]> {
        if self.taken == self.buffer.len() && count > 0 {
            self.refill(host)?;
        }
        Ok(self.take(count))
    }

    fn take(&mut self, count: usize) -> &[u8] {
        let start = self.taken;
        self.taken = (start + count).min(self.buffer.len());
        &self.buffer[start..self.taken]
    }

    /// With its line feed, if it has one.
    fn read_line(&mut self, host: &mut dyn Host, longest: usize) -> io::Result<&[u8]> {
        let mut length = 0;
        loop {
            let ahead = &self.buffer[self.taken + length..];
            if let Some(at) = ahead.iter().position(|&it| it == b'\n') {
                return Ok(self.take(length + at + 1));
            }
            length += ahead.len();
            if length > longest {
                return Err(ErrorKind::OutOfMemory.into());
            }
            if self.refill(host)? == 0 {
                return Ok(self.take(length));
            }
        }
    }

    fn position(&self) -> u64 {
        let buffered = (self.buffer.len() - self.taken) as u64;
        if self.writes { self.offset + buffered } else { self.offset - buffered }
    }

    fn seek(&mut self, host: &mut dyn Host, target: SeekFrom) -> io::Result<u64> {
        self.flush(host)?;
        self.offset = match &mut self.end {
            End::File(file) => file.seek(target)?,
            End::Closed => return Err(closed()),
            _ => return Err(io::Error::other("Illegal seek")),
        };
        (self.buffer, self.taken) = (Vec::new(), 0);
        Ok(self.offset)
    }
}

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "open_channel" => |it, [path, flags, permissions, ..]| {
            let (path, flags) = (it.text(path)?, int(flags)?);
            let [writes, appends, creates, truncates, must_be_new] =
                [0, 1, 2, 3, 4].map(|bit| flags >> bit & 1 == 1);
            let permissions = int(permissions)? as u32;
            let file = it.host.open(
                &path,
                Opening { writes, appends, creates, truncates, must_be_new, permissions },
            );
            let file = file.map_err(|error| it.system_error(&error, Some(&path)))?;
            it.channels.0.push(Channel::new(End::File(file), writes));
            Ok(Value::size(it.channels.0.len() - 1))
        },
        "close_channel" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, host| {
                let result = channel.flush(host);
                *channel = Channel::new(End::Closed, channel.writes);
                result.map(|()| Value::UNIT)
            })
        },
        "flush" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, host| channel.flush(host).map(|()| Value::UNIT))
        },
        "flush_all" => |it, _| {
            it.channels.flush_all(it.host);
            Ok(Value::UNIT)
        },
        "write" => |it, [channel, string, start, length, ..]| {
            let range = it.byte_range(string, [start, length])?;
            it.work += range.len();
            let bytes = smallvec::SmallVec::<[u8; 64]>::from_slice(&it.bytes(string)?[range]);
            it.on_channel(channel, |channel, host| {
                channel.write(host, &bytes).map(|()| Value::UNIT)
            })
        },
        "read" => |it, [channel, string, start, length, ..]| {
            let range = it.byte_range(string, [start, length])?;
            let bytes = it.on_channel(channel, |channel, host| {
                channel.read(host, range.len()).map(<[u8]>::to_vec)
            })?;
            it.bytes_mut(string)?[range.start..][..bytes.len()].copy_from_slice(&bytes);
            Ok(Value::size(bytes.len()))
        },
        "read_char" => |it, [channel, ..]| {
            let byte = it
                .on_channel(channel, |channel, host| Ok(channel.read(host, 1)?.first().copied()))?;
            byte.map(Value::char).ok_or_else(|| Exception::EndOfFile.raise(it.heap))
        },
        "read_line" => |it, [channel, ..]| {
            let longest = it.heap.limit;
            match &it.on_channel(channel, |channel, host| {
                channel.read_line(host, longest).map(<[u8]>::to_vec)
            })?[..]
            {
                [] => Err(Exception::EndOfFile.raise(it.heap)),
                [line @ .., b'\n'] | line => Ok(it.heap.string(line)),
            }
        },
        "set_buffered" => |it, [channel, wanted, ..]| {
            it.on_channel(channel, |channel, host| {
                channel.is_buffered = wanted == Value::TRUE;
                channel.write(host, &[]).map(|()| Value::UNIT)
            })
        },
        "is_buffered" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, _| Ok(Value::bool(channel.is_buffered)))
        },
        "is_terminal" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, host| {
                Ok(Value::bool(match channel.end {
                    End::Input => host.is_terminal(None),
                    End::Stream(stream) => host.is_terminal(Some(stream)),
                    End::File(_) | End::Closed => false,
                }))
            })
        },
        "channel_position" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, _| Ok(Value::int(channel.position() as i64)))
        },
        "seek" => |it, [channel, position, ..]| {
            let target = SeekFrom::Start(int(position)? as u64);
            it.on_channel(channel, |channel, host| channel.seek(host, target).map(|_| Value::UNIT))
        },
        "channel_length" => |it, [channel, ..]| {
            it.on_channel(channel, |channel, host| {
                let (position, length) =
                    (channel.position(), channel.seek(host, SeekFrom::End(0))?);
                channel.seek(host, SeekFrom::Start(position)).map(|_| Value::int(length as i64))
            })
        },
        _ => return None,
    })
}

impl Context<'_> {
    fn on_channel<T>(
        &mut self,
        number: Value,
        action: impl FnOnce(&mut Channel, &mut dyn Host) -> io::Result<T>,
    ) -> Outcome<T> {
        let channel = expect(
            number.as_index().and_then(|it| self.channels.0.get_mut(it)),
            "a channel",
            number,
        )?;
        // Input and output take long, so a program that does much of it is still easy to interrupt.
        self.work += 256;
        action(channel, self.host).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::Interrupted => Trap::Wait,
            ErrorKind::OutOfMemory => Exception::OutOfMemory.raise(self.heap),
            _ => self.system_error(&error, None),
        })
    }

    /// `Sys_error`, with the system's own words.
    pub(super) fn system_error(&mut self, error: &io::Error, path: Option<&str>) -> Trap {
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or_default();
        let text = path.map_or(reason.into(), |path| format!("{path}: {reason}"));
        Exception::SysError.raise_text(self.heap, &text)
    }
}
