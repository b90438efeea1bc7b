// Finding and making elements. Text goes into the page only as text nodes.

export function find<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: (Node | string)[]): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** For what stands among the editor's text. A browser may copy such an element as it edits, and the copy has none of this text. */
export function ornament(tag: "div" | "span", className: string, text: string): HTMLElement {
  const made = element(tag, className);
  made.attachShadow({ mode: "open" }).append(text);
  return made;
}

/** A message of the server's, with what it quotes in backticks set as code. */
export function message(text: string): HTMLElement {
  const parts = text.split(/`([^`\n]+)`/).map((part, at) => (at % 2 === 1 ? element("code", "", part) : part));
  return element("span", "message", ...parts);
}

/** Shows a failure above everything else. An empty text takes it away. */
export function showAlert(text: string): void {
  find("#alert", HTMLElement).textContent = text;
}

/** Makes a function that runs `action` once it has not been called for `delay` milliseconds. */
export function afterPause(delay: number, action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}
