// The tab with the editor. The visitor's own program is in the browser's storage; one from a link or an
// example stays in the address, so it never replaces that.

import { type LSPClient, LSPPlugin } from "@codemirror/lsp-client";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";

import { ask, URI } from "./connection";
import { afterPause, find, showAlert } from "./dom";
import { editing } from "./editor";
import { EXAMPLES, FIRST_PROGRAM } from "./examples";
import { Frame, type Reply } from "./frame";
import { amendFragment, decodeProgram, encodeProgram } from "./link";
import { load, onSaveInAnotherTab, save } from "./storage";
import { offerSystems, showSystem } from "./system";
import type { Tab } from "./tabs";

/** How long typing has to pause, in milliseconds, before the squiggles and the steps follow it. */
const PAUSE = 250;

/** The menu's values for the two programs that are not examples. */
const OWN = "own";
const LINKED = "linked";

export class ProgramTab implements Tab {
  private readonly view = new EditorView({ parent: find("#editor", HTMLElement) });
  private readonly steps = new Frame(find("#steps", HTMLElement), "Inference, step by step");
  private readonly menu = find("#programs", HTMLSelectElement);
  private readonly explainSoon = afterPause(PAUSE, () => void this.explain());
  /** The visitor's text, for a browser that will not store it. */
  private unsaved: string | undefined;
  private isOwn = true;
  private visits = 0;

  constructor(private readonly client: LSPClient) {
    const examples = Object.assign(document.createElement("optgroup"), { label: "Examples" });
    examples.append(...Array.from(EXAMPLES, ([name, { title }]) => new Option(title, name)));
    this.menu.append(new Option("My program", OWN), Object.assign(new Option("From the link", LINKED), { hidden: true }), examples);
    this.menu.addEventListener("change", () => {
      location.hash = this.menu.value === OWN ? "" : `example=${this.menu.value}`;
    });
    find("#adopt", HTMLButtonElement).addEventListener("click", () => {
      this.adopt();
    });
    onSaveInAnotherTab("program", (text) => {
      if (this.isOwn) {
        this.open(text, OWN);
      }
    });
    offerSystems(this.view);
  }

  async read(fields: URLSearchParams): Promise<void> {
    const [encoded, name, visit] = [fields.get("program"), fields.get("example"), ++this.visits];
    const text = encoded === null ? EXAMPLES.get(name ?? "")?.text : await decodeProgram(encoded).catch(() => undefined);
    if (visit !== this.visits) {
      return;
    }
    if (text !== undefined) {
      this.open(text, encoded === null ? (name ?? LINKED) : LINKED);
      return;
    }
    if (encoded !== null || name !== null) {
      showAlert("This link is damaged, cut short or too large, so your own program is shown.");
    }
    this.open(this.ownText(), OWN);
  }

  async fields(): Promise<Record<string, string>> {
    return { program: await encodeProgram(this.view.state.doc.toString()) };
  }

  activate(): void {
    void this.explain();
  }

  private ownText(): string {
    return this.unsaved ?? load("program") ?? FIRST_PROGRAM;
  }

  /** A new state has no history, so undoing cannot carry one program's text into another. */
  private open(text: string, choice: string): void {
    const follow = EditorView.updateListener.of((update) => {
      this.follow(update);
    });
    const state = EditorState.create({ doc: text, extensions: [editing(this.client), follow] });
    // The cursor starts in the first definition, so that there are steps to show.
    const anchor = Math.max(0, state.doc.toString().search(/^let\b/m));
    this.view.setState(state.update({ selection: { anchor } }).state);
    this.choose(choice);
    showSystem(state);
    void this.explain();
  }

  private choose(choice: string): void {
    this.menu.value = choice;
    this.isOwn = choice === OWN;
    find("#visiting", HTMLElement).hidden = this.isOwn;
  }

  private follow({ state, docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged) {
      showSystem(state);
      void this.keep(state.doc);
    }
    if (docChanged || selectionSet) {
      this.explainSoon();
    }
  }

  private async keep(doc: Text): Promise<void> {
    if (this.isOwn) {
      this.unsaved = save("program", doc.toString()) ? undefined : doc.toString();
      showAlert(this.unsaved === undefined ? "" : "This browser will not keep your program. Use Share to get a link that does.");
      return;
    }
    const program = await encodeProgram(doc.toString());
    if (this.view.state.doc === doc && this.menu.value !== OWN) {
      this.choose(LINKED);
      amendFragment({ program, example: undefined });
    }
  }

  private adopt(): void {
    if (this.ownText() === FIRST_PROGRAM || confirm("Replace your own program with this one?")) {
      this.choose(OWN);
      void this.keep(this.view.state.doc);
      amendFragment({ program: undefined, example: undefined });
    }
  }

  /** This also sends the latest edits, which brings new diagnostics. */
  private async explain(): Promise<void> {
    const [plugin, { from, to }] = [LSPPlugin.get(this.view), this.view.state.selection.main];
    if (!plugin || find("#program", HTMLElement).hidden) {
      return;
    }
    const range = { start: plugin.toPosition(from), end: plugin.toPosition(to) };
    const reply = await ask<Reply>(plugin, "hindsight/explain", { uri: URI, range, error: from === to });
    if (reply) {
      this.steps.show("html" in reply ? reply : { message: `Nothing to explain: ${reply.message}.` });
    }
  }
}
