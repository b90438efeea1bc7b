// The tabs for unification and for exercises: a form, and the page that the server makes from it.

import type { LSPClient } from "@codemirror/lsp-client";

import { afterPause, find, showAlert } from "./dom";
import { Frame, type Reply } from "./frame";
import { amendFragment } from "./link";
import type { Tab } from "./tabs";

/** How long typing has to pause, in milliseconds. */
const PAUSE = 300;

/** The most lines of equations that are shown at once. */
const MAX_ROWS = 6;

type Fields = Record<string, string>;
type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export function unifyTab(client: LSPClient): Tab {
  return new FormTab("unify", "Unification, step by step", ({ equations, algorithm, reading, vars = "" }) =>
    client.request("hindsight/unify", { equations, algorithm, reading: reading === "" ? null : reading, vars: vars.match(/[^\s,]+/g) }),
  );
}

export function exercisesTab(client: LSPClient): Tab {
  find("#new-problems", HTMLButtonElement).addEventListener("click", () => {
    const seed = find("[name=seed]", HTMLInputElement);
    seed.value = String(Math.floor(Math.random() * 1e6));
    seed.form?.requestSubmit();
  });
  return new FormTab("exercises", "Exercises", ({ topic: choice = "", algorithm, size, seed }) => {
    const [topic, kind] = choice.split(" ");
    return client.request("hindsight/exercises", { topic, [topic === "inference" ? "system" : "notation"]: kind, algorithm, size: Number(size), seed });
  });
}

class FormTab implements Tab {
  private readonly form: HTMLFormElement;
  private readonly frame: Frame;

  constructor(
    private readonly name: string,
    title: string,
    private readonly request: (fields: Fields) => Promise<Reply>,
  ) {
    this.form = find(`#${name} form`, HTMLFormElement);
    this.frame = new Frame(find(`#${name} .page`, HTMLElement), title);
    this.frame.show({ message: "Loading…" });
    const update = (): void => {
      amendFragment(this.fields());
      this.activate();
    };
    this.form.addEventListener("input", afterPause(PAUSE, update));
    // A reload during the pause must not lose the change.
    this.form.addEventListener("change", () => {
      amendFragment(this.fields());
    });
    this.form.addEventListener("input", () => {
      this.fitLines();
    });
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      update();
    });
  }

  read(fields: URLSearchParams): void {
    const lost: string[] = [];
    for (const control of this.controls()) {
      const value = fields.get(`${this.name}.${control.name}`);
      if (value !== null && (!(control instanceof HTMLSelectElement) || Array.from(control.options).some((it) => it.value === value))) {
        control.value = value;
      } else if (value !== null || (control.name === "seed" && fields.has(`${this.name}.topic`))) {
        lost.push(control.name);
      }
    }
    if (lost.length > 0) {
      showAlert(`This link is cut off or damaged: its ${lost.join(" and its ")} cannot be read. What is shown may not be what was meant.`);
    }
    this.fitLines();
  }

  fields(): Fields {
    return Object.fromEntries(this.controls().map((it) => [`${this.name}.${it.name}`, it.value]));
  }

  activate(): void {
    const invalid = this.controls().find((it) => !it.validity.valid);
    const values = Object.fromEntries(this.controls().map((it) => [it.name, it.value]));
    const reply = invalid ? Promise.resolve({ message: `The ${invalid.name} is not valid. ${invalid.validationMessage}` }) : this.request(values);
    void reply.catch(() => ({ message: "The checker could not answer this." })).then((it) => {
      this.frame.show(it);
    });
  }

  private fitLines(): void {
    for (const area of this.form.querySelectorAll("textarea")) {
      area.rows = Math.min(MAX_ROWS, area.value.split("\n").length);
    }
  }

  private controls(): Control[] {
    return Array.from(this.form.querySelectorAll<Control>("[name]"));
  }
}
