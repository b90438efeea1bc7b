// Which files are Hindsight's, when another extension may want `.ml` and `.mli` too.

import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient";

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
