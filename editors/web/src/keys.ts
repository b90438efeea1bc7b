// The editor's keys.

import { acceptCompletion, completionKeymap, completionStatus, selectedCompletion, setSelectedCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { nextDiagnostic } from "@codemirror/lint";
import { formatKeymap, renameKeymap } from "@codemirror/lsp-client";
import type { Extension, Text } from "@codemirror/state";
import { activateHover, closeHoverTooltips, EditorView, hasHoverTooltips, keymap } from "@codemirror/view";

import { focusFix } from "./problems";

/** The text at which Tab was pressed, if the suggestions had not come by then. */
let awaitingSuggestions: Text | undefined;

/** Whether a hover has been asked for at the cursor, and has not come. */
let isAwaitingHover = false;

export const keys: Extension = [
  // The editor drops a hover that is on its way whenever it draws, as after scrolling, so it is asked for again.
  EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
    isAwaitingHover &&= !docChanged && !selectionSet && !hasHoverTooltips(state);
    if (isAwaitingHover) {
      showHover(view);
    }
  }),
  EditorView.updateListener.of(({ view, state }) => {
    if (awaitingSuggestions && completionStatus(state) !== "pending") {
      const isStillWanted = awaitingSuggestions === state.doc;
      awaitingSuggestions = undefined;
      if (isStillWanted) {
        completeOrIndent(view);
      }
    }
  }),
  keymap.of([
    { key: "Ctrl-.", run: focusFix },
    { key: "Ctrl-i", run: showHover },
    { key: "F8", run: nextDiagnostic },
    // After an Escape that closes nothing, the editor leaves Tab to the browser.
    { key: "Tab", run: completeOrIndent, shift: indentLess },
    ...completionKeymap,
    { key: "Escape", run: closeHover },
    ...renameKeymap,
    ...formatKeymap,
    ...historyKeymap,
    ...defaultKeymap,
  ]),
];

function completeOrIndent(view: EditorView): boolean {
  const { state } = view;
  const { from, empty } = state.selection.main;
  if (completionStatus(state) === "pending") {
    awaitingSuggestions = state.doc;
  } else if (completionStatus(state) === "active") {
    if (!selectedCompletion(state)) {
      view.dispatch({ effects: setSelectedCompletion(0) });
    }
    acceptCompletion(view);
  } else if (empty && state.sliceDoc(state.doc.lineAt(from).from, from).trim()) {
    view.dispatch(state.replaceSelection(state.facet(indentUnit)), { userEvent: "input.indent" });
  } else {
    indentMore(view);
  }
  return true;
}

function showHover(view: EditorView): boolean {
  isAwaitingHover = true;
  activateHover(view, view.state.selection.main.head, 1, { until: (it) => it.docChanged || it.selection !== undefined });
  return true;
}

function closeHover(view: EditorView): boolean {
  const isOpen = hasHoverTooltips(view.state);
  isAwaitingHover = false;
  view.dispatch({ effects: closeHoverTooltips });
  return isOpen;
}
