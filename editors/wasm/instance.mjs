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
 * @property {World} [world] without one, a program that is run has no files
 */

/**
 * What a program that is run can do. A function that fails throws an error with the reason.
 * @typedef {object} World
 * @property {(path: string, flags: boolean[], permissions: number) => number} open the flags are those of `Opening`, in order
 * @property {(descriptor: number, position: number | null, length: number) => Uint8Array} read
 * @property {(descriptor: number, position: number | null, bytes: Uint8Array) => number} write
 * @property {(descriptor: number) => number} size
 * @property {(descriptor: number) => void} close
 * @property {(path: string) => string[]} kind
 * @property {(path: string) => void} remove
 * @property {(from: string, to: string) => void} rename
 * @property {(path: string) => string[]} list
 * @property {(path: string) => void} makeDirectory
 * @property {(path: string) => void} removeDirectory
 * @property {(path: string) => void} enterDirectory
 * @property {() => string[]} currentDirectory
 * @property {(line: string) => number} command
 */

/**
 * @typedef {object} Options
 * @property {string} system the type system of the files whose first line names none
 * @property {number} depthDivisor what the limits on depth are divided by, where the engine's stack is small
 * @property {object} [console] what to run, for an instance that is no language server
 */

/**
 * @typedef {{ memory: WebAssembly.Memory, start(length: number): number, receive(length: number): void, run(): number,
 *   time_to_work(): number, work(): void, give_up_values(): void }} Exports
 */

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

/** The part of the world that a program has everywhere. Times are in seconds. */
const CLOCK = {
  now: () => (performance.timeOrigin + performance.now()) / 1000,
  /** @type {(time: number) => [number, boolean]} How far the local time is ahead, and whether that is summer time. */
  timeZone(time) {
    const date = new Date(time * 1000);
    const winter = Math.max(...[0, 6].map((month) => new Date(date.getFullYear(), month).getTimezoneOffset()));
    return [Math.round(-60 * date.getTimezoneOffset()), date.getTimezoneOffset() < winter];
  },
  randomSeed: () => Math.floor(Math.random() * Number.MAX_SAFE_INTEGER),
};

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** @type {(value: object) => string} Half of a surrogate pair, which the module would refuse, becomes U+FFFD. */
export const wellFormedJson = (value) => JSON.stringify(value, (_, it) => (typeof it === "string" ? it.replace(/\p{Surrogate}/gu, "\uFFFD") : it));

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
    if (!this.#exports.start(this.#offer(wellFormedJson({ ...options, computer: host.computer })))) {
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

  /** @returns {number | undefined} in how many milliseconds `work` is due, if it is before the next message */
  timeToWork() {
    const time = this.#exports.time_to_work();
    return time < 0 ? undefined : time;
  }

  work() {
    this.#exports.work();
  }

  giveUpValues() {
    this.#exports.give_up_values();
  }

  /**
   * @param {Host} host
   * @param {string} call the name of a function and its arguments, as JSON
   * @param {Uint8Array} bytes one more argument
   * @returns {number} the length of the answer, or that of the reason for a failure with each bit flipped
   */
  #askWorld(host, call, bytes) {
    const [name, ...values] = JSON.parse(call);
    const action = /** @type {Record<string, ((...values: any[]) => unknown) | undefined>} */ ({ ...CLOCK, ...host.world })[name];
    try {
      const answer = action?.(...values, bytes);
      return action ? this.#offer(answer instanceof Uint8Array ? answer : JSON.stringify(answer ?? null)) : ~this.#offer("there are no files in a browser");
    } catch (error) {
      return ~this.#offer(error instanceof Error ? error.message : String(error));
    }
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
      ask_world: (call, length, data, size) => this.#askWorld(host, text(call, length), bytes(data, size)),
    };
  }
}
