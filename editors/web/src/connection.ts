// The client's side of the language server, which runs in a worker.

import { LSPClient, type LSPClientExtension, type LSPPlugin, type Transport } from "@codemirror/lsp-client";
import type { ChangeSpec, Text } from "@codemirror/state";
import DOMPurify from "dompurify";
import type { Range, TextEdit } from "vscode-languageserver-protocol";

import { server } from "./threads";

/** The extension allows the notation of lecture notes. */
export const URI = "untitled:playground.hml";

/** The first request waits for the download, on however slow a line. */
const TIMEOUT = 10 * 60_000;

/** A comment's text may be a stranger's, so a hover gets no links, pictures or forms. */
const HOVER_MARKUP = {
  ALLOWED_TAGS: ["p", "br", "hr", "pre", "code", "span", "em", "strong", "ul", "ol", "li"],
  ALLOWED_ATTR: ["class"],
};

export function connect(extensions: LSPClientExtension[]): LSPClient {
  const client = new LSPClient({
    timeout: TIMEOUT,
    initializationOptions: { virtualLibrary: true, liveValues: true, inlayHints: { topLevel: false, local: false } },
    sanitizeHTML: (html) => DOMPurify.sanitize(html, HOVER_MARKUP),
    extensions,
  });
  return client.connect(workerTransport());
}

function workerTransport(): Transport {
  const handlers = new Set<(message: string) => void>();
  server.onMessage = (message) => {
    handlers.forEach((handle) => {
      handle(message);
    });
  };
  return {
    send: (message) => { server.send(message); },
    subscribe: (handler) => void handlers.add(handler),
    unsubscribe: (handler) => void handlers.delete(handler),
  };
}

/** Asks about the text as it is now. The answer is null if the request fails, or the text changes meanwhile. */
export async function ask<Result>({ client, view }: LSPPlugin, method: string, params: object): Promise<Result | null> {
  const { doc } = view.state;
  client.sync();
  const result = await client.request<object, Result | null>(method, { textDocument: { uri: URI }, ...params }).catch(() => null);
  return view.state.doc === doc ? result : null;
}

export function offsets(doc: Text, { start, end }: Range): { from: number; to: number } {
  return { from: doc.line(start.line + 1).from + start.character, to: doc.line(end.line + 1).from + end.character };
}

export function changes(doc: Text, edits: TextEdit[]): ChangeSpec {
  return edits.map(({ range, newText }) => ({ ...offsets(doc, range), insert: newText }));
}
