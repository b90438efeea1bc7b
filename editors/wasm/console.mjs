// A run, a toplevel or a suite of tests, on a thread that stays free to hear of input and of Stop.

import { Instance, wellFormedJson } from "./instance.mjs";
/** @import { Host, Options } from "./instance.mjs" */
/** @import { Event, Request, Start } from "./messages.js" */

/** How long it works before it posts what it has and reads its messages, in milliseconds. */
const TURN = 30;

/** A program that prints faster than this is made to wait, so that whatever shows its output keeps up. */
const CHARACTERS_IN_A_MILLISECOND = 500;

/** The most of one text that is posted, from its end. No screen keeps more. */
const LONGEST_TEXT = 1_000_000;

export class Console {
  /** @type {Instance | undefined} */
  #instance;
  #post;
  /** @type {Event[]} */
  #events = [];
  #characters = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {WebAssembly.Module} module
   * @param {Omit<Host, "send">} host
   * @param {Options & { console: Start }} options
   * @param {(events: Event[]) => void} post
   */
  constructor(module, host, options, post) {
    this.#post = post;
    const start = () => (this.#instance = new Instance(module, { ...host, send: (it) => this.add(JSON.parse(it)) }, options));
    // The host may need this object as soon as the program runs.
    queueMicrotask(() => this.#turn(start));
  }

  /** @param {Request} request */
  receive(request) {
    this.#turn(() => this.#instance?.receive(wellFormedJson(request)));
  }

  /** @param {Event} event */
  add(event) {
    const last = this.#events.at(-1);
    this.#characters += event.kind === "text" ? event.text.length : 0;
    if (event.kind === "text" && last?.kind === "text" && last.speaker === event.speaker && ["output", "error"].includes(last.speaker)) {
      last.text += event.text;
    } else {
      this.#events.push(event);
    }
  }

  /** @param {() => unknown} start */
  #turn(start) {
    clearTimeout(this.#timer);
    const deadline = performance.now() + TURN;
    let delay;
    try {
      start();
      while ((delay = this.#instance?.timeToWork()) === 0 && performance.now() < deadline && this.#characters < TURN * CHARACTERS_IN_A_MILLISECOND) {
        this.#instance?.work();
      }
    } catch (error) {
      [this.#instance, delay] = [undefined, undefined];
      this.add({ kind: "text", speaker: "report", text: `error: Hindsight ran out of memory or met a fault of its own (${error})\n` });
      this.add({ kind: "ended", status: 2, needsOcaml: false });
    }
    const pause = Math.min(this.#characters, LONGEST_TEXT) / CHARACTERS_IN_A_MILLISECOND;
    const events = this.#events.splice(0).map((it) => (it.kind === "text" && it.text.length > LONGEST_TEXT ? { ...it, text: `…${it.text.slice(-LONGEST_TEXT)}` } : it));
    this.#characters = 0;
    if (events.length > 0) {
      this.#post(events);
    }
    if (delay !== undefined) {
      // A timer cannot be set for as long as a program can sleep.
      this.#timer = setTimeout(() => this.#turn(() => undefined), Math.min(Math.max(delay, pause), 60_000));
    }
  }
}
