// The tab with the editor, and beside it the steps of inference and of evaluation, the output and the toplevel.

import { forEachDiagnostic } from "@codemirror/lint";
import { type LSPClient, LSPPlugin } from "@codemirror/lsp-client";
import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";

import { ask, URI } from "./connection";
import { afterPause, find } from "./dom";
import { editing } from "./editor";
import { EvaluationPane } from "./evaluation";
import { Frame, type Reply } from "./frame";
import { encodeProgram } from "./link";
import { checked, clearProblems } from "./problems";
import { Programs } from "./programs";
import { offerRunning } from "./running";
import { offerSystems, showSystem } from "./system";
import type { Tab } from "./tabs";

/** How long typing has to pause, in milliseconds, before the squiggles and the steps follow it. */
const PAUSE = 250;

export class ProgramTab implements Tab {
  private readonly view = new EditorView({ parent: find("#editor", HTMLElement) });
  private readonly steps = new Frame(find("#steps", HTMLElement), "Inference, step by step");
  private readonly evaluation = new EvaluationPane(this.view);
  private readonly explainSoon = afterPause(PAUSE, () => void this.explain());
  private readonly programs = new Programs({
    text: () => this.view.state.doc.toString(),
    open: (text) => { this.open(text); },
    replace: (insert) => { this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } }); },
  });

  constructor(private readonly client: LSPClient) {
    offerSystems(this.view);
    const showPane = offerRunning(this.view, () => this.programs.fileName, () => void this.evaluation.refresh());
    this.view.contentDOM.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLElement && target.matches(".value")) {
        this.evaluation.clear();
        showPane("evaluation");
        this.view.dispatch({ selection: { anchor: this.view.posAtDOM(target) } });
      }
    });
    const shortcuts: Record<string, string> = { Enter: "#run", o: "#open", s: "#save" };
    const press = (event: KeyboardEvent): void => {
      const button = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey ? shortcuts[event.key] : undefined;
      if (button) {
        event.preventDefault();
        event.stopPropagation();
        find(button, HTMLButtonElement).click();
      }
    };
    find("#program", HTMLElement).addEventListener("keydown", press, { capture: true });
  }

  read(fields: URLSearchParams): Promise<void> {
    return this.programs.read(fields);
  }

  async fields(): Promise<Record<string, string>> {
    return { program: await encodeProgram(this.view.state.doc.toString()) };
  }

  activate(): void {
    void this.explain();
  }

  /** A new state has no history, so undoing cannot carry one program's text into another. */
  private open(text: string): void {
    const follow = EditorView.updateListener.of((update) => {
      this.follow(update);
    });
    const state = EditorState.create({ doc: text, extensions: [editing(this.client), follow] });
    // The cursor starts in the first definition, so that there are steps to show.
    const anchor = Math.max(0, state.doc.toString().search(/^let\b/m));
    this.view.setState(state.update({ selection: { anchor } }).state);
    clearProblems();
    showSystem(state);
    void this.explain();
  }

  private follow({ state, docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged) {
      showSystem(state);
      this.programs.keep();
    }
    if (selectionSet && !docChanged && !state.selection.main.empty) {
      this.evaluation.clear();
    }
    if (docChanged || selectionSet) {
      this.explainSoon();
    }
  }

  /** This also sends the latest edits, which brings new diagnostics. */
  private async explain(): Promise<void> {
    this.client.sync();
    await checked;
    const [plugin, { from, to }] = [LSPPlugin.get(this.view), this.view.state.selection.main];
    if (!plugin || find("#program", HTMLElement).hidden) {
      return;
    }
    void this.evaluation.refresh();
    // F8 selects an error.
    let error = from === to;
    forEachDiagnostic(this.view.state, ({ severity }, start, end) => {
      error ||= severity === "error" && start === from && end === to;
    });
    const range = { start: plugin.toPosition(from), end: plugin.toPosition(to) };
    const reply = await ask<Reply>(plugin, "hindsight/explain", { uri: URI, range, error });
    if (reply) {
      this.steps.show("html" in reply ? reply : { message: `Nothing to explain: ${reply.message}.` });
    }
  }
}
