// What the browser keeps between visits, each as plain text. A browser may refuse, as in a frame.

type Key = "program" | "theme";

const PREFIX = "hindsight.";

export function load(key: Key): string | undefined {
  try {
    return localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the browser kept it. */
export function save(key: Key, text: string): boolean {
  try {
    localStorage.setItem(PREFIX + key, text);
    return true;
  } catch {
    return false;
  }
}

export function onSaveInAnotherTab(key: Key, listener: (text: string) => void): void {
  addEventListener("storage", (event) => {
    if (event.key === PREFIX + key && event.newValue !== null) {
      listener(event.newValue);
    }
  });
}
