// The type of each definition, above it.

import type { LSPPlugin } from "@codemirror/lsp-client";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { CodeLens } from "vscode-languageserver-protocol";

import { ask } from "./connection";
import { ornament } from "./dom";

const setLenses = StateEffect.define<DecorationSet>();

export const lenses = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) => effects.find((it) => it.is(setLenses))?.value ?? shown.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export async function refreshLenses(plugin: LSPPlugin): Promise<void> {
  const found = await ask<CodeLens[]>(plugin, "textDocument/codeLens", {});
  const widgets = found?.map(({ range, command }) => {
    const widget = Decoration.widget({ widget: new Lens(command?.title ?? ""), block: true, side: -1 });
    return widget.range(plugin.view.state.doc.line(range.start.line + 1).from);
  });
  if (widgets) {
    plugin.view.dispatch({ effects: setLenses.of(Decoration.set(widgets, true)) });
  }
}

class Lens extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Lens): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return ornament("div", "lens", this.text);
  }
}
