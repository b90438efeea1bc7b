// The visitor's changes to a program that came from a link, an example or a file.

import { draftKeys, type Key, load, remove, save } from "./storage";

export interface Draft {
  key: Key;
  title: string;
  /** The program as it came. */
  original: string;
  text: string;
  /** When it was last changed, in milliseconds since 1970. */
  time: number;
}

export function newDraft(title: string, original: string): Draft {
  return { key: `draft.${Math.random().toString(36).slice(2)}`, title, original, text: original, time: 0 };
}

/** The latest comes first. */
export function drafts(): Draft[] {
  return draftKeys().flatMap(read).sort((a, b) => b.time - a.time);
}

function read(key: Key): Draft[] {
  try {
    const { title, original, text, time } = JSON.parse(load(key) ?? "") as Record<string, unknown>;
    return typeof text === "string" ? [{ key, title: String(title), original: String(original), text, time: Number(time) || 0 }] : [];
  } catch {
    return [];
  }
}

/** A frame starts from its first link each time, and so finds the changes by the original. */
export function draftOf(title: string, text: string): Draft {
  const all = drafts();
  return all.find((it) => it.text === text) ?? all.find((it) => it.original === text) ?? newDraft(title, text);
}

/** One with no changes is not stored. Returns whether all is kept. */
export function keepDraft({ key, title, original, text }: Draft): boolean {
  if (text === original) {
    remove(key);
    return true;
  }
  return save(key, JSON.stringify({ title, original, text, time: Date.now() }));
}
