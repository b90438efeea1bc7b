// OUnit2's tests in the Testing view. A program makes its tests as it runs, so they are found by running it
// with no files, and without the tests themselves.

import * as vscode from "vscode";

import { type Evaluator, type Event, isTrusted, type Job } from "./evaluator";
import { TestRun } from "./test-run";
import { TestTree } from "./test-tree";

/** What a file that runs tests has in it. */
const RUNNER = "run_test_tt_main";

const SOURCES = "**/*.{ml,hml}";
const BUILT = /\/(_build|_opam|node_modules)\//;
const MAX_FILES = 2000;

/** How long typing has to pause before a file's tests are listed again, in milliseconds. */
const PAUSE = 1000;

export function offerTests(evaluator: Evaluator): vscode.Disposable {
  return vscode.Disposable.from(new Tests(evaluator));
}

class Tests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("hindsight", "OUnit2");
  private readonly subscriptions: { dispose(): unknown }[];
  private readonly timers = new Map<string, NodeJS.Timeout>();
  /** One file is listed at a time. */
  private listing = Promise.resolve();

  constructor(private readonly evaluator: Evaluator) {
    const { controller } = this;
    const watcher = vscode.workspace.createFileSystemWatcher(SOURCES);
    controller.resolveHandler = (file) => (file ? this.list(file) : this.findFiles());
    controller.refreshHandler = async () => {
      await this.findFiles();
      await Promise.all(Array.from(controller.items, ([, file]) => this.list(file)));
    };
    controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
    this.subscriptions = [
      controller,
      watcher,
      watcher.onDidCreate((uri) => this.read(uri)),
      watcher.onDidChange((uri) => this.read(uri)),
      watcher.onDidDelete((uri) => { controller.items.delete(uri.toString()); }),
      vscode.workspace.onDidOpenTextDocument((document) => { this.follow(document, 0); }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => { this.follow(document, PAUSE); }),
    ];
    vscode.workspace.textDocuments.forEach((it) => { this.follow(it, 0); });
  }

  dispose(): void {
    this.timers.forEach((it) => { clearTimeout(it); });
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async findFiles(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles(SOURCES, "**/{_build,_opam,node_modules}/**", MAX_FILES)) {
      await this.read(uri);
    }
  }

  private async read(uri: vscode.Uri): Promise<void> {
    const open = vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri.toString());
    if (isSource(uri)) {
      this.note(uri, open?.getText() ?? (await vscode.workspace.fs.readFile(uri).then((it) => Buffer.from(it).toString(), () => "")));
    }
  }

  private follow(document: vscode.TextDocument, delay: number): void {
    const key = document.uri.toString();
    const update = (): void => {
      const file = this.note(document.uri, document.getText());
      this.timers.delete(key);
      void (file && this.list(file));
    };
    if (isSource(document.uri)) {
      clearTimeout(this.timers.get(key));
      this.timers.set(key, setTimeout(update, delay));
    }
  }

  /** Returns the file's item, if it has tests. */
  private note(uri: vscode.Uri, text: string): vscode.TestItem | undefined {
    const [{ controller }, id] = [this, uri.toString()];
    if (!text.includes(RUNNER)) {
      controller.items.delete(id);
    } else if (!controller.items.get(id)) {
      controller.items.add(Object.assign(controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri), { canResolveChildren: true }));
    }
    return controller.items.get(id);
  }

  /** While a file has errors, it keeps the tests that it had. */
  private list(file: vscode.TestItem): Promise<void> {
    const work = async (): Promise<void> => {
      const tree = await TestTree.of(this.controller, file);
      const status = await this.execute({ kind: "listTests" }, tree, (event) => event.kind === "test" && tree.itemFor(event.labels));
      if (status === 0) {
        tree.removeUnseen();
      }
    };
    return (this.listing = this.listing.then(work).catch(() => undefined));
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const all = Array.from(this.controller.items, ([, file]) => file);
    try {
      for (const file of isTrusted() ? all : []) {
        const [wanted = [], unwanted = []] = [request.include ?? all, request.exclude ?? []].map((items) => TestTree.labelsIn(file, items));
        if (wanted.length > 0 && !token.isCancellationRequested) {
          const tree = await TestTree.of(this.controller, file);
          const results = new TestRun(run, tree);
          const status = await this.execute({ kind: "runTests", wanted, unwanted }, tree, (event) => { results.hear(event); }, token);
          results.end(status);
        }
      }
    } finally {
      run.end();
    }
  }

  /** Returns the exit status. */
  private execute(job: Job, { document }: TestTree, listener: (event: Event) => unknown, token?: vscode.CancellationToken): Promise<number> {
    return new Promise((resolve) => {
      const execution = this.evaluator.start(job, document, (event) => {
        listener(event);
        if (event.kind === "ended") {
          cancelling?.dispose();
          resolve(event.status);
        }
      });
      const cancelling = token?.onCancellationRequested(() => { execution.interrupt(); });
    });
  }
}

function isSource(uri: vscode.Uri): boolean {
  const extension = vscode.workspace.getConfiguration("hindsight").get<boolean>("handleMlFiles", true) ? /\.h?ml$/ : /\.hml$/;
  return uri.scheme === "file" && extension.test(uri.path) && !BUILT.test(uri.path);
}
