// Builds `hindsight.vsix` for this kind of computer, with the server inside.

import { execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";

const extension = join(import.meta.dirname, "..");
const root = join(extension, "../..");
/** @type {(command: string, cwd?: string) => string} */
const run = (command, cwd = extension) =>
  execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity });

if (!existsSync(join(extension, "node_modules"))) {
  run("npm ci");
}
const built = run("cargo build --release --locked --package hindsight --message-format json-render-diagnostics", root);
const server = built.trim().split("\n").map((line) => JSON.parse(line).executable).find(Boolean);
rmSync(join(extension, "server"), { recursive: true, force: true });
mkdirSync(join(extension, "server"));
copyFileSync(server, join(extension, "server", basename(server)));
copyFileSync(join(root, "LICENSE"), join(extension, "LICENSE"));

run("npx esbuild src/extension.ts --bundle --minify --platform=node --external:vscode --outfile=dist/extension.js");
const target = `${process.platform}-${process.arch}`;
run(`npx vsce package --target ${target} --no-dependencies --allow-missing-repository --out hindsight.vsix`);
console.log(join(extension, "hindsight.vsix"));
