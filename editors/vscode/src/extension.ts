// The entry point: starts the server, and keeps it in step with the settings.

import * as vscode from "vscode";

import { closeCommentsOnce } from "./comments";
import { Evaluator } from "./evaluator";
import { offerExplanations } from "./explain";
import { offerNextHole } from "./holes";
import { offerInterfaces } from "./interface";
import { askWhoHandlesMlFiles, handOverMlFiles } from "./languages";
import { showLibraryFiles } from "./library";
import { offerRunning } from "./run";
import { offerSearch } from "./search";
import { Server } from "./server";
import { offerSymbols } from "./symbols";
import { offerTests } from "./tests";
import { offerExample } from "./welcome";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const current = (server = new Server(context));
  const evaluator = new Evaluator(context);
  context.subscriptions.push(
    vscode.commands.registerCommand("hindsight.restart", () => current.restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("hindsight")) {
        await current.restart();
      }
    }),
    askWhoHandlesMlFiles(context),
    handOverMlFiles(),
    showLibraryFiles(current),
    offerExplanations(current),
    offerRunning(current, evaluator),
    offerTests(evaluator),
    offerNextHole(current),
    offerInterfaces(),
    offerSearch(current),
    offerSymbols(),
    closeCommentsOnce(),
    offerExample(),
  );
  await current.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
