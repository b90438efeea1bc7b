// Which files are Hindsight's, when another extension may want `.ml` and `.mli` too.

import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient";

const ASKED = "askedWhoHandlesMlFiles";

function handlesMlFiles(): boolean {
  return vscode.workspace.getConfiguration("hindsight").get("handleMlFiles", true);
}

/**
 * Files go by their names too, since another extension may have given them its own language. Where
 * `.ml` files are left alone and no extension takes them, they still have Hindsight's.
 */
export function documentSelector(): DocumentSelector {
  const files = handlesMlFiles() ? [{ pattern: "**/*.{hml,ml,mli}" }, { pattern: "**/dune" }, { language: "hindsight" }] : [{ pattern: "**/*.{hml,HML}" }];
  return [...files.map((it) => ({ scheme: "file", ...it })), { scheme: "untitled", language: "hindsight" }];
}

/**
 * Hindsight's editor defaults and keys go with its language. So if another extension has given `.ml`
 * files its own, this asks the user which of the two should have them, once.
 */
export function askWhoHandlesMlFiles({ globalState }: vscode.ExtensionContext): vscode.Disposable {
  const ask = async ({ languageId, fileName }: vscode.TextDocument): Promise<void> => {
    const files = vscode.workspace.getConfiguration("files");
    const isChosen = "*.ml" in files.get<object>("associations", {}) || globalState.get(ASKED, false);
    if (languageId !== "ocaml" || !fileName.endsWith(".ml") || !handlesMlFiles() || isChosen) {
      return;
    }
    await globalState.update(ASKED, true);
    const [ours, theirs] = ["Use Hindsight", "Use the other"];
    const choice = await vscode.window.showInformationMessage("Another extension also handles .ml files, so some of Hindsight's keys and editor settings are off in them. Which should have these files?", ours, theirs);
    if (choice === ours) {
      const associations = { ...files.inspect<object>("associations")?.globalValue, "*.ml": "hindsight", "*.mli": "hindsight" };
      await files.update("associations", associations, vscode.ConfigurationTarget.Global);
    } else if (choice === theirs) {
      await vscode.workspace.getConfiguration("hindsight").update("handleMlFiles", false, vscode.ConfigurationTarget.Global);
    }
  };
  vscode.workspace.textDocuments.forEach((it) => void ask(it));
  return vscode.workspace.onDidOpenTextDocument(ask);
}

/** While `.ml` files are left alone, gives each to OCaml's language, if an extension has one. */
export function handOverMlFiles(): vscode.Disposable {
  const handOver = async (document: vscode.TextDocument): Promise<void> => {
    const extension = /\.mli?$/.exec(document.fileName)?.[0];
    if (extension && document.languageId === "hindsight" && document.uri.scheme === "file" && !handlesMlFiles()) {
      const known = await vscode.languages.getLanguages();
      const wanted = extension === ".mli" ? ["ocaml.interface", "ocaml"] : ["ocaml"];
      const language = wanted.find((id) => known.includes(id));
      if (language) {
        await vscode.languages.setTextDocumentLanguage(document, language);
      }
    }
  };
  const handOverAll = (): Promise<unknown> => Promise.all(vscode.workspace.textDocuments.map(handOver));
  void handOverAll();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(handOver),
    vscode.workspace.onDidChangeConfiguration(handOverAll),
  );
}
