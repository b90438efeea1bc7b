// The example that the walkthrough opens.

import * as vscode from "vscode";

const EXAMPLE = `(* Click on the squiggle, and press Ctrl+. for the fix. *)
let area r = 3.14 * r *. r

(* Click on twice, and run "Hindsight: Explain this type". *)
let twice = λf. λx. f (f x)

(* Click on the hole, and press Ctrl+. to fill it. *)
let swap (a : int) (b : string) : string * int = _
`;

export function offerExample(): vscode.Disposable {
  return vscode.commands.registerCommand("hindsight.openExample", async () => {
    const document = await vscode.workspace.openTextDocument({ language: "hindsight", content: EXAMPLE });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  });
}
