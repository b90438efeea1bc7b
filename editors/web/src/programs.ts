// Which program is in the editor, and where it is kept. The visitor's own is in the browser's storage. One from
// a link, an example or a file never replaces that, and their changes to it are a draft.

import { element, find, showAlert } from "./dom";
import { type Draft, draftOf, drafts, keepDraft, newDraft } from "./drafts";
import { EXAMPLES, FIRST_PROGRAM } from "./examples";
import { readProgram, saveProgram } from "./files";
import { amendFragment, decodeProgram, encodeProgram } from "./link";
import { load, onSaveInAnotherTab, save } from "./storage";

/** The menu's values for the visitor's own program, and for another that is no example and has no changes. */
const OWN = "own";
const LINKED = "linked";

export interface Editor {
  text(): string;
  /** Shows another program. */
  open(text: string): void;
  /** Changes the text, as an edit would. */
  replace(text: string): void;
}

export class Programs {
  private readonly menu = find("#programs", HTMLSelectElement);
  private readonly revert = find("#revert", HTMLButtonElement);
  /** None for the visitor's own program. */
  private draft: Draft | undefined;
  /** The changes that have just been discarded. */
  private discarded: string | undefined;
  private visits = 0;

  constructor(private readonly editor: Editor) {
    this.menu.addEventListener("change", () => {
      const { value } = this.menu;
      location.hash = value === OWN ? "" : new URLSearchParams(EXAMPLES.has(value) ? { example: value } : { draft: value }).toString();
    });
    find("#adopt", HTMLButtonElement).addEventListener("click", () => { this.adopt(); });
    this.revert.addEventListener("click", () => { this.discardOrRestore(); });
    const chooser = find("#chooser", HTMLInputElement);
    find("#open", HTMLButtonElement).addEventListener("click", () => { chooser.click(); });
    chooser.addEventListener("change", () => void this.openFile(chooser.files?.[0]).finally(() => (chooser.value = "")));
    find("#save", HTMLButtonElement).addEventListener("click", () => { saveProgram(this.fileName, editor.text()); });
    onSaveInAnotherTab((key) => {
      if (key === (this.draft?.key ?? "program")) {
        this.show(drafts().find((it) => it.key === key));
      }
      this.describe();
    });
  }

  get fileName(): string {
    return this.draft && /\.h?ml$/.test(this.draft.title) ? this.draft.title : "program.ml";
  }

  /** Shows the program that a link names. */
  async read(fields: URLSearchParams): Promise<void> {
    const [encoded, example, visit] = [fields.get("program"), EXAMPLES.get(fields.get("example") ?? ""), ++this.visits];
    const text = encoded === null ? example?.text : await decodeProgram(encoded).catch(() => undefined);
    if (visit !== this.visits) {
      return;
    }
    const title = (encoded === null ? example?.title : undefined) ?? "From the link";
    const draft = text === undefined ? drafts().find((it) => it.key === fields.get("draft")) : draftOf(title, withLineFeeds(text));
    if (!draft && (fields.has("program") || fields.has("example"))) {
      showAlert("This link is damaged, cut short or too large, so your own program is shown.");
    } else if (!draft && fields.has("draft")) {
      showAlert("This browser does not have those changes, so your own program is shown.");
    }
    this.show(draft);
  }

  /** Called after each edit. */
  keep(): void {
    const [text, { draft }] = [this.editor.text(), this];
    const isKept = draft ? keepDraft(Object.assign(draft, { text })) : save("program", text);
    const outlivesReload = draft && top === self;
    showAlert(isKept ? "" : `This browser will not store your changes, so they are ${outlivesReload ? "only in the page’s address" : "lost when the page is closed or reloaded"}. Save or Share keeps them.`);
    this.discarded = undefined;
    if (draft) {
      this.describe(isKept);
      void this.putInAddress(draft);
    }
  }

  private async putInAddress(draft: Draft): Promise<void> {
    const { text } = draft;
    const program = await encodeProgram(text);
    if (this.draft === draft && draft.text === text) {
      amendFragment({ program, example: undefined, draft: undefined });
    }
  }

  private show(draft: Draft | undefined): void {
    [this.draft, this.discarded] = [draft, undefined];
    this.editor.open(draft?.text ?? ownText());
    this.describe();
  }

  /** Fills the menu, and the line that says where changes go. */
  private describe(isKept = true): void {
    const { draft } = this;
    const isChanged = draft !== undefined && draft.text !== draft.original;
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] => (options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : []);
    const example = Array.from(EXAMPLES).find(([, { text }]) => withLineFeeds(text) === draft?.original)?.[0];
    const choice = !draft ? OWN : isChanged ? draft.key : (example ?? LINKED);
    this.menu.replaceChildren(
      new Option("My program", OWN),
      ...(choice === LINKED ? [new Option(draft?.title, LINKED)] : []),
      ...group("With your changes", drafts().map((it) => new Option(titleInMenu(it), it.key))),
      ...group("Examples", Array.from(EXAMPLES, ([name, { title }]) => new Option(title, name))),
    );
    this.menu.value = choice;
    find("#visiting", HTMLElement).hidden = !draft;
    find("#visiting span", HTMLElement).textContent = isChanged && isKept ? "Your changes are kept in this browser." : "Your own program is untouched.";
    this.revert.hidden = !isChanged && this.discarded === undefined;
    this.revert.textContent = isChanged ? "Discard my changes" : "Bring my changes back";
  }

  private discardOrRestore(): void {
    const [text, wasDiscarded] = [this.editor.text(), this.discarded !== undefined];
    this.editor.replace(this.discarded ?? this.draft?.original ?? text);
    this.discarded = wasDiscarded ? undefined : text;
    this.describe();
  }

  /** What was the visitor's own program goes into the menu. */
  private adopt(): void {
    const [{ draft }, earlier] = [this, ownText()];
    const isWorthKeeping = earlier !== FIRST_PROGRAM && earlier !== this.editor.text();
    if (isWorthKeeping && !keepDraft({ ...newDraft("My earlier program", "(* Your earlier program has been discarded. *)\n"), text: earlier }) && !confirm("Replace your own program with this one?")) {
      return;
    }
    this.draft = undefined;
    this.keep();
    if (draft && save("program", this.editor.text())) {
      keepDraft({ ...draft, text: draft.original });
    }
    amendFragment({ program: undefined, example: undefined, draft: undefined });
    this.describe();
  }

  private async openFile(file: File | undefined): Promise<void> {
    try {
      if (file) {
        const draft = draftOf(file.name, withLineFeeds(await readProgram(file)));
        showAlert("");
        this.show(draft);
        await this.putInAddress(draft);
      }
    } catch (error) {
      showAlert(error instanceof Error ? error.message : String(error));
    }
  }
}

function ownText(): string {
  return load("program") ?? FIRST_PROGRAM;
}

/** The text as the editor has it. */
function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Several may have one title. */
function titleInMenu({ title, time }: Draft): string {
  return `${title}, ${new Date(time).toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" })}`;
}
