// The example that the walkthrough opens.

import * as vscode from "vscode";

const EXAMPLE = `(* Hover over the squiggle, then press Ctrl+. for the fix. *)
let area r = 3.14 * r *. r

(* Put the cursor here, and run "Hindsight: Explain this type". *)
let twice = λf. λx. f (f x)

(* A hole says what it needs. Ctrl+. fills it. *)
let swap (a : int) (b : string) : string * int = _
`;

export function offerExample(): vscode.Disposable {
  return vscode.commands.registerCommand("hindsight.openExample", async () => {
    const document = await vscode.workspace.openTextDocument({ language: "hindsight", content: EXAMPLE });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  });
}
