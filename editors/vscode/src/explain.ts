// "Explain this type", "Explain this error" and "Show the evaluation": the server's page, beside the editor.

import * as vscode from "vscode";

import { plainText } from "./notify";
import { toProtocol } from "./protocol";
import type { Server } from "./server";

type Reply = { html: string } | { message: string; function?: string };

/** Whether the page opens on the inference, the error or the evaluation at the place that was asked about. */
type Topic = "type" | "error" | "evaluation";

/** The command behind lenses, live values and quick fixes. Its arguments are a URI, a range and a topic. */
const EXPLAIN_AT = "hindsight.explainAt";

/** The codes of the errors that are a failure to unify. */
const EXPLAINABLE = ["type-mismatch", "infinite-type", "escaping-type"];

export function offerExplanations(server: Server): vscode.Disposable {
  const view = new ExplanationView(server);
  return vscode.Disposable.from(
    view,
    vscode.workspace.onDidChangeTextDocument((event) => view.follow(event)),
    vscode.commands.registerTextEditorCommand("hindsight.explain", ({ document, selection }) => {
      void view.open(document, selection, "type");
    }),
    vscode.commands.registerTextEditorCommand("hindsight.explainError", ({ document, selection }) => {
      void view.open(document, selection, "error");
    }),
    vscode.commands.registerTextEditorCommand("hindsight.trace", ({ document, selection }) => {
      void view.open(document, selection, "evaluation");
    }),
    vscode.commands.registerCommand(EXPLAIN_AT, async (uri: vscode.Uri, range: vscode.Range, topic: Topic) => {
      await view.open(await vscode.workspace.openTextDocument(uri), range, topic);
    }),
    vscode.languages.registerCodeActionsProvider([{ pattern: "**/*.{ml,hml}" }, { language: "hindsight" }], {
      provideCodeActions({ uri }, _range, { diagnostics }) {
        const errors = diagnostics.filter((it) => it.source === "hindsight" && EXPLAINABLE.some((code) => code === it.code));
        // Of nested squiggles, the innermost starts last.
        const [error] = errors.sort((a, b) => b.range.start.compareTo(a.range.start));
        const action = new vscode.CodeAction("Explain this error", vscode.CodeActionKind.QuickFix);
        action.command = { command: EXPLAIN_AT, title: action.title, arguments: [uri, error?.range, "error"] };
        return error ? [action] : [];
      },
    }),
  );
}

/** Makes a click on a lens explain the type that it shows. */
export function explainOnClick(lens: vscode.CodeLens, { uri }: vscode.TextDocument): vscode.CodeLens {
  const name = new vscode.Range(lens.range.start, lens.range.start);
  const title = lens.command?.title ?? "";
  lens.command = { title, tooltip: "Explain this type", command: EXPLAIN_AT, arguments: [uri, name, "type"] };
  return lens;
}

/** Makes a Ctrl+click on a live value show how it is evaluated. A hint with a kind is a type. */
export function traceOnClick(hint: vscode.InlayHint, { uri }: vscode.TextDocument): vscode.InlayHint {
  if (hint.kind === undefined && typeof hint.label === "string") {
    const command = { title: "Show the evaluation", command: EXPLAIN_AT, arguments: [uri, new vscode.Range(hint.position, hint.position), "evaluation"] };
    hint.label = [Object.assign(new vscode.InlayHintLabelPart(hint.label), { command, tooltip: hint.tooltip })];
    hint.tooltip = undefined;
  }
  return hint;
}

/** What is being explained. Its offsets move with the text. */
interface Subject {
  document: vscode.TextDocument;
  start: number;
  end: number;
  topic: Topic;
  /** What the user has typed in, to be evaluated in place of the text at those offsets. */
  expression?: string | undefined;
  /** Tells the page whether it is redrawn after an edit, and so should stay at its step. */
  visit: number;
}

class ExplanationView {
  private panel: vscode.WebviewPanel | undefined;
  private subject: Subject | undefined;
  private latestRequest = 0;

  constructor(private readonly server: Server) {}

  async open(document: vscode.TextDocument, range: vscode.Range, topic: Topic): Promise<void> {
    const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    const subject: Subject = { document, start, end, topic, visit: Date.now() };
    let reply = await this.ask(subject);
    if (reply && "message" in reply && reply.function !== undefined) {
      const value = `${reply.function} `;
      subject.expression = await vscode.window.showInputBox({ prompt: "The call to evaluate", value, valueSelection: [value.length, value.length] });
      if (subject.expression === undefined) {
        return;
      }
      reply = await this.ask(subject);
    }
    if (reply && "html" in reply) {
      this.subject = subject;
      this.panel ??= this.createPanel();
      this.panel.reveal();
      this.show(subject, reply);
    } else {
      void vscode.window.showInformationMessage(plainText(`Nothing to ${topic === "evaluation" ? "evaluate" : "explain"}: ${reply?.message ?? "Hindsight is not checking this file"}.`));
    }
  }

  async follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): Promise<void> {
    const subject = this.subject;
    if (subject?.document !== document || contentChanges.length === 0) {
      return;
    }
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      const move = (offset: number, inside: number): number =>
        offset < rangeOffset ? offset : offset > rangeOffset + rangeLength ? offset + text.length - rangeLength : inside;
      const isSelection = subject.start < subject.end;
      subject.end = move(subject.end, rangeOffset + text.length);
      subject.start = isSelection ? move(subject.start, rangeOffset) : subject.end;
    }
    const request = ++this.latestRequest;
    // A request that a later edit overtakes fails, and that edit has its own.
    const reply = await this.ask(subject).catch(() => null);
    if (reply && request === this.latestRequest && subject === this.subject) {
      this.show(subject, reply);
    }
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private ask({ document, start, end, topic, expression }: Subject): Promise<Reply | null> {
    const range = new vscode.Range(document.positionAt(start), document.positionAt(end));
    const [method, rest] = topic === "evaluation" ? ["hindsight/trace", { expression }] : ["hindsight/explain", { error: topic === "error" }];
    return this.server.request<Reply>(method, { ...toProtocol(document, range), ...rest });
  }

  /** While the text does not parse, the last page stays, and the title says so. */
  private show({ topic, visit }: Subject, reply: Reply): void {
    if (this.panel) {
      this.panel.title = `${topic === "evaluation" ? "Evaluation" : "Inference"}${"html" in reply ? "" : " (before the last edit)"}`;
      if ("html" in reply) {
        const start = topic === "error" ? "error" : "0";
        this.panel.webview.html = reply.html.replace("<body>", `<body data-start="${start}" data-visit="${String(visit)}">`);
      }
    }
  }

  private createPanel(): vscode.WebviewPanel {
    const options = { enableScripts: true, localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel("hindsight.explanation", "Inference", vscode.ViewColumn.Beside, options);
    panel.onDidDispose(() => {
      this.panel = this.subject = undefined;
    });
    return panel;
  }
}
