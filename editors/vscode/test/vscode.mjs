// Real VS Code, served to Chromium by code-server, with a built package installed: the one that
// `VSIX` names, or else `hindsight.vsix`.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";

import { launchBrowser } from "../../browser.mjs";

const extension = join(import.meta.dirname, "..");
const codeServer = join(process.env.CODE_SERVER ?? join(extension, "../../target/code-server"), "bin/code-server");

const SETTINGS = {
  "files.autoSave": "off",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "editor.minimap.enabled": false,
  "editor.fontSize": 15,
  // This draws a terminal as text that a test can read.
  "terminal.integrated.gpuAcceleration": "off",
  "chat.commandCenter.enabled": false,
};

export class VsCode {
  /** Starts VS Code on a folder of `files`, with the user's `settings`, and none of the programs that match `hide`. With `asksForTrust`, the folder is not trusted. `beside` is the manifest of another extension. */
  static async start(files, settings = {}, { hide, asksForTrust, beside } = {}) {
    const self = new VsCode();
    self.home = mkdtempSync(join(tmpdir(), "hindsight-vscode-"));
    self.folder = join(self.home, "homework");
    self.configure("user", { ...SETTINGS, ...settings });
    self.configure("workspace", {});
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(self.folder, name)), { recursive: true });
      writeFileSync(join(self.folder, name), text);
    }
    if (beside) {
      const folder = join(self.home, "extensions", `${beside.publisher}.${beside.name}-${beside.version}`);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "package.json"), JSON.stringify(beside));
    }

    const places = ["config", "user-data-dir", "extensions-dir"].flatMap((flag, at) => [
      `--${flag}`,
      join(self.home, ["config.yaml", "data", "extensions"][at]),
    ]);
    execFileSync(codeServer, [...places, "--install-extension", join(extension, process.env.VSIX ?? "hindsight.vsix")]);
    const off = ["telemetry", "update-check", ...(asksForTrust ? [] : ["workspace-trust"]), "getting-started-override", "proxy"];
    const flags = [...places, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...off.map((it) => `--disable-${it}`)];
    // A login shell would put the usual folders back on the `PATH`.
    const env = hide ? { ...process.env, SHELL: "/bin/true", PATH: programsExcept(hide, join(self.home, "bin")) } : process.env;
    self.server = spawn(codeServer, flags, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    try {
      const address = await listeningAddress(self.server);
      self.browser = await launchBrowser();
      self.page = await self.browser.newPage({ viewport: { width: 1280, height: 720 } });
      self.page.setDefaultTimeout(45_000);
      await self.page.goto(`${address}/?folder=${self.folder}`);
      await self.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    } catch (error) {
      await self.stop();
      throw error;
    }
    return self;
  }

  async stop() {
    await this.browser?.close();
    process.kill(-this.server.pid, "SIGKILL");
    await once(this.server, "exit");
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Only the workspace's settings take effect without a reload. */
  configure(scope, settings) {
    const folder = join(this.home, { user: "data/User", machine: "data/Machine", workspace: "homework/.vscode" }[scope]);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
  }

  /** Opens a file, and makes it `this.editor`. */
  async open(name) {
    await this.page.keyboard.press("Control+p");
    await this.choose(name, name);
    this.editor = this.page.locator(`.monaco-editor[data-uri$="/${encodeURIComponent(name).replace(/[()']/g, escape)}"]`).first();
    await this.editor.locator(".view-line").first().waitFor();
  }

  async command(title) {
    await this.page.keyboard.press("F1");
    await this.choose(`>${title}`, title);
  }

  /** Types in the open quick pick, and takes the row that has `label`. */
  async choose(typed, label) {
    await this.page.locator(".quick-input-widget input.input").fill(typed);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  /** The middle of the first character of `text`, on the screen. */
  async pointAt(text) {
    const line = this.line(text);
    // A line that gets a value or a hint is drawn anew, and what was found just before is then nowhere.
    const measure = (element, wanted) => {
      const { ownerDocument: document } = element;
      let offset = element.textContent.replaceAll("\u00a0", " ").indexOf(wanted);
      const walker = document.createTreeWalker(element, document.defaultView.NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && offset >= walker.currentNode.length) {
        offset -= walker.currentNode.length;
      }
      const range = document.createRange();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return width > 0 ? [x + width / 2, y + height / 2] : undefined;
    };
    for (let attempt = 0; attempt < 10; attempt++) {
      const point = await line.evaluate(measure, text);
      if (point) {
        return point;
      }
    }
    throw new Error(`"${text}" is not on the screen`);
  }

  line(text) {
    return this.editor.locator(".view-line", { hasText: text }).first();
  }

  /** Hovers over `text` until the hover says `expected`. */
  async hover(text, expected) {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: expected });
    for (let attempt = 0; attempt < 10 && !(await hover.isVisible()); attempt++) {
      // VS Code keeps an empty answer from before the server started, until the mouse rests elsewhere
      // in the editor.
      const { x, y, width, height } = await this.editor.boundingBox();
      await this.page.mouse.move(x + width * 0.7, y + height * 0.9);
      await this.page.waitForTimeout(400);
      await this.page.mouse.move(...(await this.pointAt(text)), { steps: 3 });
      await hover.waitFor({ timeout: 3000 }).catch(() => undefined);
    }
    await hover.waitFor({ timeout: 1000 });
    return hover;
  }

  /** Puts the cursor at `text`. A hover or a lens that comes just then can make a click miss. */
  async click(text, options) {
    for (let attempt = 0; attempt < 5; attempt++) {
      await this.page.keyboard.press("Escape");
      await this.page.mouse.click(...(await this.pointAt(text)), options);
      // This is also too long for the next click to make a double one.
      await this.page.waitForTimeout(600);
      const [, y] = await this.pointAt(text);
      const cursor = await this.editor.locator(".cursors-layer .cursor").first().evaluate((it) => it.getBoundingClientRect().toJSON());
      if (cursor.top <= y && y <= cursor.bottom) {
        return;
      }
    }
    throw new Error(`the cursor does not go to "${text}"`);
  }

  /** Takes an action from the light bulb at the cursor. */
  async quickFix(title) {
    const action = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    for (let attempt = 0; attempt < 10 && !(await action.isVisible()); attempt++) {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await action.waitFor({ timeout: 2000 }).catch(() => undefined);
    }
    // The menu ignores the mouse until that has moved.
    const { x, y, width, height } = await action.boundingBox();
    await this.page.mouse.move(x + width / 2, y + height / 2, { steps: 5 });
    await this.page.mouse.click(x + width / 2, y + height / 2);
  }

  /** A lens moves the lines below it, so a click has to wait for it. */
  lens(text) {
    return this.editor.locator(".codelens-decoration", { hasText: text });
  }

  printed(text) {
    return this.page.locator(".xterm-rows:visible", { hasText: text }).first().waitFor();
  }

  notified(text) {
    return this.page.locator(".notification-list-item", { hasText: text }).first().waitFor();
  }

  get squiggles() {
    return this.editor.locator(".squiggly-error");
  }

  async screenshot(name) {
    await this.page.screenshot({ path: join(import.meta.dirname, "screenshots", `${name}.png`) });
  }
}

/** Fills `folder` with links to the programs on the `PATH`. */
function programsExcept(hidden, folder) {
  mkdirSync(folder);
  const folders = process.env.PATH.split(delimiter).filter(existsSync).reverse();
  for (const [name, path] of new Map(folders.flatMap((it) => readdirSync(it).map((name) => [name, join(it, name)])))) {
    if (!hidden.test(name)) {
      symlinkSync(path, join(folder, name));
    }
  }
  return folder;
}

function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(text);
      if (address) {
        resolve(address[0]);
      }
    });
    server.on("exit", () => reject(new Error("code-server ended before it listened")));
  });
}
