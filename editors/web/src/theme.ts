// Light or dark: the system's choice, until the visitor makes another.

import { find } from "./dom";
import { load, save } from "./storage";

const { dataset } = document.documentElement;
const button = find("#theme", HTMLButtonElement);

export function chosenTheme(): "light" | "dark" | undefined {
  return dataset.theme === "light" || dataset.theme === "dark" ? dataset.theme : undefined;
}

export function onThemeChange(listener: () => void): void {
  button.addEventListener("click", listener);
}

/** Call it before `onThemeChange`, so that listeners see the new theme. */
export function offerThemes(): void {
  dataset.theme = load("theme") ?? "";
  button.addEventListener("click", () => {
    const current = chosenTheme() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
    dataset.theme = current === "dark" ? "light" : "dark";
    save("theme", dataset.theme);
  });
}
