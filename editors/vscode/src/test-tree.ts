// The items of one file's tests, made as its program names them.

import * as vscode from "vscode";

export class TestTree {
  private readonly seen = new Set<vscode.TestItem | undefined>();
  private readonly text: string;
  /** Where the name of the last item was found. */
  private offset = 0;

  private constructor(
    private readonly controller: vscode.TestController,
    readonly file: vscode.TestItem,
    readonly document: vscode.TextDocument,
  ) {
    this.text = document.getText();
  }

  static async of(controller: vscode.TestController, file: vscode.TestItem): Promise<TestTree> {
    return new TestTree(controller, file, await vscode.workspace.openTextDocument(vscode.Uri.parse(file.id)));
  }

  /** The labels that lead to each of `items` that is in `file`. */
  static labelsIn(file: vscode.TestItem, items: readonly vscode.TestItem[]): string[][] {
    const labels = (item: vscode.TestItem): string[] => (item.parent ? [...labels(item.parent), ...labelOf.get(item) ?? []] : []);
    return items.filter((it) => it.uri?.toString() === file.id).map(labels);
  }

  /** Each call is for another test, even if it has the same labels. */
  itemFor(labels: string[]): vscode.TestItem {
    const list = labels.slice(0, -1).reduce((parent, label) => this.child(parent, `list ${label}`, [label]), this.file);
    let [id, count] = [`test ${labels.at(-1) ?? ""}`, 1];
    while (this.seen.has(list.children.get(id))) {
      id = `test ${String(++count)} ${labels.at(-1) ?? ""}`;
    }
    return this.child(list, id, labels.slice(-1));
  }

  removeUnseen(parent = this.file): void {
    for (const [id, item] of [...parent.children]) {
      if (this.seen.has(item)) {
        this.removeUnseen(item);
      } else {
        parent.children.delete(id);
      }
    }
  }

  private child(parent: vscode.TestItem, id: string, label: string[]): vscode.TestItem {
    // The view would draw `$(name)` as an icon.
    const item = parent.children.get(id) ?? this.controller.createTestItem(id, label[0]?.replaceAll("$(", "\\$(") || "(no name)", this.file.uri);
    if (!this.seen.has(item)) {
      item.range = this.place(label[0]) ?? parent.range;
      item.sortText = String(this.seen.size).padStart(8, "0");
      this.seen.add(item);
      labelOf.set(item, label);
      parent.children.add(item);
    }
    return item;
  }

  /** Where the text has this name as a string. Tests mostly run in the order in which they are written. */
  private place(label: string | undefined): vscode.Range | undefined {
    const literal = JSON.stringify(label ?? "");
    const start = [this.offset, 0].map((it) => this.text.indexOf(literal, it)).find((it) => it >= 0);
    if (start === undefined || !label) {
      return undefined;
    }
    this.offset = start + literal.length;
    return new vscode.Range(this.document.positionAt(start), this.document.positionAt(this.offset));
  }
}

/** The label that the program gave each item. A suite that is one test may have none. */
const labelOf = new WeakMap<vscode.TestItem, string[]>();
