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
    return Object.entries(SYMBOLS).map(([name, symbol], rank) => {
      const item = new vscode.CompletionItem({ label: `\\${name}`, description: symbol }, vscode.CompletionItemKind.Operator);
      const range = new vscode.Range(position.translate(0, -typed.length), position);
      return Object.assign(item, { insertText: symbol, sortText: String(rank), range });
    });
  };
  return vscode.languages.registerCompletionItemProvider("hindsight", { provideCompletionItems }, "\\");
}
