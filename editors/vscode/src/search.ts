// "Search by type": lists the values of a type as it is typed, and inserts the one that is picked.

import * as vscode from "vscode";

import type { Server } from "./server";

interface Found {
  values?: { name: string; type: string; doc: string | null }[];
  message?: string;
}

export function offerSearch(server: Server): vscode.Disposable {
  return vscode.commands.registerCommand("hindsight.search", () => {
    const editor = vscode.window.activeTextEditor;
    if (!editor) {
      return;
    }
    const list = vscode.window.createQuickPick();
    list.placeholder = "A type, such as 'a list -> int";
    list.onDidChangeValue(async (query) => {
      const found = await server.request<Found>("hindsight/search", { uri: editor.document.uri.toString(), query });
      if (query === list.value) {
        const values = found?.values ?? [];
        list.title = query && values.length === 0 ? (found?.message ?? "Nothing has this type") : undefined;
        list.items = values.map((it) => ({ label: it.name, description: it.type, detail: it.doc ?? "", alwaysShow: true }));
      }
    });
    list.onDidAccept(async () => {
      const name = list.selectedItems[0]?.label;
      if (name) {
        list.hide();
        await editor.edit((edit) => {
          edit.replace(editor.selection, name);
        });
      }
    });
    list.onDidHide(() => {
      list.dispose();
    });
    list.show();
  });
}
