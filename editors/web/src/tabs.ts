// The tabs, and the link to what the current one shows.

import { find, showAlert } from "./dom";
import { amendFragment, fragment, linkTo } from "./link";

export interface Tab {
  /** Takes its state from the fields of a link. */
  read(fields: URLSearchParams): Promise<void> | void;
  /** The fields of a link to what it shows. */
  fields(): Promise<Record<string, string>> | Record<string, string>;
  /** Called each time that it comes into view. */
  activate(): void;
}

/** `tabs` has each by the id of its panel. A link that names none opens the first. */
export function offerTabs(tabs: Map<string, Tab>): void {
  const names = [...tabs.keys()];
  const current = (): string => names.find((it) => it === fragment().get("tab")) ?? names[0] ?? "";
  const showPanel = offerTabList(names, (name) => {
    amendFragment({ tab: name === names[0] ? undefined : name });
    show();
  });
  const show = (): void => {
    showPanel(current());
    tabs.get(current())?.activate();
  };
  const followLink = (): void => {
    tabs.forEach((it) => void it.read(fragment()));
    show();
  };
  find("#share", HTMLButtonElement).addEventListener("click", () => {
    void Promise.resolve(tabs.get(current())?.fields()).then((fields) => {
      share(linkTo(new URLSearchParams(current() === names[0] ? fields : { tab: current(), ...fields })));
    });
  });
  addEventListener("hashchange", () => {
    showAlert("");
    followLink();
  });
  followLink();
}

/** `names` are the ids of the panels. Returns the function that shows one of them. */
export function offerTabList(names: string[], onChoice: (name: string) => void): (name: string) => void {
  const button = (name: string): HTMLButtonElement => find(`#tab-${name}`, HTMLButtonElement);
  names.forEach((name, at) => {
    button(name).addEventListener("click", () => {
      onChoice(name);
    });
    button(name).addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && names.at((at + step) % names.length);
      if (next) {
        button(next).focus();
        button(next).click();
      }
    });
  });
  return (chosen) => {
    for (const name of names) {
      Object.assign(button(name), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      find(`#${name}`, HTMLElement).hidden = name !== chosen;
    }
  };
}

function share(link: string): void {
  const [field, outcome] = [find("#link", HTMLInputElement), find("#copied", HTMLElement)];
  const frame = Object.assign(document.createElement("iframe"), { src: link, title: "Hindsight", width: "100%", height: "600" });
  field.value = link;
  find("#embedding", HTMLInputElement).value = frame.outerHTML;
  outcome.textContent = "";
  find("#copy", HTMLButtonElement).onclick = async () => {
    try {
      await navigator.clipboard.writeText(link);
      outcome.textContent = "Copied.";
    } catch {
      field.select();
      outcome.textContent = "The browser did not allow that. The link is selected, for you to copy.";
    }
  };
  find("#sharing", HTMLDialogElement).showModal();
  field.select();
}
