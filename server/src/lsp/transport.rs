//! Reads and writes the protocol's messages. Malformed input never stops the server: it gets an
//! error reply, and reading goes on at the next header.

use std::io::{self, BufRead, Read};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::notification::Notification;

use crate::platform::Platform;

/// The largest message that is read, in bytes.
pub const MAX_MESSAGE_SIZE: usize = 64 << 20;
const MAX_HEADER_LENGTH: usize = 4096;
const CONTENT_LENGTH: &[u8] = b"content-length:";

#[derive(Debug)]
pub enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The client's answer to a request of the server's.
    Answer(Response),
    /// A malformed message, with the error reply to send.
    Invalid(Response),
}

pub fn messages(mut input: impl BufRead) -> impl Iterator<Item = Incoming> {
    std::iter::from_fn(move || {
        let length = header(&mut input)?;
        if length > MAX_MESSAGE_SIZE {
            // The length may be wrong, so that many bytes are not skipped. The search for the next
            // header passes over the body.
            let message = format!(
                "the message is past the limit on message size, {} MiB",
                MAX_MESSAGE_SIZE >> 20
            );
            return Some(invalid(
                Id::Null,
                Error { message: message.into(), ..Error::invalid_request() },
            ));
        }
        let mut body = Vec::new();
        input
            .by_ref()
            .take(length as u64)
            .read_to_end(&mut body)
            .ok()
            .filter(|&read| read == length)?;
        Some(decode(&body))
    })
}

/// Reads to the end of the next header, and returns its content length.
fn header(input: &mut impl BufRead) -> Option<usize> {
    let (mut line, mut length) = (Vec::new(), None);
    loop {
        input
            .by_ref()
            .take(MAX_HEADER_LENGTH as u64)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        if !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(MAX_HEADER_LENGTH));
            continue;
        }
        let field = line
            .windows(CONTENT_LENGTH.len())
            .rposition(|it| it.eq_ignore_ascii_case(CONTENT_LENGTH));
        match field.map(|at| line[at + CONTENT_LENGTH.len()..].trim_ascii()) {
            Some(digits) if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
                length = Some(String::from_utf8_lossy(digits).parse().unwrap_or(usize::MAX));
            }
            None if length.is_some() && line.trim_ascii().is_empty() => return length,
            _ => {}
        }
        line.clear();
    }
}

pub(super) fn decode(body: &[u8]) -> Incoming {
    let repaired =
        || serde_json::from_str(&replace_lone_surrogates(&String::from_utf8_lossy(body)));
    let Ok(message) = serde_json::from_slice::<Value>(body).or_else(|_| repaired()) else {
        return invalid(Id::Null, Error::parse_error());
    };
    let id = message
        .get("id")
        .and_then(|id| serde_json::from_value(id.clone()).ok())
        .unwrap_or(Id::Null);
    let parsed = match message.get("method") {
        Some(_) => serde_json::from_value(message).map(Incoming::Call),
        None => serde_json::from_value(message).map(Incoming::Answer),
    };
    parsed.unwrap_or_else(|_| invalid(id, Error::invalid_request()))
}

fn invalid(id: Id, error: Error) -> Incoming {
    tracing::warn!("a message was refused: {error}");
    Incoming::Invalid(Response::from_error(id, error))
}

/// An editor's text can have half of a UTF-16 surrogate pair, which UTF-8 cannot encode. It is
/// replaced by U+FFFD, which is also one UTF-16 unit, so positions stay right.
fn replace_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        mended += &json[..at];
        json = &json[at..];
        let (replacement, length) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (None, 12),
            (Some(0xD800..0xE000), _) => (Some("\\uFFFD"), 6),
            _ => (None, json.ceil_char_boundary(2)),
        };
        mended += replacement.unwrap_or(&json[..length]);
        json = &json[length..];
    }
    mended + json
}

pub(super) fn send(platform: &dyn Platform, message: &impl Serialize) -> io::Result<()> {
    platform.send(&serde_json::to_string(message)?)
}

/// Starts the id of each request whose answer does not matter.
const UNAWAITED: &str = "unawaited-";

/// Sends a request, and does not wait for the answer. With `params` of null, it has none.
pub(super) fn request(
    platform: &dyn Platform,
    method: &'static str,
    params: Value,
) -> io::Result<()> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let request =
        Request::build(method).id(format!("{UNAWAITED}{}", COUNT.fetch_add(1, Ordering::Relaxed)));
    send(platform, &if params.is_null() { request } else { request.params(params) }.finish())
}

pub(super) fn is_unawaited(answer: &Response) -> bool {
    matches!(answer.id(), Id::String(id) if id.starts_with(UNAWAITED))
}

pub(super) fn notify<N: Notification>(
    platform: &dyn Platform,
    params: &N::Params,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Message<P> {
        jsonrpc: &'static str,
        method: &'static str,
        params: P,
    }
    send(platform, &Message { jsonrpc: "2.0", method: N::METHOD, params })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn framed(body: &str) -> String {
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    }

    fn read(input: &str) -> Vec<String> {
        let summary = |message| match message {
            Incoming::Call(call) => call.method().to_owned(),
            Incoming::Answer(_) => "answer".into(),
            Incoming::Invalid(reply) => reply.error().unwrap().code.code().to_string(),
        };
        messages(input.as_bytes()).map(summary).collect()
    }

    const CALL: &str = r#"{"jsonrpc":"2.0","method":"m"}"#;

    #[test]
    fn headers_are_read_leniently() {
        assert_eq!(read(&format!("\r\nX-A: 1\r\ncontent-length:30\nX-B: 2\n\n{CALL}")), ["m"]);
    }

    #[test]
    fn reading_goes_on_after_what_is_no_message() {
        let huge = format!("Content-Length: 99999999999999999999999\r\n\r\n{}", "x".repeat(10_000));
        let input = [
            framed("{not json"),
            framed("[]"),
            huge,
            framed(CALL),
            framed(r#"{"jsonrpc":"2.0","id":1,"result":null}"#),
        ];
        assert_eq!(read(&input.concat()), ["-32700", "-32600", "-32600", "m", "answer"]);
    }

    #[test]
    fn only_a_lone_surrogate_is_replaced() {
        assert_eq!(
            replace_lone_surrogates(r"\ud83d \ud83d\ude00 \\ud83d \ude00\"),
            r"\uFFFD \ud83d\ude00 \\ud83d \uFFFD\"
        );
    }
}
