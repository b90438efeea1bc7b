// The server's step view, in a frame that can reach nothing outside itself.

import { element, message } from "./dom";
import { chosenTheme, onThemeChange } from "./theme";

/** A page, or else why there is none. */
export type Reply = { html: string } | { message: string };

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
  }

  /** With no new page, the last one stays, faded. The same page again stays at its step. */
  show(reply: Reply): void {
    this.container.classList.toggle("stale", "message" in reply);
    this.note.replaceChildren(...("message" in reply ? [message(reply.message)] : []));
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
    });
    this.container.append(frame);
  }

  private sendTheme(): void {
    for (const frame of this.container.querySelectorAll("iframe")) {
      frame.contentWindow?.postMessage({ theme: chosenTheme() }, "*");
    }
  }
}
