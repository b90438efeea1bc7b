// The files and the commands of a program that runs under Node.

import { spawnSync } from "node:child_process";
import { closeSync, constants, fstatSync, mkdirSync, openSync, readdirSync, readSync, realpathSync, renameSync, rmdirSync, statSync, unlinkSync, writeSync } from "node:fs";
import { resolve } from "node:path";

/** The C library's words, which are what `Sys_error` has in OCaml. */
const REASONS = new Map([
  ["EACCES", "Permission denied"],
  ["EEXIST", "File exists"],
  ["EINVAL", "Invalid argument"],
  ["EISDIR", "Is a directory"],
  ["EMFILE", "Too many open files"],
  ["ENOENT", "No such file or directory"],
  ["ENOSPC", "No space left on device"],
  ["ENOTDIR", "Not a directory"],
  ["ENOTEMPTY", "Directory not empty"],
  ["EPERM", "Operation not permitted"],
  ["ESPIPE", "Illegal seek"],
]);

/** The process may be an editor's, whose own files a program must not crowd out. */
const MAX_OPEN_FILES = 512;

/** @type {(code: string) => never} */
function refuse(code) {
  throw Object.assign(new Error(code), { code });
}

/**
 * A thread has no current folder of its own, so the program's is kept here.
 * @param {string} folder
 * @param {(speaker: "output" | "error", text: string) => void} print shows what a command has printed
 * @returns {import("./instance.mjs").World}
 */
export function worldIn(folder, print) {
  const at = (/** @type {string} */ path) => (path === "" ? refuse("ENOENT") : resolve(folder, path));
  let openFiles = 0;
  /** @type {import("./instance.mjs").World} */
  const world = {
    open(path, [writes, appends, creates, truncates, mustBeNew], permissions) {
      const { O_WRONLY, O_APPEND, O_CREAT, O_TRUNC, O_EXCL } = constants;
      const flags = (writes ? O_WRONLY : 0) | (appends ? O_APPEND : 0) | (creates ? O_CREAT : 0) | (truncates ? O_TRUNC : 0) | (mustBeNew ? O_EXCL : 0);
      const descriptor = openFiles < MAX_OPEN_FILES ? openSync(at(path), flags, permissions) : refuse("EMFILE");
      openFiles++;
      return descriptor;
    },
    read(descriptor, position, length) {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    },
    write: (descriptor, position, bytes) => writeSync(descriptor, bytes, 0, bytes.length, position),
    size: (descriptor) => fstatSync(descriptor).size,
    close(descriptor) {
      openFiles--;
      closeSync(descriptor);
    },
    kind(path) {
      const found = statSync(at(path));
      return [found.isDirectory() ? "directory" : found.isFile() ? "file" : "other"];
    },
    remove: (path) => unlinkSync(at(path)),
    rename: (from, to) => renameSync(at(from), at(to)),
    list: (path) => readdirSync(at(path)),
    makeDirectory: (path) => void mkdirSync(at(path)),
    removeDirectory: (path) => rmdirSync(at(path)),
    enterDirectory: (path) => void (folder = statSync(at(path)).isDirectory() ? realpathSync(at(path)) : refuse("ENOTDIR")),
    currentDirectory: () => [folder],
    command(line) {
      const { status, stdout, stderr } = spawnSync(line, { shell: true, cwd: folder, encoding: "utf8", input: "", maxBuffer: 16 << 20 });
      print("output", stdout ?? "");
      print("error", stderr ?? "");
      return status ?? 255;
    },
  };
  return /** @type {import("./instance.mjs").World} */ (Object.fromEntries(Object.entries(world).map(([name, action]) => [name, withReasons(action)])));
}

/** @type {(action: (...values: any[]) => unknown) => (...values: unknown[]) => unknown} */
function withReasons(action) {
  return (...values) => {
    try {
      return action(...values);
    } catch (error) {
      const { code = "", message } = /** @type {NodeJS.ErrnoException} */ (error);
      throw new Error(REASONS.get(code) ?? message, { cause: error });
    }
  };
}
