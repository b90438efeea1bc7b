// The tabs for unification and for exercises: a form, and the page that the server makes from it.

import type { LSPClient } from "@codemirror/lsp-client";

import { afterPause, find } from "./dom";
import { Frame, type Reply } from "./frame";
import { amendFragment } from "./link";
import type { Tab } from "./tabs";

/** How long typing has to pause, in milliseconds. */
const PAUSE = 300;

type Fields = Record<string, string>;

export function unifyTab(client: LSPClient): Tab {
  return new FormTab("unify", "Unification, step by step", ({ equations, algorithm, vars = "" }) =>
    client.request("hindsight/unify", { equations, algorithm, vars: vars.match(/[^\s,]+/g) }),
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
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      update();
    });
  }

  read(fields: URLSearchParams): void {
    for (const control of this.controls()) {
      const value = fields.get(`${this.name}.${control.name}`);
      if (value !== null && (control instanceof HTMLInputElement || Array.from(control.options).some((it) => it.value === value))) {
        control.value = value;
      }
    }
  }

  fields(): Fields {
    return Object.fromEntries(this.controls().map((it) => [`${this.name}.${it.name}`, it.value]));
  }

  activate(): void {
    const invalid = this.controls().find((it) => !it.validity.valid);
    const values = Object.fromEntries(this.controls().map((it) => [it.name, it.value]));
    const reply = invalid ? Promise.resolve({ message: invalid.validationMessage }) : this.request(values);
    void reply.catch(() => ({ message: "The checker could not answer this." })).then((it) => {
      this.frame.show(it);
    });
  }

  private controls(): (HTMLInputElement | HTMLSelectElement)[] {
    return Array.from(this.form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]"));
  }
}
