// Writes or updates a file's `.mli`, and switches between the two.

import { existsSync } from "node:fs";
import * as vscode from "vscode";

export function offerInterfaces(): vscode.Disposable {
  const command = (name: string, action: (uri: vscode.Uri) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(name, async () => {
      const uri = vscode.window.activeTextEditor?.document.uri;
      if (uri?.scheme === "file" && /\.(h?ml|mli)$/.test(uri.path)) {
        await action(uri);
      } else {
        void vscode.window.showInformationMessage("Only a saved .ml or .hml file can have an interface.");
      }
    });
  return vscode.Disposable.from(command("hindsight.switchFile", switchFile), command("hindsight.updateInterface", updateInterface));
}

function withExtension(uri: vscode.Uri, extension: string): vscode.Uri {
  return uri.with({ path: uri.path.replace(/\w+$/, extension) });
}

function existing(uri: vscode.Uri, extensions: string[]): vscode.Uri | undefined {
  return extensions.map((it) => withExtension(uri, it)).find((it) => existsSync(it.fsPath));
}

async function switchFile(uri: vscode.Uri): Promise<void> {
  const isInterface = uri.path.endsWith(".mli");
  const other = existing(uri, isInterface ? ["ml", "hml"] : ["mli"]);
  if (other) {
    await vscode.window.showTextDocument(other);
  } else if (isInterface) {
    void vscode.window.showInformationMessage("This interface has no implementation.");
  } else if (await vscode.window.showInformationMessage("This file has no interface yet.", "Write it")) {
    await updateInterface(uri);
  }
}

async function updateInterface(uri: vscode.Uri): Promise<void> {
  const implementation = await vscode.workspace.openTextDocument(existing(uri, ["ml", "hml"]) ?? uri);
  const start = new vscode.Range(0, 0, 0, 0);
  const [action] = await vscode.commands.executeCommand<vscode.CodeAction[]>("vscode.executeCodeActionProvider", implementation.uri, start, "source.interface");
  if (action?.edit && (await vscode.workspace.applyEdit(action.edit))) {
    await vscode.window.showTextDocument(withExtension(uri, "mli"));
  } else {
    void vscode.window.showInformationMessage("Nothing was written. The interface is up to date, or else the implementation has an error or a weak type.");
  }
}
