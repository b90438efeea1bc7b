// Builds `hindsight.vsix`, for this kind of computer, or with `--universal`, `hindsight-universal.vsix`
// for any. Both have the server in WebAssembly, and the first has the native one as well.

import { execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { buildModule } from "../../wasm/build.mjs";

const extension = join(import.meta.dirname, "..");
const root = join(extension, "../..");
/** @type {(command: string, cwd?: string) => string} */
const run = (command, cwd = extension) =>
  execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity });

/** @returns {string} the program's path */
function buildProgram() {
  const built = run("cargo build --release --locked --package hindsight --message-format json-render-diagnostics", root);
  return built.trim().split("\n").map((line) => JSON.parse(line).executable).find(Boolean);
}

/** @type {(folder: string, files: string[]) => void} */
function fill(folder, files) {
  rmSync(join(extension, folder), { recursive: true, force: true });
  mkdirSync(join(extension, folder));
  files.forEach((it) => copyFileSync(it, join(extension, folder, basename(it))));
}

const flags = process.argv.slice(2).join(" ");
if (flags !== "" && flags !== "--universal") {
  console.error("usage: node package.mjs [--universal]");
  process.exit(2);
}
const isUniversal = flags !== "";
if (!existsSync(join(extension, "node_modules"))) {
  run("npm ci");
}
const module = buildModule();
const scripts = readdirSync(dirname(module)).filter((it) => it.endsWith(".mjs") && it !== "build.mjs");
fill("wasm", [module, ...scripts.map((it) => join(dirname(module), it))]);
fill("server", isUniversal ? [] : [buildProgram()]);
copyFileSync(join(root, "LICENSE"), join(extension, "LICENSE"));

run("npx esbuild src/extension.ts --bundle --minify --platform=node --external:vscode --outfile=dist/extension.js");
// VS Code shows no picture by a relative path, so the packaged README has them inside it.
const readme = readFileSync(join(extension, "README.md"), "utf8");
const inline = (/** @type {string} */ path) => `data:image/png;base64,${readFileSync(join(extension, path), "base64")}`;
writeFileSync(join(extension, "dist/readme.md"), readme.replace(/(?<=\]\()[^)]+\.png/g, inline));
const [name, options] = isUniversal ? ["hindsight-universal.vsix", "--allow-unused-files-pattern"] : ["hindsight.vsix", `--target ${process.platform}-${process.arch}`];
run(`npx vsce package ${options} --no-dependencies --allow-missing-repository --readme-path dist/readme.md --no-rewrite-relative-links --out ${name}`);
console.log(join(extension, name));
