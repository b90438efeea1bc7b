// The choice of type system. It is the program's first line, so it goes wherever the program does.

import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import { find } from "./dom";

const DIRECTIVE = /^\(\*[ \t]*hindsight:[ \t]*([\w-]*)[ \t]*\*\)/;

const choice = find("#system", HTMLSelectElement);

export function showSystem({ doc }: EditorState): void {
  choice.value = DIRECTIVE.exec(doc.line(1).text)?.[1] ?? "hm";
}

export function offerSystems(view: EditorView): void {
  choice.addEventListener("change", () => {
    const [old, directive] = [DIRECTIVE.exec(view.state.doc.line(1).text)?.[0], `(* hindsight: ${choice.value} *)`];
    const changes = view.state.changes({ from: 0, to: old?.length ?? 0, insert: old ? directive : `${directive}\n` });
    view.dispatch({ changes, selection: view.state.selection.map(changes, 1) });
  });
}
