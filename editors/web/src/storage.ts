// What the browser keeps between visits. A browser may refuse, as in a sandbox, and then it is kept for this visit.

export type Key = "program" | "theme" | "solved" | `draft.${string}`;

const PREFIX = "hindsight.";

const refused = new Map<Key, string>();

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function load(key: Key): string | undefined {
  return refused.get(key) ?? attempt(() => localStorage.getItem(PREFIX + key)) ?? undefined;
}

/** Returns whether the browser kept it. */
export function save(key: Key, text: string): boolean {
  refused.set(key, text);
  attempt(() => {
    localStorage.setItem(PREFIX + key, text);
    refused.delete(key);
  });
  return !refused.has(key);
}

export function remove(key: Key): void {
  refused.delete(key);
  attempt(() => {
    localStorage.removeItem(PREFIX + key);
  });
}

export function draftKeys(): Key[] {
  const stored = (attempt(() => Object.keys(localStorage)) ?? []).filter((it) => it.startsWith(PREFIX)).map((it) => it.slice(PREFIX.length));
  return [...new Set([...stored, ...refused.keys()])].filter((it): it is Key => it.startsWith("draft."));
}

export function onSaveInAnotherTab(listener: (key: string) => void): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && newValue !== null) {
      listener(key.slice(PREFIX.length));
    }
  });
}
