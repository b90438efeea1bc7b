// Run and Stop, the output, and the toplevel.

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import { find } from "./dom";
import { Pane } from "./pane";
import { offerTabList } from "./tabs";

const ENDINGS: Record<number, string> = { 0: "The program has ended.", 1: "", 2: "", 130: "Stopped." };

/** `onChoice` is called when the visitor chooses a pane. Returns the function that shows one. */
export function offerRunning(view: EditorView, fileName: () => string, onChoice: () => void): (name: string) => void {
  const stop = find("#stop", HTMLButtonElement);
  const showPane = offerTabList(["steps", "evaluation", "output", "toplevel"], (name) => {
    showPane(name);
    onChoice();
  });
  /** The program that each pane has. */
  let [ran, loaded]: (Text | undefined)[] = [];

  const goTo = (line: number, column: number): void => {
    const { from, to } = view.state.doc.line(Math.min(Math.max(line, 1), view.state.doc.lines));
    view.dispatch({ selection: { anchor: Math.min(from + column - 1, to) }, scrollIntoView: true });
    view.focus();
  };
  const showStop = (): void => {
    stop.ariaDisabled = String(!output.isBusy && !toplevel.isBusy);
  };

  const output: Pane = new Pane("output", {
    goTo,
    enter(text) {
      output.type(text);
    },
    changed(status) {
      showStop();
      if (!output.isBusy && output.field.form?.contains(document.activeElement)) {
        find("#output pre", HTMLElement).focus();
      }
      find("#output form", HTMLElement).hidden = !output.isBusy;
      output.field.placeholder = output.state === "input" ? "The program waits for input" : "Running…";
      // To take the focus from someone who is typing would garble their work.
      if (output.state === "input" && view.state.doc === ran) {
        output.field.focus();
      }
      if (status !== undefined) {
        output.transcript.add("note", `${ENDINGS[status] || `The run has ended with status ${String(status)}.`}\n`);
      }
    },
  });

  const toplevel: Pane = new Pane("toplevel", {
    goTo,
    enter(text) {
      if (!text.trim()) {
        return;
      }
      const [{ doc }, file] = [view.state, fileName()];
      if (!toplevel.state || !loaded?.eq(doc)) {
        toplevel.transcript.add("note", toplevel.state ? "The program has changed, so the toplevel starts again with it.\n" : "Loading the program.\n");
        toplevel.start({ job: { kind: "toplevel" }, file, text: "" });
        toplevel.send({ kind: "load", file, text: doc.toString() });
        loaded = doc;
      }
      toplevel.send({ kind: "phrase", text });
    },
    changed(status) {
      showStop();
      toplevel.field.placeholder = toplevel.state === "input" ? "The program waits for input" : toplevel.isBusy ? "Running…" : "An expression or a definition";
      if (status !== undefined) {
        toplevel.transcript.add("note", "The session has ended. The next phrase starts another.\n");
      }
    },
  });

  find("#run", HTMLButtonElement).addEventListener("click", () => {
    ran = view.state.doc;
    showPane("output");
    find("#beside", HTMLElement).scrollIntoView({ block: "nearest" });
    output.transcript.clear();
    output.start({ job: { kind: "run" }, file: fileName(), text: ran.toString() });
  });
  stop.addEventListener("click", () => {
    output.stop();
    toplevel.stop();
  });
  showPane("steps");
  return showPane;
}
