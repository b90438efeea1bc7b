// Typing the symbols of lecture notes: a backslash offers them by their LaTeX names.

import * as vscode from "vscode";

const SYMBOLS: Record<string, string> = {
  lambda: "λ",
  to: "→",
  times: "×",
  forall: "∀",
  alpha: "α",
  beta: "β",
  gamma: "γ",
};

export function offerSymbols(): vscode.Disposable {
  const provideCompletionItems = (document: vscode.TextDocument, position: vscode.Position): vscode.CompletionItem[] => {
    const before = document.lineAt(position).text.slice(0, position.character);
    const typed = /\\[a-z]*$/.exec(before)?.[0];
    // After an odd number of quotes, the backslash is an escape in a string.
    if (!typed || before.split('"').length % 2 === 0 || before.endsWith(`'${typed}`)) {
      return [];
    }
    return Object.entries(SYMBOLS).map(([name, symbol], rank) => ({
      label: { label: `\\${name}`, description: symbol },
      insertText: symbol,
      sortText: String(rank),
      kind: vscode.CompletionItemKind.Operator,
      range: new vscode.Range(position.translate(0, -typed.length), position),
    }));
  };
  return vscode.languages.registerCompletionItemProvider("hindsight", { provideCompletionItems }, "\\");
}
