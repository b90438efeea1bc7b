// Builds the playground in `dist`, and prints that folder's path.

import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { buildModule } from "../wasm/build.mjs";
import { ISOLATED } from "../wasm/instance.mjs";
import { Server } from "../wasm/server.mjs";

/** @type {(...names: string[]) => string} */
const here = (...names) => join(import.meta.dirname, ...names);

/**
 * The step view's script is inline, so the page's security policy names it by its hash.
 * @param {WebAssembly.Module} module
 * @returns {string}
 */
function hashOfStepView(module) {
  let reply = "";
  const server = new Server(module, { ...ISOLATED, send: (message) => (reply = message) }, { system: "hm", depthDivisor: 1 });
  server.receive(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } }));
  server.receive(JSON.stringify({ jsonrpc: "2.0", id: 2, method: "hindsight/unify", params: { equations: "a = b" } }));
  server.run();
  const script = JSON.parse(reply).result.html.split('<script type="module">')[1].split("</script>")[0];
  // A browser turns the line breaks of a Windows checkout into these before it takes the hash.
  return `sha256-${createHash("sha256").update(script.replaceAll("\r\n", "\n")).digest("base64")}`;
}

/**
 * @param {string[]} inputs the files that were bundled
 * @returns {string} Hindsight's licence, and that of each package among them
 */
function licences(inputs) {
  const packages = new Set(inputs.flatMap((it) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(it)?.[0] ?? []));
  const texts = ["../..", ...packages].flatMap((folder) =>
    readdirSync(here(folder))
      .filter((it) => /^licen[cs]e/i.test(it))
      .map((it) => `== ${folder.split("node_modules/")[1] ?? "Hindsight"} ==\n\n${readFileSync(here(folder, it), "utf8")}`),
  );
  return texts.join("\n\n");
}

/**
 * Node cannot write xz, which is smaller than brotli and has a far smaller decoder.
 * @param {Buffer} input
 * @returns {Buffer}
 */
function compress(input) {
  const command = ["run", "--quiet", "--locked", "--release", "--package", "hindsight-wasm", "--example", "compress"];
  return execFileSync("cargo", command, { cwd: here(), input, stdio: ["pipe", "pipe", "inherit"], maxBuffer: Infinity });
}

// An earlier build may have installed other packages.
if (!existsSync(here("node_modules/xz-decompress"))) {
  execSync("npm ci", { cwd: here(), stdio: ["ignore", 2, 2] });
}
const module = readFileSync(buildModule());
rmSync(here("dist"), { recursive: true, force: true });
mkdirSync(here("dist"));
const { build } = await import("esbuild");
/** @type {(entry: string, constants: Record<string, unknown>) => Promise<{ text: string, inputs: string[] }>} */
async function bundle(entry, constants) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here(),
    entryPoints: [entry],
    loader: { ".ml": "text", ".hml": "text" },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    target: "es2023",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0]?.text ?? "", inputs: Object.keys(metafile.inputs) };
}
const worker = await bundle("src/worker.ts", {});
const main = await bundle("src/main.ts", {});
const compressed = compress(module);
const loaded = {
  "index.html": readFileSync(here("index.html"), "utf8").replace("{hash of the step view}", hashOfStepView(new WebAssembly.Module(module))),
  "start.js": (await bundle("src/start.ts", { WORKER_SOURCE: worker.text })).text,
  "main.js": main.text,
  "style.css": readFileSync(here("style.css")),
  "icon.svg": readFileSync(here("../icon.svg")),
  "server.bin": compressed,
};
const version = Object.values(loaded).reduce((hash, it) => hash.update(it), createHash("sha256")).digest("hex");
const others = {
  "offline.js": (await bundle("src/offline.ts", { FILES: Object.keys(loaded), VERSION: version })).text,
  "server.js": `receiveHindsight(${JSON.stringify(compressed.toString("base64"))});\n`,
  "licenses.txt": licences([...worker.inputs, ...main.inputs]),
};
Object.entries({ ...loaded, ...others }).forEach(([name, contents]) => writeFileSync(here("dist", name), contents));
console.log(here("dist"));
