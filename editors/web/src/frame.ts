// The server's step view, in a frame that can reach nothing outside itself.

import { element, message } from "./dom";
import { load, save } from "./storage";
import { chosenTheme, onThemeChange } from "./theme";

/** A page, or else why there is none. */
export type Reply = { html: string } | { message: string; place?: { before: string; marked: string; after: string } };

/** The characters that are shown on each side of a place that cannot be read. */
const PLACE_LENGTH = 40;

export class Frame {
  private html = "";
  private readonly note = Object.assign(element("p", ""), { role: "status" });

  constructor(
    private readonly container: HTMLElement,
    private readonly title: string,
  ) {
    container.append(this.note);
    onThemeChange(() => {
      this.sendTheme();
    });
    // A frame has no storage of its own, so the exercises that are solved in it are kept here.
    addEventListener("message", ({ source, data }: MessageEvent<{ solved?: unknown } | null>) => {
      if (Array.from(container.querySelectorAll("iframe")).some((it) => it.contentWindow === source) && typeof data?.solved === "string") {
        save("solved", data.solved);
      }
    });
  }

  /** With no new page, the last one stays, faded. The same page again stays at its step. */
  show(reply: Reply): void {
    this.container.classList.toggle("stale", "message" in reply);
    this.note.replaceChildren(...("message" in reply ? [message(reply.message)] : []));
    if ("place" in reply && reply.place) {
      const { before, marked, after } = reply.place;
      this.note.append(element("code", "place", before.slice(-PLACE_LENGTH), element("mark", "", marked || " "), after.slice(0, PLACE_LENGTH)));
    }
    if ("html" in reply && reply.html !== this.html) {
      this.html = reply.html;
      this.load();
    }
  }

  /** A new frame takes the place of the old one once it is drawn, so nothing flickers or enters the history. */
  private load(): void {
    const frame = Object.assign(element("iframe", "loading"), { title: this.title });
    frame.sandbox.add("allow-scripts", "allow-forms");
    frame.srcdoc = this.html.replace("<html ", `<html data-embedded data-theme="${chosenTheme() ?? ""}" `);
    frame.addEventListener("load", () => {
      while (frame.previousElementSibling instanceof HTMLIFrameElement) {
        frame.previousElementSibling.remove();
      }
      frame.classList.remove("loading");
      frame.contentWindow?.postMessage({ solved: load("solved") }, "*");
    });
    this.container.append(frame);
  }

  private sendTheme(): void {
    for (const frame of this.container.querySelectorAll("iframe")) {
      frame.contentWindow?.postMessage({ theme: chosenTheme() }, "*");
    }
  }
}
