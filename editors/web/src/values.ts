// Live values, beside the code.

import type { LSPPlugin } from "@codemirror/lsp-client";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { InlayHint } from "vscode-languageserver-protocol";

import { ask, offsets } from "./connection";
import { ornament } from "./dom";

interface Values {
  widgets: DecorationSet;
  /** Whether they are those of an older text. */
  isStale: boolean;
}

const setValues = StateEffect.define<Values>();

export const values = StateField.define<Values>({
  create: () => ({ widgets: Decoration.none, isStale: false }),
  update: (shown, { effects, changes }) => effects.find((it) => it.is(setValues))?.value ?? (changes.empty ? shown : { widgets: shown.widgets.map(changes), isStale: true }),
  provide: (field) => [
    EditorView.decorations.from(field, (it) => it.widgets),
    EditorView.editorAttributes.from(field, (it) => ({ class: it.isStale ? "stale" : "" })),
  ],
});

/** The server answers when the program has run, and after it has sent the warnings of that run. */
export async function refreshValues(plugin: LSPPlugin): Promise<void> {
  const { doc } = plugin.view.state;
  const hints = await ask<InlayHint[]>(plugin, "textDocument/inlayHint", { range: { start: plugin.toPosition(0), end: plugin.toPosition(doc.length) } });
  const widgets = hints?.map(({ position, label, tooltip }) => {
    // The detail is one block of code, between fences.
    const detail = typeof tooltip === "object" ? tooltip.value.trimEnd().split("\n").slice(1, -1).join("\n") : "";
    const widget = new Value(typeof label === "string" ? label : "", detail);
    return Decoration.widget({ widget, side: 1 }).range(offsets(doc, { start: position, end: position }).to);
  });
  if (widgets) {
    plugin.view.dispatch({ effects: setValues.of({ widgets: Decoration.set(widgets, true), isStale: false }) });
  }
}

class Value extends WidgetType {
  constructor(
    private readonly label: string,
    private readonly detail: string,
  ) {
    super();
  }

  override eq(other: Value): boolean {
    return other.label === this.label && other.detail === this.detail;
  }

  /** With no detail, a click on it puts the cursor there. */
  override ignoreEvent(): boolean {
    return this.detail !== "";
  }

  toDOM(): HTMLElement {
    const tone = this.label.startsWith("✓") ? "good" : /^(✗|▸ raises)/.test(this.label) ? "warm" : "";
    const made = ornament("span", `value ${tone}`, this.label);
    if (this.detail) {
      made.title = this.detail;
      // A phone cannot hover.
      made.addEventListener("click", () => made.shadowRoot?.replaceChildren(made.classList.toggle("whole") ? this.detail : this.label));
    }
    return made;
  }
}
