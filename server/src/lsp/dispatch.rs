//! Drives tower-lsp's service, in place of its own `Server`, which stops at a malformed message
//! and outlives `exit`. Here every request gets a reply, and any number can be in flight.

use std::io;
use std::panic::AssertUnwindSafe;

use futures::stream::FuturesUnordered;
use futures::{FutureExt, SinkExt, StreamExt, TryStreamExt};
use serde_json::{Value, json};
use serde_path_to_error::Segment;
use tokio::sync::mpsc::UnboundedReceiver;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::lsp_types::InitializeParams;
use tower_service::Service;

use super::backend::Backend;
use super::long_replies;
use super::transport::{self, Incoming};
use super::worker::Worker;
use crate::platform::Platform;

/// How a session ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    AfterShutdown,
    Abrupt,
}

/// Serves until `exit` or the end of the input. The future in its result sends the replies to the
/// requests that are still running then.
pub(super) async fn run(
    mut incoming: UnboundedReceiver<Incoming>,
    worker: Worker,
    platform: &'static dyn Platform,
) -> io::Result<(Exit, impl Future<Output = io::Result<()>>)> {
    let send_reply = move |reply: Option<String>| reply.map_or(Ok(()), |it| platform.send(&it));
    let (mut service, socket) = Backend::service(worker);
    let (mut calls_to_client, mut answers) = socket.split();
    let mut in_flight = FuturesUnordered::new();
    let mut ending = Exit::Abrupt;
    loop {
        tokio::select! {
            // Handlers start before the next message is taken, which keeps them in order.
            biased;
            Some(reply) = in_flight.next() => send_reply(reply)?,
            Some(call) = calls_to_client.next() => transport::send(platform, &call)?,
            message = incoming.recv() => match message {
                None => break,
                Some(Incoming::Call(call)) if call.method() == "exit" => break,
                // Later messages wait for this one, since tower-lsp drops any that come before its
                // reply.
                Some(Incoming::Call(call)) if call.method() == "initialize" => {
                    send_reply(handle(&mut service, call).await)?;
                }
                Some(Incoming::Call(call)) => {
                    if call.method() == "shutdown" {
                        ending = Exit::AfterShutdown;
                    }
                    in_flight.push(handle(&mut service, call));
                }
                Some(Incoming::Answer(answer)) if transport::is_unawaited(&answer) => {
                    answer.error().into_iter().for_each(|it| tracing::warn!("the client refused a request: {it}"));
                }
                Some(Incoming::Answer(answer)) => _ = answers.send(answer).await,
                Some(Incoming::Invalid(reply)) => transport::send(platform, &reply)?,
            },
        }
    }
    Ok((ending, in_flight.map(send_reply).try_collect()))
}

/// The future gives the reply to a request, as JSON.
fn handle(
    service: &mut LspService<Backend>,
    call: Request,
) -> impl Future<Output = Option<String>> + use<> {
    let (id, route) = (call.id().cloned(), long_replies::route(call.method()));
    AssertUnwindSafe(service.call(normalize(call, route))).catch_unwind().map(move |outcome| {
        let reply = match outcome {
            Ok(Ok(Some(reply))) => reply,
            Ok(Ok(None)) => Response::from_error(id?, Error::method_not_found()),
            Ok(Err(_)) => Response::from_error(id?, Error::invalid_request()),
            Err(_) => Response::from_error(id?, Error::internal_error()),
        };
        route
            .and_then(|_| long_replies::message(&reply))
            .or_else(|| serde_json::to_string(&reply).ok())
    })
}

/// Puts the parameters that real clients send into the form that tower-lsp insists on.
fn normalize(call: Request, route: Option<&'static str>) -> Request {
    let (method, id, params) = call.into_parts();
    let params = match &*method {
        "shutdown" => None,
        "initialized" => Some(json!({})),
        "initialize" => params.map(with_library_spelling).map(without_unknowns),
        _ => params,
    };
    let mut call = Request::build(route.map_or(method, Into::into));
    if let Some(id) = id {
        call = call.id(id);
    }
    if let Some(params) = params {
        call = call.params(params);
    }
    call.finish()
}

/// The protocol's `workspace.diagnostics` is read by lsp-types as `workspace.diagnostic`.
fn with_library_spelling(mut params: Value) -> Value {
    if let Some(Value::Object(workspace)) = params.pointer_mut("/capabilities/workspace")
        && let Some(value) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), value);
    }
    params
}

/// Drops each part of the `initialize` parameters that cannot be read, such as a capability from a
/// later version of the protocol.
fn without_unknowns(mut params: Value) -> Value {
    const ATTEMPTS: usize = 100;
    for _ in 0..ATTEMPTS {
        let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&params) else {
            break;
        };
        if remove(&mut params, &error.path().iter().collect::<Vec<_>>()).is_none() {
            break;
        }
    }
    params
}

fn remove(value: &mut Value, path: &[&Segment]) -> Option<Value> {
    match (value, path) {
        (Value::Object(fields), [Segment::Map { key }, rest @ ..]) => {
            fields.get_mut(key).and_then(|inner| remove(inner, rest)).or_else(|| fields.remove(key))
        }
        (Value::Array(items), [Segment::Seq { index }, rest @ ..]) => {
            remove(items.get_mut(*index)?, rest).or_else(|| Some(items.remove(*index)))
        }
        _ => None,
    }
}
