// One instance of the module: its exports, and the imports that `src/imports.rs` declares.

/**
 * The computer, as far as the server sees it. Files are named by absolute paths with `/`.
 * @typedef {object} Host
 * @property {{ platform: string, arch: string, cwd: string }} computer in Node's terms
 * @property {(name: string) => string | undefined} variable
 * @property {(folder: string) => { name: string, kind: "File" | "Folder" | "LinkedFolder" }[]} list
 * @property {(name: string) => Uint8Array | undefined} read
 * @property {(name: string) => boolean} exists
 * @property {(name: string, text: string) => boolean} createReadOnly
 * @property {() => boolean} hasUnreadEdit whether an edit is on its way, so that a long check should stop
 * @property {(id: number) => void} exitWithProcess
 * @property {(message: string) => void} send
 * @property {(line: string) => void} log
 */

/**
 * @typedef {object} Options
 * @property {string} system the type system of the files whose first line names none
 * @property {number} depthDivisor what the limits on depth are divided by, where the engine's stack is small
 */

/** @typedef {{ memory: WebAssembly.Memory, start(length: number): number, receive(length: number): void, run(): number }} Exports */

/**
 * A host with no files, as a browser is.
 * @type {Omit<Host, "send">}
 */
export const ISOLATED = {
  computer: { platform: "browser", arch: "wasm32", cwd: "/" },
  variable: () => undefined,
  list: () => [],
  read: () => undefined,
  exists: () => false,
  createReadOnly: () => false,
  hasUnreadEdit: () => false,
  exitWithProcess: () => undefined,
  log: (line) => console.warn(line),
};

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** Any method throws if the module traps, and the instance cannot be used after that. */
export class Instance {
  /** @type {Exports} */
  #exports;
  /** @type {Uint8Array} */
  #offered = new Uint8Array();

  /**
   * @param {WebAssembly.Module} module
   * @param {Host} host
   * @param {Options} options
   */
  constructor(module, host, options) {
    this.#exports = /** @type {Exports} */ (new WebAssembly.Instance(module, { host: this.#imports(host) }).exports);
    if (!this.#exports.start(this.#offer(JSON.stringify({ ...options, computer: host.computer })))) {
      throw new Error(`the server refused its options, ${JSON.stringify(options)}`);
    }
  }

  /** @param {string} message */
  receive(message) {
    this.#exports.receive(this.#offer(message));
  }

  /** @returns {number | undefined} the exit status, once the session has ended */
  run() {
    const status = this.#exports.run();
    return status < 0 ? undefined : status;
  }

  /**
   * @param {string | Uint8Array | undefined} value
   * @returns {number} its length in bytes, or -1 for none
   */
  #offer(value) {
    this.#offered = typeof value === "string" ? encoder.encode(value) : (value ?? new Uint8Array());
    return value === undefined ? -1 : this.#offered.length;
  }

  /**
   * @param {Host} host
   * @returns {Record<string, (...numbers: number[]) => unknown>}
   */
  #imports(host) {
    /** @type {(pointer: number, length: number) => Uint8Array} A pointer past 2 GiB arrives as a negative number. */
    const bytes = (pointer, length) => new Uint8Array(this.#exports.memory.buffer, pointer >>> 0, length);
    /** @type {(pointer: number, length: number) => string} */
    const text = (pointer, length) => decoder.decode(bytes(pointer, length));
    return {
      copy_offer: (into, length) => bytes(into, length).set(this.#offered),
      variable: (name, length) => this.#offer(host.variable(text(name, length))),
      list: (folder, length) => this.#offer(JSON.stringify(host.list(text(folder, length)))),
      read: (name, length) => this.#offer(host.read(text(name, length))),
      exists: (name, length) => host.exists(text(name, length)),
      create_read_only: (name, length, contents, size) => host.createReadOnly(text(name, length), text(contents, size)),
      send: (message, length) => host.send(text(message, length)),
      log: (line, length) => host.log(text(line, length)),
      milliseconds: () => performance.now(),
      has_unread_edit: () => host.hasUnreadEdit(),
      exit_with_process: (id) => host.exitWithProcess(id),
    };
  }
}
