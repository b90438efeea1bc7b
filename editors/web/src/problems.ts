// Diagnostics with their quick fixes: as squiggles, and as a list that needs no mouse.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { type LSPClient, type LSPClientExtension, LSPPlugin } from "@codemirror/lsp-client";
import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { ask, changes, offsets, URI } from "./connection";
import { element, find, message } from "./dom";
import { refreshLenses } from "./lenses";
import { refreshValues } from "./values";

/** How many diagnostics are listed, with their fixes. The rest only have squiggles. */
const LISTED = 20;

const SEVERITIES = ["error", "warning", "info", "hint"] as const;

/** The codes of the warnings that come of running the program, a moment after the others. */
const FROM_RUNNING: unknown[] = ["uncaught-exception", "failed-test"];

interface Fix {
  title: string;
  apply(): void;
}

const list = find("#problems", HTMLElement);
let listed: { problem: Diagnostic; item: HTMLElement }[] = [];
/** The diagnostics that came last, and those that are shown with the text that they are for. */
let latest: lsp.Diagnostic[] = [];
let shown: { diagnostics: lsp.Diagnostic[]; doc: Text } | undefined;
/** The text at which a fix was asked for, if its problems were not known by then. */
let awaitingFix: Text | undefined;

let markChecked: () => void;
/** The first squiggles have been drawn. Whatever else the server is asked for waits for this, or it would delay them. */
export const checked = new Promise<void>((resolve) => (markChecked = resolve));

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
      markChecked();
      return true;
    },
  },
};

/** Says why no problems are listed. An empty text takes that away. */
export function showStatus(text: string): void {
  find("#status", HTMLElement).textContent = text;
}

/** Takes away those of another program. */
export function clearProblems(): void {
  if (shown) {
    [listed, shown] = [[], undefined];
    list.replaceChildren();
    showStatus("Checking…");
  }
}

/** Moves the focus to the first fix of the problem that is nearest to the cursor. */
export function focusFix(view: EditorView): boolean {
  const { doc, selection } = view.state;
  if (shown?.doc !== doc) {
    awaitingFix = doc;
    LSPPlugin.get(view)?.client.sync();
    return true;
  }
  const distance = ({ from, to }: Diagnostic): number => Math.max(from - selection.main.head, selection.main.head - to, 0);
  const [nearest] = listed.toSorted((a, b) => distance(a.problem) - distance(b.problem));
  if (nearest) {
    view.dispatch({ effects: EditorView.scrollIntoView(nearest.problem.from) });
    (nearest.item.querySelector<HTMLElement>(".fix") ?? nearest.item.querySelector("button"))?.focus();
  }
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
  latest = diagnostics;
  if (!shown) {
    view.dispatch(setDiagnostics(view.state, diagnostics.map((it) => convert(view, it, []).problem)));
  }
  const fixing = Promise.all(diagnostics.slice(0, LISTED).map((it) => fixesFor(plugin, it)));
  const running = refreshValues(plugin);
  // A warning of the last run would blink, if the list did not wait for this one.
  const [fixes] = await Promise.all([fixing, shown?.diagnostics.some((it) => FROM_RUNNING.includes(it.code)) && running]);
  if (view.state.doc === doc && latest === diagnostics) {
    shown = { diagnostics, doc };
    const all = diagnostics.map((it, at) => convert(view, it, fixes[at] ?? []));
    view.dispatch(setDiagnostics(view.state, all.map((it) => it.problem)));
    fillList(view, all);
    if (awaitingFix === doc) {
      focusFix(view);
    }
    awaitingFix = undefined;
    await refreshLenses(plugin);
  }
}

/** The focus stays at its place in the list. */
function fillList(view: EditorView, all: { problem: Diagnostic; fixes: Fix[] }[]): void {
  const buttons = (): HTMLElement[] => Array.from(list.querySelectorAll("button"));
  const focused = buttons().findIndex((it) => it === document.activeElement);
  listed = all.slice(0, LISTED).map(({ problem, fixes }) => ({ problem, item: listItem(view, problem, fixes) }));
  const more = all.length > LISTED ? [element("li", "", `and ${String(all.length - LISTED)} more`)] : [];
  list.replaceChildren(...listed.map((it) => it.item), ...more);
  showStatus(all.length === 0 ? "No problems." : "");
  if (focused >= 0) {
    (buttons()[focused] ?? view).focus();
  }
}

async function fixesFor(plugin: LSPPlugin, { range, message }: lsp.Diagnostic): Promise<lsp.CodeAction[]> {
  const actions = await ask<lsp.CodeAction[]>(plugin, "textDocument/codeAction", { range, context: { diagnostics: [], only: ["quickfix"] } });
  const isOwn = (it: lsp.Diagnostic): boolean => it.message === message && JSON.stringify(it.range) === JSON.stringify(range);
  return actions?.filter((it) => it.diagnostics?.some(isOwn)) ?? [];
}

function convert(view: EditorView, { range, severity = 1, message: said }: lsp.Diagnostic, actions: lsp.CodeAction[]): { problem: Diagnostic; fixes: Fix[] } {
  const [text, { doc }] = [typeof said === "string" ? said : said.value, view.state];
  const fixes = actions.map(({ title, edit }) => ({
    title,
    apply() {
      // A fix for an older text could land in the wrong place.
      if (view.state.doc === doc) {
        const edits = view.state.changes(changes(doc, edit?.changes?.[URI] ?? []));
        let anchor = view.state.selection.main.head;
        edits.iterChangedRanges((_from, _to, _start, end) => (anchor = end));
        view.dispatch({ changes: edits, selection: { anchor }, scrollIntoView: true, userEvent: "fix" });
      }
      view.focus();
    },
  }));
  const renderMessage = (): HTMLElement => element("span", "", message(text), ...fixes.map(fixButton));
  return { problem: { ...offsets(doc, range), severity: SEVERITIES[severity - 1] ?? "error", message: text, renderMessage }, fixes };
}

function fixButton(fix: Fix): HTMLElement {
  const button = element("button", "fix", message(fix.title));
  button.addEventListener("click", () => {
    fix.apply();
  });
  return button;
}

function listItem(view: EditorView, { from, severity, message: text }: Diagnostic, fixes: Fix[]): HTMLElement {
  const line = element("b", "", `line ${String(view.state.doc.lineAt(from).number)}`);
  const place = element("button", "place", line, message(text.split("\n")[0] ?? ""));
  place.addEventListener("click", () => {
    view.dispatch({ selection: { anchor: Math.min(from, view.state.doc.length) }, scrollIntoView: true });
    view.focus();
  });
  const item = element("li", severity, place, ...fixes.map(fixButton));
  item.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") {
      view.focus();
    }
  });
  return item;
}
