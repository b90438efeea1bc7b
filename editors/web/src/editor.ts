// The editor, and the features that come from the server.

import { autocompletion } from "@codemirror/autocomplete";
import { history } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { hoverTooltips, type LSPClient, LSPPlugin, serverCompletionSource } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, lineNumbers, type ViewUpdate } from "@codemirror/view";
import type { TextEdit } from "vscode-languageserver-protocol";

import { colours } from "./colours";
import { ask, changes, URI } from "./connection";
import { keys } from "./keys";
import { lenses } from "./lenses";
import { values } from "./values";

export function editing(client: LSPClient): Extension {
  return [
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    bracketMatching(),
    colours,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program" }),
    client.plugin(URI, "hindsight"),
    hoverTooltips(),
    // With nothing selected at first, Enter at the end of a word still starts a line.
    autocompletion({ override: [serverCompletionSource], selectOnOpen: false, interactionDelay: 0, icons: false }),
    lenses,
    values,
    EditorView.updateListener.of((update) => void indentAfterTyping(update)),
    keys,
    EditorView.domEventHandlers({ beforeinput: insertLines }),
  ];
}

/** Dictation and a phone's keyboard insert several lines at once. Left to itself, a browser would take a live value for part of a line. */
function insertLines({ inputType, data, cancelable }: InputEvent, view: EditorView): boolean {
  const isOurs = inputType === "insertText" && cancelable && data !== null && /.\n|\n./.test(data);
  if (isOurs) {
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.paste", scrollIntoView: true });
  }
  return isOurs;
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
