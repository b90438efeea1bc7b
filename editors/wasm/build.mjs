// Builds `hindsight.wasm` beside this file. Run as a program, it prints that path.

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, realpathSync } from "node:fs";
import { join } from "node:path";

const TARGET = "wasm32-unknown-unknown";

/** The stack in the module's own memory, as large as `limits::STACK_SIZE`. Only what is used takes memory. */
const STACK_SIZE = 64 << 20;

/** @typedef {{ cargo: string, flags: string[], env: Record<string, string> }} Toolchain */

/** @returns {boolean} */
function hasTarget() {
  const { stdout, error } = spawnSync("rustc", ["--print", "target-libdir", "--target", TARGET], { encoding: "utf8" });
  return !error && existsSync(stdout.trim());
}

/** @returns {Toolchain | undefined} */
function findToolchain() {
  if (hasTarget() || spawnSync("rustup", ["target", "add", TARGET], { stdio: ["ignore", 2, 2] }).status === 0) {
    return { cargo: "cargo", flags: [], env: {} };
  }
  // Debian's compiler builds the standard library for the target from its source.
  const env = { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld" };
  const isInstalled = ["cargo", "rustc", "wasm-ld"].every((it) => existsSync(`/usr/bin/${it}`));
  return isInstalled ? { cargo: "/usr/bin/cargo", flags: ["-Zbuild-std=std,panic_abort"], env } : undefined;
}

/** @returns {string} the module's path */
export function buildModule() {
  const toolchain = findToolchain();
  if (!toolchain) {
    console.error(`Rust's target ${TARGET} is needed. Install rustup, or Debian's rustc-web, cargo-web, rust-web-src and lld.`);
    process.exit(2);
  }
  const { cargo, flags, env } = toolchain;
  const command = ["rustc", "--locked", "--package", "hindsight-wasm", "--profile", "wasm", "--target", TARGET, ...flags];
  const linking = [`-Clink-arg=-zstack-size=${STACK_SIZE}`, "-Clink-arg=--compress-relocations"];
  const messages = execFileSync(cargo, [...command, "--message-format", "json-render-diagnostics", "--", ...linking], {
    cwd: import.meta.dirname,
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  const built = messages.trim().split("\n").flatMap((line) => JSON.parse(line).filenames ?? []);
  const module = join(import.meta.dirname, "hindsight.wasm");
  copyFileSync(built.find((it) => it.endsWith(".wasm")), module);
  return module;
}

if (realpathSync(process.argv[1] ?? ".") === import.meta.filename) {
  console.log(buildModule());
}
