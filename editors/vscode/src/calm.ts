// Holds back new squiggles until the typing pauses. Half-written code is nearly always wrong.

import * as vscode from "vscode";

type Show = (uri: vscode.Uri, diagnostics: vscode.Diagnostic[]) => void;

/** A diagnostic that the user has seen. Its offsets move with the text. */
interface Seen {
  code: vscode.Diagnostic["code"];
  start: number;
  end: number;
}

interface DocumentState {
  seen: Seen[];
  /** Where the last edit ended. */
  edited: number;
  /** Runs out when the typing has paused. */
  timer?: NodeJS.Timeout | undefined;
  /** Shows all of the server's latest diagnostics. */
  showAll?: () => void;
}

export class CalmDiagnostics implements vscode.Disposable {
  private readonly states = new Map<string, DocumentState>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => {
      this.follow(event);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      this.forget(uri.toString());
    }),
  );

  /** While the user types, only those of `diagnostics` that were there before are shown. */
  handle(uri: vscode.Uri, diagnostics: vscode.Diagnostic[], show: Show): void {
    const document = vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri.toString());
    if (!document) {
      show(uri, diagnostics);
      return;
    }
    const state = this.states.get(uri.toString()) ?? { seen: [], edited: 0 };
    this.states.set(uri.toString(), state);
    const place = ({ code, range }: vscode.Diagnostic): Seen => ({ code, start: document.offsetAt(range.start), end: document.offsetAt(range.end) });
    state.showAll = (): void => {
      state.seen = diagnostics.map(place);
      show(uri, diagnostics);
    };
    if (state.timer) {
      // One that is further down may only be hidden by a string or a comment that is still open.
      state.seen = state.seen.filter((seen) => seen.start > state.edited || diagnostics.some((it) => isSame(seen, place(it))));
      show(uri, diagnostics.filter((it) => state.seen.some((seen) => isSame(seen, place(it)))));
    } else {
      state.showAll();
    }
  }

  /** Drops what a server that has stopped had to say. */
  clear(): void {
    [...this.states.keys()].forEach((key) => {
      this.forget(key);
    });
  }

  dispose(): void {
    this.clear();
    this.listeners.dispose();
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const state = this.states.get(document.uri.toString());
    if (!state || contentChanges.length === 0) {
      return;
    }
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      const moved = (offset: number): number => (offset <= rangeOffset ? offset : Math.max(offset - rangeLength, rangeOffset) + text.length);
      state.seen = state.seen.map(({ code, start, end }) => ({ code, start: moved(start), end: moved(end) }));
      state.edited = rangeOffset + text.length;
    }
    clearTimeout(state.timer);
    state.timer = setTimeout(() => {
      state.timer = undefined;
      state.showAll?.();
    }, vscode.workspace.getConfiguration("hindsight").get("errorDelay", 800));
  }

  private forget(key: string): void {
    clearTimeout(this.states.get(key)?.timer);
    this.states.delete(key);
  }
}

function isSame(a: Seen, b: Seen): boolean {
  return a.code === b.code && a.start <= b.end && b.start <= a.end;
}
