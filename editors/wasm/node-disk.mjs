// The part of a host that reads and writes files, under Node.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
/** @import { Host } from "./instance.mjs" */

/** As in the native server. */
const MAX_FILE_SIZE = 32 << 20;
const MAX_ENTRIES = 100_000;

/**
 * @template T
 * @param {() => T} action
 * @returns {T | undefined} nothing if the system refuses
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** @type {Pick<Host, "list" | "read" | "exists" | "createReadOnly">} */
export const disk = {
  list: (folder) =>
    (attempt(() => readdirSync(`${folder}/`, { withFileTypes: true })) ?? []).slice(0, MAX_ENTRIES).flatMap((entry) => {
      const target = entry.isSymbolicLink() ? attempt(() => statSync(`${folder}/${entry.name}`)) : entry;
      const kind = target?.isFile() ? "File" : entry.isDirectory() ? "Folder" : "LinkedFolder";
      return target?.isFile() || target?.isDirectory() ? [{ name: entry.name, kind }] : [];
    }),

  read(name) {
    // Reading a pipe or a device might never end.
    const file = attempt(() => statSync(name, { throwIfNoEntry: false }));
    return file?.isFile() && file.size <= MAX_FILE_SIZE ? attempt(() => readFileSync(name)) : undefined;
  },

  exists: (name) => existsSync(name),

  createReadOnly: (name, text) =>
    attempt(() => {
      const draft = `${name}.${process.pid}`;
      mkdirSync(dirname(name), { recursive: true });
      writeFileSync(draft, text, { mode: 0o444, flag: "wx" });
      renameSync(draft, name);
      return true;
    }) ?? false,
};
