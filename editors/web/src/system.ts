// The choice of type system. It is the program's first line, so it goes wherever the program does.

import type { EditorState, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import { find } from "./dom";

/** Blank lines may come before it. */
const DIRECTIVE = /^\s*\(\*[ \t]*hindsight:[ \t]*([\w-]*)/;

const choice = find("#system", HTMLSelectElement);

function directiveOf(doc: Text): RegExpExecArray | null {
  return DIRECTIVE.exec(doc.sliceString(0, 10_000));
}

export function showSystem({ doc }: EditorState): void {
  const name = directiveOf(doc)?.[1];
  choice.value = Array.from(choice.options).find((it) => it.value === name)?.value ?? "hm";
}

export function offerSystems(view: EditorView): void {
  choice.addEventListener("change", () => {
    const [whole, name = ""] = directiveOf(view.state.doc) ?? [];
    const edit = whole ? { from: whole.length - name.length, to: whole.length, insert: choice.value } : { from: 0, insert: `(* hindsight: ${choice.value} *)\n` };
    const changes = view.state.changes(edit);
    view.dispatch({ changes, selection: view.state.selection.map(changes, 1) });
  });
}
