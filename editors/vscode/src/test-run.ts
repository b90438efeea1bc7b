// Turns the events of one file's run into the results of its tests.

import { stripVTControlCharacters } from "node:util";
import * as vscode from "vscode";

import type { Event } from "./evaluator";
import type { TestTree } from "./test-tree";

const INTERRUPTED = 130;

export class TestRun {
  private current: vscode.TestItem | undefined;
  private started = 0;
  private hasResults = false;
  /** Those of the current test, or else of the program. */
  private messages: vscode.TestMessage[] = [];
  private failure: Extract<Event, { kind: "failure" }> | undefined;

  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
  ) {}

  hear(event: Event): void {
    const { run, current } = this;
    if (event.kind === "test") {
      [this.current, this.started] = [this.tree.itemFor(event.labels), performance.now()];
      run.started(this.current);
    } else if (event.kind === "failure") {
      this.failure = event;
    } else if (event.kind === "text") {
      run.appendOutput(event.text.replaceAll("\n", "\r\n"), undefined, current);
      if (event.speaker === "report") {
        this.messages.push(this.message(stripVTControlCharacters(event.text)));
      }
    } else if (event.kind === "testEnded" && current) {
      const [messages, duration] = [this.messages.splice(0), performance.now() - this.started];
      if (event.outcome === "passed" || event.outcome === "skipped") {
        run[event.outcome](current, duration);
      } else {
        run[event.outcome](current, messages, duration);
      }
      [this.current, this.hasResults] = [undefined, true];
    }
  }

  /** The program may have ended in the middle of a test, or before any. */
  end(status: number): void {
    const { current, messages } = this;
    const reason = new vscode.TestMessage(`The program has ended with status ${String(status)}, and no result.`);
    if (current ?? (status !== INTERRUPTED && (messages.length > 0 || (status !== 0 && !this.hasResults)))) {
      this.run.errored(current ?? this.tree.file, messages.length > 0 ? messages : reason);
    }
  }

  /** Its first line is what shows beside the code. */
  private message(report: string): vscode.TestMessage {
    const { failure } = this;
    this.failure = undefined;
    const message = new vscode.TestMessage(failure ? report.replace(/^error\[[\w-]+\]: /, "") : report);
    if (failure?.file) {
      message.location = new vscode.Location(vscode.Uri.file(failure.file), new vscode.Position(failure.line, 0));
    }
    return message;
  }
}
