// Diagnostics with their quick fixes: as squiggles, and as a list that needs no mouse.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { type LSPClient, type LSPClientExtension, LSPPlugin } from "@codemirror/lsp-client";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { ask, changes, offsets, URI } from "./connection";
import { element, find, message } from "./dom";
import { refreshLenses } from "./lenses";

/** How many diagnostics are listed, with their fixes. The rest only have squiggles. */
const LISTED = 20;

const SEVERITIES = ["error", "warning", "info", "hint"] as const;

const list = find("#problems", HTMLElement);
let listed: { problem: Diagnostic; item: HTMLElement }[] = [];

export const problems: LSPClientExtension = {
  clientCapabilities: {
    textDocument: {
      publishDiagnostics: { versionSupport: true },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    },
  },
  notificationHandlers: {
    "textDocument/publishDiagnostics": (client, params: lsp.PublishDiagnosticsParams) => {
      void show(client, params);
      return true;
    },
  },
};

/** Moves the focus to the first fix of the problem that is nearest to the cursor. */
export function focusFix({ state }: EditorView): boolean {
  const { head } = state.selection.main;
  const distance = ({ from, to }: Diagnostic): number => Math.max(from - head, head - to, 0);
  const [nearest] = listed.toSorted((a, b) => distance(a.problem) - distance(b.problem));
  (nearest?.item.querySelector<HTMLElement>(".fix") ?? nearest?.item.querySelector("button"))?.focus();
  return true;
}

async function show(client: LSPClient, { version, diagnostics }: lsp.PublishDiagnosticsParams): Promise<void> {
  const file = client.workspace.getFile(URI);
  const view = file?.getView();
  const plugin = view && LSPPlugin.get(view);
  if (!plugin || version !== file?.version || !plugin.unsyncedChanges.empty) {
    return;
  }
  const { doc } = view.state;
  const fixes = await Promise.all(diagnostics.slice(0, LISTED).map((it) => fixesFor(plugin, it)));
  if (view.state.doc === doc) {
    const all = diagnostics.map((it, at) => convert(doc, it, fixes[at] ?? []));
    view.dispatch(setDiagnostics(view.state, all));
    listed = all.slice(0, LISTED).map((problem) => ({ problem, item: listItem(view, problem) }));
    const more = all.length > LISTED ? [element("li", "", `and ${String(all.length - LISTED)} more`)] : [];
    list.replaceChildren(...listed.map((it) => it.item), ...more);
    await refreshLenses(plugin);
  }
}

async function fixesFor(plugin: LSPPlugin, { range, message }: lsp.Diagnostic): Promise<lsp.CodeAction[]> {
  const actions = await ask<lsp.CodeAction[]>(plugin, "textDocument/codeAction", { range, context: { diagnostics: [], only: ["quickfix"] } });
  const isOwn = (it: lsp.Diagnostic): boolean => it.message === message && JSON.stringify(it.range) === JSON.stringify(range);
  return actions?.filter((it) => it.diagnostics?.some(isOwn)) ?? [];
}

function convert(doc: Text, { range, severity = 1, message: said }: lsp.Diagnostic, fixes: lsp.CodeAction[]): Diagnostic {
  const text = typeof said === "string" ? said : said.value;
  const actions = fixes.map(({ title, edit }) => ({
    name: title,
    apply(view: EditorView) {
      // A fix for an older text could land in the wrong place.
      if (view.state.doc === doc) {
        view.dispatch({ changes: changes(doc, edit?.changes?.[URI] ?? []), userEvent: "fix" });
      }
      view.focus();
    },
  }));
  return { ...offsets(doc, range), severity: SEVERITIES[severity - 1] ?? "error", message: text, renderMessage: () => message(text), actions };
}

function listItem(view: EditorView, { from, to, severity, message: text, actions = [] }: Diagnostic): HTMLElement {
  const line = element("b", "", `line ${String(view.state.doc.lineAt(from).number)}`);
  const place = element("button", "place", line, message(text.split("\n")[0] ?? ""));
  place.addEventListener("click", () => {
    view.dispatch({ selection: { anchor: Math.min(from, view.state.doc.length) }, scrollIntoView: true });
    view.focus();
  });
  const fixes = actions.map((action) => {
    const button = element("button", "fix", message(action.name));
    button.addEventListener("click", () => {
      action.apply(view, from, to);
    });
    return button;
  });
  const item = element("li", severity, place, ...fixes);
  item.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") {
      view.focus();
    }
  });
  return item;
}
