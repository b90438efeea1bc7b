// Typing `(*` closes the comment. If the user then closes it too, the spare `*)` is taken away.

import * as vscode from "vscode";

export function closeCommentsOnce(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges: [change, another], reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (document.languageId !== "hindsight" || editor?.document !== document || change?.text !== ")" || another || reason) {
      return;
    }
    const cursor = change.range.start.translate(0, 1);
    const { text } = document.lineAt(cursor);
    if (text.slice(cursor.character - 2, cursor.character + 3) === "*) *)") {
      const before = document.getText(new vscode.Range(new vscode.Position(0, 0), cursor));
      if (before.split("(*").length === before.split("*)").length) {
        const spare = new vscode.Range(cursor, cursor.translate(0, 3));
        await editor.edit((edit) => { edit.delete(spare); }, { undoStopBefore: false, undoStopAfter: false });
      }
    }
  });
}
