// The editor: its colours, its keys, and the features that come from the server.

import { autocompletion, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { oCaml } from "@codemirror/legacy-modes/mode/mllike";
import { nextDiagnostic } from "@codemirror/lint";
import { formatKeymap, hoverTooltips, type LSPClient, LSPPlugin, renameKeymap, serverCompletionSource } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { activateHover, EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { TextEdit } from "vscode-languageserver-protocol";

import { ask, changes, URI } from "./connection";
import { lenses } from "./lenses";
import { focusFix } from "./problems";

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: [tags.string, tags.number], class: "literal" },
  { tag: tags.comment, class: "comment" },
]);

export function editing(client: LSPClient): Extension {
  return [
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    bracketMatching(),
    StreamLanguage.define(oCaml),
    syntaxHighlighting(COLOURS),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program" }),
    client.plugin(URI, "hindsight"),
    hoverTooltips(),
    // With nothing selected at first, Enter at the end of a word still starts a line.
    autocompletion({ override: [serverCompletionSource], selectOnOpen: false, icons: false }),
    lenses,
    EditorView.updateListener.of((update) => void indentAfterTyping(update)),
    keymap.of([
      { key: "Ctrl-.", run: focusFix },
      { key: "Ctrl-i", run: showHover },
      { key: "F8", run: nextDiagnostic },
      ...completionKeymap,
      ...renameKeymap,
      ...formatKeymap,
      ...historyKeymap,
      ...defaultKeymap,
    ]),
  ];
}

function showHover(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1);
  return true;
}

async function indentAfterTyping({ view, state, startState, transactions }: ViewUpdate): Promise<void> {
  const [plugin, { head }] = [LSPPlugin.get(view), state.selection.main];
  const isTyped = transactions.some((it) => it.isUserEvent("input") && !it.isUserEvent("input.paste") && !it.isUserEvent("input.indent"));
  const ch = state.doc.lines > startState.doc.lines ? "\n" : state.sliceDoc(head - 1, head);
  const triggers = plugin?.client.serverCapabilities?.documentOnTypeFormattingProvider;
  if (!plugin || !isTyped || ![triggers?.firstTriggerCharacter, ...(triggers?.moreTriggerCharacter ?? [])].includes(ch)) {
    return;
  }
  const options = { tabSize: 2, insertSpaces: true };
  const edits = await ask<TextEdit[]>(plugin, "textDocument/onTypeFormatting", { position: plugin.toPosition(head), ch, options });
  if (edits?.length) {
    const indenting = view.state.changes(changes(state.doc, edits));
    view.dispatch({ changes: indenting, selection: view.state.selection.map(indenting, 1), userEvent: "input.indent" });
  }
}
