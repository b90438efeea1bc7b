// VS Code's values, as the server's own requests take them.

import type * as vscode from "vscode";

/** The parameters of a request about a `range`. */
export function toProtocol({ uri }: vscode.TextDocument, { start, end }: vscode.Range): object {
  const position = ({ line, character }: vscode.Position): object => ({ line, character });
  return { uri: uri.toString(), range: { start: position(start), end: position(end) } };
}
