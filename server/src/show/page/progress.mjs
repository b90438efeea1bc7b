// Which exercises the reader has solved. The browser keeps that, or else the playground, whose frames
// have no storage.

const STORAGE_KEY = "hindsight.solved";

/** The most problems that are remembered. */
const REMEMBERED = 500;

export class Progress {
  /** @type {string[]} */
  #solved = [];

  /** @param {() => void} onRestore */
  constructor(onRestore) {
    try {
      this.#restore(localStorage.getItem(STORAGE_KEY));
    } catch {
      // With no storage, the ticks last as long as the page.
    }
    addEventListener("message", ({ data, source }) => {
      if (source === parent && parent !== window && this.#restore(data?.solved)) {
        onRestore();
      }
    });
  }

  /** @param {string} problem */
  has(problem) {
    return this.#solved.includes(problem);
  }

  /** @param {string} problem A name for it, on one line. */
  add(problem) {
    this.#solved = [...this.#solved.filter((it) => it !== problem), problem].slice(-REMEMBERED);
    const solved = this.#solved.join("\n");
    try {
      localStorage.setItem(STORAGE_KEY, solved);
    } catch {
      if ("embedded" in document.documentElement.dataset) {
        parent.postMessage({ solved }, "*");
      }
    }
  }

  /** @param {unknown} saved */
  #restore(saved) {
    this.#solved = typeof saved === "string" ? saved.split("\n") : this.#solved;
    return typeof saved === "string";
  }
}
