// Opening a file of the visitor's computer, and saving one.

import { MAX_PROGRAM_SIZE } from "./link";

/** Fails with a sentence for the visitor. */
export async function readProgram(file: File): Promise<string> {
  if (file.size > MAX_PROGRAM_SIZE) {
    throw new Error(`${file.name} was not opened, since it is larger than 1 MiB.`);
  }
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0")) {
    throw new Error(`${file.name} was not opened, since it is not text.`);
  }
  return text;
}

/** As Hindsight reads a file: UTF-16 if it starts with that mark, else UTF-8, else Latin-1. */
function decode(bytes: Uint8Array): string {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

export function saveProgram(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
