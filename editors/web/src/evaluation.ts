// The pane that shows how a selection, a value or an expression that is typed in is evaluated.

import { LSPPlugin } from "@codemirror/lsp-client";
import type { EditorView } from "@codemirror/view";

import { ask, URI } from "./connection";
import { find } from "./dom";
import { Frame, type Reply } from "./frame";

export class EvaluationPane {
  private readonly frame = new Frame(find("#evaluation .page", HTMLElement), "Evaluation, step by step");
  private readonly field = find("#evaluation input", HTMLInputElement);

  constructor(private readonly view: EditorView) {
    this.field.form?.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.refresh();
    });
  }

  /** From now on it follows the editor's selection, and not what was typed in. */
  clear(): void {
    this.field.value = "";
  }

  async refresh(): Promise<void> {
    const [plugin, { from, to }] = [LSPPlugin.get(this.view), this.view.state.selection.main];
    if (!plugin || find("#evaluation", HTMLElement).hidden) {
      return;
    }
    const range = { start: plugin.toPosition(from), end: plugin.toPosition(to) };
    const expression = this.field.value.trim() || undefined;
    const reply = await ask<Reply & { function?: string }>(plugin, "hindsight/trace", { uri: URI, range, expression });
    if (reply) {
      const hint = reply.function === undefined ? "" : " Type a call of it above.";
      this.frame.show("html" in reply ? reply : { ...reply, message: `Nothing to evaluate: ${reply.message}.${hint}` });
    }
  }
}
