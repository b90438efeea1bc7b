// The server, started again whenever its instance traps. A panic, a stack overflow or a lack of memory
// ends a WebAssembly instance, so what is needed to go on is kept here.

import { Document } from "./document.mjs";
import { Instance } from "./instance.mjs";
/** @import { Host, Options } from "./instance.mjs" */

/** @typedef {{ id?: number | string, method?: string, params?: any }} Message */

const INTERNAL_ERROR = -32603;

/** The id of `initialize` when it is sent to a new instance. */
const REPEATED = "repeated-initialize";

/** Stands in for a document that makes the server trap. Its users see a module whose contents are unknown. */
const STAND_IN = "include [%unchecked]";

/** The requests whose edits could reach into such a document from another. */
const EDITS_OTHER_FILES = ["textDocument/rename", "textDocument/codeAction"];

export class Server {
  #host;
  #start;
  #instance;
  /** @type {string[]} */
  #queue = [];
  /** @type {Map<string, Message>} The latest of each message that sets the session up, by its method. */
  #setUp = new Map();
  /** @type {Map<string, Document>} */
  #documents = new Map();
  /** @type {Set<string>} The documents that the instance has only a stand-in for, until their next edit. */
  #withheld = new Set();
  /** @type {string[]} What the instance has sent in this run. */
  #sent = [];
  /** @type {Set<number | string>} The requests for hints that have no answer yet. They wait for the live values. */
  #waiting = new Set();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {WebAssembly.Module} module
   * @param {Host} host
   * @param {Options} options
   */
  constructor(module, host, options) {
    this.#host = host;
    this.#start = () => new Instance(module, { ...host, send: (message) => this.#relay(message) }, options);
    this.#instance = this.#start();
  }

  /** @param {string} message JSON, with no header */
  receive(message) {
    this.#queue.push(message);
  }

  /**
   * Handles every message received. Only the last version of a document is checked.
   * @returns {number | undefined} the exit status, once the session has ended
   */
  run() {
    const batch = this.#queue.splice(0).flatMap((text) => this.#record(text));
    return this.#guarded(batch, () => {
      batch.forEach((it) => this.#instance.receive(it));
      return this.#instance.run();
    });
  }

  /**
   * Recovers from a trap in `action`, and then sets a timer for the work on live values.
   * @param {string[]} batch the messages that it handles
   * @param {() => number | undefined} action
   * @returns {number | undefined} the exit status, once the session has ended
   */
  #guarded(batch, action) {
    clearTimeout(this.#timer);
    this.#sent = [];
    let status;
    try {
      status = action();
    } catch (error) {
      this.#host.log(`the server stopped, and starts again: ${error}`);
      status = this.#recover(batch.map(parse));
    }
    const delay = status === undefined ? this.#instance.timeToWork() : undefined;
    if (delay !== undefined) {
      this.#timer = setTimeout(() => this.#guarded([], () => void this.#instance.work()), Math.ceil(delay));
    }
    return status;
  }

  /**
   * Notes what a message does to the session.
   * @param {string} text
   * @returns {string[]} what the instance gets in its place
   */
  #record(text) {
    const message = parse(text);
    const { id, method = "", params } = message;
    const { uri = params?.uri, version, text: contents } = params?.textDocument ?? {};
    const document = this.#documents.get(uri);
    if (["initialize", "initialized", "workspace/didChangeConfiguration"].includes(method)) {
      // The copies of documents count columns in UTF-16, which every client supports.
      delete params?.capabilities?.general?.positionEncodings;
      this.#setUp.set(method, message);
      return [JSON.stringify(message)];
    }
    if (method === "textDocument/didOpen" && typeof contents === "string") {
      this.#documents.set(uri, new Document(contents, version));
      this.#withheld.delete(uri);
    } else if (method === "textDocument/didClose") {
      this.#documents.delete(uri);
      this.#withheld.delete(uri);
    } else if (method === "textDocument/didChange" && document && areChanges(params.contentChanges)) {
      params.contentChanges.forEach(document.edit, document);
      document.version = version;
      return [this.#withheld.delete(uri) ? opening(uri, document.version, document.text) : text];
    } else if (id !== undefined && (this.#withheld.has(uri) || (this.#withheld.size > 0 && EDITS_OTHER_FILES.includes(method)))) {
      this.#send({ id, result: method === "textDocument/diagnostic" ? { kind: "full", items: [] } : null });
      return [];
    } else if (id !== undefined && method === "textDocument/inlayHint") {
      this.#waiting.add(id);
    }
    return [text];
  }

  /** @param {string} message */
  #relay(message) {
    // Neither the reply to a repeated `initialize` nor the diagnostics of a stand-in are for the client.
    const isPrivate = message.endsWith(`"id":"${REPEATED}"}`) || (this.#withheld.size > 0 && this.#withheld.has(parse(message).params?.uri));
    this.#waiting.forEach((id) => message.endsWith(`"id":${JSON.stringify(id)}}`) && this.#waiting.delete(id));
    if (!isPrivate) {
      this.#sent.push(message);
      this.#host.send(message);
    }
  }

  /**
   * @param {Message[]} batch the messages of the run that trapped
   * @returns {number | undefined} the exit status, if one of them was `exit`
   */
  #recover(batch) {
    const answered = new Set(this.#sent.map(parse).flatMap((it) => (it.method ? [] : [it.id])));
    /** @type {Message[]} */
    const earlier = [...this.#waiting].filter((id) => !batch.some((it) => it.id === id)).map((id) => ({ id, method: "textDocument/inlayHint" }));
    this.#waiting.clear();
    this.#restart();
    // Running a document may be what trapped.
    this.#instance.giveUpValues();
    const ending = batch.filter((it) => it.method === "shutdown" || it.method === "exit");
    for (const { id, method, params } of [...earlier, ...batch.filter((it) => !ending.includes(it))]) {
      if (method && id !== undefined && !answered.has(id)) {
        this.#send({ id, error: { code: INTERNAL_ERROR, message: "the server failed, and has started again" } });
      } else if (method === "textDocument/didClose" && !this.#documents.has(params?.textDocument?.uri)) {
        this.#publish(params?.textDocument?.uri, undefined, []);
      }
    }
    ending.forEach((it) => this.#instance.receive(JSON.stringify(it)));
    return this.#instance.run();
  }

  /** Opens the documents in a new instance one at a time, which shows any that it cannot check. */
  #restart() {
    this.#instance = this.#start();
    this.#setUp.forEach((it) => this.#instance.receive(JSON.stringify(it.id === undefined ? it : { ...it, id: REPEATED })));
    const isStandIn = (/** @type {string} */ uri) => Number(this.#withheld.has(uri));
    // Stand-ins come first, so that no user of one reads it from the disk.
    for (const [uri, { version, text }] of [...this.#documents].sort(([a], [b]) => isStandIn(b) - isStandIn(a))) {
      try {
        this.#instance.receive(opening(uri, version, isStandIn(uri) ? STAND_IN : text));
        this.#instance.run();
      } catch (error) {
        // A trap on the stand-in too comes from the files around it, so the document is left closed.
        if (isStandIn(uri)) {
          this.#documents.delete(uri);
        }
        this.#withheld.add(uri);
        this.#publish(uri, version, [diagnosticFor(error)]);
        this.#restart();
        return;
      }
    }
  }

  /**
   * @param {string} uri
   * @param {number | undefined} version
   * @param {object[]} diagnostics
   */
  #publish(uri, version, diagnostics) {
    this.#send({ method: "textDocument/publishDiagnostics", params: { uri, version, diagnostics } });
  }

  /** @param {object} message */
  #send(message) {
    this.#host.send(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }
}

/**
 * What is malformed is left for the instance to refuse.
 * @param {string} text
 * @returns {Message}
 */
function parse(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** @type {(changes: any) => boolean} */
function areChanges(changes) {
  /** @type {(position: any) => boolean} */
  const isPosition = (position) => [position?.line, position?.character].every((it) => Number.isInteger(it) && it >= 0);
  return Array.isArray(changes) && changes.every((it) => typeof it?.text === "string" && (!it.range || [it.range.start, it.range.end].every(isPosition)));
}

/** @type {(uri: string, version: number, text: string) => string} */
function opening(uri, version, text) {
  return JSON.stringify({ jsonrpc: "2.0", method: "textDocument/didOpen", params: { textDocument: { uri, languageId: "hindsight", version, text } } });
}

/** @type {(error: unknown) => object} */
function diagnosticFor(error) {
  // Firefox has an error of its own for a stack overflow.
  const isOverflow = error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
  const start = { line: 0, character: 0 };
  const message = isOverflow
    ? "something in this file is nested too deeply for the stack here, so the file is not checked"
    : "Hindsight ran out of memory or met a fault of its own, so this file is not checked";
  return { range: { start, end: start }, severity: 1, source: "hindsight", code: "limit-exceeded", message };
}
