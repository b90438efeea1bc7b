// "Go to the next hole": selects it, so that what is typed next takes its place.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";

import { toProtocol } from "./protocol";
import type { Server } from "./server";

export function offerNextHole(server: Server): vscode.Disposable {
  return vscode.commands.registerCommand("hindsight.nextHole", async () => {
    const editor = vscode.window.activeTextEditor;
    const hole = editor && (await server.request<Range>("hindsight/nextHole", toProtocol(editor.document, editor.selection)));
    if (hole) {
      editor.selection = new vscode.Selection(hole.start.line, hole.start.character, hole.end.line, hole.end.character);
      editor.revealRange(editor.selection);
    } else {
      vscode.window.setStatusBarMessage("This file has no holes", 3000);
    }
  });
}
