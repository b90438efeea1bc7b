// The library's signatures are inside the server. This opens them as read-only documents.

import * as vscode from "vscode";

import type { Server } from "./server";

export function showLibraryFiles(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider("hindsight", {
    async provideTextDocumentContent(uri) {
      const content = await server.request<{ text: string }>("workspace/textDocumentContent", { uri: uri.toString() });
      return content?.text;
    },
  });
}
